"""How the steps of a probe are tried, one after the other, and what those of both sides share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from core.clock import SECOND, Time, format_duration
from core.engine.bench import Bench, Halt, Script
from core.engine.log import Seen
from core.engine.setup import arrange
from core.trace.events import Event, Telegram, Traffic
from core.trace.frames import Kind
from stmbench.session.probe.report import Attempt, Outcome

START_UP: Time = 15 * SECOND
"""The wait for a first sign of life, unless the profile declares a `start_up`."""
ANSWER: Time = 5 * SECOND
_DYING: Time = 2 * SECOND
"""After power-off a device may still be heard for so long."""
_POWER_ADVICE = (
    "Check the supply, and that the device's messages reach the bench."
    " If it needs longer to start, give a profile with its start_up."
)
_BUS_ADVICE = "Check that the gateway holds the token and passes whole FDL frames, and the addresses (docs/gateway.md)."


class Untried(Exception):
    """With the reason."""


@dataclass(frozen=True, slots=True)
class Step:
    id: str
    title: str
    script: Callable[[], Script[str]]
    """It returns what was seen, or raises Halt with what was seen instead, or Untried."""
    advice: str = ""
    after: str = ""
    """The id of a step that must have worked."""


class DeviceProbe(ABC):
    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.attempts: dict[str, Attempt] = {}
        self.learnt: dict[str, Any] = {}
        """Keys of a profile, as the device has shown them."""
        self._patience = bench.profile.start_up
        self._switched_at = bench.now
        self._spoke_at: Time | None = None
        self._telegrams = 0

    @abstractmethod
    def steps(self) -> Iterator[Step]: ...

    @abstractmethod
    def serve(self) -> Time | None:
        """Let the partner act. Returns when it next wants to."""

    @abstractmethod
    def _start(self) -> Script[None]:
        """Switch the device on, and wait until it speaks or the patience is over."""

    def overhear(self, event: Event) -> None:
        """The log passes over the odometer and the clock, which are signs of life too."""
        body = event.body
        if isinstance(body, Telegram) and body.layer != "adaptor" and not body.by_bench:
            self._telegrams += 1
        elif isinstance(body, Traffic) and body.from_device and body.frame.kind in (Kind.CONNECT, Kind.DATA):
            self._spoke_at = event.time

    def attempt(self, step: Step) -> Script[Attempt]:
        outcome: Outcome = "works"
        try:
            if step.after and (before := self.attempts[step.after]).outcome != "works":
                cause = before.seen if before.outcome == "not_tried" else f"it needs the step “{before.title}”"
                raise Untried(cause)
            seen = yield from step.script()
        except Untried as reason:
            outcome, seen = "not_tried", str(reason)
        except Halt as halt:
            # What a person did not do says nothing about the device.
            outcome, seen = "not_tried" if "operator" in str(halt) else "fails", str(halt)
        for prompt in list(self.bench.prompts):
            self.bench.withdraw(prompt)
        made = Attempt(step.id, step.title, outcome, as_sentence(seen), step.advice if outcome == "fails" else "")
        self.attempts[step.id] = made
        return made

    def _works(self, step: str) -> bool:
        return step in self.attempts and self.attempts[step].outcome == "works"

    def _can_set(self, name: str) -> bool:
        return self.bench.offers(name) or self.bench.desk.attended

    def _switch(self, on: bool) -> Script[None]:
        if self._can_set("power"):
            yield from arrange(self.bench, "power", on, always=True)

    def _opening_steps(self) -> Iterator[Step]:
        yield Step("power-on", "Power on", self._power_on, _POWER_ADVICE)
        if self.bench.bus:
            yield Step("bus", "STM bus", self._bus, _BUS_ADVICE)

    def _closing_step(self) -> Step:
        advice = "Check that the signal power really switches the device: each execution begins with a power cycle."
        return Step("power-off", "Power off", self._power_off, advice, after="power-on")

    def _power_on(self) -> Script[str]:
        yield from self._start()
        switched = self._can_set("power")
        if self._spoke_at is None:
            why = "" if switched else ", and nothing here switches its power"
            raise Halt(f"the device sent no STM message within {format_duration(self._patience)}{why}")
        if not switched:
            return "the device is on already; it does not offer power, so an operator must switch it in a run"
        return f"the device spoke {(self._spoke_at - self._switched_at) / SECOND:.1f} s after power-on"

    def _switch_on(self) -> Script[None]:
        yield from self.bench.sleep(self.bench.profile.power_off)
        self._spoke_at, self._switched_at = None, self.bench.now
        yield from self._switch(True)
        self._switched_at = min(self.bench.now, self._spoke_at or self.bench.now)

    def _bus(self) -> Script[str]:
        yield from ()
        if not self._telegrams:
            raise Halt("the line is open, and nothing came on it")
        if self._spoke_at is None:
            raise Halt(f"{self._telegrams} frames came, and none gave a message: the trace shows their layers")
        return "messages come through both safety layers"

    def _power_off(self) -> Script[str]:
        bench = self.bench
        if not bench.offers("power"):
            raise Untried("the device does not offer power")
        yield from self._switch(False)
        yield from bench.sleep(_DYING)
        self._spoke_at = None
        self._provoke()
        if (yield from bench.wait(lambda: self._spoke_at is not None, _DYING)):
            raise Halt(f"the device still sent messages {format_duration(_DYING)} after power-off")
        return "the device fell silent"

    def _provoke(self) -> None:  # noqa: B027
        """Send what a device with power would answer. An on-board's odometer speaks unasked."""

    def _latest(self, nid_stm: int, nid: int, sap: int) -> Seen | None:
        return next((each for each in reversed(self.bench.log.packets[nid_stm, nid]) if each.sap == sap), None)


def version_in(seen: Seen) -> str:
    """Of an STM-1. Raises Halt for one that the bench cannot work with."""
    if seen.problem:
        raise Halt(f"STM-1 on SAP {seen.sap} is malformed: {seen.problem}")
    version = f"{seen.values['N_VERMAJOR']}.{seen.values['N_VERMINOR']}"
    if seen.values["N_VERMAJOR"] != 4:
        raise Halt(f"STM-1 on SAP {seen.sap} gives version {version}, and the bench speaks 4.0")
    return f"version {version} on SAP {seen.sap}"


def as_sentence(text: str) -> str:
    """A signal's name keeps its spelling."""
    lead = text if "_" in text.partition(" ")[0] else text[:1].upper() + text[1:]
    return lead.removesuffix(".") + "."
