"""The frames of a trace as pcapng. Each packet is one frame of the bench link, worded in its comment."""

import struct
from datetime import datetime
from typing import IO

from core.clock import SECOND, Time
from core.language import visible
from core.trace.events import Event, Traffic
from core.version import VERSION
from core.views.describe import describe
from testdb.reports.job import Job
from testdb.reports.subject import Run

LINKTYPE_USER0 = 147
_SECTION, _INTERFACE, _PACKET = 0x0A0D0D0A, 1, 6
_COMMENT, _NAME, _FLAGS, _APPLICATION = 1, 2, 2, 4
_INBOUND, _OUTBOUND = 1, 2
_LONGEST_TEXT = 8000


def write(job: Job, file: IO[bytes]) -> None:
    subject, spans = job.subject, job.spans()
    job.stage(sum(len(span) for _, span in spans))
    about = [
        "Frames of the STM Bench link. Inbound is from the device under test.",
        *(f"{run.name}{' (simulated device)' * run.simulated}, SHA-256 {run.sha256}" for run in subject.runs),
        f"Filter: {job.filter.text}" if job.filter else "",
        subject.selection,
    ]
    options = [*(_text(_COMMENT, each) for each in about if each), _text(_APPLICATION, f"STM Bench {VERSION}")]
    file.write(_block(_SECTION, struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1), options))
    for run in subject.runs:
        name = _text(_NAME, f"{run.started.link} {run.name}")
        file.write(_block(_INTERFACE, struct.pack("<HHI", LINKTYPE_USER0, 0, 0), [name]))
    for run, span in spans:
        interface, start = subject.runs.index(run), _epoch(run)
        for event in job.events(run, span):
            if isinstance(event.body, Traffic):
                file.write(_packet(event, event.body, interface, start, run.comments.get(event.seq, "")))


def _epoch(run: Run) -> Time:
    try:
        return max(0, round(datetime.fromisoformat(run.started.wall_time).timestamp() * SECOND))
    except (ValueError, OSError):
        return 0


def _packet(event: Event, traffic: Traffic, interface: int, start: Time, remark: str) -> bytes:
    data, said = traffic.frame.to_bytes(), describe(event)
    options = [
        _text(_COMMENT, f"{said.source} -> {said.target or 'all'} ({said.channel}): {said.text} [#{event.seq}]"),
        *([_text(_COMMENT, remark)] if remark else []),
        _option(_FLAGS, struct.pack("<I", _INBOUND if traffic.from_device else _OUTBOUND)),
    ]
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
