"""Addresses, SAPs and safety levels, against SUBSET-035 chapter 6 and what STM-2 has told."""

from typing import Any

from core.language import variable
from core.layers import fdl, sll, stations
from core.layers.parameters import IN_STM_2
from core.monitor.bus.links import Direction, Link
from core.monitor.rules import rule
from core.monitor.watch import Watch
from core.trace.events import Telegram
from core.trace.frames import Sap

ADDRESS = rule(
    "bus-address",
    "6.4.1.1",
    "STM Control has address 2, an STM one of 50 to 126, and each function the address that STM-2 gives. "
    "Each multicast has one source.",
)
LEVEL = rule("bus-level", "6.2.1.2", "No connection has a higher safety level than STM-2 gives for its function.")
SAP = rule("bus-sap", "6.5.1.4", "Source and destination SAP are equal, and no connection is opened on a reserved one.")
SERVICE = rule("fdl-service", "SUBSET-057 4.1.1", "Point-to-point telegrams go by SDA, and multicasts by SDN.")


def check_frame(watch: Watch, direction: Direction, frame: fdl.Frame) -> None:
    if frame.target_sap != frame.source_sap:
        direction.report_once(watch, SAP, f"sent from SAP {frame.source_sap} to SAP {frame.target_sap}")
    multicast = frame.target == fdl.MULTICAST
    if frame.service not in (fdl.SDN if multicast else fdl.SDA):
        direction.report_once(watch, SERVICE, f"used the service {'SDA' if multicast else 'SDN'}")


def check_reserved(watch: Watch, telegram: Telegram) -> None:
    """A Connect Request of an STM to the on-board that serves no function of the interface."""
    if telegram.sap is not None and telegram.sap not in stations.IMPLEMENTERS_SAPS:
        text = f"The STM at address {telegram.source} asked for a connection on the reserved SAP {telegram.sap}"
        watch.report(SAP, "stm", text, "SUBSET-035 6.5.1.5", certain=True, severity="warning")


def check_request(watch: Watch, link: Link, telegram: Telegram, told: dict[str, Any] | None) -> None:
    """A Connect Request of an STM. `told` is the last STM-2 that it got."""
    direction, address = link.directions["stm"], telegram.target
    if telegram.source is not None and telegram.source not in stations.STM_ADDRESSES:
        direction.report(watch, ADDRESS, "connected from outside the addresses 50 to 126")
    if link.function == Sap.CONTROL and address not in (None, stations.CONTROL_ADDRESS):
        direction.report(watch, ADDRESS, f"connected to address {address} instead of {stations.CONTROL_ADDRESS}")
    if told is None or telegram.sap != link.function or link.function not in IN_STM_2:
        return
    name = IN_STM_2[link.function]
    offered = variable(f"Q_ADDR_{name}").labels[told[f"Q_ADDR_{name}"]]
    level = sll.level_of(telegram.command or 0)
    if not offered.startswith("SL"):
        direction.report(watch, ADDRESS, "connected, though STM-2 offers no such function,", "SUBSET-035 10.1.1.4")
    elif address not in (None, told[f"N_ADDR_{name}"]):
        deed = f"connected to address {address}, though STM-2 gives {told[f'N_ADDR_{name}']},"
        direction.report(watch, ADDRESS, deed, "SUBSET-035 10.1.1.4")
    elif level is not None and level > int(offered.removeprefix("SL")):
        direction.report(watch, LEVEL, f"asked for SL {level}, though STM-2 gives SL {offered.removeprefix('SL')},")


def check_odometer(watch: Watch, direction: Direction, source: int | None, told: dict[str, Any]) -> None:
    if source not in (None, told["N_ADDR_ODO"]):
        deed = f"sends from address {source}, though STM-2 gives {told['N_ADDR_ODO']},"
        direction.report_once(watch, ADDRESS, deed, "SUBSET-035 10.1.1.4")
