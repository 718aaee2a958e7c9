"""The duties of a gateway or a card's driver, tried on two of them that share a bus (docs/gateway.md)."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from statistics import median

from core.layers import fdl, sll, stl
from core.layers.sll import Route
from core.layers.splitter import Splitter
from core.trace.frames import Sap
from drivers.bus.line import BusLine, open_bus
from drivers.transport import POLL_S, cause_of

ONBOARD, STM = 2, 90
PATIENCE_S = 3.0
_AFTERWARDS_S = 0.2
"""How long to go on listening for a frame too many."""
_MOST_JITTER_S = 0.05
_DOWN, _UP = Route(ONBOARD, STM, Sap.CONTROL), Route(STM, ONBOARD, Sap.CONTROL)
_MULTICAST = Route(ONBOARD, fdl.MULTICAST, stl.REFERENCE_TIME_SAP)


class _Broken(Exception):
    pass


class _End:
    def __init__(self, line: BusLine) -> None:
        self.line = line
        self._splitter = Splitter()
        self._sent = 0

    def send(self, route: Route, unit: bytes) -> None:
        self.line.write(sll.frame(route, unit, self._sent))
        self._sent += route.target != fdl.MULTICAST

    def receive(self, route: Route, count: int, patience: float) -> list[bytes]:
        """The data of what comes on this route, until there are so many."""
        units: list[bytes] = []
        end = time.perf_counter() + patience
        while len(units) < count and time.perf_counter() < end:
            for frame in map(fdl.decode, self._splitter.feed(self.line.read(POLL_S))):
                if frame.fault:
                    raise _Broken(f"bytes came that are no sound frame: {fdl.FAULTS[frame.fault]}")
                if (frame.source, frame.target, frame.target_sap, frame.source_sap) == (*route[:3], route.sap):
                    units.append(frame.data)
        return units


def _carry(sender: _End, receiver: _End, route: Route, units: Sequence[bytes], at_once: int = 10) -> None:
    """It reads between the batches, since the bench does too."""
    came: list[bytes] = []
    for start in range(0, len(units), at_once):
        batch = units[start : start + at_once]
        for unit in batch:
            sender.send(route, unit)
        came += receiver.receive(route, start + len(batch) - len(came), PATIENCE_S)
        if len(came) < start + len(batch):
            raise _Broken(f"of {start + len(batch)} frames from address {route.source}, {len(came)} came")
    came += receiver.receive(route, 1, _AFTERWARDS_S)
    if len(came) != len(units):
        raise _Broken(f"{len(units)} frames were sent from address {route.source}, and {len(came)} came")
    if came != list(units):
        raise _Broken("the frames came out of order" if sorted(came) == sorted(units) else "their data were changed")


def _every_size(onboard: _End, stm: _End) -> None:
    units = [bytes((size + at) % 256 for at in range(size)) for size in range(sll.HEADER, sll.MAX_TELEGRAM + 1)]
    _carry(onboard, stm, _DOWN, units)
    _carry(stm, onboard, _UP, units)


def _burst(onboard: _End, stm: _End) -> None:
    _carry(stm, onboard, _UP, [bytes((number, 0)) * 8 for number in range(100)], at_once=100)


def _same_data(onboard: _End, stm: _End) -> None:
    _carry(onboard, stm, _DOWN, [b"the same"] * 2)


def _multicast(onboard: _End, stm: _End) -> None:
    _carry(onboard, stm, _MULTICAST, [b"a multicast"] * 2)


def _even_delay(onboard: _End, stm: _End) -> None:
    delays = []
    for number in range(20):
        began = time.perf_counter()
        onboard.send(_MULTICAST, bytes((number,)) * 20)
        if not stm.receive(_MULTICAST, 1, PATIENCE_S):
            raise _Broken("a multicast did not come")
        delays.append(time.perf_counter() - began)
    # The slowest few are left out, since this computer may have caused them.
    if (spread := sorted(delays)[-4] - min(delays)) > _MOST_JITTER_S:
        raise _Broken(f"the delay is {median(delays) * 1000:.0f} ms, and varies by {spread * 1000:.0f} ms")


def _punctual(onboard: _End, stm: _End) -> None:
    for end in (onboard, stm):
        waits = []
        for _ in range(3):
            began = time.perf_counter()
            end.line.read(POLL_S)
            waits.append(time.perf_counter() - began)
        if min(waits) > 4 * POLL_S:
            raise _Broken(f"a read with a time-out of {POLL_S * 1000:.0f} ms took {min(waits) * 1000:.0f} ms")


_DUTIES: dict[str, Callable[[_End, _End], None]] = {
    "Frames of every size cross unchanged, in both directions": _every_size,
    "A burst keeps its order, and nothing comes twice": _burst,
    "The same data in a fresh frame is no retry": _same_data,
    "Both copies of a multicast come": _multicast,
    "The delay is even": _even_delay,
    "A read keeps to its time-out": _punctual,
}


def try_contract(onboard_url: str, stm_url: str) -> Iterator[tuple[str, str]]:
    """Each duty, and how it was broken, if it was. Raises InputError or LinkError for an end that does not open."""
    for duties in (_DUTIES, {"Both ends work again after they were closed": _same_data}):
        with ExitStack() as opened:
            ends = [_End(opened.enter_context(closing(open_bus(url, silent=False)))) for url in (onboard_url, stm_url)]
            for duty, trial in duties.items():
                try:
                    trial(*ends)
                    problem = ""
                except Exception as error:  # A plug-in may raise whatever it likes.
                    problem = cause_of(error)
                yield duty, problem
