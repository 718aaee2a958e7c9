"""Tells before a run which cases will be automatic, need an operator, do not apply or cannot run."""

from collections.abc import Sequence

from PySide6.QtWidgets import QTreeWidgetItem, QWidget

from core.engine.planning import Forecast, forecast
from core.errors import InputError
from core.language import visible
from core.profile import Profile
from core.trace.frames import Hello
from gui.cases.tree import side_and_variant
from gui.parts.forms import fit_columns, heading, hint, sentence
from gui.parts.tasks import Task, Worker
from gui.parts.theme import icon, styled
from gui.parts.widgets import Tree, column, tip
from testdb.library import Execution

_KINDS = {
    "impossible": ("Cannot run", "fail"),
    "operator": ("Need an operator", "inconclusive"),
    "not_applicable": ("Do not apply", "not-applicable"),
    "automatic": ("Automatic", "run"),
}
Groups = dict[str, dict[str, list[Execution]]]
"""By kind, then by reason."""


def look_ahead(task: Task, executions: Sequence[Execution], profile: Profile, hello: Hello | None) -> Groups:
    signals = {*hello.signals, *profile.wires} if hello else None
    groups: Groups = {kind: {} for kind in _KINDS}
    for each in executions:
        if task.cancelled():
            break
        if hello and each.side != hello.role:
            found = Forecast("not_applicable", f"the device is {'an STM' if hello.role == 'stm' else 'an on-board'}")
        else:
            try:
                found = forecast(each.bind(profile), profile, signals)
            except InputError as error:
                found = Forecast("impossible", str(error))
        reason = found.reason.removeprefix("the profile makes the schedule impossible: ")
        groups[found.kind].setdefault(reason, []).append(each)
    return groups


class Outlook(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.counts: dict[str, int] = {}
        self.basis, self.detail = hint(), hint()
        self.tree = Tree("Forecast", ["Executions"], "Working it out…")
        self.tree.setHeaderHidden(True)
        fit_columns(self.tree, 0)
        self.setLayout(
            column(heading("Executions with this profile"), self.basis, (self.tree, 1), self.detail, spacing=6)
        )
        self.tree.currentItemChanged.connect(self._explain)
        self._worker = Worker(self)
        self._explain(None)

    def show_for(self, executions: Sequence[Execution], profile: Profile, hello: Hello | None, simulated: bool) -> None:
        if hello:
            self.basis.setText(f"For “{visible(hello.name[:80])}”, with the signals of its last HELLO and the wires.")
        elif simulated:
            self.basis.setText("For the simulated devices, which offer every signal.")
        else:
            self.basis.setText("The device has not been greeted. Test the link to see what needs an operator.")
        certain = simulated or hello is not None
        self._worker.start(
            lambda task: look_ahead(task, executions, profile, hello), lambda got: self._list(got, certain)
        )

    def withhold(self) -> None:
        self._worker.drop()
        self.counts = {}
        self.tree.clear()
        self.tree.empty = "Correct the profile to see which cases can run."

    def _list(self, groups: Groups, certain: bool) -> None:
        self.tree.clear()
        self.counts = {kind: sum(map(len, reasons.values())) for kind, reasons in groups.items()}
        for kind, (title, badge) in _KINDS.items():
            if not certain and kind == "operator":
                continue
            title = "Apply" if not certain and kind == "automatic" else title
            top = QTreeWidgetItem(self.tree, [f"{title}: {self.counts[kind]}"])
            top.setIcon(0, icon(badge))
            top.setFont(0, styled(self.font(), bold=bool(self.counts[kind])))
            top.setExpanded(kind != "automatic" or self.counts[kind] == sum(self.counts.values()))
            for reason, executions in groups[kind].items():
                why = sentence(visible(reason)) if reason else ""
                cases = list(dict.fromkeys(each.case for each in executions))
                lead = cases[0] if len(cases) == 1 else f"{len(cases)} cases"
                parent = _item(top, f"{lead}: {visible(reason)}", why) if reason else top
                for each in executions:
                    _item(parent, f"{each.case}  {side_and_variant(each)}", why or visible(each.title))

    def _explain(self, item: QTreeWidgetItem | None) -> None:
        self.detail.setText((item.whatsThis(0)[:400] if item else "") or "Select a line to read it in full.")


def _item(parent: QTreeWidgetItem, text: str, detail: str) -> QTreeWidgetItem:
    item = QTreeWidgetItem(parent, [text])
    item.setToolTip(0, tip(detail))
    item.setWhatsThis(0, detail)
    return item
