"""Help with writing a filter: the words that fit at the cursor, and a filter made from what was clicked."""

from itertools import pairwise
from typing import NamedTuple

from core.adaptor.tables import Definition, message_def
from core.filter.names import CONNECTIONS
from core.filter.parser import MAX_LENGTH, OPERATORS, first_words, operators_of, values_of
from core.filter.tokens import Token, quote, spell, tokenize
from core.filter.variables import TEXT_FORMS, texts
from core.language import Decoded, Field, Packet, visible
from core.signals.catalogue import SIGNALS, read_signal
from core.trace.events import CheckJudged, Event, ExecutionEnded, Finding, Telegram, Traffic
from core.trace.frames import Kind
from core.views.describe import kind_of, on_connection

_LONGEST_TEXT = 200


class Completions(NamedTuple):
    """Each of `words` can stand in place of the characters from `start` up to `end`."""

    start: int
    end: int
    words: list[str]


def completions(text: str, cursor: int) -> Completions:
    """What can be typed at the cursor. Words that start as typed come first, then those that only contain it."""
    cursor = max(0, min(cursor, len(text)))
    if len(text) > MAX_LENGTH:
        return Completions(cursor, cursor, [])
    tokens = list(tokenize(text))[:-1]
    start = end = cursor
    for token in tokens:
        if token.start < cursor <= token.end and (token.kind in ("word", "unclosed") or token.text.isalpha()):
            start, end = token.start, cursor if token.kind == "unclosed" else token.end
        elif token.kind == "stray" and token.text == "-" and token.end == cursor == start:  # As in "STM-".
            start = next((each.start for each in tokens if each.kind == "word" and each.end == token.start), cursor)
    typed = text[start:cursor].casefold().strip("\"'“„")
    words = [word for word in _following([token for token in tokens if token.end <= start]) if typed in word.casefold()]
    return Completions(start, end, sorted(words, key=lambda word: not word.casefold().lstrip('"').startswith(typed)))


def _following(before: list[Token]) -> list[str]:
    if not before or before[-1].means("and", "or", "not", "("):
        return [*first_words(), "not"]
    at = max((index for index, token in enumerate(before) if token.means("and", "or", "not", "(")), default=-1)
    subject, *rest = before[at + 1 :]
    if not rest:
        return [*operators_of(subject.text), "and", "or"]
    if len(rest) == 1 and rest[0].means(*OPERATORS):
        return ["{"] if rest[0].means("in") else values_of(subject.text)
    if rest[0].means("in") and not any(token.means("}") for token in rest):
        return values_of(subject.text)
    return ["and", "or"]


def filter_for(subject: Field | Packet | Event, message: Decoded | None = None) -> str:
    """The text of a filter that matches the subject and its like.

    A field is one byte of a text. Given the `message` that holds it, the filter asks for the whole text instead.
    """
    if isinstance(subject, Event):
        return _for_event(subject)
    if isinstance(subject, Packet) and isinstance(subject.definition, Definition):
        is_record = "NID_MESSAGE" in subject.definition.variables
        return f"NID_MESSAGE == {subject.nid}" if is_record else _for_test_message(subject.nid)
    if isinstance(subject, Packet) and message and message.packets[0].name == "JRI-1":
        return f"test_message == JRI-1 and NID_PACKET == {subject.nid}"
    if isinstance(subject, Packet):
        return f"balise_packet == {subject.nid}" if subject.definition.telegram else subject.name
    return _for_field(subject, message)


def _for_test_message(number: int) -> str:
    definition = message_def(number)
    return f"test_message == {number if definition.reserved else definition.name}"


def _for_field(field: Field, message: Decoded | None) -> str:
    each = field.variable
    if message and each.form in TEXT_FORMS:
        own = [other for other in message.fields if other.variable is each and other.start <= field.start]
        # Which of the variable's texts it belongs to: each gap between two bytes starts another.
        index = sum(a.start + a.bits != b.start for a, b in pairwise(own))
        text = texts(message, field.name)[index]
        if visible(text) == text:
            sign = "==" if len(text) <= _LONGEST_TEXT else "contains"
            return f"{field.name} {sign} {quote(text[:_LONGEST_TEXT])}"
    if each.bits > 64:  # More than a number in a filter holds.
        return field.name
    for word in (each.labels.get(field.value), str(field.value)):
        if word and each.parse(word) == field.value:
            return f"{field.name} == {spell(word)}"
    return f"{field.name} == {field.raw:#x}"  # Its decimal digits are the label of another value.


def _for_event(event: Event) -> str:
    body = event.body
    if isinstance(body, Finding):
        return f"rule == {spell(body.rule)}"
    if isinstance(body, CheckJudged | ExecutionEnded):
        return f"verdict == {body.verdict}"
    kind = f"kind == {kind_of(body)}"
    if isinstance(body, Telegram) and body.layer == "adaptor":
        return _for_test_message(body.command or 0)
    if isinstance(body, Telegram):
        facts = {"source": body.source, "target": body.target, "sap": body.sap}
        tests = [f"{name} == {value}" for name, value in facts.items() if value is not None]
        if body.command is not None:
            tests.append(f"command == {body.command:#04x}")
        return " and ".join([*tests, f"status == {body.status}"])
    if not isinstance(body, Traffic):
        return kind
    frame = body.frame
    if frame.kind == Kind.SIGNAL and 0 < len(name := read_signal(frame).name) <= _LONGEST_TEXT:
        return f"signal == {name if name in SIGNALS else quote(name)}"
    if not on_connection(frame.kind):
        return kind
    packets = list(dict.fromkeys(each.name for each in frame.decoded.packets)) if frame.kind == Kind.DATA else []
    place = [f"stm == {frame.nid_stm}", f"connection == {CONNECTIONS.get(frame.sap, frame.sap)}"]
    return " and ".join(place + (packets[:20] or [kind]))
