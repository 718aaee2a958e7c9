"""One channel of a python-can interface, shared by ISO-TP and discrete I/O."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

import can
from can.util import cast_from_string

from core.errors import InputError, nearest
from drivers.link import LinkError
from drivers.transport import Damage, cause_of, read_options, take_number, unknown_option

SEND_LIMIT_S = 0.4
FAILING_LIMIT_S = 1.0
MAX_STANDARD_ID = 0x7FF
_IDS = range(2**29)
_OPTIONS = ("bitrate", "tx", "rx")
_RESERVED = ("interface", "channel", "ignore_config", "config_context")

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
    for key in options:
        # python-can ignores what it does not know, so a misspelt option would silently leave the default in force.
        if key in _RESERVED or get_close_matches(key.lower(), (*_OPTIONS, "txid", "rxid"), cutoff=0.8):
            raise unknown_option(url, key, _OPTIONS)
    return Settings(interface, channel, bitrate, tx, rx, {key: cast_from_string(text) for key, text in options.items()})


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
        try:
            message = self._bus.recv(timeout)
        except Exception as error:  # The serial interface, for one, raises TypeError on half a frame.
            return self._failed(error)
        self._failing_since = None
        if message is None or message.is_remote_frame:
            return None
        if message.is_error_frame:
            # The controller sends the spoilt frame again, so nothing is missing.
            self.counts["CAN error frames"] += 1
            return None
        for tap in self.taps:
            tap(message)
        return message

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
            end = time.perf_counter() + SEND_LIMIT_S
            while True:
                try:
                    # An interface that waits gets all the time that is left. Some keep a frame queued after their
                    # time-out, and a second try would send it twice.
                    self._bus.send(message, max(end - time.perf_counter(), 0.001))
                    return
                except (can.CanError, OSError) as error:
                    if self._closed or time.perf_counter() >= end - 0.02:
                        raise LinkError(f"cannot send on {self.name}: {cause_of(error)}") from None
                time.sleep(0.001)

    def close(self) -> None:
        self._closed = True
        with suppress(can.CanError, OSError):
            self._bus.shutdown()
