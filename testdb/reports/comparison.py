"""Two recordings compared, and that comparison as a report."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from core.clock import Time, format_time
from core.errors import InputError
from core.filter import parse_filter
from core.language.text import counted
from core.trace.events import Event
from core.trace.results import Result
from core.views.alignment import Alignment, Message, Pair, align
from core.views.compare import Comparison, compare
from testdb.disk import whole_file
from testdb.recording import Recording, select
from testdb.reports.document import Document, Heading, Part, Row, Table, Text, badge, bold, facts, paragraph, row, small
from testdb.reports.formats import check_target

ENDINGS = (".html", ".pdf")
MOST_ROWS = 2000
_CONTEXT = 2
"""So many equal messages are shown on each side of a difference."""
_METHOD = (
    "Each direction of each connection is aligned on its own. Times, padding, readings of a clock, signals, the "
    "odometer and repetitions of a status are not compared, nor is the order between two connections or directions."
)


@dataclass(frozen=True, slots=True)
class Compared:
    paths: tuple[Path, Path]
    simulated: bool
    messages: Alignment
    results: Comparison
    tolerance: Time
    """Delays that differ by no more count as equal."""
    names: tuple[str, str]
    """Of the recordings, each with the logs that it was imported from."""

    @property
    def changed_verdicts(self) -> int:
        """Of the executions that both have."""
        return sum(1 for change in self.results.verdicts if change.before and change.after)

    @property
    def differs(self) -> bool:
        return self.messages.first_difference is not None or self.changed_verdicts > 0


def compare_recordings(a: Recording, b: Recording) -> Compared:
    """Raises InputError."""
    tolerance = sum(each.run.uncertainty for each in (a, b) if each.run)
    messages, results = align(_on_the_bus(a), _on_the_bus(b)), compare(a.results, b.results, tolerance)
    simulated, names = a.simulated or b.simulated, (trace_name(a), trace_name(b))
    return Compared((a.path, b.path), simulated, messages, results, tolerance, names)


def trace_name(recording: Recording) -> str:
    logs = ", ".join(file.name for file in recording.capture.files)
    return f"{logs} ({recording.path.name})" if logs else recording.path.name


def _on_the_bus(recording: Recording) -> Iterator[Event]:
    wanted = parse_filter("kind == message or kind == connect or kind == disconnect")
    return map(recording.__getitem__, select(recording, wanted))


def check_report(path: Path, overwrite: bool) -> None:
    """InputError if the comparison could not be written there."""
    if path.suffix.lower() not in ENDINGS:
        raise InputError(f"cannot write {path}: a comparison is written as {' or '.join(ENDINGS)}")
    check_target(path, overwrite)


def export_comparison(compared: Compared, path: Path, overwrite: bool = False) -> None:
    """Write the file whole or not at all. Raises InputError."""
    check_report(path, overwrite)
    if path.suffix.lower() == ".pdf":
        from testdb.reports.pdf import write_document
    else:
        from testdb.reports.html import write_document  # type: ignore[assignment]
    notice = "SIMULATED: at least one of these traces is of a simulated device" if compared.simulated else ""
    names = " and ".join(compared.names)
    with whole_file(path, overwrite=overwrite) as file:
        write_document(Document("Comparison of two traces", names, _parts(compared), notice), file)


def headline(messages: Alignment) -> str:
    """The first difference in one sentence."""
    if not messages.pairs:
        return "Neither trace has a message to compare."
    if messages.first_difference is None:
        return "The two traces have the same messages."
    in_a = {pair.a.frame.nid_stm for pair in messages.pairs if pair.a}
    in_b = {pair.b.frame.nid_stm for pair in messages.pairs if pair.b}
    if not in_a & in_b:
        return "The two traces have no STM in common."
    pair = messages.pairs[messages.first_difference]
    times = (f"{format_time(each.time)} in {name}" for name, each in (("A", pair.a), ("B", pair.b)) if each)
    outcome = "has changed" if pair.outcome == "changed" else f"is {pair.outcome}"
    return f"First difference, at {' and '.join(times)}: {pair.either.text} ({pair.either.route}) {outcome}."


def _parts(compared: Compared) -> Iterator[Part]:
    messages = compared.messages
    yield paragraph(bold(headline(messages)), messages.summary, tone="warning" if compared.differs else "accent")
    yield facts([("A", compared.names[0]), ("B", compared.names[1]), ("Method", _METHOD)])
    yield from _results(compared)
    if messages.first_difference is not None:
        yield Heading(1, "Messages", "messages")
        rows = list(_message_rows(messages))
        yield Table({"Connection": 20, "A": 26, "B": 26, "Difference": 28}, rows)


def _results(compared: Compared) -> Iterator[Part]:
    results = compared.results
    if not results.unchanged and not compared.changed_verdicts:
        return
    yield Heading(1, "Verdicts", "verdicts")
    yield paragraph(f"{counted(compared.changed_verdicts, 'verdict')} changed; {results.unchanged:,} stayed the same.")
    if results.edited:
        cases = ", ".join(dict.fromkeys(plan.case for plan in results.edited))
        yield paragraph(
            f"Steps, limits or declared delays differ in {cases}, so a change there need not be the device's."
        )
    if results.verdicts:
        rows = [row(each.plan.name, _verdict(each.before), _verdict(each.after)) for each in results.verdicts]
        yield Table({"Execution": 20, "A": 40, "B": 40}, rows)
    if results.delays:
        yield Heading(1, "Delays", "delays")
        rows = [
            row(each.plan.name, each.step, each.check.text, _delay(each.before), _delay(each.after))
            for each in results.delays[:MOST_ROWS]
        ]
        yield Table({"Execution": 20, "Step": 7, "Expected": 45, "A": 14, "B": 14}, rows)


def _verdict(result: Result | None) -> list[Text]:
    return [badge(result.verdict, result.findings), small(result.reason)] if result else [small("not run")]


def _delay(time: Time | None) -> str:
    return "not measured" if time is None else format_time(time)


def _message_rows(messages: Alignment) -> Iterator[Row]:
    shown, first = 0, True
    for same, group in groupby(messages.pairs, key=lambda pair: pair.outcome == "same"):
        pairs = list(group)
        if same and len(pairs) > 2 * _CONTEXT + 1:
            yield from map(_row, pairs[:_CONTEXT])
            yield row(small(f"{len(pairs) - 2 * _CONTEXT:,} more messages are the same"), tone="quiet")
            pairs = pairs[-_CONTEXT:]
        if first and not same:
            yield row(bold("First difference", "FAIL"), tone="FAIL")
            first = False
        for pair in pairs:
            if shown == MOST_ROWS:
                yield row(bold(f"The list ends after {MOST_ROWS:,} messages. The window shows all."), tone="quiet")
                return
            shown += 1
            yield _row(pair)


def _row(pair: Pair) -> Row:
    if pair.outcome == "same":
        return row(small(pair.either.route), _message(pair.a), _message(pair.b), "")
    lines = [small(f"{each.name}: {each.expected} → {each.observed}", "") for each in pair.differences]
    return row(
        small(pair.either.route), _message(pair.a), _message(pair.b), [bold(pair.outcome), *lines], tone="warning"
    )


def _message(message: Message | None) -> list[Text]:
    return [Text(message.text), small(format_time(message.time))] if message else []
