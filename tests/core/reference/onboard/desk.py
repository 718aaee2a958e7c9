"""Drives the reference on-board with frames only, and keeps what it answers."""

import pytest

from core.clock import SECOND
from core.language import default_values, encode_message, encode_telegram, packet_def
from core.reference.onboard import make_onboard
from core.signals.catalogue import SIGNALS, read_signal
from core.trace.frames import Frame, Hello, Kind, Sap

A, B, K = 20, 21, 8
ORDERS = {2: "CO", 3: "DE", 4: "U-CS", 5: "C-CS", 6: "HS", 7: "DA", 8: "FA"}
VERSION = (1, {"N_VERMAJOR": 4, "N_VERMINOR": 0})
NOW = 32767


def track(nid, **values):
    return nid, default_values(packet_def(nid, True), {"Q_DIR": 1, "Q_SCALE": 1, **values})


def level_order(level, distance=NOW, area=0):
    target = {"M_LEVELTR": "NTC", "NID_NTC": level} if isinstance(level, int) else {"M_LEVELTR": level}
    return track(41, D_LEVELTR=distance, L_ACKLEVELTR=area, **target)


AUTHORITY = (track(12, V_MAIN=20, L_ENDSECTION=2000), track(21), track(27, V_STATIC=32))


def item(number, value="1", choices=None):
    offered = {} if choices is None else {"choices": [{"X_VALUE": each} for each in choices]}
    return {"NID_DATA": number, "X_CAPTION": f"Item {number}", "X_VALUE": value, **offered}


def request(*items, more=0):
    return 179, {"Q_FOLLOWING": more, "items": list(items)}


class Desk:
    def __init__(self, faults=(), reaction=None):
        self.device = make_onboard(faults, reaction)
        self.now = 0
        self.log = []
        self.signals = {}
        self.states = {}
        self.settling = 0.1
        self.put(Hello("bench", "test").frame())

    def _keep(self, frames):
        for frame in frames:
            frame.to_bytes()
            self.log.append((self.now, frame))
            if frame.kind == Kind.SIGNAL:
                reading = read_signal(frame)
                assert not reading.problem and SIGNALS[reading.name].output
                self.signals[reading.name] = reading.value

    def wait(self, seconds):
        end = self.now + round(seconds * SECOND)
        while (due := self.device.deadline) is not None and due <= end:
            assert due >= self.now
            self.now = due
            self._keep(self.device.step(due))
        self.now = end

    def put(self, frame):
        self._keep(self.device.step(self.now, frame))
        self.wait(self.settling)

    def set(self, **signals):
        for name, value in signals.items():
            self.put(Frame.signal(name, value))

    def configure(self, *stms, **more):
        self.set(configure={"stms": list(stms), **more})

    def preset(self, mode, level="L1", train_data="valid"):
        self.set(preset={"mode": mode, "level": level, "train_data": train_data})

    def drive(self, speed, acceleration=0):
        self.set(motion={"speed": speed, "acceleration": acceleration})

    def press(self, *names):
        for name in names:
            self.set(driver={"press": name})

    def type(self, text):
        self.set(driver={"type": text})

    def balise(self, *packets, **header):
        self.put(Frame.balise(encode_telegram(header, packets)))

    def send(self, nid, *packets, state=None, sap=Sap.CONTROL):
        self.states[nid] = state or self.states[nid]
        report = (15, {"NID_STMSTATE": self.states[nid]})
        self.put(Frame.data(nid, sap, encode_message(nid, [report, *packets], strict=False)))

    def connect(self, nid, sap=Sap.CONTROL, state=None, version=VERSION):
        self.put(Frame.connect(nid, sap))
        self.send(nid, version, state=state, sap=sap)

    def disconnect(self, nid, sap=Sap.CONTROL, final=False):
        self.put(Frame.disconnect(nid, sap, final=final))

    def ask(self, nid, state):
        self.send(nid, (13, {"NID_STMSTATEREQUEST": state}))

    def bring_up(self, nid, state="CS", need=0):
        self.connect(nid, state="PO")
        self.send(nid, (181, {"Q_DATAENTRY": need}))
        for each in {"PO": (), "CO": ("CO",), "CS": ("CO", "CS")}[state]:
            self.ask(nid, each)
            self.send(nid, state=each)

    def activate(self, nid=A, mode="SN"):
        self.bring_up(nid)
        self.preset(mode, f"NTC {nid}")
        self.send(nid, state="DA")

    def announce(self, nid=A, distance=1000, area=0):
        self.balise(level_order(nid, distance, area))
        self.send(nid, state="HS")

    def validate_train_data(self):
        self.press("main", "train_data", "yes", "enter")

    def clear(self):
        self.log.clear()

    def timed(self, nid, packet=None):
        return [
            (time, each)
            for time, frame in self.log
            if frame.kind == Kind.DATA and frame.nid_stm == nid
            for each in frame.decoded.packets
            if packet in (None, each.nid)
        ]

    def numbers(self, nid):
        return [each.nid for _, each in self.timed(nid)]

    def got(self, nid, packet, name=None):
        return [each.values[name] if name else each.values for _, each in self.timed(nid, packet)]

    def orders(self, nid):
        return [ORDERS[raw] for raw in self.got(nid, 14, "NID_STMSTATEORDER")]

    def flags(self, nid):
        return ["START" if raw else "STOP" for raw in self.got(nid, 184, "M_DATAENTRYFLAG")]

    def between(self, nid, first, last):
        """Seconds from the first packet of one number to the last of another."""
        return round((self.timed(nid, last)[-1][0] - self.timed(nid, first)[0][0]) / SECOND, 3)

    def history(self, name):
        readings = [read_signal(frame) for _, frame in self.log if frame.kind == Kind.SIGNAL]
        return [each.value for each in readings if each.name == name]

    def closed(self):
        return [(frame.nid_stm, frame.sap, frame.final) for _, frame in self.log if frame.kind == Kind.DISCONNECT]

    def __getitem__(self, name):
        return self.signals[name]

    @property
    def status(self):
        return self["dmi_status"]

    @property
    def window(self):
        return self["dmi_window"]

    @property
    def texts(self):
        return [each["text"] for each in self["dmi_texts"]]

    @property
    def enabled(self):
        return [each["id"] for each in self.window["buttons"] if each["enabled"]]


CAUGHT = set()


def rule(*faults):
    """Runs a test on the sound on-board, and shows that it fails under each of these faults."""
    CAUGHT.update(faults)

    def wrap(scenario):
        @pytest.mark.parametrize("fault", [None, *faults])
        def test(fault):
            if fault is None:
                scenario(Desk())
                return
            desk = Desk([fault])
            with pytest.raises(AssertionError):
                scenario(desk)

        return test

    return wrap
