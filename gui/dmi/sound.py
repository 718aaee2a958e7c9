"""An STM's sounds: in words always, and as tones where the machine has audio."""

import math
from array import array
from importlib import import_module
from typing import Any

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, QObject, QTimer

from core import dmi

RATE = 22_050
MAX_SECONDS = 10
_LOUDNESS = 6000
_STAND_IN = [(880, 200), (0, 200)]
"""For a configured sound, whose wave file the bench does not have."""
_FADE = 60
_REPEAT_CHECK_MS = 20


def describe(sound: dmi.Sound) -> str:
    """ "Sound 3, repeating: 640 Hz 200 ms, pause 100 ms"."""
    parts = [f"{hz} Hz {ms} ms" if hz else f"pause {ms} ms" for hz, ms in sound.segments]
    name = f"Sound {sound.id}" + (", repeating" if sound.continuous else "")
    return f"{name}: {', '.join(parts) or 'as configured'}"


def samples(sound: dmi.Sound) -> bytes:
    """One round of the sound, at most MAX_SECONDS of it, as 16-bit mono at RATE."""
    result = array("h")
    for hz, ms in sound.segments or _STAND_IN:
        count = min(max(0, ms) * RATE // 1000, MAX_SECONDS * RATE - len(result))
        step = 2 * math.pi * hz / RATE if 0 < hz < RATE / 2 else 0
        tone = array("h", [int(_LOUDNESS * math.sin(step * n)) for n in range(count)])
        for n in range(min(_FADE, count // 2)):  # A tone that starts or ends abruptly clicks.
            tone[n] = tone[n] * n // _FADE
            tone[-1 - n] = tone[-1 - n] * n // _FADE
        result += tone
    return result.tobytes()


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
