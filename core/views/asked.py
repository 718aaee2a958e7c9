"""The driver display of a capture. A bus carries no picture, so it is drawn from what an STM asked for.

The requests are laid out as the reference on-board does it with the unified service.
"""

from dataclasses import dataclass
from typing import Any

from core.clock import MS, Time
from core.language.names import State
from core.language.text import counted
from core.reference.onboard import objects
from core.reference.onboard.configurations import Service
from core.trace.asked import Asked, Values
from core.trace.state import BenchState

_UNIFIED = Service()
_CONTINUOUS = 2
"""Of Q_SOUND."""
_NO_EVIDENCE = "It is no evidence of what the driver saw."


@dataclass(frozen=True, slots=True)
class AskedDisplay:
    signals: dict[str, Any]
    """Values of the `dmi_*` signals."""
    caption: str


def asked_display(state: BenchState, time: Time) -> AskedDisplay:
    """Of the STM in DA, or else of the one that asked last. Speed, mode and level are those that the STMs were told."""
    active = [nid for nid, reported in sorted(state.states.items()) if reported == State.DA]
    nid_stm = next(iter(active or reversed(state.asked)), None)
    asked = Asked() if nid_stm is None else state.asked.get(nid_stm, Asked())
    placed = objects.Objects()
    placed.update("buttons", list(asked.buttons), _UNIFIED)
    placed.update("indicators", list(asked.indicators), _UNIFIED)
    buttons, indicators = (list(placed.placed[kind].values()) for kind in ("buttons", "indicators"))
    texts = [objects.text(each) for each in reversed(asked.texts)]
    signals = {
        "dmi_status": {"mode": state.mode, "level": state.level},
        "dmi_speed": None if state.speed is None else abs(state.speed),
        "dmi_buttons": buttons,
        "dmi_indicators": indicators,
        "dmi_texts": sorted(texts, key=lambda text: 0 if "acknowledge" in text else text.get("group", 1)),
        "dmi_supervision": asked.supervision and objects.supervision(asked.supervision),
        "dmi_sounds": [sound for each in asked.sounds if (sound := _sound(each, time))],
    }
    if nid_stm is None or asked == Asked():
        return AskedDisplay(signals, f"No request of an STM stands. The rest is from messages. {_NO_EVIDENCE}")
    reported = state.states.get(nid_stm, "an unknown state")
    caption = f"What STM {nid_stm}, in {reported}, asked for. {_NO_EVIDENCE}"
    if unplaced := len(asked.buttons) + len(asked.indicators) - len(buttons) - len(indicators):
        caption += f" Not drawn: {counted(unplaced, 'object')} outside the unified layout."
    return AskedDisplay(signals, caption)


def _sound(request: Values, time: Time) -> Values | None:
    """A sound of the supplier's own has no segments and so no known length. It is named for a second."""
    segments, continuous = _UNIFIED.segments(request), request["Q_SOUND"] == _CONTINUOUS
    length = sum(milliseconds for _, milliseconds in segments) or 1000
    if continuous or time < request["time"] + length * MS:
        return {"id": request["NID_SOUND"], "continuous": continuous, "segments": segments}
    return None
