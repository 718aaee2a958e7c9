"""The train of a stretch of free play, in the words of a case: its start, the driver's wishes and the track."""

from typing import Any

from core.errors import InputError
from core.play.spelling import Speller
from core.trace.events import TrainAt

_STEADY = 0.01
"""km/h."""


class Ride:
    """Give it each TrainAt of the stretch. Only the groups that the train has passed are kept."""

    def __init__(self, speller: Speller, cab: str) -> None:
        self._speller = speller
        self._facing = -1 if cab == "B" else 1
        self._first: TrainAt | None = None
        self._wish: tuple[float, float] | None = None
        self._seen: list[TrainAt] = []
        self.track: list[dict[str, Any]] = []

    @property
    def begun(self) -> bool:
        """From then on, `motion` tells what the wheels did, and not what the engineer wanted."""
        return self._first is not None

    def take(self, train: TrainAt) -> dict[str, float] | None:
        """The value of `motion` for a step, if the driver's wish is a new one."""
        self._first = self._first or train
        self._seen.append(train)
        wish, before = (train.wished_speed, train.wished_acceleration), self._wish
        self._wish = wish
        if wish == before or (before is None and abs(train.wished_speed - train.speed) < _STEADY):
            return None
        return wish_of(train)

    def mark(self, train: TrainAt) -> dict[str, Any]:
        """Put the place that is being passed on the track. Its balises are for the caller to fill in."""
        assert self._first
        metres = _number(round((train.position - self._first.position) * self._facing, 1))
        mark = {"at": f"{metres}m", "balises": [], "spacing": 0, "name": f"Tgroup{len(self.track) + 1}"}
        self.track.append(mark | ({"border": self._speller.text(train.border)} if train.border else {}))
        return self.track[-1]

    def runs_backwards(self, train: TrainAt) -> bool:
        """As a case sees it, which lists the balises of a group in the other direction."""
        return train.sign != self._facing

    def start(self, start: dict[str, Any], *, speed_only: bool = False) -> dict[str, Any]:
        """These starting conditions, with the train as it was. Raises InputError for a ride that no case can hold."""
        if self._first is None:
            return start
        moving = [each for each in self._seen if (each.speed or each.wished_speed) and not speed_only]
        if len({each.obeys_brakes for each in moving}) > 1:
            raise InputError("a case's train obeys the brakes throughout or never: choose a stretch without a change")
        if self.track and len({each.sign for each in moving}) > 1:
            raise InputError("a case cannot hold a track on which the train turns back: choose a shorter stretch")
        rest = {key: value for key, value in start.items() if key != "speed"}
        speed = {"speed": _number(self._first.speed)} if self._first.speed else {}
        return rest | speed | ({"obeys_brakes": {}} if moving and moving[0].obeys_brakes else {})


def wish_of(train: TrainAt) -> dict[str, float]:
    """As the value of `motion`."""
    rate = {"acceleration": _number(train.wished_acceleration)} if train.wished_acceleration else {}
    return {"speed": _number(train.wished_speed)} | rate


def _number(value: float) -> float:
    return int(value) if value == int(value) else value
