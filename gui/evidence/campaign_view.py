"""The Campaign dock: where each execution stands, with its earlier attempts."""

from collections.abc import Mapping
from dataclasses import astuple
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QStackedLayout, QTreeWidgetItem, QWidget

from core.errors import InputError
from core.language import visible
from core.trace.plan import Plan
from core.trace.verdict import Verdict
from gui.evidence.campaigns import Campaigns
from gui.parts.forms import Notice, button, fit_columns, hint, page, sentence
from gui.parts.theme import badge_name, colours, icon, styled, tally, verdict_words
from gui.parts.widgets import ElidedLabel, Tree, ask, column, row, tip
from gui.shell.files import Files
from gui.workbench import Key, Workbench
from testdb.campaign import Attempt, Campaign, Progress, Standing

_WHAT = (
    "A campaign gathers the runs of several days against one device. "
    "It shows what is still to do, and keeps every attempt."
)


class _Bar(QWidget):
    """The share of each verdict. The line below it says the same in words."""

    def __init__(self) -> None:
        super().__init__()
        self.counts: dict[Verdict | None, int] = {}
        self.setFixedHeight(8)

    def paintEvent(self, event: QPaintEvent) -> None:
        left, total = 0.0, sum(self.counts.values()) or 1
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colours().line)
            for verdict in Verdict:
                width = self.width() * self.counts.get(verdict, 0) / total
                painter.fillRect(QRectF(left, 0, width, self.height()), colours().inks[verdict])
                left += width


class _Item(QTreeWidgetItem):
    def __init__(self, parent: QTreeWidgetItem, texts: list[str], path: Path | None, key: Key | None = None) -> None:
        super().__init__(parent, [visible(text) for text in texts])
        self.path, self.key = path, key


def _when(attempt: Attempt) -> str:
    try:
        return f"{datetime.fromisoformat(attempt.wall_time).astimezone():%Y-%m-%d %H:%M}"
    except (ValueError, OverflowError, OSError):
        return "Undated"


class CampaignView(QWidget):
    def __init__(
        self, workbench: Workbench, files: Files, campaigns: Campaigns, commands: Mapping[str, QAction]
    ) -> None:
        super().__init__()
        self._workbench, self._files, self._campaigns, self._commands = workbench, files, campaigns, commands
        self._buttons: dict[str, QPushButton] = {}
        self.groups: dict[str, QTreeWidgetItem] = {}
        self.last = button("", "Open the campaign that was open last", self._open_last)
        self.last.setAccessibleName("Open the last campaign")
        starters = self._command("campaign_new", "New campaign…"), self._command("campaign_open", "Open…")
        empty = page(column(hint(_WHAT), row(*starters), self.last, None, margin=12, spacing=10))
        self.title, self.about, self.bar, self.tally = ElidedLabel(), hint(), _Bar(), hint()
        self.title.setFont(styled(self.font(), bold=True, scale=1.1))
        self.notice = Notice()
        self.tree = Tree("Campaign", ["Execution", "Verdict"], "The scope is empty. Choose Details to add cases.")
        self.tree.setHeaderHidden(True)
        fit_columns(self.tree, 0)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.tree.addAction(commands["campaign_remove"])
        self.resume, self.rerun = self._command("campaign_resume", "Resume"), self._command("campaign_rerun", "Rerun")
        head = row((self.title, 1), self._command("campaign_edit", "Details…"))
        foot = row(self.resume, self.rerun, self._command("campaign_export", "Report…"), spacing=4)
        full = page(column(head, self.about, self.bar, self.tally, self.notice, (self.tree, 1), foot, margin=4))
        self._pages = QStackedLayout(self)
        self._pages.addWidget(empty)
        self._pages.addWidget(full)
        self.tree.itemActivated.connect(self._open)
        self._campaigns.changed.connect(self._show)
        workbench.ticked.connect(self._enable)
        self._show()

    def _command(self, name: str, text: str) -> QPushButton:
        action = self._commands[name]
        self._buttons[name] = made = button(text, action.toolTip(), action.trigger)
        return made

    def _enable(self) -> None:
        for name, each in self._buttons.items():
            each.setEnabled(self._commands[name].isEnabled())

    def _open_last(self) -> None:
        if last := self._campaigns.last:
            self._campaigns.open(last)

    def _show(self) -> None:
        campaigns, last = self._campaigns, self._campaigns.last
        self._pages.setCurrentIndex(campaigns.current is not None)
        self.last.setVisible(last is not None)
        self.last.setText(f"Go on with “{last.stem[:28].replace('&', '&&')}”" if last else "")
        if campaigns.current and campaigns.progress:
            self._summarise(campaigns.current, campaigns.progress)
            self._list(campaigns.current, campaigns.progress)

    def _summarise(self, campaign: Campaign, progress: Progress) -> None:
        details, counts = campaign.details, progress.counts
        self.title.setText(visible(campaign.path.stem))
        about = visible(" · ".join(filter(None, astuple(details))))
        self.about.setText(about or "No details yet.")
        self.bar.counts = dict(counts)
        self.bar.update()
        judged = tally({verdict: count for verdict, count in counts.items() if verdict})
        self.tally.setText(", ".join(filter(None, (judged, (f"{counts[None]:,} not run" if counts[None] else "")))))
        self.resume.setText(f"Resume ({len(self._campaigns.to_do):,})")
        self.rerun.setText(f"Rerun ({len(progress.not_passed):,})")
        remarks = [*map(sentence, progress.problems[:2]), self._campaigns.passed_over]
        remarks += ["Some verdicts are of a simulated device."] * progress.simulated
        if stale := [each for each in progress.standings if each.attempts and each.attempts[-1].stale]:
            remarks.append(f"Results of another serial number or software version do not count: {len(stale):,}.")
        self.notice.say("\n".join(filter(None, remarks)), "fail" if progress.problems else "finding")

    def _list(self, campaign: Campaign, progress: Progress) -> None:
        unfolded = {"Runs": False} | {title: group.isExpanded() for title, group in self.groups.items()}
        scrolled = self.tree.verticalScrollBar().value()
        self.tree.clear()
        self.groups = {}
        to_do, not_passed = set(self._campaigns.to_do), set(progress.not_passed)
        standings = progress.standings
        self._group("Did not pass", [each for each in standings if each.key in not_passed - to_do])
        self._group("Still to do", [each for each in standings if each.key in to_do])
        self._group("Passed or ruled out", [each for each in standings if each.key not in to_do | not_passed])
        if paths := campaign.recordings:
            runs = self._heading("Runs", len(paths))
            for path in paths:
                item = _Item(runs, [path.name], path)
                problem = next((each for each in progress.problems if str(path) in each), "")
                item.setToolTip(0, tip(problem or str(path)))
                if problem:
                    item.setIcon(0, icon("finding"))
                    unfolded["Runs"] = True
        for title, group in self.groups.items():
            group.setExpanded(unfolded.get(title, True))
        self.tree.verticalScrollBar().setValue(scrolled)

    def _heading(self, title: str, count: int) -> QTreeWidgetItem:
        self.groups[title] = group = QTreeWidgetItem(self.tree, [f"{title} ({count:,})"])
        group.setFont(0, styled(self.font(), bold=True))
        return group

    def _group(self, title: str, standings: list[Standing]) -> None:
        if not standings:
            return
        group = self._heading(title, len(standings))
        for each in standings:
            name, last = Plan(*each.key, title="").name, each.attempts[-1] if each.attempts else None
            item = _Item(group, [name], last.path if last else None, each.key)
            item.setIcon(0, icon("not-run"))
            item.setToolTip(0, tip(name))
            if last and each.verdict:
                doubt = f"{visible(sentence(each.doubt))}\n" if each.doubt else ""
                _judge(item, each.verdict, last, f"{name}\n{doubt}")
            if len(each.attempts) > 1:
                self._attempts(item, each)

    def _attempts(self, item: _Item, standing: Standing) -> None:
        for number, attempt in reversed(list(enumerate(standing.attempts, 1))):
            below = _Item(item, [f"{number}.  {_when(attempt)}"], attempt.path, standing.key)
            _judge(below, attempt.result.verdict, attempt, "")
        # A PASS that follows a FAIL must not look like a first one.
        item.setExpanded(len({attempt.result.verdict for attempt in standing.attempts}) > 1)

    def _open(self, item: QTreeWidgetItem) -> None:
        if isinstance(item, _Item) and item.path:
            self._files.open(item.path, item.key)
        elif isinstance(item, _Item) and item.key:
            self._workbench.show_case(item.key)

    def remove_run(self) -> None:
        item = self.tree.currentItem()
        if not isinstance(item, _Item) or (path := item.path) is None:
            raise InputError("Select a run or an attempt in the Campaign first, then choose this again.")
        question = f"All attempts of the run {path.name} will no longer count in this campaign. Its file stays."
        ask(self, question, "Take it out", lambda yes: self._campaigns.remove(path) if yes else None)


def _judge(item: QTreeWidgetItem, verdict: Verdict, attempt: Attempt, lead: str) -> None:
    result = attempt.result
    item.setIcon(0, icon(badge_name(verdict, result.findings)))
    item.setText(1, {Verdict.INCONCLUSIVE: "INC", Verdict.NOT_APPLICABLE: "N/A"}.get(verdict, str(verdict)))
    words = f"{verdict_words(verdict, result.findings)}, {_when(attempt)}{(', simulated' if attempt.simulated else '')}"
    item.setToolTip(0, tip(f"{lead}{words}\n{visible(result.reason)}\nDouble-click to open it."))
