"""Two traces side by side: the verdicts, the delays and the messages that changed."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget, QTreeWidgetItem, QWidget

from core.clock import MS, Time, format_duration, format_time
from core.language import visible
from core.language.text import counted
from core.trace.plan import Plan
from core.trace.results import Result
from core.views.compare import Comparison
from gui.evidence.messages import MessagesTab
from gui.evidence.pairing import ComparisonExport, Pairing, compare_files
from gui.parts.forms import Dialog, Notice, button, fit_columns, form, hint, sentence
from gui.parts.tasks import Worker
from gui.parts.theme import badge_name, colours, icon, styled, tally, verdict_words
from gui.parts.widgets import ElidedLabel, Tree, column, row, tip
from gui.shell.files import ANY_TRACE, Files, choose_file
from gui.workbench import Workbench
from testdb.reports.comparison import Compared

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_VERDICTS, _DELAYS, _MESSAGES = range(3)
_ADVICE = "Double-click a line to open it in the main window."


class _Row(QTreeWidgetItem):
    def __init__(self, tree: Tree, plan: Plan, texts: list[str], in_later: bool = True) -> None:
        super().__init__(tree, [visible(text) for text in (plan.name, *texts)])
        self.key, self.in_later = plan.key, in_later
        self.setToolTip(0, tip(plan.title))


class ComparisonDialog(Dialog):
    def __init__(self, parent: QWidget, workbench: Workbench, files: Files, paths: Sequence[Path]) -> None:
        """`paths` are A and B, as far as they are chosen yet. A counts as the earlier."""
        super().__init__(parent, "Compare two traces", 1180, 680)
        self._workbench, self._files = workbench, files
        self._paths: list[Path | None] = [*paths, None, None][:2]
        self._compared: Compared | None = None
        self.before, self.after, self.notice, self.remark = ElidedLabel(), ElidedLabel(), Notice(), hint()
        self.messages = MessagesTab()
        self.verdicts = Tree("Changed verdicts", ["Execution", "Before", "After", "Change", "Reason"])
        self.delays = Tree("Changed delays", ["Execution", "Step", "Expected", "Delay", "Before", "After", "Change"])
        self.tabs = QTabWidget()
        for tree, title, wide in ((self.verdicts, "Verdicts", 4), (self.delays, "Delays", 2)):
            tree.setRootIsDecorated(False)
            tree.setAlternatingRowColors(True)
            fit_columns(tree, wide)
            tree.itemActivated.connect(self._open)
            self.tabs.addTab(tree, title)
        self.tabs.addTab(self.messages, "Messages")
        self.messages.opened.connect(self._open_message)
        for index in (4, 5, 6):
            self.delays.headerItem().setTextAlignment(index, _RIGHT)
        self.choosers = [
            button(f"Choose &{name}…", "A recording or a log, from anywhere", partial(self._ask, side))
            for side, name in enumerate("AB")
        ]
        self.exporter = button("&Export…", "Write the differences as HTML or PDF", self._export)
        foot = row((self.remark, 1), self.exporter, button("Close", "Close the comparison", self.reject))
        runs = form(
            ("A, before:", row((self.before, 1), self.choosers[0])),
            ("B, after:", row((self.after, 1), self.choosers[1])),
        )
        self.setLayout(column(runs, self.notice, (self.tabs, 1), foot, margin=10, spacing=8))
        self._worker = Worker(self)
        self._worker.failed.connect(self._failed)
        self._worker.progressed.connect(self._show_progress)
        self.finished.connect(self._worker.drop)
        self._begin()

    def _ask(self, side: int) -> None:
        def chosen(path: Path) -> None:
            self._paths[side], self._files.last_folder = path, path.parent
            self._begin()

        choose_file(self, f"Choose {'AB'[side]}", self._files.last_folder, ANY_TRACE, chosen)

    def _begin(self) -> None:
        self._compared = None
        self.exporter.setEnabled(False)
        self.notice.say("")
        for line, path in zip((self.before, self.after), self._paths, strict=True):
            line.setText(visible(path.name) if path else "Not chosen yet")
        for index in (_VERDICTS, _DELAYS):
            self.tabs.setTabVisible(index, False)
        self.tabs.setTabText(_MESSAGES, "Messages")
        a, b = self._paths
        self.messages.clear("Reading…" if a and b else "Choose two recordings or logs above.")
        if a and b:
            self._worker.start(partial(compare_files, (a, b)), self._list)

    def _show_progress(self, stage: str, done: int, total: int) -> None:
        if total:
            self.messages.clear(f"{visible(stage)}: {done / total:.0%}")

    def _failed(self, cause: str) -> None:
        self.messages.clear("")
        self.notice.say(f"{sentence(cause)} Choose another file.", "fail")

    def _list(self, pairing: Pairing) -> None:
        found, self._compared = pairing.results, pairing.compared
        self._paths = [run.path for run in pairing.runs]
        self.exporter.setEnabled(pairing.compared is not None)
        for line, run, remarks in zip((self.before, self.after), pairing.runs, pairing.remarks, strict=True):
            device = " ".join(filter(None, (run.device, run.details.software_version)))
            marks = " (simulated)" if run.summary.simulated else ""
            marks += ", interrupted" if run.summary.interrupted else ""
            parts = f"{run.date:%Y-%m-%d %H:%M:%S}", tally(run.summary.verdicts), device + marks, *remarks
            line.setText(visible(" · ".join(filter(None, parts))))
        self.messages.show_pairing(pairing)
        judged = all(run.summary.verdicts for run in pairing.runs)
        if judged:
            self._list_results(found, pairing.tolerance)
        else:
            self.remark.setText(_ADVICE)
        if pairing.compared:
            self.tabs.setTabText(_MESSAGES, f"Messages ({len(pairing.different):,})")
        changed = {_VERDICTS: judged and found.verdicts, _DELAYS: judged and found.delays}
        self.tabs.setCurrentIndex(next((index for index, changes in changed.items() if changes), _MESSAGES))

    def _list_results(self, found: Comparison, tolerance: Time) -> None:
        self._list_verdicts(found)
        self._list_delays(found)
        both = sum(bool(each.before and each.after) for each in found.verdicts)
        worse = sum(each.regression for each in found.verdicts)
        text = f"{counted(both, 'verdict')} changed, {worse} for the worse. {found.unchanged:,} stayed the same."
        if not both and found.unchanged:
            text = f"No verdict changed in the {counted(found.unchanged, 'execution')} that both runs have."
        if not both and not found.unchanged:
            text = "The two runs have no execution in common."
        elif alone := len(found.verdicts) - both:
            text += f" In only one of the runs: {counted(alone, 'execution')}."
        if found.edited:
            cases = ", ".join(list(dict.fromkeys(plan.case for plan in found.edited))[:8])
            text += f"\nSteps, limits or declared delays differ in {cases}, so a change there need not be the device's."
        self.notice.say(text, "fail" if worse else "finding" if found.edited else "note")
        unsure = f" Delays within {format_duration(tolerance)} of each other count as equal."
        self.remark.setText(_ADVICE + (unsure if tolerance else ""))
        for index, title, count in (
            (_VERDICTS, "Verdicts", len(found.verdicts)),
            (_DELAYS, "Delays", len(found.delays)),
        ):
            self.tabs.setTabText(index, f"{title} ({count:,})")
            self.tabs.setTabVisible(index, True)

    def _list_verdicts(self, found: Comparison) -> None:
        self.verdicts.clear()
        self.verdicts.empty = "No verdict has changed."
        for each in sorted(found.verdicts, key=lambda each: (not each.regression, not (each.before and each.after))):
            change = "worse" if each.regression else "changed" if each.before and each.after else "in one run only"
            reason = (each.after and each.after.reason) or (each.before and each.before.reason) or ""
            reason = reason if not reason or (each.after and each.after.reason) else f"Before: {reason}"
            item = _Row(self.verdicts, each.plan, ["", "", change, reason], each.after is not None)
            item.setToolTip(4, tip(reason))
            _show_verdict(item, 1, each.before)
            _show_verdict(item, 2, each.after)
            if each.regression:
                item.setFont(3, styled(self.font(), bold=True))
                item.setForeground(3, colours().bad)
        self.verdicts.viewport().update()

    def _list_delays(self, found: Comparison) -> None:
        self.delays.clear()
        self.delays.empty = "No measured delay has changed."
        for each in sorted(found.delays, key=lambda each: -abs(each.change or 0)):
            times = ["not measured" if time is None else format_time(time) for time in (each.before, each.after)]
            change = "" if each.change is None else f"{each.change / MS:+,.0f} ms"
            item = _Row(self.delays, each.plan, [each.step, each.check.text, each.delay, *times, change])
            item.setToolTip(2, tip(f"{each.check.text}\n{each.check.limit}"))
            for index in (4, 5, 6):
                item.setTextAlignment(index, _RIGHT)

    def _open(self, item: QTreeWidgetItem) -> None:
        if isinstance(item, _Row) and (path := self._paths[1 if item.in_later else 0]):
            self._files.open(path, item.key)

    def _open_message(self, side: int, seq: int) -> None:
        if path := self._paths[side]:
            self._files.open(path, seq=seq)

    def _export(self) -> None:
        if self._compared:
            ComparisonExport(self, self._workbench, self._compared).open()


def _show_verdict(item: QTreeWidgetItem, index: int, result: Result | None) -> None:
    item.setText(index, verdict_words(result.verdict) if result else "not run")
    item.setIcon(index, icon(badge_name(result.verdict, result.findings) if result else "not-run"))
