"""The odometer multicast, held against the movement that the bench gives the train (SUBSET-035 12)."""

from dataclasses import dataclass
from typing import Any

from core.clock import MS, SECOND, Time
from core.language import Packet
from core.language.names import Nid
from core.monitor import clock
from core.monitor.rules import Rule, rule
from core.monitor.watch import Watch, on_multicast, on_signal

SPEED = rule(
    "odometer-speed",
    "12.2.1.1",
    "At a steady speed, V_EST is within the accuracy of SUBSET-041 5.3.1.2, and V_MIN to V_MAX holds the true speed.",
    device_only=True,
)
DISTANCE = rule(
    "odometer-distance",
    "12.3.1.1",
    "At a steady speed, D_EST follows the distance run within 5 m + 5 % (SUBSET-041 5.3.1.1), and D_MIN and D_MAX "
    "enclose it.",
    device_only=True,
)

_KMH = 100 / 3.6
"""In cm/s, as all speeds here. Distances are in cm."""
_SENSOR = 0.5 * _KMH
"""By which a simulated wheel sensor may miss the speed that it is told."""


@dataclass(slots=True)
class Odometry:
    last: dict[str, Any] | None = None
    fastest: float = 0
    """The highest speed that the train has been given, in km/h."""
    steady_from: Time | None = None
    first: dict[str, Any] | None = None
    """The first reading since then."""
    reported: bool = False


@on_signal("motion", "cab", "direction")
def _movement_changed(watch: Watch, name: str, value: Any) -> None:
    odometry, motion = watch.notes(Odometry), watch.signals.get("motion")
    if motion is None:
        return
    odometry.fastest = max(odometry.fastest, motion["speed"])
    # The ramp starts from a speed between 0 and the highest so far.
    ramp = odometry.fastest / 3.6 / max(motion["acceleration"], 1e-6) if motion["acceleration"] else 0
    odometry.steady_from = watch.now + round(ramp * SECOND) + watch.patience
    odometry.first, odometry.reported = None, False


@on_multicast
def _multicast(watch: Watch, packet: Packet) -> None:
    if packet.nid != Nid.ODOMETRY:
        return
    watch.odometer_at = watch.now
    odometry, reading = watch.notes(Odometry), packet.values
    odometry.last = reading
    clock.odometer_stamp(watch, reading["T_ODO"])
    if odometry.steady_from is None:
        _movement_changed(watch, "motion", None)
    elif (
        watch.now >= odometry.steady_from and watch.inputs_known and not odometry.reported and "motion" in watch.signals
    ):
        odometry.first = odometry.first or reading
        speed = _true_speed(watch.signals, reading["V_EST"])
        for broken, text in (_speed(speed, reading), _distance(speed, odometry.first, reading)):
            if text and not odometry.reported:
                odometry.reported = True
                watch.report(broken, "onboard", text)


def _true_speed(signals: dict[str, Any], estimate: int) -> float:
    """Forward from cab A is positive (12.1.1.4). Where cab or direction is open, the device's sign is believed."""
    cab, direction = signals.get("cab"), signals.get("direction")
    known = cab in ("A", "B") and direction in ("forward", "backward")
    positive = (cab == "A") == (direction == "forward") if known else estimate >= 0
    return float(signals["motion"]["speed"] * _KMH * (1 if positive else -1))


def _speed(speed: float, reading: dict[str, Any]) -> tuple[Rule, str]:
    accuracy = (2 + max(0, abs(speed) / _KMH - 30) * 10 / 470) * _KMH
    if abs(reading["V_EST"] - speed) > accuracy + _SENSOR:
        return SPEED, f"V_EST is {reading['V_EST']} cm/s while the train runs at {speed:.0f} cm/s"
    if not reading["V_MIN"] - _SENSOR <= speed <= reading["V_MAX"] + _SENSOR:
        return SPEED, f"V_MIN to V_MAX is {reading['V_MIN']} to {reading['V_MAX']} cm/s at a speed of {speed:.0f} cm/s"
    return SPEED, ""


def _distance(speed: float, first: dict[str, Any], reading: dict[str, Any]) -> tuple[Rule, str]:
    seconds = clock.wrapped(reading["T_ODO"] - first["T_ODO"]) * MS / SECOND
    run = speed * seconds
    least, estimate, most = (clock.wrapped(reading[name] - first[name]) for name in ("D_MIN", "D_EST", "D_MAX"))
    # The resolution counts as in 12.3.1.7. A stamp may miss the instant of its reading by a tenth of a second.
    slack = max(first["D_RES"], reading["D_RES"]) + _SENSOR * abs(seconds) + abs(speed) / 10
    if abs(estimate - run) > 500 + 0.05 * abs(run) + slack:
        return DISTANCE, f"D_EST moved by {estimate / 100:.1f} m while the train ran {run / 100:.1f} m"
    if not least - slack <= run <= most + slack:
        moved = f"{least / 100:.1f} m and {most / 100:.1f} m"
        return DISTANCE, f"D_MIN and D_MAX moved by {moved} while the train ran {run / 100:.1f} m"
    return DISTANCE, ""
