"""One channel of a python-can interface, shared by ISO-TP and discrete I/O."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import can
from can.util import cast_from_string

from core.errors import InputError, nearest
from drivers.can_options import options_of
from drivers.link import LinkError
from drivers.transport import Damage, cause_of, read_options, take_number, unknown_option

SEND_LIMIT_S = 0.4
FAILING_LIMIT_S = 1.0
MAX_STANDARD_ID = 0x7FF
_IDS = range(2**29)
_OPTIONS = ("bitrate", "tx", "rx", "padding")
_RESERVED = ("interface", "channel", "ignore_config", "config_context")
_PUNCTUAL = ("socketcan", "virtual", "slcan", "pcan", "vector", "kvaser")
"""Interfaces that keep to a short time-out of `recv`."""
_OWN_ERROR_FRAMES = ("pcan", "vector", "kvaser", "ixxat", "nican", "nixnet", "neovi", "usb2can")
"""The other interfaces lay an error frame out as Linux does (linux/can/error.h)."""
_CONTROLLER_PROBLEM, _RECEIVE_OVERFLOW = 0x04, 0x01

# Their errors are reported as the link's own. With no handler, Python would print each one as well.
for _library in ("can", "isotp"):
    logging.getLogger(_library).addHandler(logging.NullHandler())


@dataclass(frozen=True, slots=True)
class Settings:
    interface: str
    channel: str
    bitrate: int
    tx: int
    rx: int
    extra: dict[str, Any] = field(default_factory=dict)
    """Arguments of the interface itself, such as app_name."""
    padding: int | None = None
    """The byte that fills each CAN frame of ISO-TP up to 8."""

    @property
    def name(self) -> str:
        return f"can:{self.interface}/{self.channel}"


def parse(url: str) -> Settings:
    place, _, query = url.partition(":")[2].partition("?")
    interface, _, channel = place.partition("/")
    if not interface or not channel:
        raise InputError(f"{url}: expected can:INTERFACE/CHANNEL, as in can:pcan/PCAN_USBBUS1?bitrate=500000")
    if interface not in can.VALID_INTERFACES:
        raise InputError(f"{url}: python-can has no interface {interface!r}{nearest(interface, can.VALID_INTERFACES)}")
    options = read_options(url, query)
    bitrate = take_number(url, options, "bitrate", 500_000, range(1000, 1_000_001))
    tx, rx = take_number(url, options, "tx", 0x700, _IDS), take_number(url, options, "rx", 0x708, _IDS)
    if tx == rx:
        raise InputError(f"{url}: tx and rx must be different identifiers")
    padding = take_number(url, options, "padding", 0, range(256)) if "padding" in options else None
    taken = options_of(interface) if options else None
    for key in options:
        if key in _RESERVED or (taken is not None and key not in taken):
            raise unknown_option(url, key, [*_OPTIONS, *(taken or ())])
    extra = {key: cast_from_string(text) for key, text in options.items()}
    if interface == "neovi" and "serial" in options:
        extra["serial"] = options["serial"]  # It is compared as a text, even where it has only digits.
    return Settings(interface, channel, bitrate, tx, rx, extra, padding)


class CanPort:
    """Only one thread calls `read`. Any may call `write`."""

    def __init__(self, settings: Settings) -> None:
        self.settings, self.name = settings, settings.name
        self.counts = {"CAN error frames": 0, "CAN receive errors": 0}
        self.taps: list[Callable[[can.Message], None]] = []
        """Called by the reading thread with every data frame."""
        self._writing = threading.Lock()
        self._failing_since: float | None = None
        self._closed = False
        self.punctual = settings.interface in _PUNCTUAL
        self.idle = False
        """Whether the last `read` found nothing at all."""
        channel = int(settings.channel) if settings.channel.isdecimal() else settings.channel
        try:
            self._bus = can.Bus(
                channel, settings.interface, ignore_config=True, bitrate=settings.bitrate, **settings.extra
            )
        except Exception as error:  # A missing vendor library shows as anything from OSError to NameError.
            raise LinkError(f"cannot open {self.name}: {cause_of(error)}") from None
        if settings.interface == "serial" and (line := getattr(self._bus, "_ser", None)):
            # This interface ignores the time-out of `send`, and would wait for ever on a full line.
            line.write_timeout = SEND_LIMIT_S

    def read(self, timeout: float) -> can.Message | Damage | None:
        """The adapter's time stamps are never used: they may be hours off, or follow the wall clock."""
        self.idle = False
        try:
            message = self._bus.recv(timeout)
        except Exception as error:  # The serial interface, for one, raises TypeError on half a frame.
            return self._failed(error)
        self._failing_since, self.idle = None, message is None
        if message is None or message.is_remote_frame:
            return None
        if message.is_error_frame:
            self.counts["CAN error frames"] += 1
            # After any other error the controller sends the spoilt frame again, so nothing is missing.
            return Damage(f"the receive buffer of {self.name} overflowed") if self._overflowed(message) else None
        for tap in self.taps:
            tap(message)
        return message

    def _overflowed(self, error: can.Message) -> bool:
        if self.settings.interface in _OWN_ERROR_FRAMES or len(error.data) < 2:
            return False
        return bool(error.arbitration_id & _CONTROLLER_PROBLEM and error.data[1] & _RECEIVE_OVERFLOW)

    def _failed(self, error: Exception) -> Damage | None:
        self.counts["CAN receive errors"] += 1
        if self._failing_since is None:
            self._failing_since = time.perf_counter()
            return Damage(f"a receive on {self.name} failed: {cause_of(error)}")
        if time.perf_counter() - self._failing_since > FAILING_LIMIT_S:
            raise LinkError(f"{self.name} cannot be read: {cause_of(error)}") from None
        time.sleep(0.005)
        return None

    @property
    def carries_fd(self) -> bool:
        """An adapter that is open for classic CAN may send a CAN FD message as a classic one, and not say so."""
        fd = (can.CanProtocol.CAN_FD, can.CanProtocol.CAN_FD_NON_ISO)
        return self.settings.interface == "virtual" or self._bus.protocol in fd

    def write(self, identifier: int, data: bytes, *, extended: bool, fd: bool = False, switch: bool = False) -> None:
        """`switch` sends the data of a CAN FD frame at the higher bit rate."""
        message = can.Message(
            arbitration_id=identifier, data=data, is_extended_id=extended, is_fd=fd, bitrate_switch=switch
        )
        with self._writing:
            # The first try always has the same time-out, because slcan sets its port up again for each new one.
            end, left = time.perf_counter() + SEND_LIMIT_S, SEND_LIMIT_S
            while True:
                try:
                    # An interface that waits gets all the time that is left. Some keep a frame queued after their
                    # time-out, and a second try would send it twice.
                    self._bus.send(message, left)
                    return
                except (can.CanError, OSError) as error:
                    if self._closed or time.perf_counter() >= end - 0.02:
                        raise LinkError(f"cannot send on {self.name}: {cause_of(error)}") from None
                time.sleep(0.001)
                left = max(end - time.perf_counter(), 0.001)

    def close(self) -> None:
        self._closed = True
        with suppress(can.CanError, OSError):
            self._bus.shutdown()
