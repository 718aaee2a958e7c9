"""A variable of the language: its width, its legal values and what they mean."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from core.language.text import quoted, suggestion, visible

_NUMBER = re.compile(r"[+-]?(0x[0-9a-f]{1,16}|0b[01]{1,64}|(?P<decimal>[0-9]{1,20}))", re.IGNORECASE)
_METRES = {0: 0.1, 1: 1, 2: 10}  # Q_SCALE, SUBSET-026 7.5.1.129


@dataclass(frozen=True)
class Part:
    """A group of bits within an attribute variable, from the top down. Values beyond the listed ones are reserved."""

    name: str
    bits: int
    values: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Variable:
    """`minimum` to `maximum` are the ordinary values. If `enumerated`, only the labelled ones are legal."""

    name: str
    bits: int
    description: str
    clause: str
    minimum: int
    maximum: int
    signed: bool = False
    unit: str = ""
    step: float = 1
    form: str = ""
    enumerated: bool = False
    labels: Mapping[int, str] = field(default_factory=dict, repr=False)
    explanations: Mapping[int, str] = field(default_factory=dict, repr=False)
    parts: tuple[Part, ...] = field(default=(), repr=False)
    spare: range = field(default=range(0), repr=False)
    default: int = 0
    flags: tuple[str, ...] = field(default=(), repr=False)
    """For a set of bits, the name of each from the least significant on."""
    counts_from: int = 0
    """For a count, how many entries the raw value 0 stands for."""

    @cached_property
    def span(self) -> range:
        """Every value that fits the width, legal or not."""
        low = -(1 << self.bits - 1) if self.signed else 0
        return range(low, low + (1 << self.bits))

    @cached_property
    def surely_legal(self) -> range | frozenset[int]:
        """Values that need no closer look, which keeps `is_legal` off the decoder's usual path."""
        if self.enumerated or self.parts or self.spare or self.form in ("bcd", "letters"):
            return frozenset(filter(self.is_legal, self.span if self.bits <= 10 else self.labels))
        return range(self.minimum, self.maximum + 1)

    def is_legal(self, value: int) -> bool:
        """False for spare and reserved values (SUBSET-058 6.1.2.13), and for those that do not fit."""
        if value in self.labels:
            return True
        if self.enumerated or not self.minimum <= value <= self.maximum or value in self.spare:
            return False
        if self.parts:
            return None not in self.split(value).values()
        if self.form == "bcd":
            return f"{value:08x}".rstrip("f").isdigit()
        if self.form == "letters":
            return value.to_bytes(2, "big").isalpha()
        return True

    def split(self, value: int) -> dict[str, str | None]:
        """The parts of an attribute variable by name; None stands for a reserved value."""
        found: dict[str, str | None] = {}
        shift = self.bits
        for part in self.parts:
            shift -= part.bits
            raw = value >> shift & (1 << part.bits) - 1
            found[part.name] = part.values[raw] if raw < len(part.values) else None
            if self.form == "switched" and not value >> self.bits - 1:
                break  # Not displayed: the other bits mean nothing (SUBSET-058 8.1.18, 8.1.27).
        return found

    def raised(self, value: int) -> list[str]:
        """The flags that are set."""
        return [name for bit, name in enumerate(self.flags) if value >> bit & 1]

    def meaning(self, value: int, q_scale: int | None = None) -> str:
        """The label with its explanation, or the scaled value with its unit. Distances need the packet's Q_SCALE."""
        if explanation := self.explanations.get(value):
            return f"{self.labels[value]} ({explanation})"
        return self.brief(value, q_scale)

    def brief(self, value: int, q_scale: int | None = None) -> str:
        """The meaning at its shortest, for summaries."""
        if self.signed and self.span.stop <= value < 1 << self.bits:
            value -= 1 << self.bits
        if value in self.labels:
            return self.labels[value]
        if self.parts:
            return ", ".join(f"{name}: {text or 'reserved'}" for name, text in self.split(value).items())
        if not self.is_legal(value):
            return f"{value} (spare)"
        if self.flags:
            return " ".join(self.raised(value)) or "none"
        match self.form:
            case "characters":
                return "'" + visible(value.to_bytes(self.bits // 8, "big").decode("latin-1").rstrip("\0")) + "'"
            case "bcd":
                return f"{value:08x}".rstrip("f")
            case "letters":
                return value.to_bytes(2, "big").decode("ascii")
            case "version":
                return f"{value >> 4}.{value & 15}"
            case "text" | "narrow-text" if 0x20 <= value < 0x7F:
                return f"'{chr(value)}'"
            case "hex" | "text" | "narrow-text":
                return f"0x{value:02x}"
            case "distance":
                if q_scale is None or q_scale not in _METRES:
                    return f"{value} (in units of Q_SCALE)"
                return f"{value * _METRES[q_scale]:.12g} m"
        return f"{value * self.step:.12g} {self.unit}".rstrip()

    def parse(self, given: str | int) -> int:
        """Read a short label, or a raw number in decimal, 0x or 0b. Spare values pass; ValueError if it cannot fit."""
        if isinstance(given, int):
            value = int(given)
        elif isinstance(given, str):
            value = self._parse_text(given.strip())
        else:
            raise ValueError(f"{self.name} takes a whole number or a label, not {quoted(given)}")
        if value not in self.span:
            shown = value if value.bit_length() <= 128 else "the number"
            raise ValueError(f"{shown} does not fit {self.name}: {self.bits} bits, {self.span[0]} to {self.span[-1]}")
        return value

    def _parse_text(self, text: str) -> int:
        if (value := self._by_label.get(text.lower())) is not None:
            return value
        if number := _NUMBER.fullmatch(text):
            if number["decimal"]:
                return int(text)
            value = int(text, 0)
            # Hex and binary give the bits as they are sent, so 0xFFFF is -1 in a signed variable.
            return value - (1 << self.bits) if self.span.stop <= value < 1 << self.bits else value
        if self.form == "letters" and len(text) == 2 and text.isascii() and text.isalpha():
            return int.from_bytes(text.lower().encode("ascii"), "big")
        hint = suggestion(text, self.labels.values()) if self.labels else "; give the raw value as a whole number"
        raise ValueError(f"{quoted(text)} is not a value of {self.name}{hint}")

    @cached_property
    def _by_label(self) -> dict[str, int]:
        return {label.lower(): value for value, label in self.labels.items()}
