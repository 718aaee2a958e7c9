"""The one place that words an event, for the trace table, the sequence diagram, exports and reports."""

from dataclasses import dataclass

from core.clock import format_time
from core.language import visible
from core.language.text import counted
from core.layers import fdl, stations, stl
from core.signals.catalogue import SIGNALS, STM_SIGNALS, read_signal
from core.trace import events
from core.trace.events import Body, Event, Traffic
from core.trace.frames import ALL_STMS, SIDE_NAMES, Frame, FrameError, Hello, Kind, Sap, sap_name
from core.trace.plan import Plan
from core.trace.trace import Trace
from core.views.signal_texts import RECORDED_TEXTS, SIGNAL_TEXTS, is_keying, plain
from core.views.telegrams import is_minor, is_routine, telegram_text

DRIVER, ONBOARD, BRAKES, RECORDER = "Driver", "On-board", "Brakes", "Recorder"
TRAIN, TRACK, BENCH = "Train", "Track", "Bench"

MAX_SIGNAL_TEXT = 200
PERIODIC_SIGNALS = frozenset({"dmi_speed"})

FRAME_KINDS: dict[int, str] = {kind: kind.name.lower() for kind in Kind} | {Kind.DATA: "message"}
UNKNOWN_KIND = "frame"
EVENT_KINDS: dict[type, str] = {
    events.Telegram: "telegram",
    events.Parties: "parties",
    events.Channels: "link",
    events.BusRestarted: "link",
    events.Refusal: "refusal",
    events.RunStarted: "run",
    events.Planned: "planned",
    events.Source: "source",
    events.Imported: "imported",
    events.WallClock: "clock",
    events.Skipped: "skipped",
    events.Incomplete: "link",
    events.CaptureEnded: "end",
    events.LinkChanged: "link",
    events.Stall: "stall",
    events.FramesLost: "frames_lost",
    events.LimitsMeasured: "limits",
    events.LossUnseen: "loss_unseen",
    events.ExecutionStarted: "execution",
    events.StepStarted: "step",
    events.CheckAdded: "check_added",
    events.KeepGoing: "keep_going",
    events.SetAside: "set_aside",
    events.Consequence: "consequence",
    events.CheckJudged: "check",
    events.ExecutionEnded: "verdict",
    events.Prompt: "prompt",
    events.Answer: "answer",
    events.PromptClosed: "prompt_closed",
    events.Finding: "finding",
    events.Note: "note",
    events.TrainAt: "train",
}

# Who is at the far end of a signal, by its interface.
_PARTIES = {"DMI": DRIVER, "BIU": BRAKES, "JRU": RECORDER, "TIU": TRAIN, "ODO": TRAIN, "BTM": TRACK, "bench": BENCH}


@dataclass(frozen=True, slots=True)
class Description:
    """An event in plain words. No text holds a control character."""

    kind: str
    text: str
    source: str = ""
    target: str = ""
    """Empty for what is sent to nobody in particular, such as the odometer multicast."""
    channel: str = ""
    nid_stm: int | None = None
    periodic: bool = False
    minor: bool = False
    """Noise that a diagram leaves out unless asked."""


def stm_party(nid_stm: int | None) -> str:
    return "STM" if nid_stm is None else f"STM {nid_stm}"


def kind_of(body: Body) -> str:
    return FRAME_KINDS.get(body.frame.kind, UNKNOWN_KIND) if isinstance(body, Traffic) else EVENT_KINDS[type(body)]


def on_connection(kind: int) -> bool:
    """Whether NID_STM and SAP mean something in a frame of this kind."""
    return kind in (Kind.DATA, Kind.CONNECT, Kind.DISCONNECT)


def is_periodic(kind: int, sap: int | None, signal: str) -> bool:
    """Whether a frame of this kind, SAP and signal name comes again and again whatever happens."""
    return kind in (Kind.TIME, Kind.ALIVE) or (kind == Kind.DATA and sap == Sap.ODOMETER) or signal in PERIODIC_SIGNALS


def describe(event: Event, device_stm: int | None = None, plan: Plan | None = None) -> Description:
    """Word an event.

    Signals carry no NID_STM, so an STM under test is just "STM" in them without `device_stm`. With the `plan` of the
    event's execution, a step is given by its number and words instead of its row.
    """
    body = event.body
    if plan and isinstance(body, events.StepStarted):
        step = plan.steps[body.index] if body.index < len(plan.steps) else None
        return Description(kind_of(body), visible(_with(f"step {step.label}", step.text)) if step else "end conditions")
    if isinstance(body, Traffic):
        return _traffic(body, ONBOARD if body.device == "onboard" else stm_party(device_stm))
    if isinstance(body, events.Telegram):
        return _telegram(body)
    return Description(
        kind_of(body),
        visible(_event_text(body)),
        nid_stm=body.nid_stm if isinstance(body, events.CheckJudged) else None,
        minor=isinstance(
            body,
            events.RunStarted
            | events.Planned
            | events.Parties
            | events.Source
            | events.PromptClosed
            | events.LimitsMeasured,
        )
        or (isinstance(body, events.Stall) and not body.notable),
    )


def _event_text(body: Body) -> str:
    match body:
        case events.RunStarted():
            faults = f", with fault {', '.join(body.faults)}" if body.faults else ""
            odd = "" if body.odd is None else f", legal but odd with seed {body.odd}"
            return f"run started on {body.link}{faults}{odd}"
        case events.Parties():
            return "judged: " + " and ".join(SIDE_NAMES.get(side, side) for side in body.judged)
        case events.Planned():
            return f"executions planned: {len(body.executions):,}"
        case events.Source():
            return f"case file {body.name}"
        case events.Imported() | events.WallClock() | events.Skipped() | events.CaptureEnded():
            return _capture_text(body)
        case events.BusRestarted():
            return "the bench's connections on the bus start anew"
        case events.Refusal():
            return f"{body.text} ({body.clause})"
        case events.Channels():
            return ", ".join(f"{name} {url}" for name, url in body.urls.items())
        case events.LinkChanged() | events.Stall() | events.FramesLost() | events.LossUnseen() | events.Incomplete():
            return _link_text(body)
        case events.ExecutionStarted():
            return _with(body.plan.name, body.plan.title)
        case events.StepStarted():
            return f"row {body.index + 1} begins"
        case (
            events.CheckAdded()
            | events.KeepGoing()
            | events.SetAside()
            | events.Consequence()
            | events.LimitsMeasured()
        ):
            return _weighing_text(body)
        case events.CheckJudged():
            # An end condition gives a bare value, which says nothing away from its row of the step table.
            subject = next((f"{line.name} " for line in body.fields if line.observed == body.observed), "")
            return _with(body.verdict, subject.replace("_", " ") + body.observed)
        case events.ExecutionEnded():
            return _with(body.verdict, body.reason)
        case events.Prompt():
            return f"operator {'asked' if body.kind == 'question' else 'told'}: {body.text}"
        case events.Answer():
            return _with(f"operator answered {body.reply.replace('_', ' ')}", body.comment)
        case events.PromptClosed():
            return "prompt closed"
        case events.Finding():
            return finding_text(body)
        case events.Note() | events.TrainAt():
            return _remark_text(body)
    raise TypeError(f"no wording for {type(body).__name__}")


def _remark_text(body: events.Note | events.TrainAt) -> str:
    return body.text if isinstance(body, events.Note) else f"train at {body.position:,.0f} m, {body.speed:.0f} km/h"


def _weighing_text(body: Body) -> str:
    match body:
        case events.LimitsMeasured():
            return "longest times: " + ", ".join(f"{name} {format_time(time)}" for name, time in body.longest.items())
        case events.CheckAdded():
            return f"the case tests {body.check.clause}, so this counts: {body.check.text}"
        case events.SetAside():
            return f"{'a check is set aside' if body.key else 'the set-up goes on'}: {body.text}"
        case events.Consequence():
            return f"a check is not judged, because step {body.step} was not met"
    return "the steps go on after a FAIL"


def finding_text(finding: events.Finding, culprit: str = "") -> str:
    """Where both sides are judged, it must name the `culprit`. The line is always named."""
    whose = f" of {culprit}" if culprit else ""
    if finding.culprit == "line":
        whose = ", laid to the line or its log"
    return f"{'intended ' if finding.intended else ''}{finding.severity}{whose}: {finding.text} ({finding.clause})"


def blamed_text(finding: events.Finding, trace: Trace) -> str:
    """As `finding_text`, with the culprit where the trace is a capture."""
    if not trace.capture.overheard:
        return visible(finding_text(finding))
    return visible(
        finding_text(finding, stm_at_fault(finding, trace) or f"the {events.CULPRIT_NAMES[finding.culprit]}")
    )


def stm_at_fault(finding: events.Finding, trace: Trace) -> str:
    """Which of the STMs on a bus, if the finding is on something that it sent."""
    event = trace[finding.event] if finding.culprit == "stm" and 0 <= finding.event < len(trace) else None
    if event and isinstance(event.body, Traffic | events.Telegram) and event.body.sender == "stm":
        return describe(event).source
    return ""


def _capture_text(body: events.Imported | events.WallClock | events.Skipped | events.CaptureEnded) -> str:
    match body:
        case events.Imported():
            return "; ".join([f"imported {body.name} ({body.form})", *body.remarks, f"SHA-256 {body.sha256}"])
        case events.WallClock():
            return f"the log's clock shows {body.text}"
        case events.Skipped():
            return _with(f"skipped {body.place} of {body.file} ({body.reason})", body.text)
    counts = f"{counted(body.frames, 'frame')}, {counted(body.messages, 'message')}, {body.skipped:,} skipped"
    return f"cut short ({body.cut_short}) after {counts}" if body.cut_short else f"end of the capture: {counts}"


def _link_text(
    body: events.LinkChanged | events.Stall | events.FramesLost | events.LossUnseen | events.Incomplete,
) -> str:
    match body:
        case events.Incomplete():
            return f"each message is judged by itself, since {body.text}"
        case events.LinkChanged():
            return _with(f"link {body.state}", body.text)
        case events.Stall():
            what = {"outputs": "the bench did not look for", "inputs": "the bench could not send for"}
            return f"stall: {what.get(body.of, 'a frame was on the line for')} {format_time(body.length)}"
        case events.FramesLost():
            return body.text
        case events.LossUnseen():
            return "a lost frame could not be seen: the device does not count frames"


def _with(head: str, detail: str) -> str:
    return f"{head}: {detail}" if detail else str(head)


def _traffic(traffic: Traffic, device: str) -> Description:
    frame, kind = traffic.frame, kind_of(traffic)
    if frame.kind == Kind.SIGNAL:
        return _signal(traffic, device)
    periodic = is_periodic(frame.kind, frame.sap, "")
    if on_connection(frame.kind):
        stm = "" if frame.nid_stm == ALL_STMS and not traffic.from_stm else stm_party(frame.nid_stm)
        source, target = (stm, ONBOARD) if traffic.from_stm else (ONBOARD, stm)
        return Description(kind, _frame_text(frame), source, target, sap_name(frame.sap), frame.nid_stm, periodic)
    if frame.kind == Kind.TIME and traffic.channel == "bus":
        channel = stations.function_name(stl.REFERENCE_TIME_SAP)
        return Description(kind, _frame_text(frame), ONBOARD, "", channel, None, periodic)
    balise = frame.kind == Kind.BALISE
    other = TRACK if balise else BENCH
    device = ONBOARD if balise and traffic.played else device
    source, target = (device, other) if traffic.from_device else (other, device)
    minor = frame.kind == Kind.HELLO
    return Description(kind, _frame_text(frame), source, target, "BTM" if balise else "link", None, periodic, minor)


def _telegram(telegram: events.Telegram) -> Description:
    source, target = station_of(telegram.sender, telegram.source), station_of(telegram.receiver, telegram.target)
    sap = telegram.sap if telegram.function is None else telegram.function
    channel = telegram.channel if sap is None else stations.function_name(sap)
    nid_stm = stations.default_nid(telegram.source if telegram.sender == "stm" else telegram.target)
    text, minor = telegram_text(telegram), is_minor(telegram)
    return Description(kind_of(telegram), text, source, target, channel, nid_stm, is_routine(telegram), minor)


def station_of(party: events.Party, address: int | None) -> str:
    if address == fdl.MULTICAST:
        return ""
    if party == "stm":
        nid_stm = stations.default_nid(address)
        return f"STM at {address}" if nid_stm is None and address is not None else stm_party(nid_stm)
    return {"onboard": ONBOARD, "bench": BENCH}.get(party, "" if address is None else f"Station {address}")


def _frame_text(frame: Frame) -> str:
    match frame.kind:
        case Kind.DATA:
            return frame.decoded.summary
        case Kind.BALISE:
            return f"balise: {frame.decoded.summary}"
        case Kind.CONNECT:
            return "connect"
        case Kind.DISCONNECT:
            return "final disconnect" if frame.final else "non-final disconnect"
        case Kind.TIME if len(frame.payload) == 4:
            return f"Reference Time {int.from_bytes(frame.payload, 'big')} ms"
        case Kind.TIME:
            return "Reference Time (malformed)"
        case Kind.ALIVE:
            return "alive"
        case Kind.HELLO:
            try:
                return _brief(_with("hello", Hello.parse(frame).name))
            except FrameError as error:
                return _brief(f"hello (malformed: {error})")
    return f"frame of unknown kind {frame.kind}, {len(frame.payload)} byte(s)"


def _signal(traffic: Traffic, device: str) -> Description:
    reading = read_signal(traffic.frame)
    name, value = reading.name, reading.value
    signal = SIGNALS.get(name)
    other = _PARTIES.get(signal.interface, BENCH) if signal else BENCH
    source, target = (device, other) if traffic.from_device else (other, device)
    played = bool(signal and traffic.played and name not in STM_SIGNALS)
    if signal and played:
        source, target = (ONBOARD, other) if signal.output else (other, ONBOARD)
    minor = False
    if traffic.channel == "adaptor" and name in RECORDED_TEXTS:
        text = f"recorder, {RECORDED_TEXTS[name](value)}" if value is not None else f"{name} not known"
        source, target, minor = device, _PARTIES["JRU"], True
    elif traffic.channel == "adaptor" and reading.problem:
        text = f"{name} not known: the adaptor gives no value, or its fail state"
    elif reading.problem:
        text = f"{name or 'signal'} (unreadable: {reading.problem})"
    elif name in SIGNAL_TEXTS:
        text = SIGNAL_TEXTS[name](value)
        minor = name == "dmi_layout" or (name == "driver" and is_keying(value))
    else:
        text = f"{signal.meaning if signal else name}: {plain(value)}"
    channel = traffic.channel if traffic.channel in ("wire", "adaptor") else "played" if played else "signal"
    return Description("signal", _brief(text), source, target, channel, None, name in PERIODIC_SIGNALS, minor)


def _brief(text: str) -> str:
    return visible(text if len(text) <= MAX_SIGNAL_TEXT else text[: MAX_SIGNAL_TEXT - 3] + "...")
