"""What outlasts a loss of power: the workshop configuration, the input signals and the moving train."""

from dataclasses import dataclass, field
from typing import Any

from core.clock import Time
from core.railway.movement import KMH, Movement
from core.reference.onboard.outbox import Values

_LONGEST_NAME = 20
_LONGEST_TITLE = 60


@dataclass(frozen=True, slots=True)
class Fitting:
    """What the on-board is configured to know about one STM (SUBSET-035 10.1.1.1, 10.7.3.8, 13.1.1.3)."""

    name: str
    installed: bool = False
    ker: bool = False
    dmi: str | None = None
    titles: dict[str, str] = field(default_factory=dict)
    fields: dict[int, Values] = field(default_factory=dict)


_KNOWN_BY_NAME = {20: Fitting("NTC-A"), 21: Fitting("NTC-B"), 8: Fitting("NTC-K", ker=True)}


class Vehicle:
    def __init__(self) -> None:
        self.train = Movement()
        self.fittings = _KNOWN_BY_NAME
        self.look_up: dict[int, list[int]] = {}
        """By NID_NTC, the STMs that can serve it, the highest priority first (10.2.1.1)."""
        self.antenna_check = "needed"
        self.inputs: Values = {
            "cab": "A",
            "direction": "forward",
            "traction": True,
            "sleeping": False,
            "non_leading": True,  # A vehicle that has no such input lets the driver choose.
            "isolation": [],
            "onboard_isolation": False,
            "train_parameters": None,
            "service_brake_failed": False,
            "antenna": 0,
            "btm_alarm": False,
            "big_metal_mass": False,
            "language": "en",
            "dmi_channel": 1,
        }

    def fitting(self, nid_stm: int) -> Fitting:
        return self.fittings.get(nid_stm) or _KNOWN_BY_NAME.get(nid_stm) or Fitting(f"NTC {nid_stm}")

    def take(self, now: Time, name: str, value: Any) -> None:
        if name == "configure":
            self.fittings = {stm["nid_stm"]: _fitting(stm) for stm in value["stms"]} or _KNOWN_BY_NAME
            self.look_up = {row["nid_ntc"]: row["stms"] for row in value["look_up"]}
            self.antenna_check = value["antenna_check"] or "needed"
        elif name == "motion":
            self.train.drive(now, value["speed"] * KMH, value["acceleration"])
        elif name in self.inputs:
            self.inputs[name] = value
            reversed_once = (self.inputs["cab"] == "B") != (self.inputs["direction"] == "backward")
            self.train.turn(now, -1 if reversed_once else 1)


def _fitting(stm: Values) -> Fitting:
    windows = ("entry", "validation", "view")
    titles = {window: title[:_LONGEST_TITLE] for window in windows if (title := stm[f"{window}_title"])}
    fields = {each["id"]: each for each in stm["fields"]}
    return Fitting(stm["name"][:_LONGEST_NAME], True, stm["ker"], stm["dmi"], titles, fields)
