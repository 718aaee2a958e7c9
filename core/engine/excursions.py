"""An output that is to be unchanged at the end, and is so only because it has come back."""

from core.engine.log import UNKNOWN, Log, Sample
from core.engine.procedure import Expectation, Procedure

_COMMANDS = frozenset({"brake", "emergency_brake", "service_brake", "traction_cut_off", "train_commands"})
"""What an on-board does to the train. One may bring another with it, as a brake does the traction cut-off."""


def excursion(log: Log, procedure: Procedure, subject: str, first_seq: int) -> Sample | None:
    """The first other value since that event, of a command, the mode or the level that no step awaits."""
    if subject in _COMMANDS:
        if any(each.signal in _COMMANDS for each in _awaited(procedure)):
            return None
        history = log.samples[subject]
    elif subject in ("mode", "level") and not _changes_status(procedure, subject):
        shown = (each for each in log.samples["dmi_status"] if each.value is not UNKNOWN and each.value[subject])
        history = [Sample(each.seq, each.time, each.value[subject]) for each in shown]
    else:
        return None
    known = [each for each in history if each.value is not UNKNOWN]
    return next((each for each in known if each.seq >= first_seq and each.value != known[-1].value), None)


def _awaited(procedure: Procedure) -> list[Expectation]:
    return [each for step in procedure.steps for each in step.expect if each.awaits]


def _changes_status(procedure: Procedure, key: str) -> bool:
    if any(action.signal == "preset" for step in procedure.steps for action in step.do):
        return True
    for each in _awaited(procedure):
        if each.message and any(packet.name == "STM-5" for packet, _ in procedure.messages[each.message].compiled):
            return True
        if each.signal == "dmi_status" and (each.restores or key in each.pattern.fields or each.pattern.operators):
            return True
    return False
