"""A scripted on-board side for the tests of the reference STM."""

from core.clock import SECOND
from core.language import MESSAGE_PACKETS, default_values, encode_message
from core.reference.stm import make_stm
from core.trace.frames import Frame, Kind, Sap
from drivers.simulated import SimulatedLink

ON_CONNECTION = {Sap.CONTROL: (2, 5, 7, 30, 31, 47), Sap.TIU: (139, 141), Sap.BIU: (136, 143)}
START, STOP = (184, {"M_DATAENTRYFLAG": "START"}), (184, {"M_DATAENTRYFLAG": "STOP"})


class Desk:
    """Answers connections by itself. Everything else is up to the test."""

    def __init__(self, *faults, **options):
        self.stm = make_stm(faults, **options)
        self.link = SimulatedLink(self.stm)
        self.nid_stm = self.stm.design.nid_stm
        self.log = []  # (time, frame, from the STM)
        self.answering = True
        self.pause = SECOND // 2

    def put(self, frame):
        self.log.append((self.link.now(), frame, False))
        self.link.send(frame)

    def post(self, *packets, sap=Sap.CONTROL, nid_stm=None):
        nid_stm = nid_stm or self.nid_stm
        packets = [(each, {}) if isinstance(each, int) else each for each in packets]
        filled = [(nid, default_values(MESSAGE_PACKETS[nid], values)) for nid, values in packets]
        self.put(Frame.data(nid_stm, sap, encode_message(nid_stm, filled, strict=False)))

    def wait(self, length=None):
        until, frames = self.link.now() + (length or self.pause), []
        while arrivals := self.link.wait(until):
            self.log += [(each.time, each.frame, True) for each in arrivals]
            for frame in (each.frame for each in arrivals):
                frames.append(frame)
                if self.answering and frame.kind == Kind.DATA and frame.decoded.packets[0].nid == 1:
                    self.post(1, *ON_CONNECTION.get(frame.sap, ()), sap=frame.sap)
        return frames

    def send(self, *packets, **where):
        self.post(*packets, **where)
        return self.wait()

    def signal(self, name, value):
        self.put(Frame.signal(name, value))
        return self.wait()

    def national(self, action, on=True):
        return self.signal("national", {"action": action, "on": on})

    def order(self, state):
        return self.send((14, {"NID_STMSTATEORDER": state}))

    def enter_defaults(self, frames):
        entries = [{"NID_DATA": each["NID_DATA"], "X_VALUE": each["X_VALUE"]} for each in items(frames, 179)]
        return self.send((180, {"items": entries}))

    def reach(self, state):
        """Go through a start of mission as far as `state`, and return the frames of the last move."""
        frames = self.signal("power", True)
        if state == "PO":
            return frames
        frames = self.order("CO")
        self.post(177, 178)
        self.post(1, 9, sap=Sap.ODOMETER, nid_stm=255)
        if state == "CO":
            return frames + self.wait()
        frames = self.send(START, 175, 176)
        if self.stm.data.needed:
            frames = self.order("DE")
        if state == "DE":
            return frames
        for _ in range(5):
            if items(frames, 179):
                frames = self.enter_defaults(frames)
        self.send(STOP)
        for order in ("U-CS", "HS", "DA"):
            frames = self.order(order)
            if order.endswith(state):
                break
        return frames


def at(state, *faults, **options):
    desk = Desk(*faults, **options)
    desk.reach(state)
    return desk


def said(frames, sap=Sap.CONTROL):
    return [frame.decoded.summary for frame in frames if frame.kind == Kind.DATA and frame.sap == sap]


def packets(frames, nid):
    return [p.values for frame in frames if frame.kind == Kind.DATA for p in frame.decoded.packets if p.nid == nid]


def items(frames, nid):
    return [item for values in packets(frames, nid) for item in values["items"]]
