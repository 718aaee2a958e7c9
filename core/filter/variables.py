"""Tests on the variables of messages and telegrams."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import groupby

from core.adaptor import tables as adaptor
from core.filter.names import decoded
from core.filter.tree import Condition, MakeBody, Narrowed, Probe, by_payload, join
from core.language import MESSAGE_HEADER, Decoded, Var, Variable, packet_def, variable, variable_names, walk
from core.language.layout import DATA, Bytes, Node, Rest, Text
from core.trace.events import Event
from core.trace.frames import Kind
from core.trace.shape import Shape

TEXT_FORMS = ("text", "narrow-text", "hex")


@cache
def known_variables() -> tuple[str, ...]:
    return tuple(dict.fromkeys((*variable_names(), *adaptor.variable_names(), DATA.name)))


def definitions(name: str) -> tuple[Variable, Variable]:
    """A variable as messages and as telegrams have it. A few names are in both standards with different values."""
    if name != DATA.name and name not in variable_names():
        return adaptor.adaptor_variable(name), adaptor.adaptor_variable(name)
    return (DATA, DATA) if name == DATA.name else (variable(name), variable(name, telegram=True))


def texts(message: Decoded, name: str) -> list[str]:
    """Each run of a variable's bytes as one text. Opaque bytes are given as hex digits."""
    found = []
    for (each, _), fields in groupby(message.fields, lambda field: (field.variable, field.path)):
        if each.name == name:
            data = bytes(field.raw for field in fields)
            encoding = "latin-1" if each.form == "characters" else "utf-8"
            found.append(data.hex() if each.form == "hex" else data.decode(encoding, "surrogateescape"))
    return found


@dataclass(frozen=True, slots=True)
class VariableTest:
    name: str
    in_message: Condition
    in_telegram: Condition
    as_text: bool = False

    def matches(self, event: Event) -> bool:
        message = decoded(event)
        if message is None:
            return False
        condition = self.in_telegram if message.telegram else self.in_message
        if self.as_text:
            return condition.met_by([text.casefold() for text in texts(message, self.name)])
        return condition.met_by([field.value for field in message.fields if field.name == self.name])

    def narrow(self, shape: Shape, body: MakeBody) -> Narrowed:
        if shape.layer == "adaptor":
            number = shape.command or 0
            possible = number == adaptor.Message.JURIDICAL or self.name in adaptor.message_def(number).variables
            return by_payload(self, body) if possible else False
        if shape.kind not in (Kind.DATA, Kind.BALISE):
            return False
        places = _places(shape.packets, self.name) if shape.packets else None
        if places == []:
            return False
        if places is None or self.as_text:
            return by_payload(self, body)
        condition = self.in_message
        return join([_probe(start, each, condition.accepts) for start, each in places], condition.every)


def _places(packets: tuple[int, ...], name: str) -> list[tuple[int, Variable]] | None:
    """The first bit of each occurrence in a well-formed message, or None where that depends on the content."""
    nodes: list[Node] = [Var(variable(each), each) for each in MESSAGE_HEADER]
    for nid in packets:
        nodes += packet_def(nid).layout
    places: list[tuple[int, Variable]] = []
    start = 0
    for index, node in enumerate(nodes):
        if not isinstance(node, Var):
            rest = (each for each in walk(tuple(nodes[index:])) if isinstance(each, Var | Text | Bytes | Rest))
            return None if any(each.variable.name == name for each in rest) else places
        if node.variable.name == name:
            places.append((start, node.variable))
        start += node.variable.bits
    return places


def _probe(start: int, each: Variable, accepts: Callable[[int], bool]) -> Probe:
    """Read the one variable straight from the bytes: no two odometer messages are alike, and decoding is 30x slower."""
    stop = start + each.bits
    first, last, shift, mask = start // 8, -(-stop // 8), -stop % 8, (1 << each.bits) - 1
    sign, read = 1 << each.bits - 1 if each.signed else 0, int.from_bytes
    return lambda _seq, _time, payload, _number: accepts((read(payload[first:last]) >> shift & mask ^ sign) - sign)
