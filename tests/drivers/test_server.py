import socket
import time
from contextlib import closing

import pytest

from core.clock import SECOND
from core.trace.frames import Frame, Kind
from drivers import real, server
from drivers.handshake import bench_hello, greet
from drivers.link import LinkError
from drivers.links import open_link
from drivers.server import listen
from tests.drivers.desk import DATA, PATIENCE_S, Echo, eventually, hello_of, served, until


class Maker(list):
    def __call__(self):
        self.append(Echo())
        return self[-1]


@pytest.mark.parametrize("kind", ["tcp", "serial", "can", "can-serial"])
def test_one_bench_after_another_each_gets_a_fresh_device(kind, monkeypatch):
    monkeypatch.setattr(real, "ALIVE_S", 0.05)
    monkeypatch.setattr(real, "SILENCE_S", 0.8)
    monkeypatch.setattr("drivers.can_isotp.FLOW_LIMIT_MS", 500)
    devices, notes, first = Maker(), [], Frame.signal("configure", {})
    with served(kind, devices, first=[first], note=notes.append) as url:
        for number in (1, 2):
            eventually(lambda gone=number - 1: sum(note.startswith("bench gone") for note in notes) == gone)
            with closing(open_link(url)) as link:
                _, arrivals = greet(link, 1, lambda: False, PATIENCE_S)
                link.send(Frame.connect(number, 33))
                arrivals += until(link, Frame.connect(number, 33))
                assert first in [arrival.frame for arrival in arrivals]
    for number, device in enumerate(devices, 1):
        assert [frame for frame in device.taken if frame.kind != Kind.HELLO] == [first, Frame.connect(number, 33)]
    assert len(devices) == 2


@pytest.mark.parametrize("kind", ["serial", "can"])
def test_a_bench_that_comes_at_once_after_the_last_is_answered(kind):
    with served(kind, Echo) as url:
        assert [hello_of(url, patience_s=PATIENCE_S).name for _ in range(3)] == ["echo"] * 3


def test_the_device_runs_at_the_speed_that_its_hello_gives():
    with served("tcp", Echo, speed=500) as url, closing(open_link(url, speed=500)) as link:
        assert greet(link, 500, lambda: False, PATIENCE_S)[0].speed == 500
        sent = link.now()
        link.send(Frame.reference_time(60_000))
        assert until(link, Frame.reference_time(0))[-1].time - sent >= 60 * SECOND


def test_nothing_is_answered_before_hello():
    devices = Maker()
    with served("tcp", devices) as url, closing(open_link(url)) as link:
        link.send(DATA)
        link.send(bench_hello(1))
        eventually(lambda: devices and devices[0].taken)
        assert devices[0].taken == [bench_hello(1)]


def test_a_connection_that_says_nothing_makes_way(monkeypatch):
    monkeypatch.setattr(server, "HELLO_LIMIT_S", 0.5)
    with served("tcp", Echo) as url, closing(open_link(url)):
        assert hello_of(url, patience_s=PATIENCE_S).name == "echo"


def test_tcp_listens_on_the_given_address_only_and_a_taken_port_is_named():
    with closing(listen("tcp://127.0.0.1:0")) as listener:
        host, port = listener._socket.getsockname()
        assert (host, listener.url) == ("127.0.0.1", f"tcp://127.0.0.1:{port}")
        with pytest.raises(LinkError, match=f"cannot listen on {listener.url}: .+"):
            listen(listener.url)


def test_a_line_that_breaks_is_opened_again(monkeypatch):
    monkeypatch.setattr(server, "REOPEN_S", 0.01)
    with socket.create_server(("127.0.0.1", 0)) as far:
        far.settimeout(PATIENCE_S)
        with closing(listen(f"serial:socket://127.0.0.1:{far.getsockname()[1]}")) as line:
            broken = line.accept(0)
            far.accept()[0].close()
            with pytest.raises(LinkError):
                while True:
                    broken.receive(0.05)
            line.accept(0)
            time.sleep(0.02)
            with_new_port = line.accept(0)
            with far.accept()[0] as connection:
                with_new_port.send(DATA.to_bytes())
                assert connection.recv(1)
