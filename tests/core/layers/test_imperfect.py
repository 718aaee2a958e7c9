"""The whole monitor on the traffic of the reference pair, cut, thinned out and spoiled."""

import random
from functools import cache

import pytest

from core.clock import SECOND
from core.layers import fdl, sll
from core.layers.lone import layer_of, lone_telegram
from core.layers.sll import Command, Route
from core.layers.splitter import Splitter
from core.monitor import Monitor, lone_findings
from core.monitor.watch import MOST_FINDINGS
from core.trace.events import Event, Parties, Telegram, Traffic
from core.trace.frames import BUS_KINDS, Sap
from core.views.describe import describe
from core.views.layer_tree import telegram_nodes
from tests.core.language.generate import rounds
from tests.core.layers.wire import Heard, Wire
from tests.core.monitor.script import at, message, order, report
from tests.core.monitor.test_reference_pair import Pair

CONTROL = Route(90, 2, 33)
REACH = len(rounds(150))
"""So many frames are some 15 s of the mission, which is time enough for any debt to fall due."""


def mission():
    pair = Pair()
    pair.start_mission()
    pair.press("data_view", "close")
    for action in ("emergency_brake", "text", "override"):
        pair.national(action)
    pair.national("test", seconds=3)
    pair.signal("dmi_channel", 2)
    pair.national("fail", seconds=3)
    return pair


def on_the_bus(events):
    """With one odometer message a second, and one copy of each multicast, to keep the test short."""
    seconds = set()

    def wanted(event):
        if not isinstance(event.body, Traffic) or event.body.frame.sap != Sap.ODOMETER:
            return True
        return event.time // SECOND not in seconds and not seconds.add(event.time // SECOND)

    return list(dict.fromkeys(Wire(epoch=0).carry(filter(wanted, events)).wait(2).frames))


@cache
def sound():
    return on_the_bus(mission().events)


def telling(frames):
    """The places of every other telegram that is no Idle and no multicast. STMBENCH_FUZZ=20 takes every frame."""
    for place, (_, data) in enumerate(frames):
        frame = fdl.decode(data)
        routine = frame.target == fdl.MULTICAST or frame.data[1] & sll.KIND_BITS == Command.IDLE
        if len(rounds(1)) >= 20 or not (routine or place % 2):
            yield place


def above_a_note(heard):
    return [each for each in heard.findings if each.severity != "note"]


def test_a_sound_capture_has_no_finding():
    assert Heard(sound()).findings == []


def test_a_sound_capture_has_nothing_above_a_note_wherever_it_starts_or_ends():
    frames = sound()
    for place in telling(frames):
        assert above_a_note(Heard(frames[place : place + REACH])) == [], place
        assert above_a_note(Heard(frames[max(0, place - 30) : place])) == [], place


def test_no_lost_frame_is_laid_to_a_device():
    frames = sound()
    for place in telling(frames):
        heard = Heard(frames[:place] + frames[place + 1 : place + REACH])
        assert [each for each in heard.findings if each.culprit != "line"] == [], place


@pytest.mark.parametrize("level", [0, 2, 4])
def test_no_lost_frame_of_a_second_set_up_is_laid_to_a_device(level):
    wire = Wire()
    for _ in range(2):
        wire.connect(CONTROL, level).data(CONTROL, message(1, report("PO"))).data(CONTROL.back, message(1))
        wire.wait(1.6).disconnect(CONTROL).wait(0.1)
    for place in range(len(wire.frames)):
        heard = Heard(wire.frames[:place] + wire.frames[place + 1 :])
        assert [each for each in heard.findings if each.culprit != "line"] == [], place


def test_a_pause_of_the_log_is_not_laid_to_a_device():
    frames = sound()
    for start in range(0, frames[-1][0], 5 * SECOND):
        heard = Heard([each for each in frames if not start < each[0] < start + 13 * SECOND])
        assert [each for each in heard.findings if each.culprit != "line"] == [], start


def test_a_log_of_messages_alone_may_start_anywhere():
    events = [each for each in mission().events if each.body.frame.kind in BUS_KINDS]
    events = [each for each in events if each.body.frame.payload[1:] and each.body.frame.sap != Sap.ODOMETER]
    for place in range(len(events)):
        monitor = Monitor()
        trace = [Event(0, 0, Parties(("onboard", "stm"))), *events[place:]]
        assert [finding for event in trace for finding in monitor.feed(event)] == [], place


@pytest.mark.parametrize(
    ("faults", "rule", "culprit"),
    [
        ({"stm_faults": ["stm-late-da-report"]}, "state-report-timeout", "stm"),
        ({"stm_faults": ["stm-no-data-need"]}, "data-need-missing", "stm"),
        ({"stm_faults": ["stm-reports-on-control-only"]}, "state-change-unreported", "stm"),
        ({"onboard_faults": ["no-function-addresses"]}, "connection-data-missing", "onboard"),
    ],
)
def test_both_sides_are_judged_with_no_signal(faults, rule, culprit):
    pair = Pair(**faults)
    pair.start_mission()
    pair.wait(20)
    assert (rule, "error", culprit) in Heard(on_the_bus(pair.events)).broken


def test_a_capture_from_the_middle_is_judged():
    frames = on_the_bus(at("CS").wait(20).onboard(order("HS")).wait(20).events)
    late = [each for each in frames if each[0] > 10 * SECOND]
    assert Heard(late).broken == {("state-report-timeout", "error", "stm"), ("fa-order-missing", "error", "onboard")}


def test_judging_goes_on_after_a_gap():
    script = at("CS").wait(2).move("HS").wait(15).stm().wait(15).stm(state="CS").wait(2)
    frames = [each for each in on_the_bus(script.events) if message(order("HS")) not in each[1]]
    assert [(each.rule, each.severity, each.culprit) for each in Heard(frames).findings] == [
        ("sll-sequence", "warning", "line"),
        ("state-transition", "note", "line"),
        ("state-transition", "error", "stm"),
    ]


def test_at_the_very_end_only_what_no_loss_could_explain_is_laid_to_a_device():
    def ending_with(state):
        return Heard(Wire(epoch=0).carry(at("CS").wait(1).stm(state=state).events).frames).broken

    assert ending_with("HS") == {("state-transition", "note", "line")}
    assert ending_with("DE") == {("state-transition", "error", "stm")}


def test_a_listener_lists_a_flood_of_findings_anew_each_hour():
    frames = [(minute * 60 * SECOND, b"\x00") for minute in range(120) for _ in range(10)]
    findings = Heard(frames).findings
    assert len(findings) == 2 * MOST_FINDINGS
    assert findings[-1].text.endswith("no more are listed for this hour)")


def spoiled(chance, data):
    """Mostly with the checksum and the CRC put right, so that the damage reaches every layer."""
    frame = fdl.decode(data)
    unit, route = bytearray(frame.data), Route(frame.source, frame.target, frame.target_sap)
    inner = sll.decode(frame.data, frame.target == fdl.MULTICAST)
    match chance.randrange(5):
        case 0:
            return chance.choice([data[: chance.randrange(len(data))], chance.randbytes(chance.randrange(20))])
        case 1:
            unit[chance.randrange(len(unit))] ^= 1 << chance.randrange(8)
            return sll.frame(route, bytes(unit[: chance.choice([len(unit), chance.randrange(len(unit))])]))
        case 2:
            route = Route(chance.randrange(127), chance.choice([2, 90, 127]), chance.choice([2, 32, 33, 39, 44]))
    net = bytearray(inner.net[: chance.choice([250, 250, chance.randrange(20)])])
    if net:
        net[chance.randrange(len(net))] ^= 1 << chance.randrange(8)
    kind = chance.choice([inner.kind, chance.choice([*sll.COMMAND_NAMES, 1])])
    number = inner.sequence if frame.target == fdl.MULTICAST else sll.solve_sequence(route, frame.data) or 0
    return sll.frame(route, sll.encode(route, chance.choice([inner.level, 0, 2]), kind, number, bytes(net)))


def walk(nodes):
    for node in nodes:
        yield node
        yield from walk(node.children)


def test_spoiled_captures_never_raise():
    chance, rules = random.Random(5), set()
    for number in rounds(8):
        frames = [(time, spoiled(chance, data) if chance.random() < 0.1 else data) for time, data in sound()]
        if number % 4 == 0:
            frames = [(0, piece) for piece in Splitter().feed(b"".join(data for _, data in frames))]
        if number % 4 == 1:
            clues = [{}, {"sender": "stm"}, {"sap": 33}, {"source": 90, "sap": 33}, {"target": 2}]
            heard = Heard([(time, data[9:-2], chance.choice(clues)) for time, data in frames[:150]], "telegram")
        else:
            heard = Heard(frames)
        rules |= {each.rule for each in heard.findings}
        for event in heard.events[::5]:
            assert describe(event).text.isprintable()
            if isinstance(event.body, Telegram):
                assert all(node.bits.stop <= 8 * len(event.body.data) for node in walk(telegram_nodes(event.body)))
    assert len(rules) > 15


def test_any_bytes_can_be_decoded_at_any_layer():
    chance = random.Random(6)
    for _ in rounds(150):
        data = spoiled(chance, chance.choice(sound())[1])
        for layer, some in (("fdl", data), ("sll", data[9:-2])):
            telegram = lone_telegram(some, layer)
            assert telegram.data == some
            assert telegram_nodes(telegram)
            assert all(each.event in (1, 2, 3) for each in lone_findings(telegram))
            assert layer_of(some) in ("fdl", "sll", "message")


def test_a_state_is_taken_up_from_a_lone_report():
    wire = Wire().data(CONTROL, message(report("PO"))).data(CONTROL.back, message(order("DA")))
    assert Heard(wire.frames).broken == {("order-not-allowed", "error", "onboard")}
