"""The desk: each channel with its state, and the channel that carries each signal (docs/desk.md)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from PySide6.QtWidgets import QTreeWidgetItem, QWidget

from core.language import visible
from core.language.text import counted
from core.trace.events import LinkChanged
from gui.device.known import KnownDevices
from gui.device.signal_list import SignalList, link_carriers
from gui.parts.forms import button, fit_columns, hint, page, sentence
from gui.parts.theme import colours, icon
from gui.parts.widgets import Tree, column, row, tip
from gui.running.runner import Runner
from gui.workbench import Workbench
from testdb.recording import Recording

_NAMES = {"link": "Link", "bus": "STM bus", "adaptor": "Test adaptor"}
_UNKNOWN = "Test the desk under Device > Connection, or start a run, to see which channel carries each signal."


@dataclass(frozen=True, slots=True)
class _Picture:
    """All that the page shows, so that it is drawn anew only when this changes."""

    basis: str
    urls: dict[str, str]
    state: str
    cause: str = ""
    """Why the desk was lost."""
    counts: tuple[str, ...] = ()
    wires: int = 0
    carriers: Mapping[str, str] | None = field(default=None)
    role: str = "onboard"


class DeskView(QWidget):
    def __init__(self, workbench: Workbench, runner: Runner, known: KnownDevices, connect: Callable[[], None]) -> None:
        super().__init__()
        self._workbench, self._runner, self._known = workbench, runner, known
        self._shown: _Picture | None = None
        self.basis, self.trouble = hint(), hint()
        self.channels = Tree("Channels", ["Channel", "State", "Carries", "Address"])
        self.channels.setRootIsDecorated(False)
        fit_columns(self.channels, 3)
        self.signals = SignalList("The channel of each signal")
        self.change = button("Connection…", "Choose the channels of the next run", connect)
        channels = column((self.channels, 1), self.trouble, spacing=6)
        signals = column(row((self.basis, 1), self.change), (self.signals, 1), spacing=6)
        self.setLayout(row((page(channels), 1), (page(signals), 1), margin=6, spacing=10))
        for signal in (workbench.settings_changed, workbench.shown_changed, workbench.polled, runner.changed):
            signal.connect(self._refresh)
        self._refresh()

    def _picture(self) -> _Picture:
        """Of a run under way, else of a reopened recording, else of the next run."""
        workbench, run, active = self._workbench, self._runner.run, self._runner.active
        if not active and workbench.trace is not None and workbench.trace is workbench.opened:
            return _recorded(workbench.trace)
        settings = run.settings if run and active else workbench.settings
        urls = {str(name): url for name, url in settings.urls.items()}
        wires = () if settings.simulated else settings.profile.wires
        if run and run.settings == settings and run.link and run.recording is not None:
            carriers, role = _carriers(run.recording, tuple(wires))
            counts = tuple(f"{count:,} {name}" for name, count in run.status.counts.items() if count)
            state, cause = _state(run.link, active)
            basis = "The desk of this run." if active else "The desk as the last run left it."
            return _Picture(basis, urls, state, cause, counts, len(wires), carriers, role)
        greeting = self._known.greeting
        return _Picture(
            "The desk of the next run.",
            urls,
            "connecting" if active else "not open",
            wires=len(wires),
            carriers=greeting.carriers if greeting else None,
            role=greeting.hello.role if greeting else "onboard",
        )

    def _refresh(self) -> None:
        picture = self._picture()
        if picture == self._shown:
            return
        before, self._shown = self._shown, picture
        self.basis.setText(picture.basis)
        self._list_channels(picture)
        troubles = [sentence(visible(picture.cause))] if picture.cause else []
        troubles += [f"So far: {', '.join(picture.counts)}."] if picture.counts else []
        self.trouble.setText(" ".join(troubles))
        self.trouble.setStyleSheet(f"color: {colours().warning.name()}")
        self.trouble.setVisible(bool(troubles))
        if picture.carriers is None:
            self.signals.withhold(_UNKNOWN)
        elif before is None or (before.carriers, before.role) != (picture.carriers, picture.role):
            self.signals.show_carriers(picture.carriers, picture.role)

    def _list_channels(self, picture: _Picture) -> None:
        self.channels.clear()
        blamed = _blamed(picture)
        for name, url in picture.urls.items():
            state = "closed" if picture.cause and blamed and name != blamed else picture.state
            self._add(_NAMES.get(name, name), state, _load(name, picture), url)
        if picture.wires:
            state = "closed" if picture.cause and blamed else picture.state
            self._add("Wires", state, _load("wire", picture), f"{counted(picture.wires, 'wire')} of the profile")
        self._add("Operator", "", "all else", "")

    def _add(self, name: str, state: str, load: str, address: str) -> None:
        item = QTreeWidgetItem(self.channels, [name, state, load, visible(address)])
        item.setToolTip(3, tip(visible(address)))
        if badge := {"up": "pass", "LOST": "fail"}.get(state):
            item.setIcon(1, icon(badge))


def _state(link: LinkChanged, active: bool) -> tuple[str, str]:
    if link.state == "lost":
        return "LOST", link.text
    return "up" if active and link.state != "closed" else "closed", ""


def _blamed(picture: _Picture) -> str:
    """The channel that the cause of a loss names. Losing one closes all the others."""
    by_name = (name for name in ("adaptor", "bus") if name in picture.urls and f"the {name}" in picture.cause)
    by_address = (
        name for name, url in picture.urls.items() if url.removeprefix("serial:").split("?")[0] in picture.cause
    )
    return next(by_name, None) or next(by_address, "")


def _load(channel: str, picture: _Picture) -> str:
    parts = ["STM traffic"] if channel == ("bus" if "bus" in picture.urls else "link") else []
    if channel == "link" and picture.role == "onboard":
        parts.append("balises")
    if picture.carriers is None:
        parts += ["signals"] if channel != "bus" else []
    elif count := sum(1 for carrier in picture.carriers.values() if carrier == channel):
        parts.append(counted(count, "signal"))
    return ", ".join(parts) or "nothing"


def _carriers(recording: Recording, wires: tuple[str, ...]) -> tuple[Mapping[str, str] | None, str]:
    hello = recording.hello
    role = hello.role if hello else next(iter(recording.judged), "onboard")
    if recording.channels:
        return recording.channels.carriers, role
    return link_carriers(hello.signals, wires) if hello else None, role


def _recorded(recording: Recording) -> _Picture:
    started = recording.run
    urls = recording.channels.urls if recording.channels else {"link": started.link} if started else {}
    carriers, role = _carriers(recording, ())
    return _Picture("The desk on which this was recorded.", urls, "recorded", carriers=carriers, role=role)
