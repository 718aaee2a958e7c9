"""Inputs and expectations in words, for the step table, for prompts and for the reason of a verdict."""

from collections.abc import Sequence
from typing import Any

from core.engine.procedure import Entry, Expectation, Input, Procedure, input_value
from core.engine.readings import OBSERVABLE
from core.engine.shape import show_plain
from core.language.text import counted
from core.layers.spoils import OF_THE_CLOCK, SPOILS, Spoil
from core.signals.catalogue import SIGNALS
from core.trace.events import CheckJudged, SetAside
from core.trace.plan import PlannedCheck
from core.trace.verdict import Verdict

_CONNECTIONS = {"control": "STM Control", "juridical": "juridical", "odometer": "odometer"}
_BUTTONS = {"ack": "the acknowledgement", "end": "End of data entry", "non_leading": "Non-Leading"}
_TRAIN_DATA = {"length": "length {} m", "brake_percentage": "brake percentage {}", "max_speed": "maximum speed {} km/h"}
_MOST_FIELDS = 6


def connection(name: str) -> str:
    return f"the {_CONNECTIONS.get(name, name.upper())} connection"


def button(name: str) -> str:
    kind, _, rest = name.partition(":")
    if rest:
        return {"ntc": f"the button of STM {rest}", "stm": f"STM button {rest}"}.get(kind, f"{kind} {rest}")
    return _BUTTONS.get(name, name.replace("_", " ").capitalize())


def outcome(name: str, value: Any) -> str:
    """An output that has this value."""
    meaning = OBSERVABLE[name].meaning
    if isinstance(value, bool):
        return f"{meaning} {'commanded' if value else 'not commanded'}"
    return f"{meaning} {value}" if isinstance(value, str) else f"{meaning} as expected"


def setting(name: str, value: Any) -> str:
    """Setting an input signal, as an order to a person."""
    match name:
        case "power":
            return f"Switch the device {'on' if value else 'off'}"
        case "cab":
            return "Close the desk" if value == "none" else f"Open the desk of cab {value}"
        case "isolation":
            return f"Isolate STM {', '.join(map(str, value))}" if value else "Leave every STM not isolated"
        case "sleeping" | "non_leading":
            return f"Switch the {SIGNALS[name].meaning} {'on' if value else 'off'}"
        case "preset":
            return f"Bring the on-board to mode {value['mode']} in level {value['level'].removeprefix('L')}"
        case "rbc_data":
            packet = f"packet 44 for NID_NTC {value['nid_ntc']} with the data {value['data'] or '(none)'}"
            return f"Let an RBC send {packet}, for both directions and with the last linked balise group as LRBG"
        case "motion":
            rate = f" at {value['acceleration']:g} m/s²" if value.get("acceleration") else ""
            return f"Bring the train to {value['speed']:g} km/h{rate}" if value["speed"] else f"Stop the train{rate}"
    return f"Set the {SIGNALS[name].meaning} to {show_plain(value).replace('absent', 'none')}"


def _entry(entry: Entry) -> str:
    trials = [f"try {value} (must be refused)" for value in entry.refuse]
    keys = ["press each of its keys"] if entry.choices else []
    return f"data {entry.id}: " + ", ".join([*keys, *trials, f"enter {entry.value}"])


def instruction(action: Input) -> str:
    """All that a person needs to know to make this input."""
    if action.enter:
        return "Enter the NTC data and validate them. " + "; ".join(map(_entry, action.enter))
    if action.press:
        return f"Press {button(action.press)}"
    if action.signal:
        return setting(action.signal, input_value(action.signal, action.value))
    if action.train_data:
        typed = action.train_data.model_dump(exclude_none=True)
        values = ", ".join(_TRAIN_DATA[item].format(value) for item, value in typed.items())
        return f"Enter and validate the ETCS train data, with {values}"
    if action.driver == "validate_train_data":
        return "Enter and validate the ETCS train data"
    return "Press Next up to the last page of the data view"


def _whose(procedure: Procedure, role: str | None, word: str) -> str:
    return f" {word} {procedure.role(role)}" if len(procedure.start.stms) > 1 else ""


def spoiling(how: Spoil) -> str:
    return SPOILS[how][0].lower() + SPOILS[how][1:]


def _place(item: Input | Expectation) -> str:
    address = "" if item.address is None else f" at address {item.address}"
    return address + ("" if item.safety_level is None else f" with SL {item.safety_level}")


def action_text(action: Input, procedure: Procedure) -> str:
    whose = _whose(procedure, action.stm, "from")
    if action.text:
        return action.text
    if action.send:
        way = f" on {connection(action.via)}" if action.via else ""
        return f"Message {action.send}{whose}{way}: {procedure.messages[action.send].summary}"
    if action.spoil:
        return SPOILS[action.spoil] + (
            "" if action.spoil in OF_THE_CLOCK else f" on {connection(action.via or 'control')}{whose}"
        )
    if action.connect:
        return f"Open {connection(action.connect)}{whose}{_place(action)}"
    if action.disconnect:
        return f"Close {connection(action.disconnect)}{whose} ({'final' if action.final else 'non-final'})"
    if action.balises:
        return f"Balise group {action.balises}"
    if action.answer:
        return "STM-180 with a value for each item requested"
    return f"Enter and validate {len(action.enter)} data items" if action.enter else instruction(action)


def action_interface(action: Input) -> str:
    if action.signal:
        return SIGNALS[action.signal].interface
    return "DMI" if action.by_driver else "BTM" if action.balises else "PROF"


def expectation_text(expectation: Expectation, procedure: Procedure) -> str:
    whose = _whose(procedure, expectation.stm, "to")
    if name := expectation.message or expectation.no_message:
        message = f"{'Message' if expectation.message else 'No message'} {name}{whose}"
        summary = f"{message}: {procedure.messages[name].summary}"
        summary += "".join(f"; {each.text}" for each in expectation.compare)
        if expectation.tolerates:
            summary += f"; {procedure.messages[expectation.tolerates].summary} may come first"
        return f"{expectation.text.rstrip('.')} ({summary[0].lower()}{summary[1:]})" if expectation.text else summary
    if expectation.text:
        return expectation.text
    if name := expectation.disconnects or expectation.no_disconnect:
        return f"The device {'closes' if expectation.awaits else 'keeps'} {connection(name)}{whose}"
    if expectation.route:
        place = _place(expectation) or " at the address and a safety level that STM-2 gives"
        return f"The device has {connection(expectation.route)}{whose}{place}"
    if expectation.dialogue:
        return "The DMI offers the right keyboards, echoes each value and refuses those out of range"
    if expectation.state_reports:
        return "Every message of the STM carries its state report"
    meaning = OBSERVABLE[expectation.signal or ""].meaning
    if expectation.kind == "unchanged":
        return f"No change of the {meaning}"
    if expectation.restores:
        return f"The {meaning} has its {' and '.join(expectation.restores)} as at the start"
    return f"{meaning[0].upper()}{meaning[1:]} {expectation.kind} {expectation.pattern.describe()}"


def expectation_interface(expectation: Expectation) -> str:
    return OBSERVABLE[expectation.signal].interface if expectation.signal else "DMI" if expectation.dialogue else "PROF"


def limit_text(expectation: Expectation) -> str:
    quiet = f"for {expectation.during.text}" if expectation.during else ""
    if expectation.until:
        quiet = "until the end" if expectation.until.text == "END" else f"until {expectation.until.text}"
    if not expectation.awaits:
        return quiet or "for 5s"
    if expectation.dialogue:
        return "5s each"
    lower = f"{expectation.not_before.text} to " if expectation.not_before else ""
    lower = f"if open: {lower}" if expectation.if_open else lower
    lower = f"if at all: {lower}" if expectation.optional else lower
    return lower + expectation.within.text + (f", kept {quiet}" if quiet else "")


def differing(judged: CheckJudged) -> list[str]:
    """The fields that differ. An output that is only on or off is left out, since `observed` has said it."""
    return [
        f"{line.name}: expected {line.expected}, observed {line.observed}"
        for line in judged.fields
        if not line.equal and not (line.name in OBSERVABLE and OBSERVABLE[line.name].type is bool)
    ]


def set_aside(aside: Sequence[SetAside], judged: Sequence[CheckJudged]) -> str:
    """The reason of an execution in which nothing went wrong but what is known."""
    verdicts = {each.key: each.verdict for each in judged}
    keys = {each.key for each in aside if each.key}
    unjudged = sum(verdict == Verdict.INCONCLUSIVE for key, verdict in verdicts.items() if key not in keys)
    counts = [
        f"{counted(len(keys), 'check')} set aside" if keys else "the set-up went on without it",
        f"{sum(verdict == Verdict.PASS for verdict in verdicts.values())} held",
        f"{unjudged} not judged" if unjudged else "",
    ]
    return f"{', '.join(dict.fromkeys(each.text for each in aside))}: {', '.join(filter(None, counts))}"


def reason(step: str, planned: PlannedCheck, judged: CheckJudged) -> str:
    """Step, clause, expected, observed, and the fields that differ."""
    place = "end condition" if step == "end" else f"step {step}"
    clause = f" ({planned.clause})" if planned.clause else ""
    limit = f" [{planned.limit}]" if planned.limit else ""
    wrong = differing(judged)
    if len(wrong) > _MOST_FIELDS:
        wrong[_MOST_FIELDS:] = [f"and {len(wrong) - _MOST_FIELDS} more fields"]
    return "; ".join(
        [f"{place}{clause}: expected: {planned.text.rstrip('.')}{limit}", f"observed: {judged.observed}", *wrong]
    )
