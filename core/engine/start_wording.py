"""The configuration and the starting conditions of a procedure in words, for people to read and to set up."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from core.engine.pattern import compile_pattern
from core.engine.procedure import Procedure, StmStart, TrackMark, input_value
from core.engine.readings import OBSERVABLE, observable_shape
from core.engine.shape import show_plain
from core.language.names import State
from core.profile import PlayedStm
from core.signals.catalogue import SIGNALS, Configuration, FieldConfiguration, InstalledStm

_OPTIONS: dict[tuple[str, object], str] = {
    ("needs_data", True): "an STM that needs Specific NTC Data",
    ("needs_data", False): "an STM that needs no Specific NTC Data",
    ("data_view", True): "an STM with a data view",
    ("data_view", False): "an STM without a data view",
    ("antenna_check", "none"): "an on-board without alternative 1 of interface K",
    ("antenna_check", "guaranteed"): "an on-board that vouches for the antenna of interface K",
    ("antenna_check", "needed"): "an on-board that has the STM check the antenna of interface K",
    ("hides_failed_levels", True): "an on-board that leaves failed STMs out of the list of levels",
    ("hides_failed_levels", False): "an on-board that keeps failed STMs in the list of levels",
    ("service_brake", True): "an on-board with a service brake command",
    ("service_brake", False): "an on-board without a service brake command",
    ("train_commands", True): "a device that has or uses the train interface commands",
    ("train_commands", False): "a device that lacks or does not use the train interface commands",
    ("bus", True): "a device on the bus, with its safety layers",
    ("dual_bus", False): "a device with one bus",
    ("second_dmi_channel", True): "an on-board with DMI channel 2",
    ("second_dmi_channel", False): "an on-board without DMI channel 2",
    ("flexible_train_data", True): "an on-board whose train data can be typed in",
    ("flexible_train_data", False): "an on-board with fixed train data",
    ("juridical_data", True): "a device that has or uses the Juridical Data Function",
    ("juridical_data", False): "a device that lacks or does not use the Juridical Data Function",
    ("test_procedure", True): "a device with a test procedure",
    ("test_procedure", False): "a device without a test procedure",
    ("closes_connections", True): "an STM that closes its other connections in CS",
    ("closes_connections", False): "an STM that keeps connections open in CS",
    ("closes_failed_stm", True): "an on-board that closes STM Control after an order to FA",
    ("closes_failed_stm", False): "an on-board that keeps STM Control open after an order to FA",
    ("reports_failure", True): "an STM that can report FA",
    ("reports_failure", False): "an STM that cannot report FA",
    ("national_trip", True): "an STM with a National Trip Procedure",
    ("national_trip", False): "an STM without a National Trip Procedure",
    ("sends_speeds", True): "an STM that sends a max speed and a system speed",
    ("sends_speeds", False): "an STM that sends no max speed or no system speed",
    **{
        (f"test_in_{state.lower()}", able): f"an STM that {'can' if able else 'cannot'} ask for a test in {state}"
        for state in (State.PO, State.CO, State.DE, State.CS, State.HS, State.DA)
        for able in (True, False)
    },
}


def _field(field: FieldConfiguration) -> str:
    words = [field.keyboard.replace("_", " ")]
    if field.keyboard != "alphanumeric":
        words.append(f"leading zeros {'kept' if field.keep_zeros else 'removed'}")
    words += [
        f"{word} {bound:g}" for word, bound in (("from", field.minimum), ("to", field.maximum)) if bound is not None
    ]
    return f"data {field.id} {', '.join(words).replace(', to ', ' to ')}"


def _stm_configuration(stm: StmStart | InstalledStm) -> str:
    """How an on-board is configured for this STM."""
    titles = {"entry": stm.entry_title, "validation": stm.validation_title, "data view": stm.view_title}
    parts = [f"DMI configuration {stm.dmi}"] if stm.dmi else []
    parts += [f"{window} title {show_plain(title)}" for window, title in titles.items() if title]
    return "; ".join([*parts, *map(_field, stm.fields)])


def where(mode: str, level: str | None) -> str:
    return f"mode {mode} in level {level.removeprefix('L')}" if level else f"mode {mode}"


def level_name(level: str, names: Mapping[int, str]) -> str:
    """As the driver's list has it."""
    nid_ntc = level.removeprefix("NTC ")
    return names.get(int(nid_ntc), level) if nid_ntc.isdecimal() else level.removeprefix("L")


def train_values(values: Mapping[str, str]) -> str:
    units = {"length": " m", "max_speed": " km/h"}
    return ", ".join(
        f"{item.replace('max_', 'maximum ').replace('_', ' ')} {value}{units.get(item, '')}"
        for item, value in values.items()
    )


def _look_up(table: Mapping[int, Sequence[object]]) -> str:
    return "; ".join(f"level NTC {level} to STM {', then '.join(map(str, stms))}" for level, stms in table.items())


def configuring(value: Mapping[str, Any]) -> str:
    """The value of `configure` for an on-board, as an order to a person."""
    configuration = Configuration.model_validate(value)
    stms = []
    for stm in configuration.stms:
        details = [f"NID_STM {stm.nid_stm}", "a KER STM" if stm.ker else "", _stm_configuration(stm)]
        stms.append(f"{stm.name} ({'; '.join(filter(None, details))})")
    kind = f", and is {_OPTIONS['antenna_check', configuration.antenna_check]}" if configuration.antenna_check else ""
    table = _look_up({each.nid_ntc: each.stms for each in configuration.look_up})
    table = table and f". Its look-up table links {table}"
    return f"Make sure that the on-board is configured for {' and '.join(stms) or 'no STM'}{kind}{table}"


def output_condition(name: str, raw: object) -> tuple[str, str]:
    pattern = compile_pattern(raw, observable_shape(name))
    if isinstance(pattern.equals, bool):
        value = "commanded" if pattern.equals else "not commanded"
    else:
        value = "none" if pattern.elements == () or pattern.operators == {"absent": True} else pattern.describe()
    return _capital(OBSERVABLE[name].meaning), value


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def _mark(mark: TrackMark) -> str:
    parts = [
        mark.balises and f"balise group {mark.balises}",
        mark.border and f"border to level {mark.border.removeprefix('L')}",
        None if mark.speed is None else f"speed to {mark.speed:g} km/h",
        mark.name and f"time {mark.name}",
    ]
    return ", ".join(filter(None, parts))


def starting_conditions(procedure: Procedure, cast: Mapping[str, PlayedStm]) -> Iterator[tuple[str, str]]:
    start = procedure.start
    for option in procedure.applies.model_dump(exclude_none=True).items():
        yield "Applies to", _OPTIONS[option]
    for role, stm in start.stms.items():
        words = [stm.state, *(f"{name.upper()} connected" for name in stm.connections)]
        words += [text for text, given in (("needs data", stm.needs_data), ("KER", stm.ker)) if given]
        words += [f"bus address {stm.address}"] if stm.address else []
        words += [f"up to SL {stm.safety_level}"] if stm.safety_level is not None else []
        identity = f" ({cast[role].name}, NID_STM {cast[role].nid_stm})" if role in cast else ""
        yield f"STM {role}{identity}", ", ".join(words)
        if configured := _stm_configuration(stm):
            yield f"Configuration for STM {role}", configured
    if start.look_up:
        yield "Look-up table", _look_up(start.look_up)
    yield "ETCS mode", start.mode
    yield "ETCS level", "NTC" if procedure.side == "stm" and start.level.startswith("NTC") else start.level
    yield "Train", f"moving at {start.speed:g} km/h" if start.speed else "at standstill"
    if brakes := start.obeys_brakes:
        yield "The train obeys", f"emergency brake {brakes.emergency:g} m/s², service brake {brakes.service:g} m/s²"
    for mark in procedure.track:
        yield f"Track at {mark.at:g} m", _mark(mark)
    yield (
        "Train data",
        start.train_data + (f", with a maximum speed of {start.max_speed} km/h" if start.max_speed else ""),
    )
    yield "Active cab", start.cab
    for name, raw in start.inputs.items():
        value = input_value(name, raw)
        yield _capital(SIGNALS[name].meaning), "none" if value is None else show_plain(value).replace('"', "")
    for name, raw in start.signals.items():
        yield output_condition(name, raw)
