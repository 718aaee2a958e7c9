"""The shortest way of a driver and a track from one situation of an on-board to another (SUBSET-026 4.6, 4.10, 5.4)."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from core.engine.procedure import Start
from core.engine.start_wording import where

Deed: TypeAlias = Literal[
    "open_desk", "close_desk", "identify", "select_level", "train_data", "start", "authority", "mode_profile",
    "pass_end_of_authority", "acknowledge_trip", "shunting", "non_leading", "sleep",
]  # fmt: skip

RADIO_LEVELS = ("L2", "L3")
_WITH_AUTHORITY = ("FS", "LS", "OS")
_MISSION = (*_WITH_AUTHORITY, "SR", "UN", "SN")
_WITHOUT_VALID_DATA = ("SH", "SL")


@dataclass(frozen=True, slots=True)
class Situation:
    """As it stands, that of an on-board just switched on."""

    mode: str = "SB"
    level: str | None = None
    desk_open: bool = True
    identified: bool = False
    """Driver ID, level and train running number are valid."""
    train_data: str = "invalid"
    stale: bool = False
    """It may hold what an earlier case has left, such as a level order. Closing the desk deletes that."""


@dataclass(frozen=True, slots=True)
class Leg:
    deed: Deed
    to: Situation


def desk_is_open(start: Start) -> bool:
    return start.cab != "none" and start.mode != "SL"


def wanted_train_data(start: Start) -> str | None:
    """None where no on-board has valid ones, whatever the case says (SUBSET-026 4.10)."""
    lost = start.mode in _WITHOUT_VALID_DATA or not desk_is_open(start)
    return None if lost and start.train_data == "valid" else start.train_data


def _arrived(now: Situation, start: Start) -> bool:
    fits = (now.mode, now.level, now.desk_open) == (start.mode, start.level, desk_is_open(start))
    ready = now.identified or not now.desk_open
    return fits and ready and not now.stale and wanted_train_data(start) in (None, now.train_data)


def _mode_after_start(level: str | None) -> str:
    return {"L0": "UN", "L1": "SR"}.get(level or "", "SN")


def _at_the_desk(now: Situation, levels: list[str]) -> Iterator[Leg]:
    """What the driver can do, once known to the on-board."""
    if now.mode in ("SB", "NL"):
        yield from (Leg("select_level", replace(now, level=level)) for level in levels)
    if now.mode == "SB":
        yield Leg("train_data", replace(now, train_data="valid"))
    if now.mode in ("SB", "SH", "SR", *_WITH_AUTHORITY):
        yield Leg("non_leading", replace(now, mode="NL"))
    if now.level in RADIO_LEVELS:
        return
    if now.mode in ("SB", "PT") and now.train_data == "valid":
        yield Leg("start", replace(now, mode=_mode_after_start(now.level)))
    if now.mode in ("SB", "PT", *_MISSION):
        yield Leg("shunting", replace(now, mode="SH", train_data=_revalidated(now)))
    if now.mode == "TR":
        yield Leg("acknowledge_trip", replace(now, mode="PT" if now.level == "L1" else _mode_after_start(now.level)))


def _by_the_track(now: Situation, levels: list[str]) -> Iterator[Leg]:
    if now.level == "L1" and now.mode in ("SR", *_WITH_AUTHORITY):
        yield Leg("authority", replace(now, mode="FS"))
        yield from (Leg("mode_profile", replace(now, mode=mode)) for mode in ("OS", "LS"))
        for level in levels:
            if level not in RADIO_LEVELS:
                yield Leg("pass_end_of_authority", replace(now, mode="TR", level=level))


def _revalidated(now: Situation) -> str:
    return "revalidate" if now.train_data == "valid" else now.train_data


def _legs(now: Situation, levels: list[str]) -> Iterator[Leg]:
    if not now.desk_open:
        yield Leg("open_desk", replace(now, mode="SB", desk_open=True))
        return
    if now.identified:
        yield from _at_the_desk(now, levels)
        yield from _by_the_track(now, levels)
    else:
        yield from (Leg("identify", replace(now, level=level, identified=True)) for level in levels)
    if now.mode != "TR":
        closed = Situation("SB", now.level, desk_open=False, train_data=_revalidated(now))
        yield Leg("close_desk", closed)
        yield Leg("sleep", replace(closed, mode="SL"))


def shortest_way(now: Situation, start: Start) -> list[Leg] | None:
    """To the starting conditions of a case. None if there is no way without an RBC or a fault."""
    levels = list(dict.fromkeys((start.level, "L1")))
    ways: dict[Situation, list[Leg]] = {now: []}
    queue = deque([now])
    while queue:
        here = queue.popleft()
        if _arrived(here, start):
            return ways[here]
        for leg in _legs(here, levels):
            # A trip is no short cut to another level.
            if leg.to not in ways and (leg.to.mode != "TR" or start.mode in ("TR", "PT")):
                ways[leg.to] = [*ways[here], leg]
                queue.append(leg.to)
    return None


def signals_of_the_way(start: Start) -> set[str]:
    """What an on-board must offer, so that the way from power-on needs no operator."""
    legs = shortest_way(Situation(), start)
    if legs is None:
        return {"preset"}
    inputs = {"sleep": "sleeping", "non_leading": "non_leading"}
    return {"driver", "dmi_window", "dmi_status", *(inputs[leg.deed] for leg in legs if leg.deed in inputs)}


def obstacle(start: Start) -> str:
    """Why driver and track cannot bring an on-board there from power-on, or nothing."""
    if shortest_way(Situation(), start) is not None:
        return ""
    goal = where(start.mode, start.level)
    if start.level in RADIO_LEVELS:
        return f"{goal} needs an RBC, and the bench plays none"
    desk = "" if desk_is_open(start) else " and the desk closed"
    return f"the bench knows no way for a driver and a track to {goal} with {start.train_data} train data{desk}"
