"""Display filters such as `stm == 20 and NID_STMSTATE == FA` (docs/filter.md)."""

from core.filter.assist import Completions, completions, filter_for
from core.filter.folding import folded
from core.filter.parser import MAX_DEPTH, MAX_LENGTH, parse_filter
from core.filter.tokens import FilterError
from core.filter.tree import Filter

__all__ = [
    "MAX_DEPTH",
    "MAX_LENGTH",
    "Completions",
    "Filter",
    "FilterError",
    "completions",
    "filter_for",
    "folded",
    "parse_filter",
]
