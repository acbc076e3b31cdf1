"""The p-median problem as the compiled loops take it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from centerplace.jit.arrays import Ints, Longs, RealMatrix, Reals
from centerplace.multicover.instance import Multicover
from centerplace.numeric import Floats, Mask
from centerplace.objectives.distance.lists import Lists


class Arrays(NamedTuple):
    starts: Longs  # the `Lists`
    sites: Ints
    distances: Reals
    caps: Reals
    weights: Reals
    row_starts: Ints  # the covering rows
    row_sites: Ints
    demands: Ints
    column_starts: Ints  # and each site's rows
    column_rows: Ints
    amounts: RealMatrix  # for each limit, what each site uses of it. The first is the cost
    allowances: Reals


@dataclass(frozen=True, eq=False)
class Median:
    """Choose sites to minimise the lists' total distance, subject to covering rows and to limits on sums."""

    lists: Lists
    cover: Multicover
    amounts: Floats  # a row for each limit
    allowances: Floats  # which leave room for round-off
    reachable: Floats  # the largest sums that are possible within them

    def allows(self, chosen: Mask) -> bool:
        return bool((self.amounts @ chosen <= self.allowances).all()) and self.cover.is_covered_by(chosen)

    @cached_property
    def arrays(self) -> Arrays:
        lists, rows, columns = self.lists, self.cover.matrix, self.cover.transposed
        return Arrays(
            starts=lists.starts.astype(np.int64),
            sites=lists.sites.astype(np.int32, copy=False),
            distances=lists.distances,
            caps=lists.caps,
            weights=lists.weights,
            row_starts=rows.indptr.astype(np.int32),
            row_sites=rows.indices.astype(np.int32),
            demands=self.cover.demands,
            column_starts=columns.indptr.astype(np.int32),
            column_rows=columns.indices.astype(np.int32),
            amounts=np.ascontiguousarray(self.amounts),
            allowances=self.allowances,
        )
