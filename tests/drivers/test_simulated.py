import pytest

from core.trace.frames import Frame, Kind
from drivers.link import Damaged, LinkError, Received
from drivers.simulated import SimulatedLink

A, B = Frame.signal("a", 1), Frame.signal("b", 2)


class Scripted:
    """Echoes each input, and does one line of its script a step."""

    def __init__(self, *script):
        self.script = list(script)

    @property
    def deadline(self):
        return self.script[0][0] if self.script else None

    def step(self, now, frame=None):
        return [frame] if frame else self.script.pop(0)[1]


def test_wait_passes_silent_deadlines_and_returns_all_of_the_first_instant():
    link = SimulatedLink(Scripted((5, []), (7, [A]), (7, [B]), (8, [A])))
    assert link.wait(100) == [Received(7, A), Received(7, B)]
    assert link.now() == 7


def test_wait_never_goes_beyond_until_or_backwards():
    link = SimulatedLink(Scripted((17, [A])), start=3)  # The device counts from the start.
    assert (link.wait(19), link.wait(4), link.now()) == ([], [], 19)
    assert link.wait(20) == [Received(20, A)]


def test_an_immediate_answer_comes_without_time_passing_and_as_a_copy():
    link = SimulatedLink(Scripted((0, [B]), (1, [B])))
    assert link.send(A) is False
    arrivals = link.wait(100)
    assert arrivals == [Received(0, A), Received(0, B)]
    assert arrivals[0].frame is not A


def test_an_oversized_frame_crosses_in_neither_direction():
    big = Frame(Kind.DATA, payload=bytes(5000))
    link = SimulatedLink(Scripted((1, [big])))
    with pytest.raises(LinkError, match="4095"):
        link.send(big)
    assert isinstance(link.wait(2)[0], Damaged)
    assert link.counts == {"damaged frames": 1}


def test_a_stuck_device_and_a_closed_link_are_errors():
    device = Scripted((1, []))
    device.step = lambda now, frame: []
    link = SimulatedLink(device)
    with pytest.raises(LinkError, match="deadline"):
        link.wait(2)
    link.close()
    with pytest.raises(LinkError, match="closed"):
        link.send(A)
