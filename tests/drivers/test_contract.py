"""What holds on every link, simulated or real."""

import random
import threading
import time
from contextlib import closing

import pytest

from core.clock import MS, SECOND
from core.trace.frames import MAX_FRAME, Frame, Kind
from drivers.handshake import greet
from drivers.link import LinkError, Received
from drivers.links import open_link
from drivers.simulated import SimulatedLink
from tests.drivers.desk import DATA, PATIENCE_S, Echo, frames, link_threads, served, take

START = 7 * SECOND


@pytest.fixture(params=["sim", "tcp", "serial", "can", "can-serial"])
def link(request):
    if request.param == "sim":
        simulated = SimulatedLink(Echo(), start=START)
        greet(simulated, 1, lambda: False)
        yield simulated
        return
    with served(request.param, Echo) as url, closing(open_link(url, start=START)) as real:
        assert greet(real, 1, lambda: False, PATIENCE_S)[0].name == "echo"
        # On a slow machine HELLO goes twice. The echo comes behind its second answer.
        real.send(DATA)
        while DATA not in frames(take(real, 1)):
            pass
        yield real
    assert link_threads() == []


def test_frames_of_any_kind_and_size_cross_unchanged_and_in_order(link):
    rng = random.Random(1)
    sizes = [0, 1, 4, 5, 10, 11, 246, 247, 248, 251, 252, MAX_FRAME - 3]
    sent = [Frame(Kind.DATA, 20, 33, rng.randbytes(size)) for size in sizes]
    sent += [Frame(200, 255, 255, b"\xff" * 600), Frame(0, 0, 0, bytes(600)), Frame.signal("name", "Zürich → Łódź")]
    before = link.now()
    assert [link.send(frame) for frame in sent] == [False] * len(sent)
    arrivals = take(link, len(sent))
    assert frames(arrivals) == sent
    assert all(isinstance(arrival, Received) and not arrival.wire for arrival in arrivals)
    times = [START, before, *(arrival.time for arrival in arrivals), link.now()]
    assert times == sorted(times)
    assert not any(link.counts.values())
    assert link.wires == frozenset()


def test_wait_ends_at_its_time_and_never_before(link):
    until = link.now() + 30 * MS
    while link.wait(until):  # ALIVE.
        pass
    assert until <= link.now() < until + PATIENCE_S * SECOND
    before = link.now()
    link.wait(0)
    assert link.now() >= before


def test_a_device_acts_at_its_deadline_and_ends_a_long_wait(link):
    sent = link.now()
    link.send(Frame.reference_time(50))
    while not (found := [one for one in link.wait(sent + 600 * SECOND) if one.frame.kind == Kind.TIME]):
        pass
    assert sent + 50 * MS <= found[0].time <= link.now() < sent + PATIENCE_S * SECOND


def test_a_frame_over_the_limit_is_refused_and_the_link_goes_on(link):
    with pytest.raises(LinkError, match="4095"):
        link.send(Frame(Kind.DATA, payload=bytes(MAX_FRAME - 2)))
    link.send(DATA)
    assert frames(take(link, 1)) == [DATA]


def test_wake_ends_a_wait_from_another_thread(link):
    waker, began = threading.Timer(0.02, link.wake), time.monotonic()
    waker.start()
    while link.wait(link.now() + 600 * SECOND):  # ALIVE.
        assert time.monotonic() - began < PATIENCE_S
    waker.join()


def test_a_closed_link_sends_nothing_and_can_be_closed_again(link):
    link.close()
    with pytest.raises(LinkError, match="closed"):
        link.send(DATA)
    link.close()
