"""The inspector's widget: fields, bits, findings, and what was expected beside what was observed."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QSplitter,
    QToolButton,
    QTreeWidgetItem,
    QWidget,
)

from core.filter import filter_for
from core.language.hexinput import MAX_HEX_CHARACTERS
from core.trace.events import CheckJudged, Event, Traffic
from core.trace.frames import Kind
from core.trace.verdict import worst
from core.views.describe import describe, is_periodic
from core.views.nodes import Node
from gui.inspector.bits import BitsView
from gui.inspector.comparison import Comparison
from gui.inspector.content import HEX_KINDS, Content, event_content, pasted_content
from gui.parts.theme import colours, icon, styled
from gui.parts.widgets import ElidedLabel, Tree, column, label, named, row, tip
from gui.workbench import Workbench

EMPTY = "Click an arrow in the diagram or a row of the trace to open it here, or paste hex below."
_LOOK_BACK = 200
_MOST_FINDINGS = 4
_FOLLOW_TICKS = 6


class _Item(QTreeWidgetItem):
    def __init__(self, parent: Tree | QTreeWidgetItem, node: Node) -> None:
        super().__init__(parent)
        self.node = node
        for index, text in enumerate((node.name, node.value, node.meaning)):
            self.setText(index, text)
            self.setToolTip(index, tip(node.note if index == 0 and node.note else text))
        if node.wrong:
            self.setIcon(0, icon("finding"))


class Inspector(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self._event: Event | None = None
        self._content = Content()
        self._unfolded: set[str] = set()
        """The layers beneath a message that the user has opened. They stay so for the next message."""
        self._items: list[_Item] = []
        self._looked = self._ticks = 0
        self.heading, self.route, self.findings, self.place = (
            ElidedLabel(),
            ElidedLabel(),
            label(wrap=True),
            ElidedLabel(),
        )
        self.heading.setFont(styled(self.font(), bold=True))
        self.fields = Tree("Fields", ["Field", "Value", "Meaning"], EMPTY)
        self.fields.header().resizeSection(0, 21 * self.fontMetrics().horizontalAdvance("0"))
        self.fields.header().resizeSection(1, 6 * self.fontMetrics().horizontalAdvance("0"))
        self.bits = BitsView()
        self.filter_button = named(QToolButton(), "Filter by this", "Show only the events that are like this")
        self.filter_button.setText("Filter by this")
        self.filter_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.filter_button.setIcon(icon("filter"))
        self.comparison = Comparison()
        self.hex = QLineEdit(placeholderText="Paste hex to decode it", clearButtonEnabled=True)
        self.hex.setMaxLength(MAX_HEX_CHARACTERS + 1)
        self.hex.setAccessibleName("Hex to decode")
        self.hex_kind = named(QComboBox(), "What the hex is", "Detect tells messages, frames and SL 4 telegrams")
        self.hex_kind.addItems(list(HEX_KINDS))

        self._split = split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for part, stretch in ((self.comparison, 2), (self.fields, 4), (self.bits, 0)):
            split.addWidget(part)
            split.setStretchFactor(split.count() - 1, stretch)
        tools, paste = row((self.place, 1), self.filter_button), row((self.hex, 1), self.hex_kind)
        self.setLayout(column(self.heading, self.route, self.findings, (split, 1), tools, paste, margin=3, spacing=3))

        self.fields.currentItemChanged.connect(self._light)
        self.fields.itemExpanded.connect(self._note_folding)
        self.fields.itemCollapsed.connect(self._note_folding)
        self.bits.bit_clicked.connect(self._find_bit)
        self.filter_button.clicked.connect(self._filter)
        self.hex.textChanged.connect(self._decode)
        self.hex_kind.currentIndexChanged.connect(self._decode)
        workbench.selection_changed.connect(self._show_selection)
        workbench.ticked.connect(self._follow)
        self._show_selection()

    def sizeHint(self) -> QSize:
        return QSize(340, 400)

    def item(self, name: str) -> QTreeWidgetItem:
        """The first of that name."""
        return next(item for item in self._items if item.node.name == name)

    def _show_selection(self) -> None:
        workbench = self._workbench
        if workbench.selection and workbench.trace is not None:
            self.hex.blockSignals(True)
            self.hex.clear()
            self.hex.blockSignals(False)
            self._show_event(
                workbench.trace[workbench.selection.seq],
                self._check(workbench.selection.seq, workbench.selection.check),
            )
        elif not self.hex.text():
            self._show(Content())
            self._looked, self._ticks = workbench.span.start, 0
            self._follow()

    def _follow(self) -> None:
        """With nothing selected, show the latest message."""
        workbench, span = self._workbench, self._workbench.span
        self._ticks += 1
        if workbench.selection or workbench.trace is None or self.hex.text() or self._ticks % _FOLLOW_TICKS != 1:
            return
        for seq in reversed(range(max(self._looked, span.stop - _LOOK_BACK), span.stop)):
            body = workbench.trace[seq].body
            if (
                isinstance(body, Traffic)
                and body.frame.kind == Kind.DATA
                and not is_periodic(Kind.DATA, body.frame.sap, "")
            ):
                self._show_event(workbench.trace[seq], None, "Latest message: ")
                break
        self._looked = span.stop

    def _check(self, seq: int, key: str) -> CheckJudged | None:
        trace, result = self._workbench.trace, self._workbench.result
        if trace is not None and isinstance(body := trace[seq].body, CheckJudged):
            return body
        checks = (
            [each for each in list(result.checks.values()) if each.key == key or (not key and seq in each.events)]
            if result
            else []
        )
        return next((each for each in checks if each.verdict == worst(other.verdict for other in checks)), None)

    def _show_event(self, event: Event, judged: CheckJudged | None, lead: str = "") -> None:
        workbench = self._workbench
        assert workbench.trace is not None
        content = event_content(workbench.trace, event, workbench.result.started if workbench.result else 0)
        content.heading = lead + content.heading
        self._show(content, event)
        self._compare(judged)

    def _decode(self) -> None:
        if (text := self.hex.text()).strip():
            self._show(pasted_content(text, HEX_KINDS[self.hex_kind.currentText()]))
        else:
            self.hex.clear()
            self._show_selection()

    def _show(self, content: Content, event: Event | None = None) -> None:
        self._event, self._content = event, content
        heading, route, findings, data = content.heading, content.route, content.findings, content.data
        decoded = bool(content.message or content.telegram)
        self.heading.setText(heading)
        self.route.setText(route)
        self.heading.setVisible(bool(heading))
        self.route.setVisible(bool(route))
        more = len(findings) - _MOST_FINDINGS
        self.findings.setText(
            "\n".join([f"⚠ {each}" for each in findings[:_MOST_FINDINGS]] + ([f"and {more} more"] if more > 0 else []))
        )
        self.findings.setStyleSheet(f"color: {colours().warning.name()}")
        self.findings.setVisible(bool(findings))
        self._items = []
        self.fields.clear()
        self.fields.setColumnHidden(2, not decoded and bool(content.nodes))
        for node in content.nodes:
            self._add(self.fields, node)
        self._unfold()
        self.bits.show_data(data)
        self.bits.setVisible(decoded or (bool(data) and not data.startswith(b"{")))
        self.comparison.hide()
        self._light()

    def _unfold(self) -> None:
        """The layers beneath a message take a line each, unless something is wrong in them."""
        content = self._content
        self.fields.blockSignals(True)
        self.fields.expandAll()
        if content.telegram and content.message:
            for item in self._items:
                if item.parent() is None and item.node is not content.nodes[-1]:
                    item.setExpanded(item.node.wrong or item.node.name in self._unfolded)
        self.fields.blockSignals(False)

    def _note_folding(self, item: QTreeWidgetItem) -> None:
        if self._content.telegram and item.parent() is None:
            (self._unfolded.add if item.isExpanded() else self._unfolded.discard)(item.text(0))

    def _add(self, parent: Tree | QTreeWidgetItem, node: Node) -> None:
        item = _Item(parent, node)
        self._items.append(item)
        if parent is self.fields and node.bits:
            item.setFont(0, styled(self.font(), bold=True))
        for child in node.children:
            self._add(item, child)

    def _compare(self, judged: CheckJudged | None) -> None:
        if judged is None or self._workbench.plan is None:
            return
        self.comparison.show_check(
            judged, self._workbench.result.plan if self._workbench.result else self._workbench.plan
        )
        self.comparison.show()
        room, bits = self._split.height(), self.bits.sizeHint().height()
        height = min(self.comparison.height_for(self._split.width()), room // 2)
        self._split.setSizes([height, max(1, room - height - bits), bits])

    def _current(self) -> Node | None:
        item = self.fields.currentItem()
        return item.node if isinstance(item, _Item) else None

    def _light(self) -> None:
        node = self._current()
        bits = node.bits if node else range(0)
        self.bits.light(bits)
        self.place.setText(f"Bits {bits[0]} to {bits[-1]} ({len(bits)})" if bits else "")
        self.filter_button.setEnabled(bool(self._event or (node and (node.subject or node.filter))))

    def _find_bit(self, bit: int) -> None:
        if holders := [item for item in self._items if bit in item.node.bits]:
            found = min(holders, key=lambda item: (len(item.node.bits), item.node.subject is None))
            self.fields.setCurrentItem(found)
            self.fields.scrollToItem(found)

    def _filter(self) -> None:
        node = self._current()
        if node and node.filter:
            self._workbench.set_filter(node.filter)
        elif subject := (node and node.subject) or self._event:
            self._workbench.set_filter(filter_for(subject, self._content.message))
        if self._event and describe(self._event).periodic:  # Folded, its like would not show.
            self._workbench.set_fold_periodic(False)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.filter_button.setIcon(icon("filter"))
            self._decode()
        super().changeEvent(event)
