"""Run cases in simulated time, for tests."""

from functools import cache

from core.profile import Profile
from core.trace.events import Finding
from core.trace.trace import MemoryTrace
from stmbench.session.session import Session, Settings
from testdb.library import load_library

shipped = cache(load_library)


def needs_bus(execution):
    return execution.bind(Profile()).needs_bus


def without_bus(executions):
    """All but those for the safety layers, which are NOT_APPLICABLE on a link."""
    return [each for each in executions if not needs_bus(each)]


def run_executions(executions, controls=None, listener=None, **settings):
    trace = MemoryTrace()
    Session(Settings(**settings), trace, controls, listener).run(executions)
    return trace


def run_cases(words, side=None, **settings):
    """`words` are CASE arguments: "9f.2 10a" or a list."""
    return run_executions(shipped().select(words.split() if isinstance(words, str) else words, side), **settings)


def verdicts_and_rules(trace):
    """The verdicts of a run, and the rules of the errors and warnings that no case provoked."""
    findings = [event.body for event in trace.events() if isinstance(event.body, Finding)]
    rules = {each.rule for each in findings if not each.intended and each.severity != "note"}
    return {each.verdict for each in trace.results}, rules
