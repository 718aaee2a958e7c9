"""The STM bus as a stream of bytes: PROFIBUS FDL frames back to back, as on the line (docs/logs.md)."""

from drivers.bus.line import BusBackEnd, BusLine, bus_back_end, open_bus

__all__ = ["BusBackEnd", "BusLine", "bus_back_end", "open_bus"]
