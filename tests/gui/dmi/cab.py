"""The reference on-board and the reference STM, joined to each other and to a DMI."""

from collections import deque

from core.clock import SECOND
from core.reference.onboard import make_onboard
from core.reference.stm import make_stm
from core.trace.events import Event, Traffic
from core.trace.frames import Frame, Hello, Kind
from core.trace.state import BenchState
from core.trace.trace import MemoryTrace


class Cab:
    def __init__(self, view, design=None, **installed):
        self.view, self.trace, self.state, self.now = view, MemoryTrace(), BenchState(), 0
        self.onboard, self.stm = make_onboard(), make_stm(design=design)
        view.touched.connect(lambda touch: self.set(driver=touch))
        self._pass([(self.onboard, Hello("stm", "test").frame())])
        self.set(configure={"stms": [{"nid_stm": 20, "name": "NTC-A", **installed}]}, cab="A")
        self._pass(self._outputs(self.stm, Frame.signal("power", True)))
        self.wait(6)  # Until the odometer parameters, which the STM needs, have been repeated.

    def _outputs(self, device, frame=None):
        other = self.stm if device is self.onboard else self.onboard
        return [(other, each) for each in device.step(self.now, frame) if each.kind != Kind.HELLO]

    def _pass(self, frames):
        queue = deque(frames)
        while queue:
            receiver, frame = queue.popleft()
            self.trace.append(
                Event(len(self.trace), self.now, Traffic.with_device(frame, receiver is self.stm, "onboard"))
            )
            self.state.apply(self.trace[-1])
            if receiver is self.onboard or frame.kind != Kind.SIGNAL:
                queue += self._outputs(receiver, frame)

    def wait(self, seconds):
        end = self.now + round(seconds * SECOND)
        while due := [each for each in (self.onboard, self.stm) if each.deadline is not None and each.deadline <= end]:
            device = min(due, key=lambda each: each.deadline)
            self.now = max(self.now, device.deadline)
            self._pass(self._outputs(device))
        self.now = end
        self.view.show_state(self.state.copy(), self.now, True)

    def set(self, **signals):
        for name, value in signals.items():
            self._pass([(self.onboard, Frame.signal(name, value))])
            self.wait(0.1)

    @property
    def window(self):
        return self.state.signals["dmi_window"]

    def packets(self, number):
        frames = [event.body.frame for event in self.trace.events() if event.body.frame.kind == Kind.DATA]
        return [packet.values for frame in frames for packet in frame.decoded.packets if packet.nid == number]

    def fail_stm(self):
        self._pass(self._outputs(self.stm, Frame.signal("national", {"action": "fail"})))
        self.wait(2)
