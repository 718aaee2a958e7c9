"""Writes traces for the monitor, line by line, with no device behind them."""

from core.clock import SECOND
from core.language import MESSAGE_PACKETS, default_values, encode_message
from core.monitor import check_trace
from core.signals.catalogue import SIGNALS
from core.trace.events import Event, ExecutionStarted, Note, Traffic
from core.trace.frames import Frame, Sap
from core.trace.plan import Plan

ON_CONNECTION = {Sap.CONTROL: (2, 5, 7, 30, 31, 47), Sap.TIU: (139, 141), Sap.BIU: (136, 143)}
START, STOP = (184, {"M_DATAENTRYFLAG": "START"}), (184, {"M_DATAENTRYFLAG": "STOP"})
END = (179, {})


def message(*packets, nid=20, **options):
    packets = [(each, {}) if isinstance(each, int) else each for each in packets]
    filled = [(n, default_values(MESSAGE_PACKETS[n], v) if n in MESSAGE_PACKETS else v) for n, v in packets]
    return encode_message(nid, filled, strict=False, **options)


def report(state):
    return 15, {"NID_STMSTATE": state}


def request(state):
    return 13, {"NID_STMSTATEREQUEST": state}


def order(state):
    return 14, {"NID_STMSTATEORDER": state}


def status(mode, level="NTC", nid=20):
    return 5, {"M_LEVEL": level, "NID_NTC": nid, "M_MODESTM": mode}


def items(nid, numbers=(1,), more=0, label="Label", value="1"):
    caption = {} if nid == 180 else {"X_CAPTION": label}
    return nid, {"Q_FOLLOWING": more, "items": [{"NID_DATA": n, "X_VALUE": value, **caption} for n in numbers]}


class Script:
    """Every method returns the script, so that lines can be chained."""

    def __init__(self, device="onboard", **plan):
        self.device, self.events, self.now = device, [], 0
        self.nid, self.states, self.odometer = 20, {}, True
        self.add(ExecutionStarted(Plan("x", device, "", "", **plan)))
        self.signal("power", False).signal("power", True)

    def add(self, body):
        self.events.append(Event(len(self.events), self.now, body))
        return self

    def frame(self, frame, from_stm):
        return self.add(Traffic.with_device(frame, from_stm == (self.device == "stm"), self.device))

    def signal(self, name, value):
        return self.add(Traffic.with_device(Frame.signal(name, value), SIGNALS[name].output, self.device))

    def raw(self, data, from_stm=True, sap=Sap.CONTROL):
        return self.frame(Frame.data(self.nid, sap, data), from_stm)

    def stm(self, *packets, state=None, sap=Sap.CONTROL):
        self.states[self.nid] = state or self.states[self.nid]
        return self.raw(message(*packets, report(self.states[self.nid]), nid=self.nid), True, sap)

    def onboard(self, *packets, sap=Sap.CONTROL):
        return self.raw(message(*packets, nid=self.nid), False, sap)

    def multicast(self, **values):
        return self.frame(Frame.data(255, Sap.ODOMETER, message((8, values), nid=255)), False)

    def wait(self, seconds):
        until = self.now + round(seconds * SECOND)
        while self.now < until:
            self.now = min(until, self.now + SECOND // 2)
            self.multicast(T_ODO=self.now // 1000) if self.odometer else self.add(Note("tick"))
        return self

    def open(self, sap=Sap.CONTROL):
        return self.frame(Frame.connect(self.nid, sap), True)

    def close(self, sap=Sap.CONTROL, final=False):
        return self.frame(Frame.disconnect(self.nid, sap, final=final), True)

    def connect(self, sap=Sap.CONTROL, state=None, answer=None):
        self.open(sap).stm(1, state=state or self.states.get(self.nid, "PO"), sap=sap)
        return self.onboard(1, *(ON_CONNECTION.get(sap, ()) if answer is None else answer), sap=sap)

    def move(self, to):
        return self.onboard(order(to)).stm(state=to[-2:])

    def reach(self, state, nid=20):
        """A clean start of mission. In DE the STM's answer to the Train Data is still due."""
        self.nid = nid
        stages = {
            "PO": lambda: self.connect().stm(181),
            "CO": lambda: self.stm(request("CO")).move("CO").onboard(177, 178),
            "DE": lambda: self.onboard(START, 175).stm(request("DE")).move("DE"),
            "CS": lambda: self.stm(END).onboard(STOP).stm(request("CS")).move("U-CS"),
            "HS": lambda: self.move("HS"),
            "DA": lambda: self.onboard(status("SN", nid=nid)).move("DA"),
        }
        for name, stage in stages.items():
            stage()
            if name == state:
                break
        return self

    def findings(self):
        return list(check_trace(self.events))

    def broken(self):
        return {(finding.rule, finding.culprit) for finding in self.findings()}


def at(state, device="onboard", **plan):
    return Script(device, **plan).reach(state)
