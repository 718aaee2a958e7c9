"""The mode and level of an on-board, from the best source that shows them."""

from typing import NamedTuple

from core.engine.log import UNKNOWN, Log
from core.language import variable
from core.language.names import Nid, State
from core.trace.frames import Sap


class Sighting(NamedTuple):
    seq: int
    source: str
    mode: str
    level: str | None

    def __str__(self) -> str:
        level = f" in level {self.level.removeprefix('L')}" if self.level else ""
        return f"{self.source} shows mode {self.mode}{level}"


def recorded(log: Log) -> Sighting | None:
    """By the last juridical record that tells. Every change of mode or level brings one (SUBSET-027, message 1)."""
    for sample in reversed(log.samples["jru"]):
        if sample.value is not UNKNOWN and sample.value["mode"]:
            return Sighting(sample.seq, "the recorder", sample.value["mode"], sample.value["level"])
    return None


def sighting(log: Log, since: int) -> Sighting | None:
    """The DMI as it is, else the latest STM-5 or record from that event on. An STM that has failed is owed no STM-5."""
    status = log.value("dmi_status")
    if status is not UNKNOWN and status["mode"]:
        return Sighting(log.samples["dmi_status"][-1].seq, "the DMI", status["mode"], status["level"])
    found = [recorded(log)]
    for nid_stm, sap in log.state.connections:
        sent = [each for each in log.packets[nid_stm, Nid.ETCS_STATUS] if not each.problem]
        if sap == Sap.CONTROL and sent and log.state.states.get(nid_stm) != State.FA:
            values = sent[-1].values
            level = variable("M_LEVEL").brief(values["M_LEVEL"])
            level += f" {values['NID_NTC']}" if "NID_NTC" in values else ""
            found.append(Sighting(sent[-1].seq, "STM-5", variable("M_MODESTM").brief(values["M_MODESTM"]), level))
    return max((each for each in found if each and each.seq >= since), key=lambda each: each.seq, default=None)
