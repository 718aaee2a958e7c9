"""Words and a tree for a test message of SUBSET-094, with the juridical record in it."""

from core.adaptor import codec
from core.adaptor.framing import ETX, STX, Noise, unwrapped
from core.adaptor.outputs import fault_of
from core.adaptor.tables import Jru, Message
from core.language import Decoded


def message_text(message: Decoded) -> str:
    packets = message.packets
    if len(packets) < 2:
        return message.summary
    record = packets[1]
    words = [record.title, record.summary.removeprefix(record.name).strip()]
    if record.nid == Jru.STM:
        words = ["STM", words[1], *(each.summary for each in packets[2:])]
    text = f"{record.name} {' '.join(filter(None, words))}"
    return f"{text} (malformed)" if fault_of(message) else text


def is_routine_message(number: int | None) -> bool:
    return number in (Message.ODOMETRY, Message.ACKNOWLEDGEMENT)


def pasted_message(data: bytes) -> Decoded:
    """A test message as it is on TCP, or in its frame of the serial line. Raises ValueError for a broken frame."""
    if not is_serial_frame(data):
        return codec.decode(data)
    inner = unwrapped(data[1:-1])
    if isinstance(inner, Noise):
        raise ValueError(f"no sound frame of the serial line: {inner.cause} (SUBSET-094 8.3.4.3.2)")
    return codec.decode(inner)


def is_serial_frame(data: bytes) -> bool:
    """SIM-2 begins with the byte of STX too, but its length follows, and that is no hex digit."""
    return data.startswith(STX) and data.endswith(ETX) and data[1:-1].isalnum()
