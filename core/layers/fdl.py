"""Frames of PROFIBUS FDL, from start delimiter to end delimiter."""

from typing import Final, Literal, NamedTuple, TypeAlias

SD1: Final = 0x10
"""Starts a frame without data."""
SD2: Final = 0x68
"""Starts a frame of variable length."""
SD3: Final = 0xA2
"""Starts a frame whose data unit has 8 bytes."""
TOKEN: Final = 0xDC
SHORT_ACK: Final = 0xE5
END: Final = 0x16

MULTICAST: Final = 127
MAX_LENGTH: Final = 249
"""Of the bytes that the checksum covers: addresses, frame control and data unit."""
MAX_FRAME: Final = MAX_LENGTH + 6
FIXED_SIZES: Final = {SD1: 6, SD3: 14, TOKEN: 3, SHORT_ACK: 1}

# Frame control.
REQUEST: Final = 0x40
COUNT_BIT: Final = 0x20
COUNT_VALID: Final = 0x10
SERVICE: Final = 0x0F
SDA_LOW: Final = 3
SDN_LOW: Final = 4
SDA_HIGH: Final = 5
SDN_HIGH: Final = 6
SDA: Final = frozenset({SDA_LOW, SDA_HIGH})
SDN: Final = frozenset({SDN_LOW, SDN_HIGH})

EXTENDED: Final = 0x80
"""In an address or an extension: an extension follows in the data unit."""
SEGMENT: Final = 0x40
"""In an extension: it names a bus segment, not a SAP."""

Fault: TypeAlias = Literal["", "start", "length", "cut", "surplus", "end", "checksum", "extension"]
FAULTS: Final[dict[Fault, str]] = {
    "start": "the first byte is no start delimiter",
    "length": "the header does not give one valid length twice",
    "cut": "the frame is cut short",
    "surplus": "bytes follow the end of the frame",
    "end": "the end delimiter is missing",
    "checksum": "the checksum is wrong",
    "extension": "the data unit ends within an address extension",
}


class Frame(NamedTuple):
    """All that could be read of a frame. What it does not have is None."""

    start: int | None
    """The start delimiter."""
    target: int | None = None
    source: int | None = None
    control: int | None = None
    target_sap: int | None = None
    source_sap: int | None = None
    data: bytes = b""
    """The data unit without its address extensions."""
    offset: int = 0
    """Of `data` in the frame."""
    fault: Fault = ""

    @property
    def service(self) -> int | None:
        """What a request asks for. None for a response, a token or an acknowledgement."""
        control = self.control
        return control & SERVICE if control is not None and control & REQUEST else None


def size_of(head: bytes | bytearray) -> int | None:
    """The size of the frame that starts with these four bytes. None if none can."""
    if head[0] != SD2:
        return FIXED_SIZES.get(head[0])
    if len(head) < 4 or head[1] != head[2] or head[3] != SD2 or not 3 <= head[1] <= MAX_LENGTH:
        return None
    return head[1] + 6


def is_whole(data: bytes) -> bool:
    """Whether the rest of an SD2 frame fits its header, which must be sound."""
    return len(data) == data[1] + 6 and data[-1] == END and sum(data[4:-2]) & 0xFF == data[-2]


def decode(data: bytes) -> Frame:
    # Nearly every frame with data is a sound SD2 with two plain SAPs, and an import decodes millions of them.
    if 11 <= len(data) <= MAX_FRAME and data[0] == SD2 == data[3] and data[1] == len(data) - 6 == data[2]:
        target, source, control, target_sap, source_sap = data[4:9]
        plain = target & source & EXTENDED and target_sap | source_sap < SEGMENT
        if plain and data[-1] == END and sum(data[4:-2]) & 0xFF == data[-2]:
            return Frame(SD2, target ^ EXTENDED, source ^ EXTENDED, control, target_sap, source_sap, data[9:-2], 9)
    return _decode_any(data)


def _decode_any(data: bytes) -> Frame:
    if not data:
        return Frame(None, fault="cut")
    start, size = data[0], size_of(data)
    if size is None:
        if start == SD2:
            return Frame(start, fault="cut" if len(data) < 4 else "length")
        return Frame(None, fault="start")
    fault: Fault = "" if len(data) == size else "cut" if len(data) < size else "surplus"
    first = 4 if start == SD2 else 1
    if start == TOKEN and len(data) >= size:
        return Frame(start, data[1] & ~EXTENDED, data[2] & ~EXTENDED, fault=fault)
    if start == SHORT_ACK or len(data) < first + 3:
        return Frame(start, fault=fault)
    covered = data[first : size - 2]
    if not fault:
        fault = "end" if data[-1] != END else "checksum" if sum(covered) & 0xFF != data[-2] else ""
    target, source, control = covered[0], covered[1], covered[2]
    target_sap, source_sap, at = None, None, 3
    try:
        if target & EXTENDED:
            target_sap, at = _extension(covered, at)
        if source & EXTENDED:
            source_sap, at = _extension(covered, at)
    except IndexError:
        fault, at = fault or "extension", len(covered)
    addresses = target & ~EXTENDED, source & ~EXTENDED
    return Frame(start, *addresses, control, target_sap, source_sap, covered[at:], first + at, fault)


def _extension(covered: bytes, at: int) -> tuple[int | None, int]:
    """The SAP in a chain of address extensions, and where the chain ends."""
    while covered[at] & EXTENDED:
        at += 1
    return None if covered[at] & SEGMENT else covered[at], at + 1


def encode(
    target: int,
    source: int,
    control: int,
    data: bytes = b"",
    target_sap: int | None = None,
    source_sap: int | None = None,
    *,
    variable: bool = False,
    checksum_error: int = 0,
) -> bytes:
    """The shortest frame that holds the data, or with `variable` always SD2. `checksum_error` flips those bits."""
    extensions = [sap for sap in (target_sap, source_sap) if sap is not None]
    if target_sap is not None:
        target |= EXTENDED
    if source_sap is not None:
        source |= EXTENDED
    covered = bytes((target, source, control, *extensions)) + data
    if len(covered) > MAX_LENGTH:
        raise ValueError(f"a data unit has at most {MAX_LENGTH - 3} bytes, this one {len(covered) - 3}")
    head = bytes((SD2, len(covered), len(covered), SD2))
    if not variable:
        head = next((bytes((start,)) for start in (SD1, SD3) if FIXED_SIZES[start] == len(covered) + 3), head)
    return head + covered + bytes(((sum(covered) ^ checksum_error) & 0xFF, END))


def send_control(count: int) -> int:
    """The frame control of a station's SDA number `count`, from 0, to one other station. A retry keeps it."""
    if count == 0:
        return REQUEST | COUNT_BIT | SDA_LOW
    return REQUEST | COUNT_VALID | (0 if count % 2 else COUNT_BIT) | SDA_LOW


MULTICAST_CONTROL: Final = REQUEST | SDN_LOW


def token(target: int, source: int) -> bytes:
    return bytes((TOKEN, target, source))
