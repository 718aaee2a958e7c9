"""What a back end gives to the bus, and how one is found by its URL."""

from collections.abc import Callable
from typing import Protocol, cast

from drivers.links import find_back_end
from drivers.transport import open_in_time

BACK_ENDS = {
    "tcp": ("drivers.bus.gateway", "tcp://HOST:PORT"),
    "serial": ("drivers.bus.rs485", "serial:PORT"),
}
"""For each scheme, its module and the form of its URL."""
ENTRY_POINTS = "stmbench.buses"


class BusLine(Protocol):
    """One thread calls `read` while another calls `write`."""

    def read(self, timeout: float) -> bytes:
        """Return bytes as soon as there are any, or none after `timeout` seconds. Raise LinkError when cut off.

        They need not end with a frame.
        """

    def write(self, data: bytes) -> None:
        """Send whole frames, or raise LinkError within a second or two."""

    def close(self) -> None: ...


class BusBackEnd(Protocol):
    """What an entry point of the group `stmbench.buses` names: a module, or any object with these two."""

    def check(self, url: str) -> object:
        """Raise InputError if the URL is malformed. Opens nothing."""

    def connect(self, url: str, *, silent: bool) -> BusLine:
        """Raise LinkError if that fails. If `silent`, `write` is never called, and nothing may reach the bus."""


def bus_back_end(url: str) -> BusBackEnd:
    return cast(BusBackEnd, find_back_end(url, "bus", BACK_ENDS, ENTRY_POINTS))


def open_bus(url: str, *, silent: bool, cancelled: Callable[[], bool] = lambda: False) -> BusLine:
    """Raises InputError for a malformed URL, and LinkError for what cannot be opened."""
    chosen = bus_back_end(url)
    chosen.check(url)
    return open_in_time(url, lambda: chosen.connect(url, silent=silent), cancelled)
