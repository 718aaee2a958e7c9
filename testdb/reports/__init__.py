"""Reports and exports (docs/reports.md). Each is a function of recordings, never of the case library."""

from testdb.reports.formats import FORMATS, Format, check_target, export
from testdb.reports.job import Cancelled
from testdb.reports.options import LENGTHS, Length, Options, Pictures

__all__ = ["FORMATS", "LENGTHS", "Cancelled", "Format", "Length", "Options", "Pictures", "check_target", "export"]
