"""OR-Library's set cover files. Both layouts start with the counts of rows and columns."""

import numpy as np

from centerplace import limits
from centerplace.errors import InputError
from centerplace.numeric import Integers
from centerplace.problems.numerals import Numerals
from centerplace.problems.sets import SetSystem
from centerplace.topology.content import Content


def read(content: Content) -> SetSystem:
    """Read the `scp` layout, or the `rail` layout if its name or lines say so, or only that fits."""
    numerals = Numerals.read(content)
    rows, columns = numerals.count_at(0, "the count of rows"), numerals.count_at(1, "the count of columns")
    limits.NODES.check(max(rows, columns), content.source, 1)
    name = content.path.name.lower() if content.path else ""
    is_rail = "rail" in name or ("scp" not in name and np.count_nonzero(numerals.per_line) == columns + 1)
    likely, other = (_by_column, _by_row) if is_rail else (_by_row, _by_column)
    try:
        return likely(numerals, rows, columns)
    except InputError as complaint:
        try:
            return other(numerals, rows, columns)
        except InputError:
            raise complaint from None


def _by_row(numerals: Numerals, rows: int, columns: int) -> SetSystem:
    """scp: every column's cost; then for each row, how many columns cover it and which."""
    if len(numerals.values) < 2 + columns:
        raise numerals.content.cut_off(f"it ends among the costs of its {columns:,} columns")
    costs = numerals.costs(np.arange(columns) + 2)
    starts, sizes = _counted_lists(numerals, 2 + columns, rows, "row", gap=0)
    members = numerals.lists(starts, sizes, columns, "column").T.tocsr()
    return SetSystem(members, range(1, columns + 1), range(1, rows + 1), costs, "column", "row")


def _by_column(numerals: Numerals, rows: int, columns: int) -> SetSystem:
    """rail: for each column, its cost, how many rows it covers and which."""
    starts, sizes = _counted_lists(numerals, 2, columns, "column", gap=1)
    members, costs = numerals.lists(starts, sizes, rows, "row"), numerals.costs(starts - 2)
    return SetSystem(members, range(1, columns + 1), range(1, rows + 1), costs, "column", "row")


def _counted_lists(numerals: Numerals, position: int, count: int, noun: str, gap: int) -> tuple[Integers, Integers]:
    """Where each list starts and how long it is. Its length comes before it, and `gap` other numbers before that."""
    starts, sizes = [], []
    for number in range(1, count + 1):
        sizes.append(numerals.count_at(position + gap, f"the length of {noun} {number}"))
        starts.append(position + gap + 1)
        position = starts[-1] + sizes[-1]
        if position > len(numerals.values):
            raise numerals.content.cut_off(f"it ends in {noun} {number:,} of {count:,}")
    if position < len(numerals.values):
        raise numerals.error(position, f"comes after the last of the {count:,} {noun}s; check the counts before it")
    return np.array(starts, np.int64), np.array(sizes, np.int64)
