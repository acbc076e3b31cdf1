"""A file of bare numbers, as one array that still knows the line of each."""

import re
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from centerplace.errors import InputError
from centerplace.numeric import Floats, Integers
from centerplace.topology.content import Content
from centerplace.topology.parsing.lines import blocks, shortened

COMMENT = r"[ \t]*+(?:[cC](?![^\W\d])|[#%]).*+"
_COMMENT_LINE = re.compile(f"^{COMMENT}", re.MULTILINE)


@dataclass(frozen=True)
class Numerals:
    """The numbers in `content`, and how many each line holds, from line `first_line` on."""

    content: Content
    values: Floats
    per_line: Integers
    first_line: int

    @classmethod
    def read(cls, content: Content, start: int = 0) -> "Numerals":
        values, per_line = [np.empty(0)], [np.empty(0, np.int64)]
        for first_line, block in blocks(content.text, start):
            block = _COMMENT_LINE.sub("", block.removesuffix("\n"))
            lines = block.split("\n")
            per_line.append(np.fromiter(map(len, map(str.split, lines)), np.int64))
            try:
                values.append(np.array(block.split(), float))
            except ValueError:
                raise _first_word(content, lines, first_line) from None
        return cls(content, np.concatenate(values), np.concatenate(per_line), content.line_at(start))

    def error(self, position: int, message: str) -> InputError:
        """An error about the number at `position`, which starts the message."""
        line = self.first_line + int(np.searchsorted(np.cumsum(self.per_line), position, side="right"))
        return self.content.error(f"{self.values[position]:.15g} {message}", line)

    def count_at(self, position: int, what: str) -> int:
        if position >= len(self.values):
            raise self.content.cut_off(f"it ends before {what}")
        if not (self.values[position] >= 0 and self.values[position].is_integer()):
            raise self.error(position, f"cannot be {what}; give a whole number")
        return int(self.values[position])

    def costs(self, positions: Integers) -> Floats:
        costs = self.values[positions]
        if (wrong := np.flatnonzero(~((costs >= 0) & (costs < np.inf)))).size:
            raise self.error(positions[wrong[0]], f"cannot be the cost of column {wrong[0] + 1}; give 0 or more")
        return costs

    def lists(self, starts: Integers, sizes: Integers, most: int, noun: str) -> sparse.csr_array:
        """A 0-1 matrix with a row for each run of numbers, which name a `noun` from 1 to `most`. Repeats count once."""
        ends = np.concatenate([[0], np.cumsum(sizes)])
        positions = np.repeat(starts - ends[:-1], sizes) + np.arange(ends[-1])
        members = self.values[positions]
        if (wrong := np.flatnonzero(~((members >= 1) & (members <= most) & (members == np.floor(members))))).size:
            raise self.error(positions[wrong[0]], f"is no {noun}: the header numbers them from 1 to {most:,}")
        matrix = sparse.csr_array((np.ones(len(members), bool), members.astype(np.int32) - 1, ends), (len(sizes), most))
        matrix.sum_duplicates()
        return matrix


def _first_word(content: Content, lines: list[str], first_line: int) -> InputError:
    for number, line in enumerate(lines, first_line):
        for word in line.split():
            try:
                float(word)
            except ValueError:
                return content.error(f"{shortened(word)} is not a number; part the numbers with spaces", number)
    raise AssertionError("NumPy refused a number that Python reads")
