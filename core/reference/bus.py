"""A reference device with both safety layers. Its STM traffic crosses as FDL frames, and all else as before."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Final

from core.clock import Time
from core.layers import stl
from core.layers.node import Node
from core.layers.onboard_node import OnboardNode
from core.layers.parameters import Parameters
from core.layers.safe_link import NEVER
from core.layers.stm_node import StmNode
from core.reference.bus_faults import Build, build_with
from core.reference.device import Device
from core.signals.catalogue import read_signal
from core.trace.frames import BUS_KINDS, Frame, FrameError, Hello, Kind, Piece, Side

_QUICK_SYNCS: Final = stl.PAIRS_TO_SYNCHRONISE + 2
_LONG_PERIOD: Final[Time] = Parameters().error_period


class _OnTheBus:
    def __init__(self, device: Device, side: Side, build: Build, parameters: Parameters) -> None:
        self._device, self._side, self._build, self._parameters = device, side, build, parameters
        self._due = device.deadline
        self._node: Node | None = None
        self._started = False
        self._starts = 0
        self._held: list[Frame] = []
        """An STM's application starts once its clock is synchronised. Its power and its inputs wait until then."""
        self._outputs: list[Frame] = []

    @property
    def deadline(self) -> Time | None:
        due = min(NEVER if self._due is None else self._due, self._node.deadline if self._node else NEVER)
        return None if due == NEVER else due

    def step(self, now: Time, frame: Frame | None = None) -> list[Frame]:
        if not self._started:
            self._started = True
            self._switch(now, self._side == "onboard")  # An on-board has been powered for a while.
        if frame is None or frame.kind != Piece.BUS:
            self._catch_up(now)
        if frame is None or frame.kind in BUS_KINDS:
            pass
        elif frame.kind != Piece.BUS:
            self._take(now, frame)
        elif self._node:
            self._node.hear(now, frame.payload)
        self._exchange(now)
        outputs, self._outputs = self._outputs, []
        return outputs

    def _catch_up(self, now: Time) -> None:
        if self._node:
            self._node.tick(now)
        if self._due is not None and self._due <= now:
            self._run(now, None)
        self._exchange(now)

    def _take(self, now: Time, frame: Frame) -> None:
        reading = read_signal(frame) if frame.kind == Kind.SIGNAL else None
        if reading and reading.name == "power" and not reading.problem and reading.value != bool(self._node):
            self._switch(now, reading.value)
            if reading.value and self._side == "stm":
                self._held.append(frame)
                return
        if self._held and reading:
            self._held.append(frame)
        else:
            self._run(now, frame)

    def _switch(self, now: Time, on: bool) -> None:
        self._node, self._held = None, []
        self._starts += 1
        if on and self._side == "onboard":
            node = self._build.part(OnboardNode)(self._parameters, self._build.parts, self._starts, now, 0)
            node.clock.quick_until = now + _QUICK_SYNCS * self._parameters.first_sync_interval
            self._node = node
        elif on:
            self._node = self._build.part(StmNode)(self._parameters, self._build.parts, self._starts)

    def _run(self, now: Time, frame: Frame | None) -> None:
        for output in self._device.step(now, frame):
            if output.kind not in BUS_KINDS:
                self._outputs.append(self._declared(output) if output.kind == Kind.HELLO else output)
            elif self._node:
                self._node.take(now, output)
        self._due = self._device.deadline

    def _declared(self, frame: Frame) -> Frame:
        with suppress(FrameError):
            if self._parameters.error_period >= _LONG_PERIOD:
                hello = Hello.parse(frame)
                return replace(hello, options=(*hello.options, "long_error_period")).frame()
        return frame

    def _exchange(self, now: Time) -> None:
        node = self._node
        if node is None:
            return
        if self._held and node.synchronised:
            held, self._held = self._held, []
            for frame in held:
                self._run(now, frame)
        while node.up:
            self._run(now, node.up.pop(0))
        if node.line:
            self._outputs += [Frame(Piece.BUS, 0, 0, data) for data in node.line]
            node.line.clear()
        if node.grievances or node.unsent:
            node.grievances.clear()
            node.unsent.clear()


def on_the_bus(device: Device, side: Side, faults: Sequence[str], parameters: Parameters) -> Device:
    """Of `faults`, it takes those of this side's safety layers."""
    return _OnTheBus(device, side, build_with(side, faults), parameters)
