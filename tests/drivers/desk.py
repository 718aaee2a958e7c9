"""What the tests of real links stand on: far ends, pseudo-terminal cables and `serve` processes."""

import os
import select
import socket
import subprocess
import sys
import threading
import time
import uuid
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import pytest

from core.trace.frames import Frame, Hello, Kind
from drivers.framing import encode
from drivers.handshake import greet
from drivers.link import Received
from drivers.links import open_link
from drivers.server import Server, listen

ROOT = Path(__file__).parents[2]
PATIENCE_S = 20
"""Only a failing test waits this long."""
ALIVE = Frame(Kind.ALIVE)
HELLO = Hello("onboard", "test device").frame()
DATA = Frame.data(20, 33, bytes.fromhex("14060f00cc00"))


def on_wire(*frames):
    return b"".join(encode(frame.to_bytes()) for frame in frames)


def collect(link, done, *, alive=False):
    """Gather arrivals until `done(arrivals)`."""
    found, end = [], time.monotonic() + PATIENCE_S
    while not done(found):
        assert time.monotonic() < end, f"gave up after {found[-5:]}"
        arrivals = link.wait(link.now() + 50_000)
        found += [arrival for arrival in arrivals if alive or getattr(arrival, "frame", None) != ALIVE]
    return found


def take(link, count):
    return collect(link, lambda found: len(found) >= count)


def until(link, kind):
    """Gather arrivals up to one of this class, or up to this frame."""
    return collect(link, lambda found: any(type(one) is kind or getattr(one, "frame", None) == kind for one in found))


def frames(arrivals):
    return [arrival.frame for arrival in arrivals if isinstance(arrival, Received)]


def eventually(condition):
    end = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < end, "the condition never came true"
        time.sleep(0.005)


def link_threads():
    return [thread for thread in threading.enumerate() if thread.name.startswith("link")]


@contextmanager
def tcp_pair(**options):
    """A bench's link, and the bare socket at its far end."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        link = open_link(f"tcp://127.0.0.1:{server.getsockname()[1]}", **options)
        with server.accept()[0] as far, closing(link):
            far.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            far.settimeout(PATIENCE_S)
            yield link, far


@contextmanager
def terminal():
    """A pseudo-terminal: the descriptor of its far end, and the name of its port."""
    tty = pytest.importorskip("tty", reason="needs pseudo-terminals", exc_type=ImportError)
    master, slave = os.openpty()
    tty.setraw(slave)
    try:
        yield master, os.ttyname(slave)
    finally:
        os.close(slave)
        with suppress(OSError):
            os.close(master)


@contextmanager
def cable():
    """The names of two serial ports that are joined."""
    with terminal() as (left, left_name), terminal() as (right, right_name):
        done, other, pending = threading.Event(), {left: right, right: left}, {left: b"", right: b""}

        def carry():
            while not done.is_set():
                sources = [end for end in other if not pending[other[end]]]
                readable, writable, _ = select.select(sources, [end for end in other if pending[end]], [], 0.02)
                for end in readable:
                    pending[other[end]] = os.read(end, 4096)
                for end in writable:
                    with suppress(BlockingIOError):
                        pending[end] = pending[end][os.write(end, pending[end]) :]

        for end in other:
            os.set_blocking(end, False)
        thread = threading.Thread(target=carry, daemon=True)
        thread.start()
        try:
            yield left_name, right_name
        finally:
            done.set()
            thread.join()


def virtual_bus():
    return f"can:virtual/bus-{uuid.uuid4().hex}"


@contextmanager
def ends(kind):
    """The URL for the device, and that for the bench unless the device has to tell it."""
    if kind == "tcp":
        yield "tcp://127.0.0.1:0", None
    elif kind == "can":
        yield virtual_bus(), None
    else:
        with cable() as ports:
            form = {"serial": "serial:{}?baud=115200", "can-serial": "can:serial/{}?tx=0x18DA10F1&rx=0x708"}[kind]
            yield tuple(form.format(port) for port in ports)


@contextmanager
def served(kind, make_device, **options):
    """A device served by a thread. Gives the URL for the bench."""
    with ends(kind) as (device_url, bench_url), closing(listen(device_url)) as listener:
        server = Server(make_device, **options)
        thread = threading.Thread(target=server.run, args=(listener,), daemon=True)
        thread.start()
        try:
            yield bench_url or listener.url
        finally:
            server.stop()
            thread.join(PATIENCE_S)
            assert not thread.is_alive()


@contextmanager
def listening(*arguments):
    """A Python process that prints "listening on URL". Gives the process and the URL."""
    with ExitStack() as stack:
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)], cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        )
        stack.enter_context(process)
        stack.callback(process.kill)
        line = process.stdout.readline()
        assert line.startswith("listening on "), line + process.stderr.read()
        yield process, line.removeprefix("listening on ").strip()


@contextmanager
def serve_process(kind, *arguments):
    with ends(kind) as (device_url, bench_url), listening("main.py", "serve", "--link", device_url, *arguments) as up:
        yield up[0], bench_url or up[1]


class Echo:
    """A device that gives back each frame. After a TIME frame it sends one of its own, that many ms later."""

    def __init__(self, role="stm"):
        self.role, self.deadline, self.taken = role, None, []

    def step(self, now, frame=None):
        out = []
        if self.deadline is not None and now >= self.deadline:
            out, self.deadline = [Frame.reference_time(0)], None
        if frame is None:
            return out
        self.taken.append(frame)
        if frame.kind == Kind.TIME:
            self.deadline = now + 1000 * int.from_bytes(frame.payload, "big")
            return out
        return [*out, Hello(self.role, "echo", ("power",)).frame() if frame.kind == Kind.HELLO else frame]


def hello_of(url, speed=1, patience_s=PATIENCE_S):
    """Open a link, greet the device and close again."""
    with closing(open_link(url, speed=speed)) as link:
        return greet(link, speed, lambda: False, patience_s)[0]
