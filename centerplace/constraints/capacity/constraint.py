"""The constraint itself: a row for each set of clients that overloads its centers, found as they are needed."""

import math
from copy import copy
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from centerplace.clock import Clock
from centerplace.constraints.base import Constraint, Repair, RowPolicy, Separation
from centerplace.constraints.capacity import needs
from centerplace.constraints.capacity.hall import HallSet, trimmed
from centerplace.constraints.capacity.losses import OutOfTime
from centerplace.constraints.capacity.overloads import Overload, Overloads
from centerplace.constraints.center_failures import CenterFailures
from centerplace.constraints.inequalities import Inequalities
from centerplace.constraints.path_failures.constraint import PathFailures
from centerplace.constraints.rows import Rows
from centerplace.numeric import Floats, Integers, Mask
from centerplace.reach.base import matrix_of, zero_one
from centerplace.scenario.model import Model

_MOST_PARTS = 200  # separate parts of the network that each get a first row
_AUDIT_RATIO = 8  # how much longer the audit takes than a check, as it also keeps the assignment the nearest


class Capacity(Constraint):
    """After any allowed failures, the clients' load can be shared among their working centers within capacity.

    It takes for granted that each client has its centers, which is another constraint's to see to.
    """

    def __init__(self, model: Model, clock: Clock, policy: RowPolicy) -> None:
        """Raises `InfeasibleError` if the scenario asks for the whole promise, and every candidate is too little."""
        super().__init__(model, clock, policy)
        self.check = Overloads(model, model.candidates, clock)
        self._inequalities: dict[bytes, tuple[Integers, Floats, float]] = {}
        is_scenarios_own = model.radius is not None or model.limit == math.inf  # and not a radius that is being tried
        if is_scenarios_own and model.capacities is not None and model.scenario.objectives[0] != "protected":
            self._require_feasible(clock.limited_to(math.inf))

    def with_capacities(self, capacities: Floats) -> "Capacity":
        """Return the constraint for other capacities, which every candidate together must satisfy."""
        other = copy(self)
        other.model, other._inequalities = replace(self.model, capacities=capacities), {}
        other.check = self.check.with_capacities(capacities)
        return other

    @classmethod
    def least_radius(cls, model: Model, chosen: Mask, clock: Clock) -> float | None:
        """Start from the radius at which every client has its centers. Below that, some load would not count."""
        lower = (PathFailures if model.cuts_paths else CenterFailures).least_radius(model, chosen, clock)
        try:
            return None if lower is None else needs.least_radius(model, chosen, lower, clock)
        except OutOfTime:
            return None

    def initial_rows(self, clock: Clock) -> Rows:
        """Return a row for the whole load of each separate part of the network."""
        matrix, size, found = self.check.matrix, len(self.model.costs), []
        labels = csgraph.connected_components(sparse.block_array([[None, matrix], [matrix.T, None]]))[1][:size]
        for outage, most in self.check.intact_outages(self.model.clients):
            counted = (np.diff(matrix.indptr) > 0) & (self.model.failures >= most)
            parts, sizes = np.unique(labels[counted], return_counts=True)
            for part in parts[np.argsort(-sizes, kind="stable")[:_MOST_PARTS]].tolist():
                found.append(Overload(outage, (), np.flatnonzero(counted & (labels == part))))
        return self.rows_of([HallSet.of(self.check, each) for each in found], self.model.existing)

    def separate(self, chosen: Mask, clients: Integers, clock: Clock) -> Separation:
        counted = np.zeros(len(chosen), bool)
        counted[clients] = True
        found, is_finished = self._overloads(chosen, counted, clock)
        failing = np.unique(np.concatenate([clients[:0], *(each.clients for each in found)]))
        rows = self.rows_of(self.hall_sets(found, chosen), chosen)
        return Separation(rows, failing, clients[:0] if is_finished else clients)

    def inequalities(self) -> Inequalities | None:
        if not self._inequalities:
            return None
        sites, coefficients, lower = zip(*self._inequalities.values(), strict=True)
        sizes, size = np.array([len(each) for each in sites]), len(self.model.costs)
        return Inequalities(
            matrix_of(sizes, np.concatenate(sites), np.concatenate(coefficients), size), np.array(lower)
        )

    def repair(self, chosen: Mask, valid: Mask, costs: Floats, clock: Clock) -> Repair:
        """For each overload, add the site that can take the most of its load for the cost, until there is none."""
        rows: list[Rows] = []
        while True:
            found, is_finished = self._overloads(chosen, self.model.clients, clock)
            if not found and is_finished:
                return Repair(chosen, Rows.joined(rows, len(chosen)))
            sets, more = self.hall_sets(found, chosen), chosen.copy()
            rows.append(self.rows_of(sets, chosen))
            for each in sets:
                if not (more[each.sites] > chosen[each.sites]).any():
                    site = each.best_site(chosen, costs)
                    more[[] if site is None else site] = True
            if (clock.expired and len(rows) > 1) or np.array_equal(more, chosen):
                return Repair(chosen | valid, Rows.joined(rows, len(chosen)), gave_up=True)
            chosen = more

    def hall_sets(self, found: list[Overload], chosen: Mask) -> list[HallSet]:
        """Return the set of each overload and, if some clients can be left out, the smaller set as well."""
        sets = []
        for whole in found:
            part = trimmed(self.check, whole, chosen)
            sets += [
                HallSet.of(self.check, each) for each in (part, whole)[: 1 + (len(part.clients) < len(whole.clients))]
            ]
        return sets

    def rows_of(self, sets: list[HallSet], chosen: Mask) -> Rows:
        """Return the sets' 0-1 rows, and keep the inequalities of those whose capacities differ."""
        found = [(each, sites, demand) for each in sets for sites, demand in each.rows(chosen)]
        for each, _, _ in found:
            if not each.is_uniform:
                coefficients, lower = each.inequality(chosen)
                key = each.sites.tobytes() + np.append(coefficients, lower).tobytes()
                self._inequalities[key] = each.sites, coefficients, lower
        sizes, demands, clients = np.array([(len(s), d, each.client) for each, s, d in found], int).reshape(-1, 3).T
        columns = np.concatenate([sizes[:0], *(sites for _, sites, _ in found)])
        return Rows(zero_one(sizes, columns, len(chosen)), demands, clients)

    def _overloads(self, chosen: Mask, clients: Mask, clock: Clock) -> tuple[list[Overload], bool]:
        """Return the overloads that there was time to find, and whether that was enough to try every failure."""
        found: list[Overload] = []
        began = clock.elapsed
        try:
            found.extend(self.check.find(chosen, clients, clock))
        except OutOfTime:
            return found, False
        if not found:
            self.check_seconds = _AUDIT_RATIO * (clock.elapsed - began)
        return found, True

    def _require_feasible(self, clock: Clock) -> None:
        """No time limit applies, since there is no placement to fall back on until this is known."""
        try:
            if found := list(self.check.find(self.model.candidates, self.model.clients, clock)):
                raise needs.refusal(self.check, found, clock)
        except OutOfTime:
            if clock.interrupted:
                raise KeyboardInterrupt from None
