"""Each way in which a DMI can get a trial of a data entry wrong."""

from core.engine.driver import EXCHANGE_LIMIT
from core.signals.catalogue import read_signal
from core.trace.frames import Frame, Kind
from tests.proofs.signal_mutations import frozen
from tests.proofs.tampering import TICK, Addition, Mutation


def dialogue(target):
    start = target.sound.started(target.index)
    shown = target.sound.value("dmi_window", start)

    def on_screen(detail, change, name="ntc_entry"):
        def changed(window):
            return Frame.signal("dmi_window", change(window) if window["name"] == name else window)

        def rewrite(now, frame):
            reading = read_signal(frame) if frame.kind == Kind.SIGNAL and now >= start else None
            return [changed(reading.value) if reading and reading.name == "dmi_window" else frame]

        return Mutation("dialogue", detail, (Addition(start, [changed(shown)]),), rewrite)

    entries = next(action.enter for action in target.step.do if action.enter)
    for entry in entries:
        for detail, change in _wrong_entry(entry):
            yield on_screen(f"data {entry.id} {detail}", change)
        for key in ("value", "echo"):
            wrong = _field(entry, entry.value, {key: "x"})
            yield on_screen(f"data {entry.id} has another {key} for validation", wrong, "ntc_validation")
    yield on_screen("an item too few", lambda window: window | {"fields": window["fields"][:-1]})
    yield on_screen(
        "an item too many", lambda window: window | {"fields": [*window["fields"], {"id": 999, "label": ""}]}
    )
    yield on_screen("no Yes button", _without(lambda button: button["id"] == "yes"))
    yield on_screen("no validation window", lambda window: {"name": "ntc_selection"}, "ntc_validation")
    yield Mutation("missing", "no reaction to a touch", rewrite=frozen("dmi_window", start))
    reaction = next(each for each in target.sound.log.samples["dmi_window"] if each.time > start)
    late = Addition(start + EXCHANGE_LIMIT + TICK, [Frame.signal("dmi_window", reaction.value)])
    yield Mutation("late", "the reaction to a touch", (late,), frozen("dmi_window", start, late.time))


def _wrong_entry(entry):
    yield "is echoed wrongly", _field(entry, entry.value, {"echo": "x"})
    yield "is not accepted", _field(entry, entry.value, {"accepted": False})
    yield "shows another value", _field(entry, entry.value, {"value": "x"})
    if entry.keyboard:
        other = "numeric" if entry.keyboard != "numeric" else "alphanumeric"
        yield "has another keyboard", _selected(entry, lambda window: window | {"keyboard": other})
    for value in entry.refuse:
        yield f"accepts {value}", _field(entry, value, {"accepted": True})
        yield f"does not mark {value} as refused", _field(entry, value, {"echo": value})
    for value in dict.fromkeys((*entry.choices[:1], *entry.choices[-1:])):
        yield f"lacks the key {value}", _selected(entry, _without(lambda button, key=value: button["label"] == key))
        yield f"echoes the key {value} wrongly", _field(entry, value, {"echo": "x"})
    if entry.choices:
        extra = {"id": "key:12", "label": "x"}
        yield "has a key too many", _selected(entry, lambda window: window | {"buttons": [*window["buttons"], extra]})


def _field(entry, value, changes):
    def change(window):
        hit = entry.id, value
        return window | {
            "fields": [each | changes if (each["id"], each["value"]) == hit else each for each in window["fields"]]
        }

    return change


def _selected(entry, change):
    return lambda window: change(window) if window["selected"] == entry.id else window


def _without(is_it):
    return lambda window: window | {"buttons": [each for each in window["buttons"] if not is_it(each)]}
