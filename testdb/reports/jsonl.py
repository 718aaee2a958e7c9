"""The trace as JSON Lines: the columns of the CSV, and under "detail" all that the event holds."""

import json
import re
from dataclasses import asdict
from typing import IO, Any

from core.language import visible
from core.trace.events import Body, Telegram, Traffic
from core.trace.frames import FrameError, Kind
from testdb.reports.job import Job
from testdb.reports.rows import trace_columns, trace_rows

_UNSAFE = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), allow_nan=False).encode


def write(job: Job, file: IO[bytes]) -> None:
    columns = trace_columns(job)
    for event, values in trace_rows(job, columns):
        row = dict(zip(columns, values, strict=True))
        try:
            line = _encode(row | {"detail": _detail(event.body)})
        except ValueError:  # A number such as 1e999, which JSON cannot give back.
            line = _encode(row | {"detail": _frame(event.body) if isinstance(event.body, Traffic) else {}})
        file.write(_UNSAFE.sub(_escape, line).encode("utf-8") + b"\n")


def _escape(found: re.Match[str]) -> str:
    """A byte that was not UTF-8 is spelt out, since strict readers refuse a lone surrogate."""
    character = found[0]
    return "\\" + visible(character) if character >= "\ud800" else f"\\u{ord(character):04x}"


def _frame(traffic: Traffic) -> dict[str, Any]:
    return {"from_device": traffic.from_device, "wire": traffic.wire, "frame": traffic.frame.to_bytes().hex()}


def _as_released(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    """An erratum is marked only where it is open, so that a recording of format 1 exports as it always did."""
    return {name: value for name, value in fields if (name, value) != ("open", False)}


def _detail(body: Body) -> dict[str, Any]:
    if isinstance(body, Telegram):
        return asdict(body) | {"data": body.data.hex()}
    if not isinstance(body, Traffic):
        return asdict(body, dict_factory=_as_released)
    frame, detail = body.frame, _frame(body)
    if frame.kind in (Kind.DATA, Kind.BALISE):
        decoded = frame.decoded
        detail["header"] = decoded.header
        detail["packets"] = [{"NID_PACKET": packet.nid} | packet.values for packet in decoded.packets]
        detail["findings"] = [{"severity": each.severity, "text": each.text} for each in decoded.findings]
    elif frame.kind in (Kind.SIGNAL, Kind.HELLO):
        try:
            detail["json"] = frame.json()
        except FrameError as error:
            detail["findings"] = [{"severity": "error", "text": str(error)}]
    return detail
