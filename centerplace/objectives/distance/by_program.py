"""Small instances, and those that a bound has made small: the LP with Benders cuts, and then SCIP."""

import numpy as np

from centerplace.multicover.backends import BackendError, InfeasibleProgramError
from centerplace.numeric import Floats, Mask
from centerplace.objectives.base import Effort
from centerplace.objectives.covering.program import PlacementProgram, Relaxed
from centerplace.objectives.distance.cuts import Cuts
from centerplace.objectives.distance.incumbent import Incumbent

_NOT_ZERO = 1e-6
_TINY, _SMALL = 1e-7, 1e-3  # a weight, and the total, in the units of the program
_MOST_LP_ROUNDS, _MOST_BRIEF_LP_ROUNDS = 40, 6
_LEAST_BRIEF_RISE = 1.05  # of the bound in one round, for another to be worth its time
_MOST_BRIEF_SOLVES = 2
_MOST_CUTS = 4_000  # that are listed beforehand; a solve that finds one missing has to start again
# Where a proof is not asked for, SCIP's cuts, restarts and strong branching take longer than they help.
_QUICK = (
    "presolving/maxrestarts = 0",
    "separating/maxroundsroot = 0",
    "separating/maxrounds = 0",
    "branching/pscost/priority = 100000",
)
_QUICK_NODES = 15


class CutAndBranch:
    def __init__(self, incumbent: Incumbent, cuts: Cuts) -> None:
        self.incumbent, self.cuts, self.model, self.source = incumbent, cuts, incumbent.model, incumbent.source
        self.notes: list[str] = []

    def run(self, effort: Effort) -> None:
        """Solve the LP, then the MIP over the sites that it uses, and then over all that it cannot rule out."""
        incumbent, sites = self.incumbent, self.model.open_sites
        try:
            relaxed = self._relax(effort)
            if relaxed is None or incumbent.is_proved:
                return
            nothing = np.zeros(len(sites), bool)
            self.solve((relaxed.values[sites] > _NOT_ZERO) | incumbent.best, nothing, effort.briefly(), proves=False)
            reduced_costs = relaxed.reduced_costs[sites] * self.cuts.total_unit
            if not effort.is_brief:
                self.solve_undecided(relaxed.bound * self.cuts.total_unit, reduced_costs, effort)
        except (BackendError, InfeasibleProgramError) as error:
            self.notes.append(f"{error}, so the answer may be farther, or less well proved, than it could be.")

    def solve_undecided(self, bound: float, reduced_costs: Floats, effort: Effort) -> None:
        """Solve for the sites that a bound's reduced costs leave undecided. Raises `BackendError`."""
        is_settled = bound + np.abs(reduced_costs) >= self.incumbent.goal
        self.solve(~is_settled, is_settled & (reduced_costs < 0), effort, proves=True)

    def solve(self, free: Mask, opened: Mask, effort: Effort, *, proves: bool) -> None:
        """Solve by SCIP, again whenever its answer shows a cut to be missing.

        With `proves`, every placement that is better than the best has the `opened` sites, and otherwise `free` ones.
        """
        incumbent, sites, solves = self.incumbent, self.model.open_sites, 0
        self._add_likely_cuts(free | opened)
        while not incumbent.is_proved and not effort.clock.expired and (proves or solves < _MOST_BRIEF_SOLVES):
            fits = (opened <= incumbent.best).all() and (incumbent.best <= (free | opened)).all()
            start = self.model.with_existing(sites[incumbent.best]) if fits else None
            nodes, settings = (effort.nodes, ()) if proves else (_QUICK_NODES, _QUICK)
            answer = self._program(free, opened).solve(start, effort.clock, nodes, settings)
            solves += 1
            is_exact = answer.chosen is None or not self._take(answer.chosen[sites])
            if proves and self._is_well_scaled():
                solved = is_exact and answer.is_optimal and self._holds(answer.chosen)
                incumbent.raise_bound(np.inf if solved else answer.bound * self.cuts.total_unit)
            if is_exact:
                return

    def _is_well_scaled(self) -> bool:
        """SCIP's tolerances are absolute, so it overlooks weights and totals that are tiny beside the others."""
        weights = self.source.lists.weights
        return weights.min() >= _TINY * weights.mean() and self.incumbent.total >= _SMALL * self.cuts.total_unit

    def _holds(self, chosen: Mask | None) -> bool:
        """SCIP may pass a limit by its tolerance, and then its optimum is no placement's."""
        return chosen is None or self.incumbent.instance.allows(chosen[self.model.open_sites])

    def _take(self, chosen: Mask) -> bool:
        """Offer a placement, and return whether the program lacked cuts that it needs to value it rightly."""
        self.incumbent.update(chosen)
        distances = self.source.true_distances(chosen)
        lengthened = False
        while self.source.lengthen(distances > self.source.lists.caps):
            lengthened = True
        return self.cuts.add(distances) or lengthened

    def _relax(self, effort: Effort) -> Relaxed | None:
        incumbent, sites, relaxed = self.incumbent, self.model.open_sites, None
        everywhere = np.ones(len(sites), bool)
        self._take(incumbent.best)
        for _ in range(_MOST_BRIEF_LP_ROUNDS if effort.is_brief else _MOST_LP_ROUNDS):
            latest = self._program(everywhere, ~everywhere).relax(effort.clock)
            if latest is None:
                break
            has_stalled = relaxed is not None and latest.bound < _LEAST_BRIEF_RISE * relaxed.bound
            relaxed = latest
            incumbent.raise_bound(relaxed.bound * self.cuts.total_unit)
            incumbent.update(relaxed.values[sites] > 0.5)
            if incumbent.is_proved or not self.cuts.add_broken(relaxed.values[sites], relaxed.continuous):
                break
            if effort.is_brief and has_stalled:
                break
        return relaxed

    def _add_likely_cuts(self, usable: Mask) -> None:
        """Add a cut at every usable site up to each client's second-nearest center, or at as many as is practical."""
        lists, best = self.source.lists, self.incumbent.best
        for rank in (1, 0):
            near = lists.narrowed(usable, np.minimum(lists.nearest(best, rank) * (1 + 1e-12), lists.caps))
            if len(near.sites) <= _MOST_CUTS:
                self.cuts.add(near.distances, near.owners)
                self.cuts.add(lists.nearest(best, rank))
                return

    def _program(self, free: Mask, opened: Mask) -> PlacementProgram:
        model, feasible, lists = self.model, self.incumbent.feasible, self.source.lists
        inequalities = [self.cuts.inequalities(lists.narrowed(free | opened, lists.caps)), *feasible.inequalities()]
        given = model.with_existing(model.open_sites[opened])
        return PlacementProgram(feasible.pool.rows, inequalities, np.zeros(len(given)), model.open_sites[free], given)
