"""Free play without a window, for tests: a script makes the engineer's moves at given times."""

from core.clock import SECOND
from core.play.stretch import read_stretch
from core.trace.events import Finding, Note
from core.trace.trace import MemoryTrace
from stmbench.session.controls import Controls
from stmbench.session.free_play import FreePlay
from stmbench.session.session import Session, Settings


class Unpaced:
    """In place of the pacer: simulated time jumps."""

    def reset(self):
        pass

    def allowed(self, now, pace):
        return now + 3600 * SECOND


class Scripted(FreePlay):
    """The script has moves, and numbers of seconds to wait between them."""

    def __init__(self, script):
        super().__init__()
        self._pacer = Unpaced()
        self._script = list(script)
        self._until = 0
        self.last_panel = None

    def _horizon(self, session, bench, play, paused):
        self.last_panel = self.panel
        while bench.now >= self._until and not self._moves:
            if not self._script:
                session.controls.stop()
                return bench.now
            entry = self._script.pop(0)
            if callable(entry):
                self.do(entry)
            else:
                self._until = bench.now + round(entry * SECOND)
        if self._moves:
            return bench.now
        return min(self._until, super()._horizon(session, bench, play, paused))


class Played:
    def __init__(self, begin, script, trace=None, controls=None, **settings):
        self.trace = MemoryTrace() if trace is None else trace
        self.settings = Settings(**settings)
        self.free = Scripted(script)
        self.session = Session(self.settings, self.trace, controls or Controls())
        begin(self.free, self.session)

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
    return Played(lambda free, session: free.from_power_off(session, side), script, **options)


def from_active_stm(side, *script, **options):
    return Played(lambda free, session: free.from_active_stm(session, side), script, **options)


def signal(name, value):
    return lambda play: play.set(name, value)


def presses(*buttons):
    return [entry for button in buttons for entry in (signal("driver", {"press": button}), 0.3)]
