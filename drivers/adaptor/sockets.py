"""A TCP socket for each interface of the adaptor, which is the server (SUBSET-094 8.3.4.2)."""

import selectors
import threading
from contextlib import ExitStack, suppress

from core.adaptor.framing import LengthSplitter, OutOfStep
from core.adaptor.tables import message_def
from drivers import tcp
from drivers.adaptor.address import Address, tcp_url
from drivers.link import LinkError
from drivers.transport import GLANCE_S


class Sockets:
    """A `Transport` of test messages. One thread reads all sockets, and a message leaves on that of its interface."""

    lossless = punctual = True

    def __init__(self) -> None:
        self._open: dict[str, tuple[tcp.TcpTransport, LengthSplitter]] = {}
        self._selector = selectors.DefaultSelector()
        self._failure: LinkError | None = None

    def add(self, interface: str, connection: tcp.TcpTransport) -> None:
        self._open[interface] = connection, LengthSplitter()
        self._selector.register(connection, selectors.EVENT_READ, interface)

    def receive(self, timeout: float) -> list[bytes]:
        found: list[bytes] = []
        if self._failure is None:
            for key, _ in self._selector.select(timeout if timeout > GLANCE_S else 0):
                try:
                    self._read(key.data, found)
                except LinkError as error:
                    self._fail(key.data, error)
        if self._failure and not found:  # What came before it is handed over first.
            raise self._failure
        return found

    def _read(self, interface: str, found: list[bytes]) -> None:
        connection, splitter = self._open[interface]
        try:
            found += splitter.feed(connection.read(0))
            splitter.feed(b"")
        except OutOfStep as error:
            raise LinkError(f"{error}, so the stream cannot be read on") from None
        if splitter.within_message:
            found.append(b"")

    def _fail(self, interface: str, error: LinkError) -> None:
        self._failure = self._failure or LinkError(f"{interface} of the adaptor: {error}")

    def send(self, frame: bytes) -> None:
        interface = message_def(frame[0]).interface
        try:
            self._open[interface][0].write(frame)
        except LinkError as error:
            raise LinkError(f"{interface} of the adaptor: {error}") from None

    def close(self) -> None:
        self._selector.close()
        for connection, _ in self._open.values():
            connection.close()


def connect_sockets(address: Address) -> Sockets:
    """SIM comes last, so that all others are there when the test starts."""
    with ExitStack() as undo:
        sockets = Sockets()
        undo.callback(sockets.close)
        for interface, port in reversed(address.ports.items()):
            try:
                sockets.add(interface, tcp.connect(tcp.url_of(address.host, port)))
            except LinkError as error:
                raise LinkError(f"{interface}: {error}") from None
        undo.pop_all()
        return sockets


class _Served(Sockets):
    """The adaptor's end. The facility has come and gone with SIM, and may open and close the others as it likes."""

    def __init__(self, listeners: dict[str, tcp.TcpListener], sim: tcp.TcpTransport) -> None:
        super().__init__()
        self._changing = threading.RLock()
        self._listeners = {interface: listener for interface, listener in listeners.items() if interface != "SIM"}
        self.add("SIM", sim)
        for interface, listener in self._listeners.items():
            self._selector.register(listener, selectors.EVENT_READ, f"+{interface}")
            self._admit(interface)

    def _admit(self, interface: str) -> None:
        """The newest connection counts: earlier ones are of a facility that has given up."""
        with self._changing:
            while connection := self._listeners[interface].accept(0):
                self._drop(interface)
                self.add(interface, connection)

    def _drop(self, interface: str) -> None:
        with self._changing:
            if gone := self._open.pop(interface, None):
                self._selector.unregister(gone[0])
                gone[0].close()

    def _read(self, interface: str, found: list[bytes]) -> None:
        if interface.startswith("+"):
            # If the facility has hung up, this belongs to its next visit. One read may end at its last data.
            for _ in range(2):
                super()._read("SIM", found)
            self._admit(interface.removeprefix("+"))
        elif interface in self._open:
            super()._read(interface, found)

    def _fail(self, interface: str, error: LinkError) -> None:
        if interface in self._listeners:
            self._drop(interface)
        else:
            super()._fail(interface, error)

    def send(self, frame: bytes) -> None:
        with self._changing, suppress(KeyError):  # Nothing is plugged into that interface.
            super().send(frame)


class SocketListener:
    def __init__(self, address: Address) -> None:
        self._listeners: dict[str, tcp.TcpListener] = {}
        with ExitStack() as undo:
            undo.callback(self.close)
            for interface, port in address.ports.items():
                self._listeners[interface] = tcp.TcpListener(tcp.url_of(address.host, port))
            undo.pop_all()
        places = {interface: tcp.address(listener.url) for interface, listener in self._listeners.items()}
        self.url = tcp_url(places["SIM"][0], {interface: port for interface, (_, port) in places.items()})

    def accept(self, timeout: float) -> Sockets | None:
        sim = self._listeners["SIM"].accept(timeout)
        while sim and (newer := self._listeners["SIM"].accept(0)):
            sim.close()
            sim = newer
        return _Served(self._listeners, sim) if sim else None

    def close(self) -> None:
        for listener in self._listeners.values():
            listener.close()
