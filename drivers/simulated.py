"""The `sim:` link: the reference device runs within the bench, on a simulated clock."""

from core.clock import Time
from core.reference.device import Device
from core.trace.frames import PIECES, Frame, FrameError
from drivers.link import Arrival, Damaged, LinkError, Received


class SimulatedLink:
    """Frames cross as bytes and take no time. The clock moves only in `wait`, from deadline to deadline.

    The device's own clock begins at 0, so what it sends does not depend on what ran before it.
    """

    def __init__(self, device: Device, start: Time = 0) -> None:
        self._device = device
        self._start = start
        self._now = start
        self._arrivals: list[Arrival] = []
        self._damaged = 0
        self._closed = False

    @property
    def simulated(self) -> bool:
        return True

    @property
    def wires(self) -> frozenset[str]:
        return frozenset()

    @property
    def counts(self) -> dict[str, int]:
        return {"damaged frames": self._damaged}

    def now(self) -> Time:
        return self._now

    def send(self, frame: Frame) -> bool:
        if self._closed:
            raise LinkError("sim: the link is closed")
        if frame.kind in PIECES:
            self._step(frame)
            return False
        try:
            data = frame.to_bytes()
        except ValueError as error:
            raise LinkError(f"sim: cannot send: {error}") from None
        self._step(Frame.from_bytes(data))
        return False

    def wait(self, until: Time) -> list[Arrival]:
        if self._closed:
            raise LinkError("sim: the link is closed")
        while (deadline := self._deadline()) is not None:
            # Once something has arrived, only the rest of that instant may run.
            if deadline > (self._now if self._arrivals else max(until, self._now)):
                break
            self._now = max(self._now, deadline)
            if not self._step(None) and self._deadline() == deadline:
                raise LinkError("sim: the simulated device does not get past its own deadline")
        if not self._arrivals:
            self._now = max(self._now, until)
        arrivals, self._arrivals = self._arrivals, []
        return arrivals

    def wake(self) -> None:
        """`wait` never blocks, so there is nothing to end."""

    def close(self) -> None:
        self._closed = True

    def _deadline(self) -> Time | None:
        deadline = self._device.deadline
        return None if deadline is None else self._start + deadline

    def _step(self, frame: Frame | None) -> bool:
        outputs = self._device.step(self._now - self._start, frame)
        for output in outputs:
            if output.kind in PIECES:
                self._arrivals.append(Received(self._now, output))
                continue
            try:
                self._arrivals.append(Received(self._now, Frame.from_bytes(output.to_bytes())))
            except FrameError as error:
                self._damaged += 1
                self._arrivals.append(Damaged(self._now, str(error)))
        return bool(outputs)
