"""What all real links share, tried over TCP."""

import socket
import threading
import time
from contextlib import closing, suppress

import pytest

from core.clock import SECOND
from core.trace.frames import Frame, Kind
from drivers import inbox, real, tcp
from drivers.inbox import Inbox
from drivers.link import Damaged, LinkError, Lost, Received
from drivers.links import open_link
from drivers.real import RealLink
from tests.drivers.desk import ALIVE, DATA, HELLO, eventually, frames, link_threads, on_wire, take, tcp_pair, until


@pytest.fixture
def hasty(monkeypatch):
    monkeypatch.setattr(real, "SILENCE_S", 0.2)
    monkeypatch.setattr(real, "SLOW_FRAME_S", 0.6)


def test_alive_after_1_s_and_lost_after_3_s_are_real_seconds_at_any_speed():
    began = time.perf_counter()
    with tcp_pair(speed=100) as (link, far):
        far.sendall(on_wire(HELLO))
        # Nobody calls the link meanwhile: a busy session must not look dead.
        assert far.recv(len(on_wire(ALIVE))) == on_wire(ALIVE)
        assert 1 <= time.perf_counter() - began < 2.9
        hello, lost = until(link, Lost)
        assert 300 * SECOND <= lost.time - hello.time < 500 * SECOND
        assert "silent for 3 s" in lost.cause
        with pytest.raises(LinkError, match="silent"):
            link.send(DATA)


def test_silence_before_hello_is_no_loss(hasty):
    with tcp_pair() as (link, _):
        assert link.wait(link.now() + SECOND // 2) == []


@pytest.mark.parametrize("noise", [b"\0", b"junk\0", b"\x55", b"\x55" * 5000], ids=["zeros", "junk", "slow", "endless"])
def test_noise_does_not_keep_a_link_alive(hasty, noise):
    with tcp_pair() as (link, far):
        far.sendall(on_wire(HELLO))

        def lost():
            far.sendall(noise)
            return any(isinstance(arrival, Lost) for arrival in link.wait(0))

        eventually(lost)


def test_a_frame_that_takes_longer_than_the_silence_limit_is_not_silence(monkeypatch):
    monkeypatch.setattr(real, "SILENCE_S", 0.5)
    with tcp_pair() as (link, far):
        far.sendall(on_wire(HELLO))
        for byte in on_wire(DATA):
            time.sleep(0.05)
            far.sendall(bytes([byte]))
        assert frames(take(link, 2)) == [HELLO, DATA]


def test_what_came_before_the_far_end_closed_is_kept_and_reconnecting_needs_no_restart():
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"tcp://127.0.0.1:{server.getsockname()[1]}"
        for _ in range(3):
            with closing(open_link(url)) as link:
                with server.accept()[0] as far:
                    far.sendall(on_wire(DATA))
                data, lost = until(link, Lost)
                assert data.frame == DATA
                assert url in lost.cause
                with pytest.raises(LinkError):
                    link.send(DATA)


def test_damage_is_counted_and_reported_before_the_frame_behind_it():
    with tcp_pair() as (link, far):
        far.sendall(on_wire(DATA)[:5] + on_wire(HELLO, DATA))
        assert [type(arrival) for arrival in take(link, 3)] == [Damaged, Received, Received]
        assert link.counts["damaged frames"] == 1


def test_an_arrival_is_stamped_when_it_comes_and_not_when_it_is_fetched():
    with tcp_pair() as (link, far):
        far.sendall(on_wire(DATA) + b"?\0")
        eventually(lambda: link.counts["damaged frames"])
        seen = link.now()
        time.sleep(0.02)
        assert take(link, 1)[0].time <= seen


def test_ten_seconds_of_a_full_bus_are_kept_while_nobody_fetches():
    sent = [Frame.data(20, 33, number.to_bytes(4, "big")) for number in range(45_000)]
    with tcp_pair() as (link, far):
        far.sendall(on_wire(*sent) + b"?\0")
        eventually(lambda: link.counts["damaged frames"])
        assert frames(link.wait(0)) == sent
        assert link.counts["dropped frames"] == 0


@pytest.mark.parametrize(("limit", "size"), [("MAX_ARRIVALS", 10), ("MAX_BYTES", 10 * len(DATA.payload))])
def test_an_overflow_of_the_queue_is_damage_from_its_start_to_its_end(monkeypatch, limit, size):
    monkeypatch.setattr(inbox, limit, size)
    with tcp_pair() as (link, far):
        far.sendall(on_wire(*[DATA] * 50))
        eventually(lambda: link.counts["dropped frames"] == 40)
        assert [type(arrival) for arrival in link.wait(0)] == [Received] * 10 + [Damaged] * 2
        far.sendall(on_wire(HELLO))
        assert frames(take(link, 1)) == [HELLO]


def test_a_far_end_that_never_reads_ends_in_a_link_error(monkeypatch):
    monkeypatch.setattr(tcp, "SEND_LIMIT_S", 0.1)
    with tcp_pair() as (link, _), pytest.raises(LinkError, match="taken no data"):
        for _ in range(100_000):
            link.send(Frame(Kind.DATA, payload=b"x" * 4000))


def test_small_frames_are_not_held_back():
    with socket.create_server(("127.0.0.1", 0)) as server:
        connection = socket.create_connection(server.getsockname())
        with closing(tcp.TcpTransport(connection, "test")):
            assert connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)


def test_a_jump_of_the_wall_clock_moves_no_stamp(monkeypatch):
    with tcp_pair() as (link, far):
        stamps, wall = [], time.time()
        for hours in (0, 5, -5):
            monkeypatch.setattr(time, "time", lambda hours=hours: wall + 3600 * hours)
            monkeypatch.setattr(time, "time_ns", lambda: int(time.time() * 1e9))
            far.sendall(on_wire(DATA))
            stamps.append(take(link, 1)[0].time)
        assert stamps == sorted(stamps)
        assert stamps[-1] < 60 * SECOND


def test_close_leaves_no_thread_and_releases_the_connection():
    with tcp_pair() as (link, far):
        assert link_threads()
        link.close()
        assert link_threads() == []
        with suppress(ConnectionResetError):
            assert far.recv(100) in (b"", on_wire(ALIVE))


def test_a_back_end_that_crashes_is_a_lost_link():
    class Crashing:
        def receive(self, timeout):
            raise KeyError("driver")

        def close(self):
            pass

    with closing(RealLink(Crashing(), "odd:", Inbox(1, 0))) as link:
        assert until(link, Lost)[0].cause == "odd: failed: KeyError: 'driver'"


def test_a_reader_that_hangs_is_a_lost_link(hasty):
    class Hanging:
        first, closed = [HELLO.to_bytes()], threading.Event()

        def receive(self, timeout):
            return [self.first.pop()] if self.first else self.closed.wait() and []

        def send(self, frame):
            pass

        def close(self):
            self.closed.set()

    with closing(RealLink(Hanging(), "odd:", Inbox(1, 0))) as link:
        assert "silent" in until(link, Lost)[-1].cause
    eventually(lambda: not link_threads())
