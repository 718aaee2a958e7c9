"""File > Export report: a campaign, a run or the filtered trace, in any format."""

import os
import re
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QWidget

from core.errors import InputError
from core.filter import Filter
from gui.evidence.details import DetailsFields
from gui.evidence.writing import WritingDialog, Written
from gui.parts.forms import hint, sentence
from gui.parts.pictures import QtPictures
from gui.parts.tasks import Task
from gui.parts.theme import tally
from gui.workbench import Key, Workbench
from testdb.campaign import Campaign
from testdb.history import PastRun
from testdb.recording import Details, Recording
from testdb.reports import FORMATS, Cancelled, Options, check_target, export

_LENGTHS = {
    "everything": "Everything: each execution with its steps, diagram and plots",
    "failures": "The summary, and in full what is not a clean PASS",
    "summary": "The summary only",
}


@dataclass(frozen=True, slots=True)
class Choice:
    """One thing that can be exported."""

    name: str
    text: str
    stem: str
    source: Recording | Path
    """A path is opened only for the export. It is a campaign's where `name` says so."""
    details: Details
    executions: tuple[Key, ...] = ()
    filter: Filter | None = None


def of_campaign(campaign: Campaign) -> Choice:
    stem = campaign.path.stem
    return Choice("campaign", f"The campaign “{stem}”", stem, campaign.path, campaign.details)


def of_past_run(run: PastRun) -> Choice:
    text = f"The run of {run.date:%Y-%m-%d %H:%M}: {tally(run.summary.verdicts) or 'no verdicts'}"
    return Choice("run", text, run.path.stem, run.path, run.details)


def on_show(workbench: Workbench, recording: Recording) -> list[Choice]:
    verdicts = tally(recording.summary.verdicts) or "no verdicts"
    text = f"The run {'so far' if recording.live else 'on show' if recording is workbench.trace else 'made last'}"
    run = Choice("run", f"{text}: {verdicts}", recording.path.stem, recording, recording.annotations.details)
    if recording is not workbench.trace:
        return [run]
    choices, keys = [run], tuple[Key, ...]()
    if workbench.result and len(recording.results) > 1:
        plan = workbench.result.plan
        keys, stem = (plan.key,), f"{run.stem}_{re.sub(r'[^A-Za-z0-9._-]', '', plan.case)}"
        choices.append(replace(run, name="execution", text=f"Only {plan.name}", stem=stem, executions=keys))
    listed = "all events" if workbench.filter.empty else workbench.filter.text[:50]
    text = f"The trace as the table lists it: {listed}{(', periodic ones folded' if workbench.fold_periodic else '')}"
    keys = () if workbench.whole_run else keys
    return [
        *choices,
        replace(run, name="trace", text=text, stem=f"{run.stem}_trace", executions=keys, filter=workbench.sieve),
    ]


class ExportDialog(WritingDialog):
    def __init__(self, parent: QWidget, workbench: Workbench, choices: list[Choice], first: str = "") -> None:
        super().__init__(parent, workbench, "Export", 660)
        self._choices, self._pictures, self._proposed = choices, QtPictures(), ""
        self.what, self.format, self.length, self.content = QComboBox(), QComboBox(), QComboBox(), QComboBox()
        self.what.addItems([choice.text for choice in choices])
        self.what.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.what.setCurrentIndex(next((index for index, each in enumerate(choices) if each.name == first), 0))
        for ending, each in FORMATS.items():
            self.format.addItem(f"{each.title} ({ending})", ending)
        for length, text in _LENGTHS.items():
            self.length.addItem(text, length)
        self.content.addItems(["The trace: one row for each event", "The results"])
        self._habit = "export/trace" if self.choice.name == "trace" else "export/report"
        usual = workbench.preferences.get(self._habit, ".csv" if self.choice.name == "trace" else ".html")
        self.format.setCurrentIndex(max(0, self.format.findData(usual)))
        self.length.setCurrentIndex(max(0, self.length.findData(workbench.preferences.get("export/length", ""))))
        self.details, self.kept = DetailsFields(Details()), hint()
        fields = {"&What": self.what, "For&mat": self.format, "&Length": self.length, "&Content": self.content}
        for caption, field in fields.items():
            self.form.addRow(caption, field)
        self.details.add_to(self.form)
        self.form.addRow("", self.kept)
        self.lay_out()
        self.what.currentIndexChanged.connect(self._chosen)
        self.format.currentIndexChanged.connect(self._adapt)
        for signal in (self.name.textEdited, self.length.activated, self.content.activated):
            signal.connect(lambda: self._say(""))
        self._chosen()

    @property
    def choice(self) -> Choice:
        return self._choices[self.what.currentIndex()]

    def kinds(self) -> tuple[str, str]:
        ending = self.format.currentData()
        return ending, FORMATS[ending].title

    def _chosen(self) -> None:
        details = self.choice.details
        # An earlier run may have been somebody else's.
        own = isinstance(self.choice.source, Recording) and self.choice.source is not self._workbench.opened
        engineer = details.engineer or self._workbench.preferences.get("engineer", "") * own
        self.details.fill(replace(details, engineer=engineer))
        self.kept.setText(
            "Changes here are for this file only. Campaign > Details and scope changes them for good."
            if self.choice.name == "campaign"
            else "Reports print these details, and the run keeps them."
        )
        self._adapt()

    def _adapt(self) -> None:
        ending = self.kinds()[0]
        self.form.setRowVisible(self.content, "results" in FORMATS[ending].takes)
        self.form.setRowVisible(self.length, "length" in FORMATS[ending].takes)
        stem, old = os.path.splitext(self.name.text())
        if self.name.text() == self._proposed:
            self._proposed = str(self.folder / f"{self.choice.stem}{ending}")
            self.name.setText(self._proposed)
        elif old.lower() in FORMATS:
            self.name.setText(stem + ending)
        self._say("")

    def _begin(self) -> None:
        # Whoever types report.pdf wants a PDF, and not report.pdf.html.
        typed = self.format.findData(os.path.splitext(self.name.text().strip().strip('"'))[1].lower())
        if typed >= 0:
            self.format.setCurrentIndex(typed)
        super()._begin()

    def work(self, path: Path, overwrite: bool) -> Callable[[Task], Written]:
        choice, details, preferences = self.choice, self.details.details, self._workbench.preferences
        preferences.set(self._habit, self.kinds()[0])
        preferences.set("export/length", self.length.currentData())
        if details.engineer not in ("", choice.details.engineer):
            preferences.set("engineer", details.engineer)
        options = Options(
            length=self.length.currentData(),
            filter=choice.filter,
            results=self.content.currentIndex() == 1,
            executions=choice.executions,
            details=details,
            overwrite=overwrite,
            pictures=self._pictures,
        )
        return lambda task: _export(task, choice, path, options)


def _export(task: Task, choice: Choice, path: Path, options: Options) -> Written:
    check_target(path, options.overwrite)
    with ExitStack() as opened:
        source: Recording | Campaign
        if isinstance(choice.source, Recording):
            source = choice.source
        elif choice.name == "campaign":
            source = Campaign.open(choice.source)
        else:
            source = opened.enter_context(Recording.open(choice.source))
        notes = []
        if isinstance(source, Recording) and source.annotations.details != options.details:
            try:
                source.annotations.set_details(options.details)
            except InputError as error:
                notes.append(f"the details could not be kept with the run: {error}")
        with suppress(Cancelled):
            notes += export(
                source, path, options, lambda share: task.progress("", int(share * 100), 100), task.cancelled
            )
            return " ".join(map(sentence, notes)), "finding" if notes else "pass"
    return None
