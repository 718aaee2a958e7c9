"""The nodes as the bench plays them: they put up with more than a device does, and send wrong telegrams on request."""

from typing import Final, cast

from core.clock import MS, SECOND, Time
from core.layers import sll, stl
from core.layers.clocks import ReferenceClock
from core.layers.connection import Connection
from core.layers.link_tables import DATA
from core.layers.node import Node, Parts
from core.layers.onboard_node import OnboardNode
from core.layers.parameters import Complaint, Parameters
from core.layers.safe_link import NEVER, SafeLink
from core.layers.sll import Command, Level, Route
from core.layers.spoils import Spoil
from core.layers.stm_node import StmNode
from core.trace.frames import Sap

_FAR: Final = 60 * SECOND // MS
"""The receiver's own transfer times are not known, but none will be this long."""
_OF_ANY_TELEGRAM: Final = ("crc", "lose", "repeat", "reorder", "lower_level")


class SpoilingLink(SafeLink):
    spoil: Spoil | None = None

    @property
    def deadline(self) -> Time:
        """If no message follows at once, an Idle is the telegram to spoil."""
        return self.now if self.spoil in _OF_ANY_TELEGRAM and self.state == DATA else super().deadline

    def arm(self, now: Time, spoil: Spoil) -> None:
        self.now = now
        if spoil == "connect_request":
            self.emit(Command.CONNECT_REQUEST, self.setup())
            return
        if spoil == "silence":
            self.send_idle()
        self.spoil = spoil

    def tick(self, now: Time) -> None:
        super().tick(now)
        if self.spoil in _OF_ANY_TELEGRAM and self.state == DATA:
            self.send_idle()

    def authentication(self) -> bytes:
        right = super().authentication()
        node = cast("BenchOnboard | BenchStms", cast(Connection, self.user).node)
        if self.route.sap not in node.wrong_authentications:
            return right
        node.wrong_authentications.remove(self.route.sap)
        return bytes((right[0] ^ 0x80,)) + right[1:]

    def encode(self, kind: int, net: bytes) -> bytes:
        if self.spoil == "lower_level":
            return sll.encode(self.route, 2 if self.level == 4 else 0, kind, self.sequence, net)
        return sll.encode(self.route, self.level, kind, self.sequence, net, crc_error=int(self.spoil == "crc"))

    def transmit(self, telegram: bytes) -> None:
        spoil = self.spoil
        if spoil == "silence" and self.state == DATA:
            return
        if spoil == "silence" or spoil in _OF_ANY_TELEGRAM:
            self.spoil = None
        if spoil in ("lose", "reorder"):
            self.send_idle()
        if spoil != "lose":
            super().transmit(telegram)
        if spoil == "repeat":
            super().transmit(telegram)


class _SpoilingConnection(Connection):
    def stamp(self) -> int:
        link = cast(SpoilingLink, self.link)
        if link.spoil not in ("too_old", "too_young") or self.phase != "running":
            return super().stamp()
        error, link.spoil = -_FAR if link.spoil == "too_old" else _FAR, None
        return super().stamp() + error


class SpoilingClock(ReferenceClock):
    """The time stamps stay right, so that nothing but the Syncs can make an STM react."""

    spoil: Spoil | None = None
    _told = 0

    def sync(self, now: Time) -> stl.Sync | None:
        sync = super().sync(now)
        return None if self.spoil == "clock_stops" else sync

    def told(self, now: Time) -> int:
        if self.spoil != "clock_stands":
            # Twice the limit, and far beyond what the two clocks of a real desk leave open.
            jump = 2 * stl.MAX_CLOCK_STRAY + 30 * self._parameters.slack if self.spoil == "clock_jumps" else 0
            self._told = self.read(now + jump)
        return self._told


_PARTS: Final = Parts(SpoilingLink, _SpoilingConnection, SpoilingClock)


class BenchOnboard(OnboardNode):
    """It answers at any address of an on-board and at any level. The monitor tells where that is wrong."""

    clock: SpoilingClock

    def __init__(self, parameters: Parameters, seed: int, now: Time, epoch: Time) -> None:
        super().__init__(parameters, _PARTS, seed, now, epoch)
        self.wrong_authentications: set[int] = set()
        """The SAPs on which the next one is to be wrong."""

    @property
    def sources(self) -> set[int]:
        """The addresses that it has sent from."""
        return {route.source for route in self._sequences} | {route.target for route in self.connections}

    def start_anew(self, quick_until: Time) -> None:
        """The STM has been switched on or off. Its connections are gone without a word, and the clock runs on."""
        self.connections, self.functions, self.wrong_authentications = {}, {}, set()
        self.clock.spoil, self.clock.quick_until = None, quick_until
        if quick_until > self.now:
            self.clock.deadline = min(self.clock.deadline, self.now + self.parameters.first_sync_interval)

    def admits(self, route: Route, level: Level) -> bool:
        return True

    def opened(self, connection: Connection) -> None:
        if connection.route.sap == Sap.CONTROL:
            self.clock.quick_until = -NEVER
        super().opened(connection)


class BenchStms(StmNode):
    def __init__(self, parameters: Parameters, seed: int) -> None:
        super().__init__(parameters, _PARTS, seed)
        self._barred: set[Route] = set()
        self.wrong_authentications: set[int] = set()

    def renewed(self, connection: Connection) -> SafeLink:
        """A played STM that connects after a final disconnection has been restarted."""
        self._barred.add(connection.route)
        return SpoilingLink(connection, connection.route, self.parameters, master=True)

    def opened(self, connection: Connection) -> None:
        self._barred.discard(connection.route)

    def closed(self, connection: Connection, final: bool, complaint: Complaint | None) -> None:
        if complaint and complaint.nature == "silence" and connection.route in self._barred:
            complaint = Complaint("took no connection after a final disconnection", "SUBSET-057 5.2.5.5", "barred")
        super().closed(connection, final, complaint)


def link_of(node: Node, nid_stm: int, sap: int) -> SpoilingLink | None:
    connection = node.connection_of(nid_stm, sap)
    return cast(SpoilingLink, connection.link) if connection else None
