"""One end of a connection, fed with telegrams that are built here, and held against the standard's own bytes."""

import pytest

from core.clock import MS, SECOND
from core.layers import sll
from core.layers.parameters import Parameters
from core.layers.safe_link import SafeLink
from core.layers.sll import Command, Route

OWN, THEIRS = 0x01234567, 0x89ABCDEF


class End:
    """The link under test, with a partner that sends whatever it is told to."""

    def __init__(self, master, level=4, route=None, random=OWN, **parameters):
        self.route = route or Route(8, 1, 3)
        self.link = SafeLink(self, self.route, Parameters(**parameters), master=master)
        self.level, self.now, self._random, self._next = level, 0, random, THEIRS
        self.sent, self.got = [], []

    def random(self):
        return self._random

    def transmit(self, telegram):
        self.sent.append(telegram)

    def admits(self, level):
        return True

    def delivered(self, kind, net):
        self.got.append(net)

    def linked(self):
        pass

    def unlinked(self, final, complaint):
        self.complaint = complaint

    def hear(self, kind, net=None, **options):
        if kind in (Command.CONNECT_REQUEST, Command.CONNECT_CONFIRM):
            net = sll.Setup(self._next, 2000).pack()
        elif net is None:
            net = sll.authentication(self.level, OWN) if kind in (3, 4) else b""
        level = options.pop("level", self.level)
        self.link.receive(self.now, sll.encode(self.route.back, level, kind, self._next, net, **options))
        self._next += 1

    def wait(self, length):
        end = self.now + length
        while self.link.deadline <= end:
            self.link.tick(self.link.deadline)
        self.now = end

    @property
    def disconnections(self):
        telegrams = [sll.decode(each) for each in self.sent]
        return [sll.Disconnect.unpack(each.net)[:2] for each in telegrams if each.kind == Command.DISCONNECT]


def in_state(state, level=4, **parameters):
    end = End(state in ("wConAck", "wAuthAck"), level, **parameters)
    if end.link.master:
        end.link.connect(0, level)
    steps = {"wAuthAck": [2], "wAuthReq": [0], "Data": [0, 3] if level else [0]}
    for kind in steps.get(state, ()):
        end.hear(kind)
    assert end.link.state == state
    return end


def test_the_authentication_has_the_bytes_of_subset_057_5_3_1_7():
    master = in_state("wAuthAck")
    assert master.sent[1].hex() == "6883f0cdab89202a5de9ba6d"
    slave = End(False, route=Route(1, 8, 3), random=THEIRS)
    for telegram in master.sent:
        slave.link.receive(0, telegram)
    assert slave.sent[1].hex() == "f08468452301a62a7197c585"
    master.link.receive(0, bytes.fromhex("f08468452301a62a7197c585"))
    assert (master.link.state, slave.link.state) == ("Data", "Data")


EVENTS = {
    "data": lambda end: end.hear(Command.DATA),
    "idle": lambda end: end.hear(Command.IDLE),
    "request": lambda end: end.hear(Command.CONNECT_REQUEST),
    "confirm": lambda end: end.hear(Command.CONNECT_CONFIRM),
    "authentication": lambda end: end.hear(Command.AUTHENTICATION),
    "acknowledgement": lambda end: end.hear(Command.AUTHENTICATION_ACK),
    "wrong number": lambda end: end.hear(Command.AUTHENTICATION, bytes(4)),
    "wrong crc": lambda end: end.hear(Command.IDLE, crc_error=1),
    "silence": lambda end: end.wait(6 * SECOND),
    "disconnect": lambda end: end.hear(Command.DISCONNECT, b"\x01\x00"),
    "final disconnect": lambda end: end.hear(Command.DISCONNECT, b"\x00\x00"),
    "reserved": lambda end: end.hear(0x0E),
}
# From 5.5.1.5 and 5.2.5.7 to 5.2.5.9: the next state, and after a colon the reason that it sends. A dot is no change.
REACTIONS = {
    #                  Idle      wConAck   wAuthReq  wAuthAck  Data
    "data": "          .         .         Defect:3  Defect:3  .",
    "idle": "          .         .         Defect:3  Defect:3  .",
    "request": "       wAuthReq  .         Defect:3  Defect:3  Idle:4",
    "confirm": "       .         wAuthAck  Defect:3  Defect:3  Idle:4",
    "authentication": ".         .         Data      Defect:3  Idle:4",
    "acknowledgement": ".        .         Defect:3  Data      Idle:4",
    "wrong number": "  .         .         Defect:3  Defect:3  Idle:4",
    "wrong crc": "     .         Idle:6    Idle:6    Idle:6    Idle:6",
    "silence": "       .         Idle:2    Defect:3  Defect:3  Idle:5",
    "disconnect": "    .         Idle      Idle      Idle      Idle",
    "final disconnect": ".       Defect    Idle      Defect    Idle",
    "reserved": "      .         .         .         .         .",
}


@pytest.mark.parametrize("level", [4, 2])
@pytest.mark.parametrize("event", EVENTS)
def test_each_event_has_the_reaction_of_the_standard_in_each_state(event, level):
    states = "Idle", "wConAck", "wAuthReq", "wAuthAck", "Data"
    for state, cell in zip(states, REACTIONS[event].split(), strict=True):
        end = in_state(state, level)
        EVENTS[event](end)
        after, _, reason = cell.replace(".", state).partition(":")
        sent = [(after == "Defect", int(reason))] if reason else []
        assert (end.link.state, end.disconnections) == (after, sent), state


@pytest.mark.parametrize(("pause", "state"), [(4999 * MS, "Defect"), (5 * SECOND, "wAuthReq")])
def test_a_second_bad_telegram_within_the_period_ends_it_for_good(pause, state):
    end = in_state("Data")
    end.hear(Command.IDLE, crc_error=1)
    end.wait(pause)
    end.hear(Command.CONNECT_REQUEST, crc_error=1)
    end.hear(Command.CONNECT_REQUEST)
    assert end.link.state == state


def test_at_sl_0_every_bad_telegram_is_a_first_one_and_so_is_an_authentication():
    end = in_state("Data", 0)
    for _ in range(2):
        end.hear(Command.AUTHENTICATION, bytes(4))
        end.hear(Command.CONNECT_REQUEST)
    assert (end.link.state, end.disconnections) == ("Data", [(False, 6)] * 2)


def test_at_sl_0_the_master_sends_idle_while_it_awaits_the_confirmation():
    end = in_state("wConAck", 0, idle_timeout=3 * SECOND)
    end.wait(2500 * MS)
    assert [each[1] for each in end.sent] == [0xC0, 0xC6, 0xC6]


def test_the_partners_idle_time_out_is_applied_to_the_microsecond_and_the_own_one_kept():
    end = in_state("Data", idle_timeout=900 * MS)
    end.wait(2 * SECOND - 1)
    assert (end.link.state, [each[1] for each in end.sent[2:]]) == ("Data", [0x86] * 6)
    end.wait(1)
    assert end.disconnections == [(False, 5)]


def test_sequence_numbers_wrap():
    end = End(False)
    end._next = 2**32 - 3
    for kind in (0, 3, *[Command.DATA] * 3):
        end.hear(kind, b"x" if kind == Command.DATA else None)
    assert end.got == [b"x"] * 3
