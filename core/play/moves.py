"""What the desk does with one click, as functions of a `Play`."""

from collections.abc import Callable
from typing import Any, TypeAlias

from core.engine.message import Telegram
from core.play.play import Play
from core.trace.frames import Frame, Sap

Move: TypeAlias = Callable[[Play], None]

STATES = ("PO", "CO", "DE", "CS", "HS", "DA", "FA")
REQUESTS = ("CO", "DE", "CS")
ORDERS = ("CO", "DE", "U-CS", "C-CS", "HS", "DA", "FA")
_GROUP = 1000
"""NID_BG of the desk's balise groups, well clear of those of the cases."""
_AHEAD = {"Q_DIR": 1, "Q_SCALE": 1}
_AUTHORITY_M = 30_000


def report(nid_stm: int, state: str) -> Move:
    text = f"STM {nid_stm} reports {state}"
    return lambda play: play.say(nid_stm, Sap.CONTROL, [(15, {"NID_STMSTATE": state})], text)


def request(nid_stm: int, state: str) -> Move:
    text = f"STM {nid_stm} requests {state}"
    return lambda play: play.say(nid_stm, Sap.CONTROL, [(13, {"NID_STMSTATEREQUEST": state})], text)


def order(nid_stm: int, state: str) -> Move:
    text = f"Order STM {nid_stm} to {state}"
    return lambda play: play.say(nid_stm, Sap.CONTROL, [(14, {"NID_STMSTATEORDER": state})], text)


def brake(nid_stm: int, kind: str) -> Move:
    """`kind` is "emergency", "service" or "release". It goes in any state, so that a wrong one can be tried."""
    emergency, service = {"emergency": ("apply", 3), "service": (3, "apply"), "release": ("release", "release")}[kind]
    text = f"STM {nid_stm} " + ("releases the brakes" if kind == "release" else f"commands the {kind} brake")
    return lambda play: play.say(nid_stm, Sap.BIU, [(128, {"M_BIEB_CMD": emergency, "M_BISB_CMD": service})], text)


def announce(level: str, metres: int) -> Move:
    text = f"Pass balises that announce level {level} in {metres} m"
    return _group(text, [_transition(level, metres, min(metres, 200)), *_authority(level)])


def border(level: str) -> Move:
    return _group(f"Pass the border to level {level}", [_transition(level, "now", 0), *_authority(level)])


def trip() -> Move:
    """V_MAIN 0 is the trip order of level 1 (SUBSET-026 7.5.1.158)."""
    return _group("Pass a signal at danger", [{"Packet 12": _AHEAD | {"V_MAIN": 0, "L_ENDSECTION": 0}}])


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


def _group(text: str, packets: list[dict[str, Any]]) -> Move:
    header = {"M_MCOUNT": 255}
    group = Telegram(header=header, packets=packets), Telegram(header=header)
    frames = [Frame.balise(telegram.encode(position, len(group), _GROUP)) for position, telegram in enumerate(group)]
    return lambda play: play.send(frames, text)
