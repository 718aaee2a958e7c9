"""The light and the dark palette, the colours of verdicts, and the icons."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

import resources
from core.language.text import counted
from core.trace.verdict import Verdict

THEMES = ("system", "light", "dark")

_Role = QPalette.ColorRole
_PALETTE = {
    _Role.Window: ("#f1f3f6", "#272a30"),
    _Role.WindowText: ("#1b1f24", "#e4e7eb"),
    _Role.Base: ("#ffffff", "#1b1d22"),
    _Role.AlternateBase: ("#f6f8fa", "#212429"),
    _Role.Text: ("#1b1f24", "#e4e7eb"),
    _Role.Button: ("#f1f3f6", "#33373e"),
    _Role.ButtonText: ("#1b1f24", "#e4e7eb"),
    _Role.Highlight: ("#2569c3", "#2f6fc4"),
    _Role.HighlightedText: ("#ffffff", "#ffffff"),
    _Role.PlaceholderText: ("#656d78", "#9aa2ad"),
    _Role.ToolTipBase: ("#fffef2", "#33373e"),
    _Role.ToolTipText: ("#1b1f24", "#e4e7eb"),
    _Role.Mid: ("#c9ced6", "#4a505a"),
    _Role.Link: ("#1d5fb8", "#7fb2f5"),
}
_INKS = {
    Verdict.PASS: ("#1a7335", "#5fcf80"),
    Verdict.FAIL: ("#bf261f", "#ff8078"),
    Verdict.INCONCLUSIVE: ("#8a5a00", "#f2bb4c"),
    Verdict.ERROR: ("#7639ad", "#c9a0f2"),
    Verdict.NOT_APPLICABLE: ("#656d78", "#9aa2ad"),
}
PAST = "#f5b942"
"""Behind dark text in both palettes."""


@dataclass(frozen=True, slots=True)
class Colours:
    text: QColor
    faint: QColor
    base: QColor
    line: QColor
    accent: QColor
    inks: dict[Verdict, QColor]

    @property
    def bad(self) -> QColor:
        return self.inks[Verdict.FAIL]

    @property
    def warning(self) -> QColor:
        return self.inks[Verdict.INCONCLUSIVE]

    def tint(self, ink: QColor, share: float = 0.13) -> QColor:
        """A background on which that ink can be read."""
        channels = [(ink.red(), self.base.red()), (ink.green(), self.base.green()), (ink.blue(), self.base.blue())]
        red, green, blue = (round(share * own + (1 - share) * base) for own, base in channels)
        return QColor(red, green, blue)


def is_dark() -> bool:
    return QGuiApplication.palette().color(_Role.Base).lightness() < 128


def colours() -> Colours:
    return _colours(is_dark())


@cache
def _colours(dark: bool) -> Colours:
    roles = (_Role.Text, _Role.PlaceholderText, _Role.Base, _Role.Mid, _Role.Link)
    text, faint, base, line, accent = (QColor(_PALETTE[role][dark]) for role in roles)
    return Colours(text, faint, base, line, accent, {verdict: QColor(ink[dark]) for verdict, ink in _INKS.items()})


def apply_theme(name: str) -> None:
    dark = name == "dark" or (name != "light" and QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    palette = QPalette(QColor(_PALETTE[_Role.Button][dark]), QColor(_PALETTE[_Role.Window][dark]))
    for role, pair in _PALETTE.items():
        palette.setColor(role, QColor(pair[dark]))
    for role in (_Role.Text, _Role.WindowText, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#7d848e" if dark else "#8d949e"))
    # Fusion is the one style that obeys a palette on every system.
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("Fusion")
    QApplication.setPalette(palette)
    # Fusion outlines these with a shade of the window's colour, which the dark palette would swallow.
    if dark:
        palette.setColor(_Role.Window, _colours(dark).faint)
    for kind in ("QCheckBox", "QRadioButton"):
        QApplication.setPalette(palette, kind)  # type: ignore[arg-type]  # The stubs ask for bytes, Qt for a str.


def icon(name: str) -> QIcon:
    """One of resources/icons, with `currentColor` as the palette's text colour."""
    return _icon(name, is_dark())


@cache
def _icon(name: str, dark: bool) -> QIcon:
    drawing = resources.read_text(f"icons/{name}.svg").replace("currentColor", _PALETTE[_Role.Text][dark])
    renderer, made = QSvgRenderer(QByteArray(drawing.encode())), QIcon()
    for size in (16, 32, 64, 256) if name == "stmbench" else (16, 32, 64):
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        made.addPixmap(pixmap)
        made.addPixmap(pixmap, QIcon.Mode.Selected)  # Qt would tint it, and a badge must keep its colour.
    return made


def badge_name(verdict: Verdict, findings: int = 0) -> str:
    """Each verdict has a shape of its own, so that colour is never its only sign."""
    return "pass-findings" if verdict == Verdict.PASS and findings else verdict.lower().replace("_", "-")


def verdict_words(verdict: Verdict, findings: int = 0) -> str:
    return verdict.replace("_", " ") + (f" with {counted(findings, 'finding')}" if findings else "")


def tally(counts: Mapping[str, int]) -> str:
    """The worst first: "1 FAIL, 12 PASS"."""
    return ", ".join(f"{counts[each]:,} {verdict_words(each)}" for each in reversed(Verdict) if counts.get(each))


def styled(font: QFont, *, bold: bool = False, scale: float = 1) -> QFont:
    font = QFont(font)
    font.setBold(bold)
    if font.pointSizeF() > 0:
        font.setPointSizeF(font.pointSizeF() * scale)
    return font


def fixed_font() -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setStyleHint(QFont.StyleHint.Monospace)
    font.setPointSizeF(max(8.0, QGuiApplication.font().pointSizeF()))
    return font
