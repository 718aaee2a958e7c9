"""The names that a filter knows besides the variables of the standards. Each is one entry of NAMES."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, get_args

from core.adaptor import codec
from core.adaptor.records import SYMBOLS, TEXTS
from core.adaptor.tables import message_defs
from core.clock import MS, SECOND
from core.language import MESSAGE_PACKETS, Decoded
from core.language.text import quoted
from core.layers import sll
from core.signals.catalogue import SIGNALS, read_signal
from core.trace.events import Channel, CheckJudged, Event, ExecutionEnded, Finding, Severity, Status, Telegram, Traffic
from core.trace.frames import DMI_CHANNELS, FUNCTIONS, Frame, Kind
from core.trace.shape import TELEGRAM, TRAFFIC, Shape, shape_of
from core.trace.verdict import Verdict
from core.views.describe import EVENT_KINDS, FRAME_KINDS, UNKNOWN_KIND, describe, is_periodic, kind_of, on_connection
from core.views.telegrams import is_duplicate, is_routine

Values = Sequence[Any]

TIME_UNITS = {"us": 1, "ms": MS, "s": SECOND, "min": 60 * SECOND}
CONNECTIONS: dict[int, str] = FUNCTIONS | {sap: f"dmi{channel}" for channel, sap in DMI_CHANNELS.items()}
PACKET_WORD = re.compile(r"stm-([0-9]{1,3})", re.IGNORECASE)

_TIME = re.compile(rf"([0-9]{{1,12}}(?:\.[0-9]{{1,12}})?)({'|'.join(TIME_UNITS)})?")
_COMMANDS = {name.casefold().replace(" ", "_"): kind for kind, name in sll.COMMAND_NAMES.items()}
_KIND_OF_TYPE = {kind.__name__: word for kind, word in EVENT_KINDS.items()}


@dataclass(frozen=True, slots=True)
class Name:
    name: str
    values: Callable[[Event], Values]
    """What an event has of it: nothing, one value or several. Words and texts are in lower case."""
    of_shape: Callable[[Shape], Values | None]
    """The same for every event of a shape, or None where they may differ."""
    parse: Callable[[str], Values] | None = None
    """The values that a word stands for; ValueError if none. None for a name that is only there or not."""
    words: tuple[str, ...] = ()
    ordered: bool = False
    textual: bool = False


def decoded(event: Event) -> Decoded | None:
    """The message or telegram in an event."""
    if isinstance(event.body, Telegram) and event.body.layer == "adaptor":
        return codec.decode(event.body.data)
    frame = _frame(event, Kind.DATA, Kind.BALISE)
    return frame.decoded if frame else None


def _frame(event: Event, *kinds: int) -> Frame | None:
    body = event.body
    return body.frame if isinstance(body, Traffic) and body.frame.kind in kinds else None


def _of(kinds: tuple[type, ...], get: Callable[[Any], Any]) -> tuple[Callable[[Event], Values], Callable[[Shape], Any]]:
    """`values` and `of_shape` for something that only these kinds of event have."""
    types = {kind.__name__ for kind in kinds}
    return (
        lambda event: (get(event.body).casefold(),) if isinstance(event.body, kinds) else (),
        lambda shape: None if shape.type in types else (),
    )


def _number(word: str, most: int = 255) -> Values:
    if not re.fullmatch(r"[0-9]{1,12}|0[xX][0-9a-fA-F]{1,10}", word):
        raise ValueError(f"{quoted(word)} is not a whole number")
    if (number := int(word, 16 if word[:2].lower() == "0x" else 10)) > most:
        raise ValueError(f"{number} is more than {most}")
    return (number,)


def _packet(word: str) -> Values:
    named = PACKET_WORD.fullmatch(word)
    return _number(named[1] if named else word)


def _time(word: str) -> Values:
    if not (found := _TIME.fullmatch(word.lower())):
        raise ValueError(f"{quoted(word)} is not a time such as 12.5, 200 ms or 3 min")
    return (round(Decimal(found[1]) * TIME_UNITS[found[2] or "s"]),)


def _connection(word: str) -> Values:
    folded = word.casefold().replace(" ", "").replace("stmcontrol", "control")  # As the table spells them.
    if saps := [sap for sap in CONNECTIONS if folded in (CONNECTIONS[sap], FUNCTIONS[sap])]:
        return saps
    if word[:1].isdigit():
        return _number(word)
    raise ValueError(f"{quoted(word)} is not a connection")


def _text(word: str) -> Values:
    return (word.casefold(),)


def _text_if_any(text: str) -> Values:
    return _text(text) if text else ()


def _choice(
    name: str, values: Callable[[Event], Values], of_shape: Callable[[Shape], Values | None], words: Sequence[str]
) -> Name:
    def parse(word: str) -> Values:
        if word.casefold() not in map(str.casefold, words):
            raise ValueError(f"{quoted(word)} is not a {name}")
        return _text(word)

    return Name(name, values, of_shape, parse, tuple(words))


def _directions(kind: int, from_device: bool, from_stm: bool) -> Values:
    seen_from_bench = "from_device" if from_device else "to_device"
    return (seen_from_bench, "from_stm" if from_stm else "to_stm") if on_connection(kind) else (seen_from_bench,)


def _direction(event: Event) -> Values:
    body = event.body
    return _directions(body.frame.kind, body.from_device, body.from_stm) if isinstance(body, Traffic) else ()


def _direction_of_shape(shape: Shape) -> Values:
    return _directions(shape.kind, shape.from_device, shape.sender == "stm") if shape.type == TRAFFIC else ()


def _stm(event: Event) -> Values:
    body = event.body
    if isinstance(body, CheckJudged):
        return () if body.nid_stm is None else (body.nid_stm,)
    return (body.frame.nid_stm,) if isinstance(body, Traffic) and on_connection(body.frame.kind) else ()


def _stm_of_shape(shape: Shape) -> Values | None:
    return None if shape.type == CheckJudged.__name__ else (shape.nid_stm,) if on_connection(shape.kind) else ()


def _sap(event: Event) -> Values:
    body = event.body
    return (body.frame.sap,) if isinstance(body, Traffic) and on_connection(body.frame.kind) else ()


def _kind_of_shape(shape: Shape) -> Values:
    if shape.type == TRAFFIC:
        return (FRAME_KINDS.get(shape.kind, UNKNOWN_KIND),)
    return (_KIND_OF_TYPE.get(shape.type, "note"),)


def _packets(kind: Kind) -> Callable[[Event], Values]:
    return lambda event: [each.nid for each in frame.decoded.packets] if (frame := _frame(event, kind)) else ()


def _signal_name(event: Event) -> str:
    return read_signal(frame).name if (frame := _frame(event, Kind.SIGNAL)) else ""


def _signal_value(event: Event) -> Values:
    frame = _frame(event, Kind.SIGNAL)
    if frame is None or (reading := read_signal(frame)).problem:
        return ()
    value = int(reading.value) if isinstance(reading.value, float) and reading.value.is_integer() else reading.value
    return _text(value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))


def _periodic_of_shape(shape: Shape) -> Values:
    return _flag(is_routine(shape) if shape.type == TELEGRAM else is_periodic(shape.kind, shape.sap, shape.signal))


def _periodic(event: Event) -> Values:
    body = event.body
    if isinstance(body, Telegram):
        return _flag(is_routine(body))
    return _flag(isinstance(body, Traffic) and is_periodic(body.frame.kind, body.frame.sap, _signal_name(event)))


def _malformed(event: Event) -> Values:
    if frame := _frame(event, Kind.SIGNAL):
        return _flag(bool(read_signal(frame).problem))
    message = decoded(event)
    return _flag(message is not None and not message.ok)


def _malformed_of_shape(shape: Shape) -> Values | None:
    if shape.kind in (Kind.BALISE, Kind.SIGNAL) or shape.layer == "adaptor":
        return None
    return _flag(shape.kind == Kind.DATA and not shape.packets)


def _of_telegrams(
    get: Callable[[Telegram | Shape], Sequence[Any]],
) -> tuple[Callable[[Event], Values], Callable[[Shape], Values]]:
    """`values` and `of_shape` for something that a telegram and its shape both have."""
    return (
        lambda event: (
            [each for each in get(event.body) if each is not None] if isinstance(event.body, Telegram) else ()
        ),
        lambda shape: [each for each in get(shape) if each is not None] if shape.type == TELEGRAM else (),
    )


def _level(telegram: Telegram | Shape) -> Values:
    return (sll.level_of(telegram.command),) if telegram.command is not None and telegram.layer != "adaptor" else ()


def _level_word(word: str) -> Values:
    if not (found := re.fullmatch(r"(?:sl ?)?([024])", word, re.IGNORECASE)):
        raise ValueError(f"{quoted(word)} is not a safety level: 0, 2 or 4")
    return (int(found[1]),)


def _command_word(word: str) -> Values:
    if word[:1].isdigit():
        return _number(word)
    if (kind := _COMMANDS.get(word.casefold().replace(" ", "_"))) is None:
        raise ValueError(f"{quoted(word)} is not a command")
    return [sll.command_byte(level, kind) for level in get_args(sll.Level)]


def _test_message(word: str) -> Values:
    if word[:1].isdigit():
        return _number(word)
    if numbers := [each.nid for each in message_defs() if each.name.casefold() == word.casefold()]:
        return numbers
    raise ValueError(f"{quoted(word)} is not a test message")


def _sequence(event: Event) -> Values:
    body = event.body
    return (body.sequence,) if isinstance(body, Telegram) and body.sequence is not None else ()


def _flag(on: bool) -> Values:
    return (True,) if on else ()


NAMES: dict[str, Name] = {
    each.name: each
    for each in (
        Name("stm", _stm, _stm_of_shape, _number, ordered=True),
        Name(
            "packet",
            _packets(Kind.DATA),
            lambda shape: (shape.packets or None) if shape.kind == Kind.DATA else (),
            _packet,
            tuple(each.name for each in MESSAGE_PACKETS.values()),
            ordered=True,
        ),
        Name(
            "balise_packet",
            _packets(Kind.BALISE),
            lambda shape: None if shape.kind == Kind.BALISE else (),
            _number,
            ordered=True,
        ),
        Name(
            "connection",
            _sap,
            lambda shape: (shape.sap,) if on_connection(shape.kind) else (),
            _connection,
            tuple(sorted({*CONNECTIONS.values(), *FUNCTIONS.values()})),
        ),
        _choice("direction", _direction, _direction_of_shape, ("from_stm", "to_stm", "from_device", "to_device")),
        _choice(
            "kind",
            lambda event: (kind_of(event.body),),
            _kind_of_shape,
            (*FRAME_KINDS.values(), UNKNOWN_KIND, *EVENT_KINDS.values()),
        ),
        Name("time", lambda event: (event.time,), lambda _: None, _time, ordered=True),
        Name("seq", lambda event: (event.seq,), lambda _: None, lambda word: _number(word, 2**40), ordered=True),
        Name(
            "signal",
            lambda event: _text_if_any(_signal_name(event)),
            lambda shape: _text_if_any(shape.signal),
            _text,
            (*SIGNALS, SYMBOLS, TEXTS),
            textual=True,
        ),
        Name("value", _signal_value, lambda shape: None if shape.kind == Kind.SIGNAL else (), _text, textual=True),
        Name("text", lambda event: _text(describe(event).text), lambda _: None, _text, textual=True),
        Name("finding", *_of((Finding,), lambda body: body.text), _text, textual=True),
        Name("rule", *_of((Finding,), lambda body: body.rule), _text, textual=True),
        _choice("severity", *_of((Finding,), lambda body: body.severity), get_args(Severity)),
        _choice("verdict", *_of((CheckJudged, ExecutionEnded), lambda body: body.verdict), list(map(str, Verdict))),
        Name("address", *_of_telegrams(lambda each: (each.source, each.target)), _number, ordered=True),
        Name("source", *_of_telegrams(lambda each: (each.source,)), _number, ordered=True),
        Name("target", *_of_telegrams(lambda each: (each.target,)), _number, ordered=True),
        Name("sap", *_of_telegrams(lambda each: (each.sap,)), _number, ordered=True),
        Name("bus", *_of_telegrams(lambda each: (each.bus,)), _number),
        Name("safety_level", *_of_telegrams(_level), _level_word, ("SL0", "SL2", "SL4"), ordered=True),
        Name("command", *_of_telegrams(lambda each: (each.command,)), _command_word, tuple(_COMMANDS)),
        Name(
            "sequence",
            _sequence,
            lambda shape: None if shape.type == TELEGRAM else (),
            lambda word: _number(word, sll.WRAP - 1),
            ordered=True,
        ),
        Name(
            "test_message",
            *_of_telegrams(lambda each: (each.command,) if each.layer == "adaptor" else ()),
            _test_message,
            tuple(each.name for each in message_defs()),
            ordered=True,
        ),
        _choice(
            "channel",
            lambda event: (event.body.channel,) if isinstance(event.body, Traffic | Telegram) else (),
            lambda shape: (shape.channel,) if shape.type in (TRAFFIC, TELEGRAM) else (),
            get_args(Channel),
        ),
        _choice("status", *_of_telegrams(lambda each: (each.status,)), get_args(Status)),
        Name("periodic", _periodic, _periodic_of_shape),
        Name(
            "duplicate",
            lambda event: _flag(is_duplicate(shape_of(event.body))),
            lambda shape: _flag(is_duplicate(shape)),
        ),
        Name("malformed", _malformed, _malformed_of_shape),
    )
}
