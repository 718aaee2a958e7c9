from core.trace.verdict import Verdict
from core.views.compare import compare
from tests.testdb.runs import execution, in_memory


def results(*executions):
    return in_memory([body for each in executions for body in each]).results


def test_changed_verdicts_and_executions_that_one_run_lacks():
    before = results(execution("1"), execution("2"), execution("3", Verdict.FAIL), execution("4"))
    after = results(execution("5"), execution("3"), execution("2", Verdict.ERROR), execution("1"))
    found = compare(before, after)
    changes = [(each.plan.case, bool(each.before), bool(each.after), each.regression) for each in found.verdicts]
    assert changes == [
        ("2", True, True, True),
        ("3", True, True, False),
        ("4", True, False, False),
        ("5", False, True, False),
    ]
    assert (found.unchanged, found.delays, found.edited) == (1, (), ())


def test_the_last_attempt_counts_and_variants_stay_apart():
    before = results(execution(verdict=Verdict.FAIL), execution(), execution(verdict=Verdict.FAIL, variant="cab B"))
    assert [each.plan.variant for each in compare(before, results(execution())).verdicts] == ["cab B"]


def test_a_delay_changes_only_beyond_the_tolerance():
    before, after = results(execution(measured=250_000)), results(execution(measured=246_000))
    assert compare(before, after, tolerance=4000).delays == ()
    (delay,) = compare(before, after, tolerance=3999).delays
    assert (delay.step, delay.check.text, delay.before, delay.change) == ("1", "STM-14 FA", 250_000, -4000)


def test_an_output_that_no_longer_comes_is_a_changed_delay():
    (delay,) = compare(results(execution()), results(execution(measured=None)), tolerance=10**9).delays
    assert (delay.after, delay.change) == (None, None)


def test_the_delays_of_different_expectations_are_not_compared():
    found = compare(results(execution()), results(execution(measured=1, text="STM-14 CS")))
    assert (found.delays, [plan.case for plan in found.edited]) == ((), ["9a.1"])
