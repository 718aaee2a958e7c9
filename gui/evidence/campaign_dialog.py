"""Start a campaign, or change its details and its scope."""

import re
from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QFileDialog, QTreeWidgetItem, QWidget

from core.language import visible
from core.language.text import counted
from core.trace.frames import Hello
from gui.cases.tree import IDENTITIES
from gui.evidence.campaigns import Campaigns
from gui.evidence.details import DetailsFields
from gui.parts.forms import Dialog, Notice, button, fit_columns, form, heading, sentence
from gui.parts.tasks import Worker
from gui.parts.widgets import Tree, column, label, named, row
from gui.shell.files import choose_file
from gui.workbench import Key, Workbench
from testdb.campaign import SUFFIX, Campaign
from testdb.library import Execution
from testdb.recording import Details

CAMPAIGNS = f"Campaigns (*{SUFFIX})"
_SIDES = {"an on-board": ("onboard",), "an STM": ("stm",), "both (simulated)": ("onboard", "stm")}
_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


def _group(each: Execution) -> str:
    if each.origin == "unisig":
        return f"{each.identity}  {IDENTITIES.get(each.identity[:3], '')}"
    return "The project's cases" if each.origin == "project" else "Your cases"


class CampaignDialog(Dialog):
    def __init__(
        self, parent: QWidget, workbench: Workbench, campaigns: Campaigns, edited: Campaign | None, hello: Hello | None
    ) -> None:
        super().__init__(parent, f"Campaign “{edited.path.stem}”" if edited else "New campaign", 720, 620)
        self._library, self._campaigns, self._edited = workbench.library, campaigns, edited
        self._preferences = workbench.preferences
        fresh = Details(device=hello.name if hello else "", engineer=workbench.preferences.get("engineer", ""))
        self.details = DetailsFields(edited.details if edited else fresh)
        self._ticked = set(edited.scope if edited else (each.key for each in workbench.library.select([])))
        self._leaves: dict[Key, QTreeWidgetItem] = {}
        self.side = named(QComboBox(), "Device under test")
        self.side.addItems(list(_SIDES))
        sides = {key[1] for key in edited.scope} if edited else {hello.role if hello else "onboard"}
        self.side.setCurrentText(next((text for text, each in _SIDES.items() if set(each) == sides), ""))
        self.tree = Tree("Scope", ["Case"], "The library has no case for this device.")
        self.tree.setHeaderHidden(True)
        fit_columns(self.tree, 0)
        self.count, self.notice = label(), Notice()
        tooltip = "Save the changes. Earlier attempts are kept" if edited else "Choose where the campaign's file goes"
        self.go = button("Save" if edited else "Create…", tooltip, self.accept, default=True)
        everything = button("All", "Tick every case", lambda: self._tick(self._leaves))
        self.nothing = button("None", "Take all ticks away", lambda: self._tick(()))
        chosen = [each.key for each in workbench.chosen]
        self.chosen = button("As in the tree", "Tick the cases chosen in the main window", lambda: self._tick(chosen))
        head = row(heading("Scope: the cases for"), self.side, None, everything, self.nothing, self.chosen)
        foot = row(self.count, None, self.go, button("Cancel", "Change nothing", self.reject))
        self.details.add_to(fields := form())
        self.setLayout(column(fields, head, (self.tree, 1), self.notice, foot, margin=12, spacing=10))
        self._worker = Worker(self)
        self._worker.failed.connect(self._failed)
        self.side.currentIndexChanged.connect(self._build)
        self.tree.itemChanged.connect(self._changed)
        self._build()

    @property
    def scope(self) -> list[Key]:
        """Cases that the library lacks today stay: their folder may only be away."""
        known = {each.key for each in self._library.executions}
        away = [key for key in (self._edited.scope if self._edited else ()) if key not in known]
        return [*(key for key in self._leaves if key in self._ticked), *(key for key in away if key in self._ticked)]

    def _build(self) -> None:
        sides, branches = _SIDES[self.side.currentText()], dict[str, QTreeWidgetItem]()

        def add(parent: Tree | QTreeWidgetItem, text: str) -> QTreeWidgetItem:
            item = QTreeWidgetItem(parent)
            item.setText(0, visible(text))
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsAutoTristate)
            return item

        executions = [each for each in self._library.executions if each.side in sides]
        cases = [each.case for each in executions]
        with QSignalBlocker(self.tree):
            self.tree.clear()
            self._leaves = {}
            for each in sorted(executions, key=lambda each: each.origin != "unisig"):
                if (group := _group(each)) not in branches:
                    branches[group] = add(self.tree, group)
                if each.case not in branches:
                    branches[each.case] = add(branches[group], f"{each.case}  {each.title}")
                leaf = branches[each.case]
                if cases.count(each.case) > 1:
                    side = "On-board" if each.side == "onboard" else "STM"
                    leaf = add(leaf, ", ".join(filter(None, (side, each.variant))))
                leaf.setCheckState(0, _CHECKED if each.key in self._ticked else _UNCHECKED)
                self._leaves[each.key] = leaf
            self.tree.expandToDepth(0)
        self._changed()

    def _tick(self, keys: Iterable[Key]) -> None:
        self._ticked = set(keys)
        with QSignalBlocker(self.tree):
            for key, leaf in self._leaves.items():
                leaf.setCheckState(0, _CHECKED if key in self._ticked else _UNCHECKED)
        self._changed()

    def _changed(self) -> None:
        self._ticked -= self._leaves.keys()
        self._ticked |= {key for key, leaf in self._leaves.items() if leaf.checkState(0) == _CHECKED}
        scope = self.scope
        self.count.setText(f"{counted(len(scope), 'execution')} in scope" if scope else "Tick at least one case.")
        self.go.setEnabled(bool(scope))

    def accept(self) -> None:
        details = self.details.details
        self._preferences.set("engineer", details.engineer)
        if self._edited:
            self._campaigns.edit(details, self.scope)
            super().accept()
            return
        name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "-", f"{details.device} {details.software_version}").strip(" .")
        folder = last.parent if (last := self._campaigns.last) else Path.home()
        start = folder / f"{name or 'Campaign'}{SUFFIX}"
        dialog = choose_file(self, "Create campaign", start, CAMPAIGNS, self._create, save=True)
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)  # A campaign is evidence, and is never replaced.

    def _create(self, path: Path) -> None:
        # A name such as "Unit 4.2" has an ending in the eyes of the file dialog.
        path = path if path.suffix.lower() == SUFFIX else path.with_name(path.name + SUFFIX)
        details, scope = self.details.details, self.scope
        self.go.setEnabled(False)
        self._worker.start(lambda _: Campaign.create(path, details, scope).path, self._created)

    def _created(self, path: Path) -> None:
        self._campaigns.open(path)
        super().accept()

    def _failed(self, cause: str) -> None:
        self.notice.say(sentence(cause), "fail")
        self.go.setEnabled(True)
