"""Reference Time and the Odometer Function (SUBSET-035 5.2.2, 12)."""

from core.clock import MS
from core.language.names import Nid
from core.language.odometry import odometer_message
from core.reference.onboard.bus import VERSION
from core.reference.onboard.outbox import Outgoing, Values, message
from core.reference.onboard.part import Part
from core.trace.frames import ALL_STMS, Frame, Sap

_CYCLES_A_REPEAT = 10
_CYCLES_A_TIME = 2
_UNCERTAINTY = 0.02


class Odometer(Part):
    period = 450 * MS
    """Within the 500 ms and, for the repeats, the 5 s of SUBSET-059 5.2.11, with room for the way to the bus."""

    def reset(self) -> None:
        unit = self.unit
        self.due = unit.now
        self._cycles = 0
        self._first_position, self._first_run = unit.train.position(unit.now), unit.run

    def resume(self, distance: float) -> None:
        """Go on from the metres that another odometer has counted."""
        self._first_position -= distance

    def reading(self, position: float) -> int:
        """A place in centimetres since power-on, wrapped to 32 bits (12.1.1.6, 12.3.1.8)."""
        return (round((position - self._first_position) * 100) + 2**31) % 2**32 - 2**31

    def measure(self) -> Values:
        now, train = self.unit.now, self.unit.train
        speed, position = train.speed(now) * 100, train.position(now)
        estimate, spread = round(train.sign * speed), round(speed * _UNCERTAINTY)
        doubt = (train.run(now) - self._first_run) * _UNCERTAINTY
        return {
            "T_ODO": now // MS,
            "V_MAX": estimate + spread,
            "V_EST": estimate,
            "V_MIN": estimate - spread,
            "D_MAX": self.reading(position + doubt),
            "D_EST": self.reading(position),
            "D_MIN": self.reading(position - doubt),
            "D_RES": 1,
        }

    def repeated(self) -> tuple[Outgoing, ...]:
        """What a restarting STM needs to hear again (7.2.1.3, 12.4.1.1)."""
        parameters = {"T_ODOCYCLE": self.period // (10 * MS), "T_ODOMAXPROD": 10}
        return (Nid.VERSION, VERSION), (Nid.ODOMETER_PARAMETERS, parameters)

    def cycle(self) -> list[Frame]:
        now = self.unit.now
        frames = [Frame.reference_time(now // MS)] if self._cycles % _CYCLES_A_TIME == 0 else []
        if self._cycles % _CYCLES_A_REPEAT == 0:
            frames.append(Frame.data(ALL_STMS, Sap.ODOMETER, message(ALL_STMS, self.repeated())))
        self._cycles += 1
        self.due = now + self.period - (now - self.due) % self.period
        return [*frames, Frame.data(ALL_STMS, Sap.ODOMETER, odometer_message(ALL_STMS, self.measure()))]
