"""The value of each signal in a few words, for the trace and the diagram."""

import json
from collections.abc import Callable
from typing import Any

from core.adaptor.records import SYMBOLS, TEXTS


def plain(value: Any) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if value is None or value == []:
        return "none"
    if isinstance(value, list):
        return ", ".join(map(plain, value))
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def _words(name: str) -> str:
    return name.replace("_", " ")


def _listed(head: str, items: list[Any]) -> str:
    return f"{head}: {', '.join(item for item in items if item) or 'none'}"


def is_keying(touch: dict[str, Any]) -> bool:
    press = touch["press"] or ""
    return touch["release"] is not None or press.startswith(("key:", "field:")) or press in ("more", "enter")


def _touch(touch: dict[str, Any]) -> str:
    if touch["type"] is not None:
        return f'type "{touch["type"]}"'
    verb, button = ("release", touch["release"]) if touch["press"] is None else ("press", touch["press"])
    group, colon, which = (button or "nothing").partition(":")
    if not colon:
        return "acknowledge" if group == "ack" else f"{verb} {_WINDOWS.get(group, _words(group).capitalize())}"
    return f"{verb} {({'stm': 'STM button', 'ntc': 'STM'}).get(group, group)} {which}"


_WINDOWS = {
    "none": "dark screen",
    "default": "default",
    "ntc_selection": "NTC data entry selection",
    "ntc_entry": "NTC data entry",
    "ntc_validation": "NTC data validation",
    "end": "End of data entry",
}


def _window(window: dict[str, Any]) -> str:
    title = window["title"] or _WINDOWS.get(window["name"], _words(window["name"]).capitalize())
    page = f" ({window['page']}/{window['pages']})" if window["pages"] > 1 else ""
    return f"window: {title}{page}{', hourglass' if window['hourglass'] else ''}"


def _status(status: dict[str, Any]) -> str:
    return _listed(
        "symbols",
        [
            status["mode"],
            status["level"],
            status["announcement"] and f"{status['announcement']} announced",
            status["proposed_mode"] and f"{status['proposed_mode']} proposed",
            status["acknowledge"] and f"{status['acknowledge']} to acknowledge",
            status["brake"] and "brake",
            status["override"] and "override",
        ],
    )


def _record(record: dict[str, Any]) -> str:
    packet = "" if record["packet"] is None else f"STM-{record['packet']} {record['state'] or ''}".rstrip()
    final = "" if record["final"] is None else "final " if record["final"] else "non-final "
    what = f"{final}disconnection" if record["event"] == "disconnection" else packet or record["event"]
    stm = "" if record["nid_stm"] is None else f"STM {record['nid_stm']}"
    return _listed("record", [stm, what, *map(_words, record["shown"]), record["text"]])


def _supervision(value: dict[str, Any] | None) -> str:
    if value is None:
        return "supervision: none"
    return f"supervision: permitted {value['permitted']['speed']:g} km/h, target {value['target']['speed']:g} km/h"


def _objects(head: str) -> Callable[[Any], str]:
    return lambda entries: _listed(head, [each.get("caption") or f"no. {each['id']}" for each in entries])


def _switch(name: str, on: str, off: str) -> Callable[[Any], str]:
    return lambda value: f"{name} {on if value else off}"


SIGNAL_TEXTS: dict[str, Callable[[Any], str]] = {
    "power": _switch("power", "on", "off"),
    "traction": _switch("traction", "on", "off"),
    "emergency_brake": _switch("emergency brake", "applied", "released"),
    "service_brake": _switch("service brake", "applied", "released"),
    "traction_cut_off": _switch("traction", "cut off", "allowed"),
    "configure": lambda value: _listed("configure", [stm["name"] for stm in value["stms"]] or ["STM"]),
    "preset": lambda value: f"preset {value['mode']}, {value['level']}",
    "cab": lambda cab: "no cab active" if cab == "none" else f"cab {cab} active",
    "motion": lambda value: f"speed to {value['speed']:g} km/h",
    "national": lambda value: f"national {_words(value['action'])} {plain(value['on'])}",
    "train_commands": lambda value: _listed("train commands", [_words(key) for key, on in value.items() if on]),
    "driver": _touch,
    "jru": _record,
    "dmi_status": _status,
    "dmi_speed": lambda speed: f"speed {speed:g} km/h",
    "dmi_layout": lambda value: f"layout: dial {value['dial']} km/h" if value["dial"] else "layout: no dial",
    "dmi_window": _window,
    "dmi_texts": lambda texts: _listed("texts", [each["text"] for each in texts]),
    "dmi_buttons": _objects("buttons"),
    "dmi_indicators": _objects("indicators"),
    "dmi_sounds": _objects("sounds"),
    "dmi_supervision": _supervision,
}
RECORDED_TEXTS: dict[str, Callable[[Any], str]] = {
    SYMBOLS: lambda shown: _listed("symbols", [f"{_words(key)} {plain(each)}" for key, each in shown.items() if each]),
    TEXTS: SIGNAL_TEXTS["dmi_texts"],
}
