"""What the device did in a stretch of free play, each as something that a case could expect."""

import math
from dataclasses import dataclass, field
from typing import Any

from core.clock import MS, SECOND, Time
from core.engine.wording import outcome
from core.language import Packet, visible
from core.language.joining import Joiner
from core.language.names import Nid
from core.play.spelling import Speller, connection, is_plain
from core.trace.events import Event
from core.trace.frames import FUNCTIONS, Frame, Kind, Sap
from core.trace.state import BenchState, label
from core.views.describe import describe

BRAKES = ("emergency_brake", "service_brake")
_TELLING = frozenset(
    {
        Nid.OVERRIDE_ACTIVATION,
        Nid.STATE_REQUEST,
        Nid.STATE_ORDER,
        Nid.MAX_SPEED,
        Nid.SYSTEM_SPEED,
        Nid.NATIONAL_TRIP,
        Nid.TEST_REQUEST,
        Nid.TEST_PERMISSION,
        Nid.BUTTON_EVENTS,
        Nid.ACKNOWLEDGEMENT,
        Nid.AIRGAP,
        Nid.BRAKE_COMMAND,
        Nid.SPECIFIC_BRAKE_COMMAND,
        Nid.TRAIN_COMMAND,
        Nid.ENTRY_REQUEST,
        Nid.ENTRY_VALUES,
        Nid.VIEW_VALUES,
        Nid.ENTRY_FLAG,
    }
)
"""Packets that answer an input. The others tell a status or draw, and are left for the engineer to tick."""
_KEYS = {
    "dmi_status": ("mode", "level", "announcement", "acknowledge", "proposed_mode", "brake", "override"),
    "dmi_window": ("name",),
}
_ENTRIES = {"dmi_texts": ("text",), "dmi_buttons": ("id", "caption"), "dmi_indicators": ("id", "caption")}
_TENTH = 100 * MS


@dataclass(slots=True, eq=False)
class Output:
    """The engineer sets `expected` and `limit`."""

    text: str
    delay: Time | None
    """After the step's input. None for something that did not happen."""
    words: dict[str, Any]
    """The expectation without its limit. Under `message` stands the message itself."""
    expected: bool
    limit: Time = 0
    awaited_by: list[int] = field(default_factory=list)
    """The steps in which the partner answers it."""

    def __post_init__(self) -> None:
        if self.delay is not None:
            self.limit = max(SECOND, math.ceil(1.5 * self.delay / SECOND) * SECOND)


def steady(name: str, value: bool, length: Time) -> Output:
    text = f"{outcome(name, value).capitalize()} throughout"
    return Output(text, None, {"signal": name, "stays": value}, False, length // _TENTH * _TENTH)


class OutputReader:
    def __init__(self, speller: Speller, states: dict[int, str]) -> None:
        self._reported = dict(states)
        """Unlike the bench's state, this does not take an order to FA for the report."""
        self._speller = speller
        self._joiner = Joiner()

    def on_the_bus(self, frame: Frame, delay: Time, before: BenchState) -> Output | None:
        if frame.sap not in FUNCTIONS or frame.sap == Sap.ODOMETER:
            return None
        via, whose = connection(frame.sap, before.dmi_sap), self._speller.whose(frame.nid_stm)
        party = f" (STM {whose['stm']})" if whose else ""
        if frame.kind == Kind.DISCONNECT:
            text = f"{'Final' if frame.final else 'Non-final'} disconnection of {via}{party}"
            return Output(text, delay, {"disconnects": via, "final": frame.final} | whose, True)
        if frame.kind != Kind.DATA or not frame.decoded.ok:
            return None
        packets = [
            (each, values) for each in frame.decoded.packets if (values := self._joined(frame, each)) is not None
        ]
        packets = [(each, values) for each, values in packets if each.definition.connections]
        state = next((label(each, "NID_STMSTATE") for each, _ in packets if each.nid == Nid.STATE_REPORT), None)
        news = state is not None and frame.sap == Sap.CONTROL and state != self._reported.get(frame.nid_stm)
        if state and news:
            self._reported[frame.nid_stm] = state
        # A report that only repeats the state goes with the packets beside it, and is no output of its own.
        if not packets or (len(packets) == 1 and packets[0][0].nid == Nid.STATE_REPORT and not news):
            return None
        spelt = [self._speller.packet(each.definition, values, expected=True) for each, values in packets]
        text = visible(", ".join(each.summary for each, _ in packets)) + (f" on {via}" if via != "control" else "")
        telling = any(each.nid in _TELLING for each, _ in packets) or news
        return Output(text + party, delay, {"message": {"via": via, "packets": spelt}} | whose, telling)

    def _joined(self, frame: Frame, packet: Packet) -> dict[str, Any] | None:
        """Packets joined by Q_FOLLOWING count as one, which is there with the last."""
        if "Q_FOLLOWING" not in packet.values:
            return packet.values
        whole = self._joiner.add((frame.nid_stm, packet.nid), packet.values)
        return whole and {"items": whole["items"]}

    def signal(self, event: Event, name: str, value: Any, delay: Time, before: Any, opening: Any) -> Output | None:
        """`before` is its last value, and `opening` the one that it had at the step's input."""
        text = describe(event).text
        text = text[:1].upper() + text[1:]
        if name == "jru":
            keys = [key for key in ("event", "nid_stm", "packet", "state") if value[key] is not None]
            record = {key: self._speller.stm(value[key]) if key == "nid_stm" else value[key] for key in keys}
            record |= {"text": value["text"]} if value["text"] and is_plain(value["text"]) else {}
            record |= {"shown": {"contains": value["shown"]}} if value["shown"] else {}
            return Output(text, delay, {"signal": name, "shows": record}, False)
        if before is None or opening is None:
            return None
        pattern = self._change(name, value, before, opening)
        if pattern is None or pattern == {}:
            return None
        if isinstance(value, bool):
            text = outcome(name, value).capitalize()
        telling = not name.startswith("dmi_") or name == "dmi_texts" or bool({"mode", "level"} & set(pattern))
        return Output(text, delay, {"signal": name, "becomes": pattern}, telling)

    def _change(self, name: str, value: Any, before: Any, opening: Any) -> Any:
        """What is new about the value. What it was at the input already, it cannot become."""
        if name in _ENTRIES:
            now, earlier, first = (self._entries(name, each) for each in (value, before, opening))
            if come := [each for each in now if each not in earlier and each not in first]:
                return {"contains": come}
            gone = next((each for each in earlier if each not in now and each in first), None)
            return gone and {"without": gone}
        if name in _KEYS or name == "train_commands":
            keys = [key for key in _KEYS.get(name, value) if value[key] not in (before[key], opening[key])]
            return {key: self._scalar(value[key]) for key in keys}
        return value if (isinstance(value, bool) or name == "train_data") and value not in (before, opening) else None

    def _scalar(self, value: Any) -> Any:
        return {"absent": True} if value is None else self._speller.text(value) if isinstance(value, str) else value

    def _entries(self, name: str, entries: list[dict[str, Any]]) -> list[dict[str, Any]]:
        plain = [each for each in entries if is_plain(each.get("text", "") + each.get("caption", ""))]
        return [{key: self._scalar(each[key]) for key in _ENTRIES[name]} for each in plain]
