"""The on-board's time limits of SUBSET-059 beside the worst that was measured."""

from collections.abc import Iterator, Sequence

from core.clock import format_duration, format_time
from core.trace.limits import LIMITS
from testdb.reports.document import Heading, Part, Row, Table, Text, bold, paragraph, row, small
from testdb.reports.subject import Entry

_METHOD = (
    "Each is measured wherever an execution shows both cause and effect, and includes the time on the link. "
    "These limits give findings. They change no verdict, and no limit of a case."
)


def limits_section(entries: Sequence[Entry]) -> Iterator[Part]:
    if any(entry.result.longest for entry in entries):
        yield Heading(1, "Time limits of SUBSET-059", "limits")
        yield paragraph(small(_METHOD))
        columns = {"What": 40, "Clause": 14, "Limit": 9, "Worst measured": 15, "Where": 22}
        yield Table(columns, [_row(name, entries) for name in LIMITS])


def _row(name: str, entries: Sequence[Entry]) -> Row:
    limit = LIMITS[name]
    head = limit.what, small(limit.clause), format_duration(limit.time)
    measured = [entry for entry in entries if name in entry.result.longest]
    if not measured:
        return row(*head, Text("not measured", tone="quiet"), "")
    worst = max(measured, key=lambda entry: entry.result.longest[name])
    taken = worst.result.longest[name]
    if taken <= limit.time:
        return row(*head, format_time(taken), small(worst.plan.name))
    remark = "over the limit" if taken > limit.time + worst.run.started.uncertainty else "within the uncertainty of it"
    return row(*head, [bold(format_time(taken), "warning"), small(remark, "warning")], small(worst.plan.name))
