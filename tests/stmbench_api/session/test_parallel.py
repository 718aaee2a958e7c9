"""However a run on sim: is shared out, it records the events that one process would."""

import inspect
import re
import time
from dataclasses import dataclass, fields, replace

import pytest

import cli.run
from core.reference.odd import odd_profile
from core.trace.events import ExecutionEnded, Finding, Note, Prompt
from core.trace.trace import MemoryTrace
from core.trace.verdict import Verdict
from stmbench.session import moving, parallel
from stmbench.session.controls import Controls
from stmbench.session.moving import Stretch
from stmbench.session.parallel import SharedSession, Workers, processes_for
from stmbench.session.session import Session, Settings
from stmbench.session.worker import Work
from testdb.library import load_library
from testdb.profiles import parse_profile

EXECUTIONS = [each for each in load_library().select(["8", "9"]) if each.identity == "008" or each.edition != "3.1.0"]
ODD = Settings(profile=parse_profile(odd_profile(3), "--odd"), odd=3)
FAULTY = Settings(faults=("stm-late-fa-report", "no-brake-on-active-failure"))


def events(trace):
    """The first has the time of day."""
    return list(trace.events(1))


def alone(settings, executions=EXECUTIONS):
    trace = MemoryTrace()
    Session(settings, trace).run(executions)
    return events(trace)


def shared(workers, settings, executions=EXECUTIONS, controls=None, listener=None):
    trace = MemoryTrace()
    SharedSession(workers, settings, trace, controls, listener).run(executions)
    return trace


def until(condition):
    end = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.01)


@pytest.mark.parametrize("settings", [FAULTY, ODD], ids=["faulty", "odd"])
def test_what_workers_deliver_is_what_one_process_records(settings):
    with Workers(Work(settings, EXECUTIONS, False), 1) as workers:
        expected = alone(settings)
        until(lambda: len(workers._results) == len(EXECUTIONS))
        assert workers.delivered == len(EXECUTIONS), "an event's numbers may be missing from moving.MEANINGS"
        assert events(shared(workers, settings)) == expected
    assert all(process.poll() is not None for process in workers.processes) and not workers.lost


def test_the_share_of_a_killed_worker_is_run_again():
    with Workers(Work(FAULTY, EXECUTIONS, False), 1) as workers:
        until(lambda: workers.delivered)
        workers.processes[0].kill()
        until(lambda: workers.lost or workers.delivered == len(EXECUTIONS))
        assert events(shared(workers, FAULTY)) == alone(FAULTY)


def test_a_worker_that_hangs_is_not_waited_for_and_the_session_works_ahead_meanwhile(monkeypatch):
    monkeypatch.setattr(parallel, "_PATIENCE_S", 0.01)
    with Workers(Work(FAULTY, EXECUTIONS[-4:], False), 0) as workers:
        workers._handed_out = 2
        assert events(shared(workers, FAULTY, EXECUTIONS[-4:])) == alone(FAULTY, EXECUTIONS[-4:])


def test_a_worker_ends_when_its_parent_lets_go():
    with Workers(Work(FAULTY, EXECUTIONS[:1], False), 1) as workers:
        until(lambda: workers.delivered)
        workers.processes[0].stdin.close()
        assert workers.processes[0].wait(60) == 0


def test_where_no_process_can_start_the_run_is_the_same(monkeypatch, tmp_path):
    monkeypatch.setattr(parallel.sys, "executable", str(tmp_path / "absent"))
    with Workers(Work(FAULTY, EXECUTIONS[:2], False), 1) as workers:
        assert events(shared(workers, FAULTY, EXECUTIONS[:2])) == alone(FAULTY, EXECUTIONS[:2])


def test_after_a_stop_nothing_that_ran_ahead_counts():
    settings, controls, executions = Settings(), Controls(), EXECUTIONS[:3]
    work = Work(settings, executions, False)

    def stop(event):
        controls.stopped |= isinstance(event.body, ExecutionEnded)

    with Workers(work, 0) as workers:
        for number in range(3):
            workers._keep(number, work.run_alone(number))
        results = shared(workers, settings, executions, controls, stop).results
    assert [each.verdict for each in results] == [Verdict.PASS, Verdict.INCONCLUSIVE, Verdict.INCONCLUSIVE]


def test_an_execution_that_asks_the_operator_runs_in_its_turn(monkeypatch):
    monkeypatch.setattr("core.engine.bench.Bench.offers", lambda self, *names: "emergency_brake" not in names)
    (execution,) = load_library().select(["9f.2.0.2.0"])
    assert Work(Settings(), [execution], attended=False).run_alone(0)
    assert Work(Settings(), [execution], attended=True).run_alone(0) is None


def test_only_a_plain_simulated_run_that_is_worth_it_is_shared(monkeypatch):
    monkeypatch.setattr(parallel, "cores", lambda: 4)
    few, many = Work(ODD, EXECUTIONS, False), Work(ODD, EXECUTIONS * 10, False)
    assert [processes_for(few, None), processes_for(many, None), processes_for(few, 3)] == [1, 4, 3]
    assert processes_for(replace(many, settings=Settings("tcp://127.0.0.1:1")), 4) == 1
    assert processes_for(replace(many, settings=Settings(device=print)), 4) == 1


def test_an_event_with_a_number_of_unknown_meaning_is_never_moved():
    @dataclass(frozen=True)
    class Span:
        ends: tuple[int, ...] | None

    @dataclass(frozen=True)
    class Later:
        span: Span

    assert Stretch(1, [0], [Note("x")]).movable
    assert not Stretch(1, [0], [Later(Span((1,)))]).movable
    assert not Stretch(1, [0], [Prompt("action", "x")]).movable


def test_an_event_that_points_outside_its_execution_is_never_moved():
    finding = Finding("rule", "error", "", "stm", "", event=4)
    assert list(Stretch(4, [7], [finding]).moved(10, 100)) == [(107, replace(finding, event=10))]
    assert not Stretch(5, [7], [finding]).movable


def test_the_meanings_name_real_fields_and_leave_none_out():
    for kind, meanings in moving.MEANINGS.items():
        assert set(meanings) <= {each.name for each in fields(kind)} and moving._changing(kind) is not None, kind


def test_workers_go_on_and_set_aside_as_one_process_does():
    executions = load_library().select(["10a.1", "10a.2"], "onboard")[:2]
    profile = parse_profile("deviations: [{packet: STM-176, reason: Not built, defect: D-1}]", "profile")
    settings = Settings(profile=profile, faults=("no-stm-176", "value-altered"), keep_going=True)
    assert processes_for(Work(settings, executions, False), 2) == 2
    with Workers(Work(settings, executions, False), 1) as workers:
        until(lambda: len(workers._results) == len(executions))
        assert workers.delivered == len(executions)
        trace = shared(workers, settings, executions)
    assert trace.results[0].set_aside and trace.results[0].consequences
    assert events(trace) == alone(settings, executions)


def test_no_option_that_changes_results_can_miss_the_workers():
    """A worker is given the whole of `Settings`, and `attended`. An option belongs there, and in no other argument."""

    def arguments(function):
        return set(inspect.signature(function).parameters) - {"self"}

    assert {each.name for each in fields(Work)} == {"settings", "executions", "attended"}
    only_in_one_process = {"stepping", "pace", "then_play"}
    assert arguments(Controls.__init__) - only_in_one_process == {"attended"}
    assert arguments(Session.__init__) == {"settings", "trace", "controls", "listener"}
    assert arguments(SharedSession.__init__) == arguments(Session.__init__) | {"workers"}
    assert arguments(Session.run) - only_in_one_process == {"executions"}
    assert arguments(Session.execute) - only_in_one_process == {"procedure"}
    assert all(each.init and each.compare for each in fields(Settings)), "processes_for compares whole settings"
    # Nor may the command set anything on its controls, other than the stop of Ctrl-C.
    source = inspect.getsource(cli.run)
    assert set(re.findall(r'(?:controls\.|setattr\(controls, ")(\w+)(?: = |")', source)) == {"stopped"}
