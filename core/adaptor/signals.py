"""Which variable of a test message stands for which signal. Both ends of the adaptor read this one table."""

from typing import Any, NamedTuple

from core.adaptor.tables import Message


class Switch(NamedTuple):
    """A signal, or one key of `train_commands`, that is one variable."""

    message: int
    variable: str
    labels: dict[Any, str]
    """The variable's label for each value of the signal."""

    def value(self, label: str) -> Any:
        """None for "not available", the fail state and whatever else the signal cannot be."""
        return next((value for value, own in self.labels.items() if own == label), None)


def _either(message: int, variable: str, true: str, false: str) -> Switch:
    return Switch(message, variable, {True: true, False: false})


def _named(variable: str, *names: str) -> Switch:
    return Switch(Message.TRAIN_STATUS, variable, {name: name for name in names})


INPUTS = {
    "power": _either(Message.POWER, "M_POWERUPEVC", "up", "down"),
    "onboard_isolation": _either(Message.ISOLATE, "M_ISOLATION_CM", "isolate", "do-not-isolate"),
    # A desk that opens ends Sleeping, so it comes first where one message changes both.
    "cab": _named("M_CAB_ST", "A", "B", "none"),
    "direction": _named("M_DIRECTIONCONTROLLER_ST", "forward", "neutral", "backward"),
    "traction": _either(Message.TRAIN_STATUS, "M_TRACTION_ST", "on", "off"),
    "sleeping": _either(Message.TRAIN_STATUS, "M_SLEEPING_ST", "active", "not-active"),
    "non_leading": _either(Message.TRAIN_STATUS, "M_NONLEADING_ST", "permitted", "not-permitted"),
}
OUTPUTS = {
    "onboard_isolated": _either(Message.ISOLATED, "M_ISOLATION_ST", "isolated", "not-isolated"),
    "emergency_brake": _either(Message.BRAKES, "M_EMERGENCYBRAKE_CM", "apply", "release"),
    "service_brake": _either(Message.BRAKES, "M_SERVICEBRAKE_CM", "apply", "release"),
    "traction_cut_off": _either(Message.TRAIN_COMMANDS, "M_TRACTIONCUTOFF_CM", "apply", "release"),
}
COMMANDS = {
    "regenerative_brake_inhibited": _either(Message.INHIBITION, "M_REGENERATIVEBRAKE_CM", "inhibit", "allow"),
    "magnetic_shoe_brake_inhibited": _either(Message.INHIBITION, "M_MAGNETICSHOEBRAKE_CM", "inhibit", "allow"),
    "pantograph_lowered": _either(Message.TRAIN_COMMANDS, "M_PANTOGRAPH_CM", "lower", "raise"),
    "air_flaps_closed": _either(Message.TRAIN_COMMANDS, "M_AIRTIGHTNESS_CM", "active", "not-active"),
    "main_switch_open": _either(Message.TRAIN_COMMANDS, "M_MAINPOWERSWITCH_CM", "open", "close"),
}
"""The keys of `train_commands`, but for the two of the eddy current brake."""

EDDY_SERVICE, EDDY_EMERGENCY = "eddy_current_service_inhibited", "eddy_current_emergency_inhibited"
EDDY_CURRENT: dict[str, dict[str, bool]] = {
    "inhibit-service": {EDDY_SERVICE: True},
    "inhibit-emergency": {EDDY_EMERGENCY: True},
    "inhibit-both": {EDDY_SERVICE: True, EDDY_EMERGENCY: True},
    "allow-service": {EDDY_SERVICE: False},
    "allow-emergency": {EDDY_EMERGENCY: False},
    "allow-both": {EDDY_SERVICE: False, EDDY_EMERGENCY: False},
}
"""What each label of M_EDDYCURRENTBRAKE_CM says. One that names a single use leaves the other as it is."""

_NEEDS = {
    "power": {"SIM"},
    "onboard_isolation": {"SIM"},
    **{name: {"TIU-1"} for name in ("cab", "direction", "traction", "sleeping", "non_leading", "onboard_isolated")},
    "emergency_brake": {"TIU-2"},
    "service_brake": {"TIU-2"},
    "traction_cut_off": {"TIU-4"},
    "train_commands": {"TIU-2", "TIU-4"},
    "motion": {"ODO"},
    "jru": {"JRI"},
}


def carried(interfaces: frozenset[str]) -> frozenset[str]:
    """The signals that an adaptor with these interfaces takes or gives."""
    train_data = {"train_parameters"} if interfaces & {"TIU-3", "TDA"} else set()
    return frozenset({name for name, needed in _NEEDS.items() if needed <= interfaces} | train_data)
