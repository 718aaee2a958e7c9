"""Mistakes in a procedure that no single key shows: names that nothing defines, messages that cannot be sent."""

from collections.abc import Callable, Collection, Iterator
from functools import partial

from core.engine.expression import Expression, distance_of, is_delay
from core.engine.message import Message
from core.engine.pattern import Pattern, Place, PlacedError, compile_pattern
from core.engine.procedure import END, Expectation, Input, Procedure, Step, input_value
from core.engine.readings import OBSERVABLE, observable_shape
from core.engine.shape import Fields
from core.errors import nearest
from core.layers.spoils import OF_THE_CLOCK

_ONBOARD_ONLY = ("connect", "balises", "press", "driver", "enter", "dialogue")
_STM_ONLY = ("answer", "state_reports")


def mistakes(procedure: Procedure, delays: Collection[str]) -> list[PlacedError]:
    """All that would keep the procedure from running as its author means it. `delays` are the known Ts names."""
    found = {(error.place, str(error)): error for error in _Reader(procedure, delays).read()}
    return list(found.values())


def _attempt(place: Place, action: Callable[[], object]) -> Iterator[PlacedError]:
    try:
        action()
    except PlacedError as error:
        yield PlacedError((*place, *error.place), str(error))
    except ValueError as error:
        yield PlacedError(place, str(error))


def _known(place: Place, what: str, name: str, names: Collection[str]) -> Iterator[PlacedError]:
    if name not in names:
        yield PlacedError(place, f"unknown {what} {name!r}{nearest(name, names)}")


def _judges_something(pattern: Pattern) -> None:
    if pattern.equals is None and not pattern.fields and pattern.elements is None and not pattern.operators:
        raise ValueError("an empty pattern fits every value, so this would judge nothing")
    for inner in pattern.fields.values():
        _judges_something(inner)


class _Reader:
    def __init__(self, procedure: Procedure, delays: Collection[str]) -> None:
        self._procedure = procedure
        self._delays = delays
        self._named: set[str] = set()
        self._arrivals: dict[str, Message] = {}
        """The expected message of each instant that one names."""
        self._inputs = {step.name for step in procedure.steps if step.name} | {END}

    def read(self) -> Iterator[PlacedError]:
        procedure = self._procedure
        if procedure.side == "stm" and len(procedure.start.stms) != 1:
            yield PlacedError(("start", "stms"), "a procedure for an STM has just that one STM")
        if procedure.side == "onboard" and procedure.start.unanswered:
            yield PlacedError(("start", "unanswered"), "unanswered does not go with a procedure for the onboard")
        if procedure.start.unanswered and any(stm.state != "NP" for stm in procedure.start.stms.values()):
            yield PlacedError(("start", "unanswered"), "unanswered goes with an STM that starts in NP")
        for name, raw in procedure.start.inputs.items():
            yield from _attempt(("start", "inputs", name), partial(input_value, name, raw))
        yield from self._conditions()
        yield from self._track()
        for index, margin in enumerate(procedure.margins):
            yield from self._names(("margins", index, "length"), margin.length)
        labels = [step.step for step in procedure.steps]
        for index, step in enumerate(procedure.steps):
            if step.step in labels[:index]:
                yield PlacedError(("steps", index, "step"), f"there is a step {step.step} already")
            yield from self._step(("steps", index), step, index)
        if not any(step.expect for step in procedure.steps):
            yield PlacedError(("steps",), "no step expects anything, so this could not fail")

    def _conditions(self) -> Iterator[PlacedError]:
        start, end = self._procedure.start, self._procedure.end
        for part, signals in (("start", start.signals), ("end", end.signals)):
            for name, raw in signals.items():
                place = (part, "signals", name)
                yield from _known(
                    place, "output", name, [key for key, each in OBSERVABLE.items() if not each.momentary]
                )
                if name in OBSERVABLE and (part, raw) != ("end", "unchanged"):
                    yield from _attempt(place, partial(self._signal_condition, name, raw))
        if self._procedure.side == "stm" and (end.odometer or set(end.packets) - {"STM-1"}):
            yield PlacedError(("end", "odometer" if end.odometer else "packets"), "only an on-board sends this")
        for linked in start.look_up.values():
            for role in linked:
                yield from _known(("start", "look_up"), "STM", role, start.stms)
        for part, roles in (("stms", end.stms), ("connections", end.connections)):
            for role in roles:
                yield from _known(("end", part, role), "STM", role, start.stms)

    def _track(self) -> Iterator[PlacedError]:
        procedure = self._procedure
        if procedure.side == "stm" and (procedure.start.obeys_brakes or procedure.track):
            place = ("track",) if procedure.track else ("start", "obeys_brakes")
            yield PlacedError(place, f"{place[-1]} does not go with a procedure for the stm")
        if procedure.needs_train and "motion" in procedure.start.inputs:
            yield PlacedError(("start", "inputs", "motion"), "a case that goes by distance starts at a steady speed")
        for index, mark in enumerate(procedure.track):
            yield from self._name(("track", index, "name"), mark.name)
            if mark.balises:
                yield from self._balises(("track", index, "balises"), mark.balises)

    def _balises(self, place: Place, name: str) -> Iterator[PlacedError]:
        yield from _known(place, "balise group", name, self._procedure.balises)
        group = self._procedure.balises.get(name, [])
        for position, telegram in enumerate(group):
            yield from _attempt(("balises", name, position), partial(telegram.encode, position, len(group), 0))

    @staticmethod
    def _signal_condition(name: str, raw: object) -> None:
        _judges_something(compile_pattern(raw, observable_shape(name)))

    def _names(self, place: Place, expression: Expression | None, later: Collection[str] = ()) -> Iterator[PlacedError]:
        for name in sorted(expression.names if expression else ()):
            if distance := distance_of(name):
                if distance[0] not in later:
                    yield from _known(place, "or later instant", distance[0], self._named)
            elif is_delay(name):
                yield from _known(place, "supplier delay", name, self._delays)
            elif name not in later:
                yield from _known(place, "or later instant", name, self._named)

    def _name(self, place: Place, name: str | None) -> Iterator[PlacedError]:
        if name in self._named:
            yield PlacedError(place, f"{name} names another instant already")
        if name:
            self._named.add(name)

    def _step(self, place: Place, step: Step, index: int) -> Iterator[PlacedError]:
        if index == 0:
            self._named.add("T0")
        yield from self._names((*place, "at"), step.at)
        yield from self._name((*place, "name"), None if (index, step.name) == (0, "T0") else step.name)
        if not step.do and not step.expect:
            yield PlacedError(place, "a step needs do, expect or both")
        if step.repeat_until is not None:
            later = {each.step: each for each in self._procedure.steps[index + 1 :]}
            rows = (step, later.get(step.repeat_until))
            if not all(row and not row.do and not row.at and row.expect and row.expect[0].message for row in rows):
                text = "repeat_until joins this step and a later one, each with no at, no do and a message to expect"
                yield PlacedError((*place, "repeat_until"), text)
            elif not self._procedure.steps[index + 1].do:
                yield PlacedError((*place, "repeat_until"), "the next step must answer, or nothing would repeat")
        for number, action in enumerate(step.do):
            yield from self._input((*place, "do", number), action)
        for number, expectation in enumerate(step.expect):
            yield from self._expectation((*place, "expect", number), expectation, step)

    def _party(self, place: Place, item: Input | Expectation) -> Iterator[PlacedError]:
        side = self._procedure.side
        yield from _known((*place, "stm"), "STM", self._procedure.role(item.stm), self._procedure.start.stms)
        if item.kind in (_STM_ONLY if side == "onboard" else _ONBOARD_ONLY):
            yield PlacedError((*place, item.kind), f"{item.kind} does not go with a procedure for the {side}")

    def _message(self, place: Place, name: str, use: Callable[[Message], object]) -> Iterator[PlacedError]:
        yield from _known(place, "message", name, self._procedure.messages)
        if name in self._procedure.messages:
            yield from _attempt(("messages", name), partial(use, self._procedure.messages[name]))

    def _input(self, place: Place, action: Input) -> Iterator[PlacedError]:
        yield from self._party(place, action)
        if action.spoil in OF_THE_CLOCK and self._procedure.side == "onboard":
            yield PlacedError((*place, "spoil"), "the reference clock is the on-board's, so the bench cannot spoil it")
        if action.send:
            yield from self._message((*place, "send"), action.send, lambda message: message.encode(0))
        elif action.signal:
            yield from _attempt((*place, "value"), partial(input_value, action.signal, action.value))
        elif action.balises:
            yield from self._balises((*place, "balises"), action.balises)

    def _expectation(self, place: Place, expectation: Expectation, step: Step) -> Iterator[PlacedError]:
        yield from self._party(place, expectation)
        for key, length in (("within", expectation.within), ("not_before", expectation.not_before)):
            yield from self._names((*place, key), length)
        yield from self._names((*place, "for"), expectation.during)
        yield from self._names((*place, "until"), expectation.until, self._inputs)
        yield from self._name((*place, "time"), expectation.time)
        if expectation.tolerates is not None:
            yield from self._message((*place, "tolerates"), expectation.tolerates, _can_be_expected)
        if (name := expectation.message or expectation.no_message) is not None:
            yield from self._message((*place, expectation.kind), name, _can_be_expected)
            yield from self._comparisons((*place, "compare"), expectation, self._procedure.messages.get(name))
        elif expectation.signal is not None:
            yield from _attempt(place, partial(_signal_expectation, expectation))
        elif not getattr(expectation, expectation.kind):
            yield PlacedError((*place, expectation.kind), f"{expectation.kind} needs a value")
        elif expectation.dialogue and not any(action.enter for action in step.do):
            yield PlacedError((*place, "dialogue"), "dialogue judges an enter input, and this step has none")

    def _comparisons(self, place: Place, expectation: Expectation, message: Message | None) -> Iterator[PlacedError]:
        if message is None:
            return
        for index, comparison in enumerate(expectation.compare):
            for term in comparison.terms:
                if term.instant:
                    yield from _known((*place, index), "time of an earlier message", term.instant, self._arrivals)
                if source := self._arrivals.get(term.instant) if term.instant else message:
                    yield from _attempt((*place, index), partial(_has_variable, source, term.variable))
        if expectation.time:
            self._arrivals[expectation.time] = message


def _has_variable(message: Message, name: str) -> None:
    if len(message.compiled) != 1:
        raise ValueError("only messages of one packet can be compared")
    definition = message.compiled[0][0]
    if name not in definition.variables:
        raise ValueError(f"{definition.name} has no variable {name!r}{nearest(name, definition.variables)}")


def _can_be_expected(message: Message) -> None:
    names = [definition.name for definition, _ in message.compiled]
    if not names or message.hex is not None:
        raise ValueError("a message that is expected or forbidden needs packets, not hex")
    if message.first is not None and message.first not in names:
        raise PlacedError(("first",), f"{message.first!r} is not in this message{nearest(message.first, names)}")


def _signal_expectation(expectation: Expectation) -> None:
    name = expectation.signal or ""
    shape = observable_shape(name)
    if OBSERVABLE[name].momentary and (
        expectation.kind not in ("shows", "never") or (expectation.awaits and (expectation.during or expectation.until))
    ):
        raise ValueError(f"{name} has no lasting value: use shows with within, or never")
    if expectation.kind not in ("unchanged", "restores"):
        _judges_something(expectation.pattern)
    for key in expectation.unchanged or expectation.restores or ():
        known = shape.known if isinstance(shape, Fields) else {}
        if key not in known:
            raise PlacedError((expectation.kind,), f"{name} has no key {key!r}{nearest(key, known)}")
