"""The form of a draft: one row for each variable that is sent, with its editor and its meaning."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QLineEdit, QToolButton, QTreeWidgetItem, QWidget

from core.language import Variable, visible
from core.play.draft import Draft, Line
from gui.parts.theme import colours, styled
from gui.parts.widgets import Tree, named, row, tip

NAME, VALUE, MEANING, ABOUT = range(4)
MOST_ENTRIES = 64
"""Of one iteration: twice what any count can say."""


class Form(Tree):
    edited = Signal()

    def __init__(self) -> None:
        super().__init__("Variables", ["Variable", "Value", "Meaning", "Description"])
        self.draft, self.nid_stm = Draft(), 0
        self.editors: dict[str, QLineEdit | QComboBox] = {}
        self.buttons: dict[str, QToolButton] = {}
        """Both by their place, such as "STM-180/items 1/NID_DATA"."""
        self._rows: dict[str, QTreeWidgetItem] = {}
        self.setSelectionMode(Tree.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setVerticalScrollMode(Tree.ScrollMode.ScrollPerPixel)
        em = self.fontMetrics().horizontalAdvance("0")
        for column, width in ((NAME, 29), (VALUE, 22), (MEANING, 26)):
            self.header().resizeSection(column, width * em)
        self.header().setSectionResizeMode(ABOUT, QHeaderView.ResizeMode.Stretch)

    def show_draft(self, draft: Draft) -> None:
        folded = {place for place, item in self._rows.items() if not item.isExpanded() and item.childCount()}
        folded = folded if draft is self.draft else {"Header"}
        focused = next((place for place, editor in self.editors.items() if editor.hasFocus()), None)
        position = self.verticalScrollBar().value() if draft is self.draft else 0
        self.draft = draft
        self.editors, self.buttons, self._rows = {}, {}, {}
        self.clear()
        for index, (place, title, lines) in enumerate(self._sections()):
            head = self._row(self.invisibleRootItem(), place, place.partition(" #")[0])
            head.setFont(NAME, styled(self.font(), bold=True))
            head.setText(MEANING, title)
            head.setToolTip(MEANING, tip(title))
            if index:
                head.setText(ABOUT, draft.packets[index - 1][0].clause)
                remove = self._button(f"{place}/remove", "Remove", partial(draft.packets.pop, index - 1))
                up = self._button(f"{place}/up", "Move up", partial(self._move_up, index - 1))
                up.setEnabled(index > 1)
                self._put(head, remove, up)
            self._add(head, place, lines)
        for place, item in self._rows.items():
            item.setExpanded(place not in folded)
        self.explain()
        self.doItemsLayout()
        self.verticalScrollBar().setValue(position)
        if focused in self.editors:
            self.editors[focused].setFocus()

    def explain(self) -> None:
        """Bring meanings and computed lengths up to date."""
        palette = colours()
        for place, line in self._places():
            if (editor := self.editors.get(place)) is None:
                continue
            meaning, legal = line.meaning
            item = self._rows[place]
            item.setText(MEANING, visible(meaning if legal else f"⚠ {meaning or 'spare value'}"))
            item.setToolTip(MEANING, tip(meaning))
            item.setForeground(MEANING, palette.bad if not legal else palette.faint if line.computed else palette.text)
            if line.computed is not None and isinstance(editor, QLineEdit):
                editor.setPlaceholderText(str(line.computed))

    def _sections(self) -> Iterator[tuple[str, str, list[Line]]]:
        yield "Header", "", self.draft.header_lines(self.nid_stm)
        names = [definition.name for definition, _ in self.draft.packets]
        for index, (definition, _) in enumerate(self.draft.packets):
            again = names[:index].count(definition.name)
            yield (
                definition.name + (f" #{again + 1}" if again else ""),
                definition.title,
                self.draft.packet_lines(index),
            )

    def _places(self) -> Iterator[tuple[str, Line]]:
        def walk(place: str, lines: list[Line]) -> Iterator[tuple[str, Line]]:
            for line in lines:
                yield _place(place, line), line
                yield from walk(_place(place, line), line.children)

        for place, _, lines in self._sections():
            yield from walk(place, lines)

    def _row(self, parent: QTreeWidgetItem, place: str, name: str) -> QTreeWidgetItem:
        self._rows[place] = item = QTreeWidgetItem(parent, [name])
        item.setSizeHint(NAME, QSize(0, self.fontMetrics().height() + 9))
        item.setForeground(ABOUT, colours().faint)
        return item

    def _add(self, parent: QTreeWidgetItem, above: str, lines: list[Line]) -> None:
        for line in lines:
            place = _place(above, line)
            item = self._row(parent, place, line.key if line.entry is None else f"entry {line.entry + 1}")
            if line.variable:
                about = f"{line.variable.description} ({_extent(line, line.variable)})"
                item.setText(ABOUT, about)
                item.setToolTip(ABOUT, tip(f"{about}\n{line.variable.clause}"))
                self.editors[place] = named(self._editor(line, line.variable), line.key)
                self.setItemWidget(item, VALUE, self.editors[place])
                continue
            entries = line.values[line.key]
            if line.entry is None:
                add = self._button(f"{place}/add", "Add entry", lambda entries=entries: entries.append({}))  # type: ignore[misc]
                add.setEnabled(len(entries) < MOST_ENTRIES)
                self._put(item, add)
            else:
                self._put(item, self._button(f"{place}/remove", "Remove", partial(entries.pop, line.entry)))
            self._add(item, place, line.children)

    def _put(self, item: QTreeWidgetItem, *buttons: QToolButton) -> None:
        holder = QWidget()
        holder.setLayout(row(*buttons, None, spacing=2))
        self.setItemWidget(item, VALUE, holder)

    def _button(self, place: str, text: str, change: Callable[[], object]) -> QToolButton:
        def clicked() -> None:
            change()
            self._changed(reshaped=True)

        self.buttons[place] = made = QToolButton()
        made.setText(text)
        made.clicked.connect(clicked)
        return made

    def _move_up(self, index: int) -> None:
        self.draft.packets.insert(index - 1, self.draft.packets.pop(index))

    def _editor(self, line: Line, variable: Variable) -> QLineEdit | QComboBox:
        def take(text: str) -> None:
            line.values[line.key] = text if line.is_text else text.strip()
            self._changed()

        if variable.labels and line.computed is None and not line.is_text:
            box = _Choice(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
            box.setCompleter(None)  # type: ignore[arg-type]
            for raw, word in variable.labels.items():
                box.addItem(word)
                box.setItemData(box.count() - 1, tip(f"{raw}: {variable.meaning(raw)}"), Qt.ItemDataRole.ToolTipRole)
            box.setCurrentIndex(box.findText(line.given))
            box.setEditText(line.given)
            box.editTextChanged.connect(take)
            return box
        edit = QLineEdit(line.given)
        # The dark palette gives a field no frame that shows on the tree.
        edit.setStyleSheet("QLineEdit { border: 1px solid palette(mid); border-radius: 2px; margin: 1px 0; }")
        if line.is_text:
            edit.setPlaceholderText("0 and 1" if line.key == "DATA" else "hex" if variable.form == "hex" else "text")
        edit.textEdited.connect(take)
        return edit

    def _changed(self, reshaped: bool = False) -> None:
        self.draft.raw = None
        if reshaped or [place for place, _ in self._places()] != [place for place in self._rows if "/" in place]:
            # Not at once: the editor or button that is still sending its signal goes with the old rows.
            QTimer.singleShot(0, self, lambda: self.show_draft(self.draft))
        else:
            self.explain()
        self.edited.emit()


class _Choice(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling through the form must not change the values that pass under the mouse."""
        event.ignore()


def _place(above: str, line: Line) -> str:
    return f"{above}/{line.key}" if line.entry is None else f"{above} {line.entry + 1}"


def _extent(line: Line, variable: Variable) -> str:
    if line.is_text:
        return "any length"
    unit = ""
    if variable.form == "distance":
        unit = ", in units of Q_SCALE"
    elif variable.unit and line.computed is None:
        unit = f", in {variable.unit}" if variable.step == 1 else f", in steps of {variable.step:g} {variable.unit}"
    return f"{variable.bits} bit{('s' if variable.bits != 1 else '')}{unit}"
