"""All interfaces of the adaptor on one serial line (SUBSET-094 8.3.4.3)."""

from core.adaptor.framing import Noise, SerialSplitter, encapsulated
from drivers.serial_port import SerialTransport, Settings
from drivers.transport import Damage


class SerialLine:
    """A `Transport` of test messages."""

    punctual = True

    def __init__(self, settings: Settings) -> None:
        self._port = SerialTransport(settings)
        self._splitter = SerialSplitter()

    def receive(self, timeout: float) -> list[bytes | Damage]:
        data = self._port.read(timeout)
        found = [Damage(each.cause) if isinstance(each, Noise) else each for each in self._splitter.feed(data)]
        return [*found, b""] if data and self._splitter.within_message else found

    def send(self, frame: bytes) -> None:
        self._port.write(encapsulated(frame))

    def close(self) -> None:
        self._port.close()
