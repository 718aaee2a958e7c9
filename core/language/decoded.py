"""What decoding gives. Fields, meanings and summaries are built only when somebody asks for them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from core.language.tables import END_OF_TELEGRAM, PacketDef, variable
from core.language.text import visible
from core.language.variables import Variable

Path = tuple[str | int, ...]
Severity = Literal["error", "warning", "note"]
#: Where a variable lies in a run of fields: (variable, key, offset from the run's start, bits).
Slot = tuple[Variable, str, int, int]
#: A run as it was read: (first bit, path of its set of values, slots, values). One slot may serve many bytes.
Span = tuple[int, Path, tuple[Slot, ...], Sequence[int]]

_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_SUMMARY_TEXT = 24


@dataclass(frozen=True, slots=True)
class Finding:
    """Something wrong or noteworthy at `bit`, counted from 0 at the start of the message. `code` is stable."""

    severity: Severity
    text: str
    bit: int
    clause: str
    code: str


class Field(NamedTuple):
    """One variable as it was sent. `start` counts from the start of the message, `path` from its packet."""

    name: str
    start: int
    bits: int
    raw: int
    path: Path
    variable: Variable
    q_scale: int | None = None

    @property
    def value(self) -> int:
        """The number with its sign."""
        return self.raw - (1 << self.bits) if self.variable.signed and self.raw >> self.bits - 1 else self.raw

    @property
    def meaning(self) -> str:
        return self.variable.meaning(self.value, self.q_scale)


def _fields(spans: Iterable[Span], q_scale: int | None) -> tuple[Field, ...]:
    new = tuple.__new__  # Twice as fast as calling Field, and this is done for every field of a trace.
    fields: list[Field] = []
    for start, path, slots, values in spans:
        if isinstance(values, bytes):
            each, key, _, _ = slots[0]
            name, where = each.name, (*path, key)
            for raw in values:
                fields.append(new(Field, (name, start, 8, raw, where, each, None)))
                start += 8
        else:
            for (each, key, offset, bits), value in zip(slots, values):  # noqa: B905 (a keyword slows each call)
                raw = value if value >= 0 else value + (1 << bits)
                fields.append(new(Field, (each.name, start + offset, bits, raw, path + (key,), each, q_scale)))  # noqa: RUF005
    return tuple(fields)


class Packet:
    """One packet. It is `complete` if it was read to its end and L_PACKET agrees."""

    __slots__ = ("_fields", "_spans", "bits", "complete", "definition", "nid", "start", "values")

    def __init__(
        self, definition: PacketDef, start: int, bits: int, complete: bool, values: dict[str, Any], spans: list[Span]
    ) -> None:
        self.definition = definition
        self.nid = definition.nid
        self.start = start
        self.bits = bits
        self.complete = complete
        self.values = values
        self._spans = spans
        self._fields: tuple[Field, ...] | None = None

    @property
    def name(self) -> str:
        return self.definition.name

    @property
    def title(self) -> str:
        return self.definition.title

    @property
    def fields(self) -> tuple[Field, ...]:
        if self._fields is None:
            self._fields = _fields(self._spans, self.values.get("Q_SCALE"))
        return self._fields

    @property
    def summary(self) -> str:
        """The name and the key values, such as "STM-15 FA"."""
        words = [self.name]
        for template in self.definition.summary:
            if all(key in self.values for key in _PLACEHOLDER.findall(template)):
                words.append(_PLACEHOLDER.sub(lambda found: self._brief(found[1]), template))
        return " ".join(words)

    def _brief(self, key: str) -> str:
        value = self.values[key]
        if isinstance(value, int):
            return self.definition.variable(key).brief(value, self.values.get("Q_SCALE"))
        if isinstance(value, list):
            return f"{len(value)} {key.removesuffix('s') if len(value) == 1 else key}"
        if self.definition.variable(key).form == "hex":
            return "1 byte" if len(value) == 2 else f"{len(value) // 2} bytes"
        return '"' + visible(value if len(value) <= _SUMMARY_TEXT else value[: _SUMMARY_TEXT - 3] + "...") + '"'

    def __repr__(self) -> str:
        return f"<{self.name} {self.values!r}>"


class Decoded:
    """A message or a telegram: all that could be read of it, and what is wrong with it."""

    __slots__ = ("_fields", "data", "findings", "header", "packets", "telegram")

    def __init__(
        self,
        data: bytes,
        header: dict[str, int],
        packets: tuple[Packet, ...],
        findings: tuple[Finding, ...],
        telegram: bool,
    ) -> None:
        self.data = data
        self.header = header
        self.packets = packets
        self.findings = findings
        self.telegram = telegram
        self._fields: tuple[Field, ...] | None = None

    @property
    def ok(self) -> bool:
        return not self.findings or all(finding.severity != "error" for finding in self.findings)

    @property
    def header_fields(self) -> tuple[Field, ...]:
        return tuple(self._header_fields())

    def _header_fields(self) -> Iterator[Field]:
        start = 0
        for name, raw in self.header.items():
            each = variable(name, self.telegram)
            yield tuple.__new__(Field, (name, start, each.bits, raw, (name,), each, None))
            start += each.bits

    @property
    def fields(self) -> tuple[Field, ...]:
        """Every variable in transmission order: one field for each byte of a text, none for padding."""
        if self._fields is None:
            fields = list(self._header_fields())
            for packet in self.packets:
                fields += packet.fields
            self._fields = tuple(fields)
        return self._fields

    @property
    def summary(self) -> str:
        """A short text for an arrow or a table row, such as "STM-15 PO, STM-13 CO"."""
        shown = [each for each in self.packets if not (self.telegram and each.nid == END_OF_TELEGRAM)] or self.packets
        text = ", ".join(packet.summary for packet in shown) or "no packet"
        return text if self.ok else f"{text} (malformed)"

    def __repr__(self) -> str:
        return f"<Decoded {self.data.hex()}: {self.summary}>"
