"""Device > Profile. Its text is the profile: the form writes that text, and is filled from it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QMenu, QSplitter, QWidget

from core.language.text import counted
from core.profile import Profile
from drivers.desk import check_desk
from drivers.wiring_plan import plan_wires
from gui.device.known import MOST_RECENT, KnownDevices
from gui.device.outlook import Outlook
from gui.device.profile_form import ProfileForm
from gui.device.profile_text import Marker, has_comments, write
from gui.editor.code import CodeEdit
from gui.editor.saving import YAML_FILES, Draft, ask_to_save, save
from gui.parts.forms import Dialog, Notice, button, menu_button
from gui.parts.tasks import Worker
from gui.parts.theme import icon
from gui.parts.widgets import ElidedLabel, ask, column, entry, row
from gui.shell.files import choose_file
from gui.workbench import Workbench
from testdb.library import Problem, check_text
from testdb.loading.document import parse
from testdb.loading.problem import FileError
from testdb.loading.text import read_text
from testdb.profiles import dump_profile, parse_profile, profile_of

DRAFT = "drafts/profile"
_PAUSE_MS = 250


@dataclass(frozen=True, slots=True)
class _Checked:
    problems: list[Problem]
    written: Profile | None = None
    """With its DBC paths as they are in the text. None where the text cannot fill the form."""
    usable: Profile | None = None


def _check(text: str, path: Path) -> _Checked:
    try:
        usable = profile_of(parse(text, path), path.parent)
    except FileError as error:
        return _Checked(sorted(error.problems))
    problems = check_text(text, path, plan_wires, check_desk)
    return _Checked(problems, parse_profile(text, path.name), None if problems else usable)


class ProfileEditor(Dialog):
    """Closing only hides it, so what was typed stays."""

    def __init__(self, parent: QWidget, workbench: Workbench, known: KnownDevices) -> None:
        super().__init__(parent, "Device profile", 1160, 660)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
        self._workbench, self._known = workbench, known
        self.path: Path | None = None
        self._saved = self._text = ""
        self._markers: dict[int, Marker] | None = None
        """Of the text that the form wrote. None while it comes from a file or from the Text tab."""
        self._checked: _Checked | None = None
        self._then_use = self._writing = False
        self.form, self.code, self.outlook = ProfileForm(), CodeEdit("Text of the profile"), Outlook()
        self.form.addTab(self.code, "Text")
        self.notice, self.place = Notice(), ElidedLabel()
        self.recent = menu_button("Recent", "The profiles that you have opened or saved", self._fill_recent)
        self.new = button("New", "Start from the bench's defaults", lambda: self._leave(self._start_afresh))
        opener = button("&Open…", "Open a profile from a file (Ctrl+O)", self._ask_open)
        self.saver = button("Save", "Write the profile to its file (Ctrl+S)", self.save)
        save_as = button("Save &as…", "Write the profile to another file", self.save_as)
        self.saver.setShortcut("Ctrl+S")
        self.addAction("Open", "Ctrl+O").triggered.connect(opener.click)
        self.use = button("&Use this profile", "The next run is judged by this profile, and records it", self._use)
        close = button("Close", "What you have typed is kept, but is not used or saved", self.reject)
        split = QSplitter(childrenCollapsible=False, handleWidth=10)
        split.addWidget(self.form)
        split.addWidget(self.outlook)
        split.setSizes([810, 320])
        head = row(self.new, opener, self.recent, self.saver, save_as, (self.place, 1))
        self.setLayout(column(head, (split, 1), self.notice, row(None, self.use, close), margin=10, spacing=8))

        self._worker = Worker(self)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._check)
        self.form.edited.connect(self._form_edited)
        self.code.textChanged.connect(self._text_edited)
        workbench.settings_changed.connect(self._show_outlook)
        workbench.library_changed.connect(self._show_outlook)
        profile, in_use = workbench.settings.profile, workbench.settings.profile_text
        # The text alone does not tell which folder its DBC paths count from.
        if not in_use or any(wire.dbc for wire in profile.wires.values()):
            in_use = dump_profile(profile)
        self._load(Draft.restore(workbench.preferences.get(DRAFT, list[object]())) or Draft(None, in_use, in_use))

    @property
    def modified(self) -> bool:
        return self._text != self._saved

    # Files

    def open_file(self, path: Path) -> None:
        def loaded(text: str) -> None:
            self._leave(lambda: self._load(Draft(path, text, text)))
            self._remember(path)

        self._workbench.background(lambda: read_text(path), loaded)

    def save(self, then: Callable[[], object] = lambda: None) -> None:
        path = self.path
        if path is None:
            self.save_as(then)
        elif has_comments(self._saved) and not has_comments(self._text):
            question = f"{path.name} has comments, which the form does not keep.\n\nTo keep them, use Save as."
            ask(self, question, "Save without them", lambda yes: self._write(path, self._saved, then) if yes else None)
        else:
            self._write(path, self._saved, then)

    def save_as(self, then: Callable[[], object] = lambda: None) -> None:
        start = self.path or self._folder / "profile.yaml"
        choose_file(self, "Save profile as", start, YAML_FILES, lambda path: self._write(path, None, then), save=True)

    @property
    def _folder(self) -> Path:
        return next((Path(each).parent for each in self._workbench.preferences.texts("profiles")), Path.home())

    def _ask_open(self) -> None:
        choose_file(self, "Open profile", self._folder, YAML_FILES, self.open_file)

    def _write(self, path: Path, expected: str | None, then: Callable[[], object]) -> None:
        text = self._text

        def written() -> None:
            self.path, self._saved = path, text
            self._remember(path)
            self._changed()
            then()

        save(self, self._workbench, path, text, expected, written)

    def _leave(self, then: Callable[[], object]) -> None:
        if self.modified:
            ask_to_save(self, self.path.name if self.path else "The profile", lambda: self.save(then), then)
        else:
            then()

    def _start_afresh(self) -> None:
        text = dump_profile(Profile())
        self._load(Draft(None, text, text))

    def _load(self, draft: Draft) -> None:
        self.path, self._saved, self._markers = draft.path, draft.saved, None
        self._text = draft.text
        self.code.setPlainText(draft.text)
        self._changed()
        self._check()

    def _remember(self, path: Path) -> None:
        preferences = self._workbench.preferences
        preferences.set("profiles", list(dict.fromkeys([str(path), *preferences.texts("profiles")]))[:MOST_RECENT])
        self.recent.setEnabled(True)

    def _fill_recent(self, menu: QMenu) -> None:
        for name in self._workbench.preferences.texts("profiles"):
            entry(menu, name, "Open this profile", partial(self.open_file, Path(name)))

    # Editing

    def _form_edited(self) -> None:
        self._text, self._markers = write(self.form.pairs())
        self._writing = True
        self.code.replace_text(self._text)
        self._writing = False
        self._changed()

    def _text_edited(self) -> None:
        if (text := self.code.text()) != self._text and not self._writing:
            self._text, self._markers = text, None
            self._changed()

    def _changed(self) -> None:
        self._worker.drop()
        self._checked, self._then_use = None, False
        self._pause.start()
        if self._markers is None:
            self._open_form(False)
        self._workbench.preferences.set(
            DRAFT, Draft(self.path, self._saved, self._text).stored() if self.modified else []
        )
        self.place.setText(f"  {self.path or 'Not in a file'}{('  (changed)' if self.modified else '')}")
        self.recent.setEnabled(bool(self._workbench.preferences.texts("profiles")))

    def _open_form(self, on: bool) -> None:
        """While the fields are behind the text, an edit in them would undo what was typed there."""
        for index in range(self.form.count() - 1):
            if tab := self.form.widget(index):
                tab.setEnabled(on)

    def _check(self) -> None:
        self._pause.stop()
        text, path = self._text, self.path or Path.cwd() / "profile.yaml"
        self._worker.start(lambda _: _check(text, path), self._show_checked)

    def _show_checked(self, checked: _Checked) -> None:
        self._checked, problems = checked, checked.problems
        self.form.clear_marks()
        if self._markers is None and checked.written:
            self.form.fill(checked.written)
            self._open_form(True)
        markers = self._markers or {}
        for problem in problems:
            if mark := markers.get(problem.line):
                mark(problem.text)
        self.code.mark((problem.line, problem.text) for problem in problems)
        wrong = self.form.marked_tabs() or ({self.form.indexOf(self.code)} if problems else set())
        for index in range(self.form.count()):
            self.form.setTabIcon(index, icon("fail") if index in wrong else QIcon())
        if problems:
            if self._markers is None:
                self.form.setCurrentWidget(self.code)
            text = problems[0].text
            where = "" if problems[0].line in markers else f"Line {problems[0].line}: "
            more = f" There are {counted(len(problems), 'mistake')} in all." if len(problems) > 1 else ""
            self.notice.say(
                f"{where}{text}{('.' if text[-1:] not in '.?' else '')} Correct what is marked.{more}", "fail"
            )
        else:
            self.notice.say("")
        self.use.setEnabled(not problems)
        self._show_outlook()
        if self._then_use:
            self._use()

    def _show_outlook(self) -> None:
        workbench = self._workbench
        if self._checked and (profile := self._checked.usable):
            self.outlook.show_for(
                workbench.library.executions, profile, self._known.hello, workbench.settings.simulated
            )
            if profile == workbench.settings.profile:
                self.notice.say("")
            else:
                self.notice.say("This is not the profile in use. Choose Use this profile to have the next run take it.")
        elif self._checked:
            self.outlook.withhold()

    def _use(self) -> None:
        self._then_use = self._checked is None
        if self._checked is None:
            self._check()
        elif profile := self._checked.usable:
            settings = replace(self._workbench.settings, profile=profile, profile_text=self._text)
            if profile.desk.link or profile.desk.bus or profile.desk.adaptor:
                settings = settings.with_channels({})
                settings = settings if settings.simulated else replace(settings, faults=(), odd=None)
            self._workbench.set_settings(settings)
            unsaved = " Its changes are not saved in a file yet." if self.modified else ""
            self._workbench.said.emit(f"The next run uses the profile “{profile.name}”.{unsaved}")
            self.notice.say("")
            self.accept()

    def present(self) -> None:
        self.show()
        self.raise_()
        self.activateWindow()
        self._show_outlook()
