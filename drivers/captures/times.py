"""Times as logs write them. Whatever cannot be read raises ValueError."""

import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from statistics import median

from core.clock import SECOND, Time
from drivers.captures.items import LATEST_TIME, Clock

DAY: Time = 86_400 * SECOND
UNITS = {"s": Decimal(10**6), "ms": Decimal(1000), "us": Decimal(1), "ns": Decimal("0.001")}
_UNIT_WORDS = {"sec": "s", "secs": "s", "seconds": "s", "msec": "ms", "millis": "ms", "usec": "us", "µs": "us"}
_UNIT_WORDS |= {"μs": "us", "milliseconds": "ms", "microseconds": "us", **{unit: unit for unit in UNITS}}
_EPOCH = date(1970, 1, 1).toordinal()
_YEAR_2000: Time = 946_684_800 * SECOND
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]{{0,6}}"

_DATE = (
    rf"\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{{4}}|\d\d)|20\d{{6}}"
    rf"|\d\d?[-. ]{{1,2}}{_MONTH}[-., ]{{1,2}}(?:\d{{4}}|\d\d)|{_MONTH}\.? {{1,2}}\d\d?,? \d{{4}}"
)
STAMP = re.compile(
    rf"(?<![\w:.])(?:(?P<date>{_DATE})(?:[T_-]|,?\s{{1,4}}))?"
    r"(?P<hour>\d\d?):(?P<minute>[0-5]\d):(?P<second>[0-5]\d|60)(?:(?P<mark>[.,:])(?P<fraction>\d{1,9}))?(?![\d:])"
    r"(?: ?(?P<half>[ap]m)\b)?(?P<zone> ?(?:Z|UTC|GMT)\b(?![+-])| ?(?:UTC|GMT)?[+-][01]\d(?::?[0-5]\d)?\b)?",
    re.IGNORECASE,
)
"""A time of day, with or without its date."""
_MINUTES = re.compile(r"(\d{1,4}):([0-5]\d)[.,](\d{1,9})")
_NUMBER = re.compile(r"\+?(\d{1,20}(?:\.\d{0,20})?(?:e[+-]?\d\d?)?|\.\d{1,20}) ?([a-zµμ]*)", re.IGNORECASE)
_GROUPING = re.compile(r"(?<=\d)[ '’_](?=\d{3})")


class Ambiguous(ValueError):
    """`index` is that of a text which shows it."""

    def __init__(self, text: str, index: int) -> None:
        super().__init__(text)
        self.index = index


def unit_named(word: str) -> str:
    return _UNIT_WORDS.get(word.lower(), "")


def read_time(text: str, form: str) -> Time:
    if form in UNITS:
        number, unit = _number(text)
        time = int(number * UNITS[unit or form])
    elif found := STAMP.fullmatch(text):
        if (found["date"] is None) != (form == "clock"):
            raise ValueError(text)
        time = _of_day(found) + (_day(found["date"], form) - _zone(found["zone"]) if found["date"] else 0)
    elif form == "clock" and (found := _MINUTES.fullmatch(text)):
        time = (int(found[1]) * 60 + int(found[2])) * SECOND + _fraction(".", found[3])
    else:
        raise ValueError(text)
    if not 0 <= time < LATEST_TIME:
        raise ValueError(text)
    return time


def is_time(text: str) -> bool:
    return bool(STAMP.fullmatch(text) or _MINUTES.fullmatch(text)) or _is_number(text)


def is_date(text: str) -> bool:
    return re.fullmatch(_DATE, text, re.IGNORECASE) is not None


def _is_number(text: str) -> bool:
    try:
        _number(text)
    except ValueError:
        return False
    return True


def _number(text: str) -> tuple[Decimal, str]:
    """And its unit, if it has one. The last of two different marks is the decimal one."""
    if text.replace(".", "", 1).isdecimal() and len(text) < 30:
        return Decimal(text), ""
    text = _GROUPING.sub("", text)
    mark = max(",.", key=text.rfind)
    if text.count(mark) > 1:
        text = text.replace(mark, "")
    else:
        text = text.replace("," if mark == "." else ".", "").replace(",", ".")
    found = _NUMBER.fullmatch(text)
    if found is None or (found[2] and not unit_named(found[2])):
        raise ValueError(text)
    return Decimal(found[1]), unit_named(found[2])


def _of_day(found: re.Match[str]) -> Time:
    hour = int(found["hour"])
    if found["half"]:
        hour = hour % 12 + (12 if found["half"].lower() == "pm" else 0)
    if hour > 23 and found["date"]:
        raise ValueError(found[0])
    seconds = (hour * 60 + int(found["minute"])) * 60 + int(found["second"])
    return seconds * SECOND + _fraction(found["mark"], found["fraction"] or "0")


def _fraction(mark: str | None, digits: str) -> Time:
    # After a colon comes a count of milliseconds, which not every logger pads with zeros.
    return int(digits) * 1000 if mark == ":" and len(digits) <= 3 else int(digits[:6].ljust(6, "0"))


def _zone(text: str | None) -> Time:
    found = re.search(r"([+-])(\d\d):?(\d\d)?", text) if text else None
    if found is None:
        return 0
    size = (int(found[2]) * 60 + int(found[3] or 0)) * 60 * SECOND
    return size if found[1] == "+" else -size


@lru_cache(maxsize=64)
def _day(text: str, form: str) -> Time:
    parts = [text[:4], text[4:6], text[6:]] if text.isdigit() else re.findall(r"\d+|[a-z]+", text.lower())
    numbers = [int(part) if part.isdigit() else _MONTHS.index(part[:3]) + 1 for part in parts]
    year, month, day = (numbers[(_evident_order(text) or form).index(letter)] for letter in "ymd")
    return (date(year if year > 99 else 2000 + year, month, day).toordinal() - _EPOCH) * DAY


def _evident_order(text: str) -> str:
    if text[:4].isdigit():
        return "ymd"
    if re.search("[a-zA-Z]", text):
        return "dmy" if text[0].isdigit() else "mdy"
    return ""


def guess_time_format(texts: Sequence[str], unit: str) -> str:
    """For texts that are times. `unit` is what the column's heading says. Raises Ambiguous."""
    stamps = [(index, found) for index, found in enumerate(map(STAMP.fullmatch, texts)) if found]
    dates = [(index, found["date"]) for index, found in stamps if found["date"]]
    if 2 * len(dates) > len(texts):
        return _guess_date_order(dates)
    numbers = [_number(text) for text in texts if _is_number(text)]
    if 2 * len(numbers) <= len(texts):
        return "clock"
    return numbers[0][1] or unit or _guess_unit([number for number, _ in numbers])


def _guess_date_order(dates: list[tuple[int, str]]) -> str:
    index, first = dates[0]
    if order := _evident_order(first):
        return order
    if "." in first:  # Where dates are written with dots, the day comes first.
        return "dmy"
    possible = [order for order in ("dmy", "mdy") if all(_is_day(text, order) for _, text in dates)]
    if len(possible) == 1 or (possible and all(_day(text, "dmy") == _day(text, "mdy") for _, text in dates)):
        return possible[0]
    raise Ambiguous(f"the date {first} may have the day or the month first; give --time-format dmy or mdy", index)


def _is_day(text: str, order: str) -> bool:
    try:
        _day(text, order)
    except ValueError:
        return False
    return True


def _guess_unit(numbers: list[Decimal]) -> str:
    for unit, size in UNITS.items():
        if _YEAR_2000 <= numbers[0] * size < 3 * _YEAR_2000:
            return unit
    # Something passes on a live bus every few seconds, so long steps hint at a smaller unit.
    steps = [abs(later - earlier) for earlier, later in pairwise(numbers)]
    whole = not any("." in str(number) for number in numbers)
    longest, enough = (10, 1) if whole else (60, 5)
    if len(steps) >= enough and median(steps) >= longest:
        raise Ambiguous(f"the time {numbers[1]} has no unit; give --time-format s, ms, us or ns", 1)
    return "s"


def clock_of(text: str, form: str) -> Clock:
    """For a time that `read_time` has taken."""
    if form in UNITS:
        return clock_of_number(read_time(text, form))
    found = STAMP.fullmatch(text)
    if found is None:
        return "elapsed"
    return "day" if form == "clock" else "utc" if found["zone"] else "local"


def clock_of_number(time: Time) -> Clock:
    return "utc" if time >= _YEAR_2000 else "elapsed"


def resolution_of(times: Sequence[Time]) -> Time:
    """The coarsest step that these times may have been rounded to."""
    return next(step for step in (SECOND, 100_000, 10_000, 1000, 1) if not any(time % step for time in times))
