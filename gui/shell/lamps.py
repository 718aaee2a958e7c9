"""The strip beside the toolbar's buttons: device and link, brake lamps, STM states, mode and level."""

from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.language import visible
from core.language.names import State
from core.language.text import counted
from core.trace.events import RunStarted
from core.trace.state import BenchState
from gui.parts.theme import PAST, colours, styled
from gui.parts.widgets import row, tip
from gui.running.runner import Runner
from gui.workbench import Workbench
from testdb.recording import Recording

Tone = Literal["plain", "unknown", "warning", "alarm"]
_LIT = {"alarm": ("#d0332b", "#ffffff"), "warning": ("#f0a818", "#000000")}
_SHORT = {
    "Emergency brake": "Emergency",
    "Service brake": "Service",
    "STM: emergency": "STM: EB",
    "STM: service": "STM: SB",
    "STM: traction": "STM: TCO",
    "Mode · level": "Mode",
}
"""Captions for a narrow window."""


@dataclass(frozen=True, slots=True)
class Reading:
    caption: str
    value: str
    tone: Tone = "plain"
    detail: str = ""


class Tile(QWidget):
    """A caption over a value. A lamp also has a bulb, and says in words whether it is lit."""

    def __init__(self, widest: str, *, lamp: bool = False, stretch: bool = False) -> None:
        super().__init__()
        self.reading = Reading("", "")
        self._past = False
        self._lamp = lamp
        self._small, self._strong = styled(self.font(), scale=0.88), styled(self.font(), bold=True)
        self._width = self.fontMetrics().horizontalAdvance(widest) + 14 + 20 * lamp
        self._least = QFontMetrics(self._strong).horizontalAdvance("unknown") + 14 + 20 * lamp
        policy = QSizePolicy.Policy
        self.setSizePolicy(policy.Expanding if stretch else policy.Preferred, policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(self._width, 2 * self.fontMetrics().height() + 8)

    def minimumSizeHint(self) -> QSize:
        return QSize(self._least, self.sizeHint().height())

    def show_reading(self, reading: Reading, past: bool = False) -> None:
        if (reading, past) != (self.reading, self._past):
            self.reading, self._past = reading, past
            self.setAccessibleName(f"{reading.caption}: {reading.value}")
            self.setToolTip(tip(f"{reading.caption}: {reading.value}\n{reading.detail}".strip()))
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, reading = colours(), self.reading
        lit = _LIT.get(reading.tone) if self._lamp else None
        ink = {"unknown": palette.faint, "warning": palette.warning, "alarm": palette.bad}.get(
            reading.tone, palette.text
        )
        box = QRectF(self.rect()).adjusted(1, 1, -1, -1)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(PAST), 2) if self._past else QPen(palette.line))
            painter.setBrush(QColor(lit[0]) if lit else palette.base)
            painter.drawRoundedRect(box, 5, 5)
            if self._lamp:
                bulb = QRectF(box.left() + 7, box.center().y() - 6.5, 13, 13)
                pen = QPen(QColor(lit[1]) if lit else palette.faint, 1.4)
                pen.setStyle(Qt.PenStyle.DotLine if reading.tone == "unknown" else Qt.PenStyle.SolidLine)
                painter.setPen(pen)
                painter.setBrush(QColor(lit[1]) if lit else palette.base if reading.tone == "unknown" else palette.line)
                painter.drawEllipse(bulb)
            room = box.adjusted(7 + 19 * self._lamp, 3, -3, -2)
            caption = reading.caption
            if QFontMetrics(self._small).horizontalAdvance(caption) > room.width():
                caption = _SHORT.get(caption, caption)
            lines = ((caption, self._small, palette.faint), (reading.value, self._strong, ink))
            for (text, font, colour), side in zip(
                lines, (Qt.AlignmentFlag.AlignTop, Qt.AlignmentFlag.AlignBottom), strict=True
            ):
                painter.setFont(font)
                painter.setPen(QColor(lit[1]) if lit else colour)
                painter.drawText(
                    room, side, painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(room.width()))
                )


class Lamps(QWidget):
    def __init__(self, workbench: Workbench, runner: Runner) -> None:
        super().__init__()
        self._workbench, self._runner = workbench, runner
        self.device = Tile("Simulated on-board", stretch=True)
        self.emergency_brake = Tile("Emergency brake", lamp=True)
        self.service_brake = Tile("Service brake", lamp=True)
        self.traction = Tile("STM: traction", lamp=True)
        self.states = Tile("20 DA→FA · 21 CS")
        self.mode = Tile("SN · NTC 20 0")
        tiles = (self.emergency_brake, self.service_brake, self.traction, self.states, self.mode)
        self.setLayout(row((self.device, 1), *tiles, spacing=3))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        workbench.ticked.connect(self.refresh)
        workbench.selection_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        workbench = self._workbench
        state, past = workbench.state, workbench.selection is not None
        self.device.show_reading(self._device())
        unseen = workbench.overheard and workbench.side is None
        if workbench.side == "stm" or unseen:
            whose = "an STM, which does not show whether the train braked" if unseen else "the STM under test"
            detail = f"The brake command (STM-128) of {whose}"
            brakes = (
                _brake("STM: emergency", state.stm_emergency_brake, "alarm", detail),
                _brake("STM: service", state.stm_service_brake, "warning", detail),
            )
        else:
            brakes = (
                _brake("Emergency brake", state.signals.get("emergency_brake"), "alarm"),
                _brake("Service brake", state.signals.get("service_brake"), "warning"),
            )
        self.emergency_brake.show_reading(brakes[0], past)
        self.service_brake.show_reading(brakes[1], past)
        if unseen:
            self.traction.show_reading(_traction("STM: traction", state.stm_traction_cut_off), past)
        else:
            self.traction.show_reading(_traction("Traction", state.signals.get("traction_cut_off")), past)
        self.states.show_reading(_states(state), past)
        known = " · ".join(filter(None, (state.mode, state.level)))
        self.mode.show_reading(Reading("Mode · level", known or "unknown", "plain" if known else "unknown"), past)

    def _device(self) -> Reading:
        """The device of a run under way, else that of a reopened recording, else that of the next run."""
        workbench, run = self._workbench, self._runner.run
        if workbench.trace is not None and workbench.overheard:
            return _capture(workbench.trace)
        if workbench.trace is not None and workbench.trace is workbench.opened:
            started, hello = workbench.trace.run or RunStarted("", "", "an unknown link"), workbench.trace.hello
            name = (hello.name if hello else "No device") + (" (simulated)" if workbench.trace.simulated else "")
            caption = f"Recorded on {started.link}" + _faults(started.faults)
            return Reading(visible(caption), visible(name), detail=f"{workbench.trace.path}\n{started.wall_time}")
        settings = run.settings if run and self._runner.active else workbench.settings
        link = run.link if run and run.settings == settings else None
        status = run.status if run and run.settings == settings else None
        detail = f"Profile: {settings.profile.name}" + "".join(f"\nFault: {name}" for name in settings.faults)
        if settings.simulated:
            side = {"onboard": "on-board", "stm": "STM"}[workbench.side] if workbench.side else "devices"
            tone: Tone = "warning" if settings.faults else "plain"
            caption = _faults(settings.faults).removeprefix(" with ") or "Under test"
            return Reading(caption[0].upper() + caption[1:], f"Simulated {side}", tone, detail)
        counts = [f"{count:,} {name}" for name, count in (status.counts if status else {}).items() if count]
        word = "connecting" if self._runner.active else "not connected"
        if link and (link.state == "lost" or (self._runner.active and link.state != "closed")):
            word = "LOST" if link.state == "lost" else "up"
        name = status.hello.name + (" (simulated)" if status.hello.simulated else "") if status and status.hello else ""
        tone = "alarm" if word == "LOST" else "warning" if counts else "plain" if word == "up" else "unknown"
        cause = f"\n{link.text}" if link and link.state != "up" else ""
        state = f"Link {word}, {', '.join(counts) or 'no errors'}" if word == "up" or counts else f"Link {word}"
        return Reading(visible(" · ".join(filter(None, (name, settings.address)))), state, tone, detail + cause)


def _capture(trace: Recording) -> Reading:
    files = ", ".join(each.name for each in trace.capture.files)
    caption = "Imported" if files else "Listening" if trace.live else "Overheard"
    source = files or (trace.run.link if trace.run else "")
    return Reading(caption, visible(source), detail="The bench took no part in this traffic.")


def _traction(caption: str, cut: bool | None) -> Reading:
    if cut is None:
        return Reading(caption, "unknown", "unknown")
    return Reading(caption, "CUT OFF", "warning") if cut else Reading(caption, "allowed")


def _faults(names: tuple[str, ...]) -> str:
    return (
        "" if not names else f" with fault {names[0]}" if len(names) == 1 else f" with {counted(len(names), 'fault')}"
    )


def _brake(caption: str, applied: bool | None, lit: Tone, detail: str = "") -> Reading:
    if applied is None:
        return Reading(caption, "unknown", "unknown", "Nothing has told the bench. That does not mean released.")
    return Reading(caption, "APPLIED" if applied else "released", lit if applied else "plain", detail)


def _states(state: BenchState) -> Reading:
    if not state.states:
        return Reading("STM states", "unknown", "unknown")
    words = []
    for nid_stm, reported in sorted(state.states.items()):
        order = state.orders.get(nid_stm, reported)
        words.append(f"{nid_stm} {reported}" + (f"→{order}" if order != reported else ""))
    tone: Tone = "alarm" if State.FA in state.states.values() else "plain"
    return Reading(
        "STM states", " · ".join(words), tone, "NID_STM and its state. An arrow is an order not yet followed."
    )
