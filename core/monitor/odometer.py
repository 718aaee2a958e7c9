"""The odometer multicast (SUBSET-035 12)."""

from core.language import Packet
from core.language.names import Nid
from core.monitor.rules import rule
from core.monitor.watch import Watch

ODOMETER_TIME = rule("odometer-time", "12.1.1.3", "The time stamp of the odometer does not go back.", "warning")


def multicast(watch: Watch, packet: Packet) -> None:
    if packet.nid != Nid.ODOMETRY:
        return
    stamp, before = packet.values["T_ODO"], watch.odometer_stamp
    if before is not None and (stamp - before) % 2**32 >= 2**31:
        watch.report(ODOMETER_TIME, "onboard", f"T_ODO went back from {before} to {stamp}")
    watch.odometer_stamp, watch.odometer_at = stamp, watch.now
