"""tcp://HOST:PORT. The bench connects and the device listens."""

import selectors
import socket
from contextlib import suppress
from urllib.parse import urlsplit

from core.errors import InputError
from drivers.framing import StreamTransport
from drivers.link import LinkError
from drivers.transport import GLANCE_S, cause_of

CONNECT_LIMIT_S = 3.0
SEND_LIMIT_S = 1.0


def address(url: str, lowest_port: int = 1) -> tuple[str, int]:
    try:
        parts = urlsplit(url)
        host, port = parts.hostname, parts.port
        if not host or port is None or parts.path not in ("", "/") or set(url) & set("?#@ \t\r\n\0"):
            raise ValueError
        host.encode("idna")
    except ValueError:
        raise InputError(
            f"{url}: expected tcp://HOST:PORT with a port up to 65535, as in tcp://127.0.0.1:5000"
        ) from None
    if port < lowest_port:
        raise InputError(f"{url}: port 0 is only for serve, which then prints the port to connect to")
    return host, port


def url_of(host: str, port: int) -> str:
    return f"tcp://[{host}]:{port}" if ":" in host else f"tcp://{host}:{port}"


def check(url: str) -> tuple[str, int]:
    return address(url, lowest_port=1)


def connect(url: str, *, device: bool = False) -> "TcpTransport":
    try:
        return TcpTransport(socket.create_connection(check(url), CONNECT_LIMIT_S), url)
    except OSError as error:
        raise LinkError(f"cannot connect to {url}: {cause_of(error)}") from None


class TcpTransport(StreamTransport):
    lossless = punctual = True

    def __init__(self, connection: socket.socket, name: str) -> None:
        super().__init__()
        self._socket, self._name = connection, name
        # Nagle's algorithm would hold a small frame back for up to 200 ms, and that would count against the device.
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.settimeout(SEND_LIMIT_S)
        self._readable = selectors.DefaultSelector()
        self._readable.register(connection, selectors.EVENT_READ)

    def fileno(self) -> int:
        return self._socket.fileno()

    def read(self, timeout: float) -> bytes:
        try:
            # The selector would round a glance up to a whole millisecond, in which a full bus is never silent.
            if not self._readable.select(timeout if timeout > GLANCE_S else 0):
                return b""
            data = self._socket.recv(16384)
        except OSError as error:
            raise LinkError(f"{self._name} broke off: {cause_of(error)}") from None
        if not data:
            raise LinkError(f"{self._name} closed the connection")
        return data

    def write(self, data: bytes) -> None:
        try:
            self._socket.sendall(data)
        except TimeoutError:
            raise LinkError(f"{self._name} has taken no data for {SEND_LIMIT_S:g} s") from None
        except OSError as error:
            raise LinkError(f"cannot send to {self._name}: {cause_of(error)}") from None

    def close(self) -> None:
        with suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)
        self._readable.close()
        self._socket.close()


class TcpListener:
    def __init__(self, url: str) -> None:
        host, port = address(url, lowest_port=0)
        try:
            found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
            # For a name such as localhost, every client can reach the IPv4 address.
            family, *_, place = min(found, key=lambda entry: entry[0] != socket.AF_INET)
            self._socket = socket.create_server(place, family=family)
        except OSError as error:
            raise LinkError(f"cannot listen on {url}: {cause_of(error)}") from None
        self.url = url_of(*self._socket.getsockname()[:2])

    def fileno(self) -> int:
        return self._socket.fileno()

    def accept(self, timeout: float) -> TcpTransport | None:
        self._socket.settimeout(timeout)
        try:
            connection, peer = self._socket.accept()
            return TcpTransport(connection, url_of(*peer[:2]))
        except (TimeoutError, BlockingIOError, ConnectionError):
            return None
        except OSError as error:
            raise LinkError(f"cannot accept a bench on {self.url}: {cause_of(error)}") from None

    def close(self) -> None:
        self._socket.close()


listen = TcpListener
