"""Small runs for the tests of recordings, filters and campaigns, with every kind of event."""

import random

from core.language import encode_message
from core.trace import events as ev
from core.trace.events import Event, Traffic
from core.trace.frames import FUNCTIONS, Frame, Hello, Sap
from core.trace.plan import Delay, Erratum, Plan, PlannedCheck, PlannedStep
from core.trace.trace import MemoryTrace
from core.trace.verdict import Verdict
from testdb.recording import Recording
from tests.core.language.generate import random_message, random_telegram

HOSTILE = "\x00\x1b\udcff]]><script>'; DROP TABLE blocks; -- Zürich → Łódź"


def plan(case="9a.1", variant="", text="STM-14 FA"):
    check = PlannedCheck("0/0", "PROF", text, "Ts1", "SUBSET-035 10.3.2.4")
    return Plan(
        case,
        "onboard",
        variant,
        "The STM fails",
        requirements=("SUBSET-035 10.3.2.4",),
        errata=(Erratum("step 1", "CS", "FA"),),
        start=(("mode", "SN"),),
        steps=(PlannedStep("1", "The STM asks for DA", "T0", "PROF", ("STM-13 DA",), (check,)),),
        delays=(Delay("Ts1", "time to order FA", 1_000_000),),
        stms=((20, "NTC-A"),),
    )


def message(*packets, nid_stm=20, sap=Sap.CONTROL, from_stm=True):
    return Traffic.with_device(Frame.data(nid_stm, sap, encode_message(nid_stm, packets)), not from_stm, "onboard")


def signal(name, value, from_device=True, device="onboard"):
    return Traffic.with_device(Frame.signal(name, value), from_device, device)


def opening(wall_time="2026-03-02T09:00:00+01:00", simulated=False):
    return [
        ev.RunStarted("0.1.0", wall_time, "tcp://127.0.0.1:7000", 2.5, ("late",), "Lab", "name: Lab\r\n", 2000),
        ev.Source("9a.1.yaml", "case: 9a.1\n"),
        Traffic.with_device(Hello("onboard", "EVC 1", ("power",), simulated=simulated).frame(), True, "onboard"),
        ev.LinkChanged("up", "EVC 1", simulated),
    ]


def execution(case="9a.1", verdict=Verdict.PASS, measured=250_000, **more):
    """The bodies of one execution. Its last is the ExecutionEnded."""
    fields = (ev.Difference("NID_STMSTATEORDER", "FA", "FA", True),)
    return [
        ev.ExecutionStarted(plan(case, **more)),
        signal("power", True, from_device=False),
        Traffic.with_device(Frame.connect(20, Sap.CONTROL), False, "onboard"),
        ev.StepStarted(0),
        message((15, {"NID_STMSTATE": "CS"}), (13, {"NID_STMSTATEREQUEST": "CO"})),
        message((14, {"NID_STMSTATEORDER": "FA"}), from_stm=False),
        signal("emergency_brake", True),
        ev.CheckJudged("0/0", verdict, "STM-14 FA", "measured", 0, 1_000_000, measured, (9,), fields, nid_stm=20),
        ev.ExecutionEnded(verdict, "" if verdict == Verdict.PASS else "late"),
    ]


def asides():
    return [
        ev.Prompt("question", HOSTILE, {"dmi_texts": [{"text": "NTC-A failed"}]}, {"press": "ack"}),
        ev.Answer(13, "cannot_tell", HOSTILE),
        ev.PromptClosed(13),
        ev.Finding("state-report", "error", "SUBSET-035 9.3.1.4", "stm", "No STM-15 in the message", 8),
        ev.Note(HOSTILE),
        Traffic.with_device(Frame(99, 1, 2, b"\xff"), True, "onboard"),
        Traffic.with_device(Frame.signal("emergency_brake", False), True, "onboard", "wire"),
        Traffic.with_device(Frame.disconnect(20, Sap.CONTROL, final=True), True, "onboard"),
        Traffic.with_device(Frame.reference_time(1500), True, "onboard"),
    ]


def kinds_of_format_2():
    """One of each event that format 1 lacks, to follow `every_kind`. The sample of format 2 holds exactly both."""
    carrier = len(every_kind()) + 2
    return [
        ev.Parties(("onboard", "stm")),
        ev.Telegram(b"\xe5", "fdl", "other", "other"),
        ev.Telegram(
            bytes.fromhex("6ac914060f00cc0024270000"), "sll", "stm", "onboard", False, 90, 2, 33, 0xC9, 2**32 - 150
        ),
        Traffic(Frame.data(20, Sap.CONTROL, bytes.fromhex("14060f00cc00")), "stm", "onboard", False, "bus", carrier),
        ev.Imported("rack.log", "0" * 64, 2830, "text log of telegrams", ("TX is the STM",)),
        ev.WallClock("2026-03-14T09:41:07.001000"),
        ev.Skipped("rack.log", "line 1", "it has no time", "Gateway 2"),
        ev.Stall(0, 1_300_000, "outputs"),
        ev.FramesLost("the link lost one or more frames to the device"),
        ev.LossUnseen(),
        ev.LimitsMeasured({"odometer": 450_000}),
        ev.BusRestarted(),
        ev.Refusal("the STM sent a wrong CRC", "SUBSET-057 5.1.3", "device", False, 33, (20,)),
        ev.KeepGoing(),
        ev.TrainAt(120.5, 40.0, 1, 80.0, 1.0, True, True, "L1"),
        ev.SetAside("0/0", "STM-176", "D-12", "not built yet"),
        ev.Consequence("1/0", "1"),
        ev.Channels({"link": "sim:", "bus": "sim:"}, {"power": "link"}),
        ev.Incomplete("the log shows only the STM"),
        ev.CaptureEnded(24, 7, 1),
        ev.Planned((("9a.1", "onboard", ""), ("9a.2", "onboard", ""))),
        ev.Telegram(bytes.fromhex("160039"), "adaptor", "onboard", "bench", command=22),
        ev.CheckAdded(PlannedCheck("end/state-transition", "monitor", "By the table", clause="SUBSET-035 9.2.1.1")),
    ]


def every_kind():
    """Of format 1. Its sample holds exactly these."""
    return [*opening(), *execution(), *asides(), *execution("9a.2", Verdict.FAIL)]


def numbered(bodies):
    """Three events share each time, and each third of them is 10 ms later."""
    return [Event(seq, seq // 3 * 10_000, body) for seq, body in enumerate(bodies)]


def mixed(count, seed=1):
    """A long run of random messages, sound and broken, with executions, signals and telegrams between them."""
    rng, bodies = random.Random(seed), opening()
    signals = [signal("dmi_speed", 40), signal("cab", "A", False), signal("service_brake", 7), signal("own", [1])]
    while len(bodies) < count:
        chance = rng.random()
        if chance < 0.002:
            bodies += execution(f"9a.{len(bodies)}", rng.choice(list(Verdict))) + asides()
        elif chance < 0.1:
            bodies.append(rng.choice(signals))
        elif chance < 0.15:
            bodies.append(Traffic.with_device(Frame.balise(random_telegram(rng)), False, "onboard"))
        else:
            data = random_message(rng, (5, 8, 8, 14, 15, 128)) if chance < 0.6 else random_message(rng)
            if rng.random() < 0.1:
                data = rng.choice([data[:-2], data + b"\0\0", rng.randbytes(rng.randrange(9))])
            frame = Frame.data(rng.choice([20, 21, 255]), rng.choice([*FUNCTIONS, 33, 60]), data)
            bodies.append(Traffic.with_device(frame, rng.random() < 0.5, rng.choice(["onboard", "stm"])))
    return numbered(bodies[:count])


def filled(trace, events):
    for event in events:
        trace.append(event)
    return trace


def in_memory(bodies):
    return filled(MemoryTrace(), numbered(bodies))


def recorded(path, bodies):
    """A closed recording of these bodies."""
    with Recording.create(path) as recording:
        return filled(recording, numbered(bodies))
