"""Speed, brakes, mode, level and STM states on one time axis (docs/dmi.md)."""

from gui.plots.view import PlotsView

__all__ = ["PlotsView"]
