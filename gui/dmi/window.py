"""The DMI in a window of its own, with the switches and the sound strip below it."""

from collections.abc import Mapping
from html import escape
from typing import Any

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QHideEvent, QPainter, QPaintEvent, QPalette, QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from core.clock import Time
from core.signals import dmi
from core.trace.state import BenchState
from core.views.asked import asked_display
from gui.dmi.sound import Player, describe
from gui.dmi.view import DmiView
from gui.parts.theme import styled

TITLE = "Driver display"
_SOUND_LINES = 3
"""Enough for a sound of eight segments."""


class SoundStrip(QWidget):
    """Names what sounds now. While live it keeps the last sound, which a fast run would show for an instant only."""

    def __init__(self) -> None:
        super().__init__()
        self.text = "No sound"
        self._sounding = False
        self._last = ""
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.setFont(styled(self.font(), scale=0.88))
        self.setMinimumHeight(_SOUND_LINES * self.fontMetrics().lineSpacing() + 2)

    def forget(self) -> None:
        self._last = ""

    def show_sounds(self, sounds: tuple[dmi.Sound, ...], live: bool) -> None:
        now = "; ".join(describe(sound) for sound in sounds)[:1000]
        self._last = (now or self._last) if live else ""
        text = f"♪ {now}" if now else f"No sound. Last: {self._last}" if self._last else "No sound"
        if text != self.text:
            self.text, self._sounding = text, bool(now)
            self.setToolTip(f"<p>{escape(text)}</p>")
            self.setAccessibleName(text)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, room = self.palette(), self.rect().adjusted(8, 0, -8, 0)
        with QPainter(self) as painter:
            if self._sounding:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(palette.highlight())
                painter.drawRoundedRect(self.rect(), 4, 4)
            role = QPalette.ColorRole.HighlightedText if self._sounding else QPalette.ColorRole.PlaceholderText
            painter.setPen(palette.color(role))
            length = round((_SOUND_LINES - 0.4) * room.width())  # Breaking at spaces wastes some of each line.
            text = self.fontMetrics().elidedText(self.text, Qt.TextElideMode.ElideRight, length)
            painter.drawText(room, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap, text)


class DmiWindow(QWidget):
    """Whoever owns the run answers `driver_toggled` with `set_interactive`."""

    touched = Signal(dict)
    driver_toggled = Signal(bool)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(TITLE)
        self.view = DmiView()
        self.driver_box = QCheckBox("I am the &driver")
        self.driver_box.setToolTip("Do the driver's steps yourself, on this display")
        self.mute_box = QCheckBox("&Mute")
        self.mute_box.setToolTip("Show the STM's sounds without playing them")
        self.sound_strip = SoundStrip()
        self.player = Player(self)
        self._live = True

        switches = QHBoxLayout()
        switches.setContentsMargins(10, 2, 10, 2)
        switches.setSpacing(14)
        switches.addWidget(self.driver_box)
        switches.addWidget(self.sound_strip, 1)
        switches.addWidget(self.mute_box)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.view, 1)
        column.addLayout(switches)

        self.view.touched.connect(self.touched)
        self.driver_box.toggled.connect(self._toggle_driver)
        self.mute_box.toggled.connect(self._play)
        self.view.setFocus()
        self.resize(self.sizeHint())

    def show_state(self, state: BenchState, time: Time, live: bool, origin: Time = 0) -> None:
        self.view.show_state(state, time, live, origin)
        self.sound_strip.show_sounds(self.view.shown.sounds, live)
        self.setWindowTitle(TITLE if live else f"{TITLE} (past)")
        self.driver_box.show()
        self.mute_box.show()
        self._live = live
        self._play()

    def show_asked(self, state: BenchState, time: Time, live: bool) -> None:
        """For a capture, which has only the requests of an STM. Its sounds are named and not played."""
        asked = asked_display(state, time)
        self.view.show_state(BenchState(asked.signals), time, live, asked=asked.caption)
        self.sound_strip.show_sounds(self.view.shown.sounds, live)
        self.setWindowTitle(f"{TITLE} (as the STM asked)")
        self.driver_box.hide()
        self.mute_box.hide()
        self._live = False
        self._play()

    def set_interactive(self, interactive: bool) -> None:
        self.view.set_interactive(interactive)

    def set_hint(self, text: str, touch: Mapping[str, Any] | None = None) -> None:
        self.view.set_hint(text, touch)

    def button_rect(self, button: str) -> QRect:
        """In the pixels of `view`, which is what takes the clicks. It starts at this window's own origin."""
        return self.view.button_rect(button)

    def _toggle_driver(self, on: bool) -> None:
        self.view.setFocus()
        self.driver_toggled.emit(on)

    def _play(self) -> None:
        audible = self._live and self.isVisible() and not self.mute_box.isChecked()
        self.player.play(self.view.shown.sounds if audible else ())
        if self.player.available is False and self.mute_box.isEnabled():
            self.mute_box.setEnabled(False)
            self.mute_box.setText("No audio")
            self.mute_box.setToolTip("Playing sounds needs an audio output and the package PySide6-Addons")

    def showEvent(self, event: QShowEvent) -> None:
        self._play()

    def hideEvent(self, event: QHideEvent) -> None:
        self.player.play(())
