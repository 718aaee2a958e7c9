"""How the lanes share the height, and their colours. The labels and the chart both go by this."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QFont, QFontMetrics, QPalette

from core.language.names import State
from core.views.lanes import BUSY, Lane, Value

AXIS_HEIGHT = 18
_BAND_HEIGHT = (12, 24)
_LOWEST_CURVE = 20
_GOOD_CURVE = 70

# Each as (light palette, dark palette).
_COLOURS = {
    "speed": ("#0b62c4", "#5cb0ff"),
    "distance": ("#0a7d62", "#43cfa8"),
    "A": ("#c2187a", "#ff70c0"),
    "B": ("#5b3fd0", "#b3a0ff"),
    "alarm": ("#c62828", "#c93434"),
    "caution": ("#f2b13c", "#e0a030"),
    "active": ("#a9dfb2", "#27693a"),
    "standby": ("#fbe7a8", "#6b5a1c"),
    "even": ("#d5e3f5", "#31455f"),
    "odd": ("#b9cfec", "#425c80"),
}
_ROLES = {State.FA: "alarm", "TR": "alarm", "SF": "alarm", State.DA: "active", State.HS: "standby"}
_SHADES = dict.fromkeys((State.PO, State.CS, "SN", "SR", "LS", "PT", "NL", "L1", "L3"), "odd")


@dataclass(frozen=True, slots=True)
class Row:
    lane: Lane
    top: int
    height: int


def least_height(lanes: list[Lane]) -> int:
    return AXIS_HEIGHT + sum(_LOWEST_CURVE if lane.quantity.shape == "curve" else _BAND_HEIGHT[0] for lane in lanes)


def arrange(lanes: list[Lane], height: int) -> list[Row]:
    """The bands grow along with the curves until they are comfortable, and then the curves take the rest."""
    curves = sum(lane.quantity.shape == "curve" for lane in lanes)
    bands, (lowest, highest) = len(lanes) - curves, _BAND_HEIGHT
    spare = height - least_height(lanes)
    share = spare / max(1, bands * (highest - lowest) + curves * (_GOOD_CURVE - _LOWEST_CURVE))
    band = lowest + round((highest - lowest) * min(max(share, 0), 1 if curves else 1.5) - 0.3)
    curve = max(_LOWEST_CURVE - 4, (height - AXIS_HEIGHT - bands * band) // max(1, curves))
    rows, top = [], 0
    for lane in lanes:
        rows.append(Row(lane, top, curve if lane.quantity.shape == "curve" else band))
        top += rows[-1].height
    return rows


class Theme:
    def __init__(self, palette: QPalette, font: QFont) -> None:
        self.paper, self.ink = palette.base().color(), palette.text().color()
        self.dark = self.paper.lightness() < 128
        self.muted, self.rule, self.stripe = self.blend(0.65), self.blend(0.2), self.blend(0.045)
        self._font = font

    def blend(self, share: float) -> QColor:
        """So much of the ink on the paper."""
        ink, paper = self.ink, self.paper
        pairs = ((ink.red(), paper.red()), (ink.green(), paper.green()), (ink.blue(), paper.blue()))
        red, green, blue = (round(one * share + other * (1 - share)) for one, other in pairs)
        return QColor(red, green, blue)

    def colour(self, name: str) -> QColor:
        return QColor(_COLOURS[name][self.dark])

    def font(self, row_height: int, bold: bool = False) -> QFont:
        font = QFont(self._font)
        font.setPixelSize(max(9, min(QFontMetrics(self._font).height() * 5 // 6, row_height - 2)))
        font.setBold(bold)
        return font

    def band(self, lane: Lane, value: Value) -> tuple[QColor, QColor] | None:
        """The fill and the ink of a stretch. None where it is not filled: unknown, or a switch that is off."""
        if value is None or value is False:
            return None
        if value == BUSY:
            return self.muted, self.paper
        if value is True:
            role = "alarm" if "emergency_brake" in lane.key else "caution"
        else:
            role = _ROLES.get(str(value)) or _SHADES.get(str(value), "even")
        ink = {"alarm": QColor("white"), "caution": QColor("black")}.get(role, self.ink)
        return self.colour(role), ink
