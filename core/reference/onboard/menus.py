"""The windows that hold only buttons, with the conditions that enable each."""

from typing import TYPE_CHECKING

from core.railway.movement import KMH
from core.reference.onboard.form import button
from core.reference.onboard.modes import MISSION
from core.reference.onboard.outbox import Values
from core.reference.onboard.start_up import LEVEL, RUNNING_NUMBER
from core.reference.onboard.stm import ntc_of

if TYPE_CHECKING:
    from core.reference.onboard.unit import Unit

DEFAULT: Values = {
    "name": "default",
    "buttons": [
        button("main", "Main"),
        button("override", "Over-ride"),
        button("data_view", "Data view"),
        button("special", "Spec"),
        button("settings"),
    ],
}
_MOST_LEVELS, _MOST_SYSTEMS = 28, 9


def _at_rest(unit: "Unit", *modes: str) -> bool:
    return unit.standstill and not unit.acknowledgements.queue and unit.modes.mode in modes


def may_enter_data(unit: "Unit") -> bool:
    return _at_rest(unit, "SB", *MISSION)


def may_select_level(unit: "Unit") -> bool:
    return _at_rest(unit, "SB", "NL", *MISSION)


def may_set_adhesion(unit: "Unit") -> bool:
    """DMI 3.6.0, table 35."""
    starting = _at_rest(unit, "SB") and unit.control.train_data == "valid"
    running = unit.modes.mode in MISSION and not unit.acknowledgements.queue
    return bool(unit.control.national("Q_NVDRIVER_ADHES")) and (starting or running)


def may_enter(unit: "Unit", name: str) -> bool:
    """The driver ID or the train running number (DMI 3.6.0, table 33), with M_NVDERUN at its default."""
    modes = ("NL", *MISSION) if name == RUNNING_NUMBER else ("SH", "NL", *MISSION)
    return _at_rest(unit, "SB") or (unit.modes.mode in modes and not unit.acknowledgements.queue)


def _menu(name: str, title: str, buttons: list[Values], *, closable: bool = True) -> Values:
    return {"name": name, "title": title, "buttons": [*buttons, button("close", enabled=closable)]}


def main(unit: "Unit") -> Values:
    after_trip = ("PT",) if unit.levels.level in ("L1", "L2", "L3") else ()
    known = unit.control.train_data == "valid" and RUNNING_NUMBER in unit.start_up.valid
    startable = known and _at_rest(unit, "SB", *after_trip)
    non_leading = unit.inputs["non_leading"] and _at_rest(unit, "SB", "SH", "FS", "LS", "SR", "OS")
    shunting = "Exit Shunting" if unit.modes.mode == "SH" else "Shunting"
    buttons = [
        button("start", "Start", 1, enabled=startable),
        button("driver_id", "Driver ID", 2, enabled=may_enter(unit, "driver_id")),
        button("train_data", "Train data", 3, enabled=may_enter_data(unit)),
        button("level", "Level", 5, enabled=may_select_level(unit)),
        button("running_number", "Train running number", 6, enabled=may_enter(unit, "running_number")),
        button("shunting", shunting, 7, enabled=_at_rest(unit, "SB", "SH", *MISSION, *after_trip)),
        button("non_leading", "Non-Leading", 8, enabled=non_leading),
    ]
    return _menu("main", "Main", buttons)


def level(unit: "Unit") -> Values:
    buttons = []
    for slot, each in enumerate(unit.levels.selectable()[:_MOST_LEVELS], 1):
        nid = ntc_of(each)
        buttons.append(button(f"level:{each}", f"Level {each[1]}" if nid is None else unit.name(nid), slot))
    return _menu("level", "Level", buttons, closable=unit.start_up.awaited != LEVEL)


def override(unit: "Unit") -> Values:
    """SUBSET-026 5.8.2.1."""
    modes: tuple[str, ...] = ("SH", "PT", *MISSION) if unit.control.train_data == "valid" else ("SH",)
    if unit.control.train_data == "valid" and unit.levels.level in ("L2", "L3"):
        modes += ("SB",)
    slow = unit.train.speed(unit.now) <= unit.control.national_speed("V_NVALLOWOVTRP") * KMH
    enabled = slow and unit.modes.mode in modes and not unit.acknowledgements.queue
    return _menu("override", "Override", [button("eoa", "EOA", 1, enabled=enabled)])


def special(unit: "Unit") -> Values:
    return _menu("special", "Special", [button("adhesion", "Adhesion", 1, enabled=may_set_adhesion(unit))])


def adhesion(unit: "Unit") -> Values:
    choices = [button("adhesion:non_slippery", "Non slippery rail", 1), button("adhesion:slippery", "Slippery rail", 2)]
    return _menu("adhesion", "Adhesion", choices)


def settings(unit: "Unit") -> Values:
    return _menu("settings", "Settings", [button("language", "Language", 1, enabled=False)])


def ntc_selection(unit: "Unit", step: str) -> Values:
    """In S1 it waits for the first requests, in S2 for the driver and in S4 for an STM's answer to its values."""
    sessions, possible = unit.entry.sessions, may_enter_data(unit)
    # Should there be too many, those with a procedure going on get the places.
    systems = unit.systems if len(unit.systems) <= _MOST_SYSTEMS else list(sessions)[:_MOST_SYSTEMS]
    buttons = []
    for slot, nid in enumerate(systems, 1):
        requested = nid in sessions and sessions[nid].request is not None
        buttons.append(button(f"ntc:{nid}", unit.name(nid), slot, enabled=possible and requested and step == "S2"))
    buttons.append(button("end", "End of data entry", 10, enabled=possible and step != "S4"))
    window = _menu("ntc_selection", "NTC data entry selection", buttons, closable=step == "S2")
    return window if step == "S2" else window | {"hourglass": True}


MENUS = {
    "main": main,
    "level": level,
    "override": override,
    "special": special,
    "settings": settings,
    "adhesion": adhesion,
}
