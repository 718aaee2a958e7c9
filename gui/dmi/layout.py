"""Geometry and colours of the touch screen, in cells. Clauses are those of ERA_ERTMS_015560 4.0.0."""

from typing import NamedTuple


class Box(NamedTuple):
    x: float
    y: float
    w: float
    h: float

    @property
    def right(self) -> float:
        return self.x + self.w

    @property
    def bottom(self) -> float:
        return self.y + self.h

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.w / 2, self.y + self.h / 2

    def inset(self, dx: float, dy: float) -> "Box":
        return Box(self.x + dx, self.y + dy, self.w - 2 * dx, self.h - 2 * dy)

    def contains(self, x: float, y: float) -> bool:
        return self.x <= x < self.right and self.y <= y < self.bottom


WIDTH, HEIGHT = 640, 480
SCREEN = Box(0, 0, WIDTH, HEIGHT)

# Tables 4 and 19.
COLOURS: dict[str, tuple[int, int, int]] = {
    "white": (255, 255, 255),
    "black": (0, 0, 0),
    "grey": (195, 195, 195),
    "medium_grey": (150, 150, 150),
    "dark_grey": (85, 85, 85),
    "dark_blue": (3, 17, 34),
    "shadow": (8, 24, 57),
    "yellow": (223, 223, 0),
    "orange": (234, 145, 0),
    "red": (191, 0, 2),
    "blue": (0, 0, 234),
    "green": (0, 234, 0),
    "light_red": (255, 96, 96),
    "light_green": (96, 255, 96),
    # The bench's own marks have colours that no ETCS or national object can have.
    "bench": (64, 208, 255),
    "touch": (255, 110, 230),
}

# 6.3
AREAS: dict[str, Box] = {
    "Z": Box(0, 0, 640, 15),
    "Y": Box(0, 465, 640, 15),
    "A1": Box(0, 15, 54, 54),
    "A2": Box(0, 69, 54, 30),
    "A2-3": Box(0, 69, 54, 221),
    "A4": Box(0, 290, 54, 25),
    "B": Box(54, 15, 280, 300),
    "B1": Box(169, 140, 50, 50),
    **{name: Box(x, 271, 36, 36) for name, x in (("B6", 62), ("B3", 140), ("B4", 176), ("B5", 212), ("B7", 290))},
    "C1": Box(165, 315, 58, 50),
    **{f"C{n}": Box(x, 315, 37, 50) for n, x in enumerate((54, 91, 128, 223, 260, 297), 2)},
    "C2-4": Box(54, 315, 111, 50),
    "C8": Box(0, 315, 54, 25),
    "C9": Box(0, 340, 54, 25),
    "D": Box(334, 15, 246, 300),
    **{f"E{n + 1}": Box(0, 365 + 25 * n, 54, 25) for n in range(4)},
    "E5-9": Box(54, 365, 234, 100),
    "E10": Box(288, 365, 46, 50),
    "E11": Box(288, 415, 46, 50),
    **{f"F{n + 1}": Box(580, 15 + 50 * n, 60, 50) for n in range(9)},
    **{f"G{n + 1}": Box(334 + 49 * (n % 5), 315 + 50 * (n // 5), 50 if n % 5 == 4 else 49, 50) for n in range(10)},
    "G11": Box(334, 415, 63, 50),
    "G12": Box(397, 415, 120, 50),
    "G13": Box(517, 415, 63, 50),
}

# 8.1.1.4
BORDERED = (
    "A1", "A2-3", "A4", "B", "B3", "B4", "B5", "B6", "B7", "C1", "C2-4", "C5", "C6", "C7", "C8", "C9", "D",
    "E1", "E2", "E3", "E4", "E5-9", "G1", "G2", "G3", "G4", "G5", "G11", "G12", "G13",
)  # fmt: skip

# SUBSET-035 13.5.1.1.10
MOVABLE = frozenset(("A4", "B7", "C1", "C7", "C8", "C9", "E1", "F1", "F2", "F3", "F4", "F5", "G13"))

# The unified service: NID_BUTPOS and NID_INDPOS, SUBSET-058 8.1.63 and 8.1.70.
_SHARED = ("C2", "C3", "C4", "C5", "C6", *(f"G{n}" for n in range(1, 11)))
BUTTON_POSITIONS: dict[int, str] = dict(enumerate(("F8", "F9", *_SHARED), 1))
INDICATOR_POSITIONS: dict[int, str] = {1: "B3", 2: "B4", 3: "B5"} | dict(enumerate(_SHARED, 5))

# 8.6: button id, area, label.
DEFAULT_BUTTONS = (
    ("main", "F1", "Main"),
    ("override", "F2", "Over-\nride"),
    ("data_view", "F3", "Data\nview"),
    ("special", "F4", "Spec"),
    ("settings", "F5", "Settings"),
)

# 10.2 to 10.5
HALF_WINDOW = Box(334, 15, 306, 450)
FULL_WINDOW = Box(0, 15, 640, 450)
HALF_TITLE = Box(334, 15, 306, 24)
FULL_TITLE = Box(0, 15, 334, 24)
QUESTION = Box(0, 365, 334, 50)
ANSWER = Box(334, 15, 306, 50)
SINGLE_FIELD = Box(334, 65, 306, 50)
FIXED_BUTTONS: dict[str, Box] = {
    "close": Box(334, 415, 82, 50),
    "previous": Box(416, 415, 82, 50),
    "next": Box(498, 415, 82, 50),
    "yes": Box(0, 415, 334, 50),
}
MENU_ROWS = 7
FIELDS_PER_PAGE = 4
KEYS = 12
LINE_PITCH = 24


def menu_box(slot: int, rows: int = MENU_ROWS) -> Box:
    """A menu with more rows than the standard foresees gets lower buttons."""
    height = 50 * MENU_ROWS / max(rows, MENU_ROWS)
    return Box(334 + 153 * ((slot - 1) % 2), 65 + height * ((slot - 1) // 2), 153, height)


def key_box(slot: int) -> Box:
    return Box(334 + 102 * ((slot - 1) % 3), 215 + 50 * ((slot - 1) // 3), 102, 50)


def label_box(row: int) -> Box:
    return Box(334, 15 + 50 * row, 204, 50)


def value_box(row: int) -> Box:
    return Box(538, 15 + 50 * row, 102, 50)
