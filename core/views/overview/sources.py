"""Words for where a capture came from, and for what of it could not be read."""

import re

from core.clock import Time
from core.language import visible
from core.language.text import counted
from core.trace.capture import Capture


def clock_text(capture: Capture, time: Time) -> str:
    """What the log's own clock showed, to the millisecond. Empty where it has none."""
    return re.sub(r"(\.\d{3})\d{3}", r"\1", capture.wall_time(time)).replace("T", " ")


def content_text(capture: Capture) -> str:
    """Empty until the capture has ended."""
    ending = capture.ending
    if ending is None:
        return ""
    return f"{counted(ending.frames, 'frame')}, {counted(ending.messages, 'message')}, {ending.skipped:,} skipped"


def ending_text(capture: Capture, live: bool) -> str:
    """Empty unless the capture is less than was asked for."""
    if capture.ending is None:
        return "" if live else "The capture did not reach its end."
    return capture.ending.cut_short and f"The capture was cut short: {visible(capture.ending.cut_short)}."
