"""Figures on the two columns that were taken for the ends of links."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from centerplace.topology.draft import Draft

SAMPLE = 500  # rows whose names are looked at; how often names recur is counted over all rows
_FEW_SHARED = 0.2  # of a column's names that the other column has too; in a network it is most of them


@dataclass
class Ends:
    """The two columns: the distinct names in their first rows, and counts over all rows."""

    names: tuple[list[str], list[str]]
    rows: int
    sizes: tuple[int, int]  # distinct names in each column
    shared: int  # names in both columns

    @classmethod
    def of(cls, draft: Draft) -> "Ends":
        ids, links = draft.ids, draft.links
        ones, others = ([str(ids[node]) for node in dict.fromkeys(end)] for end in links[:SAMPLE].T.tolist())
        used = np.zeros((2, len(ids)), bool)
        used[0, links[:, 0]] = used[1, links[:, 1]] = True
        return cls((ones, others), len(links), (int(used[0].sum()), int(used[1].sum())), int(used.all(axis=0).sum()))

    @property
    def nodes(self) -> int:
        return sum(self.sizes) - self.shared

    @property
    def are_apart(self) -> bool:
        """Whether the columns have hardly a name in common."""
        return self.shared < _FEW_SHARED * min(self.sizes)

    def most_of_a_column(self, test: Callable[[str], object]) -> list[str]:
        """Return the names that pass `test`, if they are more than half of either column."""
        for names in self.names:
            if 2 * len(found := list(filter(test, names))) > len(names):
                return found
        return []

    def share(self, test: Callable[[str], object]) -> float:
        """Return the share of the names that pass `test`."""
        names = {*self.names[0], *self.names[1]}
        return sum(map(bool, map(test, names))) / len(names)
