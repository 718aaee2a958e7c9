"""A scripted operator at an on-board whose DMI is not on the link: reads each prompt, touches the DMI, looks at it."""

import re

from core.clock import MS, SECOND
from core.engine import wording
from core.engine.data_entry import EnterData
from core.engine.driving import BrowseDataView, Press, Screen, ValidateTrainData
from core.engine.end import conditions
from core.engine.formalities import EnterDeclaredTrainData, Until, fill_in, formality
from core.engine.log import Log
from core.engine.pattern import compile_pattern
from core.engine.readings import observable_shape
from core.engine.train_data import EnterTrainData
from core.profile import DriverData
from core.trace.events import Event, ExecutionStarted, Prompt, PromptClosed, StepStarted, Traffic
from core.trace.frames import Frame, Kind

PAUSE = 100 * MS
PATIENCE = 80
"""In pauses."""


class Operator:
    """It stands between the link and the device, so it sees every signal. Give `notice` all events of the run."""

    def __init__(self, device, controls, profile, procedures):
        self.device, self.controls, self.profile = device, controls, profile
        self.procedures = {(each.case, each.variant): each for each in procedures}
        self.seen, self.now, self.seq = Log(), 0, 0
        self.jobs, self.closed, self.due = {}, set(), None
        self.unconfirmed = []
        """The instructions that the bench withdrew, because it saw their result."""
        self.texts, self.began, self.entry = {}, {}, None

    @property
    def deadline(self):
        return min((time for time in (self.device.deadline, self.due) if time is not None), default=None)

    def step(self, now, frame=None):
        self.now = now
        frames = self._through(frame)
        if self.due is not None and now >= self.due:
            for prompt, job in list(self.jobs.items()):
                try:
                    if signal := next(job):
                        frames += self._through(signal)
                except StopIteration as end:
                    del self.jobs[prompt]
                    if prompt not in self.closed:
                        self.controls.answer(prompt, "yes" if end.value else "no", "")
                    frames.append(Frame(Kind.ALIVE))  # Wakes the bench.
            self.due = now + PAUSE if self.jobs else None
        return frames

    def _through(self, frame):
        frames = self.device.step(self.now, frame)
        for each in frames:
            if each.kind == Kind.SIGNAL:
                self.seq += 1
                self.seen.feed(Event(self.seq, self.now, Traffic.with_device(each, True, "onboard")))
        return frames

    def notice(self, event):
        body = event.body
        if isinstance(body, ExecutionStarted):
            self.procedure, self.jobs, self.began = self.procedures[body.plan.case, body.plan.variant], {}, {}
        elif isinstance(body, StepStarted):
            self.began[body.index] = {name: len(samples) - 1 for name, samples in self.seen.samples.items()}
        elif isinstance(body, Prompt):
            self.texts[event.seq] = body.text
            self.jobs[event.seq] = self._look(body.text) if body.kind == "question" else self._obey(body.text)
            self.due = self.due or event.time + PAUSE
        elif isinstance(body, PromptClosed):
            self.closed.add(body.prompt)
            self.unconfirmed.append(self.texts[body.prompt])

    # Hands

    @property
    def screen(self):
        return Screen.of(self.seen)

    def _do(self, action):
        waited = 0
        while waited < PATIENCE:
            screen = self.screen
            if isinstance(action, EnterData):
                action.watch(screen)
            if action.over(screen):
                return True
            move = action.plan(screen) or formality(screen, self.profile.driver, "L1")
            waited = 0 if move else waited + 1
            yield move and Frame.signal("driver", move.touch)
            if move and move.answered is None:
                if move.touch.get("press", "").startswith("stm:"):
                    yield Frame.signal("driver", {"release": move.touch["press"]})
                yield from [None] * 2
                return True
        return False

    def _fill(self, window, value):
        if window == "running_number":
            yield from self._do(Press(window))
        while self.screen.name == window:
            yield Frame.signal("driver", fill_in(self.screen.window["fields"][0], value, self.screen).touch)
        return True

    def _obey(self, text):
        if step := re.match(r"Step (\S+): ", text):
            inputs = next(each.do for each in self.procedure.steps if each.step == step[1])
            return (yield from self._input(next(each for each in inputs if wording.instruction(each) in text)))
        names = {stm.name: f"NTC {stm.nid_stm}" for stm in self.profile.stms}
        if found := re.fullmatch(r"Enter the (driver ID|train running number) (\w+)", text):
            return (yield from self._fill("driver_id" if found[1] == "driver ID" else "running_number", found[2]))
        if found := re.fullmatch(r"Select level (.+)", text):
            return (yield from self._do(Press(f"level:{names.get(found[1], 'L' + found[1])}")))
        if found := re.match(r"Enter .* length (\d+) m, brake percentage (\d+), maximum speed (\d+) km/h", text):
            values = dict(zip(("length", "brake_percentage", "max_speed"), found.groups(), strict=True))
            return (yield from self._do(EnterDeclaredTrainData(DriverData(train_data=values))))
        if found := re.match(r"Press (\S+) in the Main window(, and acknowledge)?", text):
            pressed = yield from self._do(Press(found[1].lower().replace("-", "_")))
            return pressed and (not found[2] or (yield from self._do(Press("ack"))))
        if text.startswith("Acknowledge any text"):
            for _ in range(3):
                yield from self._do(Until(lambda screen: screen.name == "default" and screen.acknowledge != "text"))
                yield from [None] * 15
            return True
        if text.startswith("Acknowledge"):
            return (yield from self._do(Press("ack")))
        if found := re.fullmatch(r"Make sure that the on-board shows mode (\w+) .*", text):
            yield None
            return self.seen.value("dmi_status")["mode"] == found[1]
        assert text.startswith("Make sure of this at the start"), text
        return all(self._fits(name, raw) for name, raw in self.procedure.start.signals.items())

    def _input(self, action):
        if action.signal:
            yield Frame.signal(action.signal, action.value)
            return True
        if action.enter:
            self.entry = EnterData(action.enter)
            self.entry.done = False
            self.entry.done = yield from self._do(self.entry)
            return True
        if action.press:
            return (yield from self._do(Press(action.press)))
        if action.train_data:
            return (yield from self._do(EnterTrainData(action.train_data)))
        return (
            yield from self._do(ValidateTrainData() if action.driver == "validate_train_data" else BrowseDataView())
        )

    # Eyes

    def _fits(self, name, raw):
        return compile_pattern(raw, observable_shape(name)).matches(self.seen.value(name))

    def _values(self, name, row):
        return [sample.value for sample in self.seen.samples[name][max(0, self.began[row].get(name, 0)) :]]

    def _look(self, text):
        while any(job.__name__ == "_obey" for job in self.jobs.values()):
            yield None  # One thing after the other.
        if asked := text.partition("Is this so? ")[2]:
            condition = next(each for each in conditions(self.procedure) if each.planned.text == asked)
            name = condition.subject[0] if condition.kind == "signal" else "dmi_status"
            if condition.wanted != "unchanged":
                return self._fits(name, condition.wanted if condition.subject else {condition.kind: condition.wanted})
            first, last = self._values(name, 0)[0], self.seen.value(name)
            return first == last if condition.subject else first[condition.kind] == last[condition.kind]
        label = re.search(r"Step (\S+): is this so", text)[1]
        row, step = next((row, each) for row, each in enumerate(self.procedure.steps) if each.step == label)
        wanted = next(
            each for each in step.expect if text.endswith(wording.expectation_text(each, self.procedure).rstrip("."))
        )
        again = text.startswith("The time is over")
        for _ in range(1 if again or not wanted.awaits else 10 * SECOND // PAUSE):
            if self._so(wanted, row):
                return True
            yield None
        return self._so(wanted, row)

    def _so(self, wanted, row):
        """Whether the DMI has shown it. It knows no exact times, so it judges a quiet time at one instant."""
        if wanted.dialogue:
            return self.entry.done and not self.entry.fault
        # A step without inputs counts from the input before it.
        since = max((each for each in self.began if each <= row and self.procedure.steps[each].do), default=0)
        values = self._values(wanted.signal, since if wanted.awaits else row)
        if wanted.restores:
            return all(values[-1][key] == self._values(wanted.signal, 0)[0][key] for key in wanted.restores)
        if wanted.kind == "unchanged":
            return True
        fitting = [wanted.pattern.matches(value) for value in values]
        if wanted.awaits:
            return any(fitting)
        after_browsing = any(each.driver == "browse_data_view" for each in self.procedure.steps[since].do)
        return fitting[-1 if after_browsing else 0] == (wanted.kind == "stays")
