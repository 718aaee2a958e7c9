"""The filter with which the table and the diagram fold routine traffic away, and show nothing twice."""

from core.filter.parser import parse_filter
from core.filter.tokens import tokenize
from core.filter.tree import Filter

_OF_TELEGRAMS = (
    *("address", "source", "target", "sap", "bus", "safety_level", "command", "sequence", "status"),
    *("telegram", "duplicate"),
)


def folded(chosen: Filter) -> Filter:
    """Of two events that say the same, the one that `chosen` asks about stays. Raises FilterError."""
    if chosen.empty:
        return parse_filter("not periodic and not duplicate")
    if any(token.kind == "word" and token.text.casefold() in _OF_TELEGRAMS for token in tokenize(chosen.text)):
        return parse_filter(f"not periodic and ({chosen.text})")
    return parse_filter(f"not periodic and not (duplicate and kind == telegram) and ({chosen.text})")
