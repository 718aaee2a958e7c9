"""The DMI services (SUBSET-035 13.1, 13.5): the unified one, and the customisable ones that ship as data."""

import tomllib
from dataclasses import dataclass
from functools import cache

from core.reference.onboard.outbox import Values
from resources import read_text

# The touch screen areas of the unified service (SUBSET-058 8.1.63, 8.1.70).
_UNIFIED_POSITIONS = {"buttons": frozenset(range(1, 18)), "indicators": frozenset(range(1, 20)) - {4}}


@dataclass(frozen=True, slots=True)
class Service:
    table: Values | None = None
    """One configuration of resources/dmi/configurations.toml. None is the unified service."""

    @property
    def layout(self) -> Values:
        """The value of `dmi_layout` while the STM is in charge."""
        return self.table["layout"] if self.table else {}

    def place(self, kind: str, identifier: int, position: int) -> Values | None:
        """What the service adds to one of its "buttons" or "indicators". None if it has no such object or place."""
        if self.table is None:
            return {} if position in _UNIFIED_POSITIONS[kind] else None
        objects = self.table.get(kind, {})
        style, rect = objects.get("styles", {}).get(str(identifier)), objects.get("positions", {}).get(str(position))
        return None if style is None or rect is None else style | {"rect": rect}

    def icon(self, identifier: int) -> Values | None:
        icon: Values | None = self.table.get("icons", {}).get(str(identifier)) if self.table else None
        return icon

    def segments(self, sound: Values) -> list[list[int]]:
        """Frequency in Hz and duration in ms of each part of a requested sound (13.4.5)."""
        if self.table is None:
            return [[32 * each["M_FREQ"], 100 * each["T_SOUND"]] for each in sound["segments"]]
        configured = self.table.get("sounds", {}).get(str(sound["NID_SOUND"]))
        return list(configured["segments"] * configured.get("times", 1)) if configured else []


@cache
def _services() -> dict[str, Service]:
    data = tomllib.loads(read_text("dmi/configurations.toml"))
    return {
        name: Service({"layout": each["layout"]} | {key: data[key] for key in each["has"]})
        for name, each in data["configurations"].items()
    }


def service(name: str | None) -> Service:
    """The unified service serves every STM for which no configuration is stored (13.1.1.4)."""
    return _services().get(name or "") or Service()
