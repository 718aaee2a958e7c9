"""Which of a case's requirements a finding breaks (docs/verdicts.md)."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from core.monitor.rules import RULES
from core.trace.events import Finding

_DEFAULT_DOCUMENT = "35"
_ITEM = r"[a-z]|[A-Q]?[0-9]{1,2}[a-z]?"
"""A lettered item, or the id of a row in a table of conditions: b, 4a, A16."""
_PARTS = re.compile(
    r"(?i:(?:SUBSET|SS)[-\u2010-\u2015 ]?0*(?P<document>[0-9]+(?:-[0-9]+)*)"
    r"(?P<edition> \(Baseline [12]\))?(?: \(?v(?:ersion)? ?[0-9.]+\)?)?)"
    r"|(?P<remark>\([^)]*\)|\[[^]]*\])"
    r"|(?P<number>(?<![\w.])[0-9]{1,3}(?:\.[0-9]{1,3})*(?![0-9]))"
    r"|(?P<letter>(?<![^\W0-9])[a-z]\b)"
    r"|(?P<word>[^\W0-9]\w*)"
)

# A rule cites one clause. These rules break only some of its items, or break further clauses with it.
_BREAKS = {
    "button-stamp": "13.4.4.3, 13.4.4.4",
    "data-entry-timeout": "10.7.4.9, 10.7.4.5, 10.7.4.8",
    "data-view-timeout": "10.8.1.5, 10.8.1.3",
    "fa-order-early": "10.3.2.4 (C16, D16, E16, F16, N16, O16)",
    "fa-order-missing": "10.3.2.6, 10.3.2.4 (A16, B16, C16, D16, E16, F16, L16, N16, O16, Q16)",
    "odometer-distance": "12.3.1.1, 12.3.1.3, 12.3.1.4, 12.3.1.5",
    "odometer-speed": "12.2.1.1, 12.2.1.2, 12.2.1.3",
    "order-missing": "10.3.2.6, 10.3.2.4 (A2, A3, A4a, A9, B4a, E4a, I4a, K4a, L4a)",
    "order-unfounded": "10.3.2.4 (A2, A3, A4a, A9)",
    "second-stm": "10.3.2.4 (A6, B6, A9)",
    "state-change-unreported": "9.3.1.4 c",
    "state-report-missing": "9.3.1.4 b",
    "state-report-timeout": "10.3.2.4 (C16, D16, E16, F16), 9.2.1.2",
    "state-request": "10.3.2.4 (A16)",
    "state-transition": "9.2.1.1, 9.2.1.2",
    "stop-missing": "10.7.4.3 a, b",
}
# The same, where each side has its own clause.
_BREAKS_BY_SIDE = {
    ("version-check", "stm"): "7.1.2.4",
    ("version-first", "stm"): "7.1.2.1, 7.1.2.3",
    ("version-first", "onboard"): "7.1.2.2",
}


@dataclass(frozen=True, slots=True)
class Citation:
    document: str
    """The number of the SUBSET. An older baseline is another document, since its clauses have other numbers."""
    number: tuple[int, ...]
    items: frozenset[str] = frozenset()
    """With none, the whole clause."""

    def covers(self, broken: "Citation") -> bool:
        """A clause covers its sub-clauses. Items narrow it only where both citations name some."""
        if self.document != broken.document or self.number != broken.number[: len(self.number)]:
            return False
        if self.number != broken.number or not self.items or not broken.items:
            return True
        return not self.items.isdisjoint(broken.items)


@lru_cache(maxsize=1024)
def citations(text: str) -> tuple[Citation, ...]:
    """Those in "SUBSET-035 10.3.2.4 (A3), 10.7.4.9 a, b". Words in brackets are a remark, and narrow nothing."""
    document = _DEFAULT_DOCUMENT
    found: list[Citation] = []
    for part in _PARTS.finditer(text):
        items: list[str] = []
        if part["document"]:
            document = part["document"] + (part["edition"] or "").lower()
        elif part["word"] and not found and part.start() == 0:
            document = part["word"]  # Such as a supplier's own specification.
        elif part["number"] and ("." in part["number"] or not found):
            found.append(Citation(document, tuple(map(int, part["number"].split(".")))))
        elif part["letter"]:
            items = [part["letter"]]
        elif part["remark"]:
            listed = [each.strip() for each in part["remark"][1:-1].split(",")]
            items = listed if all(re.fullmatch(_ITEM, each) for each in listed) else []
        if items and found:
            found[-1] = Citation(found[-1].document, found[-1].number, found[-1].items.union(items))
    return tuple(found)


def broken_requirements(finding: Finding, requirements: Iterable[str]) -> list[str]:
    cited = finding.clause
    if finding.rule in RULES and cited == RULES[finding.rule].clause:  # Else the finding has a nearer clause.
        cited = _BREAKS_BY_SIDE.get((finding.rule, finding.culprit)) or _BREAKS.get(finding.rule, cited)
    return [
        requirement
        for requirement in requirements
        if any(listed.covers(broken) for listed in citations(requirement) for broken in citations(cited))
    ]
