"""What the juridical records have told of the DMI, and between which instants each of their events occurred."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from core.adaptor import codec
from core.adaptor.records import SYMBOLS, TEXTS, time_of_day
from core.adaptor.tables import Message
from core.clock import MS, Time
from core.language import Packet
from core.language.names import Nid
from core.signals.catalogue import read_signal
from core.trace.events import Event, ExecutionStarted, LinkChanged, Telegram, Traffic
from core.trace.frames import Frame, Kind

LONGEST_DELAY: Time = 5500 * MS
"""Of a record: 5 s in the on-board (SUBSET-027 4.1.1.4), and 0.5 s in the adaptor (SUBSET-094 6.3.3.7)."""
_STAMP_STEP: Time = 50 * MS


@dataclass(frozen=True, slots=True)
class Shown:
    """What was on show from some instant between `earliest` and `time`, when its record came. None is unknown."""

    seq: int
    earliest: Time
    time: Time
    value: Any


class RecorderLog:
    """A record bears the on-board's clock. That of a state report was stamped after the bench had sent the report,
    which ties the two clocks together. Until then, a record may be as old as the standards allow.
    """

    def __init__(self) -> None:
        self.shown: defaultdict[str, list[Shown]] = defaultdict(list)
        self.reached: Time | None = None
        """All events up to this instant have been told, since records keep their order. None before the first."""
        self._reports: dict[tuple[int, int], Time] = {}
        """When the bench first reported each state, by NID_STM and NID_STMSTATE."""
        self._offset: Time | None = None
        """The bench's clock is ahead of the on-board's by at least this."""
        self._stamp: Time = 0
        self._has_adaptor = False

    @property
    def tied(self) -> bool:
        """Whether the stamps of the records tell on the bench's clock when their events occurred."""
        return self._offset is not None

    def feed(self, event: Event) -> None:
        body = event.body
        if isinstance(body, Traffic):
            if body.channel == "adaptor" and body.from_device:
                self._signal(event, body)
            elif self._has_adaptor and body.by_bench and body.frame.kind == Kind.DATA:
                self._sent(event.time, body.frame)
        elif isinstance(body, Telegram) and body.layer == "adaptor":
            self._has_adaptor = True
            if body.command == Message.JURIDICAL and body.status == "sound":
                self._record(event.time, codec.decode(body.data).packets[1:])
        elif isinstance(body, ExecutionStarted):
            self._reports.clear()
            self._offset = None
            for history in self.shown.values():
                del history[:-1]
        elif isinstance(body, LinkChanged) and body.state != "damaged":
            self.shown.clear()

    def _signal(self, event: Event, traffic: Traffic) -> None:
        reading = read_signal(traffic.frame)
        if reading.name in (SYMBOLS, TEXTS):
            earliest = event.time if traffic.carrier is None or self.reached is None else self.reached
            self.shown[reading.name].append(Shown(event.seq, earliest, event.time, reading.value))

    def _sent(self, now: Time, frame: Frame) -> None:
        for packet in frame.decoded.packets:
            if packet.nid == Nid.STATE_REPORT and packet.complete:
                self._reports.setdefault((frame.nid_stm, packet.values["NID_STMSTATE"]), now)

    def _record(self, now: Time, packets: tuple[Packet, ...]) -> None:
        self.reached = now - LONGEST_DELAY
        record, stamp = packets[0], time_of_day(packets[0])
        if stamp is None:
            return
        if self._offset is not None and (stamp < self._stamp or stamp + self._offset > now):
            self._offset = None  # The on-board's clock was set, or it is midnight.
        self._stamp = stamp
        if packets[-1] is not record and packets[-1].nid == Nid.STATE_REPORT and packets[-1].complete:
            sent = self._reports.get((record.values["NID_STMX"], packets[-1].values["NID_STMSTATE"]))
            if sent is not None:
                offset = sent - stamp - _STAMP_STEP
                self._offset = offset if self._offset is None else max(offset, self._offset)
        if self._offset is not None:
            self.reached = max(self.reached, stamp + self._offset)
