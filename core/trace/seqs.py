"""A list of the seqs of events, for the rows of a view. It takes a few bits for each, so it can grow for a day."""

import zlib
from array import array
from collections.abc import Iterable, Sequence
from itertools import accumulate, chain
from operator import sub
from typing import overload

_PAGE = 2048


class Seqs(Sequence[int]):
    """They must come in rising order."""

    def __init__(self) -> None:
        self._pages: list[bytes] = []
        """The differences between neighbours, compressed."""
        self._tail = array("I")
        self._unpacked = -1, array("I")

    def append(self, seq: int) -> None:
        self._tail.append(seq)
        if len(self._tail) >= _PAGE:
            self._pack()

    def extend(self, seqs: Iterable[int]) -> None:
        self._tail.extend(seqs)
        while len(self._tail) >= _PAGE:
            self._pack()

    def _pack(self) -> None:
        page, self._tail = self._tail[:_PAGE], self._tail[_PAGE:]
        self._pages.append(zlib.compress(array("I", map(sub, page, chain([0], page))), 1))

    def __len__(self) -> int:
        return len(self._pages) * _PAGE + len(self._tail)

    @overload
    def __getitem__(self, index: int) -> int: ...

    @overload
    def __getitem__(self, index: slice) -> list[int]: ...

    def __getitem__(self, index: int | slice) -> int | list[int]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        number, place = divmod(range(len(self))[index], _PAGE)
        if number == len(self._pages):
            return self._tail[place]
        if self._unpacked[0] != number:
            self._unpacked = number, array("I", accumulate(array("I", zlib.decompress(self._pages[number]))))
        return self._unpacked[1][place]
