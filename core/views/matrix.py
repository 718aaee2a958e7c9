"""The result of a fault matrix: which cases and monitor rules caught each fault (docs/faults.md)."""

from dataclasses import dataclass

from core.language.text import counted
from core.reference.fault import Fault
from core.trace.frames import SIDE_NAMES, Side
from core.trace.plan import Origin
from core.trace.verdict import Verdict


@dataclass(frozen=True, slots=True)
class Outcome:
    """One execution against one reference device, sound or with one fault."""

    case: str
    side: Side
    variant: str
    origin: Origin
    title: str
    verdict: Verdict
    reason: str = ""
    rules: tuple[str, ...] = ()
    """Of the monitor's unintended errors and warnings. With a fault, only new ones against the device."""

    @property
    def clean(self) -> bool:
        return self.verdict == Verdict.PASS and not self.rules

    @property
    def name(self) -> str:
        return f"{self.case} {SIDE_NAMES[self.side]}" + (f", {self.variant}" if self.variant else "")


@dataclass(frozen=True, slots=True)
class Row:
    fault: Fault
    outcomes: tuple[Outcome, ...]
    """Of the executions that were tried, in the library's order."""

    @property
    def failures(self) -> list[Outcome]:
        """Only a FAIL catches a fault. A case that could not reach its starting conditions has shown nothing."""
        return [each for each in self.outcomes if each.verdict == Verdict.FAIL]

    @property
    def caught_by(self) -> list[str]:
        return list(dict.fromkeys(each.case for each in self.failures))

    @property
    def caught_by_rules(self) -> list[str]:
        return sorted({rule for each in self.outcomes for rule in each.rules})

    @property
    def gap(self) -> bool:
        """No case of the standard fails this device."""
        return all(each.origin != "unisig" for each in self.failures)

    @property
    def survives(self) -> bool:
        return not self.failures and not self.caught_by_rules


@dataclass(frozen=True, slots=True)
class Matrix:
    version: str
    wall_time: str
    full: bool
    """Every fault met every execution of its side. Otherwise each search ended at its first FAIL."""
    narrowed: bool
    """Only some faults were tried, so it says nothing of a case that caught none."""
    sound: tuple[Outcome, ...]
    """The run with no fault. An execution that did not pass there is left out of the rows."""
    rows: tuple[Row, ...]
    quick: bool = False
    """A search may have ended at a project's case before it had tried all the standard's, so no gap is known."""

    @property
    def gaps(self) -> list[Row]:
        return [] if self.quick else [row for row in self.rows if row.gap]

    @property
    def survivors(self) -> list[Row]:
        return [row for row in self.rows if row.survives]

    @property
    def unclean(self) -> list[Outcome]:
        return [each for each in self.sound if not each.clean]

    @property
    def catches(self) -> dict[tuple[str, Side], list[str]]:
        """The faults that each procedure caught."""
        caught: dict[tuple[str, Side], list[str]] = {(each.case, each.side): [] for each in self.sound}
        for row in self.rows:
            for case in row.caught_by:
                caught[case, row.fault.role].append(row.fault.name)
        return caught

    @property
    def idle(self) -> list[tuple[str, Side]]:
        """The procedures that no fault makes fail."""
        return [] if self.narrowed else [procedure for procedure, faults in self.catches.items() if not faults]

    @property
    def problems(self) -> list[str]:
        """All that keeps the bench from being validated. Empty where it is."""
        return [
            *(f"{each.name} with the sound device: {_what_went_wrong(each)}" for each in self.unclean),
            *(f"The fault {row.fault.name} survives" for row in self.survivors),
            *(f"Case {case} catches no fault of the {SIDE_NAMES[side]}" for case, side in self.idle),
        ]

    @property
    def summary(self) -> str:
        by_case = sum(bool(row.failures) for row in self.rows)
        by_standard, surviving = len(self.rows) - len(self.gaps), len(self.survivors)
        caught = f"{by_standard} caught by the standard's cases, {by_case - by_standard} only by the project's"
        if self.quick:
            caught = f"{by_case} caught by a case"
        by_monitor = len(self.rows) - by_case - surviving
        return f"{counted(len(self.rows), 'fault')}: {caught}, {by_monitor} only by the monitor, {surviving} surviving"


def _what_went_wrong(outcome: Outcome) -> str:
    if outcome.verdict == Verdict.PASS:
        return f"the monitor finds {', '.join(outcome.rules)}"
    return f"{outcome.verdict}, {outcome.reason}"
