"""What a station on the bus is set up with, and what it finds wrong with its partner."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Final, Literal, NamedTuple, TypeAlias

from core.clock import MS, SECOND, Time
from core.layers.sll import Level
from core.layers.stations import CONTROL_ADDRESS
from core.trace.frames import Sap


@dataclass(frozen=True, slots=True)
class Parameters:
    idle_timeout: Time = 5 * SECOND
    """What the partner is to apply to this station, which sends Idle three times as often."""
    dynamic_time: Time = 500 * MS
    static_time: Time = 0
    """The two transfer times hold for it as a sender, and as a receiver together with the bus."""
    inaccuracy: Time = 100 * MS
    """Of its clock (LCI in SUBSET-056 7.8.1.7)."""
    error_period: Time = 5 * SECOND
    """A bad telegram is a second one within this time (SUBSET-057 5.2.5.8.4)."""
    sync_interval: Time = 500 * MS
    first_sync_interval: Time = 100 * MS
    """While an STM has yet to synchronise (SUBSET-056 7.3.1.3)."""
    safety_level: Level = 4
    """The highest at which an STM connects."""
    addresses: Mapping[int, int] = field(default_factory=dict)
    """By NID_STM, where it is not the usual one."""
    slack: Time = 0
    """How far its own time stamps may be off. Every limit on the partner is that much wider."""


class Function(NamedTuple):
    """Where an on-board function is, and its highest safety level."""

    address: int = CONTROL_ADDRESS
    level: Level = 4


IN_STM_2: Final[dict[int, str]] = {
    Sap.JURIDICAL: "JD",
    Sap.DMI1: "DMI_CHANNEL1",
    Sap.DMI2: "DMI_CHANNEL2",
    Sap.DMI3: "DMI_CHANNEL3",
    Sap.DMI4: "DMI_CHANNEL4",
    Sap.ODOMETER: "ODO",
    Sap.TIU: "TI",
    Sap.BIU: "BI",
}
"""What follows N_ADDR_ and Q_ADDR_ for each function."""
LEVELS_IN_STM_2: Final[tuple[Level, ...]] = (0, 2, 4)
"""By the value of Q_ADDR. The fourth value is for a function that is not available."""


def functions_in(stm_2: Mapping[str, Any]) -> dict[int, Function]:
    """The available ones, by SAP."""
    return {
        sap: Function(stm_2[f"N_ADDR_{name}"], LEVELS_IN_STM_2[stm_2[f"Q_ADDR_{name}"]])
        for sap, name in IN_STM_2.items()
        if stm_2[f"Q_ADDR_{name}"] < len(LEVELS_IN_STM_2)
    }


Nature: TypeAlias = Literal["content", "gap", "time", "silence", "barred"]
"""A line that loses telegrams can cause a gap or a silence, and a late computer a wrong time or a silence. A partner
may leave a request unanswered where a final disconnection has barred the connection."""


class Complaint(NamedTuple):
    """Something that a station has refused, and has reacted to as the standard prescribes."""

    text: str
    """What the partner did, without a subject: "sent a telegram with a wrong CRC"."""
    clause: str
    nature: Nature = "content"
