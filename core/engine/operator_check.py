"""An expectation on an output that no wire carries, which a person judges."""

from collections.abc import Iterable
from typing import Any

from core.engine.bench import Bench
from core.engine.check import Check, Instants, Window
from core.engine.procedure import Expectation
from core.engine.readings import sources
from core.trace.events import Answer, CheckJudged, Prompt
from core.trace.verdict import Verdict

VERDICTS = {"yes": Verdict.PASS, "no": Verdict.FAIL, "cannot_tell": Verdict.INCONCLUSIVE}


def nobody(signals: Iterable[str]) -> str:
    return f"the device does not give {', '.join(signals)} over the link, and no operator is there"


def testimony(answer: Answer) -> str:
    comment = f": {answer.comment}" if answer.comment else ""
    return f"the operator answered {answer.reply.replace('_', ' ')}{comment}"


class OperatorCheck(Check):
    """The question is put when the window opens, so that the operator knows what to watch.

    "It came" and "it went wrong" count at once. "It did not come" and "nothing happened" are only true once the
    window is over, so such an answer given early is asked for again then.
    """

    def __init__(
        self, key: str, expectation: Expectation, window: Window, bench: Bench, instants: Instants, question: str
    ) -> None:
        super().__init__(key, expectation, window, bench, instants)
        self._question = question
        self._prompt: int | None = None
        self._too_early = False

    @property
    def deadline(self) -> int | None:
        keeps = self.expectation.during or self.expectation.until
        return self.end if keeps else super().deadline

    def judge(self) -> CheckJudged | None:
        if not self.bench.desk.attended:
            lacking = [name for name in sources(self.expectation.signal or "dmi_window") if not self.bench.offers(name)]
            return self.result(Verdict.INCONCLUSIVE, nobody(lacking or ["dmi_window"]), evidence="operator")
        if self._prompt is None and (self.expired or not self._too_early):
            again = "The time is over now. " if self._too_early else ""
            self._prompt = self.bench.prompt(Prompt("question", again + self._question, self._picture()))
        if self._prompt is None or not (answered := self.bench.answer_to(self._prompt)):
            return None
        answer, event = answered
        deadline = self.deadline
        if answer.reply in self._needs_whole_window() and (deadline is None or event.time < deadline):
            self._prompt, self._too_early = None, True
            return None
        if not self.expectation.awaits and not self.expired and answer.reply == "yes":
            return None
        if answer.reply == "yes" and self.expectation.awaits:
            self.seen = self.window.opened, event.time, event.seq
        text = testimony(answer) + ("; time not measured" if self.expectation.awaits else "")
        return self.result(VERDICTS[answer.reply], text, evidence="operator", events=(event.seq,))

    def _needs_whole_window(self) -> tuple[str, ...]:
        expectation = self.expectation
        if expectation.kind == "dialogue":
            return ()
        if not expectation.awaits:
            return ("yes",)
        return ("yes", "no") if expectation.during or expectation.until else ("no",)

    def _picture(self) -> dict[str, Any]:
        expectation = self.expectation
        if expectation.kind in ("becomes", "shows", "stays") and (expectation.signal or "").startswith("dmi_"):
            example = expectation.pattern.example()
            return {expectation.signal or "": example} if example else {}
        return {}

    def close(self) -> None:
        if self._prompt is not None:
            self.bench.withdraw(self._prompt)
