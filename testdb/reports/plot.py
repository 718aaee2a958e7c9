"""Draws the lanes of core.views.lanes: brakes, speed, mode, level and STM states on one time axis."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from core.clock import SECOND, Time
from core.language.names import State
from core.trace.results import Result
from core.views.lanes import BUSY, Lane, Lanes, Value
from testdb.reports.drawing import ACCENT, FAINT, INK, RULE, TONES, WIDTH, Box, Figure, Label, Line, Shape, Strip
from testdb.reports.lettering import printable, shortened, width_of

LEFT, RIGHT = 150, WIDTH - 14
_SIZE = 11
_RAISED = TONES["FAIL"]


@dataclass(frozen=True, slots=True)
class _Axis:
    start: Time
    stop: Time
    origin: Time

    def x(self, time: Time) -> float:
        return LEFT + (RIGHT - LEFT) * (time - self.start) / (self.stop - self.start)

    def spans(self, lane: Lane, until: Time) -> Iterator[tuple[float, float, Value]]:
        for begin, end, value in lane.spans(self.start, until):
            yield self.x(begin), self.x(end), value


def plot_figure(lanes: Lanes, result: Result) -> Figure:
    """From just before the first step to the end."""
    origin, first_step = result.started, result.steps[0].time if result.steps else result.started
    start = max(origin, first_step - (lanes.end - first_step) // 25)
    axis = _Axis(start, max(lanes.end, start + SECOND // 10), origin)
    strips = [_lane(lane, axis, lanes.end) for lane in (lanes.steps, *lanes.lanes) if _tells(lane, axis, result)]
    return Figure("Brakes and states against time", _scale(axis), strips)


def _tells(lane: Lane, axis: _Axis, result: Result) -> bool:
    """An STM under test has no brake outputs, and a train that stands still needs no curve of its distance."""
    if result.plan.side == "stm" and not lane.times:
        return False
    return lane.key != "distance" or len({value for _, _, value in lane.spans(axis.start, axis.stop)} - {None}) > 1


def _scale(axis: _Axis) -> Strip:
    rough = (axis.stop - axis.start) / 10
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    strip = Strip(22, [Label(LEFT - 20, 13, "Time, s", FAINT, _SIZE, anchor="end")])
    strip.shapes.append(Line(((LEFT, 20.5), (RIGHT, 20.5)), FAINT))
    for time in range(-((axis.origin - axis.start) // step) * step, axis.stop - axis.origin + 1, step):
        x = axis.x(axis.origin + time)
        strip.shapes += [
            Line(((x, 16), (x, 20.5)), FAINT),
            Label(x, 13, f"{time / SECOND:g}", FAINT, _SIZE, False, "middle"),
        ]
    return strip


def _lane(lane: Lane, axis: _Axis, until: Time) -> Strip:
    spans = list(axis.spans(lane, until))
    varies = lane.quantity.shape == "curve" and len({value for _, _, value in spans} - {None}) > 1
    height = 48 if varies else 22
    title = shortened(printable(lane.quantity.title), LEFT - 12, _SIZE)
    shapes = _curve(lane, spans, height) if varies else _blocks(lane, spans, height)
    return Strip(height, [Label(LEFT - 8, height / 2 + 4, title, INK, _SIZE, anchor="end"), *shapes])


def _blocks(lane: Lane, spans: list[tuple[float, float, Value]], height: float) -> Iterator[Shape]:
    # The briefest brake command must be seen, so what is raised is drawn last, and never thinner than a line.
    for left, right, value in sorted(spans, key=lambda span: span[2] is True):
        word = printable(lane.word(value))
        width = max(right - left - 1, 1.5)
        if value is True:
            ink = _RAISED[0]
            yield Box(left, 3, width, height - 5, _RAISED[1])
            yield Line(((left, height - 2), (left, 3), (left + width, 3)), ink, 1.6)
        elif value is None:
            ink = FAINT
            yield Line(((left, height - 2.5), (right, height - 2.5)), RULE, dashed=True)
        else:
            tone = "warning" if value in (BUSY, State.FA) else "accent" if lane.key == "steps" else "quiet"
            ink = INK
            yield Box(left, 3, width, height - 5, TONES[tone][1])
            yield Line(((left, 3), (left, height - 2)), FAINT)
        if (needed := width_of(word, _SIZE, value is True)) + 3 <= width:
            yield Label(left + min(4, (width - needed) / 2), height / 2 + 4.5, word, ink, _SIZE, value is True)


def _curve(lane: Lane, spans: list[tuple[float, float, Value]], height: float) -> Iterator[Shape]:
    known = [value for _, _, value in spans if isinstance(value, float)]
    low, high = min(known), max(known)
    yield Line(((LEFT, height - 3.5), (RIGHT, height - 3.5)), RULE)
    for is_known, stretch in groupby(spans, lambda span: span[2] is not None):
        points = [
            (x, height - 4 - (height - 20) * (value - low) / (high - low))
            for left, right, value in stretch
            if isinstance(value, float)
            for x in (left, right)
        ]
        if is_known:
            yield Line(tuple(points), ACCENT, 1.4)
    yield Label(LEFT + 4, 12, f"{lane.word(low)} to {lane.word(high)}", FAINT, 10)
