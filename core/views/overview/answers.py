"""How long each side took to answer the other. It measures, and leaves the judging to the monitor."""

from dataclasses import dataclass
from typing import Final, NamedTuple

from core.clock import Time
from core.language import Packet
from core.language.names import Nid, ordered_state
from core.trace.frames import Frame, Side, partner_of, sap_name
from core.trace.state import label
from core.views.overview.columns import Place


class _Exchange(NamedTuple):
    asker: Side
    answer: int
    words: str


_EXCHANGES: Final[dict[int, _Exchange]] = {
    Nid.VERSION: _Exchange("stm", Nid.VERSION, "the version on {connection}"),
    Nid.STATE_REQUEST: _Exchange("stm", Nid.STATE_ORDER, "the request for {state}"),
    Nid.STATE_ORDER: _Exchange("onboard", Nid.STATE_REPORT, "the order to {state}"),
    Nid.ENTRY_VALUES: _Exchange("onboard", Nid.ENTRY_REQUEST, "the driver's data"),
    Nid.VIEW_REQUEST: _Exchange("onboard", Nid.VIEW_VALUES, "the request for a data view"),
    Nid.TEST_REQUEST: _Exchange("stm", Nid.TEST_PERMISSION, "the request for a test"),
    Nid.OVERRIDE_ACTIVATION: _Exchange("stm", Nid.OVERRIDE_STATUS, "the override activation"),
}
"""By the packet that asks."""
_QUESTION_OF: Final = {exchange.answer: nid for nid, exchange in _EXCHANGES.items()}
PACKETS: Final = frozenset({*_EXCHANGES, *_QUESTION_OF} - {Nid.STATE_REPORT})
"""A message without any of these matters only on STM Control, for its state report."""
_STATE_VARIABLES: Final[dict[int, str]] = {
    Nid.STATE_REQUEST: "NID_STMSTATEREQUEST",
    Nid.STATE_ORDER: "NID_STMSTATEORDER",
    Nid.STATE_REPORT: "NID_STMSTATE",
}


def state_in(packet: Packet) -> str:
    """The state that a packet asks for, orders or reports. Empty for any other packet."""
    name = _STATE_VARIABLES.get(packet.nid)
    return label(packet, name) if name and packet.complete else ""


@dataclass(frozen=True, slots=True)
class Wait:
    nid_stm: int
    answerer: Side
    question: str
    state: str
    asked: Place
    length: Time = 0
    unanswered: str = ""
    """What ended the wait, if the answer did not."""


class Answers:
    def __init__(self) -> None:
        self._open: dict[tuple[int, int, int], Wait] = {}
        """By NID_STM, SAP and the packet that asked."""
        self._longest: dict[tuple[int, str, bool], Wait] = {}

    def message(self, place: Place, sender: str, frame: Frame, state: str) -> None:
        """`state` is the one that the STM has last reported."""
        for packet in frame.decoded.packets:
            if (asking := _QUESTION_OF.get(packet.nid)) and _EXCHANGES[asking].asker != sender:
                key = frame.nid_stm, frame.sap, asking
                wait = self._open.get(key)
                if wait and (asking != Nid.STATE_ORDER or ordered_state(wait.state) == state_in(packet)):
                    self._close(key, place.time)
            if packet.nid in _EXCHANGES and _EXCHANGES[packet.nid].asker == sender:
                self._ask(place, frame, packet, state)

    def _ask(self, place: Place, frame: Frame, packet: Packet, state: str) -> None:
        key, exchange, wanted = (frame.nid_stm, frame.sap, packet.nid), _EXCHANGES[packet.nid], state_in(packet)
        question = exchange.words.format(connection=sap_name(frame.sap), state=wanted)
        if key in self._open:
            if self._open[key].state == wanted:
                return
            self._close(key, place.time, question)
        if not wanted or ordered_state(wanted) != state:
            self._open[key] = Wait(frame.nid_stm, partner_of(exchange.asker), question, wanted, place)

    def _close(self, key: tuple[int, int, int], now: Time, unanswered: str = "") -> None:
        wait = _ended(self._open.pop(key), now, unanswered)
        kind = wait.nid_stm, wait.question, bool(unanswered)
        if kind not in self._longest or wait.length > self._longest[kind].length:
            self._longest[kind] = wait

    def connection_ended(self, nid_stm: int, sap: int, now: Time) -> None:
        for asking in _EXCHANGES:
            if (nid_stm, sap, asking) in self._open:
                self._close((nid_stm, sap, asking), now, "the end of the connection")

    def forget(self) -> None:
        """Frames are missing, and the answers may have been among them."""
        self._open.clear()

    def slowest(self, now: Time) -> list[Wait]:
        """The longest wait for each kind of question to or from each STM, longest first."""
        waiting = (_ended(wait, now, "the last frame") for wait in self._open.values())
        return sorted([*self._longest.values(), *waiting], key=lambda wait: -wait.length)


def _ended(wait: Wait, now: Time, unanswered: str) -> Wait:
    return Wait(wait.nid_stm, wait.answerer, wait.question, wait.state, wait.asked, now - wait.asked.time, unanswered)
