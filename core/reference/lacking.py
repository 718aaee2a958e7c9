"""A reference device as a product would be: without some of the link's signals."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from core.clock import Time
from core.errors import InputError, nearest
from core.reference.device import Device
from core.signals.catalogue import SIGNALS, read_signal
from core.trace.frames import Frame, Hello, Kind

_GROUPS = {
    "hooks": ("preset", "configure", "train_data"),
    "dmi": ("driver", *(name for name in SIGNALS if name.startswith("dmi_") and SIGNALS[name].output)),
}


def signals_named(words: str) -> tuple[str, ...]:
    """Signals and groups of them, with commas between. Raises InputError."""
    names: list[str] = []
    for word in filter(None, map(str.strip, words.lower().split(","))):
        if word not in SIGNALS and word not in _GROUPS:
            raise InputError(f"there is no signal {word!r} to leave out{nearest(word, [*SIGNALS, *_GROUPS])}")
        names += _GROUPS.get(word, (word,))
    return tuple(dict.fromkeys(names))


class Lacking:
    """It neither lists, gives nor takes these signals. `first` is what the workshop has set up."""

    def __init__(self, device: Device, signals: Collection[str], first: Sequence[Frame] = ()) -> None:
        self.device = device
        self._signals = signals
        self._first = list(first)

    @property
    def deadline(self) -> Time | None:
        return self.device.deadline

    def step(self, now: Time, frame: Frame | None = None) -> list[Frame]:
        frames = [output for each in self._first for output in self.device.step(now, each)]
        self._first = []
        frames += self.device.step(now, None if frame and self._left_out(frame) else frame)
        return [self._hello(each) if each.kind == Kind.HELLO else each for each in frames if not self._left_out(each)]

    def _left_out(self, frame: Frame) -> bool:
        return frame.kind == Kind.SIGNAL and read_signal(frame).name in self._signals

    def _hello(self, frame: Frame) -> Frame:
        hello = Hello.parse(frame)
        return replace(hello, signals=tuple(name for name in hello.signals if name not in self._signals)).frame()
