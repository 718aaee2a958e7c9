"""URLs, the entry point, and the handshake."""

import re
import socket
import sys
import threading
from contextlib import closing
from types import SimpleNamespace

import pytest

from core.clock import SECOND
from core.errors import InputError
from core.trace.frames import Frame, Hello, Kind
from drivers import links, transport
from drivers.handshake import Cancelled, bench_hello, greet
from drivers.link import LinkError
from drivers.links import check_url, open_link
from drivers.simulated import SimulatedLink
from tests.drivers.desk import (
    DATA,
    HELLO,
    ROOT,
    Echo,
    eventually,
    frames,
    hello_of,
    link_threads,
    served,
    take,
    tcp_pair,
)


@pytest.mark.parametrize(
    "url",
    [
        "sim:",
        "tcp://127.0.0.1:5000",
        "TCP://localhost:1/",
        "tcp://[::1]:65535",
        "serial:COM10",
        "serial:/dev/ttyUSB0?baud=9600&parity=e&stopbits=2&rtscts=1",
        "can:virtual/0",
        "can:vector/0?bitrate=250000&tx=0x18DA10F1&rx=1800&app_name=Bench",
    ],
)
def test_a_good_url_is_accepted_without_being_opened(url):
    assert check_url(url) is None


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("", "is not a link"),
        ("COM3", "serial:PORT"),
        ("tpc://127.0.0.1:1", "did you mean 'tcp'"),
        ("sim:fast", "written sim:"),
        *[
            (f"tcp:{rest}", "tcp://HOST:PORT")
            for rest in ("", "//:1", "//localhost", "//localhost:x", "//localhost:70000", "localhost:1", "//[::1:1")
        ],
        ("tcp://localhost:1?x=1", "tcp://HOST:PORT"),
        ("tcp://a..b:1", "tcp://HOST:PORT"),
        ("tcp://localhost:0", "only for serve"),
        ("serial:", "serial:PORT"),
        ("serial:?baud=9600", "serial:PORT"),
        ("serial:COM1?baud=fast", "baud must be a whole number"),
        ("serial:COM1?baud=0", "baud must be a whole number"),
        ("serial:COM1?baud", "NAME=VALUE"),
        ("serial:COM1?baudrate=9600", "did you mean 'baud'"),
        ("serial:COM1?baud=9600&baud=19200", "given twice"),
        ("serial:COM1?parity=X", "one of N, E, O"),
        ("can:virtual", "can:INTERFACE/CHANNEL"),
        ("can:virtal/0", "did you mean 'virtual'"),
        ("can:virtual/0?tx=0x708", "must be different"),
        ("can:virtual/0?tx=0x20000000", "tx must be"),
        ("can:virtual/0?bitrat=250000", "did you mean 'bitrate'"),
        ("can:virtual/0?txid=1", "no option 'txid'"),
    ],
)
def test_a_malformed_url_is_an_input_error_that_says_what_is_expected(url, words):
    for call in (check_url, open_link):
        with pytest.raises(InputError, match=re.escape(words)):
            call(url)


@pytest.mark.parametrize("speed", [0, -1, float("nan"), float("inf")])
def test_a_speed_that_is_none_is_refused_before_anything_opens(speed):
    with pytest.raises(InputError, match="speed"):
        open_link("serial:loop://", speed=speed)


def test_a_refused_connection_names_address_and_cause():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        url = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        with pytest.raises(LinkError, match=f"cannot connect to {url}: .+"):
            open_link(url)
    assert link_threads() == []


def test_opening_is_bounded_and_what_opens_too_late_is_closed(monkeypatch):
    go, closed = threading.Event(), threading.Event()
    late = SimpleNamespace(receive=lambda timeout: closed.wait(timeout) and [], close=closed.set)
    slow = SimpleNamespace(check=lambda url: None, connect=lambda url, device: go.wait() and late)
    monkeypatch.setattr(transport, "OPEN_LIMIT_S", 0.05)
    monkeypatch.setattr(links, "back_end", lambda url: slow)
    with pytest.raises(LinkError, match="cannot open slow:1: no answer"):
        open_link("slow:1")
    go.set()
    eventually(lambda: closed.is_set() and not link_threads())


@pytest.fixture
def package(tmp_path, monkeypatch):
    """The example of docs/link.md, installed as a package of its own."""
    page = (ROOT / "docs/link.md").read_text(encoding="utf-8")
    (source,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    (tmp_path / "lab_echo.py").write_text(source, encoding="utf-8")
    info = tmp_path / "lab_echo-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: lab-echo\nVersion: 1.0\n", encoding="utf-8")
    (info / "entry_points.txt").write_text("[stmbench.links]\necho = lab_echo\nbroken = lab_gone\n", encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    yield
    sys.modules.pop("lab_echo", None)


def test_another_package_adds_a_link_through_the_entry_point(package):
    with closing(open_link("echo:")) as link:
        link.send(DATA)
        assert frames(take(link, 1)) == [DATA]
    with pytest.raises(InputError, match="nothing after"):
        check_url("echo:x")
    with pytest.raises(InputError, match="lab_gone cannot be loaded"):
        check_url("broken:")


class Answering:
    """Sends these frames in answer to the HELLO with this number."""

    deadline = None

    def __init__(self, *answer, number=1):
        self.answer, self.number, self.times = answer, number, []

    def step(self, now, frame=None):
        assert frame == bench_hello(1)
        self.times.append(now)
        return list(self.answer) if len(self.times) == self.number else []


def test_hello_goes_each_second_until_answered_and_what_came_before_the_answer_is_dropped():
    brake = Frame.signal("emergency_brake", True)
    device = Answering(DATA, HELLO, brake, number=3)
    hello, arrivals = greet(SimulatedLink(device), 1, lambda: False)
    assert device.times == [0, SECOND, 2 * SECOND]
    assert (hello.role, frames(arrivals)) == ("onboard", [HELLO, brake])


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (Hello("stm", "x", link=2).frame(), "link version 2"),
        (Hello("stm", "x", speed=10).frame(), "speed 10, the bench at 1"),
        (Hello("bench", "x").frame(), "looped back"),
        (Hello("rbc", "x").frame(), "'rbc'"),
        (Frame(Kind.HELLO, payload=b"{"), "cannot be read"),
        (DATA, "no device answered HELLO within 5 s"),
    ],
)
def test_another_version_speed_or_role_is_refused(answer, words):
    with pytest.raises(LinkError, match=words):
        greet(SimulatedLink(Answering(answer)), 1, lambda: False)


def test_greeting_can_be_cancelled():
    link = SimulatedLink(Answering())
    with pytest.raises(Cancelled):
        greet(link, 1, lambda: link.now() > SECOND)
    assert link.now() < 1.2 * SECOND


def test_patience_is_in_real_seconds_and_noise_is_named():
    with tcp_pair(speed=100) as (link, far):
        far.sendall(b"login:\0")
        eventually(lambda: link.counts["damaged frames"])
        with pytest.raises(LinkError, match="what arrived was no frame"):
            greet(link, 100, lambda: False, patience_s=0.2)
        assert link.now() >= 20 * SECOND


def test_a_far_end_that_closes_ends_the_greeting():
    with tcp_pair() as (link, far):
        far.close()
        with pytest.raises(LinkError, match=r"closed the connection|broke off"):
            greet(link, 1, lambda: False)


def test_a_greeting_tells_what_the_device_offers_and_lets_go():
    with served("tcp", Echo, speed=4) as url:
        assert hello_of(url, 4) == hello_of(url, 4) == Hello("stm", "echo", ("power",), speed=4, counts=True)
        with pytest.raises(LinkError, match="speed 4"):
            hello_of(url, 1)
