"""Recordings: the trace of a run in an `.stmrec` file, saved as it goes (docs/recordings.md)."""

from testdb.recording.annotations import Annotation, Annotations, Details
from testdb.recording.outline import Summary
from testdb.recording.recording import SUFFIX, Recording, read_summary
from testdb.recording.selection import select, select_in_parts

__all__ = [
    "SUFFIX",
    "Annotation",
    "Annotations",
    "Details",
    "Recording",
    "Summary",
    "read_summary",
    "select",
    "select_in_parts",
]
