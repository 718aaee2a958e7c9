"""serial:PORT, with the speed and the characters of the bus itself (SUBSET-035 chapter 6) unless the URL has others."""

from core.errors import InputError
from drivers import serial_port
from drivers.bus.line import BusLine

BAUD = 1_500_000
CHARACTER_BITS = 11
"""Start, eight of data, even parity, stop."""


def check(url: str) -> serial_port.Settings:
    return serial_port.check(url, BAUD, parity="E")


def connect(url: str, *, silent: bool) -> BusLine:
    settings = check(url)
    # On many adapters RTS or DTR switches the transmitter on, which would hold the whole bus at one level.
    if silent and settings.rtscts:
        raise InputError(f"{url}: flow control raises RTS, which may switch the transmitter on; leave rtscts out")
    return serial_port.SerialTransport(settings, raise_lines=not silent)


def line_time(url: str, size: int) -> float:
    return size * CHARACTER_BITS / check(url).baud
