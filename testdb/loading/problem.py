"""A mistake in a case file or a profile, with its place."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from core.errors import InputError


@dataclass(frozen=True, slots=True, order=True)
class Problem:
    path: Path
    line: int
    """From 1, as is the column. A problem of the whole file is on its first line."""
    column: int
    text: str
    case: str = field(default="", compare=False)
    """For a mistake in a shared file, the first case in which it showed."""

    def __str__(self) -> str:
        return f"{self.path}:{self.line}: {self.text}" + (f" (in case {self.case})" if self.case else "")


class FileError(InputError):
    """Its message is the first problem."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(dict.fromkeys(problems))
        more = len(self.problems) - 1
        super().__init__(f"{self.problems[0]}" + (f" ({more} more: see stmbench check)" if more else ""))


class LimitError(FileError):
    """A limit of size was reached. Trying the file's other variants would only take long."""
