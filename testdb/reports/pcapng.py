"""The frames of a trace as pcapng. Each packet is one frame of the bench link or of the bus, worded in its comment."""

import struct
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import IO

from core.clock import SECOND, Time
from core.language import visible
from core.layers import exported
from core.layers.exported import BusPacket
from core.trace.events import Body, Event, Incomplete, LinkChanged, Telegram, Traffic
from core.trace.frames import Frame, Kind
from core.trace.shape import TELEGRAM, TRAFFIC, Shape
from core.version import VERSION
from core.views.describe import describe
from testdb.reports.job import Job
from testdb.reports.subject import Run

LINKTYPE_USER0 = 147
_SECTION, _INTERFACE, _PACKET = 0x0A0D0D0A, 1, 6
_COMMENT, _NAME, _FLAGS, _APPLICATION = 1, 2, 2, 4
_INBOUND, _OUTBOUND = 1, 2
_LONGEST_TEXT = 8000
_MOST_CARRIED = 8


def write(job: Job, file: IO[bytes]) -> None:
    subject, spans = job.subject, job.spans()
    job.stage(sum(len(span) for _, span in spans))
    shapes = [job.shapes(run) for run in subject.runs]
    on_bus = [any(each.channel == "bus" or each.type == TELEGRAM for each in own) for own in shapes]
    about = [
        "Frames of the STM Bench link. Inbound is from the device under test.",
        "Frames and telegrams of the bus have link type USER1." if any(on_bus) else "",
        *(f"{run.name}{' (simulated device)' * run.simulated}, SHA-256 {run.sha256}" for run in subject.runs),
        f"Filter: {job.filter.text}" if job.filter else "",
        subject.selection,
        *_reading(subject.runs, set().union(*shapes)).comments(),
    ]
    options = [*(_text(_COMMENT, each) for each in about if each), _text(_APPLICATION, f"STM Bench {VERSION}")]
    file.write(_block(_SECTION, struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1), options))
    interfaces = [(index, LINKTYPE_USER0) for index in range(len(subject.runs))]
    interfaces += [(index, exported.LINK_TYPE) for index, used in enumerate(on_bus) if used]
    for index, link_type in interfaces:
        name = _text(_NAME, f"{subject.runs[index].started.link} {subject.runs[index].name}")
        file.write(_block(_INTERFACE, struct.pack("<HHI", link_type, 0, 0), [name]))
    for run, span in spans:
        index, start = subject.runs.index(run), _epoch(run)
        # Where a capture does not show which end is the bench, no frame is inbound or outbound.
        directed = not run.recording.capture.overheard or any(s.type == TRAFFIC and s.by_bench for s in shapes[index])
        for event, data, remarks in _packets(run, job.events(run, span), on_bus[index]):
            link_type = exported.LINK_TYPE if isinstance(data, BusPacket) else LINKTYPE_USER0
            file.write(_packet(event, data, interfaces.index((index, link_type)), start, remarks, directed))


def _reading(runs: Sequence[Run], shapes: set[Shape]) -> exported.Reading:
    """What an import needs to judge the frames as they were judged here."""
    uncertainties = [run.started.uncertainty for run in runs if run.recording.capture.overheard]
    saps = {s.sap: s.function for s in shapes if s.sap is not None and s.function is not None and s.function != s.sap}
    return exported.Reading(max(uncertainties, default=None), saps)


def _packets(run: Run, events: Iterable[Event], on_bus: bool) -> Iterator[tuple[Event, BusPacket | Frame, list[str]]]:
    """Each with the user's comments. What a telegram carried is written as that telegram, and only once."""
    written = -1
    for event in events:
        body = event.body
        if isinstance(body, Traffic) and body.carrier is not None and body.channel == "bus":
            if body.carrier <= written:
                continue
            event = run.recording[body.carrier]
            body = event.body
        seqs = [event.seq]
        if isinstance(body, Telegram):
            written = event.seq
            seqs += _carried(run, event.seq) if run.comments else []
        if data := _content(body, on_bus):
            yield event, data, [run.comments[seq] for seq in seqs if run.comments.get(seq)]


def _carried(run: Run, seq: int) -> list[int]:
    after = run.recording.events(seq + 1, seq + 1 + _MOST_CARRIED)
    return [each.seq for each in after if isinstance(each.body, Traffic) and each.body.carrier == seq]


def _content(body: Body, on_bus: bool) -> BusPacket | Frame | None:
    match body:
        case Telegram():
            route = body.source, body.target, body.sap, body.bus
            return BusPacket(body.layer, body.data, body.sender, *route, body.status, body.command is not None)
        case Traffic(frame, sender) if body.channel == "bus" and frame.kind == Kind.DATA:
            return BusPacket("message", frame.payload, sender, sap=frame.sap)
        case Traffic():
            return body.frame
        case LinkChanged("damaged", text) if on_bus:
            return BusPacket("gap", visible(text).encode("utf-8"))
        case Incomplete(text) if on_bus:
            return BusPacket("incomplete", visible(text).encode("utf-8"))
    return None


def _epoch(run: Run) -> Time:
    try:
        return max(0, round(datetime.fromisoformat(run.started.wall_time).timestamp() * SECOND))
    except (ValueError, OSError):
        return 0


def _packet(
    event: Event, content: BusPacket | Frame, interface: int, start: Time, remarks: list[str], directed: bool
) -> bytes:
    data, said = content.pack() if isinstance(content, BusPacket) else content.to_bytes(), describe(event)
    route = f"{said.source} -> {said.target or 'all'} ({said.channel}): " if said.source else ""
    options = [_text(_COMMENT, each) for each in (f"{route}{said.text} [#{event.seq}]", *remarks)]
    if directed and isinstance(event.body, Traffic | Telegram):
        options.append(_option(_FLAGS, struct.pack("<I", _OUTBOUND if event.body.by_bench else _INBOUND)))
    high, low = divmod(start + event.time, 2**32)  # Microseconds are the format's default.
    return _block(_PACKET, struct.pack("<5I", interface, high, low, len(data), len(data)) + _padded(data), options)


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def _option(code: int, value: bytes) -> bytes:
    return struct.pack("<HH", code, len(value)) + _padded(value)


def _text(code: int, text: str) -> bytes:
    return _option(code, visible(text)[:_LONGEST_TEXT].encode("utf-8"))


def _block(kind: int, body: bytes, options: list[bytes]) -> bytes:
    content = b"".join([body, *options, _option(0, b"")])
    length = struct.pack("<I", len(content) + 12)
    return struct.pack("<I", kind) + length + content + length
