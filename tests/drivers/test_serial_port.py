import errno
import os
import re
from contextlib import closing
from types import SimpleNamespace

import can
import pytest
import serial
from serial.tools import list_ports

from core.trace.frames import Frame, Kind
from drivers.discovery import Port, can_interfaces, serial_ports
from drivers.link import Damaged, LinkError, Lost
from drivers.links import open_link
from tests.drivers.desk import DATA, frames, link_threads, on_wire, take, terminal, until


@pytest.fixture
def opened(monkeypatch):
    """What reaches pyserial, which then opens a loop in its place."""
    calls, real = [], serial.serial_for_url

    def record(name, **options):
        calls.append((name, real("loop://", **options)))
        return calls[-1][1]

    monkeypatch.setattr(serial, "serial_for_url", record)
    return calls


@pytest.mark.parametrize("query", ["", "?baud=115200"])
@pytest.mark.parametrize(
    "name",
    [
        "COM10",
        r"\\.\COM10",
        r"\\?\usb#vid_0403&pid_6001#a1",
        "/dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0 port 0",
        "/dev/tty%20+#1",
        "loop://",
        "loop://?logging=error",
    ],
)
def test_the_name_reaches_pyserial_unchanged_with_8n1_and_no_flow_control(opened, name, query):
    open_link(f"serial:{name}{query}").close()
    ((given, port),) = opened
    assert given == name
    assert (port.baudrate, port.bytesize, port.parity, port.stopbits) == (115200, 8, "N", 1)
    assert not (port.rtscts or port.xonxoff or port.dsrdtr or port.is_open)


def test_the_url_sets_the_line(opened):
    open_link("serial:COM1?baud=9600&parity=e&stopbits=2&rtscts=1").close()
    port = opened[0][1]
    assert (port.baudrate, port.parity, port.stopbits, port.rtscts) == (9600, "E", 2, True)


def test_a_missing_port_is_named(tmp_path):
    name = str(tmp_path / "no such: port")
    with pytest.raises(LinkError, match=re.escape(f"{name}: there is no such port")):
        open_link(f"serial:{name}")


def test_a_busy_port_is_named_and_free_again_after_close():
    with terminal() as (_, name):
        with closing(open_link(f"serial:{name}")), pytest.raises(LinkError, match=f"{name}: it is busy"):
            open_link(f"serial:{name}")
        open_link(f"serial:{name}").close()


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (serial.SerialException(errno.EACCES, "could not open port"), "COM7: permission denied"),
        (serial.SerialException("could not open port 'COM7': PermissionError(13, 'Zugriff', None, 5)"), "COM7: access"),
        (serial.SerialException("could not open port 'COM7': FileNotFoundError(2, '', None, 2)"), "COM7: there is no"),
        (ValueError("Invalid baud rate"), "COM7: Invalid baud rate"),
    ],
)
def test_the_error_names_port_and_cause(monkeypatch, error, words):
    def refuse(*args, **options):
        raise error

    monkeypatch.setattr(serial, "serial_for_url", refuse)
    with pytest.raises(LinkError, match=words):
        open_link("serial:COM7")


def test_a_frame_byte_by_byte_behind_noise():
    with terminal() as (far, name), closing(open_link(f"serial:{name}")) as link:
        for byte in b"\xff\xfe\x11\x13" + on_wire(DATA):
            os.write(far, bytes([byte]))
        arrivals = take(link, 2)
        assert isinstance(arrivals[0], Damaged)
        assert frames(arrivals) == [DATA]


def test_an_unplugged_port_is_a_lost_link():
    with terminal() as (far, name), closing(open_link(f"serial:{name}")) as link:
        with open(os.devnull, "rb") as nothing:
            os.dup2(nothing.fileno(), far)  # Closes the far end, and keeps its number taken.
        assert name in until(link, Lost)[-1].cause


@pytest.mark.parametrize("form", ["serial:{}?baud=4000000", "can:serial/{}"])
def test_a_line_that_takes_nothing_ends_in_a_link_error_and_still_closes(form):
    with terminal() as (_, name), closing(open_link(form.format(name))) as link, pytest.raises(LinkError, match=name):
        for _ in range(100_000):
            link.send(Frame(Kind.DATA, payload=b"full"))
    assert link_threads() == []


def test_com2_sorts_before_com10(monkeypatch):
    found = [SimpleNamespace(device=name, description="n/a") for name in ("COM10", "COM2", "/dev/ttyS10", "/dev/ttyS9")]
    monkeypatch.setattr(list_ports, "comports", lambda: found)
    assert [port.name for port in serial_ports()] == ["/dev/ttyS9", "/dev/ttyS10", "COM2", "COM10"]
    assert serial_ports()[-1] == Port("COM10", "", "serial:COM10")


def test_can_adapters_are_found_beside_a_broken_driver_and_the_network_is_left_alone(monkeypatch):
    asked = []

    def detect(interface, timeout):
        asked.append(interface)
        if interface == "kvaser":
            raise OSError("broken library")
        return [{"channel": channel} for channel in (10, 2)] if interface == "vector" else []

    monkeypatch.setattr(can, "detect_available_configs", detect)
    assert [port.url for port in can_interfaces()] == ["can:vector/2", "can:vector/10"]
    assert not {"udp_multicast", "socketcand"} & set(asked)


def test_two_can_adapters_of_one_make_are_told_apart_by_their_serial_numbers(monkeypatch):
    found = {
        "vector": [{"channel": 0, "serial": 5601}, {"channel": 0, "serial": 77}],
        "ixxat": [{"channel": 0, "unique_hardware_id": "HW12"}],
        "neovi": [{"serial": "CY01"}],
    }
    monkeypatch.setattr(can, "detect_available_configs", lambda interface, timeout: found.get(interface, []))
    assert [port.url for port in can_interfaces()] == [
        "can:ixxat/0?unique_hardware_id=HW12",
        "can:neovi/1?serial=CY01",
        "can:vector/0?serial=77",
        "can:vector/0?serial=5601",
    ]
