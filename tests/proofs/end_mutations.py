"""Each way in which an end condition can be broken: by one more output, in the instant in which it is judged."""

from core.engine.end import UNCHANGED, conditions
from core.engine.pattern import compile_pattern
from core.engine.readings import observable_shape
from core.engine.setup import SETTLING
from core.language import MESSAGE_PACKETS, variable
from core.signals.catalogue import read_signal
from core.trace.frames import Frame, Kind, Sap
from tests.proofs.bus_mutations import last_values, messages
from tests.proofs.signal_mutations import frozen, showing, wrong_values
from tests.proofs.tampering import Addition, Mutation
from tests.proofs.variations import breaking, changed_keys


def end_condition(target):
    sound = target.sound
    condition = next(each for each in conditions(sound.procedure) if each.planned.key == target.key)
    time = sound.judged[target.key].time
    if condition.kind == "odometer":
        yield from _odometer(sound.judged[target.key].body.opened - SETTLING)
        return
    ways = {"stm": _state, "connection": _connection, "signal": _signal, "mode": _status, "level": _status}
    ways["packet"] = _packet
    for detail, frames in ways[condition.kind](target, condition, time):
        name = read_signal(frames[-1]).name if frames[-1].kind == Kind.SIGNAL else ""
        yield Mutation("end condition", detail, (Addition(time, frames),), frozen(name, time + 1))


def _nid_stm(sound, role):
    if sound.procedure.side == "stm":
        return sound.log.frames[0][1].nid_stm
    return sound.result.plan.stms[list(sound.procedure.start.stms).index(role)][0]


def _state(target, condition, time):
    sound, nid_stm = target.sound, _nid_stm(target.sound, condition.subject[0])
    nid, name = (14, "NID_STMSTATEORDER") if sound.procedure.side == "onboard" else (15, "NID_STMSTATE")
    for state in [each for each in ("FA", "HS", "DE") if each != target.judged.observed][:2]:
        yield f"STM-{nid} {state}", messages(nid_stm, Sap.CONTROL, nid, {name: state})
    if target.judged.observed != "FA":
        yield "final disconnection", [Frame.disconnect(nid_stm, Sap.CONTROL, final=True)]


def _odometer(quiet_since):
    def stopped(now, frame):
        return [] if now >= quiet_since and (frame.kind, frame.sap) == (Kind.DATA, Sap.ODOMETER) else [frame]

    yield Mutation("end condition", "no odometer", rewrite=stopped)


def _packet(target, condition, time):
    nid_stm, nid = _nid_stm(target.sound, condition.subject[0]), int(condition.subject[1])
    values = last_values(target.sound, nid_stm, nid, time)
    name = next(name for name in ("N_VERMINOR", "NID_ENGINE", "V_NVSHUNT") if name in MESSAGE_PACKETS[nid].variables)
    yield f"STM-{nid} {name}", messages(nid_stm, Sap.CONTROL, nid, values | {name: values[name] + 1})


def _connection(target, condition, time):
    key = _nid_stm(target.sound, condition.subject[0]), target.sound.sap(condition.subject[1], time)
    if target.judged.observed == "open":
        yield "closed", [Frame.disconnect(*key, final=False)]
    else:
        yield "open", [Frame.connect(*key)]


def _signal(target, condition, time):
    name = condition.subject[0]
    value, shape = target.sound.value(name, time), observable_shape(name)
    if condition.wanted == UNCHANGED:
        wrong = wrong_values(name, changed_keys(shape, value, ()), lambda each: each == value)
    else:
        pattern = compile_pattern(condition.wanted, shape)
        wrong = wrong_values(name, breaking(pattern, value), pattern.matches)
    for place, each in wrong.items():
        for source, frames in showing(target.sound, name, each, time).items():
            yield (source or name) + place, frames


def _status(target, condition, time):
    """Each source that vouched for the mode or level is made to disagree alone."""
    sound, kind = target.sound, condition.kind
    other = next(each for each in (("SH", "SR") if kind == "mode" else ("L2", "L3")) if each != target.judged.observed)
    for frame in (sound.trace[seq].body.frame for seq in target.judged.events):
        if frame.kind == Kind.SIGNAL:
            yield f"{kind} on the DMI", [Frame.signal("dmi_status", read_signal(frame).value | {kind: other})]
            continue
        values = dict(last_values(sound, frame.nid_stm, 5, time))
        name = "M_MODESTM" if kind == "mode" else "M_LEVEL"
        values[name] = variable(name).parse(other)
        if kind == "level":
            values.pop("NID_NTC", None)
        yield f"{kind} in STM-5 to STM {frame.nid_stm}", messages(frame.nid_stm, Sap.CONTROL, 5, values)
