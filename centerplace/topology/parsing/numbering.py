"""Numbers for millions of names, given a block at a time.

A dict of this size misses the processor's cache several times for each name, and takes more memory than the links do.
Here the look-ups are numpy's, in a table of the names' hashes.
"""

from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

_FREE = -1  # marks an empty slot; Python's hash() never returns -1
_FULLEST = 0.5


class Numbering:
    """Gives each distinct name a number from 0, in the order in which the names first come."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self._hashes = np.full(8, _FREE, np.int64)
        self._numbers = np.full(8, _FREE, np.int32)
        self._clashes: dict[str, int] = {}  # names whose hash an earlier name has

    def number(self, names: list[str]) -> NDArray[np.int32]:
        self._make_room(len(self.names) + len(names))
        slots = self._claim(np.fromiter(map(hash, names), np.int64, len(names)))
        unseen = np.flatnonzero(self._numbers[slots] == _FREE)
        firsts = np.sort(unseen[np.unique(slots[unseen], return_index=True)[1]])
        self._numbers[slots[firsts]] = len(self.names) + np.arange(len(firsts))
        self.names += map(names.__getitem__, firsts.tolist())
        numbers = self._numbers[slots]
        if len(names) < 2 or itemgetter(*numbers.tolist())(self.names) != tuple(names):  # one item gives no tuple
            self._part_clashes(names, numbers)
        return numbers

    def _claim(self, hashes: NDArray[np.int64]) -> NDArray[np.int64]:
        """Return each hash's slot in the table, found by linear probing. A new hash takes the first free slot."""
        mask = len(self._hashes) - 1
        slots, searching = hashes & mask, np.arange(len(hashes))
        while len(searching):
            tried, wanted = slots[searching], hashes[searching]
            free = self._hashes[tried] == _FREE
            self._hashes[tried[free]] = wanted[free]
            searching = searching[self._hashes[tried] != wanted]
            slots[searching] = (slots[searching] + 1) & mask
        return slots

    def _make_room(self, count: int) -> None:
        if count > _FULLEST * len(self._hashes):
            used = self._hashes != _FREE
            hashes, numbers = self._hashes[used], self._numbers[used]
            size = 1 << int(count / _FULLEST).bit_length()
            self._hashes, self._numbers = np.full(size, _FREE, np.int64), np.full(size, _FREE, np.int32)
            self._numbers[self._claim(hashes)] = numbers

    def _part_clashes(self, names: list[str], numbers: NDArray[np.int32]) -> None:
        for place, name in enumerate(names):
            if self.names[numbers[place]] != name:
                if name not in self._clashes:
                    self._clashes[name] = len(self.names)
                    self.names.append(name)
                numbers[place] = self._clashes[name]
