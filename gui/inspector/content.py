"""What the inspector shows of an event or of pasted bytes."""

from bisect import bisect_right
from dataclasses import dataclass, field

from core.adaptor import codec
from core.clock import SECOND, Time, format_time
from core.language import Decoded, HexError, decode_message, parse_hex, parse_telegram, read_telegram, visible
from core.layers.lone import layer_of, lone_telegram
from core.trace.events import CULPRIT_NAMES, Event, Finding, Telegram, Traffic
from core.trace.trace import Trace
from core.views import telegrams
from core.views.adaptor import is_serial_frame, message_text, pasted_message
from core.views.describe import blamed_text, describe, finding_text
from core.views.layer_tree import telegram_nodes
from core.views.nodes import Node, message_nodes
from gui.inspector.nodes import event_nodes, message_of

HEX_KINDS = {
    "Detect": "",
    "Message": "message",
    "FDL frame": "fdl",
    "SLL telegram": "sll",
    "Balise": "balise",
    "Test message": "adaptor",
}
_HELD_BACK: Time = 120 * SECOND
"""A listener's finding can wait this long after its event for proof that nothing was lost."""
_MOST_SEARCHED = 100
_MOST_CARRIED = 8


@dataclass(slots=True)
class Content:
    heading: str = ""
    route: str = ""
    nodes: list[Node] = field(default_factory=list)
    data: bytes = b""
    findings: list[str] = field(default_factory=list)
    message: Decoded | None = None
    telegram: Telegram | None = None
    """If there is one, `data` is its bytes and `nodes` are its layers."""


def event_content(trace: Trace, event: Event, origin: Time) -> Content:
    said, body = describe(event), event.body
    parties = f"{said.source} → {said.target or 'all'}" if said.source else ""
    clock = trace.capture.wall_time(event.time).rpartition("T")[2][:12]
    facts = parties, said.channel, format_time(event.time - origin), clock, f"event {event.seq}"
    content = Content(said.text, " · ".join(filter(None, facts)), message=message_of(event))
    lowest = trace[body.carrier] if isinstance(body, Traffic) and body.carrier is not None else event
    if isinstance(lowest.body, Telegram) and lowest.body.layer != "adaptor":
        _take_layers(content, lowest.body)
    elif isinstance(lowest.body, Telegram):
        message = content.message = codec.decode(lowest.body.data)
        signal = [] if lowest is event else [Node("As a signal", children=event_nodes(event, origin))]
        content.nodes, content.data = [*message_nodes(message), *signal], message.data
    else:
        content.nodes = message_nodes(content.message) if content.message else event_nodes(event, origin)
        content.data = body.frame.payload if isinstance(body, Traffic) else b""
    content.findings = _monitored(trace, lowest, event.seq) or _own_findings(content.message)
    return content


def pasted_content(text: str, kind: str) -> Content:
    """`kind` is a value of HEX_KINDS."""
    try:
        data = parse_telegram(text) if kind == "balise" else parse_hex(text)
    except HexError as error:
        return Content("Pasted hex", findings=[str(error)])
    if kind == "adaptor" or (not kind and is_serial_frame(data)):
        return _pasted_test_message(data)
    kind, route = kind or layer_of(data), f"Pasted hex, {len(data)} bytes"
    if kind in ("message", "balise"):
        message = read_telegram(data) if kind == "balise" else decode_message(data)
        return Content(message.summary, route, message_nodes(message), message.data, _own_findings(message), message)
    from core.monitor import lone_findings  # The window starts without the monitor.

    telegram = lone_telegram(data, "fdl" if kind == "fdl" else "sll")
    content = Content(telegrams.telegram_text(telegram), route)
    _take_layers(content, telegram)
    content.findings = [
        visible(finding_text(each, f"the {CULPRIT_NAMES[each.culprit]}")) for each in lone_findings(telegram)
    ]
    return content


def _pasted_test_message(data: bytes) -> Content:
    try:
        message = pasted_message(data)
    except ValueError as error:
        return Content("Pasted hex", findings=[str(error)])
    route, findings = f"Pasted hex, {len(data)} bytes", _own_findings(message)
    return Content(message_text(message), route, message_nodes(message), message.data, findings, message)


def _take_layers(content: Content, telegram: Telegram) -> None:
    content.telegram, content.data = telegram, telegram.data
    content.nodes, content.message = telegram_nodes(telegram), telegrams.message_of(telegram)


def _monitored(trace: Trace, lowest: Event, seq: int) -> list[str]:
    """The findings on an event, on the telegram that carried it, and on all else that this telegram carried."""
    seqs = {lowest.seq, seq}
    if isinstance(lowest.body, Telegram):
        after = trace.events(lowest.seq + 1, lowest.seq + 1 + _MOST_CARRIED)
        seqs |= {each.seq for each in after if isinstance(each.body, Traffic) and each.body.carrier == lowest.seq}
    first, found = bisect_right(trace.findings, lowest.seq), []
    for event in map(trace.__getitem__, trace.findings[first : first + _MOST_SEARCHED]):
        if event.time > lowest.time + _HELD_BACK:
            break
        if isinstance(event.body, Finding) and event.body.event in seqs:
            found.append(blamed_text(event.body, trace))
    return found


def _own_findings(message: Decoded | None) -> list[str]:
    found = message.findings if message else ()
    return [visible(f"{each.severity} at bit {each.bit}: {each.text} ({each.clause})") for each in found]
