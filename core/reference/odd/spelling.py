"""The same signals in other JSON, and frames that mean nothing to the bench (docs/link.md)."""

import json
from typing import Any

from core.reference.odd.habits import Habits
from core.signals.catalogue import read_signal
from core.trace.frames import MAX_FRAME, Frame, Kind

_OWN_SIGNAL = "supplier_temperature"
_OWN_KEY = "supplier_note"


def respell(frame: Frame, habits: Habits) -> Frame:
    """A HELLO or SIGNAL frame."""
    content = frame.json()
    if frame.kind == Kind.HELLO:
        content["signals"] = [_OWN_SIGNAL, *reversed(content["signals"])]
    elif habits.now_and_then("defaults spelt out"):
        content["value"] = read_signal(frame).value
    if habits.now_and_then("unknown keys"):
        content = {_OWN_KEY: [None, {"name": "power"}]} | content
        if "value" in content:
            content["value"] = _annotated(content["value"])
    payload = json.dumps(content, sort_keys=habits.now_and_then("sorted keys")).encode("ascii")
    return Frame(frame.kind, payload=payload) if len(payload) + 3 <= MAX_FRAME else frame


def _annotated(value: Any) -> Any:
    if isinstance(value, list):
        return [_annotated(each) for each in value]
    return value | {_OWN_KEY: "ok"} if isinstance(value, dict) else value


def foreign(habits: Habits) -> Frame:
    """A frame of a kind, or a signal of a name, that this release does not know."""
    random = habits.random
    if random.random() < 0.5:
        return Frame.signal(_OWN_SIGNAL, random.choice((21.5, None, "warm", {"board": [1, 2]})))
    return Frame(random.randint(100, 255), random.randrange(256), random.randrange(256), random.randbytes(8))
