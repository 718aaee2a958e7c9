"""A probe from its first channel to its report. It is published as it grows, and each step is a note in the trace."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from core.clock import SECOND, Time
from core.engine.bench import Bench, Script
from core.engine.log import UNKNOWN
from core.language.text import counted
from core.signals.catalogue import SIGNALS
from core.trace.events import Event, LinkChanged, Note
from core.trace.frames import SIDE_NAMES, Side
from drivers.link import LinkError
from stmbench.session.activities import OnTheBench
from stmbench.session.probe import conclusion
from stmbench.session.probe.onboard import OnboardProbe
from stmbench.session.probe.report import Attempt, Outcome, ProbeReport
from stmbench.session.probe.steps import ANSWER, START_UP, DeviceProbe, Step, as_sentence
from stmbench.session.probe.stm import StmProbe
from stmbench.session.session import Session
from testdb.library import Execution

_TITLES = {"link": "Link", "bus": "STM bus", "adaptor": "Test adaptor", "wires": "Wires"}
_ADVICE = {
    "link": "Check that the device or its adapter is on, is at this address, and answers HELLO (docs/link.md).",
    "bus": "Check that the gateway is on, and is at this address (docs/gateway.md).",
    "adaptor": "Check that the adaptor is on, is at this address, and acknowledges (docs/test-adaptor.md).",
    "wires": "Check the ports, lines and CAN signals of the profile's wires (docs/link.md).",
}
_HEARING: Time = SECOND // 10


class Prober:
    def __init__(self, session: Session, side: Side | None, executions: Sequence[Execution]) -> None:
        """`side` chooses the simulated device, or names one that has no link to say it on."""
        self._session, self._side, self._executions = session, side, executions
        self._settings = settings = session.settings
        self._wired = bool(settings.profile.wires) and not settings.simulated
        self._channels = [*map(str, settings.urls), *(["wires"] if self._wired else [])]
        self._probe: DeviceProbe | None = None
        self.report = ProbeReport()

    def run(self) -> None:
        session = self._session
        session.begin()
        try:
            session.station.record(Note("Probe of the device. Nothing here is judged."))
            self._update(trying=_TITLES[self._channels[0]])
            if bench := session.connect(self._side):
                self._try_device(bench)
            elif not session.controls.stopped:
                self._blame(session.unreachable)
        finally:
            session.end()
        self._update(trying="", stopped=session.controls.stopped)
        if not self.report.stopped:
            self._conclude()

    def _update(self, **changes: Any) -> None:
        self.report = replace(self.report, **changes)
        self._session.controls.publish(probe=self.report)

    def _tell(self, attempt: Attempt) -> None:
        self._update(attempts=(*self.report.attempts, attempt))
        self._session.station.record(Note(str(attempt)))

    def _tell_channel(self, name: str, outcome: Outcome, seen: str, advice: str = "") -> None:
        self._tell(Attempt(name, _TITLES[name], outcome, as_sentence(seen), advice))

    def _culprit(self, cause: str) -> str:
        """The channel that an error names."""
        named: list[str] = [name for name in ("adaptor", "bus") if name in self._channels and f"the {name}" in cause]
        link = self._settings.link.removeprefix("serial:").partition("?")[0]
        wires = self._settings.profile.wires.values()
        places = {place for wire in wires for place in (wire.port, wire.bus) if place and place != link}
        if self._wired and ("wire" in cause or "its line" in cause or any(place in cause for place in places)):
            named.append("wires")
        return next(iter(named), self._channels[0])

    def _blame(self, cause: str) -> None:
        """A desk opens as a whole, so one channel keeps the others from being tried."""
        culprit = self._culprit(cause)
        advice = "Give the bench the device's speed." if "same --speed" in cause else _ADVICE[culprit]
        self._tell_channel(culprit, "fails", cause, advice)
        for name in self._channels:
            if name != culprit:
                self._tell_channel(name, "not_tried", f"it needs the step “{_TITLES[culprit]}”")

    def _try_device(self, bench: Bench) -> None:
        session, desk = self._session, self._session.station.desk
        assert desk
        self._update(hello=bench.hello, carriers=dict(desk.carriers))
        if "start_up" not in bench.profile.model_fields_set:
            bench.profile = bench.profile.model_copy(update={"start_up": START_UP})
        probe = self._probe = (
            StmProbe(bench) if bench.hello.role == "stm" else OnboardProbe(bench, balises=desk.has_link)
        )
        steps = [*self._channel_steps(bench), *probe.steps()]

        def read(event: Event) -> None:
            bench.log.feed(event)
            probe.overhear(event)

        try:
            with session.read_by(read):
                session.loop.drive(_Probing(bench, session, probe, self._script(probe, steps)))
        except LinkError as error:
            session.station.record(LinkChanged("lost", str(error)))
            session.disconnect()
            self._break_off([step for step in steps if step.id not in probe.attempts], str(error))

    def _break_off(self, left: list[Step], cause: str) -> None:
        culprit = self._culprit(cause)
        for index, step in enumerate(left):
            if index:
                self._tell(Attempt(step.id, step.title, "not_tried", f"The {culprit} failed before."))
            else:
                self._tell(Attempt(step.id, step.title, "fails", f"The {culprit} failed: {cause}.", _ADVICE[culprit]))

    def _script(self, probe: DeviceProbe, steps: list[Step]) -> Script[None]:
        for done, step in enumerate(steps):
            self._session.controls.publish(done=done, total=len(steps))
            self._update(trying=step.title)
            self._tell((yield from probe.attempt(step)))

    def _channel_steps(self, bench: Bench) -> list[Step]:
        """The bus is silent without power, so its step is the device probe's."""
        scripts = {"link": self._link, "adaptor": self._adaptor, "wires": self._wires}
        return [
            Step(name, _TITLES[name], partial(scripts[name], bench), _ADVICE[name])
            for name in self._channels
            if name in scripts
        ]

    def _carried(self, channel: str) -> list[str]:
        return [name for name, carrier in self.report.carriers.items() if carrier == channel]

    def _link(self, bench: Bench) -> Script[str]:
        yield from ()
        hello = bench.hello
        kind = f"{'a simulated' if hello.simulated or bench.time_stands else 'an'} {SIDE_NAMES[hello.role]}"
        listed = self._carried("link")
        known = [name for name in listed if name in SIGNALS]
        text = f"“{hello.name[:120]}” answers. It is {kind}, and offers {counted(len(known), 'signal')}"
        if strange := [name[:40] for name in listed if name not in SIGNALS]:
            text += f". It also lists {', '.join(strange[:5])}, which the bench does not know"
        return text

    def _adaptor(self, bench: Bench) -> Script[str]:
        """One that acknowledges nothing counts as lost, which ends the wait."""
        desk, began = self._session.station.desk, bench.now
        assert desk
        adaptor = desk.ends["adaptor"]
        while adaptor.heard is not None and adaptor.heard <= began:
            yield from bench.sleep(_HEARING)
        how = "is open" if adaptor.heard is None else "acknowledges"
        return f"it {how}, and carries {counted(len(self._carried('adaptor')), 'signal')}"

    def _wires(self, bench: Bench) -> Script[str]:
        wired = self._carried("wire")
        read = [name for name in wired if SIGNALS[name].output]
        for name in read:
            given = partial(_has_value, bench, name)
            yield from bench.need(given, ANSWER, f"the wire of {name} gave no level")
        levels = [f"{name} is {str(bench.log.value(name)).lower()}" if name in read else name for name in wired]
        return f"they are open for: {', '.join(levels)}" if wired else "they are open, and other channels carry all"

    def _conclude(self) -> None:
        report, settings = self.report, self._settings
        if report.hello is None or self._probe is None:
            return
        told_of = settings.link or self._side or settings.profile.desk.side
        if not told_of and not any(each.step == "power-on" for each in report.having("works")):
            self._update(hello=None)  # The bench has only guessed what kind of device is behind a silent bus.
            return
        profile = conclusion.first_profile(settings, report.hello, self._probe.learnt)
        own = [each for each in self._executions if each.side == report.hello.role]
        executions, lacking = conclusion.outlook(own, profile, set(report.carriers), bus=bool(settings.bus))
        self._update(
            findings=conclusion.device_errors(self._session.trace.events()),
            executions=executions,
            lacking=lacking,
            profile=conclusion.profile_text(profile, report.hello),
        )


def _has_value(bench: Bench, name: str) -> bool:
    return bench.log.value(name) is not UNKNOWN


class _Probing(OnTheBench):
    def __init__(self, bench: Bench, session: Session, probe: DeviceProbe, script: Script[None]) -> None:
        super().__init__(bench, session.controls)
        self._probe, self._script = probe, script
        self._wakes: list[Time | None] = []

    def advance(self) -> bool:
        if self._controls.stopped:
            return False
        try:
            self._wakes = [self._probe.serve(), next(self._script)]
        except StopIteration:
            return False
        return True

    @property
    def deadline(self) -> Time | None:
        return min((time for time in self._wakes if time is not None and time > self._bench.now), default=None)
