import socket
from contextlib import closing

from drivers.bus import open_bus, rs485

PLUG_IN = """
class Line:
    def __init__(self, silent):
        self.silent = silent

    def close(self):
        pass


def check(url):
    pass


def connect(url, *, silent):
    return Line(silent)
"""


def test_bytes_cross_to_and_from_a_gateway_with_nothing_around_them():
    with socket.create_server(("127.0.0.1", 0)) as server:
        line = open_bus(f"tcp://127.0.0.1:{server.getsockname()[1]}", silent=False)
        with closing(line), server.accept()[0] as gateway:
            line.write(b"\xdc")
            gateway.sendall(b"\xe5")
            assert (gateway.recv(10), line.read(60)) == (b"\xdc", b"\xe5")


def test_the_url_of_a_serial_bus_may_change_speed_and_parity():
    settings = rs485.check("serial:COM10?baud=115200&parity=n")
    assert (settings.port, settings.baud, settings.parity) == ("COM10", 115200, "N")


def test_a_plug_in_adds_a_scheme_and_is_told_to_be_silent(tmp_path, monkeypatch):
    about = tmp_path / "lab_card-1.dist-info"
    about.mkdir()
    (about / "METADATA").write_text("Name: lab-card\nVersion: 1\n")
    (about / "entry_points.txt").write_text("[stmbench.buses]\ncard = lab_card\n")
    (tmp_path / "lab_card.py").write_text(PLUG_IN)
    monkeypatch.syspath_prepend(tmp_path)
    assert open_bus("card:0", silent=True).silent
