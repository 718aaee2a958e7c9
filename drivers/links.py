"""Open a real link by its URL (docs/link.md)."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from importlib import import_module
from typing import cast

from core.clock import SECOND, Time
from core.errors import InputError, nearest
from core.profile import Wire
from drivers.inbox import Inbox
from drivers.real import RealLink
from drivers.transport import BackEnd, cause_of, open_in_time
from drivers.wires import Wiring
from drivers.wiring_plan import open_wiring, plan_wires

BACK_ENDS = {
    "tcp": ("drivers.tcp", "tcp://HOST:PORT"),
    "serial": ("drivers.serial_port", "serial:PORT"),
    "can": ("drivers.can_isotp", "can:INTERFACE/CHANNEL"),
}
"""For each scheme, its module and the form of its URL."""
ENTRY_POINTS = "stmbench.links"
SIMULATED = "sim:"
MIN_SPEED, MAX_SPEED = 0.001, 1000
_LONGEST_DATA_FRAME = 3 + 238
"""The header, and the highest L_MESSAGE (SUBSET-058 8.1.9)."""


def back_end(url: str) -> BackEnd:
    return cast(BackEnd, find_back_end(url, "link", BACK_ENDS, ENTRY_POINTS))


def find_back_end(url: str, what: str, built_in: Mapping[str, tuple[str, str]], group: str) -> object:
    """The module for a URL's scheme: one of `built_in`, or else a plug-in of that group of entry points."""
    scheme, colon, _ = url.partition(":")
    scheme = scheme.lower()
    if colon and scheme in built_in:
        return import_module(built_in[scheme][0])
    if scheme == "sim":
        raise InputError(f"{url}: the simulated {what} is written {SIMULATED} and exists only within one process")
    # Imported here because looking through the installed packages takes longer than opening a link.
    from importlib.metadata import entry_points

    added = {point.name.lower(): point for point in entry_points(group=group)}
    if not colon or scheme not in added:
        forms = ", ".join([SIMULATED, *(form for _, form in built_in.values())])
        forms += "".join(f", {name}:..." for name in added)
        hint = nearest(scheme, [*built_in, *added]) if colon else ""
        raise InputError(f"{url!r} is not a {what}: expected one of {forms}{hint}")
    try:
        return added[scheme].load()
    except Exception as error:
        raise InputError(f"{url}: its back end {added[scheme].value} cannot be loaded: {cause_of(error)}") from error


def check_url(url: str) -> None:
    """Raise InputError unless a bench could try this URL. Opens nothing."""
    if url != SIMULATED:
        back_end(url).check(url)


def line_time(url: str) -> Time:
    """The real time that the longest STM message takes on this link. It is 0 unless the back end knows better."""
    seconds: Callable[[str, int], float] | None = getattr(back_end(url), "line_time", None)
    return round(seconds(url, _LONGEST_DATA_FRAME) * SECOND) if seconds else 0


def check_speed(speed: float) -> None:
    if not MIN_SPEED <= speed <= MAX_SPEED:
        raise InputError(f"the speed of a real link must be from {MIN_SPEED:g} to {MAX_SPEED:g}, not {speed:g}")


def open_link(
    url: str,
    *,
    speed: float = 1,
    wires: Mapping[str, Wire] = {},
    start: Time = 0,
    tolerance: Time | None = None,
    cancelled: Callable[[], bool] = lambda: False,
) -> RealLink:
    """Open the bench's end of any link but `sim:`. Its clock begins at `start`.

    With a `tolerance`, it tells of each stall that makes a time stamp less exact than that.

    Raises InputError for a malformed URL or wire, and LinkError for what cannot be opened.
    """
    check_speed(speed)
    chosen = back_end(url)
    chosen.check(url)
    plan = plan_wires(wires)

    def opener() -> RealLink:
        with ExitStack() as undo:
            transport = chosen.connect(url, device=False)
            undo.callback(transport.close)
            inbox = Inbox(speed, start, tolerance)
            wiring = Wiring(inbox)
            undo.callback(wiring.close)
            open_wiring(wiring, plan, transport)
            link = RealLink(transport, url, inbox, wiring)
            undo.pop_all()
            return link

    return open_in_time(url, opener, cancelled)
