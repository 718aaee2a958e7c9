"""The engineer's moves in free play, as plain data, and those that the desk makes with one click."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from core.clock import Time
from core.language.names import Nid, Order, State
from core.layers.spoils import Spoil
from core.trace.frames import Frame, Sap

Outgoing: TypeAlias = tuple[int, Mapping[str, Any]]
"""NID_PACKET, and the packet's values."""

STATES = (State.PO, State.CO, State.DE, State.CS, State.HS, State.DA, State.FA)
REQUESTS = (State.CO, State.DE, State.CS)
ORDERS = (Order.CO, Order.DE, Order.U_CS, Order.C_CS, Order.HS, Order.DA, Order.FA)
_GROUP = 1000
"""NID_BG of the desk's balise groups, well clear of those of the cases."""
_AHEAD = {"Q_DIR": 1, "Q_SCALE": 1}
_AUTHORITY_M = 30_000
_ANNOUNCED_M = 400
"""How far before a border its announcement lies, if there is room."""


@dataclass(frozen=True, slots=True)
class Set:
    """An input signal of the on-board, or the power of the device."""

    name: str
    value: Any


@dataclass(frozen=True, slots=True)
class Send:
    """Messages or balises as they are, whether or not their connection is open."""

    frames: tuple[Frame, ...]
    text: str = ""
    spoil: Spoil | None = None
    """On a bus, what is to be wrong with the telegram of the first."""


@dataclass(frozen=True, slots=True)
class Repeat:
    frame: Frame
    period: Time


@dataclass(frozen=True, slots=True)
class StopRepeating:
    key: int
    """As the panel lists it."""


@dataclass(frozen=True, slots=True)
class Say:
    """A proper message of the bench's side, on an open connection."""

    nid_stm: int
    sap: int
    packets: tuple[Outgoing, ...]
    text: str


@dataclass(frozen=True, slots=True)
class Drop:
    nid_stm: int
    sap: int
    final: bool


@dataclass(frozen=True, slots=True)
class Open:
    nid_stm: int
    sap: int


@dataclass(frozen=True, slots=True)
class SwitchStm:
    nid_stm: int
    on: bool


@dataclass(frozen=True, slots=True)
class SetAutomatic:
    """Whether the bench's side of this STM's dialogue goes by itself."""

    nid_stm: int
    on: bool


@dataclass(frozen=True, slots=True)
class National:
    """Something that the STM's own trackside would cause."""

    nid_stm: int
    action: str
    on: bool


@dataclass(frozen=True, slots=True)
class Group:
    """A balise group for the track."""

    ahead: float
    """Metres from the train."""
    telegrams: tuple[bytes, ...]
    text: str
    border: str = ""
    """The level beyond it."""


@dataclass(frozen=True, slots=True)
class Lay:
    groups: tuple[Group, ...]


@dataclass(frozen=True, slots=True)
class ClearTrack:
    """Take up every group."""


@dataclass(frozen=True, slots=True)
class ObeyBrakes:
    """Whether the train heeds the on-board's brakes and traction cut-off."""

    on: bool


TrackMove: TypeAlias = Lay | ClearTrack | ObeyBrakes
Move: TypeAlias = (
    Set | Send | Repeat | StopRepeating | Say | Drop | Open | SwitchStm | SetAutomatic | National | TrackMove
)


def report(nid_stm: int, state: str) -> Move:
    text = f"STM {nid_stm} reports {state}"
    return Say(nid_stm, Sap.CONTROL, ((Nid.STATE_REPORT, {"NID_STMSTATE": state}),), text)


def request(nid_stm: int, state: str) -> Move:
    text = f"STM {nid_stm} requests {state}"
    return Say(nid_stm, Sap.CONTROL, ((Nid.STATE_REQUEST, {"NID_STMSTATEREQUEST": state}),), text)


def order(nid_stm: int, state: str) -> Move:
    text = f"Order STM {nid_stm} to {state}"
    return Say(nid_stm, Sap.CONTROL, ((Nid.STATE_ORDER, {"NID_STMSTATEORDER": state}),), text)


def brake(nid_stm: int, kind: str) -> Move:
    """`kind` is "emergency", "service" or "release". It goes in any state, so that a wrong one can be tried."""
    emergency, service = {"emergency": ("apply", 3), "service": (3, "apply"), "release": ("release", "release")}[kind]
    text = f"STM {nid_stm} " + ("releases the brakes" if kind == "release" else f"commands the {kind} brake")
    return Say(nid_stm, Sap.BIU, ((Nid.BRAKE_COMMAND, {"M_BIEB_CMD": emergency, "M_BISB_CMD": service}),), text)


def announce(level: str, metres: int) -> Send:
    text = f"Pass balises that announce level {level} in {metres} m"
    return _group(text, [_transition(level, metres, min(metres, 200)), *_authority(level)])


def border(level: str) -> Send:
    return _group(f"Pass the border to level {level}", [_transition(level, "now", 0), *_authority(level)])


def trip() -> Send:
    """V_MAIN 0 is the trip order of level 1 (SUBSET-026 7.5.1.158)."""
    return _group("Pass a signal at danger", [{"Packet 12": _AHEAD | {"V_MAIN": 0, "L_ENDSECTION": 0}}])


def lay_border(level: str, ahead: int, *, announced: bool) -> Lay:
    groups = [_laid(ahead, border(level), f"the border to level {level}", level)]
    if announced and (before := min(_ANNOUNCED_M, ahead // 2)):
        groups.insert(0, _laid(ahead - before, announce(level, before), f"the announcement of level {level}"))
    return Lay(tuple(groups))


def lay_danger(ahead: int) -> Lay:
    return Lay((_laid(ahead, trip(), "a signal at danger"),))


def lay_telegram(balise: Frame, ahead: int) -> Lay:
    return Lay((_laid(ahead, Send((balise,)), f"a balise with {balise.decoded.summary}"),))


def _laid(ahead: int, balises: Send, text: str, level: str = "") -> Group:
    return Group(ahead, tuple(frame.payload for frame in balises.frames), text, level)


def _transition(level: str, distance: int | str, acknowledgement: int) -> dict[str, Any]:
    target = {"M_LEVELTR": "NTC", "NID_NTC": int(level[4:])} if level.startswith("NTC") else {"M_LEVELTR": level}
    return {"Packet 41": _AHEAD | {"D_LEVELTR": distance, **target, "L_ACKLEVELTR": acknowledgement}}


def _authority(level: str) -> list[dict[str, Any]]:
    """A train that enters level 1 without one is tripped."""
    if level != "L1":
        return []
    return [
        {"Packet 12": _AHEAD | {"V_MAIN": 32, "L_ENDSECTION": _AUTHORITY_M}},
        {"Packet 21": _AHEAD | {"gradients": [{"D_GRADIENT": _AUTHORITY_M, "G_A": 255}]}},
        {"Packet 27": _AHEAD | {"V_STATIC": 32, "sections": [{"D_STATIC": _AUTHORITY_M, "V_STATIC": 127}]}},
    ]


def _group(text: str, packets: list[dict[str, Any]]) -> Send:
    from core.engine.message import Telegram  # The window starts without the engine.

    header = {"M_MCOUNT": 255}
    group = Telegram(header=header, packets=packets), Telegram(header=header)
    frames = [Frame.balise(telegram.encode(position, len(group), _GROUP)) for position, telegram in enumerate(group)]
    return Send(tuple(frames), text)
