"""Requests for the driver's acknowledgement: one at a time, first come first served, a second apart."""

from typing import NamedTuple

from core.clock import SECOND, Time
from core.reference.onboard.part import Part


class Request(NamedTuple):
    kind: str
    serial: int = 0


class Acknowledgements(Part):
    def reset(self) -> None:
        self.queue: list[Request] = []
        self.shown: Request | None = None
        self._not_before: Time = 0

    def _wanted(self) -> list[Request]:
        """In the order that decides between requests of one instant."""
        unit = self.unit
        if not unit.cab_active or unit.start_up.awaited:  # DMI 3.6.0, 11.7.1.8
            return []
        conditions = {
            "level": unit.levels.to_acknowledge,
            "mode": unit.modes.proposed,
            "trip": unit.modes.mode == "TR" and unit.standstill,
        }
        wanted = [Request(kind) for kind, holds in conditions.items() if holds]
        wanted += [Request("text", serial) for serial in unit.texts.to_acknowledge()]
        return [*wanted, Request("brake")] if unit.brakes.release_is_offered() else wanted

    def settle(self) -> None:
        unit, wanted = self.unit, self._wanted()
        self.queue = [each for each in self.queue if each in wanted] + [e for e in wanted if e not in self.queue]
        # A window that fills the screen has to give way first.
        if (self.shown and self.shown not in self.queue) or (self.queue and unit.dialogue.fills_screen):
            self.shown, self._not_before = None, unit.now + SECOND
        if self.queue and unit.reached(self._not_before):
            self.shown = self.queue[0]

    def answer(self) -> None:
        unit, request = self.unit, self.shown
        if request is None:
            return
        self.queue.remove(request)
        self.shown, self._not_before = None, unit.now + SECOND
        match request.kind:
            case "level":
                unit.levels.acknowledge()
            case "mode":
                unit.modes.acknowledge_mode()
            case "trip":
                unit.modes.acknowledge_trip()
            case "brake":
                unit.brakes.acknowledge()
            case _:
                unit.texts.acknowledge(request.serial)
