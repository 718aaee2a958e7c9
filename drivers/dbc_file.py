"""The messages of a DBC file, on cantools. What is wrong with the parts that no wire uses does not matter."""

import logging
import re
from copy import copy
from pathlib import Path
from typing import Any

from cantools.database.can import Database, Message, Signal

from core.encoding import evident_encoding
from core.errors import InputError, nearest
from drivers.transport import cause_of

MAX_DBC_BYTES = 8 * 2**20

_ATTRIBUTES = '"(?:GenMsgCycleTime|GenSigStartValue|VFrameFormat|CANFD_BRS)"'
_MESSAGE = re.compile(r"\s*BO_\s+(\d+)\s+(\w+)\s*:")

logging.getLogger("cantools").addHandler(logging.NullHandler())


class DbcFile:
    """Raises InputError."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lines = _read(path).split("\n")
        self._whole: list[Message] | None = None
        self._refusal = ""
        try:
            self._whole = self._parse(self._lines)
        except InputError as error:
            self._refusal = str(error)

    def find(self, wanted: str) -> tuple[Message, Signal]:
        """`wanted` is MESSAGE.SIGNAL."""
        messages = self._whole if self._whole is not None else self._parse(self._excerpt(wanted.partition(".")[0]))
        known = [(f"{each.name}.{signal.name}", each, signal) for each in messages for signal in each.signals]
        found = [(message, signal) for name, message, signal in known if name == wanted]
        if not found:
            raise InputError(f"{self._path} has no signal {wanted}{nearest(wanted, [name for name, _, _ in known])}")
        if len({(message.frame_id, signal.start, signal.length) for message, signal in found}) > 1:
            raise InputError(f"{self._path} defines {wanted} in more than one way")
        return found[0]

    def _parse(self, lines: list[str]) -> list[Message]:
        database = Database(strict=False)
        try:
            database.add_dbc_string("\n".join(lines))
        except Exception as error:  # The parser raises KeyError and the like for a file that is only half right.
            raise InputError(f"cannot read the DBC file {self._path}: {cause_of(error)[:200]}") from None
        return database.messages

    def _excerpt(self, name: str) -> list[str]:
        """The lines that define one message. The others are left empty, so that an error names the right line."""
        numbers = "|".join(found[1] for line in self._lines if (found := _MESSAGE.match(line)) and found[2] == name)
        if not numbers:
            raise InputError(f"{self._refusal}; and no message {name} is found in it")
        about_it = re.compile(
            rf"\s*(BA_DEF_(DEF_)?\s+(\w+\s+)?{_ATTRIBUTES}"
            rf"|(BA_\s+{_ATTRIBUTES}\s+\w+|SG_MUL_VAL_|SIG_VALTYPE_)\s+({numbers})\s)"
        )
        kept, within, unfinished = [], False, False
        for line in self._lines:
            if line.lstrip().startswith("BO_ "):
                within = bool((found := _MESSAGE.match(line)) and found[2] == name)
            statement = unfinished or about_it.match(line) is not None
            unfinished = statement and ";" not in line
            kept.append(line if statement or (within and line.split()[:1] in (["BO_"], ["SG_"])) else "")
        return kept


def _read(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_DBC_BYTES + 1)
        if len(data) > MAX_DBC_BYTES:
            raise ValueError(f"it is larger than {MAX_DBC_BYTES // 2**20} MB")
        # Names are ASCII, so the file's 8-bit encoding matters only to comments and units, which are not used.
        encoding = evident_encoding(data) or "utf-8-sig"
        text = data.decode(encoding, "replace" if encoding == "utf-8-sig" else "strict")
        if not text.strip():
            raise ValueError("it is empty")
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read the DBC file {path}: {cause_of(error)}") from None
    return re.sub(r"\r\n?", "\n", text).replace("\u00a0", " ")


class Bits:
    """One signal within the data of its message, whatever else lies there. Editors often declare a flag signed."""

    def __init__(self, message: Message, signal: Signal) -> None:
        """Raises InputError."""
        self._name, self._length, self._float = signal.name, signal.length, signal.is_float
        alone = copy(signal)
        alone.is_signed = alone.is_multiplexer = False
        alone.multiplexer_ids = alone.multiplexer_signal = None
        whole = Signal(signal.name, signal.start, signal.length, signal.byte_order)
        try:
            self._message = Message(0, message.name, message.length, [alone])
            ones = Message(0, message.name, message.length, [whole]).encode({signal.name: 2**signal.length - 1})
        except Exception as error:
            raise InputError(f"{message.name}.{signal.name} cannot be used: {cause_of(error)}") from None
        self.mask = int.from_bytes(ones)

    def read(self, data: bytes) -> float:
        """Raises cantools' DecodeError."""
        raw = self._message.decode_simple(data, decode_choices=False, scaling=False)[self._name]
        assert isinstance(raw, int | float)
        return raw

    def put(self, data: int, raw: float) -> int:
        """The message's data, as one big-endian number, with this raw value in it."""
        value = raw if self._float else int(raw) % 2**self._length
        encoded = self._message.encode({self._name: value}, scaling=False, strict=False)
        return data & ~self.mask | int.from_bytes(encoded)


def selectors(message: Message, signal: Signal) -> list[tuple[Bits, list[int]]]:
    """The multiplexers that decide whether a frame holds the signal, outermost first, each with its values for that."""
    by_name = {each.name: each for each in message.signals}
    chain: list[tuple[Bits, list[int]]] = []
    while signal.multiplexer_ids:
        above = by_name.pop(signal.multiplexer_signal or "", None)
        if above is None:
            raise InputError(f"{message.name}.{signal.name} is multiplexed, but the file does not say by what")
        chain.insert(0, (Bits(message, above), signal.multiplexer_ids))
        signal = above
    return chain


def switches_bit_rate(message: Message) -> bool:
    """For a CAN FD message: its attribute CANFD_BRS, or that attribute's default."""
    specifics: Any = message.dbc
    if own := specifics.attributes.get("CANFD_BRS"):
        return str(own.value) == "1"
    definition = specifics.attribute_definitions.get("CANFD_BRS")
    return definition is not None and str(definition.default_value) == "1"
