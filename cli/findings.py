"""What `run` says of the monitor's findings."""

import re

from core.language import visible
from core.trace.events import CULPRIT_NAMES, Finding

_FIGURE = re.compile(r"(?<![\w-])[0-9][0-9.]*")
"""A time, a count or a value, but not the number in a name such as STM-2."""
_MOST_LINES = 500


class FindingLines:
    """A fault shows in execution after execution, so each distinct finding is told once."""

    def __init__(self) -> None:
        self._told: set[tuple[str, ...]] = set()
        self._fresh: list[str] = []
        self.device_errors = 0

    def notice(self, finding: Finding) -> None:
        if finding.device_error:
            self.device_errors += 1
        gist = finding.rule, finding.culprit, finding.clause, _FIGURE.sub("", finding.text)
        if finding.severity == "note" or finding.intended or gist in self._told or len(self._told) == _MOST_LINES:
            return
        self._told.add(gist)
        culprit = CULPRIT_NAMES[finding.culprit] + (" that the bench plays" if finding.by_bench else "")
        text = f"monitor {finding.severity}, {culprit}: {finding.text} ({finding.clause}, rule {finding.rule})"
        self._fresh.append(visible(text))
        if len(self._told) == _MOST_LINES:
            self._fresh.append("further findings are in the recording only")

    def take(self) -> list[str]:
        """The lines since the last call."""
        fresh, self._fresh = self._fresh, []
        return fresh
