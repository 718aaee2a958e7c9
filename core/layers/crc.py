"""The two CRCs of the Safe Link Layer (SUBSET-057 10.1)."""

from collections.abc import Callable
from functools import cache

import anycrc


class Crc:
    """The register starts at 0, bits go most significant first, and nothing is inverted. So it is linear."""

    def __init__(self, width: int, polynomial: int) -> None:
        self.size = width // 8
        self._width = width
        self._modulus = 1 << width | polynomial
        model = anycrc.CRC(width=width, poly=polynomial, init=0, refin=False, refout=False, xorout=0)
        self.of: Callable[[bytes], int] = model.calc
        """Of bytes that end with their right CRC, this is 0."""
        self._inverse = cache(self._inverse_shift)

    def missing(self, remainder: int, distance: int) -> int:
        """The bytes that must stand before `distance` bytes, CRC included, to bring their `remainder` to 0.

        The result is as wide as the CRC. Where fewer bytes are unknown, its upper bits are a check: they must be 0.
        """
        product, factor = 0, self._inverse(distance + self.size)
        while remainder:
            if remainder & 1:
                product ^= factor
            remainder >>= 1
            factor <<= 1
            if factor >> self._width:
                factor ^= self._modulus
        return product

    def _inverse_shift(self, size: int) -> int:
        """What undoes a shift by `size` bytes, modulo the polynomial."""
        value = 1
        for _ in range(8 * size):
            value = (value ^ self._modulus if value & 1 else value) >> 1
        return value


SL4 = Crc(48, 0xD28DB3FA4AAD)
SL2 = Crc(32, 0x4A503DF1)
