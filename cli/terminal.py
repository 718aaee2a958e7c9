"""The operator at a terminal: prompts go to standard error, and answers are read without holding up the link."""

import io
import sys
import threading
from contextlib import suppress

from core.language import visible
from core.trace.events import Event, ExecutionStarted, Prompt, PromptClosed, Reply
from stmbench.session.controls import Controls

_REPLIES: dict[str, Reply] = {"y": "yes", "yes": "yes", "n": "no", "no": "no", "?": "cannot_tell", "c": "cannot_tell"}
_HOW = {"action": "y = done, n = cannot do it", "question": "y = yes, n = no, ? = cannot tell"}
_ENDED = "the terminal's input has ended"


class TerminalOperator:
    """Several prompts can be open at once. Each has a number, so that a late answer cannot land on the next one."""

    def __init__(self, controls: Controls) -> None:
        self._controls = controls
        self._open: dict[int, int] = {}
        """The seq of each open prompt, by its number."""
        self._asked = 0
        self._heading = ""
        """Names the execution before its first prompt."""
        self._ended = False
        self._lock = threading.Lock()
        self._reader = threading.Thread(target=self._read, name="terminal", daemon=True)

    def notice(self, event: Event) -> None:
        body = event.body
        with self._lock:
            if isinstance(body, ExecutionStarted):
                self._heading = f"\n{visible(body.plan.name)}: {visible(body.plan.title)}"
            elif isinstance(body, Prompt) and body.kind in _HOW:
                if self._heading:
                    _say(self._heading)
                    self._heading = ""
                self._asked += 1
                self._open[self._asked] = event.seq
                if not _say(f"\n[{self._asked}] {visible(body.text)}\n    {_HOW[body.kind]}; a comment may follow"):
                    self._give_up("the prompt could not be shown")
                elif self._ended:
                    self._give_up(_ENDED)
                elif self._reader.ident is None:
                    self._reader.start()
            elif isinstance(body, PromptClosed):
                for number in [number for number, seq in self._open.items() if seq == body.prompt]:
                    del self._open[number]
                    _say(f"[{number}] needs no answer any more")

    def _read(self) -> None:
        """However this thread ends, no prompt is left waiting for it."""
        try:
            if isinstance(sys.stdin, io.TextIOWrapper):
                # A terminal in another encoding, or a backspace over half a character, sends such bytes.
                sys.stdin.reconfigure(errors="backslashreplace")
            with suppress(OSError):  # The terminal has hung up.
                for line in iter(sys.stdin.readline, ""):
                    with self._lock:
                        self._take(line.split())
        finally:
            with self._lock:
                self._ended = True
                self._give_up(_ENDED)

    def _give_up(self, why: str) -> None:
        self._controls.attended = False
        for seq in self._open.values():
            self._controls.answer(seq, "cannot_tell", why)
        self._open.clear()

    def _take(self, words: list[str]) -> None:
        number = int(words.pop(0)) if words and words[0].isdecimal() and len(words[0]) < 10 else None
        if number is None and len(self._open) == 1:
            number = next(iter(self._open))
        if not self._open:
            _say("    no prompt is open")
        elif number not in self._open:
            _say(f"    start with the prompt's number, as in: {min(self._open)} y")
        elif not words or words[0].lower() not in _REPLIES:
            _say("    answer y, n or ?")
        else:
            self._controls.answer(self._open.pop(number), _REPLIES[words[0].lower()], " ".join(words[1:]))


def _say(text: str) -> bool:
    """Whether it could be shown."""
    try:
        print(text, file=sys.stderr, flush=True)
    except OSError:
        return False
    return True
