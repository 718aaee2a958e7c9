"""Free play without a window, for tests: a script makes the engineer's moves at given times."""

from core.clock import SECOND
from core.play import moves
from core.play.stretch import read_stretch
from core.trace.events import Finding, Note
from core.trace.trace import MemoryTrace
from stmbench.session.activities import Playing
from stmbench.session.jobs import PlayFromActiveStm, PlayFromPowerOff
from stmbench.session.loop import Loop
from stmbench.session.session import Session, Settings


class Scripted(Loop):
    """Time jumps. The script has moves, seconds to wait between them, and functions that look at the panel."""

    def __init__(self, session, script):
        super().__init__(session.station, session.controls, session.settings.speed)
        self._script = list(script)
        self._until = 0
        self.last_panel = None

    def horizon(self, activity):
        if not isinstance(activity, Playing):
            return super().horizon(activity)
        now, self.last_panel = self.station.now, activity.panel
        while now >= self._until:
            if not self._script:
                self.controls.stop()
                return now
            entry = self._script.pop(0)
            if isinstance(entry, int | float):
                self._until = now + round(entry * SECOND)
            elif callable(entry):
                entry(activity.panel)
            else:
                self.controls.obey(entry)
                return now
        return max(now, min(self._until, now + SECOND if activity.deadline is None else activity.deadline))


class Played:
    def __init__(self, job, script, trace=None, controls=None, **settings):
        self.trace = MemoryTrace() if trace is None else trace
        self.settings = Settings(**settings)
        self.session = session = Session(self.settings, self.trace, controls)
        session.loop = Scripted(session, script)
        job.perform(session)
        self.last_panel = session.loop.last_panel
        self.first = session.controls.status.play_began
        self.refusals = session.controls.remarks

    @property
    def state(self):
        return self.trace.state_at(len(self.trace) - 1)

    @property
    def findings(self):
        bodies = [event.body for event in self.trace.events()]
        return [body for body in bodies if isinstance(body, Finding) and body.severity != "note"]

    def stretch(self, first=0):
        events = self.trace.events()
        inputs = [event.seq for event in events if isinstance(event.body, Note) and event.body.play == "input"]
        settings = self.settings
        return read_stretch(self.trace, inputs[first], inputs[-1], len(self.trace), settings.profile, settings.speed)


def from_power_off(side, *script, **options):
    return Played(PlayFromPowerOff(side), script, **options)


def from_active_stm(side, *script, **options):
    return Played(PlayFromActiveStm(side), script, **options)


signal = moves.Set


def presses(*buttons):
    return [entry for button in buttons for entry in (signal("driver", {"press": button}), 0.3)]


def typed(*values):
    return [entry for value in values for entry in (signal("driver", {"type": value}), 0.3, *presses("enter"))]


START_OF_MISSION = [
    *typed("7"), *presses("level:L1", "train_data"), *typed("400", "135", "160"), *presses("yes", "enter"), 1
]  # fmt: skip
