"""Counting frames: the counter alone, and links that lose frames or stall."""

import queue
import threading
import time
from contextlib import closing

import pytest

from core.trace.frames import Frame, Hello, Kind
from drivers import real, tcp
from drivers.counting import FrameCounter
from drivers.inbox import Inbox
from drivers.link import Lost, Missed, Received, Stalled
from drivers.links import open_link
from drivers.real import RealLink
from tests.drivers.desk import ALIVE, DATA, Echo, collect, eventually, listening, on_wire, served, tcp_pair, until

BENCH, DEVICE = Hello("bench", "", counts=True).frame(), Hello("stm", "", counts=True).frame()


def counts(sent, received, gaps=0):
    return Frame(Kind.ALIVE, 0, gaps, sent.to_bytes(2, "big") + received.to_bytes(2, "big"))


def carry(frame, sender, receiver, keep=slice(None)):
    """Whether the receiver learns of a loss towards it, and of one away from it."""
    told = [receiver.incoming(each) for each in sender.outgoing(frame)[keep]]
    return any(each[0] for each in told), any(each[1] for each in told)


def greeted(ours=BENCH, theirs=DEVICE):
    bench, device = FrameCounter(), FrameCounter()
    carry(ours, bench, device)
    carry(theirs, device, bench)
    return bench, device


@pytest.mark.parametrize("hellos", [(BENCH, Hello("stm", "").frame()), (Hello("bench", "").frame(), DEVICE)])
def test_unless_both_ask_for_counts_every_frame_is_sent_as_it_is(hellos):
    for end in greeted(*hellos):
        assert [end.outgoing(frame) for frame in (DATA, ALIVE)] == [[DATA], [ALIVE]]


@pytest.mark.parametrize("keep", [slice(0), slice(1)], ids=["with its counts", "alone"])
def test_both_ends_learn_once_of_a_lost_frame(keep):
    bench, device = greeted()
    carry(DATA, bench, device, keep)
    assert (carry(ALIVE, device, bench), bench.unconfirmed) == ((False, False), 1)
    assert carry(ALIVE, bench, device) == (True, False)
    assert (carry(ALIVE, device, bench), bench.unconfirmed) == ((False, True), 0)
    assert carry(DATA, bench, device) == carry(DATA, device, bench) == (False, False)


def test_neither_lost_counts_nor_their_wrapping_is_a_lost_frame():
    bench, device = greeted()
    assert not any(any(carry(DATA, bench, device, slice(number % 2, None))) for number in range(2**16 + 5))
    assert (carry(ALIVE, device, bench), bench.unconfirmed) == ((False, False), 0)


def test_the_link_is_heard_only_as_far_as_the_counts_agree():
    with tcp_pair() as (link, far):
        link.send(BENCH)
        far.sendall(on_wire(DEVICE))
        until(link, DEVICE)
        link.send(DATA)
        sent = link.now()
        time.sleep(0.01)
        far.sendall(on_wire(counts(0, 0), DATA))
        assert until(link, DATA)[-1].heard <= sent
        far.sendall(on_wire(counts(1, 1), DATA))
        last = until(link, DATA)[-1]
        assert last.heard == last.time
        far.sendall(on_wire(counts(3, 1), DATA))
        assert [type(each) for each in until(link, DATA)] == [Missed, Received]
        far.sendall(on_wire(DEVICE))
        assert "unasked" in until(link, DEVICE)[0].cause


@pytest.mark.parametrize(("frame", "words"), [(ALIVE, "no ALIVE with its counts"), (counts(0, 0), "has not counted")])
def test_a_device_that_only_claims_to_count_is_a_lost_link(monkeypatch, frame, words):
    monkeypatch.setattr(real, "SILENCE_S" if frame == ALIVE else "UNCONFIRMED_S", 0.2)
    with tcp_pair() as (link, far):
        link.send(BENCH)
        far.sendall(on_wire(DEVICE))
        until(link, DEVICE)
        link.send(DATA)

        def lost(found):
            far.sendall(on_wire(frame))
            time.sleep(0.01)
            return found

        assert words in next(each for each in collect(link, lost) if isinstance(each, Lost)).cause


@pytest.mark.parametrize("asked", [False, True])
def test_serve_counts_only_for_a_bench_that_does(asked):
    with served("can", Echo) as url, closing(open_link(url)) as link:
        link.send(Hello("bench", "", counts=asked).frame())
        (answer,) = collect(link, bool)
        assert (b"counts" in answer.frame.payload, link.loss_unseen) == (asked, not asked)


class Hanging:
    """A line whose reader can be held up while frames pile up."""

    punctual = True

    def __init__(self):
        self.frames, self.gate = queue.SimpleQueue(), threading.Lock()

    def receive(self, timeout):
        time.sleep(timeout)
        with self.gate:
            return [] if self.frames.empty() else [self.frames.get()]

    def send(self, frame):
        pass

    def close(self):
        pass


def test_what_piles_up_during_a_stall_comes_as_one_batch_with_its_interval():
    line = Hanging()
    with closing(RealLink(line, "line:", Inbox(1, 0, 50_000))) as link:
        with line.gate:
            came = link.now()
            for _ in range(3):
                line.frames.put(DATA.to_bytes())
            time.sleep(0.15)
        *_, stall, first, second, third = until(link, DATA)
    assert isinstance(stall, Stalled) and stall.since <= came + 10_000
    assert stall.time == first.time == second.time == third.time >= came + 150_000


def test_the_example_stm_tells_of_a_frame_that_it_missed():
    with listening("-I", "-S", "docs/examples/example_stm.py", 0) as (_, url), closing(tcp.connect(url)) as line:
        for frame in (BENCH, counts(1, 0), Frame.signal("power", True)):
            line.send(frame.to_bytes())
        found = []
        eventually(lambda: found.extend(filter(None, line.receive(0.05))) or len(found) >= 5)
    told = [frame for frame in map(Frame.from_bytes, found) if frame.kind == Kind.ALIVE and frame.payload]
    assert told[-1] == counts(1, 2, gaps=1)
