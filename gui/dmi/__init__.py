"""The mock driver display (docs/dmi.md). The widgets are imported on use, so that painting needs no QtWidgets."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gui.dmi.view import DmiView
    from gui.dmi.window import DmiWindow

__all__ = ["DmiView", "DmiWindow"]

_MODULES = {"DmiView": "gui.dmi.view", "DmiWindow": "gui.dmi.window"}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)
