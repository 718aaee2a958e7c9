"""What the user chooses about an export."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol, TypeAlias, get_args

from core.filter import Filter
from testdb.campaign import Key
from testdb.recording import Details

Length: TypeAlias = Literal["summary", "failures", "everything"]
LENGTHS: tuple[Length, ...] = get_args(Length)


class Pictures(Protocol):
    """What only Qt can draw. gui/parts/pictures.py implements it. Any thread may call it."""

    def dmi(self, signals: Mapping[str, Any]) -> bytes:
        """A PNG of the display that these `dmi_*` values describe, four wide by three high."""

    def rasterise(self, svg: str, width: int, height: int) -> list[bytes]:
        """The rows of pixels from the top, with three bytes to a pixel: red, green and blue."""


@dataclass(frozen=True, slots=True)
class Options:
    length: Length = "everything"
    """Of HTML and PDF. "failures" gives in full each execution that is neither a clean PASS nor ruled out."""
    filter: Filter | None = None
    """Picks the events of traces, diagrams and message lists. It never hides a verdict, a check or a finding."""
    results: bool = False
    """CSV and XLSX hold the results instead of the trace."""
    cases: tuple[str, ...] = ()
    """Case ids or their leading parts, as on the command line. With none, and no `executions`, all."""
    executions: tuple[Key, ...] = ()
    details: Details = field(default_factory=Details)
    """What is filled in here goes before the details of the recording or the campaign."""
    strict: bool = False
    """In JUnit, any error that the monitor lays to the device is a failure, whatever the verdict."""
    overwrite: bool = False
    pictures: Pictures | None = None
    """Without it the DMI is given in words, and there is no PNG."""
