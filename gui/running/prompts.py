"""What the bench asks of the operator. Several prompts can be open, and none of them blocks the window."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QFrame, QLabel, QLineEdit, QPushButton, QScrollArea, QWidget

from core.language import visible
from core.trace.events import Answer, Prompt, Reply
from gui.parts.theme import styled
from gui.parts.widgets import column, label, named, row
from gui.running.runner import Runner
from gui.workbench import Workbench

_REPLIES: dict[str, dict[Reply, str]] = {
    "question": {"yes": "Yes", "no": "No", "cannot_tell": "Cannot tell"},
    "action": {"yes": "Done", "no": "Cannot do it"},
}
_PICTURE_SCALE = 0.45
_LONGEST_COMMENT = 2000


class PromptCard(QFrame):
    def __init__(self, seq: int, prompt: Prompt, runner: Runner) -> None:
        super().__init__()
        self._seq, self._runner = seq, runner
        self.setFrameShape(QFrame.Shape.StyledPanel)
        heading = label("Please check" if prompt.kind == "question" else "Please do this")
        heading.setFont(styled(self.font(), bold=True))
        self.text = label(visible(prompt.text), wrap=True)
        self.comment = QLineEdit(placeholderText="Comment (optional)", maxLength=_LONGEST_COMMENT)
        self.comment.setAccessibleName("Comment")
        self.picture = named(QLabel(), "What is expected on the DMI")
        if prompt.picture:
            from gui.dmi.painting import render_dmi

            image = render_dmi(prompt.picture, scale=_PICTURE_SCALE * self.devicePixelRatioF())
            image.setDevicePixelRatio(self.devicePixelRatioF())
            self.picture.setPixmap(QPixmap.fromImage(image))
        # None is the default button: an Enter meant for something else must not become evidence.
        self.buttons = {reply: QPushButton(text) for reply, text in _REPLIES[prompt.kind].items()}
        for reply, button in self.buttons.items():
            button.clicked.connect(lambda _=False, reply=reply: self._answer(reply))
        self.setLayout(column(heading, self.text, self.picture, self.comment, row(*self.buttons.values()), margin=8))
        self.picture.setVisible(bool(prompt.picture))

    def _answer(self, reply: Reply) -> None:
        self.setEnabled(False)
        self._runner.tell(Answer(self._seq, reply, self.comment.text().strip()))


class PromptPanel(QScrollArea):
    def __init__(self, workbench: Workbench, runner: Runner) -> None:
        super().__init__()
        self._runner = runner
        self.cards: dict[int, PromptCard] = {}
        self.empty = label("What no wire carries is asked here during a run. Nothing is asked of you now.", wrap=True)
        self.empty.setEnabled(False)
        self._column = column(self.empty, None, margin=6, spacing=6)
        page = QWidget()
        page.setLayout(self._column)
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.setAccessibleName("Operator prompts")
        workbench.ticked.connect(self._refresh)
        runner.finished.connect(self._refresh)

    def _refresh(self) -> None:
        wanted = open_prompts(self._runner)
        for seq in self.cards.keys() - wanted.keys():
            card = self.cards.pop(seq)
            card.hide()
            card.deleteLater()
        for seq in sorted(wanted.keys() - self.cards.keys()):
            self.cards[seq] = PromptCard(seq, wanted[seq], self._runner)
            self._column.insertWidget(self._column.count() - 1, self.cards[seq])
        self.empty.setVisible(not self.cards)


def open_prompts(runner: Runner) -> dict[int, Prompt]:
    """All but the hints for the bench's own DMI."""
    return {seq: prompt for seq, prompt in runner.prompts.items() if prompt.kind != "drive"}
