"""Wires on the modem lines of serial ports."""

from functools import partial

import serial

from core.errors import InputError
from drivers.link import LinkError
from drivers.serial_port import SerialTransport, Settings, open_port
from drivers.transport import Transport, cause_of
from drivers.wires import Channel, Sense, Wiring


def connect(wiring: Wiring, channels: list[Channel], transport: Transport | None) -> None:
    own = transport if isinstance(transport, SerialTransport) else None
    by_port: dict[str, list[Channel]] = {}
    for channel in channels:
        name = channel.wire.port or (own.settings.port if own else None)
        if name is None:
            raise InputError(f"wires.{channel.name}: 'port' is needed, because the link is not a serial one")
        if own and name == own.settings.port and own.settings.rtscts and channel.wire.line in ("rts", "cts"):
            raise InputError(f"wires.{channel.name}: the link uses {channel.wire.line} for flow control")
        by_port.setdefault(name, []).append(channel)
    for name, on_port in by_port.items():
        if own and name == own.settings.port:
            port = own.port
        else:
            levels = {str(channel.wire.line): channel.first_level for channel in on_port if not channel.read}
            port = open_port(Settings(name), **levels)
            wiring.opened.callback(port.close)
        _attach(wiring, name, port, on_port)


def _attach(wiring: Wiring, name: str, port: serial.Serial, channels: list[Channel]) -> None:
    senses: list[tuple[str, Sense]] = []
    for channel in channels:
        line = str(channel.wire.line)
        if channel.read:
            senses.append((line, wiring.sense(channel)))
        else:
            _set(name, port, line, channel.first_level)
            wiring.drive(channel, partial(_set, name, port, line))
    for line, sense in senses:
        sense.sample(_get(name, port, line))

    def sample() -> None:
        for line, sense in senses:
            try:
                sense.sample(_get(name, port, line))
            except LinkError as error:
                sense.fail(str(error))

    if senses:
        wiring.poll(sample)


def _get(name: str, port: serial.Serial, line: str) -> bool:
    try:
        level = bool(getattr(port, line))
        # On Windows pyserial reads all lines of an unplugged adapter as low. Asking for the input count does fail.
        _ = port.in_waiting
    except OSError as error:
        raise LinkError(f"serial port {name} does not give its line {line}: {cause_of(error)}") from None
    return level


def _set(name: str, port: serial.Serial, line: str, level: bool) -> None:
    try:
        setattr(port, line, level)
        _ = port.in_waiting  # As in _get.
    except OSError as error:
        raise LinkError(f"serial port {name} cannot set its line {line}: {cause_of(error)}") from None
