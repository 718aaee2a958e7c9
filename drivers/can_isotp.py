"""can:INTERFACE/CHANNEL: a frame is one ISO-TP message (ISO 15765-2), on can-isotp."""

import queue
import time
from collections.abc import Callable

import isotp

from core.trace.frames import MAX_FRAME
from drivers.can_port import MAX_STANDARD_ID, CanPort, parse
from drivers.link import LinkError
from drivers.transport import POLL_S, Damage, cause_of

FLOW_LIMIT_MS = 1000
"""N_Bs and N_Cr: the longest wait for a flow control, and for the next consecutive frame."""
TRANSFER_LIMIT_S = 2.0
CAN_FRAME_LIMIT_S = 0.02
"""Added to the limit of a transfer for each CAN frame, for receivers that ask for gaps between them."""
_FLOW_CONTROL = 3

check = parse


def connect(url: str, *, device: bool = False) -> "IsoTpTransport":
    settings = parse(url)
    tx, rx = (settings.rx, settings.tx) if device else (settings.tx, settings.rx)
    return IsoTpTransport(CanPort(settings), tx, rx)


def line_time(url: str, size: int) -> float:
    """On a free bus: the first frame with 6 bytes, one flow control and 7 bytes in each other, all fully stuffed."""
    settings = parse(url)
    bits = 160 if max(settings.tx, settings.rx) > MAX_STANDARD_ID else 135
    return (2 + size // 7) * bits / settings.bitrate


def _mode(identifier: int) -> isotp.AddressingMode:
    return isotp.AddressingMode.Normal_29bits if identifier > MAX_STANDARD_ID else isotp.AddressingMode.Normal_11bits


class _Machine:
    """One of can-isotp's state machines. It has no thread and no lock, so it belongs to whoever steps it."""

    def __init__(self, tx: int, rx: int, write: Callable[[isotp.CanMessage], None], padding: int | None) -> None:
        self.errors: list[Exception] = []
        self._input: list[isotp.CanMessage] = []
        address = isotp.AsymmetricAddress(
            isotp.Address(_mode(tx), txid=tx, tx_only=True), isotp.Address(_mode(rx), rxid=rx, rx_only=True)
        )
        params = {
            "blocksize": 0,
            "stmin": 0,
            "wftmax": 255,
            "tx_padding": padding,
            "max_frame_size": MAX_FRAME,
            "rx_flowcontrol_timeout": FLOW_LIMIT_MS,
            "rx_consecutive_frame_timeout": FLOW_LIMIT_MS,
        }
        self.layer = isotp.TransportLayerLogic(self._next, write, address, self.errors.append, params)  # type: ignore[arg-type]

    def _next(self, timeout: float) -> isotp.CanMessage | None:
        return self._input.pop() if self._input else None

    def step(self, message: isotp.CanMessage | None = None) -> None:
        self._input = [message] if message else []
        self.layer.process()


class IsoTpTransport:
    """Each direction has a machine of its own, so a long transfer out never delays the stamp of what comes in."""

    def __init__(self, port: CanPort, tx: int, rx: int) -> None:
        self.port, self.counts = port, port.counts
        self._rx = (rx, rx > MAX_STANDARD_ID)
        self.punctual = port.punctual
        self._inward, self._outward = (_Machine(tx, rx, self._write, port.settings.padding) for _ in range(2))
        self._flow: queue.Queue[isotp.CanMessage] = queue.Queue(maxsize=256)

    @property
    def behind(self) -> bool:
        return not self.port.idle

    def _write(self, message: isotp.CanMessage) -> None:
        self.port.write(message.arbitration_id, bytes(message.data), extended=message.is_extended_id)

    def receive(self, timeout: float) -> list[bytes | Damage]:
        message, part = self.port.read(timeout), None
        if isinstance(message, Damage):
            return [message]
        if message is not None and (message.arbitration_id, message.is_extended_id) == self._rx:
            part = isotp.CanMessage(message.arbitration_id, message.dlc, bytes(message.data), message.is_extended_id)
            if part.data and part.data[0] >> 4 == _FLOW_CONTROL:
                if not self._flow.full():
                    self._flow.put(part)
                part = None
        inward = self._inward
        if not inward.layer.is_rx_active():
            if part is None:
                return []
            inward.layer.stop_receiving()  # can-isotp leaves the timer of an interrupted transfer running.
        try:
            inward.step(part)
        except LinkError as error:  # Our flow control did not leave, so the rest will not come.
            inward.errors.append(error)
            inward.layer.stop_receiving()
        found: list[bytes | Damage] = [Damage(f"ISO-TP: {_named(error)}") for error in inward.errors]
        inward.errors.clear()
        while (frame := inward.layer.recv()) is not None:
            found.append(bytes(frame))
        return found or ([b""] if part else [])

    def send(self, frame: bytes) -> None:
        outward, layer = self._outward, self._outward.layer
        layer.reset()
        outward.errors.clear()
        while not self._flow.empty():  # Late answers to a transfer that was given up.
            self._flow.get()
        limit = TRANSFER_LIMIT_S + len(frame) // 7 * CAN_FRAME_LIMIT_S
        end = time.perf_counter() + limit
        layer.send(frame)
        outward.step()
        while layer.transmitting() and not outward.errors:
            if time.perf_counter() > end:
                raise LinkError(f"cannot send on {self.port.name}: ISO-TP time-out, not through after {limit:.1f} s")
            gap = layer.next_cf_delay()
            try:
                flow = self._flow.get(timeout=POLL_S if gap is None else gap)
            except queue.Empty:
                flow = None
            outward.step(flow)
        if outward.errors:
            raise LinkError(f"cannot send on {self.port.name}: ISO-TP: {_named(outward.errors[0])}")

    def close(self) -> None:
        self.port.close()


def _named(error: Exception) -> str:
    if isinstance(error, isotp.FlowControlTimeoutError):
        return f"time-out N_Bs, no flow control within {FLOW_LIMIT_MS} ms"
    if isinstance(error, isotp.ConsecutiveFrameTimeoutError):
        return f"time-out N_Cr, no consecutive frame within {FLOW_LIMIT_MS} ms"
    return cause_of(error)
