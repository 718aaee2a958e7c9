"""Makes the sample capture: python -m tests.sample_capture

The reference on-board and STM 20 start a mission in level NTC. The STM has one fault: it is too slow to follow the
order to DA. The on-board, rightly, orders it to FA.
"""

from core.clock import MS
from core.reference.onboard import make_onboard
from core.reference.stm import make_stm
from core.trace.frames import Frame
from core.trace.state import BenchState
from resources import samples
from tests.core.layers.wire import Wire
from tests.core.monitor.test_reference_pair import Pair
from tests.drivers.captures.forms import pcap

FAULT = "stm-late-da-report"
_BIT_TIME = 1 / 1.5
"""In microseconds."""


class _Rack(Pair):
    """The STM is switched on when the reference clock has run long enough for it to connect at once."""

    def __init__(self, faults):
        self.onboard, self.stm = make_onboard((), None), make_stm(faults, None)
        self.now, self.events, self.state = 0, [], BenchState()
        self.signal("power", False, seconds=0)
        self.signal("configure", {"stms": [{"nid_stm": 20, "name": "NTC-A"}]}, seconds=0)
        self.signal("cab", "A", seconds=0)
        self.signal("power", True, seconds=9)
        self.stm.step(self.now, Frame.signal("power", True))
        self.wait(7)


class _Bus(Wire):
    @property
    def stamp(self):
        return self.now // MS


def mission(faults, tokens=True):
    rack = _Rack(faults)
    rack.start_mission()
    rack.wait(10)
    return _Bus(tokens=tokens).carry(rack.events)


def frames(faults):
    """With their times. One frame follows another no sooner than the line allows."""
    free = 0
    for time, frame in mission(faults).frames:
        time = max(time, free)
        free = time + round((11 * len(frame) + 33) * _BIT_TIME)
        yield time, frame


def capture(faults=(FAULT,)):
    return pcap(frames(faults))


if __name__ == "__main__":
    samples.capture_path().write_bytes(capture())
