"""What the connection dialog offers and tests. Any of these may take seconds: call them off the GUI thread."""

import re
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from core.trace.frames import Hello
from drivers.handshake import PATIENCE_S, greet
from drivers.links import open_link

DETECT_LIMIT_S = 3.0
# No adapter is behind these, or looking for one would send or listen on the network.
_NOT_SEARCHED = ("virtual", "serial", "slcan", "udp_multicast", "socketcand")


@dataclass(frozen=True, slots=True)
class Port:
    name: str
    description: str
    url: str
    """With the default settings."""


def _in_natural_order(ports: list[Port]) -> list[Port]:
    def key(port: Port) -> list[str | int]:
        parts = re.split(r"([0-9]+)", port.name.casefold())
        return [int(part) if index % 2 else part for index, part in enumerate(parts)]

    return sorted(dict.fromkeys(ports), key=key)


def serial_ports() -> list[Port]:
    """The serial ports of this computer, COM2 before COM10."""
    from serial.tools import list_ports

    return _in_natural_order(
        [
            Port(port.device, "" if port.description == "n/a" else port.description, f"serial:{port.device}")
            for port in list_ports.comports()
        ]
    )


def can_interface_names() -> list[str]:
    """Every interface that python-can knows, for an adapter that cannot be detected."""
    import can

    return sorted(can.VALID_INTERFACES)


def can_interfaces() -> list[Port]:
    """The channels of the CAN adapters that are plugged in, each named INTERFACE/CHANNEL."""
    import can

    from drivers import can_port  # noqa: F401  It keeps python-can from printing each missing vendor library.

    def detect(interface: str) -> list[Port]:
        try:
            found = can.detect_available_configs(interface, timeout=DETECT_LIMIT_S)
        except Exception:  # One broken vendor library must not hide the other adapters.
            return []
        names = [f"{interface}/{config['channel']}" for config in found if "channel" in config]
        return [Port(name, "", f"can:{name}") for name in names]

    searched = [interface for interface in can_interface_names() if interface not in _NOT_SEARCHED]
    with ThreadPoolExecutor(len(searched)) as pool:
        return _in_natural_order([port for ports in pool.map(detect, searched) for port in ports])


def probe(
    url: str, speed: float = 1, cancelled: Callable[[], bool] = lambda: False, patience_s: float = PATIENCE_S
) -> Hello:
    """Open a real link, greet the device and close again. Raises InputError or LinkError."""
    link = open_link(url, speed=speed)
    try:
        return greet(link, speed, cancelled, patience_s)[0]
    finally:
        link.close()
