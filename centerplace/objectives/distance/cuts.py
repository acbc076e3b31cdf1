"""The total distance as linear inequalities: the Benders cuts of Cornuéjols, Nemhauser and Wolsey (1980).

For any level D, a client's distance θ satisfies θ + Σ (D − dⱼ)⁺ xⱼ ≥ D. The cut at the distance of its nearest center
is tight, so a few levels for each client describe the total exactly, near the placements that matter.
"""

import numpy as np
from scipy import sparse

from centerplace.constraints.inequalities import Continuous, Inequalities
from centerplace.numeric import Floats, Integers, Mask
from centerplace.objectives.distance.lists import GrowingLists, Lists
from centerplace.scenario.model import Model

_TIGHT = 1e-7  # relative; a cut that is broken by less is met


class Cuts:
    """The levels that have cuts. The program counts distances in `unit`, and totals in `total_unit`."""

    def __init__(self, model: Model, source: GrowingLists, typical_total: float) -> None:
        self.model, self.source = model, source
        self.unit = typical_total / source.total_weight or 1.0
        self.total_unit = self.unit * float(source.lists.weights.mean())
        self.clients: Integers = np.zeros(0, int)
        self.levels: Floats = np.zeros(0)

    def add(self, levels: Floats, clients: Integers | None = None) -> bool:
        """Add a cut at a level for each of `clients`, or for all. Return whether any is new."""
        clients, known = np.arange(len(levels)) if clients is None else clients, len(self.levels)
        pairs = np.column_stack([np.append(self.clients, clients), np.append(self.levels, levels)])
        pairs = np.unique(pairs[pairs[:, 1] > 0], axis=0)
        self.clients, self.levels = pairs[:, 0].astype(int), pairs[:, 1]
        return len(self.levels) > known

    def add_broken(self, values: Floats, distances: Floats) -> bool:
        """Add the cuts that an LP's answer breaks most, given its value for each open site and its θ."""
        lists = self.source.lists
        levels, true_distances = fractional_service(lists, values)
        broken = np.flatnonzero(true_distances > distances * self.unit + _TIGHT * self.unit)
        return self.add(levels[broken], broken)

    def inequalities(self, lists: Lists | None = None) -> Inequalities:
        """Return the cuts over the model's nodes. `lists` may leave out sites that are closed."""
        lists, sites = lists or self.source.lists, self.model.open_sites
        savings = lists.savings(self.clients, self.levels) / self.unit
        shape = len(self.levels), len(self.model.costs)
        matrix = sparse.csr_array((savings.data, sites[savings.indices], savings.indptr), shape=shape)
        own = sparse.csr_array((np.ones(shape[0]), self.clients, np.arange(shape[0] + 1)), (shape[0], len(lists.caps)))
        highest = np.zeros(len(lists.caps))
        np.maximum.at(highest, self.clients, self.levels)

        def values_for(chosen: Mask) -> Floats:
            return np.minimum(lists.nearest(chosen[sites]), highest) / self.unit

        costs = lists.weights * self.unit / self.total_unit
        return Inequalities(matrix, self.levels / self.unit, Continuous(own, highest / self.unit, costs, values_for))


def fractional_service(lists: Lists, values: Floats) -> tuple[Floats, Floats]:
    """Serve each client from its nearest sites, as far as each is open. Return the last distance used, and the mean."""
    shares = values[lists.sites]
    running = np.cumsum(shares)
    before = running - shares - np.append(0, running)[lists.starts[:-1]][lists.owners]
    levels = lists.caps.copy()
    last = np.flatnonzero(before + shares >= 1 - 1e-6)
    np.minimum.at(levels, lists.owners[last], lists.distances[last])
    savings = shares * np.maximum(levels[lists.owners] - lists.distances, 0)
    return levels, levels - np.bincount(lists.owners, savings, len(levels))


class TotalDistanceLimit:
    """A `Limit` on the total distance, for the objectives that come after this one."""

    def __init__(self, cuts: Cuts, most: float) -> None:
        self._cuts, self._most = cuts, most * (1 + 1e-10)

    def allows(self, chosen: Mask) -> bool:
        source = self._cuts.source
        distances = source.true_distances(chosen[self._cuts.model.open_sites])
        if source.lists.weights @ distances <= self._most:
            return True
        while source.lengthen(distances > source.lists.caps):
            pass
        self._cuts.add(distances)
        return False

    def inequalities(self) -> Inequalities:
        cuts = self._cuts.inequalities()
        assert cuts.continuous is not None
        own = cuts.continuous
        matrix = sparse.vstack([cuts.matrix, sparse.csr_array((1, cuts.matrix.shape[1]))], format="csr")
        total = sparse.vstack([own.matrix, sparse.csr_array(-own.costs[None])], format="csr")
        lower = np.append(cuts.lower, -self._most / self._cuts.total_unit)
        return Inequalities(matrix, lower, Continuous(total, own.upper, np.zeros(len(own.upper)), own.values_for))
