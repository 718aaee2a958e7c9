"""An STM's sounds: in words always, and as tones where the machine has audio."""

import math
from array import array
from functools import lru_cache
from importlib import import_module
from typing import Any

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, QObject, QTimer

from core.signals import dmi

RATE = 22_050
MAX_SECONDS = 60
_LOUDNESS = 6000
_STAND_IN = [(880, 200), (0, 200)]
"""For a configured sound, whose wave file the bench does not have."""
_FADE = 60
_REPEAT_CHECK_MS = 20


def describe(sound: dmi.Sound) -> str:
    """In words, such as "Sound 3, repeating: 640 Hz 200 ms, pause 100 ms". A run of equal rounds is given once."""
    segments, count = sound.segments, len(sound.segments)
    period = next((n for n in range(1, count) if count % n == 0 and segments == segments[:n] * (count // n)), count)
    words = ", ".join(f"{hz} Hz {ms} ms" if hz else f"pause {ms} ms" for hz, ms in segments[:period])
    if period < count:
        words = f"{count // period} × ({words})"
    return f"Sound {sound.id}{', repeating' if sound.continuous else ''}: {words or 'as configured'}"


def summarise(sound: dmi.Sound) -> str:
    """For where `describe` has no room."""
    length = sum(ms for _, ms in sound.segments) / 1000
    return f"{describe(sound).partition(':')[0]}: {len(sound.segments)} segments, {length:g} s in all"


def samples(sound: dmi.Sound) -> bytes:
    """One round of the sound, at most MAX_SECONDS of it, as 16-bit mono at RATE."""
    tones, room = [], MAX_SECONDS * RATE
    for hz, ms in sound.segments or _STAND_IN:
        count = min(max(0, ms) * RATE // 1000, room)
        tones.append(_tone(hz if 0 < hz < RATE // 2 else 0, count))
        room -= count
    return b"".join(tones)


@lru_cache(maxsize=16)
def _tone(hz: int, count: int) -> bytes:
    # A whole number of hertz repeats after a second at the latest.
    second = array("h", [int(_LOUDNESS * math.sin(math.tau * hz * n / RATE)) for n in range(min(count, RATE))])
    tone = (second * (count // RATE + 1))[:count]
    for n in range(min(_FADE, count // 2)):  # A tone that starts or ends abruptly clicks.
        tone[n] = tone[n] * n // _FADE
        tone[-1 - n] = tone[-1 - n] * n // _FADE
    return tone.tobytes()


def _multimedia() -> Any:
    """QtMultimedia, if it is installed, can be loaded and finds an output."""
    try:
        module = import_module("PySide6.QtMultimedia")
    except ImportError:
        return None
    return None if module.QMediaDevices.defaultAudioOutput().isNull() else module


class Player(QObject):
    """Plays the sounds that it was last given. Audio is looked for when the first one comes."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.available: bool | None = None
        self._module: Any = None
        self._playing: dict[str, tuple[dmi.Sound, Any, QBuffer]] = {}
        self._timer = QTimer(self, interval=_REPEAT_CHECK_MS)
        self._timer.timeout.connect(self._repeat)

    def play(self, sounds: tuple[dmi.Sound, ...]) -> None:
        if sounds and self.available is None:
            self._module = _multimedia()
            self.available = self._module is not None
        if not self.available:
            return
        wanted = {describe(sound): sound for sound in sounds[:2]}  # An STM plays two at once at most.
        for name in self._playing.keys() - wanted.keys():
            _, sink, buffer = self._playing.pop(name)
            sink.stop()
            sink.deleteLater()
            buffer.deleteLater()
        for name in wanted.keys() - self._playing.keys():
            self._playing[name] = (wanted[name], *self._start(wanted[name]))
        if not any(sound.continuous for sound in wanted.values()):
            self._timer.stop()
        elif not self._timer.isActive():
            self._timer.start()

    def _start(self, sound: dmi.Sound) -> tuple[Any, QBuffer]:
        form = self._module.QAudioFormat()
        form.setSampleRate(RATE)
        form.setChannelCount(1)
        form.setSampleFormat(self._module.QAudioFormat.SampleFormat.Int16)
        buffer = QBuffer(self)
        buffer.setData(QByteArray(samples(sound)))
        buffer.open(QIODevice.OpenModeFlag.ReadOnly)
        sink = self._module.QAudioSink(form, self)
        sink.start(buffer)
        return sink, buffer

    def _repeat(self) -> None:
        for sound, sink, buffer in self._playing.values():
            if sound.continuous and buffer.size() and sink.state().name == "IdleState":
                sink.stop()
                buffer.seek(0)
                sink.start(buffer)
