"""Check the wires of a profile, and connect them to their ports."""

from collections.abc import Mapping
from typing import Any

from core.clock import SECOND, format_duration
from core.errors import InputError, nearest
from core.profile import Wire
from core.signals.catalogue import SIGNALS, complete
from drivers.transport import Transport
from drivers.wires import Channel, Wiring

MAX_DEBOUNCE = SECOND
_DRIVEN_LINES = ("rts", "dtr")
_INACTIVE: dict[str, Any] = {
    **{name: False for name, signal in SIGNALS.items() if signal.type is bool},
    "cab": "none",
    "direction": "neutral",
    "isolation": [],
    "antenna": None,
}
WIRE_SIGNALS = tuple(_INACTIVE)
"""Those that a wire can carry."""


def plan_wires(wires: Mapping[str, Wire]) -> list[Channel]:
    """Raise InputError for a wire that cannot work. Reads DBC files, but opens no port."""
    channels: list[Channel] = []
    users: dict[object, str] = {}
    for name, wire in wires.items():
        try:
            channel = _channel(name, wire)
        except ValueError as error:
            raise InputError(f"wires.{name}: {error}") from None
        other = users.setdefault((wire.port, wire.line, wire.bus, wire.can_signal), name)
        if other != name and not channel.read:
            raise InputError(f"wires.{name}: {wire.line or wire.can_signal} already carries {other}")
        channels.append(channel)
    if on_can := [channel for channel in channels if channel.wire.can_signal]:
        from drivers import dbc_wires  # cantools is slow to import, and most desks have no DBC file.

        dbc_wires.look_up(on_can)
    return channels


def carried(wires: Mapping[str, Wire]) -> dict[str, tuple[Any, Any]]:
    """The active and the inactive value of each wire of a checked profile."""
    channels = (_channel(name, wire) for name, wire in wires.items())
    return {channel.name: (channel.active, channel.inactive) for channel in channels}


def _channel(name: str, wire: Wire) -> Channel:
    if name not in SIGNALS:
        raise ValueError(f"there is no such signal{nearest(name, _INACTIVE)}")
    if name not in _INACTIVE:
        raise ValueError(f"a wire cannot carry this signal, only {', '.join(_INACTIVE)}")
    on_line = wire.line and not (wire.bus or wire.dbc or wire.can_signal)
    on_can = wire.dbc and wire.can_signal and not (wire.port or wire.line)
    if not (on_line or on_can):
        raise ValueError("a wire has either 'line' (with 'port'), or 'dbc' and 'can_signal' (with 'bus')")
    if wire.debounce > MAX_DEBOUNCE:
        raise ValueError(f"debounce may be {format_duration(MAX_DEBOUNCE)} at most")
    read, inactive = SIGNALS[name].output, _INACTIVE[name]
    if wire.line and (wire.line in _DRIVEN_LINES) == read:
        needed = "cts, dsr, cd or ri, which the bench reads" if read else "rts or dtr, which the bench drives"
        raise ValueError(f"this signal needs {needed}, not {wire.line}")
    if wire.active is None and inactive is not False:
        raise ValueError("say with 'active' which value the active wire stands for")
    active = complete(name, True if wire.active is None else wire.active)
    if active == inactive:
        raise ValueError("'active' is the value of the inactive wire; use 'invert' to turn the polarity")
    return Channel(name, wire, read, active, inactive)


def open_wiring(wiring: Wiring, channels: list[Channel], transport: Transport | None) -> None:
    """A wire on the link's own port or bus shares it with the transport."""
    if on_lines := [channel for channel in channels if channel.wire.line]:
        from drivers import modem_wires

        modem_wires.connect(wiring, on_lines, transport)
    if on_can := [channel for channel in channels if channel.wire.can_signal]:
        from drivers import dbc_wires

        dbc_wires.connect(wiring, on_can, transport)
