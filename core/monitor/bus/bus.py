"""Takes the telegrams of a trace in order, hands each to the rules, and tells the rest of the monitor of losses."""

from typing import Any

from core.language import Packet
from core.layers import fdl, sll, stations, stl
from core.layers.sll import Command
from core.monitor import takeup
from core.monitor.bus import layout, setup
from core.monitor.bus.clock import Clock, Startups
from core.monitor.bus.custody import Custody
from core.monitor.bus.links import Direction, Link
from core.monitor.bus.load import Load
from core.monitor.rules import rule
from core.monitor.watch import Peer, Watch
from core.trace.events import Finding, Party, Telegram
from core.trace.frames import Sap, Side

CHECKSUM = rule("fdl-checksum", "SUBSET-057 4.1.1", "A frame has its checksum and its end delimiter.", "warning")
NOISE = rule("fdl-noise", "SUBSET-057 4.1.1", "Every byte on the line belongs to a whole frame.", "note")
CRC = rule("sll-crc", "SUBSET-057 5.1.3", "The CRC is right.")
SEQUENCE = rule(
    "sll-sequence",
    "SUBSET-057 5.1.2.1",
    "Sequence numbers count up by one. A number used twice is the sender's error. "
    "Missing and late ones are the line's, as warnings; a lost multicast is a note.",
)
RESERVED = rule("sll-reserved", "SUBSET-057 5.1.1.5", "No reserved command is sent. Receivers ignore one.", "note")

_ACROSS_STMS = frozenset({"second-stm", "order-missing"})
"""Rules for which another STM's lost report matters."""
_OPENING = (Command.CONNECT_REQUEST, Command.CONNECT_CONFIRM)
_STAMPED = (Command.DATA, Command.READY_TO_RUN, Command.RUN)


class Bus:
    """What it knows outlasts an execution, as the reference clock does."""

    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self.custody = Custody(watch)
        watch.hold = self.hold
        self._ways: dict[tuple[int | None, int | None, int | None, Party], tuple[Link | None, Direction]] = {}
        self._links: dict[tuple[int | None, int | None, int | None], Link] = {}
        self._startups: dict[Direction, Startups] = {}
        self._sources: dict[int, tuple[int | None, int]] = {}
        """For each multicast function, who sent last, and when."""
        self._clock = Clock()
        self._load = Load(watch, self._links.values(), self._stms_at)
        self._stations: dict[int, int | None] = {}
        """The address of each NID_STM."""
        self._told: dict[int | None, dict[str, Any]] = {}
        """The last STM-2 to each address."""
        self._link: Link | None = None
        self._direction: Direction | None = None
        """With `_link`, of the last telegram if it was taken."""

    def carried(self, nid_stm: int) -> None:
        """The last telegram held something of this STM."""
        if self._link:
            self._stations[nid_stm] = self._link.station

    def addresses_told(self, packet: Packet) -> None:
        if self._link:
            self._told[self._link.station] = packet.values

    def _stms_at(self, station: int | None) -> list[Peer]:
        return [peer for nid, peer in self._watch.peers.items() if self._stations.get(nid, -1) == station]

    def hold(self, finding: Finding) -> None:
        """A finding that a lost telegram might explain, on STM Control or on the connection that it is about."""
        watch = self._watch
        everyone = watch.nid_stm not in self._stations or finding.rule in _ACROSS_STMS
        station = self._stations.get(-1 if watch.nid_stm is None else watch.nid_stm)
        links = [self._link] if self._link and watch.nid_stm is None and watch.sap is None else []
        for link in () if links else self._links.values():
            own = everyone or link.station == station
            if own and link.closed_by is None and link.function in (Sap.CONTROL, watch.sap):
                links.append(link)
        directions = (each for link in links for each in link.directions.values())
        self.custody.hold(finding, (each for each in directions if each is not self._direction and not each.silent))

    def end(self) -> None:
        """No telegram will follow on from these."""
        self.custody.end()
        self._load.end()

    def time_passes(self) -> None:
        """Before debts fall due: the last telegram proves nothing of the time since."""
        self._link = self._direction = None

    def feed(self, telegram: Telegram) -> None:
        watch, load, status = self._watch, self._load, telegram.status
        self._link = self._direction = watch.nid_stm = watch.sap = None
        if watch.now >= load.until:
            load.turn()
        if self.custody.held:
            self.custody.expire()
        if telegram.function is None:
            self._outside(telegram)
            return
        if status == "copy":
            return
        key = telegram.source, telegram.target, telegram.sap, telegram.sender
        link, direction = self._ways.get(key) or self._ways.setdefault(key, self._new_way(telegram, telegram.function))
        unit = self._unit(telegram, direction)
        if status not in ("sound", "gap") or (decoded := sll.decode(unit, link is None)) is None:
            self._rejected(telegram, link, direction)
            return
        if link is None:
            load.multicast += len(unit)
            self._multicast(telegram, decoded, direction)
        else:
            direction.load += len(unit)
            self._on_connection(telegram, decoded, link, direction)
        direction.at, direction.silent, direction.spoiled = watch.now, False, False
        load.nodes.add(telegram.source)
        if decoded.kind is None:
            direction.report_once(watch, RESERVED, f"sent the reserved command {decoded.command:02X}")

    def _unit(self, telegram: Telegram, direction: Direction) -> bytes:
        data = telegram.data
        if telegram.layer != "fdl":
            return data
        # Nearly every frame is a plain SD2 of the right service, and needs no second decoding.
        if len(data) > 10 and data[0] == fdl.SD2 and data[7] == data[8] == telegram.sap:
            services = fdl.SDN if telegram.target == fdl.MULTICAST else fdl.SDA
            if data[6] & fdl.SERVICE in services:
                return data[9:-2]
        frame = fdl.decode(data)
        layout.check_frame(self._watch, direction, frame)
        return frame.data

    def _new_way(self, telegram: Telegram, function: int) -> tuple[Link | None, Direction]:
        self._watch.hears_connections = True
        if telegram.target == fdl.MULTICAST:
            self._watch.hears_odometer |= function == Sap.ODOMETER
            return None, Direction("onboard", "The on-board", f"in the {stations.function_name(function)} multicast")
        sender: Side = "stm" if telegram.sender == "stm" else "onboard"
        ends = (telegram.source, telegram.target) if sender == "stm" else (telegram.target, telegram.source)
        key = (None, None, telegram.sap) if None in ends else (*ends, telegram.sap)
        link = self._links.get(key) or self._links.setdefault(key, Link.between(key[0], function))
        return link, link.directions[sender]

    def _outside(self, telegram: Telegram) -> None:
        watch, status, size = self._watch, telegram.status, len(telegram.data)
        if status == "damaged":
            fault = fdl.decode(telegram.data).fault or "start"
            text = f"{size} byte(s) on bus {telegram.bus} are no sound frame: {fdl.FAULTS[fault]}"
            watch.report(CHECKSUM if fault in ("checksum", "end") else NOISE, "line", text, certain=True)
            return
        self._load.nodes.add(telegram.source)
        if size <= fdl.FIXED_SIZES[fdl.SD1] and telegram.command is None:
            return
        if status == "crc" and telegram.sap is None:  # The log does not tell its connection, or even its sender.
            culprit = telegram.sender if telegram.sender == "stm" or telegram.sender == "onboard" else "line"
            watch.report(CRC, culprit, "No addresses and SAP make the CRC of a telegram hold", certain=True)
        elif status != "copy" and telegram.sap is not None and telegram.bus == 1:
            unit = fdl.decode(telegram.data).data if telegram.layer == "fdl" else telegram.data
            self._load.outside[telegram.sender, telegram.receiver, telegram.source, telegram.target] += len(unit)
            request = telegram.command is not None and telegram.command & sll.KIND_BITS == Command.CONNECT_REQUEST
            if request and status == "sound" and (telegram.sender, telegram.receiver) == ("stm", "onboard"):
                layout.check_reserved(watch, telegram)

    def _rejected(self, telegram: Telegram, link: Link | None, direction: Direction) -> None:
        watch, number = self._watch, telegram.sequence
        match telegram.status:
            case "crc":
                direction.report(watch, CRC, "sent a telegram with a wrong CRC")
            case "level":
                command = telegram.command or 0
                deed = (
                    f"sent the command {command:02X}, which is of SL {sll.level_of(command)}, against the level agreed"
                )
                direction.report(watch, setup.LEVEL, deed)
            case "repeated":
                direction.report(watch, SEQUENCE, f"used the sequence number {number} again")
            case "late":
                text = f"Telegram {number} of {_in_sentence(direction)} came after later ones {direction.where}"
                watch.report(SEQUENCE, direction.sender if telegram.by_bench else "line", text, certain=True)
            case _:
                direction.report(watch, setup.FORMAT, "sent a telegram that is too short or has no safety level")
        direction.spoiled = telegram.status not in ("repeated", "late")
        if link and direction.spoiled:
            self._lose(link, direction)

    def _report_gap(self, telegram: Telegram, direction: Direction, multicast: bool) -> None:
        if direction.spoiled or direction.number is None or telegram.sequence is None:
            return
        step = stl.difference(telegram.sequence, direction.number)
        lost = f"{step - 1} telegram(s) are missing" if 1 < step < 2**16 else "telegrams may be missing"
        text = f"The numbers of {_in_sentence(direction)} go from {direction.number} to {telegram.sequence}"
        text += f" {direction.where}: {lost}"
        if multicast:
            self._watch.report(SEQUENCE, "line", text, "SUBSET-057 6.1.1.7", certain=True, severity="note")
        else:
            self._watch.report(SEQUENCE, direction.sender if telegram.by_bench else "line", text, certain=True)

    def _lose(self, link: Link, direction: Direction) -> None:
        self.custody.doubt(direction)
        link.step, direction.random, direction.whole_since = None, None, self._watch.now
        for peer in self._stms_at(link.station):
            takeup.lose(self._watch, peer.nid, link.function, from_stm=direction.sender == "stm")
        self._watch.lost, self._watch.whole_since = True, self._watch.now

    def _end(self, link: Link, direction: Direction) -> None:
        """No telegram will tell whether the last ones in this direction were heard."""
        self.custody.doubt(direction)
        if self._watch.listening and direction.at is not None:
            for peer in self._stms_at(link.station):
                takeup.forget(self._watch, peer.nid, link.function, from_stm=direction.sender == "stm")

    def _stopped(self, direction: Direction) -> None:
        direction.silent = True
        self.custody.prove(direction)

    def _on_connection(self, telegram: Telegram, decoded: sll.Telegram, link: Link, direction: Direction) -> None:
        watch, kind, other = self._watch, decoded.kind, link.opposite(direction)
        if kind in _OPENING:
            self._opening(telegram, decoded, link, direction)
            return
        if telegram.status == "gap" or direction.at is None:
            self._report_gap(telegram, direction, multicast=False)
            self._lose(link, direction)
            if link.closed_by == direction.sender:
                link.closed_by = None
        else:
            self._in_turn(link, direction, other, direction.at)
        self._link, self._direction, direction.number = link, direction, telegram.sequence
        if kind == Command.DISCONNECT:
            setup.disconnect(watch, link, direction, decoded, self._stopped)
            self._end(link, other)
        elif kind is not None:
            if kind in (Command.AUTHENTICATION, Command.AUTHENTICATION_ACK):
                setup.authentication(watch, link, direction, decoded)
            if link.step != setup.RUNNING or link.closed_by or kind not in (Command.DATA, Command.IDLE):
                setup.check_order(watch, link, direction, kind)
            if kind in _STAMPED:
                self._clock.stamp(watch, direction, decoded.net)

    def _in_turn(self, link: Link, direction: Direction, other: Direction, before: int) -> None:
        watch = self._watch
        if direction.held:
            self.custody.prove(direction)
        if 0 < direction.idle_timeout < watch.now - before:
            setup.check_silence(watch, link, direction, watch.now - before)
        overdue = other.idle_timeout and not other.silent and before - (other.at or 0) > other.idle_timeout
        if overdue and setup.check_stopped(watch, link, other, before):
            self._stopped(other)
        if direction.sender == "onboard":
            self._clock.check_running(watch)

    def _opening(self, telegram: Telegram, decoded: sll.Telegram, link: Link, direction: Direction) -> None:
        if link.closed_by is None and link.step != setup.REQUESTED:
            for each in link.directions.values():
                self._end(link, each)
        self._link, self._direction, direction.number = link, direction, telegram.sequence
        setup.opening(self._watch, link, direction, decoded)
        if link.step == setup.REQUESTED:
            layout.check_request(self._watch, link, telegram, self._told.get(link.station))

    def _multicast(self, telegram: Telegram, decoded: sll.Telegram, direction: Direction) -> None:
        watch, kind, clock = self._watch, decoded.kind, telegram.function == stl.REFERENCE_TIME_SAP
        if telegram.status == "gap" or direction.at is None:
            self._multicast_resumes(telegram, direction, decoded.sequence)
        direction.number = decoded.sequence
        source, then = self._sources.get(telegram.function or 0, (telegram.source, 0))
        self._sources[telegram.function or 0] = telegram.source, watch.now
        if source != telegram.source and direction.at is not None and then >= direction.at:
            deed = f"sends from address {telegram.source} and from address {source}"
            direction.report_once(watch, layout.ADDRESS, deed, f"SUBSET-035 6.5.1.{6 if clock else 7}")
        if clock and source != telegram.source:
            self._clock.interrupt()
        if kind == Command.SYNC and clock:
            self._clock.sync(watch, direction, decoded.net)
        elif kind == Command.STARTUP:
            self._startups[direction].startup(watch, direction, decoded.net)
            for told in self._told.values() if telegram.sap == Sap.ODOMETER else ():
                layout.check_odometer(watch, direction, telegram.source, told)
        elif kind == Command.MULTICAST_DATA:
            self._startups[direction].data(watch, direction)
            self._clock.stamp(watch, direction, decoded.net)

    def _multicast_resumes(self, telegram: Telegram, direction: Direction, number: int) -> None:
        self._startups[direction] = Startups(self._watch.now, from_start=number == 0)
        clock = telegram.function == stl.REFERENCE_TIME_SAP
        if clock:
            self._clock.interrupt()
        if direction.number is None or number > direction.number:
            self._report_gap(telegram, direction, multicast=True)
            return
        # The sender has restarted.
        direction.transfer_times = None
        if self._watch.listening:
            takeup.lose_all(self._watch)
        if clock:
            self._clock = Clock()
            self._told.clear()


def _in_sentence(direction: Direction) -> str:
    return direction.who.replace("The ", "the ", 1)
