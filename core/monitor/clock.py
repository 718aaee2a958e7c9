"""Time stamps, held against the Reference Time (SUBSET-035 5.2.2).

A frame is seen some time after it was sent, so each limit takes the side of the doubt that favours the device.
"""

from dataclasses import dataclass, field
from typing import Any

from core.clock import MS, SECOND, Time, format_time
from core.language import Packet
from core.language.names import Nid
from core.layers.stl import MAX_SYNC_INTERVAL
from core.monitor.rules import rule
from core.monitor.watch import Debt, Peer, Watch, on_frame, on_packet, on_signal
from core.trace.frames import Frame, Kind

WENT_BACK = rule("odometer-time", "12.1.1.3", "The time stamp of the odometer does not go back.", "warning")
ODOMETER_STAMP = rule(
    "odometer-stamp", "12.1.1.3", "T_ODO is a recent Reference Time, and keeps pace with time.", device_only=True
)
BUTTON_STAMP = rule(
    "button-stamp",
    "13.4.4.3",
    "T_BUTTONEVENT is a Reference Time between the driver's touch and the report.",
    device_only=True,
)
RECORD_STAMP = rule(
    "juridical-stamp",
    "14.1.1.3",
    "Two events that the bench causes have values of T_JD as far apart as the events were.",
    device_only=True,
)
RECORD_CLOCK = rule(
    "juridical-clock",
    "14.1.1.2",
    "T_JD of an event that the bench causes is its Reference Time. A device on the bench link need not read that time.",
    "warning",
    device_only=True,
)

OLDEST_READING: Time = 2550 * MS
"""The most that T_ODOMAXPROD can declare (SUBSET-058 8.1.107)."""
_DRIFT = 0.001  # SUBSET-041 5.3.2.1
_LASTING: Time = 3 * SECOND
"""Readings that were held up come in a rush, so a clock counts as wrong only once it has been so for this long."""
_MOST_RECORDS = 64
_PUSH, _RELEASE = "press", "release"


def wrapped(difference: int) -> int:
    """The difference of two values of 32 bits, either of which may have wrapped."""
    return (difference + 2**31) % 2**32 - 2**31


@dataclass(frozen=True, slots=True)
class _Reading:
    """The Reference Time was at least `stamp`, and at most `age` more, when this was seen."""

    stamp: int
    seen: Time
    age: Time = 0

    def lead(self, stamp: int, time: Time) -> Time:
        """How far a stamp is ahead of this clock at that time."""
        return wrapped(stamp - self.stamp) * MS - (time - self.seen)


@dataclass(slots=True)
class _Pace:
    """How T_ODO has run against the trace's own time."""

    since: Time
    lead: Time = 0
    least_delayed: Time = 0
    wrong_since: Time | None = None


@dataclass(slots=True)
class _Clock:
    told: _Reading | None = None
    """By the last TIME frame."""
    measured: _Reading | None = None
    """By the last STM-8."""
    pace: _Pace | None = None
    touches: dict[tuple[str, str], int] = field(default_factory=dict)
    """The Reference Time before each touch that has not been reported."""
    called_at: Time | None = None
    """When the bench caused an event that the STM is to record."""
    records: list[_Reading] = field(default_factory=list)
    """Those since then. Any of them may be the one for that event."""
    earlier_records: list[_Reading] = field(default_factory=list)


@on_frame(Kind.TIME)
def _reference_time(watch: Watch, frame: Frame, from_stm: bool) -> None:
    if len(frame.payload) == 4 and not from_stm:
        age = MAX_SYNC_INTERVAL if watch.hears_connections else 0  # A Sync gives the time of the one before it.
        watch.notes(_Clock).told = _Reading(int.from_bytes(frame.payload, "big"), watch.now, age)


def odometer_stamp(watch: Watch, stamp: int) -> None:
    clock = watch.notes(_Clock)
    before, clock.measured = clock.measured, _Reading(stamp, watch.now, OLDEST_READING)
    if clock.told and (wrong := _outside(watch, stamp, clock.told.stamp - OLDEST_READING // MS, clock.told)):
        watch.report(ODOMETER_STAMP, "onboard", f"T_ODO is {stamp}, which is {wrong} the Reference Time")
    elif before and wrapped(stamp - before.stamp) < 0:
        watch.report(WENT_BACK, "onboard", f"T_ODO went back from {before.stamp} to {stamp}")
    elif before and clock.pace and _keeps_pace(watch, clock.pace, before.lead(stamp, watch.now)):
        return
    clock.pace = _Pace(watch.now)


def _outside(watch: Watch, stamp: int, earliest: int, latest: _Reading) -> str:
    if (ahead := latest.lead(stamp, watch.now)) > latest.age + watch.margin:
        return f"{format_time(ahead)} ahead of"
    return f"{format_time(-ahead)} behind" if wrapped(earliest - stamp) * MS > watch.margin else ""


def _keeps_pace(watch: Watch, pace: _Pace, gained: Time) -> bool:
    pace.lead += gained
    elapsed = watch.now - pace.since
    if elapsed < _LASTING:
        pace.least_delayed = max(pace.least_delayed, pace.lead)
    error = pace.lead - pace.least_delayed
    if abs(error) <= OLDEST_READING + watch.margin + _DRIFT * elapsed:
        pace.wrong_since = None
    elif pace.wrong_since is None:
        pace.wrong_since = watch.now
    elif watch.now - pace.wrong_since > _LASTING:
        text = f"T_ODO has {'gained' if error > 0 else 'lost'} {format_time(abs(error))} in {format_time(elapsed)}"
        watch.report(ODOMETER_STAMP, "onboard", text)
        return False
    return True


@on_signal("driver")
def _touch(watch: Watch, name: str, touch: dict[str, Any]) -> None:
    clock = watch.notes(_Clock)
    if reading := clock.told or clock.measured:
        for kind in (_PUSH, _RELEASE):
            if (touch[kind] or "").startswith("stm:"):
                clock.touches.setdefault((kind, touch[kind]), reading.stamp)


@on_packet(Nid.BUTTON_EVENTS)
def _button_events(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    clock = watch.notes(_Clock)
    reading = clock.told or clock.measured
    if reading is None:
        return
    for event in packet.values["events"]:
        stamp, button = event["T_BUTTONEVENT"], event["NID_BUTTON"]
        # Of a touch that the trace lacks, it is only known that it is past.
        touched = clock.touches.pop((_RELEASE if event["Q_BUTTON"] else _PUSH, f"stm:{button}"), stamp)
        if wrong := _outside(watch, stamp, touched, reading):
            text = f"STM {peer.nid} got T_BUTTONEVENT {stamp} for button {button}, which is {wrong} the Reference Time"
            watch.report(BUTTON_STAMP, "onboard", text)


@on_signal("national")
def _national_event(watch: Watch, name: str, event: dict[str, Any]) -> None:
    clock = watch.notes(_Clock)
    if event["action"] != "record" or clock.called_at is not None:
        return
    called = clock.called_at = watch.now

    def judge(debt: Debt) -> None:
        records, earlier = clock.records, clock.earlier_records
        clock.called_at, clock.records, clock.earlier_records = None, [], records or earlier
        if not records:
            return
        stamp = records[0].stamp
        if earlier and not any(_agree(watch, record, other) for record in records for other in earlier):
            moved, passed = wrapped(stamp - earlier[0].stamp) * MS, called - earlier[0].seen
            text = f"T_JD moved by {moved / SECOND:g} s between two events that were {format_time(passed)} apart"
            watch.report(RECORD_STAMP, "stm", text, event=debt.event)
        elif clock.told and not any(_agree(watch, record, clock.told) for record in records):
            watch.report(RECORD_CLOCK, "stm", f"T_JD is {stamp}, not the Reference Time of its event", event=debt.event)

    watch.owe((None, Nid.JURIDICAL_DATA), RECORD_STAMP, "stm", "T_JD was not compared yet", instead=judge)


def _agree(watch: Watch, one: _Reading, other: _Reading) -> bool:
    return -other.age - watch.margin <= other.lead(one.stamp, one.seen) <= one.age + watch.margin


@on_packet(Nid.JURIDICAL_DATA)
def _juridical_data(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    clock = watch.notes(_Clock)
    if clock.called_at is not None and len(clock.records) < _MOST_RECORDS:
        clock.records.append(_Reading(packet.values["T_JD"], clock.called_at, watch.now - clock.called_at))
