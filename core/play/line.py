"""The train and the track of free play. It does no I/O: `Play` sends what it gives."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

from core.clock import Time
from core.errors import InputError
from core.play.moves import Group
from core.play.panel import Place, TrainPanel
from core.railway.movement import KMH
from core.railway.track import Mark, Track
from core.railway.train import Commands, Decelerations, Ramp, Train
from core.signals.catalogue import read_signal
from core.trace.events import TrainAt
from core.trace.frames import Frame

MOST_GROUPS = 200
"""As many as a case can hold."""
_COMMANDS = tuple(each.name for each in fields(Commands))


def _sign(inputs: Mapping[str, Any]) -> int:
    return -1 if (inputs.get("cab") == "B") != (inputs.get("direction") == "backward") else 1


class Line:
    """Position 0 is where the train is when free play begins."""

    def __init__(self, now: Time, signals: Mapping[str, Any]) -> None:
        """`signals` are the inputs and outputs at that time."""
        self.train = Train(now, signals.get("motion", {}).get("speed", 0), Decelerations())
        self.train.turn(now, _sign(signals))
        self._track = Track(self.train, now)
        self._commands = Commands(*(signals.get(name) is True for name in _COMMANDS))
        self._told = self.train.ramp
        self._has_moved = False
        self._places: dict[Mark, Place] = {}
        self._shown: tuple[Place, ...] = ()

    @property
    def deadline(self) -> Time | None:
        return self._track.deadline

    @property
    def has_moved(self) -> bool:
        return self._has_moved or self.train.wish.speed > 0

    def overhear(self, signal: Frame) -> None:
        """The on-board's brakes and traction cut-off take effect at the next `news`."""
        reading = read_signal(signal)
        if reading.name in _COMMANDS and not reading.problem:
            self._commands = replace(self._commands, **{reading.name: reading.value})

    def drive(self, now: Time, wish: Ramp) -> None:
        self._has_moved = self.has_moved
        self.train.drive(now, wish)

    def steer(self, now: Time, inputs: Mapping[str, Any]) -> None:
        self.train.turn(now, _sign(inputs))

    def obey(self, now: Time, on: bool) -> None:
        self.train.brakes = Decelerations() if on else None
        self.train.drive(now, self.train.wish)

    def news(self, now: Time) -> Ramp | None:
        """The value of `motion`, if the device has to be told a new one."""
        self.train.command(now, self._commands)
        if self.train.ramp == self._told or not self.has_moved:
            return None
        self._told = self.train.ramp
        return self._told

    def lay(self, now: Time, groups: tuple[Group, ...]) -> None:
        """All telegrams of a group lie at one point, in the order for a train that goes on as it does now."""
        if len(self._places) + len(groups) > MOST_GROUPS:
            raise InputError(f"the track holds {MOST_GROUPS} balise groups at most: clear it first")
        train = self.train
        for group in groups:
            position = round(train.position(now) + train.sign * group.ahead, 1)
            telegrams = group.telegrams if train.sign > 0 else group.telegrams[::-1]
            mark = Mark(position, telegrams=telegrams, spacing=0, border=group.border)
            self._track.lay(mark)
            self._places[mark] = Place(position, group.text, group.border)
        self._shown = tuple(self._places.values())

    def clear(self) -> None:
        for mark in self._places:
            self._track.remove(mark)
        self._places, self._shown = {}, ()

    def passed(self, now: Time) -> list[tuple[Place, list[Frame]]]:
        """The groups that the train has come to since the last call, each with its balises in order."""
        groups: dict[Mark, list[Frame]] = {}
        for passage in self._track.passages(now):
            groups.setdefault(passage.mark, []).append(Frame.balise(passage.telegram or b""))
        return [(self._places[mark], balises) for mark, balises in groups.items()]

    def event(self, now: Time, wish: Ramp | None = None, passed: Place | None = None) -> TrainAt:
        """`wish` is one that the driver is about to act on."""
        train, wish = self.train, wish or self.train.wish
        position = passed.position if passed else round(train.position(now), 3)
        speed, obeys = round(train.speed(now) / KMH, 3), train.brakes is not None
        place = (True, passed.border) if passed else (False, "")
        return TrainAt(position, speed, train.sign, wish.speed, wish.acceleration, obeys, *place)

    def panel(self, now: Time) -> TrainPanel:
        train = self.train
        motion = train.position(now), train.speed(now) / KMH, train.acceleration(now), train.sign
        obeys = train.brakes is not None
        return TrainPanel(*motion, obeys, obeys and self._commands != Commands(), self._shown)
