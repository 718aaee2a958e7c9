"""An on-board and STMs joined by a line that takes no time."""

import random

import pytest

from core.clock import MS, SECOND
from core.layers import fdl, stl
from core.layers.clocks import LocalClock
from core.layers.node import Parts
from core.layers.onboard_node import OnboardNode
from core.layers.parameters import Parameters
from core.layers.stm_node import StmNode
from core.trace.frames import Frame, Kind, Sap

REPORT = bytes.fromhex("14060f00cc00")


class Pair:
    def __init__(self, epoch=0, carry=lambda frame: [frame], **stm):
        self.onboard = OnboardNode(Parameters(), Parts(), 1, 0, epoch)
        self.stm = StmNode(Parameters(**stm), Parts(), 2)
        self.now, self.carry, self.frames = 0, carry, []

    def run(self, length=0):
        end = self.now + length
        while True:
            for node, other in ((self.onboard, self.stm), (self.stm, self.onboard)):
                node.tick(self.now)
                while node.line:
                    self.frames.append(node.line.pop(0))
                    for data in self.carry(self.frames[-1]):
                        other.hear(self.now, data)
            if not self.onboard.line:
                if self.now == end:
                    return self
                self.now = min(end, self.onboard.deadline, self.stm.deadline)

    def connect(self, nid_stm=20, message=REPORT):
        self.stm.take(self.now, Frame.connect(nid_stm, Sap.CONTROL))
        self.stm.take(self.now, Frame.data(nid_stm, Sap.CONTROL, message))
        return self

    @property
    def messages(self):
        return [frame.payload for frame in self.onboard.up if frame.kind == Kind.DATA]


def test_an_stm_connects_with_the_17th_sync_and_its_message_waits_for_run():
    pair = Pair().connect().run(8 * SECOND - 1)
    assert {fdl.decode(frame).source for frame in pair.frames} == {2}
    pair.run(1)
    commands = [each.data[1] for each in map(fdl.decode, pair.frames) if each.target != fdl.MULTICAST]
    assert (commands, pair.messages) == ([0x80, 0x82, 0x83, 0x84, 0xA2, 0xA3, 0x89], [REPORT])


def test_the_reference_time_may_wrap():
    pair = Pair(epoch=(5000 - 2**32) * MS).connect().run(70 * SECOND)
    assert (pair.messages, pair.stm.grievances, pair.onboard.grievances) == ([REPORT], [], [])


@pytest.mark.parametrize(("level", "room"), [(4, 232), (2, 234), (0, 238)])
def test_the_longest_message_of_each_level_crosses_and_a_longer_one_is_told_of(level, room):
    pair = Pair(safety_level=level).run(9 * SECOND).connect(message=b"\x14" * (room + 1)).run()
    pair.stm.take(pair.now, Frame.data(20, Sap.CONTROL, b"\x14" * room))
    assert ([len(each) for each in pair.run().messages], len(pair.stm.unsent)) == ([room], 1)


def test_an_stm_beyond_the_fixed_addresses_takes_a_configurable_one_and_is_known_by_its_message():
    pair = Pair().run(9 * SECOND).connect(100, b"\x64" + REPORT[1:]).run()
    assert (fdl.decode(pair.frames[-1]).source, pair.onboard.up[0]) == (50, Frame.connect(100, Sap.CONTROL))


def test_a_retry_is_no_repeated_telegram():
    pair = Pair(carry=lambda frame: [frame, frame]).connect().run(20 * SECOND)
    assert (pair.messages, pair.onboard.grievances, pair.stm.grievances) == ([REPORT], [], [])


@pytest.mark.parametrize(("age", "taken"), [(-100, False), (-99, True), (1099, True), (1100, False)])
def test_the_age_of_a_stamp_lies_strictly_between_the_limits_of_subset_056_7_8(age, taken):
    """Both ends have 500 ms of dynamic time, and the receiver's clock is 100 ms inaccurate."""
    pair = Pair().run(9 * SECOND).connect().run()
    pair.stm.clock.adjustment -= age
    pair.stm.take(pair.now, Frame.data(20, Sap.CONTROL, REPORT))
    assert len(pair.run().messages) == 1 + taken


def test_after_a_final_disconnection_neither_end_connects_again():
    pair = Pair().run(9 * SECOND).connect().run()
    pair.onboard.take(pair.now, Frame.disconnect(20, Sap.CONTROL, final=True))
    assert len(pair.run().connect().run(SECOND).messages) == 1


def test_no_frame_makes_a_node_raise():
    chance = random.Random(5)

    def mangle(data):
        frame = fdl.decode(data)
        unit = bytearray(frame.data[: chance.randrange(len(frame.data) + 1)])
        if unit:
            unit[chance.randrange(min(len(unit), 4))] = chance.randrange(256)
        wrong = fdl.encode(frame.target, frame.source, frame.control, bytes(unit), frame.target_sap, frame.source_sap)
        return [wrong, data] if chance.random() < 0.2 else [data]

    complaints = 0
    for level in (0, 2, 4) * 5:
        pair = Pair(carry=mangle, safety_level=level).run(9 * SECOND)
        for _ in range(10):
            pair.connect().run(2 * SECOND)
        complaints += len(pair.onboard.grievances)
    assert complaints > 20


def first_complaint(reference, interval=500, lost=lambda number: False):
    """Of a local clock that gets Syncs for 70 s. `reference` gives the sender's ms for the receiver's."""
    clock = LocalClock(Parameters())
    for number in range(70_000 // interval):
        now = number * interval * MS
        if complaint := clock.tick(min(now, clock.deadline)):
            return complaint.clause
        sync = stl.Sync(number, reference((number - 1) * interval))
        if not lost(number) and (complaint := clock.sync(sync, now, exact=True)):
            return complaint.clause
    return clock.state


@pytest.mark.parametrize(
    ("arguments", "outcome"),
    [
        ((lambda ms: ms + 99 * (ms == 20_000),), "synchronised"),
        ((lambda ms: ms + 100 * (ms == 20_000),), "SUBSET-056 7.4.3.5"),
        ((lambda ms: min(ms, 20_000),), "SUBSET-056 7.4.3.3"),
        ((lambda ms: round(ms * 1.0009),), "synchronised"),
        ((lambda ms: round(ms * 1.0012),), "SUBSET-056 7.4.3.7"),
        ((int, 500, lambda number: number % 40 == 39), "synchronised"),
        ((int, 500, lambda number: 40 < number < 46), "SUBSET-056 7.4.1.6"),
        ((int, 1800), "SUBSET-056 7.4.3.6"),
    ],
)
def test_a_local_clock_isolates_itself_at_each_limit_of_subset_056_7_4(arguments, outcome):
    assert first_complaint(*arguments) == outcome
