"""Turns captured frames into the events of a trace, and has the monitor judge them."""

from contextlib import suppress

from core.clock import Time
from core.layers.listener import Listener
from core.layers.stations import sap_of
from core.trace.events import CaptureEnded, LinkChanged, Parties, Skipped, Traffic
from core.trace.frames import ALL_STMS, Frame, FrameError, Hello, Kind, Sap, Side, partner_of
from drivers.captures.evidence import sender_of
from drivers.captures.items import Captured
from stmbench.session.station import Station

BOTH_SIDES: tuple[Side, ...] = ("onboard", "stm")
MOST_SKIPPED = 10_000
"""So many are kept as events. The rest is only counted."""
_SHOWN_CHARACTERS = 200


class Intake:
    def __init__(self, station: Station, saps: dict[int, int]) -> None:
        """`saps` gives the standard SAP for each of the implementer's."""
        station.reader = lambda event: None  # The engine's log would keep every frame.
        self._station = station
        self._saps = saps
        self._listener = Listener(saps)
        self._judged = BOTH_SIDES
        self._kept = 0
        self._in_gap = False
        self.frames = self.messages = self.skipped = 0

    def begin(self, name: str) -> None:
        self._station.record(LinkChanged("up", name))
        self._station.record(Parties(BOTH_SIDES))

    def at(self, time: Time) -> None:
        self._station.now = max(self._station.now, time)

    def captured(self, item: Captured) -> bool:
        """False for a message whose sender nothing shows."""
        station = self._station
        if item.layer == "message":
            return self._message(item)
        if item.layer == "fdl":
            bodies = self._listener.frame(station.now, item.data, station.next_seq, item.bus)
        else:
            said = item.source, item.target, item.sap, item.sender, item.bus
            bodies = self._listener.telegram(station.now, item.data, station.next_seq, *said)
        self.frames += 1
        self._in_gap = False
        for body in bodies:
            station.record(body)
            if type(body) is Traffic and body.frame.kind == Kind.DATA:
                self.messages += 1
        return True

    def _message(self, item: Captured) -> bool:
        sender = item.sender or sender_of(item.data, "message")
        if sender is None:
            return False
        sap = sap_of(Frame.data(0, 0, item.data).decoded) if item.sap is None else self._saps.get(item.sap, item.sap)
        frame = Frame.data(ALL_STMS if sap == Sap.ODOMETER else item.data[0], sap, item.data)
        self._traffic(Traffic(frame, sender, partner_of(sender), channel="bus"))
        return True

    def link_traffic(self, traffic: Traffic) -> None:
        """The bench is no device: it withholds orders on purpose. So on its link, only the far end is judged."""
        greeting = traffic.frame.kind == Kind.HELLO and traffic.from_device
        if greeting:
            with suppress(FrameError):
                hello = Hello.parse(traffic.frame)
                self._station.record(LinkChanged("up", hello.name, hello.simulated))
        if (greeting or traffic.by_bench) and self._judged != (traffic.device,):
            self._judged = (traffic.device,)
            self._station.record(Parties(self._judged))
        self._traffic(traffic)

    def _traffic(self, traffic: Traffic) -> None:
        self.frames += 1
        self._in_gap = False
        if traffic.frame.kind == Kind.DATA:
            self.messages += 1
        self._station.record(traffic)

    def skip(self, file: str, place: str, reason: str, text: str = "", amount: int = 1) -> None:
        self.skipped += amount
        if self._kept < MOST_SKIPPED:
            self._kept += 1
            place += f" and {amount - 1:,} more" if amount > 1 else ""
            text = text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "..."
            self._station.record(Skipped(file, place, reason, text))

    def gap(self, cause: str) -> None:
        """Frames may be missing here, so nobody is to blame for what does not show."""
        if not self._in_gap:
            self._in_gap = True
            self._station.record(LinkChanged("damaged", cause))

    def end(self, cut_short: str = "") -> CaptureEnded:
        self._station.record(LinkChanged("closed", cut_short))
        ending = CaptureEnded(self.frames, self.messages, self.skipped, cut_short)
        self._station.record(ending)
        return ending
