"""The summary by cause with which `run` ends."""

from collections.abc import Iterator, Sequence

from core.language import visible
from core.trace.results import Result
from core.views.causes import by_cause

_MOST_CAUSES = 20
_MOST_NAMED = 3


def cause_lines(results: Sequence[Result]) -> Iterator[str]:
    """Under each cause, where to look: the execution, its step and the event of the recording."""
    causes = by_cause(results)
    if causes:
        yield "By cause:"
    for cause in causes[:_MOST_CAUSES]:
        yield f"  {visible(cause.line)}"
        places = [
            f"{each.result.plan.name} ({', '.join(filter(None, (each.place, f'event #{each.seq}')))})"
            for each in cause.instances[:_MOST_NAMED]
        ]
        more = len(cause.instances) - len(places)
        yield f"      {visible('; '.join(places))}" + (f"; and {more:,} more" if more else "")
    if len(causes) > _MOST_CAUSES:
        yield f"  and {len(causes) - _MOST_CAUSES:,} more, which the report and the window list"
