"""Faults of the safety layers. Each overrides one small method, and shows only on a bus."""

from collections.abc import Callable, Sequence
from typing import Final, TypeVar

from core.clock import SECOND, Time
from core.layers import sll, stl
from core.layers.clocks import LocalClock, ReferenceClock
from core.layers.connection import Connection
from core.layers.link_tables import DATA
from core.layers.node import Parts
from core.layers.onboard_node import OnboardNode
from core.layers.parameters import Complaint, Function
from core.layers.safe_link import SafeLink
from core.layers.sll import Command, Level, Reason, Route
from core.layers.stm_node import StmNode
from core.reference.fault import Fault
from core.trace.frames import Side

_T = TypeVar("_T")
_IN_A_WHILE: Final[Time] = 20 * SECOND
"""A sender's fault begins so long after the start. One that showed at once would keep every case from beginning."""

FAULTS: Final[list[Fault]] = []
_CLASSES: Final[dict[str, type]] = {}


def _fault(name: str, clause: str, description: str, *only: Side) -> Callable[[type[_T]], type[_T]]:
    """For both devices, unless one is named. The STM's has the prefix stm-."""

    def enter(kind: type[_T]) -> type[_T]:
        for side in only or ("onboard", "stm"):
            full = f"stm-{name}" if side == "stm" else name
            FAULTS.append(Fault(full, side, clause, description, "bus"))
            _CLASSES[full] = kind
        return kind

    return enter


class Build:
    def __init__(self, classes: Sequence[type]) -> None:
        self._classes = classes
        self.parts = Parts(self.part(SafeLink), self.part(Connection), self.part(ReferenceClock), self.part(LocalClock))

    def part(self, sound: type[_T]) -> type[_T]:
        faulty = tuple(each for each in self._classes if issubclass(each, sound))
        return type(sound.__name__, faulty, {}) if faulty else sound


def build_with(side: Side, names: Sequence[str]) -> Build:
    return Build([_CLASSES[fault.name] for fault in FAULTS if fault.role == side and fault.name in names])


# As a receiver


@_fault("crc-not-checked", "SUBSET-057 5.2.5.7.3", "A telegram with a wrong CRC is taken.")
class _CrcNotChecked(SafeLink):
    def crc_holds(self, data: bytes, number: int) -> bool:
        return True


@_fault("second-error-not-final", "SUBSET-057 5.2.5.8.4", "A second bad telegram is treated as a first one.")
class _SecondErrorNotFinal(SafeLink):
    def is_second_error(self) -> bool:
        return False


@_fault("lost-telegram-tolerated", "SUBSET-057 5.2.5.7.3", "A sequence number beyond the next one is taken.")
class _GapTolerated(SafeLink):
    def out_of_turn(self, ahead: int) -> Complaint | None:
        if ahead < 0:
            return super().out_of_turn(ahead)
        self.expected = (self.expected or 0) + ahead
        return None


@_fault("sequence-not-checked", "SUBSET-057 5.2.5.7.3", "Telegrams are taken in any order, and more than once.")
class _SequenceNotChecked(SafeLink):
    def out_of_turn(self, ahead: int) -> Complaint | None:
        self.expected = (self.expected or 0) + ahead
        return None


@_fault("authentication-not-checked", "SUBSET-057 5.2.5.8.3", "Any authentication number is taken.")
class _AuthenticationNotChecked(SafeLink):
    def is_authentic(self, net: bytes) -> bool:
        return True


@_fault("lower-level-accepted", "SUBSET-057 5.1.3.1", "A telegram is checked at the level that it claims for itself.")
class _LowerLevelAccepted(SafeLink):
    def wrong_level(self, telegram: sll.Telegram) -> Complaint | None:
        return None


@_fault("no-idle-supervision", "SUBSET-057 5.2.5.7.4", "A silent partner is never noticed.")
class _NoIdleSupervision(SafeLink):
    def supervise(self) -> None:
        pass


@_fault("second-request-ignored", "SUBSET-057 5.2.5.7.5", "A Connect Request on an open connection is passed over.")
class _SecondRequestIgnored(SafeLink):
    def handle(self, event: str, reason: int = Reason.OTHER, complaint: Complaint | None = None) -> None:
        if (self.state, event) != (DATA, "ConReq_rcv"):
            super().handle(event, reason, complaint)


@_fault("old-stamp-accepted", "SUBSET-056 7.8.1.14.2", "A message is taken however old it is.")
class _OldStampAccepted(Connection):
    def wrong_age(self, stamp: int) -> tuple[int, Complaint] | None:
        wrong = super().wrong_age(stamp)
        return None if wrong and wrong[0] == Reason.STAMP_TOO_OLD else wrong


@_fault("young-stamp-accepted", "SUBSET-056 7.8.1.14.1", "A message with a time stamp in the future is taken.")
class _YoungStampAccepted(Connection):
    def wrong_age(self, stamp: int) -> tuple[int, Complaint] | None:
        wrong = super().wrong_age(stamp)
        return None if wrong and wrong[0] == Reason.STAMP_TOO_YOUNG else wrong


@_fault("clock-jump-ignored", "SUBSET-056 7.4.3.5", "The local clock follows a jump of the reference time.", "stm")
class _ClockJumpIgnored(LocalClock):
    def wrong_pair(self, stray: int) -> Complaint | None:
        return None


@_fault("standing-clock-ignored", "SUBSET-056 7.4.3.3", "A reference time that stands still is passed over.", "stm")
class _StandingClockIgnored(LocalClock):
    _before = -1

    def sync(self, sync: stl.Sync, came: Time, *, exact: bool) -> Complaint | None:
        before, self._before = self._before, sync.previous_time
        if self.state == "synchronised" and before == sync.previous_time:
            sync = sync._replace(previous_time=self.read(self.heard))
        return super().sync(sync, came, exact=exact)


@_fault("missing-sync-ignored", "SUBSET-056 7.4.1.6", "The local clock stays synchronised with no Sync.", "stm")
class _MissingSyncIgnored(LocalClock):
    def no_resynchronisation(self) -> Complaint | None:
        return None


@_fault("lower-levels-refused", "SUBSET-035 6.2.1.3", "Only a Connect Request of SL 4 is answered.", "onboard")
class _LowerLevelsRefused(OnboardNode):
    def admits(self, route: Route, level: Level) -> bool:
        return level == 4 and super().admits(route, level)


@_fault("told-address-ignored", "SUBSET-035 6.3.1.3", "Every function is sought at address 2.", "stm")
class _ToldAddressIgnored(StmNode):
    def place_of(self, sap: int) -> Function:
        return Function(level=super().place_of(sap).level)


@_fault("told-level-ignored", "SUBSET-035 10.1.1.4", "Every connection is opened at SL 4.", "stm")
class _ToldLevelIgnored(StmNode):
    def place_of(self, sap: int) -> Function:
        return Function(super().place_of(sap).address)


# As a sender


class _Ageing(SafeLink):
    _opened: Time = 0

    def setup(self) -> bytes:
        self._opened = self.now
        return super().setup()

    @property
    def aged(self) -> bool:
        return self.state == DATA and self.now - self._opened > _IN_A_WHILE


@_fault("wrong-crc-sent", "SUBSET-057 5.1.3", "After 20 s of a connection, an Idle has a wrong CRC.")
class _WrongCrcSent(_Ageing):
    def encode(self, kind: int, net: bytes) -> bytes:
        wrong = kind == Command.IDLE and self.aged
        return sll.encode(self.route, self.level, kind, self.sequence, net, crc_error=int(wrong))


@_fault("sequence-number-skipped", "SUBSET-057 5.1.2.1", "After 20 s of a connection, a sequence number is left out.")
class _SequenceNumberSkipped(_Ageing):
    def send_idle(self) -> None:
        if self.aged:
            self.sequence = (self.sequence + 1) % sll.WRAP
        super().send_idle()


@_fault("idle-not-sent", "SUBSET-057 5.2.6", "After 20 s of a connection, no more Idle is sent.")
class _IdleNotSent(_Ageing):
    def send_idle(self) -> None:
        if not self.aged:
            super().send_idle()


@_fault("stale-stamps-sent", "SUBSET-056 5.4.1.1", "After 20 s of a connection, the time stamps stand still.")
class _StaleStampsSent(Connection):
    _opened: Time = 0

    def linked(self) -> None:
        self._opened = self.node.now
        super().linked()

    def stamp(self) -> int:
        return self.node.clock.read(min(self.node.now, self._opened + _IN_A_WHILE))


@_fault("reference-time-jumps", "SUBSET-056 7.4.3.5", "After 20 s, the time in the Syncs is 5 s ahead.", "onboard")
class _ReferenceTimeJumps(ReferenceClock):
    def told(self, now: Time) -> int:
        return self.read(now + 5 * SECOND if now > self.quick_until + _IN_A_WHILE else now)


@_fault("syncs-stop", "SUBSET-056 7.3.1.2", "After 20 s, no more Sync is sent.", "onboard")
class _SyncsStop(ReferenceClock):
    def sync(self, now: Time) -> stl.Sync | None:
        sync = super().sync(now)
        return None if now > self.quick_until + _IN_A_WHILE else sync
