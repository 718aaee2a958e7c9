"""Decoding speed, as ratios measured in one run. Start it from the checkout: python -m tests.benchmarks.decode

The rivals read the same layouts. Unlike the bench they check no value, and construct records no bit spans.
"""

import random
import sys
import time

import construct
from bitstring import Bits, Reader

from core.language import MESSAGE_PACKETS, Conditional, Iteration, Var, decode_message
from tests.core.language.generate import random_message

#: The packets of a session: connection, start of mission with data entry, then running with the DMI in use.
MIX = (1, 2, 5, 8, 8, 8, 8, 13, 14, 15, 15, 32, 35, 38, 43, 43, 43, 128, 161, 175, 177, 178, 179, 180, 183)


def field_by_field(data):
    """One `read_value` for each field, with its format worked out beforehand."""
    reader, fields = Reader(Bits.from_bytes(data)), []
    end = 8 * len(data)
    _read(HEADER, reader, fields, {})
    while end - reader.pos >= 8:
        _read(PLANS[reader.peek_value("u8")], reader, fields, {})
    return fields


def _plan(nodes):
    plan = []
    for node in nodes:
        if isinstance(node, Conditional):
            plan.append((node.key, node.values, 0, _plan(node.body)))
            continue
        first = node.variable if isinstance(node, Var) else node.count.variable
        body = None
        if not isinstance(node, Var):
            body = _plan(node.body) if isinstance(node, Iteration) else [(node.key, "u8", 8, None)]
        plan.append((first.name, f"u{first.bits}", first.bits, body))
    return plan


def _read(plan, reader, fields, seen):
    for name, form, bits, body in plan:
        if not bits:
            if seen[name] in form:
                _read(body, reader, fields, seen)
            continue
        start = reader.pos
        raw = seen[name] = reader.read_value(form)
        fields.append((name, start, bits, raw))
        if body:
            for _ in range(raw):
                _read(body, reader, fields, seen)


def _members(nodes):
    members = []
    for node in nodes:
        if isinstance(node, Var):
            members.append(node.key / construct.BitsInteger(node.variable.bits, signed=node.variable.signed))
        elif isinstance(node, Conditional):
            body = construct.Struct(*_members(node.body))
            members.append(
                f"if{len(members)}" / construct.If(lambda this, n=node: _find(this, n.key) in n.values, body)
            )
        else:
            element = construct.Struct(*_members(node.body)) if isinstance(node, Iteration) else construct.Octet
            members.append(node.key / construct.PrefixedArray(construct.BitsInteger(node.count.variable.bits), element))
    return members


def _find(context, key):
    return context[key] if key in context else _find(context["_"], key)


HEADER = [("NID_STM", "u8", 8, None), ("L_MESSAGE", "u8", 8, None)]
PLANS = {nid: _plan(each.layout) for nid, each in MESSAGE_PACKETS.items()}
BODIES = {nid: construct.Struct(*_members(each.layout[1:])) for nid, each in MESSAGE_PACKETS.items()}
PACKET = construct.Struct("nid" / construct.Octet, "body" / construct.Switch(construct.this.nid, BODIES))
MESSAGE = construct.Struct("stm" / construct.Octet, "size" / construct.Octet, "packets" / construct.GreedyRange(PACKET))


def with_construct(data):
    """Spreading the bits out beforehand is construct's fastest way to read them."""
    return MESSAGE.parse(construct.bytes2bits(data))


def with_field_objects(data):
    return decode_message(data).fields


def best_times(*jobs):
    """The jobs take turns, and each keeps its best time, so that a busy machine is unfair to none."""
    best = [float("inf")] * len(jobs)
    for _ in range(7):
        for index, (function, messages) in enumerate(jobs):
            start = time.process_time()
            for data in messages:
                function(data)
            best[index] = min(best[index], time.process_time() - start)
    return best


def main():
    rng = random.Random(9)
    messages = [random_message(rng, [rng.choice(MIX)]) for _ in range(1000)]
    for data in messages:
        decoded = decode_message(data)
        assert field_by_field(data) == [field[:4] for field in decoded.fields]
        assert [each.nid for each in with_construct(data).packets] == [each.nid for each in decoded.packets]
    ours, objects, by_field, by_construct, tenfold = best_times(
        (decode_message, messages),
        (with_field_objects, messages),
        (field_by_field, messages),
        (with_construct, messages),
        (decode_message, messages * 10),
    )
    print(f"{len(messages) / ours:,.0f} messages/s; {len(messages) / objects:,.0f} with every Field object built")
    print(f"against bitstring field by field: {by_field / ours:.1f}x (goal 2x); {by_field / objects:.1f}x with Fields")
    print(f"against construct: {by_construct / ours:.1f}x (goal 4x); {by_construct / objects:.1f}x with Fields")
    print(f"10x the messages take {tenfold / ours:.1f}x the time (goal: 12x at most)")
    return int(by_field / ours < 2 or by_construct / ours < 4 or tenfold / ours > 12)


if __name__ == "__main__":
    sys.exit(main())
