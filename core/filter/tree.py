"""A parsed filter. `matches` says what it means; `narrow` gives the same answers more quickly for many events."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Protocol, TypeAlias

from core.clock import Time
from core.filter.names import Name
from core.trace.events import Body, Event
from core.trace.shape import Shape

Probe: TypeAlias = Callable[[int, Time, bytes, int], bool]
"""Judges an event of a known shape by its seq, time and payload, and a telegram's sequence number or else -1."""
Narrowed: TypeAlias = bool | Probe
MakeBody: TypeAlias = Callable[[bytes], Body]

_REMEMBERED_SHAPES = 1024
_REMEMBERED_PAYLOADS = 1024


class Node(Protocol):
    def matches(self, event: Event) -> bool: ...

    def narrow(self, shape: Shape, body: MakeBody) -> Narrowed: ...


@dataclass(frozen=True, slots=True)
class Condition:
    """What is asked of the values that an event has under one name. With none at all, it is never met."""

    accepts: Callable[[Any], bool]
    every: bool = False
    """All values must be accepted, as for `!=`. Otherwise one is enough."""

    def met_by(self, values: Sequence[Any]) -> bool:
        return bool(values) and (all if self.every else any)(map(self.accepts, values))


PRESENT = Condition(lambda _: True)


def by_payload(node: Node, body: MakeBody) -> Probe:
    """The slow way, for a test that looks at neither seq nor time: build the event, once for each distinct payload."""
    judge = lru_cache(_REMEMBERED_PAYLOADS)(lambda payload: node.matches(Event(0, 0, body(payload))))
    return lambda _seq, _time, payload, _number: judge(payload)


def join(parts: Sequence[Narrowed], every: bool) -> Narrowed:
    """`and` if `every`, otherwise `or`."""
    if (not every) in parts:
        return not every
    probes = [part for part in parts if not isinstance(part, bool)]
    return _join_probes(probes, every) if probes else every


def _join_probes(probes: list[Probe], every: bool) -> Probe:
    if len(probes) == 1:
        return probes[0]
    half = len(probes) // 2
    left, right = _join_probes(probes[:half], every), _join_probes(probes[half:], every)
    if every:
        return lambda seq, time, payload, number: left(seq, time, payload, number) and right(seq, time, payload, number)
    return lambda seq, time, payload, number: left(seq, time, payload, number) or right(seq, time, payload, number)


@dataclass(frozen=True, slots=True)
class NameTest:
    name: Name
    condition: Condition

    def matches(self, event: Event) -> bool:
        return self.condition.met_by(self.name.values(event))

    def narrow(self, shape: Shape, body: MakeBody) -> Narrowed:
        accepts = self.condition.accepts
        if self.name.name == "time":
            return lambda _seq, time, _payload, _number: accepts(time)
        if self.name.name == "seq":
            return lambda seq, _time, _payload, _number: accepts(seq)
        values = self.name.of_shape(shape)
        if self.name.name == "sequence" and values is None:
            return lambda _seq, _time, _payload, number: number >= 0 and accepts(number)
        return by_payload(self, body) if values is None else self.condition.met_by(values)


@dataclass(frozen=True, slots=True)
class Not:
    inner: Node

    def matches(self, event: Event) -> bool:
        return not self.inner.matches(event)

    def narrow(self, shape: Shape, body: MakeBody) -> Narrowed:
        inner = self.inner.narrow(shape, body)
        if isinstance(inner, bool):
            return not inner
        return lambda seq, time, payload, number: not inner(seq, time, payload, number)


@dataclass(frozen=True, slots=True)
class Junction:
    parts: tuple[Node, ...]
    every: bool

    def matches(self, event: Event) -> bool:
        return (all if self.every else any)(part.matches(event) for part in self.parts)

    def narrow(self, shape: Shape, body: MakeBody) -> Narrowed:
        return join([part.narrow(shape, body) for part in self.parts], self.every)


@dataclass(frozen=True, slots=True)
class Filter:
    text: str
    _root: Node = field(repr=False, compare=False)
    _narrowed: dict[Shape, Narrowed] = field(default_factory=dict, repr=False, compare=False)

    @property
    def empty(self) -> bool:
        """A blank filter matches every event."""
        return self._root == Junction((), every=True)

    def matches(self, event: Event) -> bool:
        return self._root.matches(event)

    def narrow(self, shape: Shape, body: MakeBody) -> Narrowed:
        """The answer for all events of a shape, or else what is left to ask of each. `body` builds one of them."""
        narrowed = self._narrowed.get(shape)
        if narrowed is None:
            if len(self._narrowed) >= _REMEMBERED_SHAPES:
                self._narrowed.clear()
            narrowed = self._narrowed[shape] = self._root.narrow(shape, body)
        return narrowed
