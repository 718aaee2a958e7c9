"""The two reference devices talk to each other, and the monitor listens. All three were written apart."""

import random

import pytest

from core.clock import MS, SECOND
from core.monitor import check_trace
from core.reference.onboard import make_onboard
from core.reference.stm import make_stm
from core.signals.catalogue import read_signal
from core.trace.events import Event, Parties, Traffic
from core.trace.frames import Frame, Kind
from core.trace.state import BenchState

BUS = (Kind.CONNECT, Kind.DISCONNECT, Kind.DATA, Kind.TIME)


class Pair:
    def __init__(self, stm_faults=(), onboard_faults=(), reaction=None, **configuration):
        self.onboard, self.stm = make_onboard(onboard_faults, reaction), make_stm(stm_faults, reaction)
        self.now, self.events, self.state = 0, [], BenchState()
        self.signal("power", False)
        self.signal("configure", {"stms": [{"nid_stm": 20, "name": "NTC-A"}]})
        self.signal("cab", "A")
        self.signal("power", True)
        self.stm.step(self.now, Frame.signal("configure", configuration))
        self.stm.step(self.now, Frame.signal("power", True))
        self.wait(7)

    def _carry(self, frames, from_onboard):
        queue = [(frame, from_onboard) for frame in frames]
        for frame, from_onboard in queue:
            self.events.append(Event(len(self.events), self.now, Traffic.with_device(frame, from_onboard, "onboard")))
            self.state.apply(self.events[-1])
            if not from_onboard or frame.kind in BUS:
                receiver = self.stm if from_onboard else self.onboard
                queue += [(answer, not from_onboard) for answer in receiver.step(self.now, frame)]

    def wait(self, seconds):
        until = self.now + round(seconds * SECOND)
        while self.now < until:
            self.now = min(time for time in (self.onboard.deadline, self.stm.deadline, until) if time is not None)
            self._carry(self.onboard.step(self.now), True)
            self._carry(self.stm.step(self.now), False)

    def signal(self, name, value, seconds=1):
        self._carry([Frame.signal(name, value)], False)
        self.wait(seconds)

    def national(self, action, on=True, seconds=1):
        self._carry(self.stm.step(self.now, Frame.signal("national", {"action": action, "on": on})), False)
        self.wait(seconds)

    def press(self, *buttons):
        for button in buttons:
            self.signal("driver", {"press": button})

    def type(self, text):
        """Into a window with one field."""
        self.signal("driver", {"type": text})
        self.press("enter")

    @property
    def window(self):
        return self.state.signals["dmi_window"]

    def enter_data(self):
        """Accept what is offered, in every window from the train data to the end of the STM's entry."""
        self.press("main", "train_data")
        for _ in range(60):
            window = self.window
            enabled = {button["id"] for button in window["buttons"] if button["enabled"]}
            if window["hourglass"]:
                self.wait(1)
            elif window["name"].endswith("validation"):
                self.press("key:8", "enter")
            elif window["name"] == "ntc_selection":
                self.press("ntc:20" if "ntc:20" in enabled else "end")
            elif window["name"] == "train_data" and not window["fields"][window["selected"] - 1]["value"]:
                self.type(("400", "135", "160")[window["selected"] - 1])
            elif window["name"] in ("train_data", "ntc_entry"):
                self.press("yes" if "yes" in enabled else "enter")
            else:
                return

    def start_mission(self):
        self.type("4711")
        self.press("level:NTC 20")
        self.enter_data()
        self.type("815")
        self.press("main", "start", "ack")

    def findings(self):
        """With each side in turn as the device under test, so that every rule applies to both."""
        turned = [
            Event(event.seq, event.time, Traffic.with_device(event.body.frame, not event.body.from_device, "stm"))
            for event in self.events
            if event.body.frame.kind != Kind.SIGNAL
        ]
        traces = self.events, [Event(0, 0, Parties(("stm",))), *turned]
        return {(each.rule, each.text) for trace in traces for each in check_trace(trace)}

    def signals(self, name):
        frames = [event.body.frame for event in self.events if event.body.frame.kind == Kind.SIGNAL]
        return [reading.value for reading in map(read_signal, frames) if reading.name == name]


def test_a_mission_from_power_on_to_failure_has_no_finding():
    pair = Pair()
    pair.start_mission()
    assert (pair.state.states, pair.state.mode, pair.stm.data.values[1]) == ({20: "DA"}, "SN", "135")
    pair.press("data_view", "close")
    for action in ("emergency_brake", "service_brake", "pantograph", "traction_cut_off", "text", "trip", "override"):
        pair.national(action, seconds=8)
        pair.national(action, False)
    pair.national("test", seconds=8)
    pair.signal("language", "de", 8)
    pair.signal("dmi_channel", 2, 8)
    assert pair.signals("emergency_brake")[-1] is False
    pair.national("fail", seconds=20)
    assert (pair.state.states, pair.signals("emergency_brake")[-1]) == ({20: "FA"}, True)
    assert pair.findings() == set()


def test_an_stm_with_no_need_for_data_gives_only_the_note():
    pair = Pair(needs_data=False, data_view=False)
    pair.start_mission()
    pair.press("data_view")
    pair.wait(20)
    assert pair.state.states == {20: "DA"}
    assert {rule for rule, _ in pair.findings()} == {"end-of-entry-in-co"}


@pytest.mark.parametrize(
    ("fault", "rule"),
    [
        ("stm-no-data-request", "data-entry-timeout"),
        ("stm-no-cs-request", "cs-request-missing"),
        ("stm-no-data-need", "data-need-missing"),
        ("stm-late-da-report", "state-report-timeout"),
        ("stm-entry-16-items", "item-count"),
        ("stm-entry-without-report", "state-report-missing"),
        ("stm-reports-on-control-only", "state-change-unreported"),
        ("stm-brakes-outside-da", "packet-state"),
    ],
)
def test_a_faulty_stm_is_found_out(fault, rule):
    pair = Pair([fault])
    pair.start_mission()
    pair.wait(20)
    assert rule in {each for each, _ in pair.findings()}


def wander(seed):
    rng = random.Random(seed)
    pair = Pair(reaction=lambda: rng.choice([0, 20, 400]) * MS)
    if rng.random() < 0.8:
        pair.start_mission()
    actions = ["emergency_brake", "service_brake", "pantograph", "trip", "override", "test", "data_need", "text"]
    inputs = {
        "cab": ["A", "A", "B", "none"],
        "language": ["en", "fr"],
        "dmi_channel": [1, 2],
        "btm_alarm": [False, True],
        "service_brake_failed": [False, True],
        "direction": ["forward", "neutral"],
        "isolation": [[], [], [20]],
        "motion": [{"speed": 0}, {"speed": 0}, {"speed": 20}],
    }
    for _ in range(40):
        pause, dice = rng.choice([0, 0.1, 1, 1, 9]), rng.random()
        if dice < 0.3:
            pair.national(rng.choice([*actions, "max_speed", "record"]), rng.random() < 0.6, pause)
        elif dice < 0.5:
            name = rng.choice(list(inputs))
            pair.signal(name, rng.choice(inputs[name]), pause)
        elif dice < 0.55:
            pair.enter_data()
        else:
            buttons = [button["id"] for button in pair.window["buttons"] if button["enabled"]]
            pair.signal("driver", {"press": rng.choice([*buttons, "ack"])}, pause)
    pair.wait(15)
    return pair


@pytest.mark.parametrize("seed", range(8))
def test_a_random_walk_has_no_finding(seed):
    assert wander(seed).findings() == set()
