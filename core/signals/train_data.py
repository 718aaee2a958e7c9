"""The ETCS train data that a DMI shows, as the variables of STM-175 and STM-176 (DMI 3.6.0, 11.3.9.9)."""

from typing import Any

from core.language import variable

LENGTH, BRAKE_PERCENTAGE, MAX_SPEED = "length", "brake_percentage", "max_speed"

_ITEMS = {
    "length (m)": LENGTH,
    "brake percentage": BRAKE_PERCENTAGE,
    "maximum speed (km/h)": MAX_SPEED,
    "max speed (km/h)": MAX_SPEED,
    "train category": "category",
    "axle load category": "axle_load",
    "airtight": "airtight",
    "loading gauge": "gauge",
}
# Table 41: the other international category, and the cant deficiencies in mm from number 1 on.
_CATEGORIES = {
    "PASS": ("passenger", (80, 130, 150)),
    "TILT": ("passenger", (165, 180, 210, 225, 245, 275, 300)),
    "FP": ("freight-P", (80, 100, 130, 150)),
    "FG": ("freight-G", (80, 100, 130, 150)),
}
_KEYS: dict[str, dict[str, dict[str, str]]] = {
    "category": {
        f"{kind} {number}": {"NC_TRAIN": other, "NC_CDTRAIN": f"{cant}mm"}
        for kind, (other, cants) in _CATEGORIES.items()
        for number, cant in enumerate(cants, 1)
    },
    "airtight": {"YES": {"M_AIRTIGHT": "fitted"}, "NO": {"M_AIRTIGHT": "not-fitted"}},
    "gauge": {"OUT OF GC": {"M_LOADINGGAUGE": "none"}}
    | {gauge: {"M_LOADINGGAUGE": gauge} for gauge in ("G1", "GA", "GB", "GC")},
}
_NUMBERS = {LENGTH: ("L_TRAIN", 1), BRAKE_PERCENTAGE: ("M_BRAKE_PERCENTAGE_STM", 1), MAX_SPEED: ("V_MAXTRAIN", 5)}


def item_of(field: dict[str, Any]) -> str:
    """Which item an input field holds. Empty unless it has one of the standard's English labels."""
    return _ITEMS.get(field["label"].strip().lower(), "")


def shown_train_data(window: dict[str, Any]) -> dict[str, int]:
    """Raw values by variable. A field whose label or value is not the standard's gives none."""
    shown: dict[str, int] = {}
    for field in window["fields"]:
        shown |= _variables(item_of(field), (field["value"] or field["echo"]).strip().upper())
    return shown


def _variables(item: str, text: str) -> dict[str, int]:
    if item in _NUMBERS:
        name, step = _NUMBERS[item]
        is_number = text.isascii() and text.isdigit() and len(text) <= 10
        return {name: int(text) // step} if is_number and int(text) % step == 0 else {}
    if item == "axle_load":
        categories = {label: raw for raw, label in variable("M_AXLELOADCAT").labels.items()}
        return {"M_AXLELOADCAT": categories[text]} if text in categories else {}
    return {name: variable(name).parse(label) for name, label in _KEYS.get(item, {}).get(text, {}).items()}
