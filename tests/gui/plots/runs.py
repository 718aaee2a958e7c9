"""Small traces, written event by event."""

from core.clock import SECOND
from core.language import MESSAGE_PACKETS, default_values, encode_message, variable
from core.signals.catalogue import SIGNALS
from core.trace.events import Event, ExecutionStarted, StepStarted, Traffic
from core.trace.frames import Frame, Sap
from core.trace.plan import Plan, PlannedStep
from core.trace.trace import MemoryTrace

START = 100 * SECOND
PLAN = Plan(
    "x.1",
    "onboard",
    "",
    "A failure at the border",
    steps=tuple(PlannedStep(label, "", "", "", (), ()) for label in ("1", "2", "3a")),
    stms=((20, "NTC-A"), (21, "NTC-B")),
)


def raw(name, label):
    return next(number for number, text in variable(name).labels.items() if text == label)


def message(nid_stm, sap, packet, from_stm, **values):
    frame = Frame.data(
        nid_stm, sap, encode_message(nid_stm, [(packet, default_values(MESSAGE_PACKETS[packet]) | values)])
    )
    return Traffic.with_device(frame, not from_stm, "onboard")


def signal(name, value):
    return Traffic.with_device(Frame.signal(name, value), SIGNALS[name].output, "onboard")


def report(nid_stm, state):
    return message(nid_stm, Sap.CONTROL, 15, True, NID_STMSTATE=raw("NID_STMSTATE", state))


def odometer(kmh, metres):
    return message(255, Sap.ODOMETER, 8, False, V_EST=round(kmh / 0.036), D_EST=round(metres * 100))


class Run(MemoryTrace):
    def add(self, seconds, *bodies):
        """`seconds` count from START."""
        for body in bodies:
            self.append(Event(len(self), START + round(seconds * SECOND), body))
        return self


def border_run():
    """STM 20 becomes active at 20 s and fails at 30 s. The brake comes 0.35 s later."""
    script = [
        (0, ExecutionStarted(PLAN)),
        (0, signal("emergency_brake", False)),
        (0.5, signal("dmi_status", {"mode": "SB", "level": "L1"})),
        *((time, report(nid, state)) for nid in (20, 21) for time, state in ((1, "PO"), (2, "CO"), (3.5, "CS"))),
        (4, signal("service_brake", False)),
        (5, signal("dmi_status", {"mode": "FS", "level": "L1"})),
        (10, StepStarted(0)),
        (12, report(20, "HS")),
        (20, StepStarted(1)),
        (20, signal("dmi_status", {"mode": "SN", "level": "NTC 20"})),
        (20.2, report(20, "DA")),
        (23, message(20, Sap.BIU, 128, True, M_BIEB_CMD=2, M_BISB_CMD=1)),
        (23.1, signal("service_brake", True)),
        (23.1, signal("traction_cut_off", True)),
        (26, message(20, Sap.BIU, 128, True, M_BIEB_CMD=3, M_BISB_CMD=2)),
        (26.1, signal("service_brake", False)),
        (26.1, signal("traction_cut_off", False)),
        (30, StepStarted(2)),
        (30, report(20, "FA")),
        (30.35, signal("emergency_brake", True)),
        (40, StepStarted(3)),
    ]
    metres = 0
    for tick in range(4, 161):
        kmh = max(0, min(80, (tick / 4 - 5) * 8, (39 - tick / 4) * 10))
        metres += kmh / 3.6 / 4
        script.append((tick / 4, odometer(kmh, metres)))
    run = Run()
    for time, body in sorted(script, key=lambda line: line[0]):
        run.add(time, body)
    return run
