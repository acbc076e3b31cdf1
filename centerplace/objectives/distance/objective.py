"""The objective itself, and its side of row generation."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.row_generation import generate_rows
from centerplace.jit.compiler import expect
from centerplace.multicover.backends import BackendError
from centerplace.multicover.solution import Solution, Stage
from centerplace.numeric import Mask, plain_number
from centerplace.objectives.base import Effort, Objective, Result, Score
from centerplace.objectives.distance.by_program import CutAndBranch
from centerplace.objectives.distance.by_search import SearchAndBound
from centerplace.objectives.distance.cuts import Cuts, TotalDistanceLimit
from centerplace.objectives.distance.incumbent import Incumbent
from centerplace.objectives.distance.lists import GrowingLists
from centerplace.objectives.distance.swaps import iterated_search
from centerplace.objectives.feasible import FeasibleSet
from centerplace.scenario.model import Model
from centerplace.time_shares import objectives as shares

_SMALL_PAIRS = 40_000  # of a client and a site; up to so many, the LP is solved before the compiled search has loaded
_FIRST_LENGTH, _SHORTEST_LIST = 3, 8  # the first is in sites for each center that the budget buys
_MOST_ENTRIES, _MOST_BRIEF_ENTRIES = 20_000_000, 1_500_000
_BRIEF_WORK, _MOST_BRIEF_ROUNDS = 3e7, 3
_BRIEF_CLIENTS_PER_SECOND = 10_000  # of the time limit; with more, breaking ties would take time from the search
_SMALL_UNDECIDED = 15_000  # list entries that SCIP copes with, once reduced costs have fixed the other sites


class LeastDistance(Objective):
    """Minimise Σ wᵢ·min{dᵢⱼ : xⱼ = 1} subject to the rows of the promise and the budget."""

    def unit(self, model: Model) -> str:
        return model.metric.unit

    def prepare(self, model: Model) -> None:
        is_wanted = "distance" in model.scenario.objectives or not _is_too_large_to_break_ties(model)
        if is_wanted and np.count_nonzero(model.weights) * len(model.open_sites) > _SMALL_PAIRS:
            expect(iterated_search)

    def optimise(self, feasible: FeasibleSet, start: Mask | None, effort: Effort) -> Result:
        assert start is not None
        model, began = feasible.model, effort.clock.elapsed
        unchanged = Result(start, Score.unknown("distance", self.unit(model)), lambda: feasible, _account(model, start))
        if (effort.is_brief and _is_too_large_to_break_ties(model)) or not model.weights.any():
            return unchanged
        source = GrowingLists(model, start, _first_length(feasible, start, effort), effort.clock)
        if not len(source.clients):
            return unchanged
        feasible.pool.add_initial_rows(effort.share(shares.MEDIAN_INITIAL_ROWS).clock)
        master = _DistanceMaster(feasible, source, start, effort)
        generate_rows(master, feasible.pool, effort.clock, timed=effort.is_timed)
        chosen = model.with_existing(model.open_sites[master.best])
        stages = (
            () if effort.is_brief else (Stage("distance", _account(model, chosen).cost, effort.clock.elapsed - began),)
        )
        account = replace(_account(model, chosen), stages=stages, notes=tuple(master.program.notes))
        return Result(chosen, master.score, master.tied, account)


def _is_too_large_to_break_ties(model: Model) -> bool:
    return bool(np.count_nonzero(model.weights) > _BRIEF_CLIENTS_PER_SECOND * max(model.scenario.solver.time_limit, 10))


def _account(model: Model, chosen: Mask) -> Solution:
    return Solution((), plain_number(model.costs[chosen].sum()), 0, "feasible")


def _first_length(feasible: FeasibleSet, start: Mask, effort: Effort) -> int:
    """Return how many sites to list for each client: enough to hold a few centers, if they are evenly spread."""
    model, clients = feasible.model, np.count_nonzero(feasible.model.weights)
    sites, costs = len(model.open_sites), model.costs[model.open_sites]
    if clients * sites <= _SMALL_PAIRS:
        return sites
    budget = feasible.sum_limits.get("cost")
    affordable = budget.reachable / (float(np.median(costs)) or 1.0) if budget else 0
    length = _FIRST_LENGTH * sites / max(affordable + model.existing.sum(), start.sum(), 1)
    most = (_MOST_BRIEF_ENTRIES if effort.is_brief else _MOST_ENTRIES) / clients
    return int(max(min(length, most), _SHORTEST_LIST))


class _DistanceMaster:
    """`best` satisfies every constraint, while the incumbent may only meet the rows known so far."""

    def __init__(self, feasible: FeasibleSet, source: GrowingLists, start: Mask, effort: Effort) -> None:
        self.feasible, self.model, self.source, self.effort = feasible, feasible.model, source, effort
        self.incumbent = Incumbent(feasible, source, start[self.model.open_sites])
        self.best, self.total, self.rounds = self.incumbent.best, self.incumbent.total, 0
        reachable = source.true_distances(self.best)
        self.cuts = Cuts(
            self.model, source, float(source.lists.weights @ np.where(reachable < source.unreachable, reachable, 0))
        )
        self.program = CutAndBranch(self.incumbent, self.cuts)
        self.search = SearchAndBound(
            self.incumbent, effort.settings.seed, lambda: effort.announce("distance", self.score)
        )
        self.is_small = len(source.clients) * len(self.model.open_sites) <= _SMALL_PAIRS
        if not len(self.model.open_sites):
            self.incumbent.raise_bound(math.inf)

    @property
    def score(self) -> Score:
        unit, weight, incumbent = self.model.metric.unit, self.source.total_weight, self.incumbent
        total = incumbent.total if self.feasible.pool.is_complete else self.total
        may_lack_center = total >= self.source.unreachable * self.source.lists.weights.min()
        if may_lack_center and self.source.true_distances(self.best).max() >= self.source.unreachable:
            return Score.unknown("distance", unit)  # the mean leaves out a client that reaches no center
        is_proved = incumbent.is_proved and total <= incumbent.total
        return Score("distance", total / weight, min(incumbent.bound, total) / weight, unit, is_proved)

    @property
    def is_finished(self) -> bool:
        is_proved = self.incumbent.is_proved and self.total <= self.incumbent.total
        return is_proved or (self.effort.is_brief and self.rounds >= _MOST_BRIEF_ROUNDS * (1 + 2 * self.is_small))

    @property
    def rows_known(self) -> int:
        return len(self.feasible.pool.rows)

    def solve(self, clock: Clock) -> bool:
        effort, self.rounds = replace(self.effort, clock=clock), self.rounds + 1
        if self.is_small:
            self.program.run(effort)
        elif effort.is_brief:
            self.search.descend(effort, _BRIEF_WORK)
        else:
            self.search.run(effort, self._suits_scip)
            relaxation = self.search.relaxation
            if relaxation and not self.incumbent.is_proved and self._suits_scip():
                self.cuts.add(relaxation.levels)
                with suppress(BackendError):
                    self.program.solve_undecided(
                        relaxation.bound, relaxation.dual.values, effort.share(shares.MEDIAN_BY_SCIP)
                    )
                self.search.run(effort, lambda: False)
        return self.incumbent.is_proved

    def check(self) -> bool:
        """Make the incumbent the best if it satisfies the constraints. If not, try its repair."""
        model, incumbent, sites = self.model, self.incumbent, self.model.open_sites
        if incumbent.total < self.total:
            chosen, valid = (model.with_existing(sites[each]) for each in (incumbent.best, self.best))
            clock = self.effort.clock.with_overrun(shares.CHECK_OVERRUN)
            repaired = self.feasible.pool.repair(chosen, valid, model.costs, clock).chosen
            if self.feasible.allows(repaired) and (total := incumbent.total_of(repaired[sites])) < self.total:
                self.best, self.total = repaired[sites], total
            incumbent.best, incumbent.total = self.best, self.total
        return True

    def tied(self) -> FeasibleSet:
        self.cuts.add(self.source.true_distances(self.best))
        return self.feasible.limited("distance", TotalDistanceLimit(self.cuts, self.total))

    def _suits_scip(self) -> bool:
        """SCIP's cuts help where covering rows bind. Where none does, branching on the Lagrangian bound is faster."""
        relaxation, lists = self.search.relaxation, self.source.lists
        if relaxation is None or not relaxation.prices.any():
            return False
        undecided = relaxation.bound + np.abs(relaxation.dual.values) < self.incumbent.goal
        return len(lists.narrowed(undecided, lists.nearest(self.incumbent.best, 1)).sites) <= _SMALL_UNDECIDED
