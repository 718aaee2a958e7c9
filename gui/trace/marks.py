"""Comments and bookmarks on the selected event, and going from one mark or failure to the next."""

from collections.abc import Callable
from threading import Lock

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog, QWidget

from core.errors import InputError
from core.trace.verdict import Verdict
from gui.workbench import Workbench

_FINE = (Verdict.PASS, Verdict.NOT_APPLICABLE)
_writing = Lock()


def toggle_bookmark(workbench: Workbench) -> None:
    if workbench.trace is not None and workbench.selection:
        seq, notes = workbench.selection.seq, workbench.trace.annotations
        _change(workbench, lambda: notes.set_bookmark(seq, not notes[seq].bookmark))


def edit_comment(workbench: Workbench, parent: QWidget) -> None:
    """A step is commented on through its start, which a click on its input selects."""
    if workbench.trace is None or workbench.selection is None:
        return
    seq, notes, dialog = workbench.selection.seq, workbench.trace.annotations, QInputDialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setOption(QInputDialog.InputDialogOption.UsePlainTextEditForTextInput)
    dialog.setWindowTitle("Comment")
    dialog.setLabelText(f"Comment on event {seq}. An empty one removes it.")
    dialog.setTextValue(notes[seq].comment)
    dialog.textValueSelected.connect(lambda text: _change(workbench, lambda: notes.set_comment(seq, text.strip())))
    dialog.open()


def _change(workbench: Workbench, change: Callable[[], None]) -> None:
    def write() -> str:
        try:
            with _writing:
                change()
        except InputError as error:
            return str(error)
        return ""

    def written(problem: str) -> None:
        workbench.notes_changed.emit()
        if problem:
            workbench.failed.emit(f"The note is kept, but not saved: {problem}. Use File > Save recording as.")

    workbench.background(write, written)


def next_mark(workbench: Workbench) -> None:
    notes = None if workbench.trace is None else workbench.trace.annotations
    marks = sorted({*notes.bookmarks, *notes.comments}) if notes else []
    after = workbench.selection.seq if workbench.selection else -1
    if marks:
        workbench.select(next((seq for seq in marks if seq > after), marks[0]))
    else:
        workbench.said.emit("This run has no bookmark or comment.")


def next_failure(workbench: Workbench) -> None:
    """Go round the expectations that were not met, and the executions that went wrong without any."""
    stops: list[tuple[int, str]] = []
    for result in [] if workbench.trace is None else workbench.trace.results[:]:
        judged_at = dict(result.judged_at)
        wrong = [(seq, key) for key, seq in judged_at.items() if result.checks[key].verdict not in _FINE]
        if not wrong and result.ending and result.last is not None and result.verdict not in _FINE:
            wrong = [(result.last, "")]
        stops += sorted(wrong)
    if not stops:
        workbench.said.emit("Nothing has gone wrong in this run.")
        return
    after = -1
    if selection := workbench.selection:
        after = workbench.result.judged_at.get(selection.check, selection.seq) if workbench.result else selection.seq
    seq, key = next((stop for stop in stops if stop[0] > after), stops[0])
    workbench.select(seq)
    workbench.select_check(key)
