"""Which part of a device's traffic a procedure can ask about. A full bus would fill the log by 4 MB a second."""

from dataclasses import dataclass
from typing import Self

from core.engine.procedure import Procedure
from core.language import Packet
from core.language.names import Nid
from core.trace.frames import FUNCTIONS, Frame, Kind, Sap

_VERSION = 1


@dataclass(frozen=True, slots=True)
class Interest:
    """All of the STM Control connection counts, and so does a state order wherever it strays."""

    packets: frozenset[int]
    """Those that the procedure's messages and end conditions name."""
    functions: frozenset[str]
    """Those that it names with `via`. Only there can it await a state report that travels alone."""
    every_message: bool

    @classmethod
    def of(cls, procedure: Procedure) -> Self:
        messages = procedure.messages.values()
        expectations = [each for step in procedure.steps for each in step.expect]
        ways = [*(each.via for each in messages), *(each.via for each in expectations)]
        named = frozenset(definition.nid for message in messages for definition, _ in message.compiled)
        return cls(
            named | {Nid.ODOMETRY} if procedure.end.odometer else named,
            frozenset(way.rstrip("1234") for way in ways if way),
            any(each.state_reports for each in expectations),
        )

    def in_frame(self, frame: Frame) -> bool:
        """Of juridical data on an open connection, the played partners answer the version alone."""
        if self.every_message or frame.kind != Kind.DATA or frame.sap != Sap.JURIDICAL:
            return True
        return any(packet.nid == _VERSION for packet in frame.decoded.packets)

    def in_history(self, sap: int, packet: Packet, repeat: bool) -> bool:
        """False if the packet makes the one before it on that connection needless."""
        function = FUNCTIONS.get(sap)
        if sap == Sap.CONTROL or packet.nid == Nid.STATE_ORDER:
            return True
        if packet.nid == Nid.STATE_REPORT:
            return not repeat or function in self.functions or function not in packet.definition.connections
        return packet.nid in self.packets
