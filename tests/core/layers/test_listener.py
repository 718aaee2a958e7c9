"""What the listener makes of imperfect captures."""

import random

import pytest

from core.clock import MS, SECOND
from core.errors import InputError
from core.layers import fdl, sll, stations
from core.layers.listener import MAX_LANES, Listener
from core.layers.sll import Command, Route
from core.trace.events import Telegram, Traffic
from core.trace.frames import Frame, Kind, Sap
from tests.core.layers.wire import ODOMETER, Heard, Wire
from tests.core.monitor.script import message, order, report

CONTROL, DMI, TIU = Route(90, 2, 33), Route(90, 5, 4), Route(90, 2, 37)
HELLO, REPORT, ORDER = message(1, report("PO")), message(report("PO")), message(order("FA"))
ODOMETRY = message(1, 8, nid=255)
LEVELS = pytest.mark.parametrize("level", [0, 2, 4])


def heard(frames, layer="frame", **options):
    return Heard(frames, layer, judge=False, **options)


def talk(level=4, route=CONTROL, **options):
    wire = Wire(**options).connect(route, level).data(route, HELLO).data(ODOMETER, ODOMETRY).wait(2)
    return wire.data(route.back, ORDER).wait(0.1).disconnect(route.back, final=True, text=b"bye".ljust(40))


TALK = [
    Frame.connect(20, 33),
    Frame.data(20, 33, HELLO),
    Frame.data(255, 39, ODOMETRY),
    Frame.data(20, 33, ORDER),
    Frame.disconnect(20, 33, final=True),
]


@LEVELS
def test_traffic_has_no_byte_of_a_lower_layer_and_names_its_carrier(level):
    result = heard(talk(level, tokens=True).frames)
    assert result.frames == TALK
    assert set(result.statuses()) == {"sound"}
    for traffic in result.bodies(Traffic):
        carrier = result.events[traffic.carrier].body
        assert (carrier.sender, carrier.receiver, traffic.channel) == (traffic.sender, traffic.receiver, "bus")
        assert traffic.frame.kind != Kind.DATA or traffic.frame.payload in carrier.data


@pytest.mark.parametrize(("level", "number"), [(4, 0x12345678), (2, 0x12345678), (0, 0x78)])
def test_a_lone_telegram_gives_its_message_and_its_hidden_sequence_bytes(level, number):
    data = sll.frame(CONTROL, sll.encode(CONTROL, level, Command.DATA, 0x12345678, REPORT + bytes(4)))
    telegram, traffic = Listener().frame(0, data, 7)
    assert (telegram.status, telegram.sequence, telegram.sender, telegram.function) == ("sound", number, "stm", 33)
    assert (traffic.frame, traffic.carrier) == (Frame.data(20, 33, REPORT), 7)


@LEVELS
def test_numbers_run_on_through_every_wrap(level):
    wire = Wire().connect(CONTROL, level, random=2**32 - 300)
    for _ in range(600):
        wire.send(CONTROL, Command.IDLE)
    result = heard(wire.frames)
    assert set(result.statuses()) == {"sound"}
    assert result.bodies(Telegram)[-1].sequence == wire.numbers[CONTROL] - 2**32


@LEVELS
@pytest.mark.parametrize("lost", [1, 100, 200, 70_000])
def test_after_a_gap_the_sequence_is_found_again(level, lost):
    wire = Wire().connect(CONTROL, level)
    wire.spoke.clear()
    wire.wait(3).data(CONTROL, REPORT, skip=lost).data(CONTROL, REPORT)
    result = heard(wire.frames)
    assert result.statuses()[-2:] == ["gap", "sound"]
    assert result.frames[-2:] == [Frame.data(20, 33, REPORT)] * 2


def test_a_long_gap_at_sl_0_is_no_step_back():
    wire = Wire().connect(CONTROL, 0)
    for _ in range(40):
        wire.send(CONTROL, Command.IDLE)
    assert heard(wire.data(CONTROL, REPORT, skip=230).frames).statuses()[-1] == "gap"


def test_a_set_up_that_was_missed_may_have_used_the_same_numbers():
    wire = Wire().connect(CONTROL, random=7).data(CONTROL, HELLO).data(CONTROL, REPORT).disconnect(CONTROL)
    before = list(wire.frames)
    wire.wait(3).connect(CONTROL, random=7).data(CONTROL, HELLO)
    assert heard([*before, wire.frames[-1]]).statuses()[-1] == "gap"


@LEVELS
def test_retries_and_a_second_bus_give_each_message_once(level):
    frames = talk(level).frames
    assert heard([each for frame in frames for each in (frame, frame)]).frames == TALK
    for lag in (0, 300 * MS, 3 * SECOND):
        second = [(time + lag, data, {"bus": 2}) for time, data in frames]
        result = heard(sorted([*frames, *second], key=lambda frame: frame[0]))
        assert result.frames == TALK
        assert set(result.statuses()) == {"sound", "copy"}


def test_one_bus_makes_up_for_what_the_other_lost():
    frames = talk().frames
    both = [(time, data, {"bus": 1 + place % 2}) for place, (time, data) in enumerate(frames)]
    assert heard(both).frames == TALK


def test_a_connection_with_the_same_random_number_is_not_a_copy():
    wire = Wire()
    for _ in range(2):
        wire.connect(CONTROL, random=77).data(CONTROL, HELLO).disconnect(CONTROL)
    result = heard(wire.frames)
    assert [frame.kind for frame in result.frames] == [Kind.CONNECT, Kind.DATA, Kind.DISCONNECT] * 2


@pytest.mark.parametrize(
    ("options", "status"),
    [({"crc_error": 1 << 40}, "crc"), ({"level": 0}, "level"), ({"skip": -1}, "repeated"), ({"skip": -9}, "late")],
)
def test_what_a_receiver_would_reject_is_not_passed_up(options, status):
    result = heard(Wire().connect(CONTROL).data(CONTROL, REPORT, **options).frames)
    assert (result.statuses()[-1], result.frames) == (status, TALK[:1])


def test_other_traffic_and_noise_are_shown_and_nothing_more():
    others = [
        fdl.encode(7, 2, 0x5D, bytes(20), 62, 60),
        fdl.encode(127, 2, 0x46, bytes(20), 58, 62),
        fdl.encode(2, 90, 0x43, b"\x01\x89 private words", 12, 12),
        fdl.encode(3, 2, 0x43, b"\x01\x89 private words", 33, 33),
        fdl.encode(9, 2, 0x49),
        b"\x00\xff",
        sll.frame(CONTROL, b"\x01\x86")[:-3],
    ]
    result = heard([(0, data) for data in others])
    assert [(each.data, each.command, each.function) for each in result.bodies(Telegram)] == [
        (data, None, None) for data in others
    ]
    assert not result.frames


@LEVELS
def test_an_implementers_sap_is_shown_and_can_be_given_a_function(level):
    frames = talk(level, Route(90, 2, 44)).frames
    assert [frame.sap for frame in heard(frames).frames] == [44, 44, 39, 44, 44]
    assert heard(frames, saps=dict([stations.parse_sap("44 = Control")])).frames == TALK


@pytest.mark.parametrize(("text", "cause"), [("44", "such as"), ("33=dmi", "implementers"), ("44=tui", "'tiu'")])
def test_a_wrong_map_of_saps_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        stations.parse_sap(text)


def test_bytes_between_the_message_and_the_stamp_are_left_out():
    record = message(161, report("PO"))
    assert heard(Wire().data(Route(90, 3, 2), record + b"\xaa\xbb", level=0).frames).frames[0].payload == record


def test_a_configurable_address_learns_its_stm_from_the_first_message():
    assert heard(talk(route=Route(55, 2, 33)).frames).frames == TALK


def test_two_stms_may_share_a_connection():
    second = message(1, report("PO"), nid=9)
    wire = Wire().connect(CONTROL).data(CONTROL, HELLO).data(CONTROL, second).disconnect(CONTROL)
    assert [(frame.kind, frame.nid_stm) for frame in heard(wire.frames).frames[2:]] == [
        (Kind.CONNECT, 9),
        (Kind.DATA, 9),
        (Kind.DISCONNECT, 20),
        (Kind.DISCONNECT, 9),
    ]


def as_log(frames, *known):
    for time, data in frames:
        frame = fdl.decode(data)
        facts = {"source": frame.source, "target": frame.target, "sap": frame.target_sap}
        facts["sender"] = stations.party_of(frame.source)
        yield time, frame.data, {name: facts[name] for name in known}


@pytest.mark.parametrize("known", [("source", "target", "sap"), ("source",), ("sender", "sap"), ("sender",), ()])
def test_at_sl_4_the_crc_tells_what_a_log_leaves_out(known):
    result = heard(as_log(talk().frames, *known), "telegram")
    assert result.frames == TALK
    assert {each[:3] for each in (CONTROL, CONTROL.back)} <= {
        (each.source, each.target, each.sap) for each in result.bodies(Telegram)
    }
    wrong = Wire().connect(CONTROL).data(CONTROL, REPORT, crc_error=1 << 40)
    assert heard(as_log(wrong.frames, *known), "telegram").statuses()[-1] == "crc"


@pytest.mark.parametrize("level", [0, 2])
@pytest.mark.parametrize("known", [("sender", "sap"), ("source", "sap"), ("sender",), ("source",)])
def test_below_sl_4_a_log_without_addresses_still_gives_its_messages(level, known):
    frames = [each for frame in talk(level).frames for each in (frame, frame)]
    result = heard(as_log(frames, *known), "telegram")
    assert result.frames == [frame for frame in TALK if "sap" in known or frame.kind == Kind.DATA]


def test_the_packets_tell_the_connection():
    assert [stations.sap_of(Frame.data(0, 0, message(*each, 15)).decoded) for each in ([], [38], [128], [161])] == [
        Sap.CONTROL,
        Sap.DMI1,
        Sap.BIU,
        Sap.JURIDICAL,
    ]


def test_memory_stays_level_among_countless_stations():
    listener, chance = Listener(), random.Random(1)
    for _ in range(2 * MAX_LANES):
        route = Route(chance.randrange(50, 127), chance.randrange(20), chance.choice([0, 1, 2, 4, 5, 33]))
        listener.frame(0, sll.frame(route, b"\x01\xc6"), 0)
        listener.frame(0, fdl.token(chance.randrange(127), chance.randrange(127)), 0)
    assert len(listener._ways) == len(listener._plain) == MAX_LANES
