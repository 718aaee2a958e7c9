"""The summary by cause of a report."""

from collections.abc import Collection, Iterator

from core.views.causes import Cause, by_cause
from testdb.reports.document import Heading, Part, Row, Table, Text, bold, paragraph, row, small
from testdb.reports.subject import Entry

_MOST_NAMED = 30


def causes_section(entries: list[Entry], in_full: Collection[int]) -> Iterator[Part]:
    """`in_full` has the numbers of the entries with a chapter to link to."""
    entry_of = {id(entry.result): entry for entry in entries}

    def line(cause: Cause) -> Row:
        places = []
        for each in cause.instances[:_MOST_NAMED]:
            entry = entry_of[id(each.result)]
            text = ", ".join(filter(None, (entry.plan.name, each.place, f"#{each.seq}")))
            places.append(Text(text, "small", link=entry.anchor if entry.number in in_full else ""))
        if more := len(cause.instances) - len(places):
            places.append(small(f"and {more:,} more"))
        example = cause.instances[0].observed
        return row(
            [
                bold(cause.line, cause.verdict.value),
                small(f"For example: {example}" if example not in cause.text else ""),
            ],
            places,
        )

    if causes := by_cause(entry.result for entry in entries):
        yield Heading(1, "Causes", "causes")
        yield paragraph(small("The largest first. An execution with several faults of its own is under each."))
        yield Table({"Cause": 52, "Evidence": 48}, [line(cause) for cause in causes])
