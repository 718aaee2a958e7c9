"""Balise telegrams as they cross the air gap: 341 or 1023 shaped bits (SUBSET-036 4.3)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from resources import read_text

WORD = 11
TAIL = 110
"""The control, scrambling, extra shaping and check bits that follow the shaped data."""


def _polynomial(*powers: int) -> int:
    return sum(1 << power for power in powers)


_SCRAMBLER = _polynomial(31, 30, 29, 27, 25, 0)
_SEED_FACTOR = 2801775573


@dataclass(frozen=True, slots=True)
class Form:
    """The long or the short format, with its polynomials of 4.3.2.4."""

    bits: int
    f: int
    g: int

    @property
    def size(self) -> int:
        """In whole bytes."""
        return (self.bits + 7) // 8

    @property
    def user_bits(self) -> int:
        return (self.bits - TAIL) // WORD * 10


LONG = Form(
    1023,
    _polynomial(10, 9, 7, 6, 4, 3, 2, 1, 0),
    _polynomial(
        *(75, 73, 72, 71, 67, 62, 61, 60, 57, 56, 55, 52, 51, 49, 46, 45, 44, 43, 41, 37),
        *(35, 34, 33, 31, 30, 28, 26, 24, 21, 17, 16, 15, 13, 12, 11, 9, 4, 1, 0),
    ),
)
SHORT = Form(
    341,
    _polynomial(10, 8, 7, 5, 3, 1, 0),
    _polynomial(
        *(75, 72, 71, 70, 69, 68, 66, 65, 64, 63, 60, 55, 54, 49, 47, 46, 45, 44, 43, 42, 41, 39),
        *(38, 37, 36, 34, 33, 32, 31, 30, 27, 25, 22, 19, 17, 13, 12, 11, 10, 6, 3, 1, 0),
    ),
)
FORMS = {form.size: form for form in (SHORT, LONG)}


class ShapingError(ValueError):
    """A receiver would reject the telegram."""


@dataclass(frozen=True, slots=True)
class Unshaped:
    data: bytes
    """The user bits, filled with zeros to whole bytes."""
    form: Form
    inverted: bool


@cache
def valid_words() -> dict[int, int]:
    """Each valid 11-bit word, with the 10 bits that it stands for."""
    lower: list[int] = []
    for line in read_text("packets/shaping-words.txt").splitlines():
        for run in line.partition("#")[0].split():
            first, _, last = run.partition("-")
            lower += range(int(first, 8), int(last or first, 8) + 1)
    upper = [word ^ 0x7FF for word in reversed(lower)]
    return {word: index for index, word in enumerate(lower + upper)}


def remainder(dividend: int, divisor: int) -> int:
    """Of two binary polynomials."""
    while (excess := dividend.bit_length() - divisor.bit_length()) >= 0:
        dividend ^= divisor << excess
    return dividend


def looks_shaped(data: bytes) -> bool:
    """Whether nearly all words are valid, as in a shaped telegram with a few wrong bits. Of other data, half are."""
    if (form := FORMS.get(len(data))) is None:
        return False
    return any(8 * len(_invalid_words(bits, form)) <= form.bits // WORD for bits in _alignments(data, form))


def unshape(data: bytes) -> Unshaped:
    """Check and decode a telegram as the receiver of 4.3.4.1 does. It may start at any of its bits.

    Raises ShapingError.
    """
    if (form := FORMS.get(len(data))) is None:
        raise ShapingError(f"A shaped telegram has {SHORT.size} or {LONG.size} bytes, this one {len(data)}")
    bits = next((each for each in _alignments(data, form) if not remainder(each, form.g)), None)
    if bits is not None:
        bits = _from_its_start(bits, form)
    if bits is None:
        raise ShapingError(f"The check bits do not fit the {form.bits} bits of the shaped telegram")
    if invalid := _invalid_words(bits, form):
        raise ShapingError(f"Word {invalid[0] + 1} of the shaped telegram is not a valid one")
    inverted = bool(bits >> TAIL - 1 & 1)
    if inverted:
        bits ^= (1 << form.bits) - 1
    if bits >> TAIL - 3 & 0b11 != 0b01:
        raise ShapingError("The control bits of the shaped telegram name an unknown telegram format")
    blocks = [valid_words()[word] for word in _words(bits, form)[: -TAIL // WORD]]
    user = _descrambled(blocks, scrambling_bits=bits >> TAIL - 15 & 0xFFF)
    fill = -form.user_bits % 8
    return Unshaped((user << fill).to_bytes((form.user_bits + fill) // 8), form, inverted)


def _alignments(data: bytes, form: Form) -> Iterator[int]:
    """Tools fill the last byte, or write the telegram as a number and so fill the first."""
    number = int.from_bytes(data)
    yield number >> -form.bits % 8
    if number.bit_length() <= form.bits:
        yield number


def _from_its_start(bits: int, form: Form) -> int | None:
    """Turn the ring of bits to its first, where its remainder by f(x) is that of g(x) (SUBSET-036 A1.2.1)."""
    wanted, left = remainder(form.g, form.f), remainder(bits, form.f)
    for shift in range(form.bits):
        if left == wanted:
            return (bits << shift | bits >> form.bits - shift) & (1 << form.bits) - 1
        left = remainder(left << 1, form.f)
    return None


def _words(bits: int, form: Form) -> list[int]:
    return [bits >> shift & 0x7FF for shift in range(form.bits - WORD, -1, -WORD)]


def _invalid_words(bits: int, form: Form) -> list[int]:
    return [place for place, word in enumerate(_words(bits, form)) if word not in valid_words()]


def _descrambled(blocks: list[int], scrambling_bits: int) -> int:
    """Undo the three steps of 4.3.2.2."""
    register = _SEED_FACTOR * scrambling_bits % 2**32
    plain = []
    for block in blocks:
        value = 0
        for place in reversed(range(10)):
            scrambled = block >> place & 1
            value = value << 1 | (scrambled ^ register >> 31)
            register = (register << 1) % 2**32
            if scrambled:
                register ^= _SCRAMBLER
        plain.append(value)
    plain[0] = (plain[0] - sum(plain[1:])) % 2**10
    user = 0
    for value in plain:
        user = user << 10 | value
    return user
