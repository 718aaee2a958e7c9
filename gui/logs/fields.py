"""The fields in which the engineer corrects how a file is read. They stand for the options of `stmbench import`."""

import re
from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from core.errors import InputError
from core.language import visible
from core.language.text import quoted
from core.layers import fdl
from core.layers.stations import parse_sap
from drivers.captures import cells
from drivers.captures.files import CaptureFile
from drivers.captures.layout import LAYERS, SEPARATORS, TIME_FORMATS, Layout
from drivers.captures.text_log import by_role, is_heading
from gui.parts.forms import sentence
from gui.parts.widgets import label, named

SAPS_TIP = "The function of each: control, tiu, biu, juridical, odometer, or dmi1 to dmi4"
SAPS_EXAMPLE = "as 44=dmi1, 45=tiu"
_CAPTIONS = {
    "separator": "Separator",
    "layer": "The hex is",
    "time_format": "Times",
    "skip_bytes": "Logger's own bytes",
    "order": "If time goes back",
    "saps": "Implementers' SAPs",
    "start": "Times count from",
    "utc_offset": "Ahead of UTC",
    "port": "TCP port",
    "can_ids": "CAN identifiers",
    "baud": "Baud rate",
}
_OF_KIND = {
    "text": ("separator", "layer", "time_format", "skip_bytes", "order", "saps", "start", "utc_offset"),
    "packets": ("saps", "port", "order", "start", "utc_offset"),
    "can": ("can_ids", "order", "start", "utc_offset"),
    "raw": ("saps", "baud"),
}
_CHOICES: dict[str, Mapping[str, str]] = {
    "separator": {name: name for name in SEPARATORS} | {"free": "none: find the parts"},
    "layer": LAYERS | {"sll": "Safe Link telegrams"},
    "time_format": {name: text.removesuffix(" and time") for name, text in TIME_FORMATS.items()},
    "order": {"file": "keep the file's order", "time": "sort by time"},
}
_EXAMPLES = {
    "saps": SAPS_EXAMPLE,
    "start": "as 2026-03-14T09:41:07",
    "utc_offset": "as +01:00",
    "port": "any",
    "can_ids": "bench's, device's",
    "baud": "1500000",
}
_SIDES = {"onboard": "the on-board", "stm": "the STM"}
_PLACES = {f"--{name.replace('_', '-')}": f"“{caption}”" for name, caption in _CAPTIONS.items()} | {
    "--sap": f"“{_CAPTIONS['saps']}”",
    "--sender": "who it is sent by",
    "--columns": "the roles above the columns",
}
_MOST_WORDS = 9
_ACROSS = 3


def in_window_words(question: str) -> str:
    """A question ends with the options that settle it. Here it names their fields."""
    asked, _, advice = question.rpartition("; ")
    places = dict.fromkeys(_PLACES[each] for each in re.findall(r"--[a-z-]+", advice) if each in _PLACES)
    return visible(f"{asked}. Set {' and '.join(places)}." if asked and places else sentence(question))


def read_saps(text: str) -> dict[int, str]:
    """Raises InputError."""
    entries = re.sub(r"\s*[=:]\s*", "=", text).replace(",", " ").replace(";", " ").split()
    return {parse_sap(entry)[0]: entry.partition("=")[2] for entry in entries}


class LayoutFields(QWidget):
    """A field that is left alone is guessed, and shows the guess."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.boxes = {name: self._box(_CAPTIONS[name], choices) for name, choices in _CHOICES.items()}
        self.edits = {name: self._edit(name) for name in _CAPTIONS if name not in _CHOICES}
        self.edits["saps"].setToolTip(SAPS_TIP)
        self.senders: dict[str, QComboBox] = {}
        """By the word of the source column, such as "tx"."""
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        for place in range(_ACROSS):
            self._grid.setColumnStretch(2 * place + 1, 1)
        self._placed: list[tuple[str, QWidget]] = []
        self._captions: list[QWidget] = []

    def _box(self, name: str, choices: Mapping[str, str]) -> QComboBox:
        box = named(QComboBox(self), name)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for value, text in {"": "", **choices}.items():
            box.addItem(text, value)
        box.currentIndexChanged.connect(lambda: self.changed.emit())
        box.hide()
        return box

    def _edit(self, name: str) -> QLineEdit:
        edit = named(QLineEdit(self, placeholderText=_EXAMPLES.get(name, "")), _CAPTIONS[name])
        edit.textEdited.connect(lambda: self.changed.emit())
        edit.hide()
        return edit

    def fill(self, given: Layout) -> None:
        with QSignalBlocker(self):
            for name, box in self.boxes.items():
                box.setCurrentIndex(box.findData(getattr(given, name)))
            for word in {*self.senders, *given.senders}:
                box = self._sender(word)
                box.setCurrentIndex(box.findData(given.senders.get(word, "")))
        texts = {
            "saps": ", ".join(f"{sap}={function}" for sap, function in given.saps.items()),
            "can_ids": ", ".join(map(hex, given.can_ids)),
        }
        for name, edit in self.edits.items():
            value = texts.get(name, getattr(given, name))
            edit.setText("" if value is None else str(value))

    def _sender(self, word: str) -> QComboBox:
        if word not in self.senders:
            self.senders[word] = self._box(f"Who sends {quoted(word)}", _SIDES)
        return self.senders[word]

    def show_guesses(self, capture: CaptureFile, asked: str = "") -> None:
        """`asked` is a question, which may be about a sender's word that the first lines do not have."""
        layout = capture.layout
        for name, box in self.boxes.items():
            box.setItemText(0, "ask" if name == "order" else _guess(box, _CHOICES[name].get(getattr(layout, name))))
        self.edits["skip_bytes"].setPlaceholderText(f"{layout.skip_bytes or 0} (guessed)")
        if layout.can_ids:
            self.edits["can_ids"].setPlaceholderText(f"{', '.join(map(hex, layout.can_ids))} (guessed)")
        fields: Mapping[str, QWidget] = self.boxes | self.edits
        placed = [(_CAPTIONS[name], fields[name]) for name in _OF_KIND[capture.kind]]
        for word in _sender_words(capture, asked):
            box = self._sender(word)
            box.setItemText(0, _guess(box, _SIDES.get(layout.senders.get(word, ""))))
            placed.append((f"{quoted(word, 16)} is sent by", box))
        if placed != self._placed:
            self._place(placed)

    def _place(self, placed: list[tuple[str, QWidget]]) -> None:
        for caption in self._captions:
            caption.hide()
            caption.deleteLater()
        for _, field in self._placed:
            self._grid.removeWidget(field)
            field.setVisible(any(field is each for _, each in placed))
        self._placed, self._captions = placed, [label(text) for text, _ in placed]
        for index, (caption, (_, field)) in enumerate(zip(self._captions, placed, strict=True)):
            line, place = divmod(index, _ACROSS)
            self._grid.addWidget(caption, line, 2 * place)
            self._grid.addWidget(field, line, 2 * place + 1)
            field.show()
            if index:
                QWidget.setTabOrder(placed[index - 1][1], field)

    def given(self, columns: tuple[str, ...]) -> Layout:
        """Raises InputError."""
        texts = {name: edit.text().strip() for name, edit in self.edits.items()}
        layout = Layout(
            separator=self.boxes["separator"].currentData(),
            columns=columns,
            layer=self.boxes["layer"].currentData(),
            time_format=self.boxes["time_format"].currentData(),
            senders={word: box.currentData() for word, box in self.senders.items() if box.currentData()},
            skip_bytes=_number("skip_bytes", texts["skip_bytes"]) if texts["skip_bytes"] else None,
            order=self.boxes["order"].currentData(),
            saps=read_saps(texts["saps"]),
            utc_offset=texts["utc_offset"],
            start=texts["start"],
            port=_number("port", texts["port"]) if texts["port"] else None,
            can_ids=tuple(_number("can_ids", each) for each in texts["can_ids"].replace(",", " ").split()),
            baud=_number("baud", texts["baud"]) if texts["baud"] else None,
        )
        layout.check()
        return layout


def _guess(box: QComboBox, text: str | None) -> str:
    if box.currentIndex():
        return "guess"
    return f"{text} (guessed)" if text else "not known"


def _number(name: str, text: str) -> int:
    try:
        return int(text, 16 if text.lower().startswith("0x") else 10)
    except ValueError:
        raise InputError(f"“{_CAPTIONS[name]}” takes a whole number, not {quoted(text)}") from None


def _sender_words(capture: CaptureFile, asked: str) -> list[str]:
    """Those of the source column that name no side by themselves."""
    layout = capture.layout
    if capture.preview is None or layout.layer == "fdl" or "source" not in layout.columns:
        return []
    rows = [list(row.cells) for row in capture.preview.rows]
    found = (by_role(row, layout.columns) for row in rows if not is_heading(row))
    words = dict.fromkeys(each.get("source", "").casefold() for each in found if cells.hex_in(each.get("hex", "")))
    unclear = [word for word in words if word and not cells.side_named(word)]
    unclear = [word for word in unclear if cells.number_in(word, fdl.MULTICAST) is None]
    late = [word.casefold() for word in re.findall(r"--sender ['\"](.+?)=stm['\"]", asked)]
    opposites = [word for word in layout.senders if word not in cells.DIRECTIONS]
    return list(dict.fromkeys([*unclear[:_MOST_WORDS], *late, *opposites[:_MOST_WORDS]]))
