"""What a session can be asked to do. A job is plain data, so it crosses to the session's process, and can be repeated.

CONTRIBUTING.md tells how to add one.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Literal

from core.profile import Profile
from core.trace.frames import Side
from testdb.library import Execution

if TYPE_CHECKING:
    from stmbench.session.session import Session


class Job(ABC):
    """The window imports this module, so a job imports what does its work only when it is performed."""

    plays: ClassVar[bool] = False
    """Whether it leads to free play."""
    overhears: ClassVar[Literal["", "import", "listen"]] = ""
    """How it comes by traffic in which the bench takes no part. Such a job can be stopped, but not paused."""

    def objections(self, profile: Profile) -> Iterator[str]:
        """What the engineer should know before anything is recorded. Slow work yields "" between, to allow a stop."""
        yield from ()

    @abstractmethod
    def perform(self, session: "Session") -> None:
        """Blocks until it is done, or until soon after `session.controls.stopped`. Raises InputError."""


@dataclass(frozen=True)
class RunCases(Job):
    executions: tuple[Execution, ...]

    def objections(self, profile: Profile) -> Iterator[str]:
        from core.engine.planning import forecast

        for execution in self.executions:
            outlook = forecast(execution.bind(profile), profile)
            yield f"{execution.case} cannot run, because {outlook.reason}." if outlook.kind == "impossible" else ""

    def perform(self, session: "Session") -> None:
        session.run(self.executions)


@dataclass(frozen=True)
class PlayFromPowerOff(Job):
    side: Side
    """It chooses the simulated device. A real one says itself what it is."""
    all_stms: bool = False
    """Whether an on-board gets every STM of the profile, and not just the first."""
    plays = True

    def perform(self, session: "Session") -> None:
        from stmbench.session import free_play

        free_play.from_power_off(session, self.side, all_stms=self.all_stms)


@dataclass(frozen=True)
class PlayFromActiveStm(Job):
    side: Side
    all_stms: bool = False
    plays = True

    def perform(self, session: "Session") -> None:
        from stmbench.session import free_play

        free_play.from_active_stm(session, self.side, all_stms=self.all_stms)


@dataclass(frozen=True)
class PlayFromStart(Job):
    """From a case's starting conditions. The case itself is not run, and gets no verdict."""

    execution: Execution
    plays = True

    def perform(self, session: "Session") -> None:
        from stmbench.session import free_play

        free_play.from_start(session, self.execution)


@dataclass(frozen=True)
class PlayAfter(Job):
    """Run an execution to its verdict as fast as the link allows, and go on from there."""

    execution: Execution
    plays = True

    def perform(self, session: "Session") -> None:
        session.run([self.execution], then_play=True)


@dataclass(frozen=True)
class Probe(Job):
    """Try the device step by step. The status has the report."""

    executions: tuple[Execution, ...]
    """Those to tell of. None of them runs."""
    side: Side | None = None

    def perform(self, session: "Session") -> None:
        from stmbench.session.probe.probing import Prober

        Prober(session, self.side, self.executions).run()
