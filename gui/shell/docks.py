"""Every dock of the window. To add one, add a line to DOCKS: it gets a menu entry and is remembered."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt

from gui.cases.tree import CaseTree
from gui.findings.view import FindingsView
from gui.inspector.view import Inspector
from gui.running.prompts import PromptPanel
from gui.shell.followers import make_plots
from gui.shell.shell import Shell
from gui.trace.view import TraceView

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget


LEFT = Qt.DockWidgetArea.LeftDockWidgetArea
RIGHT = Qt.DockWidgetArea.RightDockWidgetArea
BOTTOM = Qt.DockWidgetArea.BottomDockWidgetArea


@dataclass(frozen=True, slots=True)
class Dock:
    name: str
    """Saved layouts know it by this, so it stays."""
    title: str
    tooltip: str
    area: Qt.DockWidgetArea
    """Docks of one area share it as tabs, with the first on top."""
    make: "Callable[[Shell], QWidget]"
    """Called when the dock is first seen, so it may import what is slow to load."""
    key: str = ""
    shown: bool = True


def _history(window: Shell) -> "QWidget":
    from gui.evidence.history import HistoryView

    return HistoryView(window.workbench, window.runner, window.files, window.tools.campaigns, window.commands)


def _causes(window: Shell) -> "QWidget":
    from gui.cases.causes import CausesView

    return CausesView(window.workbench)


def _campaign(window: Shell) -> "QWidget":
    from gui.evidence.campaign_view import CampaignView

    return CampaignView(window.workbench, window.files, window.tools.campaigns, window.commands)


def _desk(window: Shell) -> "QWidget":
    from gui.device.desk_view import DeskView

    return DeskView(window.workbench, window.runner, window.tools.devices, window.tools.connection)


DOCKS = [
    Dock("cases", "Cases", "The library of test cases", LEFT, lambda w: CaseTree(w.workbench), "Ctrl+1"),
    Dock("inspector", "Inspector", "The selected event, bit by bit", RIGHT, lambda w: Inspector(w.workbench), "Ctrl+2"),
    Dock("trace", "Trace", "Every event, with the filter", BOTTOM, lambda w: TraceView(w.workbench), "Ctrl+3"),
    Dock("plots", "Plots", "Speed, brakes and states over time", BOTTOM, lambda w: make_plots(w.workbench), "Ctrl+4"),
    Dock(
        "findings", "Findings", "What the protocol monitor found", BOTTOM, lambda w: FindingsView(w.workbench), "Ctrl+5"
    ),
    Dock("causes", "Causes", "Why executions did not pass, the largest cause first", BOTTOM, _causes, "Ctrl+6"),
    Dock("desk", "Desk", "Each channel to the device, and the signals that it carries", BOTTOM, _desk, "Ctrl+Shift+L"),
    Dock("history", "History", "Every recorded run", BOTTOM, _history, "Ctrl+H"),
    Dock("campaign", "Campaign", "What is done and still to do on one device", RIGHT, _campaign, "Ctrl+G"),
    Dock(
        "prompts", "Operator", "What is asked of you", RIGHT, lambda w: PromptPanel(w.workbench, w.runner), shown=False
    ),
]
