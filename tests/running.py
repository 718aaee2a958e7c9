"""Run cases in simulated time, for tests."""

from functools import cache

from core.trace.trace import MemoryTrace
from stmbench.session.session import Session, Settings
from testdb.library import load_library

shipped = cache(load_library)


def run_executions(executions, controls=None, listener=None, **settings):
    trace = MemoryTrace()
    Session(Settings(**settings), trace, controls, listener).run(executions)
    return trace


def run_cases(words, side=None, **settings):
    """`words` are CASE arguments: "9f.2 10a" or a list."""
    return run_executions(shipped().select(words.split() if isinstance(words, str) else words, side), **settings)
