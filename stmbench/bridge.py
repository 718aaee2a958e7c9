"""The device's end of the bench link, for a supplier's adapter (docs/adapter.md)."""

import threading
import time
from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace
from typing import Any

from core.clock import SECOND
from core.errors import InputError, nearest
from core.signals.catalogue import SIGNALS, complete, read_signal
from core.trace.frames import Frame, Hello, Kind, Side
from drivers.counting import asks_for_counts
from drivers.inbox import Inbox
from drivers.link import LinkError, Lost, Received
from drivers.real import RealLink
from drivers.server import HELLO_LIMIT_S, listen

_POLL_S = 0.1


class Bridge:
    """Does framing, HELLO, ALIVE and counts. A subclass overrides the `on_` methods, which `serve` calls in order.

    Any thread may call the methods that send. They raise InputError for a mistake, and drop what no bench is there for.
    """

    def __init__(self, url: str, *, role: Side, name: str, signals: Iterable[str] = ()) -> None:
        """Opens the link. Raises InputError for a mistake in the arguments, and LinkError."""
        if role not in ("onboard", "stm"):
            raise InputError(f"the role is 'onboard' or 'stm', not {role!r}")
        self.__hello = Hello(role, name, tuple(signals))
        for signal in self.__hello.signals:
            if signal not in SIGNALS:
                raise InputError(f"there is no signal {signal!r}{nearest(signal, SIGNALS)}")
        self.__outputs: dict[str, Frame] = {}
        self.__link: RealLink | None = None
        self.__sending = threading.RLock()
        self.__stopped = False
        self.__listener = listen(url)

    @property
    def url(self) -> str:
        """As the bench names it. Port 0 has become the port that was taken."""
        return self.__listener.url

    def serve(self) -> None:
        """Serve one bench after another until `stop`. An exception of an `on_` method ends it, and the link too."""
        with closing(self.__listener):
            while not self.__stopped:
                if transport := self.__listener.accept(_POLL_S):
                    with closing(RealLink(transport, "the bench", Inbox(1, 0), device=True)) as link:
                        self.__attend(link)

    def stop(self) -> None:
        """Call it as soon as the device is out of reach, or the bench would go on trusting its last outputs."""
        self.__stopped = True
        if link := self.__link:
            link.wake()

    def set(self, signal: str, value: Any) -> None:
        """Give an output. A value that lasts is sent when it changes, and again to each bench that comes."""
        if signal not in self.__hello.signals or not SIGNALS[signal].output:
            raise InputError(f"signal {signal!r} is not among the outputs that this bridge has listed")
        try:
            frame = _checked(Frame.signal(signal, complete(signal, value)))
        except ValueError as error:
            raise InputError(f"signal {error}") from None
        with self.__sending:
            if self.__outputs.get(signal) != frame:
                if not SIGNALS[signal].momentary:
                    self.__outputs[signal] = frame
                self.__send(frame)

    def send(self, nid_stm: int, sap: int, message: bytes) -> None:
        """A message of SUBSET-058. The odometer's multicast has NID_STM 255."""
        self.__send(_checked(Frame.data(nid_stm, sap, bytes(message))))

    def connect(self, nid_stm: int, sap: int) -> None:
        """For an STM: it has opened this connection."""
        self.__send(_checked(Frame.connect(nid_stm, sap)))

    def disconnect(self, nid_stm: int, sap: int, *, final: bool) -> None:
        self.__send(_checked(Frame.disconnect(nid_stm, sap, final=final)))

    def on_signal(self, signal: str, value: Any) -> None:
        """An input that the bridge has listed, checked against its type and with its defaults filled in."""

    def on_message(self, nid_stm: int, sap: int, message: bytes) -> None:
        """A message of SUBSET-058 for the device."""

    def on_connect(self, nid_stm: int, sap: int) -> None:
        """For an on-board: an STM opens this connection."""

    def on_disconnect(self, nid_stm: int, sap: int, final: bool) -> None:
        """The far end closes this connection."""

    def on_balise(self, telegram: bytes) -> None:
        """For an on-board: the user bits of a telegram, filled with zeros to whole bytes."""

    def __attend(self, link: RealLink) -> None:
        give_up = time.perf_counter() + HELLO_LIMIT_S
        try:
            while not self.__stopped and (self.__link or time.perf_counter() < give_up):
                for arrival in link.wait(link.now() + round(_POLL_S * SECOND)):
                    if isinstance(arrival, Lost):
                        return
                    if isinstance(arrival, Received) and arrival.frame.kind == Kind.HELLO:
                        self.__greet(link, arrival.frame)
                    elif isinstance(arrival, Received) and self.__link:
                        self.__take(arrival.frame)
        finally:
            self.__link = None

    def __greet(self, link: RealLink, hello: Frame) -> None:
        with self.__sending:
            self.__link = link
            self.__send(replace(self.__hello, counts=asks_for_counts(hello)).frame())
            for frame in self.__outputs.values():
                self.__send(frame)

    def __take(self, frame: Frame) -> None:
        if frame.kind == Kind.DATA:
            self.on_message(frame.nid_stm, frame.sap, frame.payload)
        elif frame.kind == Kind.CONNECT:
            self.on_connect(frame.nid_stm, frame.sap)
        elif frame.kind == Kind.DISCONNECT:
            self.on_disconnect(frame.nid_stm, frame.sap, frame.final)
        elif frame.kind == Kind.BALISE:
            self.on_balise(frame.payload)
        elif frame.kind == Kind.SIGNAL:
            reading = read_signal(frame)
            if reading.name in self.__hello.signals and not reading.problem and not SIGNALS[reading.name].output:
                self.on_signal(reading.name, reading.value)

    def __send(self, frame: Frame) -> None:
        with self.__sending:
            if link := self.__link:
                try:
                    link.send(frame)
                except LinkError as error:
                    # To go on would let the bench take an output that was never sent for silence.
                    link.inbox.lose(str(error))


def _checked(frame: Frame) -> Frame:
    try:
        frame.to_bytes()
    except ValueError as error:
        raise InputError(f"cannot send on SAP {frame.sap} of STM {frame.nid_stm}: {error}") from None
    return frame
