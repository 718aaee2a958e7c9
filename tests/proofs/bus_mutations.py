"""Each way in which an expectation on the STM bus can be broken."""

from functools import partial

from core.engine.message import filled
from core.language import MAX_MESSAGE_BYTES, MESSAGE_PACKETS, decode_message, default_values, encode_message
from core.language.names import Nid
from core.trace.frames import Frame, Kind, Sap
from tests.proofs.tampering import TICK, Addition, Mutation, three_instants
from tests.proofs.variations import breaking, fitting, one_for_each_place


def messages(nid_stm, sap, nid, values, report=None, strict=False):
    """One packet as frames. A set of items too long for a message is joined by Q_FOLLOWING."""

    def encode(part):
        head = [(Nid.STATE_REPORT, report)] if report and nid != Nid.STATE_REPORT else []
        return encode_message(nid_stm, [*head, (nid, part)], strict=strict)

    parts = [values]
    if "Q_FOLLOWING" in values and len(values["items"]) > 1:
        parts = [{"Q_FOLLOWING": 1, "items": [item]} for item in values["items"]]
        parts[-1]["Q_FOLLOWING"] = values["Q_FOLLOWING"]
    encoded = [encode(part) for part in parts]
    if any(len(each) > MAX_MESSAGE_BYTES for each in encoded):
        raise ValueError("too long for a message")
    return [Frame.data(nid_stm, sap, each) for each in encoded]


def packet_readers(definition):
    """Legal values are preferred, so that a field fails for its value and not as a spare one."""

    def read(values, strict):
        given = {key: value for key, value in values.items() if value is not None}
        whole = filled(definition, default_values(definition, given))
        parts = [
            decode_message(each.payload).packets[0].values
            for each in messages(0, 0, definition.nid, whole, None, strict)
        ]
        return parts[-1] | ({"items": [item for each in parts for item in each["items"]]} if len(parts) > 1 else {})

    return partial(read, strict=True), partial(read, strict=False)


def _packets(message):
    """Those that are expected in their own right, and the pattern of the state report beside them."""
    own = [each for each in message.compiled if each[0].nid != Nid.STATE_REPORT]
    reports = [pattern for definition, pattern in message.compiled if definition.nid == Nid.STATE_REPORT]
    return own or list(message.compiled), reports[0] if own and reports else None


def _loop_partner(target):
    """A repeated row and the row that ends it are alternatives: the one's message is no fault in the other."""
    procedure = target.sound.procedure
    for step in procedure.steps:
        pair = [step, *(each for each in procedure.steps if each.step == step.repeat_until)]
        if len(pair) == 2 and any(each is target.step for each in pair):
            return procedure.steps.index(pair[pair[0] is target.step])
    return None


def alternative_of(target):
    """The key of the check that waits for this one's message too."""
    index = _loop_partner(target)
    return None if index is None or not target.key.endswith("/0") else f"{index}/0"


class _Victim:
    """A packet that met an expectation, with all later ones that would meet it as well."""

    def __init__(self, target, definition, pattern):
        self.nid_stm, self.definition, self.pattern = target.judged.nid_stm, definition, pattern
        self.seen = next(
            each
            for each in target.sound.log.packets[self.nid_stm, definition.nid]
            if each.seq in target.judged.events and pattern.matches(each.values)
        )
        self._since = target.sound.trace[min(self.seen.carriers)].time
        self._carrier = self.seen.carriers[self.seen.seq]
        self.report = next(
            (each.values for each in self._carrier.decoded.packets if each.nid == Nid.STATE_REPORT), None
        )

    def frames(self, **changes):
        plain = {"nid_stm": self.nid_stm, "sap": self.seen.sap, "values": self.seen.values, "report": self.report}
        return messages(nid=self.definition.nid, **plain | changes)

    def _is(self, packet):
        return packet.nid == self.definition.nid and (
            "Q_FOLLOWING" in packet.values or self.pattern.matches(packet.values)
        )

    def replaced_by(self, frames):
        def rewrite(now, frame):
            if now < self._since or (frame.kind, frame.nid_stm, frame.sap) != (Kind.DATA, self.nid_stm, self.seen.sap):
                return [frame]
            packets = frame.decoded.packets
            if not any(map(self._is, packets)):
                return [frame]
            rest = [(each.nid, each.values) for each in packets if not self._is(each)]
            kept = [Frame.data(frame.nid_stm, frame.sap, encode_message(frame.nid_stm, rest))] if rest else []
            return [*frames, *kept] if (now, frame) == (self.seen.time, self._carrier) else kept

        return rewrite


def message(target):
    expected = target.sound.procedure.messages[target.expectation.message]
    packets, report = _packets(expected)
    victims = [_Victim(target, *each) for each in packets]
    for victim in victims:
        yield from _altered(target, victim)
        yield from _out_of_relation(target, victim)
        # An optional output may be missing, and so may be late or go astray.
        if not target.expectation.optional:
            yield from _mistimed(target, victim)
            yield from _misdelivered(victim)
        if report:
            yield from _misreported(victim, report)
        if victim.definition.name == expected.first:
            behind = Addition(max(each.seen.time for each in victims) + TICK, victim.frames())
            yield Mutation("out of order", victim.definition.name, (behind,), victim.replaced_by([]))


def _mistimed(target, victim):
    name, withheld = victim.definition.name, victim.replaced_by([])
    yield Mutation("missing", name, rewrite=withheld)
    times = {"late": target.judged.deadline + TICK, "too early": target.too_early}
    # Where the window opens with an equal packet, one more before it only shifts the series.
    earlier = [
        each for each in target.sound.log.packets[victim.nid_stm, victim.definition.nid] if each is not victim.seen
    ]
    series = any(each.time == target.judged.opened and victim.pattern.matches(each.values) for each in earlier)
    if not (target.opens_with_the_case or series):
        times["before the window"] = target.just_before
    for way, time in times.items():
        if time is not None:
            yield Mutation(way, name, (Addition(time, victim.frames()),), withheld)


def _altered(target, victim):
    procedure, partner = target.sound.procedure, _loop_partner(target)
    right = [victim.pattern]
    if partner is not None:
        other = procedure.messages[procedure.steps[partner].expect[0].message]
        right += [pattern for definition, pattern in other.compiled if definition is victim.definition]
    candidates, readers = breaking(victim.pattern, victim.seen.values), packet_readers(victim.definition)
    wrong = one_for_each_place(candidates, readers, lambda values: not any(each.matches(values) for each in right))
    for place, values in wrong.items():
        yield Mutation(
            "altered", victim.definition.name + place, rewrite=victim.replaced_by(victim.frames(values=values))
        )


def _out_of_relation(target, victim):
    """For each comparison, a value that still fits the message and breaks the relation."""
    instants = {
        expectation.time: target.sound.judged[f"{index}/{number}"].body.events
        for index, step in enumerate(target.sound.procedure.steps)
        for number, expectation in enumerate(step.expect)
        if expectation.time
    }

    def earlier(instant, variable):
        packets = (each for seq in instants[instant] for each in target.sound.trace[seq].body.frame.decoded.packets)
        return next(each.values[variable] for each in packets if variable in each.values)

    values = victim.seen.values
    for comparison in target.expectation.compare:
        name = next(term.variable for term in comparison.terms if not term.instant)
        near = [
            (earlier(term.instant, term.variable) if term.instant else values[term.variable]) + term.offset + step
            for term in comparison.terms
            for step in (0, 1, -1)
        ]
        for wrong in (values | {name: number} for number in near):
            if victim.pattern.matches(wrong) and not comparison.line(wrong, earlier).equal:
                yield Mutation(
                    "out of relation", comparison.text, rewrite=victim.replaced_by(victim.frames(values=wrong))
                )
                break


def _misdelivered(victim):
    frames = victim.frames()
    last = frames[-1]
    longer = bytes((last.payload[0], last.payload[1] + 1)) + last.payload[2:]
    wrong = {
        "to another STM": victim.frames(nid_stm=victim.nid_stm ^ 64),
        "on another connection": victim.frames(sap=Sap.TIU if victim.seen.sap != Sap.TIU else Sap.BIU),
        "with a wrong L_MESSAGE": [*frames[:-1], Frame.data(last.nid_stm, last.sap, longer)],
    }
    for detail, replacement in wrong.items():
        yield Mutation("misdelivered", f"{victim.definition.name} {detail}", rewrite=victim.replaced_by(replacement))


def _misreported(victim, pattern):
    readers = packet_readers(MESSAGE_PACKETS[Nid.STATE_REPORT])
    wrong = one_for_each_place(breaking(pattern, victim.report), readers, lambda values: not pattern.matches(values))
    for place, report in (wrong | {" left out": None}).items():
        yield Mutation("altered", f"STM-15{place}", rewrite=victim.replaced_by(victim.frames(report=report)))


def _forbidden(target, alternatives):
    """`alternatives(time)` gives the frames of each thing that must not happen."""
    for when, time in three_instants(target.first_instant, target.judged.deadline).items():
        for detail, frames in list(alternatives(time).items())[: None if when == "middle" else 1]:
            yield Mutation(f"forbidden, {when}", detail, (target.sound.behind_inputs(time, frames),))


def last_values(sound, nid_stm, nid, time):
    return next((each.values for each in reversed(sound.log.packets[nid_stm, nid]) if each.time <= time), None)


def no_message(target):
    sound, expectation, nid_stm = target.sound, target.expectation, target.judged.nid_stm
    forbidden = sound.procedure.messages[expectation.no_message]

    def alternatives(time):
        sap = sound.sap(expectation.via or forbidden.connection, time)
        report, found = last_values(sound, nid_stm, Nid.STATE_REPORT, time), {}
        for definition, pattern in _packets(forbidden)[0]:
            candidates = fitting(pattern, last_values(sound, nid_stm, definition.nid, time) or filled(definition, {}))
            for place, values in one_for_each_place(candidates, packet_readers(definition), pattern.matches).items():
                found[definition.name + place] = messages(nid_stm, sap, definition.nid, values, report)
        return found

    return _forbidden(target, alternatives)


def no_disconnect(target):
    expectation, nid_stm = target.expectation, target.judged.nid_stm

    def alternatives(time):
        sap = target.sound.sap(expectation.no_disconnect, time)
        kinds = (False, True) if expectation.final is None else (expectation.final,)
        return {"final" if final else "non-final": [Frame.disconnect(nid_stm, sap, final=final)] for final in kinds}

    return _forbidden(target, alternatives)


def state_reports(target):
    bare = {sap.name: messages(target.judged.nid_stm, sap, 200, {"DATA": "1"}) for sap in (Sap.CONTROL, Sap.JURIDICAL)}
    return _forbidden(target, lambda time: bare)


def disconnects(target):
    event = target.sound.trace[target.judged.events[0]]
    closing = event.body.frame

    def replaced_by(frames):
        return lambda now, frame: frames if frame == closing and now >= event.time else [frame]

    yield Mutation("missing", rewrite=replaced_by([]))
    for way, time in (("late", target.judged.deadline + TICK), ("too early", target.too_early)):
        if time is not None:
            yield Mutation(way, "", (Addition(time, [closing]),), replaced_by([]))
    if target.expectation.final is not None:
        other = Frame.disconnect(closing.nid_stm, closing.sap, final=not closing.final)
        yield Mutation("altered", "final", rewrite=replaced_by([other]))
