"""What a whole run can be expected to give: what will not be judged and why, and how long it takes."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from core.clock import SECOND, Time
from core.engine.planning import delay_values, forecast
from core.engine.procedure import Procedure
from core.engine.setup import SETTLING
from core.language.text import counted
from core.profile import Profile

_TOUCHES: Time = 2 * SECOND
"""For one thing that the scripted driver does."""
_DEFAULT_QUIET: Time = 5 * SECOND
_MOST_SIGNALS = 8


@dataclass(frozen=True, slots=True)
class Prospect:
    lengths: tuple[Time, ...]
    """Of each execution in real time, with a device that starts and answers at once. 0 for one that will not run."""
    kinds: dict[str, int]
    """How many executions have each kind of forecast."""
    lacking: dict[str, int]
    """How many executions need each signal that the device does not offer, the largest first."""

    def left(self, done: int = 0) -> str:
        """The time for all but the first so many."""
        return roughly(sum(self.lengths[done:]))

    def lines(self, attended: bool) -> list[str]:
        """In sentences for the engineer."""
        starts = sum(length > 0 for length in self.lengths)
        lines = [
            f"{counted(len(self.lengths), 'execution')} will take {self.left()}, "
            f"and the time that the device needs for {counted(starts, 'start')}."
        ]
        if count := self.kinds.get("not_applicable"):
            lines.append(f"The profile rules out {counted(count, 'execution')}.")
        if count := self.kinds.get("operator"):
            named = [f"{name} ({number})" for name, number in self.lacking.items()]
            if len(named) > _MOST_SIGNALS:
                named[_MOST_SIGNALS:] = [f"and {len(named) - _MOST_SIGNALS} more"]
            fate = "will need an operator" if attended else "cannot be judged in full, as no operator is there"
            lines.append(f"{counted(count, 'execution')} {fate}: the device does not offer {', '.join(named)}.")
        return lines


def prospect(
    procedures: Iterable[Procedure],
    profile: Profile,
    signals: Collection[str] | None = None,
    speed: float = 1,
    *,
    bus: bool = True,
) -> Prospect:
    """`signals` are those that the device and its wires offer. None stands for all."""
    lengths, kinds, lacking = [], Counter[str](), Counter[str]()
    for procedure in procedures:
        outlook = forecast(procedure, profile, signals, bus=bus)
        kinds[outlook.kind] += 1
        lacking.update(outlook.lacking)
        runs = outlook.kind in ("automatic", "operator")
        lengths.append(round(length_of(procedure, profile) / speed) if runs else 0)
    return Prospect(tuple(lengths), dict(kinds), dict(lacking.most_common()))


def length_of(procedure: Procedure, profile: Profile) -> Time:
    """Play the table with every output as early as it may come."""
    known = delay_values(procedure, profile)
    known["T0"] = last_input = end = 0
    for step in procedure.steps:
        due = step.at.value(known) if step.at else None
        opened = due if due is not None else end if step.do else last_input
        opened += sum(_TOUCHES * len(each.enter or [each]) for each in step.do if each.by_driver)
        last_input = opened if step.do else last_input
        end = max(end, opened)
        if step.name:
            known[step.name] = opened
        for each in step.expect:
            came = opened + ((each.not_before.value(known) if each.not_before else None) or 0)
            quiet = each.during.value(known) if each.during else 0 if each.awaits or each.until else _DEFAULT_QUIET
            end = max(end, came, opened + (quiet or 0))
            if each.time:
                known[each.time] = came
    return profile.power_off + SETTLING + end + SETTLING


def roughly(length: Time) -> str:
    minutes = round(length / (60 * SECOND))
    if length < 90 * SECOND:
        return f"about {max(1, round(length / SECOND))} s"
    return f"about {minutes} min" if minutes < 60 else f"about {minutes // 60} h {minutes % 60:02} min"
