"""Each way in which an expectation on a signal can be broken."""

from functools import cache, partial

from pydantic import TypeAdapter

from core.engine.readings import OBSERVABLE, observable_shape, sources
from core.signals.catalogue import read_signal
from core.trace.frames import Frame, Kind
from tests.proofs.tampering import TICK, Addition, Mutation, three_instants
from tests.proofs.variations import breaking, changed_keys, fitting, one_for_each_place

_READ_BY_THE_DRIVER = ("dmi_window", "dmi_status", "dmi_buttons")


@cache
def _adapter(name):
    return TypeAdapter(OBSERVABLE[name].type)


def _read(name, value):
    if name == "data_view" and value:
        value = value | {"stms": [{"lines": []} | each for each in value.get("stms", ())]}
    return _adapter(name).dump_python(_adapter(name).validate_python(value), mode="json")


def wrong_values(name, candidates, is_right):
    return one_for_each_place(candidates, [partial(_read, name)], lambda value: not is_right(value))


def showing(sound, name, value, time):
    """By source, the frames that give an output this value. Two outputs are worked out from others."""
    if name == "brake":
        each = {source: [Frame.signal(source, value)] for source in sources(name)}
        return each if value else {"": [frame for frames in each.values() for frame in frames]}
    if name == "data_view":
        return {"": [Frame.signal("dmi_window", window) for window in _pages(sound, value, time)]}
    return {"": [Frame.signal(name, value)]}


def _pages(sound, view, time):
    if view is None:
        return [{}]
    window = {"name": "data_view", "buttons": [{"id": "next", "enabled": view["more"]}]}
    # What the pages have shown is forgotten only when the view closes.
    closing = [{}] if (sound.value("data_view", time) or {}).get("stms") else []
    return closing + ([window | stm for stm in view["stms"]] or [window])


def frozen(name, start, end=None):
    """A rewrite that keeps the output as it is."""

    def rewrite(now, frame):
        inside = frame.kind == Kind.SIGNAL and now >= start and (end is None or now <= end)
        return [] if inside and read_signal(frame).name in sources(name) else [frame]

    return rewrite


def _spoilt(sound, name, wrong, time):
    for place, value in wrong.items():
        for source, frames in showing(sound, name, value, time).items():
            yield (source or name) + place, frames


def _glitches(target, way, start, end, wrong_at):
    """The output is wrong for no time at all, and then right again."""
    sound, name = target.sound, target.expectation.signal
    for when, time in three_instants(start, end).items():
        lasting = () if OBSERVABLE[name].momentary else sources(name)
        right = [Frame.signal(source, sound.value(source, time)) for source in lasting]
        for detail, frames in list(_spoilt(sound, name, wrong_at(time), time))[: None if when == "middle" else 1]:
            yield Mutation(f"{way}, {when}", detail, (sound.behind_inputs(time, frames + right),))


def _wrong_for(target, value):
    """The values near a right one that break the expectation."""
    expectation, name = target.expectation, target.expectation.signal
    if expectation.kind in ("unchanged", "restores"):
        keys = getattr(expectation, expectation.kind)
        return wrong_values(name, changed_keys(observable_shape(name), value, keys), lambda each: each == value)
    pattern = expectation.pattern
    if expectation.kind == "never":
        return wrong_values(name, fitting(pattern, value), lambda each: not pattern.matches(each))
    return wrong_values(name, breaking(pattern, value), pattern.matches)


def steady(target):
    sound, name, judged = target.sound, target.expectation.signal, target.judged
    momentary = OBSERVABLE[name].momentary

    def wrong_at(time):
        return _wrong_for(target, None if momentary else sound.value(name, time))

    yield from _glitches(target, "forbidden", target.first_instant, judged.deadline, wrong_at)
    if not (momentary or target.expectation.kind == "unchanged" or target.opens_with_the_case or _misleads(target)):
        time = target.just_before
        for detail, frames in list(_spoilt(sound, name, wrong_at(judged.opened), time))[:1]:
            yield Mutation("forbidden, already", detail, (Addition(time, frames),), frozen(name, time))


def _misleads(target):
    """Whether a wrong value before the window would keep the driver from making the step's input."""
    looks = set(sources(target.expectation.signal)) & set(_READ_BY_THE_DRIVER)
    return bool(looks) and any(action.by_driver for action in target.step.do)


def awaited(target):
    sound, name, judged = target.sound, target.expectation.signal, target.judged
    met = next(each for each in sound.log.samples[name] if each.seq == judged.events[0])
    if OBSERVABLE[name].momentary:
        yield from _momentary(target, met)
        return
    right = next(iter(showing(sound, name, met.value, met.time).values()))
    already = judged.measured == 0 and met.time <= judged.opened
    time = target.just_before if already else met.time
    spoilt = list(_spoilt(sound, name, _wrong_for(target, met.value), time))
    # An output that is right from the start has to be made wrong before it can be late.
    first = tuple(Addition(time, frames) for _, frames in spoilt[:already])
    if not already:
        yield Mutation("missing", name, rewrite=frozen(name, time))
    yield Mutation("late", name, (*first, Addition(judged.deadline + TICK, right)), frozen(name, time))
    for detail, frames in spoilt:
        yield Mutation("altered", detail, (Addition(time, frames),), frozen(name, time))
    if target.too_early is not None:
        yield Mutation("too early", name, (Addition(target.too_early, right),))
    if target.expectation.kind == "becomes" and not (target.opens_with_the_case or _misleads(target)):
        yield Mutation("before the window", name, (Addition(target.just_before, right),))
    if end := target.hold_ends:
        start = max(met.time, target.first_instant)
        yield from _glitches(target, "not kept", start, end, lambda time: _wrong_for(target, sound.value(name, time)))


def _momentary(target, met):
    name, pattern = target.expectation.signal, target.expectation.pattern

    def withheld(now, frame):
        reading = read_signal(frame) if frame.kind == Kind.SIGNAL and now >= met.time else None
        return [] if reading and reading.name == name and pattern.matches(reading.value) else [frame]

    def instead(way, detail, time, value):
        return Mutation(way, detail, (Addition(time, [Frame.signal(name, value)]),), withheld)

    yield Mutation("missing", name, rewrite=withheld)
    yield instead("late", name, target.judged.deadline + TICK, met.value)
    for place, value in _wrong_for(target, met.value).items():
        yield instead("altered", name + place, met.time, value)
    if target.too_early is not None:
        yield instead("too early", name, target.too_early, met.value)
    if not target.opens_with_the_case:
        yield instead("before the window", name, target.just_before, met.value)
