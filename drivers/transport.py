"""What a back end gives to a real link: a way to move whole frames (docs/link.md, "Link plug-ins")."""

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Protocol, TypeVar

from core.errors import InputError, nearest
from drivers.handshake import Cancelled
from drivers.link import LinkError

OPEN_LIMIT_S = 4.0
POLL_S = 0.05
"""The longest that a thread of a link waits before it looks whether the link is closing."""
LOOK_S = 0.004
"""The longest that the bench waits for a frame before it notes that the line is still empty."""
GLANCE_S = 0.0001
"""The time-out of a `receive` that only asks whether more has come."""


@dataclass(frozen=True, slots=True)
class Damage:
    """Something arrived that was no frame."""

    cause: str


class Transport(Protocol):
    """One thread calls `receive` while another calls `send`; no two threads are in `send` at once.

    An attribute `counts`, a mapping from names to numbers, is shown with the link's own error counts. A true
    `lossless` says that no frame can get lost unnoticed, as on TCP. A true `punctual` says that `receive` keeps to
    time-outs as short as GLANCE_S, so that it needs no thread between it and the link. With it, a true `behind` says
    that the last `receive` gave nothing although the line was not empty, as after another station's frame.
    """

    def receive(self, timeout: float) -> Sequence[bytes | Damage]:
        """Return frames as soon as there are any, or none after `timeout` seconds. Raise LinkError when cut off.

        An empty `bytes` says that a part of a frame has come, so that a slow line is not taken for a silent one.
        """

    def send(self, frame: bytes) -> None:
        """Send one frame, or raise LinkError within a second or two."""

    def close(self) -> None: ...


class BackEnd(Protocol):
    """What an entry point of the group `stmbench.links` names: a module, or any object with these two."""

    def check(self, url: str) -> object:
        """Raise InputError if the URL is malformed. Opens nothing."""

    def connect(self, url: str, *, device: bool) -> Transport:
        """Open the bench's end, or for `serve` the device's. Raise LinkError if that fails."""


class Listener(Protocol):
    """The device's end of a link, which outlasts the benches that come and go."""

    @property
    def url(self) -> str: ...

    def accept(self, timeout: float) -> Transport | None: ...

    def close(self) -> None: ...


class _Closable(Protocol):
    def close(self) -> None: ...


_Opened = TypeVar("_Opened", bound=_Closable)


def open_in_time(name: str, opener: Callable[[], _Opened], cancelled: Callable[[], bool] = lambda: False) -> _Opened:
    """Call `opener`, but give up after OPEN_LIMIT_S: name look-ups and adapters' drivers take no time-out."""
    result: Future[_Opened] = Future()

    def work() -> None:
        try:
            result.set_result(opener())
        except (InputError, LinkError) as error:
            result.set_exception(error)
        except Exception as error:  # Vendors' drivers raise whatever they like.
            result.set_exception(LinkError(f"cannot open {name}: {cause_of(error)}"))

    def close_late(late: Future[_Opened]) -> None:
        if late.exception() is None:
            late.result().close()

    thread = threading.Thread(target=work, name="link-open", daemon=True)
    thread.start()
    try:
        give_up = time.perf_counter() + OPEN_LIMIT_S
        while thread.is_alive() and time.perf_counter() < give_up:
            thread.join(0.05)
            if cancelled() and not result.done():
                raise Cancelled(f"stopped before {name} was open")
        if not result.done():
            raise LinkError(f"cannot open {name}: no answer within {OPEN_LIMIT_S:g} s")
    except BaseException:
        result.add_done_callback(close_late)
        raise
    return result.result()


def cause_of(error: BaseException) -> str:
    """One line for an exception of a library."""
    text = error.strerror if isinstance(error, OSError) and error.strerror else str(error)
    return " ".join(text.split()) or type(error).__name__


def read_options(url: str, query: str) -> dict[str, str]:
    options: dict[str, str] = {}
    for part in filter(None, query.split("&")):
        key, _, value = part.partition("=")
        if not key or not value:
            raise InputError(f"{url}: expected NAME=VALUE after the '?', not {part!r}")
        if key in options:
            raise InputError(f"{url}: {key} is given twice")
        options[key] = value
    return options


def take_number(url: str, options: dict[str, str], key: str, default: int, allowed: range) -> int:
    """Remove an option and read it as a decimal number, or a hexadecimal one after 0x."""
    text = options.pop(key, str(default))
    try:
        number = int(text, 16 if text.lower().startswith("0x") else 10)
    except ValueError:
        number = None
    if number is None or number not in allowed:
        raise InputError(f"{url}: {key} must be a whole number from {allowed[0]} to {allowed[-1]}, not {text!r}")
    return number


_Choice = TypeVar("_Choice")


def take_choice(url: str, options: dict[str, str], key: str, choices: Mapping[str, _Choice]) -> _Choice:
    """Remove an option and look it up in any letter case. The first choice is the default."""
    text = options.pop(key, next(iter(choices)))
    for word, choice in choices.items():
        if word.casefold() == text.casefold():
            return choice
    raise InputError(f"{url}: {key} must be one of {', '.join(choices)}, not {text!r}")


def unknown_option(url: str, key: str, known: Sequence[str]) -> InputError:
    return InputError(f"{url}: there is no option {key!r}{nearest(key, known) or '; known are ' + ', '.join(known)}")
