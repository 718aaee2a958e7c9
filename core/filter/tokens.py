"""The words of a filter, each with its place in the text."""

import re
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from core.errors import InputError, closest
from core.language import visible

_WORD = r"[+-]?\w+(?:[-./]\w+)*"
# Word processors turn quotes into typographic ones, and filters get pasted from reports and mails.
_TOKEN = re.compile(
    rf"""(?P<word>{_WORD})
    |(?P<text>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[“„][^“”]*[“”])
    |(?P<sign>==|!=|<=|>=|&&|\|\||\.\.|[<>!(){{}},])
    |(?P<unclosed>["'“„].*)
    |(?P<stray>[^\s\ufeff\u200b])""",
    re.VERBOSE | re.DOTALL,
)
_SIGN_WORDS = {"&&": "and", "||": "or", "!": "not"}
KEYWORDS = ("and", "or", "not", "in", "contains")


class FilterError(InputError):
    """A mistake in the characters from `start` up to `end`. `suggestion` may stand in their place, or is empty."""

    def __init__(self, cause: str, start: int, end: int, suggestion: str = "") -> None:
        hint = f"; did you mean {suggestion}?" if suggestion else ""
        self.cause = visible(cause + hint)
        """The message without the column, for a window that marks the place."""
        self.start, self.end, self.suggestion = start, end, suggestion
        super().__init__(f"filter, column {start + 1}: {self.cause}")


class Token(NamedTuple):
    kind: Literal["word", "text", "sign", "unclosed", "stray", "end"]
    """Keywords count as signs."""
    text: str
    """A text without its quotes; a keyword in lower case."""
    start: int
    end: int

    def means(self, *signs: str) -> bool:
        return self.kind == "sign" and self.text in signs

    def error(self, cause: str, valid: Iterable[str] = ()) -> FilterError:
        """A mistake here, with the nearest of the valid words."""
        return FilterError(cause, self.start, self.end, closest(self.text, valid))


def tokenize(text: str) -> Iterator[Token]:
    """Never fails: what is no token comes as "unclosed" or "stray". The last one is "end"."""
    for found in _TOKEN.finditer(text):
        raw, span = found[0], found.span()
        if found["sign"] or raw.lower() in KEYWORDS:
            yield Token("sign", _SIGN_WORDS.get(raw, raw.lower()), *span)
        elif found["text"]:
            yield Token("text", re.sub(r"""\\(["'\\])""", r"\1", raw[1:-1]), *span)
        elif found["unclosed"]:
            yield Token("unclosed", raw[1:], *span)
        else:
            yield Token("word" if found["word"] else "stray", raw, *span)
    yield Token("end", "", len(text), len(text))


def spell(value: str) -> str:
    """A value as a filter writes it: in quotes unless it is one word."""
    return value if re.fullmatch(_WORD, value) and value.lower() not in KEYWORDS else quote(value)


def quote(value: str) -> str:
    return '"' + re.sub(r'(["\\])', r"\\\1", value) + '"'
