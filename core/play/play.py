"""What free play is on both sides: the engineer's moves, and periodic messages."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Any, assert_never

from core.clock import MS, Time, format_duration
from core.engine import wording
from core.engine.bench import Bench
from core.errors import InputError
from core.language import encode_message
from core.layers.spoils import SPOILS, Spoil
from core.play import moves
from core.play.line import Line
from core.play.moves import Move, Outgoing
from core.play.panel import Panel, StmPanel
from core.railway.train import Ramp
from core.signals.catalogue import SIGNALS, complete
from core.trace.events import Event, Note, Refusal, Traffic
from core.trace.frames import Frame, FrameError, Kind, Sap, sap_name

SHORTEST_PERIOD: Time = 10 * MS
MOST_REPEATS = 16
AT_REST: dict[str, Any] = {"cab": "A", "direction": "forward", "motion": {"speed": 0}, "isolation": []}
"""The desk's inputs for a train that stands ready."""
_BUS = frozenset({Kind.CONNECT, Kind.DISCONNECT, Kind.DATA, Kind.TIME})


@dataclass(slots=True)
class _Repeat:
    frame: Frame
    period: Time
    due: Time
    text: str


class Play(ABC):
    """Give it every event, and call `advance` after each arrival and at `deadline`. It keeps no history.

    `make` and the public methods after it are the engineer's. Each raises InputError, and has then done nothing.
    """

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._heard: list[Frame] = []
        self._repeats: dict[int, _Repeat] = {}
        self._keys = 0
        known = bench.arranged | bench.log.state.signals
        self._inputs = {name: value for name, value in known.items() if _is_lasting_input(name)}
        self._line = Line(bench.now, known)

    def feed(self, event: Event) -> None:
        body = event.body
        # The odometer is most of a full bus, and the played STMs have no use for it.
        if (
            isinstance(body, Traffic)
            and body.from_device
            and body.frame.kind in _BUS
            and body.frame.sap != Sap.ODOMETER
        ):
            self._heard.append(body.frame)
        elif isinstance(body, Traffic) and body.frame.kind == Kind.SIGNAL:
            self._line.overhear(body.frame)
        elif isinstance(body, Refusal):
            self._heard += [Frame.disconnect(nid_stm, body.sap, final=body.final) for nid_stm in body.stms]

    def advance(self) -> None:
        heard, self._heard = self._heard, []
        self._serve(heard)
        now = self._bench.now
        for repeat in self._repeats.values():
            if repeat.due <= now:
                # Periods that a stall has swallowed are not made up for with a burst.
                repeat.due = now + repeat.period - (now - repeat.due) % repeat.period
                self._transmit(repeat.frame)
        self._run_train()

    def _run_train(self) -> None:
        for place, balises in self._line.passed(self._bench.now):
            self._bench.port.record(Note(f"The train passes {place.text}", "input"))
            self._bench.port.record(self._line.event(self._bench.now, passed=place))
            for balise in balises:
                self._transmit(balise)
        # A played on-board may answer a new speed at once, with a brake.
        while ramp := self._line.news(self._bench.now):
            self._signal(Frame.signal("motion", asdict(ramp)), "motion", asdict(ramp))

    @property
    def deadline(self) -> Time | None:
        times = [*self._deadlines(), self._line.deadline, *(repeat.due for repeat in self._repeats.values())]
        return min((time for time in times if time is not None), default=None)

    def make(self, move: Move) -> None:
        self._make(move)
        self._run_train()

    def _make(self, move: Move) -> None:
        match move:
            case moves.Set(name, value):
                self.set(name, value)
            case moves.Send(frames, text, spoil):
                self.send(frames, text, spoil)
            case moves.Repeat(frame, period):
                self.repeat(frame, period)
            case moves.StopRepeating(key):
                self.stop_repeating(key)
            case moves.Say(nid_stm, sap, packets, text):
                self.say(nid_stm, sap, packets, text)
            case moves.Drop(nid_stm, sap, final):
                self.drop(nid_stm, sap, final=final)
            case moves.Open(nid_stm, sap):
                self.open(nid_stm, sap)
            case moves.SwitchStm(nid_stm, on):
                self.switch_stm(nid_stm, on)
            case moves.SetAutomatic(nid_stm, on):
                self.set_automatic(nid_stm, on)
            case moves.National(nid_stm, action, on):
                self.national(nid_stm, action, on)
            case _:
                self._change_track(move)

    def _change_track(self, move: moves.TrackMove) -> None:
        """None of these is an input: a saved case has the groups that the train has passed."""
        line, port = self._line, self._bench.port
        if "motion" not in self.panel().offered:
            raise InputError("the device does not take motion over the link, so the bench has no train")
        match move:
            case moves.Lay(groups):
                for telegram in (telegram for group in groups for telegram in group.telegrams):
                    _check_size(Frame.balise(telegram))
                line.lay(port.now, groups)
                for group in groups:
                    port.record(Note(f"Lay {group.text}, {group.ahead:g} m ahead"))
            case moves.ClearTrack():
                line.clear()
                port.record(Note("Clear the track"))
            case moves.ObeyBrakes(on):
                line.obey(port.now, on)
                port.record(Note(f"The train {'obeys' if on else 'ignores'} the brakes and the traction cut-off"))
                self._tell_of_train()
            case _:
                assert_never(move)

    def set(self, name: str, value: Any) -> None:
        """An input signal of the on-board, or the power of the device."""
        try:
            full = complete(name, value)
        except ValueError as error:
            raise InputError(str(error)) from None
        if name not in self.panel().offered:
            raise InputError(f"the device does not take the {SIGNALS[name].meaning} over the link")
        wish = Ramp(**full) if name == "motion" else None
        if name != "driver" or "release" not in value:
            self._note(_setting(name, value), wish)
        if _is_lasting_input(name):
            self._inputs = self._inputs | {name: full}
        if wish:
            self._line.drive(self._bench.now, wish)  # The device is told what the brakes make of it.
        else:
            self._line.steer(self._bench.now, self._inputs)
            self._signal(Frame.signal(name, value), name, full)

    def send(self, frames: Sequence[Frame], text: str = "", spoil: Spoil | None = None) -> None:
        """Messages or balises as they are. Only a link takes a message whose connection is not open."""
        for frame in frames:
            _check_size(frame)
        text = text or f"Send {_summary(frames[0])}"
        if spoil:
            bus, first = self._bench.bus, frames[0]
            if hindrance := bus.spoil(first.nid_stm, first.sap, spoil) if bus else "the desk has no bus":
                raise InputError(f"the bench cannot {wording.spoiling(spoil)}: {hindrance}")
            text = f"{SPOILS[spoil]}. {text}"
        self._note(text)
        for frame in frames:
            self._transmit(frame)

    def repeat(self, frame: Frame, period: Time) -> None:
        if period < SHORTEST_PERIOD:
            raise InputError(f"the shortest period is {format_duration(SHORTEST_PERIOD)}")
        if len(self._repeats) >= MOST_REPEATS:
            raise InputError(f"{MOST_REPEATS} messages are being repeated, which is the most: stop one first")
        text = f"{_summary(frame)} every {format_duration(period)}"
        self.send([frame], f"Send {text}")
        self._keys += 1
        self._repeats[self._keys] = _Repeat(frame, period, self._bench.now + period, text)

    def stop_repeating(self, key: int) -> None:
        if repeat := self._repeats.pop(key, None):
            self._note(f"Stop sending {repeat.text}")

    def say(self, nid_stm: int, sap: int, packets: Iterable[Outgoing], text: str) -> None:
        """A proper message of the bench's side, on an open connection."""
        if sap not in self._stm(nid_stm).connections:
            raise InputError(f"the {sap_name(sap)} connection of STM {nid_stm} is not open")
        self.send([Frame.data(nid_stm, sap, encode_message(nid_stm, self._completed(nid_stm, list(packets))))], text)

    def drop(self, nid_stm: int, sap: int, *, final: bool) -> None:
        if sap not in self._stm(nid_stm).connections:
            raise InputError(f"the {sap_name(sap)} connection of STM {nid_stm} is not open")
        self._note(f"Drop the {sap_name(sap)} connection of STM {nid_stm}{' finally' if final else ''}")
        self._drop(nid_stm, sap, final)

    @abstractmethod
    def open(self, nid_stm: int, sap: int) -> None: ...

    @abstractmethod
    def switch_stm(self, nid_stm: int, on: bool) -> None: ...

    @abstractmethod
    def set_automatic(self, nid_stm: int, on: bool) -> None: ...

    @abstractmethod
    def national(self, nid_stm: int, action: str, on: bool) -> None:
        """Something that the STM's own trackside would cause."""

    @abstractmethod
    def panel(self) -> Panel: ...

    @abstractmethod
    def _serve(self, heard: list[Frame]) -> None: ...

    @abstractmethod
    def _deadlines(self) -> Iterable[Time | None]: ...

    @abstractmethod
    def _signal(self, frame: Frame, name: str, value: Any) -> None: ...

    @abstractmethod
    def _transmit(self, frame: Frame) -> None:
        """Send a frame of the engineer's, and let the partner know what was said in its name."""

    @abstractmethod
    def _drop(self, nid_stm: int, sap: int, final: bool) -> None: ...

    def _completed(self, nid_stm: int, packets: list[Outgoing]) -> list[Outgoing]:
        return packets

    def _stm(self, nid_stm: int) -> StmPanel:
        found = next((stm for stm in self.panel().stms if stm.nid_stm == nid_stm), None)
        if found is None:
            raise InputError(f"there is no STM {nid_stm} on the desk")
        return found

    def _note(self, text: str, wish: Ramp | None = None) -> None:
        self._bench.port.record(Note(text, "input"))
        self._tell_of_train(wish)

    def _tell_of_train(self, wish: Ramp | None = None) -> None:
        if wish or self._line.has_moved:
            self._bench.port.record(self._line.event(self._bench.now, wish))

    @property
    def _repeating(self) -> tuple[tuple[int, str], ...]:
        return tuple((key, repeat.text) for key, repeat in self._repeats.items())


def national_words(nid_stm: int, action: str, on: bool) -> str:
    return f"National event at STM {nid_stm}: {action.replace('_', ' ')}{'' if on else ' ends'}"


def _is_lasting_input(name: str) -> bool:
    return name in SIGNALS and not SIGNALS[name].output and not SIGNALS[name].momentary


def _setting(name: str, value: Any) -> str:
    if name == "driver":
        press = value.get("press")
        return f"Press {wording.button(press)}" if press else f"Key in {value.get('type')}"
    if name == "preset":
        return f"Preset mode {value['mode']} in level {value['level']}"
    if name == "direction":
        return f"Set the direction controller to {value}"
    return wording.setting(name, value)


def _summary(frame: Frame) -> str:
    return f"a balise with {frame.decoded.summary}" if frame.kind == Kind.BALISE else frame.decoded.summary


def _check_size(frame: Frame) -> None:
    try:
        frame.to_bytes()
    except FrameError as error:
        raise InputError(f"it cannot be sent: {error}") from None
