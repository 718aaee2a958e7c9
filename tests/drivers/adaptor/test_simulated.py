"""The bench and the reference adaptor on `sim:`, and the recorder as evidence for the DMI."""

from dataclasses import replace
from itertools import pairwise

import pytest

import drivers.adaptor
from core.clock import MS, SECOND
from core.reference import make_device
from core.reference.adaptor import Adaptor
from core.trace.events import Telegram
from core.trace.frames import Hello, Kind, Piece
from testdb.library import load_library
from tests.running import run_cases, run_executions

CASE = """
format: 1
id: lab.1
title: A trial of the adaptor
messages:
  failure: {{packets: [STM-15: {{NID_STMSTATE: FA}}]}}
  longer: {{packets: [STM-175: {{L_TRAIN: 650, V_MAXTRAIN: 20}}]}}
onboard:
  start: {{stms: {{X: {{state: DA}}}}, mode: SN, level: NTC 20}}
  steps:
{steps}
"""
FAILURE = "    - {step: 1, text: The STM fails, do: [send: failure], expect: [%s]}"
FAILED = "{signal: dmi_texts, becomes: {contains: [{text: NTC-A failed}]}, within: 5s}"


class Unseen:
    """An on-board whose DMI is not on the link. Its records take `delay`, and end at `silent_from`."""

    def __init__(self, device, delay, silent_from):
        self.device, self.delay, self.silent_from, self.held = Adaptor(device, "onboard"), delay, silent_from, []

    @property
    def deadline(self):
        return min(filter(None, [self.device.deadline, *(due for due, _ in self.held[:1])]), default=None)

    def step(self, now, frame=None):
        frames = []
        for each in self.device.step(now, frame):
            if each.kind == Piece.ADAPTOR and each.payload[0] == 90:
                self.held += [(now + self.delay, each)] if now < self.silent_from else []
            elif each.kind == Kind.HELLO:
                hello = Hello.parse(each)
                listed = tuple(name for name in hello.signals if not name.startswith("dmi_"))
                frames.append(replace(hello, signals=listed).frame())
            elif each.kind != Kind.SIGNAL or not each.json()["name"].startswith("dmi_"):
                frames.append(each)
        while self.held and self.held[0][0] <= now:
            frames.append(self.held.pop(0)[1])
        return frames


@pytest.fixture
def run(tmp_path):
    def run_steps(steps, **settings):
        (tmp_path / "case.yaml").write_text(CASE.format(steps=steps))
        executions = load_library([tmp_path], shipped=False).executions
        return run_executions(executions, adaptor="sim:", **settings)

    return run_steps


@pytest.fixture
def unseen(run, monkeypatch):
    def run_unseen(steps, delay=0, silent_from=10**12, faults=()):
        monkeypatch.setattr(drivers.adaptor, "equip", lambda device, *_: Unseen(device, delay, silent_from))
        result = run(steps, device=lambda side: make_device(side, faults)).results[0]
        return result, result.checks["0/0"]

    return run_unseen


@pytest.mark.parametrize("bus", ["", "sim:"])
def test_a_sample_of_the_library_passes_on_both_sides_without_a_finding(bus):
    trace = run_cases("8b.1 9b.2.0.1.1.0 9f.1.0", adaptor="sim:", bus=bus)
    assert {(each.verdict, each.findings) for each in trace.results} == {("PASS", 0)}
    assert {each.plan.side for each in trace.results} == {"onboard", "stm"}


@pytest.mark.parametrize(
    "fault", ["no-brake-on-active-failure", "service-brake-on-active-failure", "no-failure-record"]
)
def test_a_fault_shows_through_the_adaptor(fault):
    cases = "9b.2.0.1.1.0 9f.2.0.2.0"
    verdicts = [
        [each.verdict for each in run_cases(cases, "onboard", faults=(fault,), adaptor=url).results]
        for url in ("", "sim:")
    ]
    assert "FAIL" in verdicts[0]
    assert verdicts[1] == verdicts[0]


def test_odometry_keeps_its_cycle_of_100_ms(run):
    trace = run(FAILURE % "{signal: emergency_brake, becomes: true}")
    times = sorted(
        {each.time for each in trace.events() if isinstance(each.body, Telegram) and each.body.command == 60}
    )
    assert {later - sooner for sooner, later in pairwise(times)} == {100 * MS}


def test_isolation_and_train_data_reach_the_on_board(run):
    steps = """
    - step: 1
      text: The train grows longer
      do: [{signal: train_parameters, value: {length: 650, max_speed: 100}}]
      expect: [message: longer]
    - step: 2
      text: The on-board is isolated
      do: [{signal: onboard_isolation, value: true}]
      expect: [{signal: onboard_isolated, becomes: true}]
    """
    result = run(steps).results[0]
    assert (result.verdict, len(result.checks)) == ("PASS", 2), result.reason


@pytest.mark.parametrize(
    "row",
    [
        FAILED,
        "{signal: dmi_status, becomes: {brake: true}, for: 3s}",
        "{signal: dmi_status, shows: {mode: SN}}",
        "{signal: dmi_status, never: {acknowledge: level}, for: 3s}",
        "{signal: dmi_texts, stays: {without: {text: NTC-A needs data}}, for: 3s}",
    ],
)
def test_the_recorder_passes_a_row_that_it_can_show_and_says_that_this_is_indirect(unseen, row):
    result, check = unseen(FAILURE % row)
    assert (result.verdict, check.evidence, check.measured) == ("PASS", "indirect", None), result.reason
    assert any("indirect evidence for 1 check" in remark for remark in result.remarks)


@pytest.mark.parametrize(
    "row",
    [
        "{signal: dmi_texts, becomes: {contains: [{text: NTC-A failed, acknowledge: true}]}}",
        "{signal: dmi_texts, becomes: {contains: [{text: NTC-A failed, colour: white}]}}",
        "{signal: dmi_texts, stays: {without: {source: stm}}, for: 3s}",
        "{signal: dmi_texts, stays: {without: {text: A text of the STM}}, for: 3s}",
        "{signal: dmi_texts, stays: {without: {text: {not: NTC-A failed}}}, for: 3s}",
        "{signal: dmi_texts, stays: {max_length: 5}, for: 3s}",
        "{signal: dmi_status, shows: {level: NTC 20}}",
        "{signal: dmi_status, never: {announcement: NTC 21}, for: 3s}",
        "{signal: dmi_status, never: {acknowledge: brake}, for: 3s}",
        "{signal: dmi_status, stays: {acknowledge: {absent: true}}, for: 3s}",
        "{signal: dmi_status, becomes: {brake: true}, not_before: 10ms}",
        "{signal: dmi_indicators, stays: [], for: 3s}",
    ],
)
def test_what_the_records_do_not_hold_is_left_to_the_operator(unseen, row):
    result, check = unseen(FAILURE % row)
    assert (result.verdict, check.evidence) == ("INCONCLUSIVE", "operator")


@pytest.mark.parametrize(
    ("row", "faults"),
    [
        (FAILED, ["no-failure-text"]),
        ("{signal: dmi_status, stays: {brake: false}, for: 3s}", []),
        ("{signal: dmi_status, never: {mode: SN}, for: 3s}", []),
    ],
)
def test_the_recorder_can_fail_a_row(unseen, row, faults):
    result, check = unseen(FAILURE % row, faults=faults)
    assert (result.verdict, check.evidence) == ("FAIL", "indirect")


def test_a_slow_recorder_neither_fails_the_dmi_nor_hides_what_it_showed(unseen):
    assert unseen(FAILURE % FAILED.replace("5s", "1s"), delay=3 * SECOND)[0].verdict == "INCONCLUSIVE"
    assert unseen(FAILURE % FAILED, delay=1500 * MS)[0].verdict == "PASS"
    quiet = FAILURE % "{signal: dmi_status, stays: {brake: false}, for: 1s}"
    assert unseen(quiet, delay=1500 * MS)[1].verdict == "INCONCLUSIVE"


@pytest.mark.parametrize("row", [FAILED, "{signal: dmi_status, stays: {brake: false}, for: 3s}"])
def test_a_recorder_that_has_fallen_silent_proves_nothing(unseen, row):
    began = unseen(FAILURE % row)[0].steps[0].time
    result, check = unseen(FAILURE % row, silent_from=began)
    assert (result.verdict, check.observed) == ("INCONCLUSIVE", "by the recorder, nothing is known: it fell silent")
