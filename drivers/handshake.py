"""The HELLO exchange that opens every link, simulated or real (docs/link.md)."""

from collections.abc import Callable

from core.clock import SECOND
from core.trace.frames import LINK_VERSION, Frame, FrameError, Hello, Kind
from core.version import VERSION
from drivers.link import Arrival, Damaged, Link, LinkError, Lost, Received

PATIENCE_S = 5


class Cancelled(LinkError):
    """The user gave up before the device answered."""


def bench_hello(speed: float, *, counts: bool = False) -> Frame:
    return Hello("bench", f"STM Bench {VERSION}", speed=speed, counts=counts).frame()


def greet(
    link: Link, speed: float, cancelled: Callable[[], bool], patience_s: float = PATIENCE_S
) -> tuple[Hello, list[Arrival]]:
    """Send HELLO each real second until a device answers. Returns its HELLO and the arrivals from that one on.

    What came before the answer was meant for an earlier bench, and is dropped.
    """
    if link.simulated:
        speed = 1  # Simulated time has no pace to agree on.
    second = SECOND * speed
    due = link.now()
    end = due + round(patience_s * second)
    hint = ""
    while link.now() < end:
        if cancelled():
            raise Cancelled("stopped before the device answered")
        if link.now() >= due:
            due = link.now() + round(second)
            try:
                link.send(bench_hello(speed, counts=not link.simulated))
            except LinkError as error:
                # On CAN nothing can be sent until the device is up, and it may be up in a moment.
                hint = f" ({error})"
        arrivals = link.wait(min(due, end, link.now() + max(1, round(second / 10))))
        for index, arrival in enumerate(arrivals):
            if isinstance(arrival, Lost):
                raise LinkError(arrival.cause)
            if isinstance(arrival, Damaged):
                hint = f" (what arrived was no frame: {arrival.cause})"
            elif isinstance(arrival, Received) and arrival.frame.kind == Kind.HELLO:
                return _accepted(arrival.frame, speed), arrivals[index:]
    raise LinkError(f"no device answered HELLO within {patience_s:g} s{hint}")


def _accepted(frame: Frame, speed: float) -> Hello:
    try:
        hello = Hello.parse(frame)
    except FrameError as error:
        raise LinkError(f"the device's HELLO cannot be read: {error}") from None
    if hello.link != LINK_VERSION:
        raise LinkError(f"the device speaks link version {hello.link}, the bench version {LINK_VERSION}")
    if hello.role == "bench":
        raise LinkError("the far end is a bench, not a device: is the line looped back?")
    if hello.role not in ("onboard", "stm"):
        raise LinkError(f"the device gives its role as {hello.role[:40]!r}, which is neither 'onboard' nor 'stm'")
    if hello.speed != speed:
        raise LinkError(f"the device runs at speed {hello.speed:g}, the bench at {speed:g}: both need the same --speed")
    return hello
