"""A logical connection of the Safe Time Layer, as its master or its slave (SUBSET-056 7.6 and 7.7)."""

from collections import deque
from typing import TYPE_CHECKING, Final, Literal, TypeAlias

from core.clock import SECOND, Time, format_duration
from core.layers import sll, stl
from core.layers.link_tables import DEFECT, IDLE
from core.layers.listener import message_in
from core.layers.parameters import Complaint
from core.layers.safe_link import NEVER, SafeLink
from core.layers.sll import COMMAND_NAMES, Command, Level, Reason, Route
from core.trace.frames import Frame, Kind

if TYPE_CHECKING:
    from core.layers.node import Node

Phase: TypeAlias = Literal["closed", "linking", "waiting", "running"]
"""Waiting is for Ready to Run at the master, and for Run at the slave. Disconnect Final is the link's Defect."""

NOT_OPEN: Final = "its connection is not open"
_BRIEF: Final[Time] = SECOND
"""A disconnection that is asked for so soon after the connection waits for the messages before it."""


class Connection:
    """The application's wishes wait here, in order, until the set-up allows them."""

    def __init__(self, node: "Node", route: Route, *, master: bool) -> None:
        self.node, self.route, self.master = node, route, master
        self.link: SafeLink = node.parts.link(self, route, node.parameters, master=master)
        self.phase: Phase = "closed"
        self.level: Level = 4
        """At which the master connects next."""
        self.stms: list[int] = []
        """Those that the application knows on it. Several may share an address (SUBSET-035 6.3.1.4)."""
        self._wishes: deque[Frame] = deque()
        self._asked_at: Time = 0
        self._setup_due = NEVER
        self._on_request = False

    @property
    def deadline(self) -> Time:
        return min(self._setup_due, self.link.deadline)

    def take(self, frame: Frame) -> None:
        """CONNECT, DATA or DISCONNECT from the application."""
        if frame.kind == Kind.CONNECT:
            self._asked_at = self.node.now
        elif frame.kind == Kind.DISCONNECT and self.node.now - self._asked_at > _BRIEF:
            self._wishes.clear()
        self._wishes.append(frame)
        self.go_on()

    def go_on(self) -> None:
        while self._wishes and not self._must_wait(self._wishes[0]):
            frame = self._wishes.popleft()
            if frame.kind == Kind.CONNECT:
                self._connect(frame)
            elif frame.kind == Kind.DISCONNECT:
                self._close_on_request(final=frame.final)
            elif self.phase != "running":
                self.node.unsent.append((frame, NOT_OPEN))
            elif len(frame.payload) > (room := self._room()):
                self.node.unsent.append((frame, f"a telegram of SL {self.link.level} has room for {room} bytes"))
            else:
                self._send(Command.DATA, frame.payload)

    def _room(self) -> int:
        return sll.MAX_TELEGRAM - sll.HEADER - stl.STAMP - sll.CRC_SIZES[self.link.level]

    def _must_wait(self, frame: Frame) -> bool:
        if frame.kind == Kind.CONNECT:
            return not self.node.synchronised  # 7.6.1.2
        return frame.kind == Kind.DATA and self.phase in ("linking", "waiting")

    def _connect(self, frame: Frame) -> None:
        self._close_on_request(final=False)
        if self.link.state == DEFECT:
            self.link = self.node.renewed(self)
        if self.link.state == IDLE:
            self.phase, self.stms = "linking", [frame.nid_stm]
            self.link.connect(self.node.now, self.level)

    def _close_on_request(self, *, final: bool) -> None:
        self._on_request = True
        self.close(Reason.APPLICATION_STL, final=final)
        self._on_request = False

    def close(self, reason: int, *, final: bool, complaint: Complaint | None = None) -> None:
        self.link.disconnect(self.node.now, reason, final=final, complaint=complaint)

    def tick(self) -> None:
        if self._setup_due <= self.node.now:
            awaited = COMMAND_NAMES[Command.READY_TO_RUN if self.master else Command.RUN]
            text = f"sent no {awaited} within {format_duration(stl.SETUP_LIMIT)}"
            reason = Reason.MASTER_TIMEOUT if self.master else Reason.SLAVE_TIMEOUT
            self.close(reason, final=False, complaint=Complaint(text, "SUBSET-056 9.12.1.1", "silence"))
        self.link.tick(self.node.now)

    def _send(self, kind: int, message: bytes = b"") -> None:
        self.link.send(self.node.now, kind, stl.stamped(message, self.stamp()))

    def stamp(self) -> int:
        return self.node.clock.read(self.node.now)

    def wrong_age(self, stamp: int) -> tuple[int, Complaint] | None:
        partner = self.link.partner
        return self.node.wrong_age(stamp, partner.static_time, partner.dynamic_time)

    # For the Safe Link Layer

    def random(self) -> int:
        return self.node.random()

    def transmit(self, telegram: bytes) -> None:
        self.node.transmit(self.route, telegram)

    def admits(self, level: Level) -> bool:
        return self.node.admits(self.route, level)

    def linked(self) -> None:
        self.phase, self._setup_due = "waiting", self.node.now + stl.SETUP_LIMIT + self.node.parameters.slack
        if not self.master:
            self._send(Command.READY_TO_RUN)

    def delivered(self, kind: int | None, net: bytes) -> None:
        awaited = Command.DATA if self.phase == "running" else Command.READY_TO_RUN if self.master else Command.RUN
        if kind != awaited:
            return  # Figures 11 and 12 have no transition for it, and 6.1.1.6 has reserved commands ignored.
        if (parts := stl.unstamped(net)) is None:
            complaint = Complaint("sent a telegram without its time stamp", "SUBSET-056 5.4.1.1")
            self.close(Reason.OTHER_STL, final=False, complaint=complaint)
        elif wrong := self.wrong_age(parts[1]):
            self.close(wrong[0], final=False, complaint=wrong[1])  # 7.8.1.14.4
        elif kind == Command.DATA:
            self.node.message(self, message_in(net) or b"")
        else:
            self.phase, self._setup_due = "running", NEVER
            if self.master:
                self._send(Command.RUN)
            self.node.opened(self)
            self.go_on()

    def unlinked(self, final: bool, complaint: Complaint | None) -> None:
        self.phase, self._setup_due = "closed", NEVER
        if not self._on_request:
            self._wishes.clear()
            self.node.closed(self, final, complaint)
        self.stms = []
