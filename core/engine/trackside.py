"""The balise groups of a set-up (SUBSET-026 7.4.2)."""

from typing import Any

from core.engine.bench import Bench
from core.engine.message import Telegram
from core.engine.procedure import SETUP_GROUP
from core.trace.frames import Frame

Packets = list[dict[str, Any]]

FAR_BORDER_M = 30_000
ENDLESS_M = 300_000
_IN_METRES, _IN_TENS = {"Q_DIR": 1, "Q_SCALE": 1}, {"Q_DIR": 1, "Q_SCALE": 2}
_LINE_SPEED = 400 // 5
_END_OF_PROFILE = ENDLESS_M // 10 + 100
_SPARE_GROUPS = 1000
"""Above this NID_BG lie those of the way to the starting conditions."""


def pass_group(bench: Bench, packets: Packets, number: int | None = None) -> None:
    """A group of two balises, passed in its nominal direction."""
    header, nid_bg = {"M_MCOUNT": 255}, SETUP_GROUP if number is None else _SPARE_GROUPS + number
    for position, telegram in enumerate((Telegram(header=header, packets=packets), Telegram(header=header))):
        bench.port.send(Frame.balise(telegram.encode(position, 2, nid_bg)))


def level_order(level: str, distance: int | str) -> Packets:
    """`distance` is in metres, or "now"."""
    target = {"M_LEVELTR": "NTC", "NID_NTC": int(level[4:])} if level.startswith("NTC") else {"M_LEVELTR": level}
    return [{"Packet 41": _IN_METRES | target | {"D_LEVELTR": distance, "L_ACKLEVELTR": 0}}]


def authority(metres: int) -> Packets:
    """With no timers, on a level line."""
    no_timers = dict.fromkeys(("V_EMA", "Q_SECTIONTIMER", "Q_ENDTIMER", "Q_DANGERPOINT", "Q_OVERLAP"), 0)
    gradient_ends = [{"D_GRADIENT": _END_OF_PROFILE, "Q_GDIR": 1, "G_A": 255}]
    speed_ends = [{"D_STATIC": _END_OF_PROFILE, "V_STATIC": 127, "Q_FRONT": 1}]
    return [
        {"Packet 12": _IN_TENS | no_timers | {"V_MAIN": _LINE_SPEED, "T_EMA": 1023, "L_ENDSECTION": metres // 10}},
        {"Packet 21": _IN_TENS | {"D_GRADIENT": 0, "Q_GDIR": 1, "G_A": 0, "gradients": gradient_ends}},
        {"Packet 27": _IN_TENS | {"D_STATIC": 0, "V_STATIC": _LINE_SPEED, "Q_FRONT": 1, "sections": speed_ends}},
    ]


def mode_profile(mode: str) -> Packets:
    """An endless area that begins 100 m ahead, so that the acknowledgement itself changes the mode (5.9.3.6)."""
    area = {"D_MAMODE": 100, "M_MAMODE": mode, "V_MAMODE": _LINE_SPEED, "L_MAMODE": 32767, "L_ACKMAMODE": 200}
    return [{"Packet 80": _IN_METRES | area | {"Q_MAMODE": 0}}]
