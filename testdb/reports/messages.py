"""A message or a telegram as a row of a report, down to each variable."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from core.clock import Time, format_time
from core.language import Field
from core.trace.events import Event, Traffic
from core.views.describe import describe
from testdb.reports.document import Row, Text, bold, row, small

_REPEATS = 5


def message_row(events: list[Event], origin: Time) -> Row:
    """`events` all carry the same frame."""
    first, said = events[0], describe(events[0])
    assert isinstance(first.body, Traffic)
    decoded = first.body.frame.decoded
    again = ", ".join(f"#{event.seq}" for event in events[1 : _REPEATS + 1]) + (
        " …" if len(events) > _REPEATS + 1 else ""
    )
    lines = [Text(decoded.data.hex(" ").upper(), "code", "quiet"), small(_variables(decoded.header_fields), "")]
    for packet in decoded.packets:
        lines.append(bold(f"{packet.name}: {packet.title}"))
        # One line for each entry of a list, with the lists within it.
        for path, fields in groupby(packet.fields, lambda each: each.path[:2] if len(each.path) > 1 else ()):
            entry = f"{path[0]} {int(path[1]) + 1}: " if path else ""
            lines.append(small(entry + _variables(list(fields)), ""))
    lines += [small(f"{each.severity}: {each.text} ({each.clause})", "warning") for each in decoded.findings]
    return row(
        [format_time(first.time - origin), small(f"#{first.seq}"), small(again and f"again: {again}")],
        [f"{said.source} → {said.target or 'all'}", small(said.channel)],
        lines,
    )


def _variables(fields: Sequence[Field]) -> str:
    return ", ".join(_worded(fields))


def _worded(fields: Sequence[Field]) -> Iterator[str]:
    for (name, _), group in groupby(fields, lambda each: (each.name, each.path)):
        same = list(group)
        first = same[0]
        if first.variable.form.endswith("text"):
            yield f'{name}="{bytes(each.raw for each in same).decode("utf-8", "surrogateescape")}"'
        elif first.variable.form == "hex" and same[-1].bits < 8:
            yield f"{name}=0b{''.join(f'{each.raw:0{each.bits}b}' for each in same)}"
        elif first.variable.form == "hex":
            yield f"{name}=0x{bytes(each.raw for each in same).hex()}"
        else:
            meaning = first.variable.brief(first.value, first.q_scale)
            evident = meaning.split(" ")[0] == str(first.value)
            yield f"{name}={meaning}" if evident else f"{name}={first.value} ({meaning})"
