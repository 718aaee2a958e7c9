"""The driver's Specific NTC Data Entry: each trial that SUBSET-074-2-10 asks for, and what the DMI must make of it."""

from dataclasses import dataclass
from typing import Any, Literal

from core.clock import Time, format_duration, format_time
from core.engine.check import Check
from core.engine.driving import Action, Move, Screen, confirm, leave, press
from core.engine.procedure import Entry
from core.engine.shape import show_plain
from core.trace.events import CheckJudged, Difference
from core.trace.verdict import Verdict

_REFUSED = "++++"


@dataclass(frozen=True, slots=True)
class _Trial:
    kind: Literal["choose", "refuse", "accept"]
    id: int
    value: str

    @property
    def wanted(self) -> dict[str, Any]:
        echo = _REFUSED if self.kind == "refuse" else self.value
        accepted = {} if self.kind == "choose" else {"accepted": self.kind == "accept"}
        return {"value": self.value, "echo": echo, **accepted}

    def shown(self, screen: Screen) -> bool:
        field = _field(screen, self.id)
        return all(field.get(key) == value for key, value in self.wanted.items())

    def lines(self, screen: Screen) -> list[Difference]:
        field = _field(screen, self.id)
        return [
            Difference(f"data {self.id} {key}", show_plain(value), show_plain(field.get(key)), field.get(key) == value)
            for key, value in self.wanted.items()
        ]


def _field(screen: Screen, number: int) -> dict[str, Any]:
    return next((field for field in screen.window["fields"] if field["id"] == number), {})


def _keys(screen: Screen) -> dict[str, str]:
    """The ids of the keyboard's keys by their labels."""
    buttons = screen.window["buttons"]
    return {each["label"]: each["id"] for each in buttons if each["id"].startswith("key:") and each["label"]}


def select_field(field: dict[str, Any], screen: Screen) -> Move | None:
    page = screen.window["page"]
    if field["page"] != page:
        return press("next" if field["page"] > page else "previous", screen, lambda s: s.window["page"] != page)
    touch = {"press": f"field:{field['id']}"}
    return Move(touch, f"Select {field['label']}", lambda after: after.window["selected"] == field["id"])


class EnterData(Action):
    def __init__(self, entries: list[Entry]) -> None:
        self._entries = {entry.id: entry for entry in entries}
        self._trials = [
            trial
            for entry in entries
            for trial in (
                *(_Trial("choose", entry.id, value) for value in entry.choices),
                *(_Trial("refuse", entry.id, value) for value in entry.refuse),
                _Trial("accept", entry.id, entry.value),
            )
        ]
        self._passed: set[_Trial] = set()
        self.begun = False
        self.fault: tuple[str, list[Difference]] | None = None
        """What the DMI has done wrong."""
        self.fault_seq = 0
        self.first_seq = 0
        """Where the dialogue began. A damaged frame since may have been a wrong screen, or the right one."""

    @property
    def size(self) -> int:
        return len(self._trials)

    def watch(self, screen: Screen) -> None:
        """Note the trials that this screen passes, and what no driver's mistake could explain."""
        if screen.name != "ntc_entry":
            return
        self.begun = True
        shown = [field["id"] for field in screen.window["fields"]]
        if sorted(shown) != sorted(self._entries):
            self._blame("other data items than requested", "data items", sorted(self._entries), shown)
        if entry := self._entries.get(screen.window["selected"]):
            keyboard = screen.window["keyboard"]
            if entry.keyboard not in (None, keyboard):
                self._blame("the wrong keyboard", f"data {entry.id} keyboard", entry.keyboard, keyboard)
            elif entry.choices and not set(_keys(screen)) <= set(entry.choices):
                self._blame("keys that the STM did not send", f"data {entry.id} keys", entry.choices, [*_keys(screen)])
        for trial in self._trials:
            field = _field(screen, trial.id)
            if trial.kind == "refuse" and field.get("value") == trial.value and field.get("accepted"):
                self.fault = self.fault or (
                    f"the DMI accepted {trial.value}, which is out of range",
                    trial.lines(screen),
                )
            offered = trial.kind != "choose" or (screen.window["selected"] == trial.id and trial.value in _keys(screen))
            if trial.kind != "accept" and offered and trial.shown(screen):
                self._passed.add(trial)

    def _blame(self, text: str, name: str, expected: Any, observed: Any) -> None:
        self.fault = self.fault or (text, [Difference(name, show_plain(expected), show_plain(observed), False)])

    def open_trial(self, screen: Screen) -> _Trial | None:
        for trial in self._trials:
            if trial.kind != "accept":
                done = trial in self._passed
            elif screen.name == "ntc_validation":
                field = _field(screen, trial.id)
                done = field.get("value") == field.get("echo") == trial.value
            else:
                done = trial.shown(screen)
            if not done:
                return trial
        return None

    def stuck(self, screen: Screen) -> None:
        """The scripted driver has done its part, and the DMI has not followed."""
        if screen.name not in ("ntc_entry", "ntc_validation"):
            self._blame("the entry window is gone", "window", "ntc_entry", screen.name)
        elif trial := self.open_trial(screen):
            self.fault = self.fault or (f"data {trial.id} is not shown as entered", trial.lines(screen))
        else:
            self._blame("the data cannot be validated", "window", "ntc_validation, with Yes", screen.name)

    def too_slow(self, reaction: Time, limit: Time) -> None:
        line = Difference("reaction to a touch", f"within {format_duration(limit)}", format_time(reaction), False)
        self.fault = self.fault or ("the DMI reacted too late", [line])

    def plan(self, screen: Screen) -> Move | None:
        trial = self.open_trial(screen)
        if screen.name == "ntc_validation":
            return None if trial else confirm(screen)
        if screen.name != "ntc_entry":
            return None
        if trial is None:
            return leave("yes", screen)
        field = _field(screen, trial.id)
        if not field:
            return None
        if screen.window["selected"] != trial.id:
            return select_field(field, screen)
        if field["value"] != trial.value or trial.kind == "choose":
            return self._key_in(trial, field["label"], screen)
        hope = " The DMI must refuse it." if trial.kind == "refuse" else ""
        return Move({"press": "enter"}, f"Touch the value of {field['label']} to enter it.{hope}", trial.shown)

    def _key_in(self, trial: _Trial, label: str, screen: Screen) -> Move | None:
        def typed(after: Screen) -> bool:
            return trial.shown(after) if trial.kind == "choose" else _field(after, trial.id).get("value") == trial.value

        if screen.window["keyboard"] != "dedicated":
            return Move({"type": trial.value}, f"Type {trial.value} for {label}", typed)
        keys = _keys(screen)
        if trial.value in keys:
            return press(keys[trial.value], screen, typed, f"Choose {trial.value} for {label}")
        return press("more", screen, lambda after: _keys(after) != keys, f"Press More to find {trial.value}")

    def tolerates(self, touch: dict[str, str], screen: Screen) -> bool:
        return screen.name in ("ntc_entry", "ntc_validation") and touch.get("press") != "close"


class DialogueCheck(Check):
    """Gives the result of the step's EnterData, which is over by the time this check opens."""

    action: EnterData

    def judge(self) -> CheckJudged | None:
        action = self.action
        if action.fault:
            text, lines = action.fault
            since = min(action.first_seq, action.fault_seq)
            return self.result(Verdict.FAIL, text, since, fields=tuple(lines), events=(action.fault_seq,))
        return self.result(Verdict.PASS, f"all {action.size} trials shown as they must be", action.first_seq)
