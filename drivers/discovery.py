"""What the connection dialog offers. Any of these may take seconds: call them off the GUI thread."""

import re
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

DETECT_LIMIT_S = 3.0
# No adapter is behind these, or looking for one would send or listen on the network.
_NOT_SEARCHED = ("virtual", "serial", "slcan", "udp_multicast", "socketcand")
_SERIAL_OPTIONS = {"vector": "serial", "neovi": "serial", "ixxat": "unique_hardware_id"}
"""The option by which an interface picks one adapter of several."""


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


def _can_port(interface: str, config: Mapping[str, Any]) -> Port | None:
    """Two adapters of one make have the same channel numbers, so the serial number is a part of the name."""
    channel = config.get("channel", 1 if interface == "neovi" else None)
    if channel is None:
        return None
    option = _SERIAL_OPTIONS.get(interface, "")
    name = f"{interface}/{channel}" + (f"?{option}={config[option]}" if config.get(option) else "")
    serial = f"serial number {config['serial']}" if config.get("serial") and not option else ""
    return Port(name, ", ".join(filter(None, (config.get("device_name"), serial))), f"can:{name}")


def can_interfaces() -> list[Port]:
    """The channels of the CAN adapters that are plugged in, each named INTERFACE/CHANNEL and its options."""
    import can

    from drivers import can_port  # noqa: F401  It keeps python-can from printing each missing vendor library.

    def detect(interface: str) -> list[Port]:
        try:
            found = can.detect_available_configs(interface, timeout=DETECT_LIMIT_S)
        except Exception:  # One broken vendor library must not hide the other adapters.
            return []
        return [port for config in found if (port := _can_port(interface, config))]

    searched = [interface for interface in can_interface_names() if interface not in _NOT_SEARCHED]
    with ThreadPoolExecutor(len(searched)) as pool:
        return _in_natural_order([port for ports in pool.map(detect, searched) for port in ports])
