"""The dialog of "Save as case": which stretch, which outputs are expected, and how soon."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QHeaderView,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QTabWidget,
    QTreeWidgetItem,
    QWidget,
)

from core.clock import SECOND, format_time, seconds
from core.engine.shape import show_plain
from core.errors import InputError
from core.language import visible
from core.play.outputs import Output
from core.play.stretch import Stretch, read_stretch
from core.trace.results import Result
from core.trace.verdict import Verdict
from gui.parts.tasks import Worker
from gui.parts.theme import badge_name, colours, fixed_font, icon, styled
from gui.parts.widgets import ElidedLabel, Tree, ask, button, button_box, column, label, named, row, tip
from gui.shell.files import choose_file
from gui.workbench import Workbench
from stmbench.trials.trial_run import trial_run
from testdb.case_writer import Taken, case_path, case_text, free_id, own_cases_folder, save_case
from testdb.recording import Recording

T = TypeVar("T")
WHAT, AFTER, LIMIT = range(3)
_PAUSE_MS = 200
_LONGEST_REMARK = 300


class SaveDialog(QDialog):
    saved = Signal(Path, str, bool)
    """The file, the case's id, and whether to run it now."""

    def __init__(
        self, parent: QWidget, workbench: Workbench, trace: Recording, inputs: Sequence[tuple[int, str]]
    ) -> None:
        """`inputs` are the seq and the wording of each thing that the engineer did."""
        super().__init__(parent)
        self._workbench, self._trace, self._inputs, self._stop = workbench, trace, inputs, len(trace)
        self._outputs: dict[int, tuple[QTreeWidgetItem, Output]] = {}
        self._worker = Worker(self)
        self._run = False
        self.stretch: Stretch | None = None
        self.trial: Result | None = None
        self.text = ""
        self._build()
        selected = workbench.selection.seq if workbench.selection else -1
        self.first.setCurrentIndex(max(0, sum(seq <= selected for seq, _ in inputs) - 1))
        self.last.setCurrentIndex(len(inputs) - 1)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._write)
        self.first.activated.connect(lambda at: self._choose(self.last, max(at, self.last.currentIndex())))
        self.last.activated.connect(lambda at: self._choose(self.first, min(at, self.first.currentIndex())))
        self.tree.itemChanged.connect(self._ticked)
        for edit in (self.case, self.title):
            edit.textChanged.connect(self._changed)
        self.browse.clicked.connect(self._ask_folder)
        self.save.clicked.connect(lambda: self._save(run=False))
        self.save_and_run.clicked.connect(lambda: self._save(run=True))
        self.finished.connect(self._worker.drop)
        self._read()

    def _build(self) -> None:
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Save as case")
        workbench = self._workbench
        self.case = named(QLineEdit(free_id(each.case for each in workbench.library.executions), maxLength=60), "Id")
        self.case.setMaximumWidth(16 * self.fontMetrics().horizontalAdvance("0"))
        self.title = named(QLineEdit(maxLength=200), "Title")
        self.folder = named(QLineEdit(workbench.preferences.get("case folder", str(own_cases_folder()))), "Folder")
        self.browse = button("Browse…", "Choose the folder for the case file")
        self.first, self.last = named(QComboBox(), "First input"), named(QComboBox(), "Last input")
        for box in (self.first, self.last):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.addItems([visible(text) for _, text in self._inputs])
        self.start = ElidedLabel()
        form = QFormLayout()
        form.addRow("Id", row(self.case, label("Title"), (self.title, 1)))
        form.addRow("Folder", row((self.folder, 1), self.browse))
        form.addRow("From", row((self.first, 1), label("to"), (self.last, 1)))
        form.addRow("Starts with", self.start)
        self.tree = Tree("Steps and outputs", ["Tick what the device must do", "Came after", "Limit"])
        header, em = self.tree.header(), self.fontMetrics().horizontalAdvance("0")
        header.setStretchLastSection(False)
        header.setSectionResizeMode(WHAT, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(AFTER, 12 * em)
        header.resizeSection(LIMIT, 18 * em)
        self.file = named(QPlainTextEdit(readOnly=True), "The case file")
        self.file.setFont(fixed_font())
        self.file.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        tabs = QTabWidget()
        tabs.addTab(self.tree, "Steps")
        tabs.addTab(self.file, "File")
        self.badge, self.remark = QLabel(), label(wrap=True)
        self.remark.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        buttons = button_box(QDialogButtonBox.StandardButton.Cancel)
        self.save = buttons.addButton("&Save", QDialogButtonBox.ButtonRole.ActionRole)
        self.save_and_run = buttons.addButton("Save and &run", QDialogButtonBox.ButtonRole.ActionRole)
        self.save_and_run.setToolTip("This ends free play")
        buttons.rejected.connect(self.reject)
        for each in (self.browse, *buttons.findChildren(QPushButton)):
            each.setAutoDefault(False)
        self.setLayout(column(form, (tabs, 1), row(self.badge, (self.remark, 1)), buttons, margin=10, spacing=6))
        self.save.setDefault(True)
        self.resize(108 * em, 40 * self.fontMetrics().height())

    def _later(self, work: Callable[[], T], done: Callable[[T], object]) -> None:
        """Only the newest counts, and its mistake is told in the dialog."""

        def attempt(_: object) -> T | InputError:
            try:
                return work()
            except InputError as error:
                return error

        def take(outcome: T | InputError) -> None:
            if isinstance(outcome, InputError):
                self._fail(outcome)
            else:
                done(outcome)

        self._worker.start(attempt, take)

    def _say(self, text: str, badge: str = "") -> None:
        self.badge.setVisible(bool(badge))
        if badge:
            self.badge.setPixmap(icon(badge).pixmap(20))
        text = visible(text[:1].upper() + text[1:])
        self.remark.setText(text if len(text) <= _LONGEST_REMARK else text[:_LONGEST_REMARK] + "…")
        self.remark.setToolTip(tip(text))
        for each in (self.save, self.save_and_run):
            each.setEnabled(bool(self.text))

    def _fail(self, error: InputError) -> None:
        if isinstance(error, Taken):
            ask(self, f"{error}.", "Replace it", lambda agreed: self._save(self._run, replace=True) if agreed else None)
        self._say(f"{error}.", "finding")

    def _choose(self, other: QComboBox, index: int) -> None:
        other.setCurrentIndex(index)
        self._read()

    def _read(self) -> None:
        self.stretch, self.trial, self.text, self._outputs = None, None, "", {}
        self._pause.stop()
        self.tree.clear()
        self.file.clear()
        self.start.setText("")
        self._say("Reading the trace…")
        seqs = [*(seq for seq, _ in self._inputs), self._stop]
        first, last = self.first.currentIndex(), self.last.currentIndex()
        trace, profile, speed = (
            self._trace,
            self._workbench.settings.profile,
            self._trace.run.speed if self._trace.run else 1,
        )
        self._later(lambda: read_stretch(trace, seqs[first], seqs[last], seqs[last + 1], profile, speed), self._show)

    def _show(self, stretch: Stretch) -> None:
        self.stretch = stretch
        self.start.setText(_start_words(stretch))
        for number, step in enumerate(stretch.steps, 1):
            head = QTreeWidgetItem(self.tree, [visible(f"{number}  {step.text}")])
            head.setFont(WHAT, styled(self.font(), bold=step.by_engineer))
            head.setSizeHint(WHAT, QSize(0, self.fontMetrics().height() + 9))
            head.setExpanded(True)
            for output in step.outputs:
                item = QTreeWidgetItem(
                    [visible(output.text), "" if output.delay is None else format_time(output.delay)]
                )
                item.setToolTip(WHAT, tip(output.text))
                item.setData(WHAT, Qt.ItemDataRole.UserRole, len(self._outputs))
                item.setCheckState(WHAT, Qt.CheckState.Checked if output.expected else Qt.CheckState.Unchecked)
                item.setForeground(AFTER, colours().faint)
                head.addChild(item)
                self._outputs[len(self._outputs)] = item, output
                self._offer_limit(item, output)
        if not self.title.isModified():
            self.title.setText(
                next(step.text for step in stretch.steps if step.by_engineer or step is stretch.steps[-1])
            )
        self._write()

    def _offer_limit(self, item: QTreeWidgetItem, output: Output) -> None:
        if not output.expected:
            self.tree.removeItemWidget(item, LIMIT)
            return
        prefix = "for " if output.delay is None else "within "
        spin = named(QDoubleSpinBox(prefix=prefix, suffix=" s", decimals=2, minimum=0.01, maximum=3600), "Limit")
        spin.setSingleStep(0.5)
        spin.setValue(seconds(output.limit))
        spin.valueChanged.connect(partial(self._limit, output))
        self.tree.setItemWidget(item, LIMIT, spin)

    def _limit(self, output: Output, value: float) -> None:
        output.limit = round(value * SECOND)
        self._changed()

    def _ticked(self, item: QTreeWidgetItem) -> None:
        if found := self._outputs.get(item.data(WHAT, Qt.ItemDataRole.UserRole)):
            found[1].expected = item.checkState(WHAT) == Qt.CheckState.Checked
            self._offer_limit(*found)
            self._changed()

    def _changed(self) -> None:
        if self.stretch:
            self.text, self.trial = "", None
            self._worker.drop()
            self._say("Checking…")
            self._pause.start()

    def _write(self) -> None:
        self._pause.stop()
        if stretch := self.stretch:
            case, title = self.case.text().strip(), self.title.text()
            self._later(lambda: case_text(stretch, case, title), self._written)

    def _written(self, text: str) -> None:
        self.text = text
        self.file.setPlainText(text)
        self._say("Trying it on the simulated device…")
        self._later(partial(trial_run, text, self._workbench.settings), self._tried)

    def _tried(self, result: Result) -> None:
        self.trial = result
        settings = self._workbench.settings
        device = f"the simulated {'STM' if result.plan.side == 'stm' else 'on-board'}"
        device += " with its faults" if settings.faults else ""
        if result.verdict == Verdict.PASS:
            self._say(f"The case checks clean, and passed a trial on {device}.", badge_name(result.verdict))
        else:
            self._say(f"A trial on {device} gave {result.verdict}: {result.reason}", badge_name(result.verdict))

    def _ask_folder(self) -> None:
        start = Path(self.folder.text()).expanduser()
        choose_file(self, "Folder for the case", start, "", lambda path: self.folder.setText(str(path)))

    def _save(self, run: bool, replace: bool = False) -> None:
        case, text, self._run = self.case.text().strip(), self.text, run
        folder, executions = Path(self.folder.text().strip()).expanduser(), self._workbench.library.executions

        def work() -> Path:
            if not folder.is_absolute():
                raise InputError("give the whole path of a folder")
            path = case_path(folder, case)
            for each in executions:
                if each.case.lower() == case.lower() and each.path.resolve() != path.resolve():
                    raise InputError(f"the id {case} is taken by {each.path}")
            save_case(text, path, replace=replace)
            return path

        def done(path: Path) -> None:
            self._workbench.preferences.set("case folder", str(folder))
            self.saved.emit(path, case, run)
            self.accept()

        self._later(work, done)


def _start_words(stretch: Stretch) -> str:
    start = dict(stretch.start)
    stms = [f"STM {role} in {stm['state']}" for role, stm in start.pop("stms").items()]
    others = start.pop("inputs", {})
    if "obeys_brakes" in start:
        start["obeys_brakes"] = "yes"
    rest = [f"{key.replace('_', ' ')} {show_plain(value)}" for key, value in (start | others).items()]
    return ", ".join([*stms, *rest]).translate({ord(each): None for each in '"${}'})
