"""The way from the main window to its dialogs and editors. Each is imported and made when it is first wanted."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QDialog

from core.errors import InputError
from gui.device.known import KnownDevices
from gui.editor.folders import CaseFolders
from gui.evidence.campaigns import Campaigns
from gui.parts import tasks
from gui.parts.widgets import label
from gui.shell.files import choose_file
from gui.shell.shell import Shell
from testdb.campaign import SUFFIX
from testdb.loading.files import Files
from testdb.recording import Recording

if TYPE_CHECKING:
    from gui.device.profile_editor import ProfileEditor
    from gui.editor.window import EditorWindow
    from gui.evidence.campaign_view import CampaignView
    from gui.evidence.history import HistoryView

_CLOSING = 0.3
"""Seconds for exports to clear their drafts away. With the run's own, closing stays within 2 s."""


class Tools:
    def __init__(self, window: Shell) -> None:
        self._window, self._workbench = window, window.workbench
        self.devices = KnownDevices(window.workbench, window.runner)
        self.folders = CaseFolders(window.workbench)
        self.campaigns = Campaigns(window.workbench, window.runner)
        self._profile: ProfileEditor | None = None
        self._editor: EditorWindow | None = None
        self.status = label()
        window.statusBar().addPermanentWidget(self.status)
        self._workbench.settings_changed.connect(self._show_status)
        self.campaigns.changed.connect(self._show_status)
        self._show_status()
        for key, where in (("drafts/profile", "Device > Profile"), ("drafts/cases", "Cases > Case editor")):
            if self._workbench.preferences.get(key, list[object]()):
                window.statusBar().showMessage(f"Text that you had not saved is waiting in {where}.")

    def _show_status(self) -> None:
        campaign = self.campaigns.current
        joins = f"Runs join the campaign “{campaign.path.stem[:40]}”  ·  " if campaign else ""
        self.status.setText(f"{joins}Profile: {self._workbench.settings.profile.name[:40]} ")

    def _only(self, kind: type[QDialog]) -> bool:
        """Whether no such dialog is open. One that is comes to the front."""
        shown = next((each for each in self._window.findChildren(kind) if each.isVisible()), None)
        if shown:
            shown.raise_()
            shown.activateWindow()
        return shown is None

    # The device

    def connection(self) -> None:
        from gui.device.connection import ConnectionDialog

        ConnectionDialog(self._window, self._workbench, self._window.runner, self.devices).open()

    def profile(self) -> "ProfileEditor":
        from gui.device.profile_editor import ProfileEditor

        self._profile = self._profile or ProfileEditor(self._window, self._workbench, self.devices)
        self._profile.present()
        return self._profile

    def validation(self) -> None:
        from gui.device.validation import ValidationDialog

        if self._only(ValidationDialog):
            ValidationDialog(self._window, self._workbench).show()

    # Cases

    def editor(self) -> "EditorWindow":
        from gui.editor.window import EditorWindow

        self._editor = self._editor or EditorWindow(self._window, self._workbench, self._window.runner, self.folders)
        self._editor.present()
        return self._editor

    def edit_case(self) -> None:
        plan = self._workbench.plan
        if not plan or not (execution := self._workbench.execution(plan.key)):
            raise InputError("The library does not have this case. Select one in the tree first.")
        self.editor().sheets.open_file(execution.path)

    def show_problems(self) -> None:
        editor, problems = self.editor(), self._workbench.library.problems
        if first := next((each for each in problems if each.path.suffix.lower() in (".yaml", ".yml")), None):
            editor.sheets.open_file(first.path, first.line)

    def ask_folder(self) -> None:
        choose_file(self._window, "Add a folder of cases", Path.home(), "", self.folders.add)

    # Evidence

    def history(self) -> "HistoryView":
        from gui.evidence.history import HistoryView

        view = self._window.reveal("history")
        assert isinstance(view, HistoryView)
        return view

    def compare_files(self) -> None:
        from gui.evidence.comparison import ComparisonDialog

        shown = [] if self.exportable is None or self.exportable.live else [self.exportable.path]
        ComparisonDialog(self._window, self._workbench, self._window.files, shown).show()

    def campaign(self) -> "CampaignView":
        from gui.evidence.campaign_view import CampaignView

        view = self._window.reveal("campaign")
        assert isinstance(view, CampaignView)
        return view

    def edit_campaign(self, *, new: bool = False) -> None:
        from gui.evidence.campaign_dialog import CampaignDialog

        edited = None if new else self.campaigns.current
        dialog = CampaignDialog(self._window, self._workbench, self.campaigns, edited, self.devices.hello)
        dialog.accepted.connect(self.campaign)
        dialog.open()

    def ask_campaign(self) -> None:
        start = last.parent if (last := self.campaigns.last) else Path.home()
        choose_file(self._window, "Open campaign", start, f"Campaigns (*{SUFFIX})", self.open_campaign)

    def open_campaign(self, path: Path) -> None:
        self.campaigns.open(path)
        self.campaign()

    @property
    def exportable(self) -> Recording | None:
        """The run on show. While a case that has not run is on show, the one that the verdicts are of."""
        workbench, run = self._workbench, self._window.runner.run
        found = (workbench.trace, workbench.opened, run.recording if run else None)
        return next((each for each in found if each is not None), None)

    def export(self, first: str = "") -> None:
        from gui.evidence.export import ExportDialog, of_campaign, on_show

        choices = [] if self.exportable is None else on_show(self._workbench, self.exportable)
        if self.campaigns.current:
            choices.append(of_campaign(self.campaigns.current))
        if self._only(ExportDialog):
            ExportDialog(self._window, self._workbench, choices, first).show()

    # The window

    def take_drop(self, paths: list[Path]) -> None:
        """A campaign or a profile opens. A folder or a case file adds cases. The rest is a recording, or logs."""

        def look(path: Path) -> str:
            if path.is_dir():
                return "folder"
            if path.suffix.lower() not in (".yaml", ".yml"):
                return "campaign" if path.suffix.lower() == SUFFIX else "trace"
            try:
                return Files().read(path).kind
            except InputError:
                return "broken"

        def take(path: Path, kind: str) -> None:
            if kind in ("folder", "case"):
                self.folders.add(path)
                self._workbench.said.emit(f"{path} is listed under Your cases.")
            if kind in ("case", "shared", "broken"):
                self.editor().sheets.open_file(path)
            elif kind == "profile":
                self.profile().open_file(path)
            elif kind == "campaign":
                self.open_campaign(path)

        def take_all(kinds: dict[Path, str]) -> None:
            for path, kind in kinds.items():
                take(path, kind)
            if traces := [path for path, kind in kinds.items() if kind == "trace"]:
                self._window.files.open_all(traces)

        self._workbench.background(lambda: {path: look(path) for path in paths}, take_all)

    def shut_down(self) -> None:
        self.campaigns.refresh()  # A run that began since the last tick has yet to join.
        tasks.end_all(_CLOSING)
        for each in (self._profile, self._editor, *self._window.findChildren(QDialog)):
            if each:
                each.hide()
