import os
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.clock import MS, SECOND
from core.engine.expression import parse, parse_duration

KNOWN = {"T1": 10 * SECOND, "T2": 12 * SECOND, "Ts2": 500 * MS}


@pytest.mark.parametrize(
    ("text", "seconds", "instant"),
    [
        ("T1+8s+Ts2", 18.5, True),
        ("T1 - T2 + 7 s", 5, False),
        ("max(T1 + 3s, T2) + 200ms", 13.2, True),
        ("min(1s,Ts2)", 0.5, False),
        ("1,5 s", 1.5, False),
        ("1.5\N{NO-BREAK SPACE}s", 1.5, False),
        ("0", 0, False),
    ],
)
def test_value_and_kind(text, seconds, instant):
    assert (parse(text).value(KNOWN), parse(text).is_instant) == (round(seconds * SECOND), instant)


def test_an_instant_that_has_not_happened_gives_no_value():
    assert parse("max(T1, T9) + 1s").value(KNOWN) is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T0 + 30", "needs a unit"),
        ("1,500 ms", "ambiguous"),
        ("T1 + T2", "neither"),
        ("max(T1, 5s)", "cannot compare"),
        ("max(T1", "not closed"),
        ("5s 3s", "expected \\+ or -"),
        ("__import__('os')", "expected a time"),
        ("max(" * 20 + "T1" + ")" * 20, "nested"),
        ("1s+" * 100, "at most 200"),
        ("99999 min", "24 hours"),
    ],
)
def test_a_mistake_names_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse(text)


def test_a_duration_has_no_names_and_is_not_negative():
    for text in ("Ts1", "1s - 2s"):
        with pytest.raises(ValueError, match="not a length of time"):
            parse_duration(text)


WORDS = st.sampled_from(["T1", "Ts2", "max(", "min(", ")", ",", "+", "-", "1", "0.5", "s", "ms", " ", "e9", "٣"])


@settings(derandomize=True, database=None, deadline=None, max_examples=300 * int(os.environ.get("STMBENCH_FUZZ", 1)))
@given(st.one_of(st.text(max_size=30), st.lists(WORDS, max_size=20).map("".join)))
def test_any_text_is_parsed_or_refused(text):
    with suppress(ValueError):
        assert isinstance(parse(text).value(KNOWN), int | None)
