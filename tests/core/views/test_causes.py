"""The summary by cause, read as an engineer would."""

from pathlib import Path

from core.views.causes import by_cause
from testdb.recording import Recording
from tests.running import run_executions, shipped


def causes(words, side, *faults, **settings):
    first = {each.case: each for each in reversed(shipped().select(words.split(), side))}
    return by_cause(run_executions(list(first.values())[::-1], faults=faults, **settings).results)


def lines(*given, **settings):
    return [each.line for each in causes(*given, **settings)]


def test_one_missing_packet_is_one_cause_with_or_without_going_on():
    for keep_going in (False, True):
        assert lines("10a.1 10a.2 10b.1 8a.1", "onboard", "no-stm-176", keep_going=keep_going) == [
            "no STM-176 after START (SUBSET-035 10.7.4.2): 3 executions"
        ]


def test_the_largest_comes_first_and_an_execution_is_under_each_of_its_faults():
    found = causes("10a.1 10b.1 8a.1", "onboard", "no-stm-176", "value-altered", "no-antenna-packet", keep_going=True)
    assert [each.text.partition(" (")[0] for each in found] == [
        "no STM-176 after START",
        "wrong STM-180 items.X_VALUE",
        "no STM-20",
    ]
    assert [len(each.instances) for each in found] == [2, 2, 1]


def test_a_set_up_that_lacks_the_same_packet_has_the_same_cause():
    (cause,) = causes("10a.1 10b.1", "stm", "stm-no-cs-request")
    assert cause.text == "no STM-13 CS (SUBSET-035 8.4.1.3)"
    assert [each.place for each in cause.instances] == ["step 7", "set-up"]
    assert [each.seq for each in cause.instances] == [
        cause.instances[0].result.judged_at[cause.instances[0].key],
        cause.instances[1].result.last,
    ]


def test_what_follows_an_error_of_the_monitor_is_not_a_second_cause():
    assert lines("9a.1.0", "stm", "stm-restarts-after-fa") == [
        "STM 20 went from FA to CS with no order (SUBSET-035 9.2.1.1, 9.2.1.2): 1 execution"
    ]


def test_a_sound_device_has_none_and_a_released_recording_has_its_own():
    assert lines("8a.1", "onboard") == []
    recording = Recording.open(Path(__file__).parents[2] / "samples" / "format-1-run.stmrec")
    try:
        wrong = {id(each) for each in recording.results if each.verdict not in ("PASS", "NOT_APPLICABLE")}
        assert wrong and {id(each.result) for cause in by_cause(recording.results) for each in cause.instances} == wrong
    finally:
        recording.close()
