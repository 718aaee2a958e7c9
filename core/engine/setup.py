"""What the set-ups of both sides share: inputs over the link or by hand, and whether a case applies."""

from typing import Any

from core.clock import SECOND, Time
from core.engine import wording
from core.engine.bench import Bench, Halt, Script
from core.engine.procedure import Procedure, input_value
from core.engine.shape import show_plain
from core.trace.verdict import Verdict

SETTLING: Time = 2 * SECOND
"""The quiet time in which late outputs can still come before starting or end conditions are judged."""


def with_bystanders(bench: Bench, name: str, value: Any) -> Any:
    """Whatever a case isolates, the STMs that have no part in it stay isolated."""
    return list(dict.fromkeys((*value, *bench.bystanders))) if name == "isolation" else value


def arrange(bench: Bench, name: str, value: Any, *, always: bool = False, parse: bool = False) -> Script[None]:
    """Set an input. An operator is asked only for a change, unless `always`."""
    if parse:
        value = input_value(name, value)
    value = with_bystanders(bench, name, value)
    if bench.takes(name, value):
        bench.set(name, value)
        # What follows may take a quicker way than this signal, and must not overtake it.
        yield from bench.sleep(bench.latency)
    elif always or name not in bench.arranged or bench.arranged[name] != value:
        text = wording.setting(name, value)
        yield from bench.confirmation(bench.request_input(name, value, text), text)
        bench.input_confirmed(name, value)


def misfit(procedure: Procedure, option: str, actual: Any, source: str) -> str:
    """Why a device with this option is not one for the case, or nothing."""
    wanted = getattr(procedure.applies, option)
    if None in (wanted, actual) or wanted == actual:
        return ""
    return f"the case is for a device with {option} {show_plain(wanted)}, and {source} {show_plain(actual)}"


def not_applicable(procedure: Procedure, option: str, actual: Any, source: str) -> None:
    if reason := misfit(procedure, option, actual, source):
        raise Halt(reason, Verdict.NOT_APPLICABLE)
