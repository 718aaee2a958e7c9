"""A frame or a telegram of the bus as one tree, from the FDL header down to the variable."""

from collections.abc import Callable

from core.language import visible
from core.layers import fdl, sll, stations
from core.layers.sll import Command
from core.trace.events import Telegram
from core.views.nodes import Node, message_nodes
from core.views.telegrams import STATUS_TEXTS, control_text, message_of, safe_link_of

_STARTS = {
    fdl.SD1: "SD1, no data",
    fdl.SD2: "SD2, variable length",
    fdl.SD3: "SD3, a data unit of 8 bytes",
    fdl.TOKEN: "SD4, token",
    fdl.SHORT_ACK: "short acknowledgement",
}
_STATIONS = ("slave", "master, not ready", "master, ready", "master in the ring")
_PARTIES = {"onboard": "on-board", "stm": "STM"}


class _Fields:
    """Reads fields one after the other. What the bytes do not reach is left out."""

    def __init__(self, data: bytes, at: int, end: int) -> None:
        self.data, self.at, self.end = data, at, min(end, len(data))
        self.nodes: list[Node] = []

    def number(self, name: str, size: int, meaning: Callable[[int], str] = lambda _: "", form: str = "d") -> Node:
        """`form` is "d" for a number, "s" for one with a sign, or "x" for hex."""
        raw = self.data[self.at : min(self.at + size, self.end)]
        if len(raw) < size:
            self.rest(name, "cut short", wrong=True)
            return Node(name)
        value = int.from_bytes(raw, "little", signed=form == "s")
        return self._add(name, size, f"0x{value:0{2 * size}X}" if form == "x" else str(value), meaning(value))

    def prefix(self) -> None:
        raw = self.data[self.at : min(self.at + len(sll.PREFIX), self.end)]
        if raw:
            self._add("Prefix", len(raw), ".".join(map(str, raw)), "").wrong = raw != sll.PREFIX

    def rest(self, name: str, meaning: str | None = None, wrong: bool = False) -> None:
        if raw := self.data[self.at : self.end]:
            self._add(name, len(raw), f"{len(raw)} B", raw.hex(" ") if meaning is None else meaning).wrong = wrong

    def _add(self, name: str, size: int, value: str, meaning: str) -> Node:
        self.nodes.append(Node(name, value, meaning, range(8 * self.at, 8 * (self.at + size))))
        self.at += size
        return self.nodes[-1]


def telegram_nodes(telegram: Telegram) -> list[Node]:
    """A node for each layer. Bits count from the start of `telegram.data`, in the message too."""
    data, nodes = telegram.data, []
    start, end = 0, len(data)
    if telegram.layer == "fdl":
        frame = fdl.decode(data)
        start, end = frame.offset, frame.offset + len(frame.data)
        nodes.append(_frame(data, frame, opaque=telegram.command is None))
    if inner := safe_link_of(telegram):
        nodes += _safe_layers(telegram, inner, start, end)
    elif telegram.layer != "fdl":
        nodes.append(Node("Not read", f"{end} B", data.hex(" "), range(8 * end), wrong=telegram.status != "sound"))
    filters = _filters(telegram)
    for layer in nodes:
        for node in (layer, *layer.children):
            node.filter = filters.get(node.name, "")
    return nodes


def _filters(telegram: Telegram) -> dict[str, str]:
    """By the name of a node."""
    command = telegram.command
    facts = {
        "Destination": ("target", telegram.target),
        "Source": ("source", telegram.source),
        "Destination SAP": ("sap", telegram.sap),
        "Source SAP": ("sap", telegram.sap),
        "SAP": ("sap", telegram.sap),
        "Safe Link Layer": ("safety_level", None if command is None else sll.level_of(command)),
        "Command": ("command", None if command is None else f"{command:#04x}"),
        "Sequence number": ("sequence", telegram.sequence),
        "Checksum": ("status", telegram.status),
        "CRC": ("status", telegram.status),
    }
    filters = {node: f"{name} == {value}" for node, (name, value) in facts.items() if value is not None}
    route = [filters[node] for node in ("Source", "Destination", "SAP") if node in filters]
    return filters | {"PROFIBUS FDL": " and ".join(route)}


def _layer(name: str, meaning: str, children: list[Node]) -> Node:
    spans = [each.bits for each in children if each.bits]
    bits = range(spans[0].start, spans[-1].stop) if spans else range(0)
    return Node(name, "", meaning, bits, wrong=any(each.wrong for each in children), children=children)


def _address(byte: int) -> str:
    address = byte & ~fdl.EXTENDED
    nid = stations.default_nid(address)
    who = "multicast" if address == fdl.MULTICAST else _PARTIES.get(stations.party_of(address), "other station")
    return f"{address}: {who}" + ("" if nid is None else f" {nid}") + (", with a SAP" if byte & fdl.EXTENDED else "")


def _control(byte: int) -> str:
    if not byte & fdl.REQUEST:
        return f"{control_text(byte)}; {_STATIONS[byte >> 4 & 3]}"
    count = f"count bit {1 if byte & fdl.COUNT_BIT else 0}" if byte & fdl.COUNT_VALID else "count bit not valid"
    return f"{control_text(byte)}; {count}"


def _sap(byte: int) -> str:
    name = stations.function_name(byte)
    return "left to implementers" if byte in stations.IMPLEMENTERS_SAPS else "" if name == f"SAP {byte}" else name


def _frame(data: bytes, frame: fdl.Frame, opaque: bool) -> Node:
    size = fdl.size_of(data) if data else None
    fields = _Fields(data, 0, size or 0)
    if size:
        fields.number("Start delimiter", 1, _STARTS.__getitem__, "x")
        if frame.start == fdl.SD2:
            fields.number("Length", 1, lambda _: "bytes from the destination to the end of the data unit")
            fields.number("Length again", 1)
            fields.number("Start delimiter again", 1, form="x")
        if frame.start != fdl.SHORT_ACK:
            fields.number("Destination", 1, _address, "x")
            fields.number("Source", 1, _address, "x")
        if frame.control is not None:
            _frame_body(fields, frame, size, opaque)
    fields.end = len(data)
    fields.rest("Not read", wrong=True)
    route = "" if frame.source is None else f"{frame.source} to {frame.target}"
    route += "" if frame.target_sap is None else f", SAP {frame.target_sap}"
    node = _layer("PROFIBUS FDL", fdl.FAULTS.get(frame.fault, route), fields.nodes)
    node.wrong |= bool(frame.fault)
    return node


def _frame_body(fields: _Fields, frame: fdl.Frame, size: int, opaque: bool) -> None:
    first = fields.at - 2
    fields.number("Frame control", 1, _control, "x")
    saps = {"Destination SAP": frame.target_sap, "Source SAP": frame.source_sap}
    named = [name for name, sap in saps.items() if sap is not None]
    if len(named) == frame.offset - fields.at:
        for name in named:
            fields.number(name, 1, _sap)
    else:
        fields.end = frame.offset
        fields.rest("Address extensions")
    fields.end = frame.offset + len(frame.data)
    fields.rest("Data unit", None if opaque else "")
    fields.end = min(size, len(fields.data))
    due = sum(fields.data[first : size - 2]) & 0xFF
    checksum = fields.number("Checksum", 1, lambda value: "right" if value == due else f"should be 0x{due:02X}", "x")
    checksum.wrong = checksum.meaning != "right"
    fields.number("End delimiter", 1, form="x").wrong = frame.fault == "end"


def _safe_layers(telegram: Telegram, inner: sll.Telegram, start: int, end: int) -> list[Node]:
    multicast, crc_at = telegram.target == fdl.MULTICAST, end - sll.CRC_SIZES[inner.level]
    link = _Fields(telegram.data, start, crc_at)
    name = sll.COMMAND_NAMES.get(-1 if inner.kind is None else inner.kind, "reserved")
    if telegram.layer == "sll":
        facts = {"Source": telegram.source, "Destination": telegram.target}
        link.nodes += [Node(key, str(value), _address(value)) for key, value in facts.items() if value is not None]
        link.nodes += [Node("SAP", str(sap), _sap(sap)) for sap in (telegram.sap,) if sap is not None]
    if multicast:
        link.prefix()
        link.number("Command", 1, lambda _: f"SL {inner.level}, {name}", "x")
        sequence = link.number("Sequence number", 4)
    else:
        whole = telegram.sequence or 0
        sequence = link.number("Sequence number", 1, lambda low: f"low byte of {whole}" if whole != low else "low byte")
        link.number("Command", 1, lambda _: f"SL {inner.level}, {name}", "x").wrong = telegram.status == "level"
    sequence.wrong = telegram.status in ("late", "repeated")
    _link_data(link, inner.kind)
    above = _time_layer(telegram, _Fields(telegram.data, link.at, crc_at), inner.kind)
    link.rest("Net data", "" if above else None)
    if crc_at < end:
        link.nodes.append(_crc(telegram, crc_at, end))
    gist = STATUS_TEXTS.get(telegram.status, f"SL {inner.level}, {name}")
    return [_layer("Safe Link Layer", gist, link.nodes), *above]


def _crc(telegram: Telegram, start: int, end: int) -> Node:
    meaning = "right"
    if telegram.status == "crc":
        meaning = "wrong"
    elif telegram.status == "level" or None in (telegram.source, telegram.target, telegram.sap):
        meaning = "not checked"
    value = "0x" + telegram.data[start:end].hex().upper()
    return Node("CRC", value, meaning, range(8 * start, 8 * end), wrong=meaning == "wrong")


def _milliseconds(value: int) -> str:
    return f"{value} ms"


def _link_data(fields: _Fields, kind: int | None) -> None:
    if kind in (Command.CONNECT_REQUEST, Command.CONNECT_CONFIRM):
        fields.number("Random number", 4, form="x")
        fields.number("Idle time-out", 2, lambda value: _milliseconds(value) if value else "no supervision")
        fields.prefix()
        fields.number("Dual bus", 1, lambda value: {0: "one bus", 1: "two buses"}.get(value, "reserved"))
    elif kind in (Command.AUTHENTICATION, Command.AUTHENTICATION_ACK):
        fields.number("Authentication number", 4, form="x")
    elif kind == Command.DISCONNECT:
        fields.number("New set-up", 1, lambda value: {0: "not allowed: final", 1: "allowed"}.get(value, "reserved"))
        fields.number("Reason", 1, lambda value: sll.REASONS.get(value, "reserved"), "x")
        words = sll.Disconnect(False, 0, fields.data[fields.at : fields.end]).words
        fields.rest("Text", f'"{visible(words)}"')


def _time_layer(telegram: Telegram, fields: _Fields, kind: int | None) -> list[Node]:
    """The Safe Time Layer, and the message if there is one."""
    above, gist = [], ""
    if kind in (Command.CONNECT_REQUEST, Command.CONNECT_CONFIRM, Command.STARTUP):
        fields.prefix()
        fields.number("Dynamic transfer time", 4, _milliseconds, "s")
        fields.number("Static transfer time", 4, _milliseconds, "s")
    elif kind == Command.SYNC:
        fields.prefix()
        fields.number("Sync number", 4)
        fields.number("Reference time", 4, lambda value: f"{value} ms, when the Sync before this one was sent")
    elif kind in (Command.DATA, Command.MULTICAST_DATA, Command.READY_TO_RUN, Command.RUN):
        end = fields.end
        if message := message_of(telegram):
            children = [_shifted(node, 8 * fields.at) for node in message_nodes(message)]
            bits = range(8 * fields.at, 8 * (fields.at + len(message.data)))
            above.append(Node("Message", "", message.summary, bits, wrong=not message.ok, children=children))
            fields.end = fields.at + len(message.data)
            fields.rest("Application data", "")
            fields.end = end - 4
            fields.rest("Surplus")
        fields.end = end
        gist = fields.number("Time stamp", 4, _milliseconds).meaning
    else:
        return []
    fields.rest("Surplus")
    return [_layer("Safe Time Layer", gist, fields.nodes), *above] if fields.nodes else above


def _shifted(node: Node, by: int) -> Node:
    node.bits = range(node.bits.start + by, node.bits.stop + by)
    for child in node.children:
        _shifted(child, by)
    return node
