"""A data entry window: its input fields, their pages and the four keyboards."""

import re
import string
from dataclasses import dataclass
from functools import lru_cache

from core.clock import SECOND, Time
from core.language import visible
from core.reference.onboard.control import BRAKE_PERCENTAGE, LENGTH, MAX_SPEED
from core.reference.onboard.outbox import Values, given

TRAIN_LABELS = {LENGTH: "Length (m)", BRAKE_PERCENTAGE: "Brake percentage", MAX_SPEED: "Maximum speed (km/h)"}
_TRAIN_RANGES = {LENGTH: (1, 4095, 1), BRAKE_PERCENTAGE: (10, 250, 1), MAX_SPEED: (5, 600, 5)}

_FIELDS_A_PAGE = 4
_LONGEST_VALUE = 10  # SUBSET-035 15.2.1.4
_MULTI_TAP = 2 * SECOND
_DELETE = "Del"
_DIGIT_KEYS = (*"123456789", _DELETE, "0", ".")
_LETTERS = dict(zip("23456789", ("abc", "def", "ghi", "jkl", "mno", "pqrs", "tuv", "wxyz"), strict=True))
_CHARACTERS = {
    "numeric": string.digits,
    "enhanced_numeric": string.digits + ".",
    "alphanumeric": string.digits + string.ascii_letters,
}
_NUMBER = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")


def button(name: str, label: str = "", slot: int = 0, *, enabled: bool = True) -> Values:
    return {"id": name, **given(label=label, slot=slot), **({} if enabled else {"enabled": False})}


@lru_cache(maxsize=256)
def _key_button(slot: int, key: str, keyboard: str) -> Values:
    """The window is drawn anew after every touch, and its keys are nearly always the same."""
    letters = _LETTERS.get(key) if keyboard == "alphanumeric" else None
    enabled = key != "." or keyboard in ("enhanced_numeric", "dedicated")
    return button(f"key:{slot}", f"{key} {letters}" if letters else visible(key), slot, enabled=enabled)


@dataclass(slots=True)
class Item:
    id: int
    label: str
    value: str
    keyboard: str = "alphanumeric"
    choices: tuple[str, ...] = ()
    keep_zeros: bool = True
    minimum: float | None = None
    maximum: float | None = None
    resolution: int | None = None
    longest: int = _LONGEST_VALUE
    accepted: bool = False

    def in_range(self) -> bool:
        """The technical range check (SUBSET-035 10.7.3.8)."""
        if self.minimum is None and self.maximum is None:
            return True
        if not _NUMBER.fullmatch(self.value):
            return False
        number = float(self.value)
        below = self.minimum is not None and number < self.minimum
        above = self.maximum is not None and number > self.maximum
        return not (below or above or (self.resolution and number % self.resolution))

    @property
    def result(self) -> str:
        """The value as it is sent."""
        if self.keep_zeros or self.keyboard not in ("numeric", "enhanced_numeric"):
            return self.value
        return re.sub(r"^0+(?=[0-9])", "", self.value)


def train_items(train: dict[int, int]) -> list[Item]:
    return [
        Item(key, TRAIN_LABELS[key], str(train.get(key, "")), "numeric", minimum=low, maximum=high, resolution=step)
        for key, (low, high, step) in _TRAIN_RANGES.items()
    ]


def national_item(request: Values, configured: Values | None) -> Item:
    """One item of an STM-179. Values for a dedicated keyboard win over the configuration (SUBSET-035 10.7.3.7)."""
    item = Item(request["NID_DATA"], visible(request["X_CAPTION"]), request["X_VALUE"])
    if request["choices"]:
        item.keyboard, item.choices = "dedicated", tuple(each["X_VALUE"] for each in request["choices"])
    elif configured:
        item.keyboard, item.keep_zeros = configured["keyboard"], configured["keep_zeros"]
        item.minimum, item.maximum = configured["minimum"], configured["maximum"]
    return item


class Form:
    def __init__(self, items: list[Item]) -> None:
        self.items = items
        self._editing = False
        self.select(0)

    @property
    def _item(self) -> Item:
        return self.items[self._index]

    @property
    def _page(self) -> int:
        return self._index // _FIELDS_A_PAGE

    def select(self, index: int) -> None:
        if self._editing:
            self._item.value = ""  # An edit that was not accepted is lost.
        self._index: int = index
        self._editing = self._refused = False
        self._first_choice = 0
        self._tap: tuple[str, Time] | None = None

    def type(self, text: str) -> None:
        item = self._item
        if item.choices:
            self._edit(next((each for each in item.choices if visible(each) == text), ""))
        else:
            self._edit("".join(each for each in text if each in _CHARACTERS[item.keyboard]))

    def press(self, name: str, now: Time) -> None:
        """Take an enabled button other than `yes` and `close`."""
        kind, _, number = name.partition(":")
        if kind == "key":
            self._key(self._keys()[int(number)], now)
        elif kind == "more":
            self._first_choice += 11 if self._first_choice + 11 < len(self._item.choices) else -self._first_choice
        elif kind in ("next", "previous"):
            self.select((self._page + (1 if kind == "next" else -1)) * _FIELDS_A_PAGE)
        elif kind == "field" and int(number) != self._item.id:
            self.select([item.id for item in self.items].index(int(number)))
        elif kind == "enter" or self._editing:
            self._enter()

    def _edit(self, value: str) -> None:
        item = self._item
        item.value, item.accepted = value if item.choices else value[: item.longest], False
        self._editing, self._refused, self._tap = True, False, None

    def _key(self, key: str, now: Time) -> None:
        item, tap = self._item, self._tap
        value = item.value if self._editing and not self._refused else ""  # The first key replaces the old value.
        cycle = key + _LETTERS.get(key, "") if item.keyboard == "alphanumeric" else key
        if item.choices:
            self._edit(key)
        elif key == _DELETE:
            self._edit(value[:-1])
        elif tap and tap[0] == key and now - tap[1] < _MULTI_TAP and len(cycle) > 1:
            self._edit(value[:-1] + cycle[(cycle.index(value[-1]) + 1) % len(cycle)])
            self._tap = (key, now)
        elif len(value) < item.longest:
            self._edit(value + key)
            self._tap = (key, now)

    def _enter(self) -> None:
        item = self._item
        if not item.value:
            return
        if item.in_range():
            item.accepted, self._editing = True, False
            self.select((self._index + 1) % len(self.items))
        else:
            self._editing = self._refused = True
            self._tap = None

    def _keys(self) -> dict[int, str]:
        choices = self._item.choices
        if not choices:
            return dict(enumerate(_DIGIT_KEYS, 1))
        if sorted(choices) == ["No", "Yes"]:
            return {7: "No", 8: "Yes"}
        return dict(enumerate(choices if len(choices) <= 12 else choices[self._first_choice :][:11], 1))

    def _keyboard(self) -> list[Values]:
        buttons = [_key_button(slot, key, self._item.keyboard) for slot, key in self._keys().items()]
        return [*buttons, button("more", "More", 12)] if len(self._item.choices) > 12 else buttons

    def fields(self) -> list[Values]:
        fields = []
        for index, item in enumerate(self.items):
            value, page = visible(item.value), index // _FIELDS_A_PAGE + 1
            echo = "++++" if self._refused and index == self._index else value
            shown = given(value=value, echo=echo, accepted=item.accepted, page=page > 1 and page)
            fields.append({"id": item.id, "label": item.label, **shown})
        return fields

    def window(self) -> Values:
        page, pages = self._page, (len(self.items) - 1) // _FIELDS_A_PAGE + 1
        complete = not self._editing and all(item.value for item in self.items)
        buttons = [
            *self._keyboard(),
            *(button(f"field:{item.id}") for item in self.items[page * _FIELDS_A_PAGE :][:_FIELDS_A_PAGE]),
            button("enter", enabled=not self._refused),
            button("yes", "Yes", enabled=complete),
            button("close"),
        ]
        if pages > 1:
            buttons.append(button("previous", enabled=page > 0 and not self._refused))
            buttons.append(button("next", enabled=page + 1 < pages and not self._refused))
        selection = {"selected": self._item.id, "keyboard": self._item.keyboard}
        return {"page": page + 1, "pages": pages, "buttons": buttons, "fields": self.fields(), **selection}
