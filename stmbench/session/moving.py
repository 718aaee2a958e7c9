"""The events of an execution that ran by itself, and how they move to their place in a longer trace."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cache
from typing import Any, Literal, get_args, get_type_hints

from core.clock import Time
from core.trace import events
from core.trace.events import Body

_Meaning = Literal["instant", "seq", "fixed"]

MEANINGS: dict[type, dict[str, _Meaning]] = {
    events.Traffic: {"frame": "fixed", "carrier": "seq"},
    events.Telegram: dict.fromkeys(("source", "target", "sap", "command", "sequence", "bus", "function"), "fixed"),
    events.Refusal: {"sap": "fixed", "stms": "fixed"},
    events.ExecutionStarted: {"plan": "fixed"},
    events.StepStarted: {"index": "fixed"},
    events.CheckJudged: {
        "opened": "instant",
        "deadline": "instant",
        "measured": "fixed",
        "events": "seq",
        "delay_measured": "fixed",
        "nid_stm": "fixed",
    },
    events.LimitsMeasured: {"longest": "fixed"},
    events.Finding: {"event": "seq"},
}
"""Every field that can hold a number. An execution with an event that is not fully entered here is never moved."""


@dataclass(frozen=True, slots=True)
class Stretch:
    """Consecutive events of a trace whose clock stood at 0 before them."""

    first: int
    """The seq of the first."""
    times: list[Time]
    bodies: list[Body]

    @property
    def movable(self) -> bool:
        """Whether the meaning of each number is known, and none points to an event outside."""
        if any(_changing(kind) is None for kind in set(map(type, self.bodies))):
            return False
        return all(seq >= self.first for body in self.bodies for seq in _seqs(body))

    def moved(self, first: int, start: Time) -> Iterator[tuple[Time, Body]]:
        """As if they had begun at this seq and time."""
        by = {"seq": first - self.first, "instant": start}
        for time, body in zip(self.times, self.bodies, strict=True):
            changes: dict[str, Any] = {}
            for name, meaning in _changing_in(body):
                if isinstance(value := getattr(body, name), tuple):
                    changes[name] = tuple(each + by[meaning] for each in value)
                elif value is not None:
                    changes[name] = value + by[meaning]
            yield start + time, replace(body, **changes) if changes else body


def _seqs(body: Body) -> Iterator[int]:
    for name, meaning in _changing_in(body):
        if meaning == "seq" and (value := getattr(body, name)) is not None:
            yield from value if isinstance(value, tuple) else (value,)


def _changing_in(body: Body) -> tuple[tuple[str, _Meaning], ...]:
    kind: type = type(body)
    return _changing(kind) or ()


@cache
def _changing(kind: type) -> tuple[tuple[str, _Meaning], ...] | None:
    """The fields that change with the event's place. None if that is not known of all."""
    known = MEANINGS.get(kind, {})
    if any(_holds_number(hint) and name not in known for name, hint in _hints(kind).items()):
        return None
    return tuple((name, meaning) for name, meaning in known.items() if meaning != "fixed")


def _hints(kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {each.name: hints[each.name] for each in fields(kind)}


def _holds_number(hint: Any) -> bool:
    if isinstance(hint, type) and is_dataclass(hint):
        return any(map(_holds_number, _hints(hint).values()))
    return hint in (int, float, Any) or any(map(_holds_number, get_args(hint)))
