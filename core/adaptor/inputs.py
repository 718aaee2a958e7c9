"""The facility's inputs to the adaptor: a signal becomes the test message that carries it."""

from typing import Any

from core.adaptor import codec
from core.adaptor.signals import INPUTS
from core.adaptor.tables import Message
from core.clock import MS, Time
from core.railway.movement import KMH, Movement

ODOMETRY_CYCLE: Time = 100 * MS
"""SUBSET-094 6.4.5.2."""
_TICK: Time = 10 * MS
_LAST_TICK = 2**32 - 1
_HARDEST = 4094
"""In mm/s², the most that A_TEST holds."""
_WITHOUT_SIGNAL = {"M_PASSIVESHUNTING_ST": "not-permitted", "M_TRAININTEGRITY_ST": "whole"}


class Inputs:
    """The train as the adaptor is told of it. `origin` is when the laboratory's clock stood at 0."""

    def __init__(self, interfaces: frozenset[str], origin: Time) -> None:
        self._interfaces, self._origin = interfaces, origin
        self._train = Movement()
        self._status = _WITHOUT_SIGNAL | {
            switch.variable: "not-available" for switch in INPUTS.values() if switch.message == Message.TRAIN_STATUS
        }

    def command(self, now: Time, message: int, values: dict[str, str]) -> bytes:
        """A message of the SIM interface."""
        return codec.encode(message, {"T_TEST": self._ticks(now), **values})

    def message(self, now: Time, name: str, value: Any) -> bytes:
        """`value` is complete, with its defaults."""
        if name == "motion":
            self._train.drive(now, value["speed"] * KMH, value["acceleration"])
            return self.odometry(now)
        if name == "train_parameters":
            number = Message.TRAIN_DATA if "TIU-3" in self._interfaces else Message.ACQUIRED_TRAIN_DATA
            return codec.encode(number, _train_data(value))
        switch = INPUTS[name]
        if switch.message != Message.TRAIN_STATUS:
            return self.command(now, switch.message, {switch.variable: switch.labels[value]})
        if name == "direction":
            self._train.turn(now, -1 if value == "backward" else 1)
        self._status[switch.variable] = switch.labels[value]
        return codec.encode(Message.TRAIN_STATUS, self._status)

    def odometry(self, now: Time) -> bytes:
        train = self._train
        position, acceleration = train.position(now), train.acceleration(now)
        values = {
            "T_TEST": self._ticks(now),
            "Q_TEST_DIST": "negative" if position < 0 else "positive",
            "D_TEST": round(abs(position) * 100) % _LAST_TICK,
            "Q_TEST_VEL": "backward" if train.sign < 0 else "forward",
            "V_TEST": round(train.speed(now) * 1000),
            "Q_TEST_ACC": "braking" if acceleration < 0 else "accelerating",
            "A_TEST": min(round(abs(acceleration) * 1000), _HARDEST),
        }
        return codec.encode(Message.ODOMETRY, values)

    def _ticks(self, now: Time) -> int:
        return (now - self._origin) // _TICK % _LAST_TICK


def _train_data(train: dict[str, Any]) -> dict[str, Any]:
    """A passenger train with a brake percentage. What the signal does not name is fixed (docs/test-adaptor.md)."""
    return {
        "V_MAXTRAIN": train["max_speed"] // 5,
        "NC_CDTRAIN": "130mm",
        "NC_TRAIN": "passenger",
        "L_TRAIN": train["length"],
        "T_TRACTION_CUT_OFF": 20,
        "M_BRAKE_POSITION": "passenger-P",
        "M_NOM_ROT_MASS": "unknown",
        "Q_BRAKE_CAPT_TYPE": "lambda",
        "M_BRAKE_PERCENTAGE": train["brake_percentage"],
        "lambda_brakes": [{"M_BRAKE_LAMBDA_CONF": 0, "T_BRAKE_SERVICE": 80, "T_BRAKE_SERVICE_2": 80}],
        "M_LOADINGGAUGE": "G1",
        "N_AXLE": "unknown",
        "M_AXLELOADCAT": "A",
        "M_AIRTIGHT": "not-fitted",
    }
