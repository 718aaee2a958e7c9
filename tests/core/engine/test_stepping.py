"""Step runs one row and waits. Simulated time stands meanwhile; hardware does not wait."""

import threading
import time

import pytest

from core.clock import SECOND
from core.trace.events import StepStarted
from core.trace.trace import MemoryTrace
from core.trace.verdict import Verdict
from stmbench.session.controls import Controls
from stmbench.session.session import Session, Settings
from tests.core.engine.rig import bodies, on_wire, own_case, sent_at
from tests.core.engine.test_link_faults import SLOW_ANSWER
from tests.running import run_cases, shipped


@pytest.fixture
def start():
    running = []

    def begin(case, controls):
        trace = MemoryTrace()
        thread = threading.Thread(target=Session(Settings(), trace, controls).run, args=[shipped().select([case])])
        running.append((thread, controls))
        thread.start()
        return trace

    yield begin
    for thread, controls in running:
        controls.stop()
        thread.join()


def rests(controls, before):
    """Wait until the session rests before that step, or has finished if there is none."""
    give_up = time.monotonic() + 60
    while time.monotonic() < give_up:
        status = controls.status
        if status.state == "finished" or (status.state == "paused" and status.upcoming.index == before):
            return (status.state == "finished") == (before is None)
        time.sleep(0.002)
    return False


def test_stepping_gives_the_same_trace_as_running(start):
    controls = Controls(stepping=True)
    trace = start("8a.2", controls)
    for row in range(1, len(run_cases("8a.2").results[0].plan.steps)):
        assert rests(controls, row)
        assert len(bodies(trace, StepStarted)) == row
        controls.step()
    assert rests(controls, None)
    assert list(trace.events(1)) == list(run_cases("8a.2").events(1))


def test_a_breakpoint_rests_before_its_step_and_run_goes_on(start):
    controls = Controls()
    controls.breakpoints = frozenset({(("8a.2", "onboard", ""), 2)})
    trace = start("8a.2", controls)
    assert rests(controls, 2)
    controls.run()
    assert rests(controls, None) and trace.results[0].verdict == Verdict.PASS


def test_stop_is_inconclusive_for_this_execution_and_those_not_run(start):
    controls = Controls(stepping=True)
    trace = start("8a", controls)
    assert rests(controls, 1)
    controls.stop()
    assert rests(controls, None)
    assert [(each.verdict, "stopped" in each.reason) for each in trace.results] == [(Verdict.INCONCLUSIVE, True)] * 2


def test_on_hardware_a_time_critical_input_goes_on_time_by_itself(tmp_path):
    countdowns = []

    def watch(rig, event):
        countdowns.append(rig.controls.status.upcoming)

    case = own_case(tmp_path, SLOW_ANSWER)
    result, trace = on_wire(case, "onboard", controls=Controls(stepping=True), on_event=watch)
    assert result.verdict == Verdict.PASS
    due = result.checks["0/0"].opened + result.checks["0/0"].measured + 8 * SECOND
    assert sent_at(trace, "STM-15 CS") == [due]
    assert any(each and each.critical and each.time == due for each in countdowns)


def test_holding_a_time_critical_input_is_inconclusive_and_never_a_fail(tmp_path):
    controls = Controls(stepping=True)
    controls.holding = True
    result, _ = on_wire(own_case(tmp_path, SLOW_ANSWER), "onboard", controls=controls)
    assert result.verdict == Verdict.INCONCLUSIVE and "the engineer held" in result.reason


def test_on_hardware_the_bench_rests_where_that_is_harmless():
    def step_on_after_a_minute(rig, event):
        if rig.controls.status.state == "paused" and event.time > rig.wire.began + 60 * SECOND:
            rig.controls.run()

    result, _ = on_wire("9f.1.0", "stm", controls=Controls(stepping=True), on_event=step_on_after_a_minute)
    assert result.verdict == Verdict.PASS
    assert result.steps[1].time - result.steps[0].time > 60 * SECOND > 100 * result.checks["1/0"].measured
