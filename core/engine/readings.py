"""The outputs that an expectation can name: those of the link, and two that are worked out from them."""

from typing import Any

from core.engine.pattern import PlacedError
from core.engine.shape import Shape, type_shape
from core.errors import nearest
from core.signals.catalogue import SIGNALS, Signal
from core.signals.dmi import Line, Value


class ViewedStm(Value):
    nid_stm: int
    title: str
    lines: list[Line]


class DataView(Value):
    """`data_view`: what the pages of the data view have shown since it was opened."""

    stms: list[ViewedStm]
    more: bool
    """Whether the page on show offers a next one."""


OBSERVABLE: dict[str, Signal] = {name: signal for name, signal in SIGNALS.items() if signal.output} | {
    "brake": Signal("brake", True, "BIU", bool, "emergency or service brake"),
    "data_view": Signal("data_view", True, "DMI", DataView | None, "data view"),
}

SOURCES: dict[str, tuple[str, ...]] = {"brake": ("emergency_brake", "service_brake"), "data_view": ("dmi_window",)}


def sources(name: str) -> tuple[str, ...]:
    """The signals of the link that this output needs."""
    return SOURCES.get(name, (name,))


def observable_shape(name: str) -> Shape:
    if name not in OBSERVABLE:
        raise PlacedError(("signal",), f"{name!r} is not an output signal{nearest(name, OBSERVABLE)}")
    return type_shape(OBSERVABLE[name].type)


class DataViewReader:
    """Collects the pages, so that a case need not know how many lines a DMI puts on each."""

    def __init__(self) -> None:
        self._pages: dict[tuple[int, int], dict[str, Any]] = {}

    def read(self, window: dict[str, Any]) -> dict[str, Any] | None:
        if window["name"] != "data_view":
            self._pages.clear()
            return None
        if window["nid_stm"] is not None:
            self._pages[window["nid_stm"], window["page"]] = window
        stms: dict[int, dict[str, Any]] = {}
        for (nid_stm, _), page in sorted(self._pages.items()):
            stms.setdefault(nid_stm, {"nid_stm": nid_stm, "title": page["title"], "lines": []})
            stms[nid_stm]["lines"] += page["lines"]
        more = any(button["id"] == "next" and button["enabled"] for button in window["buttons"])
        return {"stms": list(stms.values()), "more": more}
