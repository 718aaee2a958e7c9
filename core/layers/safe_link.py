"""One end of a point-to-point connection of the Safe Link Layer (SUBSET-057 chapter 5). Time is handed in."""

from typing import Final, Protocol

from core.clock import MS, SECOND, Time, format_duration
from core.layers import sll, stl
from core.layers.link_tables import (
    AWAITS_ACKNOWLEDGEMENT,
    AWAITS_AUTHENTICATION,
    AWAITS_CONFIRM,
    DATA,
    DEFECT,
    IDLE,
    WITH_SAFETY,
    WITHOUT_SAFETY,
)
from core.layers.parameters import Complaint, Parameters
from core.layers.sll import COMMAND_NAMES, Command, Level, Reason, Route

NEVER: Final[Time] = 2**62
ACKNOWLEDGEMENT_TIMEOUT: Final[Time] = 5 * SECOND
"""7.2.1.1."""

_UPPER_LAYER: Final = 0x20
"""From here on, a command is the upper layer's, and counts as data (5.1.1.5.1)."""
_OPENING: Final = (Command.CONNECT_REQUEST, Command.CONNECT_CONFIRM)
_AUTHENTICATING: Final = (Command.AUTHENTICATION, Command.AUTHENTICATION_ACK)
_EVENTS: Final[dict[int | None, str]] = {
    Command.CONNECT_REQUEST: "ConReq_rcv",
    Command.CONNECT_CONFIRM: "ConAck_rcv",
    Command.AUTHENTICATION: "AuthReq_rcv",
    Command.AUTHENTICATION_ACK: "AuthAck_rcv",
    Command.IDLE: "Idle_rcv",
    Command.DATA: "Data_rcv",
}
_SETTING_UP: Final = (AWAITS_CONFIRM, AWAITS_AUTHENTICATION, AWAITS_ACKNOWLEDGEMENT)
_OPEN: Final = (*_SETTING_UP, DATA)


class LinkUser(Protocol):
    """The layers above and below."""

    def random(self) -> int: ...

    def transmit(self, telegram: bytes) -> None: ...

    def admits(self, level: Level) -> bool:
        """Whether a slave answers a Connect Request of this level."""

    def linked(self) -> None: ...

    def delivered(self, kind: int | None, net: bytes) -> None: ...

    def unlinked(self, final: bool, complaint: Complaint | None) -> None: ...


class SafeLink:
    """The tables call its public actions by name, and faults override them."""

    def __init__(self, user: LinkUser, route: Route, parameters: Parameters, *, master: bool) -> None:
        """`route` is that of the telegrams which it sends."""
        self.user, self.route, self.parameters, self.master = user, route, parameters, master
        self._back = route.back
        self.state: str = IDLE
        self.level: Level = 4
        self.now: Time = 0
        self.partner = sll.Setup(0, 0)
        """What the other end said in the set-up."""
        self.heard: Time = 0
        """When the last telegram came in its turn."""
        self.sequence = 0
        """Of the next telegram to send."""
        self.expected: int | None = None
        self._random = 0
        self._first_error = -NEVER
        self._idle_due = self._silence_due = self._answer_due = NEVER
        # What the event under way brings with it.
        self._kind: int | None = None
        self._net = b""
        self._reason: int = Reason.OTHER

    @property
    def deadline(self) -> Time:
        return min(self._idle_due, self._silence_due, self._answer_due)

    # Events

    def connect(self, now: Time, level: Level) -> None:
        if self.state == IDLE:
            self.now, self.level = now, level
        self.handle("Connect_snd")

    def send(self, now: Time, kind: int, net: bytes) -> None:
        self.now, self._kind, self._net = now, kind, net
        self.handle("Data_snd")

    def disconnect(self, now: Time, reason: int, *, final: bool, complaint: Complaint | None = None) -> None:
        self.now = now
        self.handle("FDiscon_snd" if final else "Discon_snd", reason, complaint)

    def tick(self, now: Time) -> None:
        self.now = now
        if self._answer_due <= now:
            self._answer_due = NEVER
            confirming = self.state == AWAITS_CONFIRM
            text = f"did not go on with the set-up within {format_duration(ACKNOWLEDGEMENT_TIMEOUT)}"
            complaint = Complaint(text, "SUBSET-057 7.2.1.1", "silence")
            self.handle("Timeout_brk", Reason.SETUP_ERROR if confirming else Reason.AUTHENTICATION_ERROR, complaint)
        if self._silence_due <= now:
            self._silence_due = NEVER
            text = f"was silent for its idle time-out of {format_duration(self.partner.idle_timeout * MS)}"
            self.handle("Timeout_rcv", Reason.IDLE_TIMEOUT, Complaint(text, "SUBSET-057 5.2.5.7.4", "silence"))
        if self._idle_due <= now:
            self._idle_due = NEVER
            self.handle("Timeout_snd")

    def receive(self, now: Time, data: bytes) -> None:
        self.now, telegram = now, sll.decode(data)
        if self.state == DEFECT:
            return
        if telegram is None or telegram.level is None:
            self.incorrect(Complaint("sent a telegram that is too short or has no safety level", "SUBSET-057 5.1.1.5"))
        elif complaint := self.wrong_level(telegram) or self._wrong_number(telegram, data):
            self.incorrect(complaint)
        else:
            self._take(telegram, telegram.level)

    def incorrect(self, complaint: Complaint) -> None:
        """5.5.1.3.1. The time of a first one is saved in every state (f_11, f_13)."""
        if self.level and self.is_second_error():
            self.handle("2nd_Incorrect_rcv", Reason.SECOND_BAD_TELEGRAM, complaint)
        else:
            self._first_error = self.now if self.level else self._first_error
            self.handle("1st_Incorrect_rcv", Reason.FIRST_BAD_TELEGRAM, complaint)

    def handle(self, event: str, reason: int = Reason.OTHER, complaint: Complaint | None = None) -> None:
        before = self.state
        cell = (WITH_SAFETY if self.level else WITHOUT_SAFETY).get((before, event))
        if cell is None:
            return
        action, state = cell
        # An on-board can do without the STM, but no STM without the on-board (note to 5.5.1.5).
        self.state = state if state != "Final" else DEFECT if self.master else IDLE
        self._reason = reason
        if action:
            getattr(self, action)()
        if state == before:
            return
        if state in _SETTING_UP:
            self._answer_due = self.now + ACKNOWLEDGEMENT_TIMEOUT + self.parameters.slack
        elif state == DATA:
            self._answer_due = NEVER
            self.supervise()
            self.user.linked()
        else:
            self._idle_due = self._silence_due = self._answer_due = NEVER
            self.expected = None
            self.user.unlinked(state != IDLE, complaint)

    # What a telegram is

    def wrong_level(self, telegram: sll.Telegram) -> Complaint | None:
        if self.state in _OPEN and telegram.level != self.level:
            text = f"sent a telegram of SL {telegram.level} on a connection of SL {self.level}"
            return Complaint(text, "SUBSET-057 5.1.3.1")
        if telegram.level == 0 and telegram.kind in _AUTHENTICATING:
            return Complaint("authenticated at SL 0", "SUBSET-057 5.2.5.7.3")
        return None

    def _wrong_number(self, telegram: sll.Telegram, data: bytes) -> Complaint | None:
        """A telegram that opens a connection brings its own number. Before one has come, any number will do."""
        due = int.from_bytes(telegram.net[:4], "little") if telegram.kind in _OPENING else self.expected
        if due is not None and due & 0xFF == telegram.sequence and self.crc_holds(data, due):
            return None
        if telegram.level == 0:
            number: int | None = (due or 0) + (telegram.sequence - (due or 0) + 128) % 256 - 128
        else:
            number = sll.solve_sequence(self._back, data)
        if number is None or (due is not None and due & 0xFF == telegram.sequence):
            return Complaint("sent a telegram with a wrong CRC", "SUBSET-057 5.1.3")
        return None if due is None else self.out_of_turn(stl.difference(number, due))

    def crc_holds(self, data: bytes, number: int) -> bool:
        return sll.crc_holds(self._back, data, number)

    def out_of_turn(self, ahead: int) -> Complaint | None:
        if ahead > 0:
            return Complaint(f"left out {ahead} sequence number(s)", "SUBSET-057 5.1.2.1", "gap")
        return Complaint("used a sequence number again", "SUBSET-057 5.1.2.1")

    def is_second_error(self) -> bool:
        return self.now - self._first_error < self.parameters.error_period

    def is_authentic(self, net: bytes) -> bool:
        return net == sll.authentication(self.level, self._random)

    def _take(self, telegram: sll.Telegram, level: Level) -> None:
        kind, net = self._kind, self._net = telegram.kind, telegram.net
        if self.expected is not None:
            self.expected, self.heard = (self.expected + 1) % sll.WRAP, self.now
        event = "Data_rcv" if telegram.command & _UPPER_LAYER else _EVENTS.get(kind)
        if self.state == DATA and event in ("Data_rcv", "Idle_rcv"):
            self.handle(event)
        elif kind == Command.DISCONNECT:
            self._take_disconnect(sll.Disconnect.unpack(net))
        elif kind in _AUTHENTICATING and not self.is_authentic(net):
            complaint = Complaint("sent a wrong authentication number", "SUBSET-057 5.1.4")
            self.handle("Auth_err", self._unexpected_reason, complaint)
        elif event and (kind not in _OPENING or self._take_setup(level)):
            name = COMMAND_NAMES[Command.DATA if kind is None else kind]
            self.handle(event, self._unexpected_reason, Complaint(f"sent {name} out of turn", "SUBSET-057 5.5.1"))

    @property
    def _unexpected_reason(self) -> int:
        return Reason.ALREADY_CONNECTED if self.state == DATA else Reason.AUTHENTICATION_ERROR

    def _take_disconnect(self, disconnect: sll.Disconnect | None) -> None:
        if disconnect is None:
            self.incorrect(Complaint("sent a Disconnect without its reason", "SUBSET-057 5.2.5.9"))
        else:
            self.handle("FDiscon_rcv" if disconnect.final else "Discon_rcv")

    def _take_setup(self, level: Level) -> bool:
        """Whether the table is to see it."""
        setup, request = sll.Setup.unpack(self._net), self._kind == Command.CONNECT_REQUEST
        if setup is None:
            self.incorrect(Complaint("sent too short a telegram in the set-up", "SUBSET-057 5.2.1.3"))
            return False
        if self.state == (IDLE if request else AWAITS_CONFIRM):
            if request and (self.master or not self.user.admits(level)):
                return False
            self.level, self.partner, self.heard = level, setup, self.now
            self.expected = (setup.random + 1) % sll.WRAP
        return True

    # Actions (5.5.1.4 and 5.5.1.6)

    def request(self) -> None:
        """f_01"""
        self._open(Command.CONNECT_REQUEST)

    def confirm(self) -> None:
        """f_02"""
        self._open(Command.CONNECT_CONFIRM)

    def authenticate(self) -> None:
        """f_03"""
        self.emit(Command.AUTHENTICATION, self.authentication())

    def acknowledge(self) -> None:
        """f_04"""
        self.emit(Command.AUTHENTICATION_ACK, self.authentication())

    def send_data(self) -> None:
        """f_05"""
        self.emit(self._kind or Command.DATA, self._net)

    def send_idle(self) -> None:
        """f_06"""
        self.emit(Command.IDLE, b"")

    def drop(self) -> None:
        """f_07"""
        self.emit(Command.DISCONNECT, sll.Disconnect(False, self._reason).pack())

    def kill(self) -> None:
        """f_08"""
        self.emit(Command.DISCONNECT, sll.Disconnect(True, self._reason).pack())

    def deliver(self) -> None:
        """f_09"""
        self.supervise()
        self.user.delivered(self._kind, self._net)

    def supervise(self) -> None:
        """f_10. It is part of every way into Data too (f_02, f_04, f_12, f_14)."""
        if self.partner.idle_timeout:
            self._silence_due = self.now + self.partner.idle_timeout * MS + self.parameters.slack

    def authentication(self) -> bytes:
        return sll.authentication(self.level, self.partner.random)

    def setup(self) -> bytes:
        """The net data with which the next telegram would open a connection."""
        own = self.parameters
        times = own.idle_timeout // MS, own.dynamic_time // MS, own.static_time // MS
        return sll.Setup(self.sequence, *times).pack()

    def _open(self, kind: int) -> None:
        self.sequence = self._random = self.user.random()
        self.emit(kind, self.setup())

    def emit(self, kind: int, net: bytes) -> None:
        """Every telegram starts the idle interval anew. The tables say in which states its end counts."""
        telegram = self.encode(kind, net)
        self.sequence = (self.sequence + 1) % sll.WRAP
        if self.parameters.idle_timeout:
            self._idle_due = self.now + self.parameters.idle_timeout // 3
        self.transmit(telegram)

    def encode(self, kind: int, net: bytes) -> bytes:
        return sll.encode(self.route, self.level, kind, self.sequence, net)

    def transmit(self, telegram: bytes) -> None:
        self.user.transmit(telegram)
