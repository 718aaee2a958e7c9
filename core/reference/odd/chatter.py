"""Traffic that nobody asked for: what has been said already, said again."""

from dataclasses import dataclass, field
from typing import Any

from core.language import MESSAGE_PACKETS, encode_message, variable
from core.language.names import Nid, Order, State
from core.reference.odd.habits import Habits
from core.reference.odd.messages import Outgoing
from core.reference.odd.spelling import foreign
from core.signals.catalogue import SIGNALS, read_signal
from core.trace.frames import DMI_CHANNELS, Frame, Kind, Sap, Side

_STATUS = frozenset(
    {
        Nid.ADDRESSES,
        Nid.ETCS_STATUS,
        Nid.ANTENNA,
        Nid.LANGUAGE,
        Nid.DMI_CHANNEL,
        Nid.BTM_STATUS,
        Nid.BRAKE_STATUS,
        Nid.TRAIN_STATUS,
        Nid.TRAIN_CONFIGURATION,
        Nid.BRAKE_PARAMETERS,
    }
)
_STANDING = frozenset({Nid.STATE_REQUEST, Nid.MAX_SPEED, Nid.SYSTEM_SPEED, Nid.INDICATOR_REQUEST, Nid.SUPERVISION})
"""What an STM may say again for as long as it keeps its state."""


@dataclass(slots=True)
class _Connection:
    versions: int = 0
    """It is established once both sides have sent theirs."""
    report: dict[str, Any] = field(default_factory=dict)
    said: dict[int, dict[str, Any]] = field(default_factory=dict)


class Chatter:
    """It follows the frames that have crossed the link, and knows nothing else of the device."""

    def __init__(self, role: Side, habits: Habits) -> None:
        self._role = role
        self._habits = habits
        self._connections: dict[tuple[int, int], _Connection] = {}
        self._states: dict[int, str] = {}
        self._signals: dict[str, Frame] = {}
        self._idle_channels: set[int] = set()

    def power_off(self) -> None:
        self._connections.clear()
        self._states.clear()

    def note(self, frame: Frame, *, own: bool) -> None:
        key = frame.nid_stm, frame.sap
        if frame.kind == Kind.SIGNAL and own:
            signal = SIGNALS.get(read_signal(frame).name)
            if signal and not signal.momentary:
                self._signals[signal.name] = frame
        elif frame.kind == Kind.CONNECT:
            self._connections[key] = _Connection()
        elif frame.kind == Kind.DISCONNECT:
            self._connections.pop(key, None)
        elif frame.kind == Kind.DATA and key in self._connections:
            for packet in frame.decoded.packets:
                if packet.complete:
                    self._packet(frame, packet.nid, packet.values, own)

    def _packet(self, frame: Frame, nid: int, values: dict[str, Any], own: bool) -> None:
        connection = self._connections[frame.nid_stm, frame.sap]
        if nid == Nid.VERSION:
            connection.versions += 1
        elif nid == Nid.STATE_REPORT:
            state = variable("NID_STMSTATE").brief(values["NID_STMSTATE"])
            if own and values != connection.report:
                connection.report, connection.said = values, {}
            if frame.sap == Sap.CONTROL and (own or state == State.PO or self._states.get(frame.nid_stm) != State.FA):
                self._states[frame.nid_stm] = state
        elif (
            nid == Nid.STATE_ORDER
            and own
            and variable("NID_STMSTATEORDER").brief(values["NID_STMSTATEORDER"]) == Order.FA
        ):
            self._states[frame.nid_stm] = State.FA
        elif nid == Nid.DMI_CHANNEL and not own:
            self._idle_channels = {sap for number, sap in DMI_CHANNELS.items() if number != values["NID_DMICHANNEL"]}
        elif own and nid in _STATUS | _STANDING:
            connection.said[nid] = values

    def something(self, busy: set[object]) -> Frame:
        """Nothing is repeated on a connection that is `busy`, where newer words are under way."""
        random = self._habits.random
        quiet = [key for key, each in self._connections.items() if each.versions >= 2 and key not in busy]
        topic = random.choice(("bus", "bus", "bus", "signal", "signal", "record", "foreign"))
        if topic == "bus" and quiet:
            nid_stm, sap = random.choice(quiet)
            if packets := self._again(nid_stm, sap):
                return Frame.data(nid_stm, sap, encode_message(nid_stm, packets, strict=False))
        if topic == "signal" and self._signals:
            return random.choice(list(self._signals.values()))
        if topic == "record" and self._role == "onboard":
            return Frame.signal("jru", {"event": "other", "text": "General message"})
        return foreign(self._habits)

    def _again(self, nid_stm: int, sap: int) -> list[Outgoing]:
        random, connection, state = self._habits.random, self._connections[nid_stm, sap], self._states.get(nid_stm)
        allowed = [each for each in connection.said.items() if state in MESSAGE_PACKETS[each[0]].states]
        packets = [each for each in allowed if random.random() < 0.5 and sap not in self._idle_channels]
        if self._role == "onboard":
            return packets
        if sap == Sap.JURIDICAL and state != State.FA:
            packets.append((Nid.JURIDICAL_DATA, {"T_JD": 0, "M_DATA": random.randbytes(random.randint(1, 20))}))
        return [(Nid.STATE_REPORT, connection.report), *packets] if connection.report else []
