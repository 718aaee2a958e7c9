"""serial:PORT?baud=115200, on pyserial."""

import errno
import time
from contextlib import suppress
from dataclasses import dataclass

import serial

from core.errors import InputError
from drivers.framing import MAX_ENCODED, StreamTransport, encode
from drivers.link import LinkError
from drivers.transport import GLANCE_S, LOOK_S, cause_of, read_options, take_choice, take_number, unknown_option

_OPTIONS = ("baud", "parity", "stopbits", "rtscts")
_DRAIN_S = 0.1
_CAUSES = {
    errno.ENOENT: "there is no such port",
    errno.EACCES: "permission denied (on Linux, the user must be in the port's group, often dialout)",
    errno.EBUSY: "it is busy, in use by another program",
    errno.EAGAIN: "it is busy, in use by another program",
}


@dataclass(frozen=True, slots=True)
class Settings:
    port: str
    baud: int = 115200
    parity: str = "N"
    stopbits: int = 1
    rtscts: bool = False


def check(url: str, baud: int = 115200, parity: str = "N") -> Settings:
    """`baud` and `parity` hold unless the URL gives its own."""
    # No URL parser here: the port's name may hold spaces, colons, backslashes and '%', and must stay as it is.
    rest = url.partition(":")[2]
    port, mark, query = rest.rpartition("?")
    if not mark or port == "\\\\":  # \\?\ begins a Windows device path.
        port, query = rest, ""
    if not port.strip():
        raise InputError(f"{url}: expected serial:PORT, as in serial:COM3?baud=115200")
    options = read_options(url, query)
    baud = take_number(url, options, "baud", baud, range(50, 100_000_001))
    parity = take_choice(url, options, "parity", {parity: parity, "N": "N", "E": "E", "O": "O"})
    stopbits = take_choice(url, options, "stopbits", {"1": 1, "2": 2})
    rtscts = take_choice(url, options, "rtscts", {"0": False, "1": True, "false": False, "true": True})
    if options and "://" not in port:
        raise unknown_option(url, next(iter(options)), _OPTIONS)
    if options:  # They belong to one of pyserial's own URLs.
        port += ("&" if "?" in port else "?") + "&".join(f"{key}={value}" for key, value in options.items())
    return Settings(port, baud, parity, stopbits, rtscts)


def line_time(url: str, size: int) -> float:
    settings = check(url)
    bits = 1 + 8 + (settings.parity != "N") + settings.stopbits
    return len(encode(b"\xff" * size)) * bits / settings.baud


def open_port(settings: Settings, *, rts: bool = True, dtr: bool = True) -> serial.Serial:
    try:
        port = serial.serial_for_url(
            settings.port,
            baudrate=settings.baud,
            parity=settings.parity,
            stopbits=settings.stopbits,
            rtscts=settings.rtscts,
            timeout=LOOK_S,
            exclusive=True,
            do_not_open=True,
        )
        if not settings.port.lower().startswith("rfc2217://"):  # That one refuses it, and has its own of 5 s.
            port.write_timeout = 1 + MAX_ENCODED * 10 / settings.baud
        port.rts, port.dtr = rts, dtr
        port.open()
    except Exception as error:  # Beside its own, pyserial lets ValueError and termios.error through.
        raise LinkError(f"cannot open serial port {settings.port}: {_why_not(error)}") from None
    return port


def _why_not(error: Exception) -> str:
    # On Windows pyserial keeps only the text of the cause, and a port in use is "access denied".
    if "PermissionError(" in str(error):
        return "access denied: it is busy, in use by another program, or not permitted"
    code = errno.ENOENT if "FileNotFoundError(" in str(error) else getattr(error, "errno", None)
    return _CAUSES.get(code or 0, cause_of(error))


def connect(url: str, *, device: bool = False) -> "SerialTransport":
    return SerialTransport(check(url))


class SerialTransport(StreamTransport):
    punctual = True

    def __init__(self, settings: Settings, *, raise_lines: bool = True) -> None:
        """`raise_lines` is for RTS and DTR."""
        super().__init__()
        self.settings = settings
        self.port = open_port(settings, rts=raise_lines, dtr=raise_lines)

    def read(self, timeout: float) -> bytes:
        # The port keeps its time-out of LOOK_S: pyserial sets the whole port up again for each new one.
        data = b""
        try:
            if timeout > GLANCE_S or self.port.in_waiting:
                data = self.port.read(1)
            while data and len(data) < MAX_ENCODED and (waiting := self.port.in_waiting):
                data += self.port.read(waiting)
        except OSError as error:
            if not data:  # Otherwise hand over what came first. The next read fails again.
                raise LinkError(f"serial port {self.settings.port} cannot be read: {cause_of(error)}") from None
        return data

    def write(self, data: bytes) -> None:
        try:
            written = self.port.write(data)
        except serial.SerialTimeoutException:
            written = 0
        except OSError as error:
            raise LinkError(f"cannot send on serial port {self.settings.port}: {cause_of(error)}") from None
        if written != len(data):
            raise LinkError(f"serial port {self.settings.port} takes no more data: the write timed out")

    def close(self) -> None:
        # Closing a port waits for its output, for half a minute where flow control holds it back.
        with suppress(Exception):  # The port may be gone, and not every kind of port has these calls.
            self.port.cancel_write()
            end = time.perf_counter() + _DRAIN_S
            while self.port.out_waiting and time.perf_counter() < end:
                time.sleep(0.005)
            if self.port.out_waiting:
                self.port.reset_output_buffer()
        with suppress(OSError):
            self.port.close()
