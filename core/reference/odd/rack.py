"""An STM that shares its rack, and so its link, with the STM of another national system."""

from core.clock import Time
from core.reference.device import Device
from core.reference.stm import Design, Stm
from core.signals.catalogue import read_signal
from core.trace.frames import ALL_STMS, BUS_KINDS, Frame, Kind, Sap


class Rack:
    """The neighbour starts once the STM has connected, since a bench with no profile tests the first to connect."""

    def __init__(self, stm: Device) -> None:
        self._stm = stm
        self._neighbour: Stm | None = None

    @property
    def deadline(self) -> Time | None:
        times = (self._stm.deadline, self._neighbour.deadline if self._neighbour else None)
        return min((time for time in times if time is not None), default=None)

    def step(self, now: Time, frame: Frame | None = None) -> list[Frame]:
        if frame and frame.kind == Kind.SIGNAL:
            reading = read_signal(frame)
            if reading.name == "power" and reading.value is False:
                self._neighbour = None
        neighbour = self._neighbour
        on_bus = frame if frame and frame.kind in BUS_KINDS else None
        for_neighbour = on_bus and neighbour and on_bus.nid_stm == neighbour.nid_stm
        frames = self._stm.step(now, None if for_neighbour else frame)
        if neighbour:
            return frames + neighbour.step(now, on_bus)
        if opening := next((each for each in frames if (each.kind, each.sap) == (Kind.CONNECT, Sap.CONTROL)), None):
            self._neighbour = Stm(Design(nid_stm=(opening.nid_stm + 1) % ALL_STMS))
            frames += self._neighbour.step(now, Frame.signal("power", True))
        return frames
