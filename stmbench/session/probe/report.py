"""What a probe has found, as plain data and in sentences."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from core.language.text import counted
from core.trace.frames import Hello

Outcome: TypeAlias = Literal["works", "fails", "not_tried"]
OUTCOME_WORDS: dict[Outcome, str] = {"works": "works", "fails": "FAILS", "not_tried": "not tried"}
KIND_WORDS = {
    "automatic": "Automatic",
    "operator": "Need an operator",
    "not_applicable": "Do not apply",
    "impossible": "Cannot run with this profile",
}


@dataclass(frozen=True, slots=True)
class Attempt:
    """One step of the probe."""

    step: str
    """Its id, such as `version-biu`."""
    title: str
    outcome: Outcome
    seen: str
    """What happened, or why it was not tried."""
    advice: str = ""
    """What to look at."""

    def __str__(self) -> str:
        return " ".join(filter(None, (f"{self.title}: {OUTCOME_WORDS[self.outcome]}.", self.seen, self.advice)))


@dataclass(frozen=True, slots=True)
class ProbeReport:
    attempts: tuple[Attempt, ...] = ()
    trying: str = ""
    """The title of the step under way."""
    stopped: bool = False
    hello: Hello | None = None
    carriers: dict[str, str] = field(default_factory=dict)
    """The channel of each signal that needs no operator."""
    findings: tuple[str, ...] = ()
    """The first error of the device under each rule of the monitor."""
    executions: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Their names, by the kind of forecast. Empty where no device has answered."""
    lacking: dict[str, int] = field(default_factory=dict)
    """How many executions need an operator for lack of each signal, the largest first."""
    profile: str = ""
    """The text of a first profile."""

    def having(self, outcome: Outcome) -> list[Attempt]:
        return [each for each in self.attempts if each.outcome == outcome]

    @property
    def summary(self) -> str:
        works, fails, left = (len(self.having(outcome)) for outcome in OUTCOME_WORDS)
        text = f"{counted(len(self.attempts), 'step')}: {works} {'works' if works == 1 else 'work'}"
        text += f", {fails} {'fails' if fails == 1 else 'fail'}" if fails else ""
        text += f", {left} not tried" if left else ""
        return f"{text}." + (" The probe was stopped." if self.stopped else "")
