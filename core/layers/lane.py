"""Follows the sequence numbers of one direction of a connection, or of one multicast, as a third party can."""

from typing import Final

from core.clock import SECOND, Time
from core.layers import sll, stl
from core.layers.sll import Command, Route
from core.trace.events import Status

COPY_TIME: Final[Time] = 2 * SECOND
"""How long after a telegram the same bytes on the same bus are a copy. A log need not tell its two buses apart."""
_REMEMBERED: Final = 64
_FORGOTTEN: Final[Time] = 10 * SECOND
"""After such a silence, the connection may have been set up again unheard."""
_OPENING: Final = (Command.CONNECT_REQUEST, Command.CONNECT_CONFIRM)


class Lane:
    __slots__ = ("_at", "_first", "_older", "_recent", "_whole", "closed", "last", "level", "multicast", "route")

    def __init__(self, route: Route | None, multicast: bool) -> None:
        self.route = route
        """None where the log does not give all of it. The CRC then cannot be checked."""
        self.multicast = multicast
        self.level: sll.Level | None = None
        self.last: int | None = None
        self.closed = False
        self._first = 0
        """Every number from here to `last` was heard."""
        self._whole = multicast
        self._at: Time = 0
        self._recent: dict[bytes, tuple[Time, int, int]] = {}
        self._older: dict[bytes, tuple[Time, int, int]] = {}

    def follow(self, time: Time, data: bytes, telegram: sll.Telegram, bus: int) -> tuple[Status, int]:
        """What a telegram is to this lane, and its sequence number: the whole one, or else the low byte."""
        last, route = self.last, self.route
        if last is not None and telegram.level == self.level and telegram.kind not in _OPENING:
            number = (last + 1) % sll.WRAP
            in_turn = telegram.sequence == (number if self.multicast else number & 0xFF)
            if in_turn and (route is None or sll.crc_holds(route, data, number)):
                return "sound", self._take(time, data, number, bus)
        return self._out_of_turn(time, data, telegram, bus)

    def has_just_had(self, time: Time, data: bytes, bus: int) -> bool:
        """Instead of `follow`, where the numbers cannot be followed: whether this is a copy."""
        earlier = self._recent.get(data) or self._older.get(data)
        self._take(time, data, data[0], bus)
        return earlier is not None and time - earlier[0] <= COPY_TIME

    def _take(self, time: Time, data: bytes, number: int, bus: int) -> int:
        self.last, self._at = number, time
        shown = number if self._whole else number & 0xFF
        if len(self._recent) >= _REMEMBERED // 2:
            self._older, self._recent = self._recent, {}
        self._recent[data] = time, bus, shown
        return shown

    def _out_of_turn(self, time: Time, data: bytes, telegram: sll.Telegram, bus: int) -> tuple[Status, int]:
        opening = telegram.kind in _OPENING
        if earlier := self._recent.get(data) or self._older.get(data):
            then, its_bus, number = earlier
            # An STM may use the same random number each time that it connects.
            if its_bus != bus or (time - then <= COPY_TIME and not (opening and self.closed)):
                return "copy", number
        fresh = opening or self.last is None
        if telegram.level != self.level and not fresh and time - self._at < _FORGOTTEN:
            return "level", telegram.sequence
        guess = int.from_bytes(telegram.net[:4], "little") if opening else (self.last or 0)
        found = self._number(data, telegram, guess, sure=not fresh)
        if found is None:
            return "crc", telegram.sequence
        proven = self.multicast or (self.route is not None and telegram.level != 0)
        if not fresh and (behind := self._behind(time, found, proven, bus)):
            return behind, found if self._whole else found & 0xFF
        self.level, self._first, self._whole, self.closed = telegram.level, found, proven or opening, False
        return "sound" if fresh else "gap", self._take(time, data, found, bus)

    def _number(self, data: bytes, telegram: sll.Telegram, guess: int, sure: bool) -> int | None:
        """The whole sequence number with which the CRC holds. Without a CRC, the nearest to the guess."""
        route = self.route
        if self.multicast:
            return telegram.sequence if route is None or sll.crc_holds(route, data) else None
        number = (guess + (telegram.sequence - guess + _REMEMBERED) % 256 - _REMEMBERED) % sll.WRAP
        if route is None or sll.crc_holds(route, data, number):
            return number
        # Solving leaves SL 2 only 8 bits of check, so there a telegram that comes in its turn is more likely damaged.
        if telegram.level == 2 and sure and number == (guess + 1) % sll.WRAP:
            return None
        return sll.solve_sequence(route, data)

    def _behind(self, time: Time, number: int, proven: bool, bus: int) -> Status | None:
        """What a telegram is whose number was due earlier. None if the numbers go on from it."""
        back = stl.difference(self.last or 0, number)
        if not 0 <= back <= _REMEMBERED:
            return None
        # A sender that starts anew may use its numbers again.
        silence = COPY_TIME if self.multicast or not proven else _FORGOTTEN
        if self.closed or time - self._at > silence or (self.multicast and number == 0 and back):
            return None
        heard = stl.difference(number, self._first) >= 0
        if not heard and any(each != bus for _, each, _ in self._recent.values()):
            return "copy"
        if back and not proven:  # A low byte alone may have come round again.
            return None
        return "repeated" if heard else "late"
