"""Rules that one message can show, with no knowledge of who sent it or when."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from core.language import MESSAGE_PACKETS, Decoded, Finding, Packet, variable, visible
from core.language.names import Nid, State
from core.monitor.rules import Rule, rule
from core.trace.frames import FUNCTIONS

# The decoder finds these, and gives the id as the code of its finding.
rule("length", "SUBSET-058 6.1.3.4", "L_MESSAGE and each L_PACKET agree with the content.")
rule("truncated", "SUBSET-058 6.1.4.10", "A message has at least one packet, and every packet is whole.")
rule("trailing-data", "SUBSET-058 6.1.4.15", "At most 7 bits of padding follow the last packet.")
rule("unknown-packet", "SUBSET-058 6.1.3.5", "No reserved packet number is used.")
rule("spare-value", "SUBSET-058 6.1.2.13", "No variable has a spare or reserved value.")
rule("maximum", "SUBSET-058 7", "No count or length is above the maximum of its packet.")
rule("text-encoding", "SUBSET-058 8.1.119", "Texts are UTF-8; captions and messages use 1 or 2 bytes a character.")

REPEATED = rule("repeated-packet", "SUBSET-058 6.1.4.11", "Only STM-38, 39, 45 and 161 come twice in a message.")
DIRECTION = rule("packet-direction", "SUBSET-058 7", "A packet is sent only by the side that its definition names.")
CONNECTION = rule("packet-connection", "SUBSET-058 7", "A packet goes over the connection of its own function.")
NO_REPORT = rule("state-report-missing", "9.3.1.4", "Each message of an STM has a state report.")
PACKET_STATE = rule("packet-state", "SUBSET-058 7", "A packet is sent only in the STM states that it is allowed in.")
END_IN_CO = rule(
    "end-of-entry-in-co",
    "10.7.4.5",
    "An STM with no need for data sends the End of the entry in CO. SUBSET-035 asks for that, "
    "but SUBSET-058 7.2.17 does not list CO for STM-179.",
    "note",
)
DMI_LENGTH = rule("dmi-text-length", "15.1.1.1", "A text message has at most 40 characters, and a caption 12.")
DATA_LENGTH = rule("data-text-length", "15.2.1.4", "A data label has at most 20 characters, and a value 10.")
INTERVAL = rule(
    "odometer-interval", "12.2", "The estimated speed and distance lie within their confidence intervals.", "warning"
)
AIRGAP = rule("airgap-content", "SUBSET-058 7.2.22", "The data of STM-45 are a whole ETCS packet 44.", "warning")

STATES = variable("NID_STMSTATE").labels
CONNECTIONS = {nid: each.connections for nid, each in MESSAGE_PACKETS.items()}


def message_findings(decoded: Decoded) -> list[Finding]:
    """What is wrong with a message beyond what the decoder has found. The code of each is the id of its rule."""
    if decoded.telegram:
        return []
    findings = (*_mixture(decoded), *content_findings(decoded, _is_from_stm(decoded)))
    # People wrap a single packet in a header just to look at it. On a trace, the missing report is an error.
    return [replace(each, severity="warning") if each.code == NO_REPORT.id else each for each in findings]


def reported_state(decoded: Decoded) -> str | None:
    for packet in decoded.packets:
        if packet.nid == Nid.STATE_REPORT and packet.complete:
            return STATES.get(packet.values["NID_STMSTATE"])
    return None


def content_findings(decoded: Decoded, from_stm: bool) -> Iterator[Finding]:
    state = reported_state(decoded) if from_stm else None
    seen: set[int] = set()
    for packet in decoded.packets:
        nid, definition = packet.nid, packet.definition
        if nid not in CONNECTIONS:
            continue
        if nid in seen and not definition.repeatable:
            yield _finding(REPEATED, packet, "comes more than once in the message")
        seen.add(nid)
        if not packet.complete:
            continue
        if state and definition.sender == "stm" and state not in definition.states:
            if nid == Nid.ENTRY_REQUEST and state == State.CO and not packet.values["items"]:
                yield _finding(END_IN_CO, packet, "ends the data entry in CO, a state that SUBSET-058 does not list")
            else:
                yield _finding(PACKET_STATE, packet, f"is not allowed in state {state}", definition.clause)
        if nid in _CONTENT:
            yield from _CONTENT[nid](packet)
    # Of a message that could not be read to its end, nobody knows what it lacks.
    if (
        from_stm
        and Nid.STATE_REPORT not in seen
        and decoded.packets
        and all(packet.complete for packet in decoded.packets)
    ):
        yield _finding(NO_REPORT, decoded.packets[0], "comes without the state report STM-15")


def _finding(broken: Rule, packet: Packet, text: str, clause: str = "") -> Finding:
    return Finding(broken.severity, f"{packet.name} {text}", packet.start, clause or broken.clause, broken.id)


def _is_from_stm(decoded: Decoded) -> bool:
    return {packet.definition.sender for packet in decoded.packets} & {"stm", "onboard"} == {"stm"}


def _mixture(decoded: Decoded) -> Iterator[Finding]:
    known = [packet for packet in decoded.packets if packet.nid in CONNECTIONS]
    one_way = [packet for packet in known if packet.definition.sender != "both"]
    for packet in one_way:
        if packet.definition.sender != one_way[0].definition.sender:
            yield _finding(DIRECTION, packet, f"and {one_way[0].name} go in opposite directions")
            break
    possible = frozenset(FUNCTIONS.values())
    for packet in known:
        possible &= CONNECTIONS[packet.nid]
        if not possible:
            yield _finding(CONNECTION, packet, "belongs to another connection than the packets before it")
            break


def _too_long(broken: Rule, packet: Packet, what: str, text: str, most: int) -> Iterator[Finding]:
    if len(text) > most:
        yield _finding(broken, packet, f'has the {what} "{visible(text)}": {len(text)} characters, {most} is the most')


def _text_message(packet: Packet) -> Iterator[Finding]:
    return _too_long(DMI_LENGTH, packet, "text", packet.values["X_TEXT"], 40)


def _captions(packet: Packet) -> Iterator[Finding]:
    for entry in packet.values["buttons" if packet.nid == Nid.BUTTON_REQUEST else "indicators"]:
        yield from _too_long(DMI_LENGTH, packet, "caption", entry["X_CAPTION"], 12)


def _data_items(packet: Packet) -> Iterator[Finding]:
    for item in packet.values["items"]:
        yield from _too_long(DATA_LENGTH, packet, "label", item.get("X_CAPTION", ""), 20)
        for entry in (item, *item.get("choices", ())):
            yield from _too_long(DATA_LENGTH, packet, "value", entry["X_VALUE"], 10)


def _odometer(packet: Packet) -> Iterator[Finding]:
    values = packet.values
    if not values["V_MIN"] <= values["V_EST"] <= values["V_MAX"]:
        yield _finding(INTERVAL, packet, "has V_EST outside V_MIN to V_MAX")
    # Each distance wraps by itself (12.3.1.8).
    if (values["D_MAX"] - values["D_EST"]) % 2**32 >= 2**31 or (values["D_EST"] - values["D_MIN"]) % 2**32 >= 2**31:
        yield _finding(INTERVAL, packet, "has D_EST outside D_MIN to D_MAX", "SUBSET-035 12.3.1.3")


def _airgap(packet: Packet) -> Iterator[Finding]:
    data = bytes.fromhex(packet.values["M_DATA"])
    l_packet = int.from_bytes(data[1:3], "big") >> 1 & 0x1FFF  # It follows NID_PACKET and Q_DIR.
    if len(data) < 4 or data[0] != 44 or (l_packet + 7) // 8 != len(data):
        yield _finding(AIRGAP, packet, "does not hold one whole packet 44")


_CONTENT: dict[int, Callable[[Packet], Iterator[Finding]]] = {
    Nid.ODOMETRY: _odometer,
    Nid.BUTTON_REQUEST: _captions,
    Nid.INDICATOR_REQUEST: _captions,
    Nid.TEXT: _text_message,
    Nid.AIRGAP: _airgap,
    Nid.ENTRY_REQUEST: _data_items,
    Nid.ENTRY_VALUES: _data_items,
    Nid.VIEW_VALUES: _data_items,
}
