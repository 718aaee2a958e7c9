"""Seeded random legal values, for any test that needs packets, messages or telegrams."""

import os

from core.language import (
    MESSAGE_PACKETS,
    TELEGRAM_HEADER,
    TELEGRAM_PACKETS,
    Bytes,
    Conditional,
    EncodeError,
    Iteration,
    Text,
    Var,
    encode_message,
    encode_telegram,
    variable,
)

#: Multiplies the rounds of every fuzz test.
FUZZ = float(os.environ.get("STMBENCH_FUZZ", "1"))
_CHARACTERS = "abcXYZ019 .-äßŁźЖΩ"


def rounds(base):
    return range(max(1, int(base * FUZZ)))


def random_value(each, rng):
    """A legal value of a variable; the ends of its range and its special values come often."""
    if each.form == "bcd" and rng.random() < 0.9:
        return int(str(rng.randrange(10 ** rng.randint(1, 8))).ljust(8, "f"), 16)
    while True:
        value = rng.randint(each.minimum, each.maximum)
        if rng.random() < 0.3:
            value = rng.choice([each.minimum, each.maximum, *each.labels])
        if each.is_legal(value):
            return value


def random_values(definition, rng):
    """Legal values for a packet, shaped like `Packet.values`, that fit one message."""
    while True:
        values = _fill(definition.layout, rng, {}, {})
        if definition.telegram or _fits([(definition.nid, values)]):
            return values


def random_message(rng, nids=tuple(MESSAGE_PACKETS), most=3):
    """The bytes of a legal message with up to `most` different packets out of `nids`."""
    while True:
        chosen = rng.sample(list(nids), rng.randint(1, min(most, len(nids))))
        packets = [(nid, random_values(MESSAGE_PACKETS[nid], rng)) for nid in chosen]
        if _fits(packets):
            return encode_message(rng.randrange(255), packets, padding=rng.randrange(2))


def random_telegram(rng):
    """The bytes of a legal version 2.1 balise telegram."""
    names = [name for name in TELEGRAM_HEADER if name not in ("Q_UPDOWN", "M_VERSION", "Q_MEDIA")]
    header = {name: random_value(variable(name, True), rng) for name in names}
    chosen = rng.sample([each for each in TELEGRAM_PACKETS.values() if not each.bare], rng.randint(0, 3))
    return encode_telegram(header, [(each.nid, random_values(each, rng)) for each in chosen])


def _fits(packets):
    try:
        encode_message(0, packets)
    except EncodeError as error:
        if " takes " not in str(error):
            raise
        return False
    return True


def _size(rng, maximum, usual):
    return maximum if rng.random() < 0.05 else rng.randint(0, min(usual, maximum))


def _fill(nodes, rng, values, outer):
    for node in nodes:
        if isinstance(node, Var):
            if not node.computed:
                values[node.key] = random_value(node.variable, rng)
        elif isinstance(node, Conditional):
            if (outer | values)[node.key] in node.values:
                _fill(node.body, rng, values, outer)
        elif isinstance(node, Iteration):
            count = _size(rng, min(node.maximum, 8) if outer else node.maximum, 3)
            values[node.key] = [_fill(node.body, rng, {}, outer | values | {"": 0}) for _ in range(count)]
        elif isinstance(node, Text):
            size = _size(rng, node.maximum, 12)
            values[node.key] = "".join(rng.choices(_CHARACTERS, k=size)).encode()[:size].decode(errors="ignore")
        elif isinstance(node, Bytes):
            values[node.key] = rng.randbytes(_size(rng, node.maximum, 20)).hex()
        elif bits := "".join(rng.choices("01", k=rng.randrange(40))):
            values[node.key] = bits
    return values
