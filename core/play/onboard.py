"""The reference on-board as the bench plays it: it can start in any situation, and leave the orders to the engineer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, cast

from core.clock import MS, Time
from core.language.names import State
from core.reference.onboard.device import Onboard
from core.reference.onboard.manager import Manager
from core.reference.onboard.recorder import Recorder
from core.reference.onboard.stm import Stm
from core.reference.onboard.unit import P, Unit
from core.trace.frames import Frame, Kind, Sap

FAR_BORDER_M = 30_000


@dataclass(frozen=True, slots=True)
class KnownStm:
    """What the on-board before this one knew of the STM."""

    nid_stm: int
    state: str
    established: frozenset[int]
    needs_data: bool | None = None
    request: str | None = None
    order: str | None = None
    standing: Sequence[Frame] = ()
    """Its messages to DMI, TIU and BIU, which hold until they are withdrawn."""


@dataclass(frozen=True, slots=True)
class Situation:
    mode: str = "SB"
    level: str = "L1"
    train_data: str = "invalid"
    inputs: Mapping[str, Any] = field(default_factory=dict)
    distance: float = 0
    """Metres on the odometer."""
    stm: KnownStm | None = None


class _Manager(Manager):
    automatic = True
    begins: Time = 0
    """It gives no order at the instant of a take-over, so the engineer can go first."""
    _silent = False

    def overhear(self, stm: Stm, order: str) -> None:
        """Keep the books for an order that has gone out already."""
        self._silent = True
        self.give(stm, order)
        self._silent = False

    def send_order(self, stm: Stm, order: str) -> None:
        if not self._silent:
            super().send_order(stm, order)

    def report(self, stm: Stm, state: str, *, connecting: bool) -> None:
        if not self.automatic and not stm.failed and state != stm.state:
            stm.order = state  # Whether the STM may be in that state is for the engineer and the monitor to say.
        super().report(stm, state, connecting=connecting)

    def settle(self) -> None:
        if self.automatic and self.unit.reached(self.begins):
            super().settle()
        elif not self.automatic:
            for stm in self.unit.stms.values():
                stm.events.clear()


class _Recorder(Recorder):
    def record(self, event: str, **content: object) -> None:
        """The trace has all that it would store, and its records would double a busy one."""


def _build(part: type[P], /) -> type[P]:
    return cast(type[P], {Manager: _Manager, Recorder: _Recorder}.get(cast(Any, part), part))


class PlayedOnboard(Onboard):
    """It is never switched off. Besides frames for the link it gives its own signals: brakes, TIU and DMI."""

    unit: Unit
    """From `begin` on."""

    def __init__(self) -> None:
        super().__init__(_build, lambda: 0)

    @property
    def manager(self) -> _Manager:
        return cast(_Manager, self.unit.manager)

    def begin(self, now: Time, situation: Situation) -> list[Frame]:
        """Returns the first value of each output, and what the STM is owed."""
        self.unit = unit = self.start_with(now, situation.inputs)
        self.manager.begins = now + MS
        unit.odometer.resume(situation.distance)
        unit.preset(situation.mode, situation.level, situation.train_data)
        if situation.stm:
            self._adopt(situation.stm)
        frames = [frame for frame in self.settle(now) if frame.kind != Kind.SIGNAL]
        return [*self.shown, *frames]

    def _adopt(self, known: KnownStm) -> None:
        unit, level = self.unit, f"NTC {known.nid_stm}"
        stm = Stm(known.nid_stm, known.state, known.state, request=known.request, needs_data=known.needs_data)
        stm.active = known.state == State.DA
        stm.connections = {sap: {} for sap in known.established}
        unit.stms[stm.nid] = stm
        if State.HS in (known.state, known.order) and unit.levels.level != level:
            # Without a reason for HS, condition G4a would send it back to CS at once.
            unit.levels.take_order(unit.run + FAR_BORDER_M, [(level, 0)])
        if known.order:
            self.manager.overhear(stm, known.order)
        unit.display.settle()
        for frame in known.standing:
            unit.take_frame(frame)

    def overhear(self, now: Time, nid_stm: int, order: str) -> list[Frame]:
        """The engineer has given a state order in its name."""
        frames = self.step(now)
        if stm := self.unit.stms.get(nid_stm):
            self.intervene(now)
            self.manager.overhear(stm, order)
        return frames + self.settle(now)

    def take_all(self, now: Time, frames: Sequence[Frame]) -> list[Frame]:
        """Like a `step` for each. But the rules cost far more than a message, so a burst is settled once."""
        due = self.step(now)
        self.intervene(now)
        for frame in frames:
            self.unit.take_frame(frame)
            if frame.sap != Sap.JURIDICAL:  # Records can fill a bus, and call for no order.
                self.manager.settle()
        return due + self.settle(now)
