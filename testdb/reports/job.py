"""One export at work: its subject, its options, its progress and the events that it covers."""

from collections.abc import Callable, Iterator, Sequence

from core.filter import Filter
from core.trace.events import Event
from core.trace.shape import Shape
from testdb.recording import select_in_parts
from testdb.recording.recording import block_parts
from testdb.recording.selection import shapes_in
from testdb.reports.options import Options
from testdb.reports.subject import Run, Subject


class Cancelled(Exception):
    """The user called the export off. No file is left."""


class Progress:
    """How far an export has come, and whether it is still wanted."""

    def __init__(
        self, progress: Callable[[float], None] | None = None, cancelled: Callable[[], bool] | None = None
    ) -> None:
        self._progress = progress
        self._cancelled = cancelled
        self._done = self._until = self._rate = 0.0
        self._told = -1

    def stage(self, units: int, until: float = 1.0) -> None:
        """The next so many units of work bring the export to this share of the whole."""
        self._done, self._until = self._until, until
        self._rate = (until - self._done) / max(units, 1)

    def advance(self, units: int = 0) -> None:
        """Raises Cancelled."""
        self._done = min(self._done + units * self._rate, self._until)
        if self._progress and (thousandths := int(self._done * 1000)) > self._told:
            self._told = thousandths
            self._progress(self._done)
        if self._cancelled and self._cancelled():
            raise Cancelled


class Job(Progress):
    def __init__(
        self,
        subject: Subject,
        options: Options,
        progress: Callable[[float], None] | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> None:
        super().__init__(progress, cancelled)
        self.subject = subject
        self.options = options
        self.filter = options.filter if options.filter and not options.filter.empty else None
        self.notes: list[str] = []
        """What the user should hear about the file, one line each."""

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def spans(self) -> list[tuple[Run, range]]:
        """The stretches of trace that the export covers: whole recordings, unless executions were picked."""
        if self.subject.left_out:
            return [(entry.run, entry.span) for entry in self.subject.entries]
        return [(run, range(run.count)) for run in self.subject.runs]

    def shapes(self, run: Run) -> set[Shape]:
        """What kinds of event the whole recording has."""
        found: set[Shape] = set()
        for shapes in shapes_in(run.recording, run.count):
            found |= shapes
            self.advance()
        return found

    def matches(self, run: Run, span: range, otherwise: Filter | None = None) -> Iterator[Sequence[int]]:
        """The seqs that pass the filter, a block at a time. Each event looked at is a unit of work.

        `otherwise` serves if the export has no filter.
        """
        if (chosen := self.filter or otherwise) is None:
            yield from self._blocks(span)
            return
        before = span.start
        for done, seqs in select_in_parts(run.recording, chosen, span.start, span.stop):
            yield seqs
            self.advance(done - before)
            before = done

    def events(self, run: Run, span: range, otherwise: Filter | None = None) -> Iterator[Event]:
        """Those that pass the filter."""
        for seqs in self.matches(run, span, otherwise):
            if isinstance(seqs, range):
                yield from run.recording.events(seqs.start, seqs.stop)
            else:
                yield from map(run.recording.__getitem__, seqs)

    def all_events(self, run: Run, span: range) -> Iterator[Event]:
        for seqs in self._blocks(span):
            yield from run.recording.events(seqs.start, seqs.stop)

    def _blocks(self, span: range) -> Iterator[range]:
        start = span.start
        for _, part in block_parts(span):
            yield range(start, start + len(part))
            self.advance(len(part))
            start += len(part)
