"""The bench as a station on the bus. A node takes part, and a listener makes the record, as it does of any bus."""

import random
from dataclasses import replace

from core.clock import MS, SECOND, Time, format_time
from core.layers import fdl, sll, stl
from core.layers.bench_nodes import BenchOnboard, BenchStms, link_of
from core.layers.connection import NOT_OPEN
from core.layers.link_tables import DATA
from core.layers.listener import Listener
from core.layers.node import Grievance
from core.layers.parameters import Function
from core.layers.safe_link import NEVER
from core.layers.sll import Reason
from core.layers.spoils import NEED_SAFETY, OF_THE_CLOCK, Spoil
from core.layers.stations import function_name
from core.signals.catalogue import read_signal
from core.trace.events import Blame, BusRestarted, Note, Refusal, Telegram, Traffic
from core.trace.frames import BUS_KINDS, SIDE_NAMES, Frame, Kind, Piece, Sap, Side, partner_of, sap_name
from drivers.channel import Outlet, Terms

_HARMFUL_SMEAR: Time = stl.MAX_CLOCK_STRAY // 2
"""Between reading the clock and sending: the time in a Sync or a stamp is wrong by as much."""
_HARMFUL_DELAY: Time = 400 * MS
"""Of a telegram that was due. Every time-out of a partner leaves more room than this."""
_AFTERMATH: Time = stl.DRIFT_PERIOD + 5 * SECOND
"""How long after the bench was late a partner may still react to that."""
_REACTION: Time = 500 * MS
"""From the end of a partner's time-out to its Disconnect."""
_NOTHING_HEARD = (Reason.IDLE_TIMEOUT, Reason.SYNCHRONISATION_LOST)
_BAD_TELEGRAM = (Reason.FIRST_BAD_TELEGRAM, Reason.SECOND_BAD_TELEGRAM)
_NOT_OF_TIME = (*_BAD_TELEGRAM, Reason.APPLICATION, Reason.APPLICATION_STL, Reason.ALREADY_CONNECTED)


class BusEnd:
    """A `drivers.channel.End`, and the engine's `BusPort`."""

    signals: frozenset[str] = frozenset()

    def __init__(self, outlet: Outlet, terms: Terms) -> None:
        self._outlet, self._terms = outlet, terms
        self._parameters = terms.profile.bus.parameters(terms.tolerance)
        self._seeds = random.Random(1 if terms.simulated else None)
        self.epoch = terms.start
        self.side: Side | None = None
        self._node: BenchOnboard | BenchStms | None = None
        self._listener = Listener()
        self._powered: bool | None = None
        self._places: dict[tuple[int, int], Function] = {}
        self._highest: dict[int, sll.Level | None] = {}
        self._spoilt = False
        """Since the device was switched on, the bench has sent a wrong telegram on purpose."""
        self._late: tuple[Time, Time] = -NEVER, 0
        """When the bench was last late enough to upset a partner, and by how much."""
        self._last_heard: Time = 0
        self._noise_at = -NEVER
        self.last_sent = -NEVER

    # As a channel

    @property
    def deadline(self) -> Time | None:
        node = self._node
        if node is None:
            return None
        return self._outlet.now if node.line else due if (due := node.deadline) < NEVER else None

    @property
    def heard(self) -> Time | None:
        """A telegram in its turn shows that none before it is missing, and that the device is still there."""
        node = self._node
        if node is None or self._terms.simulated:
            return None
        links = (connection.link for connection in node.connections.values())
        times = [link.heard for link in links if link.state == DATA and link.partner.idle_timeout]
        if isinstance(node, BenchStms) and node.synchronised:
            times.append(node.clock.heard)
        return min(times, default=None)

    def begin(self, side: Side, signals: frozenset[str]) -> None:
        self.side = side
        self._listener = Listener(bench=partner_of(side))
        if side == "stm":
            self._node = BenchOnboard(self._parameters, self._seed(), self._outlet.clock(), self.epoch)
        else:
            self._node = BenchStms(self._parameters, self._seed())

    def takes(self, frame: Frame) -> bool:
        return frame.kind in BUS_KINDS

    def overhear(self, frame: Frame) -> None:
        if frame.kind == Kind.SIGNAL and b"power" in frame.payload:
            reading = read_signal(frame)
            if reading.name == "power" and not reading.problem:
                self.switched(reading.value)

    def send(self, frame: Frame) -> None:
        node = self._node
        assert node
        self._flush()
        if isinstance(node, BenchStms) and frame.kind == Kind.CONNECT:
            self._listener.place(frame.nid_stm, node.address_of(frame.nid_stm))
            node.take(self._outlet.clock(), frame, self._places.pop((frame.nid_stm, frame.sap), None))
        else:
            node.take(self._outlet.clock(), frame)
        self._flush()
        if frame.kind != Kind.TIME and frame.sap != Sap.ODOMETER:
            self.last_sent = self._outlet.now

    def hear(self, piece: Frame) -> None:
        outlet, node, data = self._outlet, self._node, piece.payload
        telegram, *carried = self._listener.frame(outlet.now, data, outlet.next_seq)
        assert isinstance(telegram, Telegram)
        if node is None:
            self.side = "onboard" if telegram.sender == "onboard" else self.side
            return
        if self._is_foreign(telegram):
            if telegram.source not in self._own_addresses():  # Else it is the line's echo of what the bench sent.
                outlet.record(replace(telegram, by_bench=False, function=None))
            return
        outlet.record(telegram)
        if telegram.status == "damaged":
            self._noise_at = outlet.now
            return
        if telegram.status == "copy" and telegram.target == fdl.MULTICAST:
            return
        self._last_heard, present, earliest = outlet.now, outlet.clock(), outlet.earliest()
        self._note_lateness(present - earliest, _HARMFUL_DELAY)
        was_ready = node.synchronised
        node.hear(present, data, (earliest, outlet.now))
        accepted = telegram.target == fdl.MULTICAST or any(frame.kind == Kind.DATA for frame in node.up)
        node.up.clear()
        for traffic in carried:
            if isinstance(traffic, Traffic) and (accepted or traffic.frame.kind != Kind.DATA):
                if traffic.frame.kind == Kind.DISCONNECT:
                    self._doubt_disconnection(telegram, traffic.frame)
                outlet.record(traffic)
        if node.synchronised and not was_ready:
            outlet.record(Note("The clock of the played STMs is synchronised, so they may connect"))
        self._tell()

    def tick(self) -> None:
        node = self._node
        if node is None:
            return
        self._flush()
        if (due := node.deadline) <= (now := self._outlet.clock()):
            self._note_lateness(now - due, _HARMFUL_DELAY)
            # What has come since the last look is still to be heard, and may be the telegram that is awaited.
            node.tick(now if now - self._outlet.now <= self._terms.tolerance else self._outlet.now)
            self._flush()

    # For the engine

    @property
    def ready(self) -> bool:
        return self._node is not None and self._node.synchronised

    def delivered(self, time: Time) -> bool:
        if (heard := self.heard) is None or self._spoilt:
            return True
        reaction = round(_REACTION * max(1, self._terms.speed))
        return heard >= time + self._parameters.idle_timeout + self._terms.tolerance + reaction

    def switched(self, on: bool) -> None:
        node, before, self._powered = self._node, self._powered, on
        if node is None or self.side is None or (on and before):
            return
        self._flush()
        self._listener, self._spoilt = Listener(bench=partner_of(self.side)), False
        if isinstance(node, BenchStms):
            self._node = BenchStms(self._parameters, self._seed())
        else:
            now = self._outlet.clock()
            node.begin(now)
            node.start_anew(now + self._terms.profile.start_up if on else now)
        self._outlet.record(BusRestarted())

    def seat(self, nid_stm: int, address: int | None, highest: sll.Level | None) -> None:
        self._highest[nid_stm] = highest
        if isinstance(self._node, BenchStms) and address is not None:
            self._node.addresses[nid_stm] = address

    def place(self, nid_stm: int, sap: int, address: int | None, level: sll.Level | None) -> None:
        if isinstance(self._node, BenchStms):
            usual = self._node.place_of(sap)
            if (highest := self._highest.get(nid_stm)) is not None:
                usual = Function(usual.address, min(highest, self._node.functions.get(sap, Function()).level))
            place = usual.address if address is None else address, usual.level if level is None else level
            self._places[nid_stm, sap] = Function(*place)

    def level_of(self, nid_stm: int, sap: int) -> sll.Level | None:
        link = link_of(self._node, nid_stm, sap) if self._node else None
        return link.level if link and link.state == DATA else None

    def spoil(self, nid_stm: int, sap: int, how: Spoil) -> str:
        node = self._node
        assert node
        node.begin(self._outlet.clock())
        level = self.level_of(nid_stm, sap)
        if how in OF_THE_CLOCK:
            if not isinstance(node, BenchOnboard):
                return "only the on-board has the reference clock"
            node.clock.spoil = how
        elif how == "authentication":
            node.wrong_authentications.add(sap)
        elif level is None or (link := link_of(node, nid_stm, sap)) is None:
            return f"the {sap_name(sap)} connection of STM {nid_stm} is not open"
        elif level == 0 and how in NEED_SAFETY:
            return f"the {sap_name(sap)} connection has SL 0"
        else:
            link.arm(node.now, how)
        self._spoilt = True
        self._flush()
        return ""

    # Sending and telling

    def _seed(self) -> int:
        return self._seeds.getrandbits(32)

    def _own_addresses(self) -> set[int]:
        node = self._node
        return set(node.addresses.values() if isinstance(node, BenchStms) else node.sources if node else ())

    def _is_foreign(self, telegram: Telegram) -> bool:
        """Another station of the bench's own side may be on the bus. Its traffic is shown, and never judged."""
        if telegram.by_bench:
            return True
        to_stm = telegram.receiver == "stm" and telegram.target != fdl.MULTICAST
        return to_stm and self.side == "onboard" and telegram.target not in self._own_addresses()

    def _flush(self) -> None:
        node, outlet = self._node, self._outlet
        if node is None or not (node.line or node.unsent or node.grievances):
            return
        frames, node.line = node.line, []
        sent = []
        try:
            for data in frames:
                outlet.write(Frame(Piece.BUS, 0, 0, data))
                sent.append(data)
            self._note_lateness(outlet.clock() - node.now, _HARMFUL_SMEAR)
        finally:
            for data in sent:
                for body in self._listener.frame(outlet.now, data, outlet.next_seq):
                    outlet.record(body)
        node.up.clear()
        self._tell()

    def _note_lateness(self, length: Time, harmful: Time) -> None:
        if length >= harmful * max(1, self._terms.speed) and not self._terms.simulated:
            self._late = self._outlet.now, length

    def _tell(self) -> None:
        node = self._node
        assert node
        while node.unsent:
            frame, why = node.unsent.pop(0)
            text = f"Not sent on {sap_name(frame.sap)}, since {why}: {frame.decoded.summary}"
            # A closed connection takes nothing over a link either. But a step without its long message tests nothing.
            closed = why == NOT_OPEN
            self._outlet.record(Note(text) if closed else Refusal(text, "SUBSET-057 5.1.1", "bench", False, frame.sap))
        while node.grievances:
            self._refuse(node.grievances.pop(0))
        if isinstance(node, BenchStms) and node.clock.state == "isolated" and not node.line:
            self._node = BenchStms(self._parameters, self._seed())  # A device would stay so until it is restarted.

    def _refuse(self, grievance: Grievance) -> None:
        complaint, sap, stms, final = grievance
        text = f"on {function_name(sap)}, the {SIDE_NAMES[self.side or 'stm']} {complaint.text}"
        blame, why = self._blame(complaint.nature)
        self._outlet.record(
            Refusal(text + why, complaint.clause, blame, complaint.nature in ("silence", "barred"), sap, stms, final)
        )

    def _blame(self, nature: str) -> tuple[Blame, str]:
        now = self._outlet.now
        if nature == "barred":
            return "bench", ", as is its right"
        if self._terms.simulated or nature == "content":
            return "device", ""
        if nature == "silence" and now - self._last_heard >= stl.MAX_RESYNC_INTERVAL:
            return "lost", "; nothing at all has come over the bus meanwhile"
        if nature == "gap" or now - self._noise_at < _AFTERMATH:
            return "line", ", or the line has lost telegrams"
        return ("bench", f", but {excuse}") if (excuse := self._excuse()) else ("device", "")

    def _excuse(self) -> str:
        at, length = self._late
        if self._outlet.now - at < _AFTERMATH:
            return f"this computer had held the bench up for {format_time(length)}"
        return ""

    def _doubt_disconnection(self, telegram: Telegram, frame: Frame) -> None:
        """A device that rightly reacts to what the line or this computer did must not fail for that."""
        content = None if self._terms.simulated else sll.disconnect_in(telegram.data)
        if content is None:
            return
        blame: Blame = "bench"
        if content.reason in _BAD_TELEGRAM and not self._spoilt:
            blame, why = "line", "the line may have lost or damaged one"
        elif content.reason in _NOT_OF_TIME:
            return
        elif not (why := self._excuse()):
            slow = self._terms.profile.latency >= _HARMFUL_SMEAR
            if self._spoilt or not (slow or content.reason in _NOTHING_HEARD):
                return
            cause = "the latency of the gateways" if slow else "a line that lost the bench's telegrams"
            blame, why = "line", f"{cause} may have caused that"
        text = f"on {sap_name(frame.sap)}, the device disconnected ({content.cause}), but {why}"
        self._outlet.record(Refusal(text, "SUBSET-057 5.2.5.9", blame, False, frame.sap))
