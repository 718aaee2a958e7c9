"""What a check that was not met is about, and how far that reaches into the later steps (docs/verdicts.md)."""

from collections.abc import Iterable, Sequence
from enum import Enum, auto

from core.engine.bus_checks import BusCheck, MessageCheck
from core.engine.check import Check
from core.engine.procedure import Step
from core.engine.readings import sources
from core.language import MESSAGE_PACKETS
from core.language.names import Nid
from core.trace.events import CheckJudged


class Reach(Enum):
    OUTPUT = auto()
    """Only what later looks at the same output is in doubt."""
    COURSE = auto()
    """The device may have left the course of the table. The steps can still be tried."""
    ALL = auto()
    """The bench could not play its own part any further without breaking the protocol."""


def _names(*nids: int) -> frozenset[str]:
    return frozenset(MESSAGE_PACKETS[nid].name for nid in nids)


_STATES = _names(Nid.VERSION, Nid.STATE_REQUEST, Nid.STATE_ORDER, Nid.STATE_REPORT)
_TELLING = _names(
    *(Nid.ADDRESSES, Nid.ODOMETRY, Nid.ODOMETER_PARAMETERS, Nid.MAX_SPEED, Nid.SYSTEM_SPEED, Nid.ANTENNA),
    *(Nid.LANGUAGE, Nid.BUTTON_EVENTS, Nid.AIRGAP, Nid.BTM_STATUS, Nid.BRAKE_STATUS, Nid.TRAIN_STATUS),
    *(Nid.TRAIN_CONFIGURATION, Nid.BRAKE_PARAMETERS, Nid.JURIDICAL_DATA, Nid.TRACTION_AND_BRAKES),
    *(Nid.ADDITIONAL_DATA, Nid.NATIONAL_VALUES),
)
"""They tell something, and neither start a time-out nor ask for an answer."""
_CARRYING = _names(Nid.TRAIN_DATA, Nid.ENTRY_VALUES, Nid.VIEW_VALUES)
"""The course depends on their coming, but not on their values."""
_SHOWN = frozenset(
    {
        "dmi_limits",
        "dmi_speed",
        "dmi_layout",
        "dmi_texts",
        "dmi_buttons",
        "dmi_indicators",
        "dmi_supervision",
        "dmi_sounds",
    }
)
"""One request of an STM, or one change of state, shows in several of these."""
_RECORDED = frozenset({"jru", "train_commands"})


def watched(check: Check) -> frozenset[str]:
    """The packets or signals that a check looks at."""
    if check.expectation.state_reports:
        return _names(Nid.STATE_REPORT)
    if isinstance(check, BusCheck):
        return frozenset(definition.name for definition, _ in check.packets)
    return frozenset(sources(check.expectation.signal or "dmi_window"))


def at_fault(check: Check, judged: CheckJudged) -> frozenset[str]:
    """Those of them that made it fail."""
    if not isinstance(check, MessageCheck):
        return _commanded(check, judged) or watched(check)
    wrong = frozenset(line.name.partition(" ")[0] for line in judged.fields if not line.equal)
    if judged.missing:
        return frozenset(check.lacking)
    return wrong if wrong and all(name.startswith("STM-") for name in wrong) else watched(check)


def _commanded(check: Check, judged: CheckJudged) -> frozenset[str]:
    """The brake that came where neither may."""
    if check.expectation.signal != "brake" or check.expectation.awaits:
        return frozenset()
    samples = check.bench.log.samples
    return frozenset(
        name for name in watched(check) for each in samples[name] if each.seq in judged.events and each.value is True
    )


def with_kin(outputs: Iterable[str]) -> frozenset[str]:
    """With the outputs that are likely to go wrong together with these."""
    given = frozenset(outputs)
    return given | _SHOWN if given & _SHOWN else given


def reach_of_signal(name: str) -> Reach:
    return Reach.OUTPUT if name in _SHOWN | _RECORDED else Reach.COURSE


def reach_of(check: Check, judged: CheckJudged, later: Sequence[Step]) -> Reach:
    expectation = check.expectation
    if expectation.dialogue or expectation.disconnects or expectation.no_disconnect:
        return Reach.ALL
    if expectation.state_reports:
        return Reach.OUTPUT
    if expectation.signal:
        unplaced = expectation.time and not check.seen
        touched = expectation.signal in _SHOWN and any(map(_touches_what_is_shown, later))
        return Reach.COURSE if unplaced or touched else reach_of_signal(expectation.signal)
    # A state report beside other packets only repeats the state.
    packets = at_fault(check, judged) & watched(check)
    if packets & _STATES and not check.seen:
        return Reach.ALL
    came = expectation.awaits and not judged.missing and not check.seen
    unplaced = expectation.time and judged.missing and packets == watched(check)
    return Reach.OUTPUT if packets <= (_TELLING | _CARRYING if came else _TELLING) and not unplaced else Reach.COURSE


def _touches_what_is_shown(step: Step) -> bool:
    return any(each.signal == "driver" or (each.press or "").startswith(("ack", "stm:")) for each in step.do)
