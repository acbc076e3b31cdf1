"""Solves whole subproblems by SCIP: briefly before the search, and at length beside it."""

from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.backends import BackendError
from centerplace.multicover.backends.mip import MipResult, solve_mip, solve_within
from centerplace.multicover.backends.scip import TOLERANCE_NOTE
from centerplace.multicover.heuristic.decomposition import Decomposition
from centerplace.multicover.heuristic.mip_effort import short_mip_node_limits
from centerplace.multicover.heuristic.subproblem import Subproblem
from centerplace.time_shares import solver as shares


def run_short_mip(decomposition: Decomposition) -> None:
    """Run SCIP on the subproblems that look easy. Real networks end here, without loading the compiled search."""
    run, nodes = decomposition.run, short_mip_node_limits(decomposition)
    if not nodes:
        return
    attempts = [MipAttempt(subproblem) for subproblem in nodes]
    run.begin("exact")
    clock = decomposition.clock
    if run.settings.iterations is None:
        clock = _share_of(clock, shares.SHORT_MIP)
    results = decomposition.map(lambda attempt: attempt.solve(clock, nodes[attempt.subproblem]), attempts)
    for attempt, result in zip(attempts, results, strict=True):
        attempt.apply(result, decomposition)
    decomposition.timing_dependent |= clock.expired
    decomposition.update_run()


class MipAttempt:
    """One run of SCIP on a snapshot of a subproblem, unaffected by what the search finds afterwards."""

    def __init__(self, subproblem: Subproblem) -> None:
        self.subproblem, self.start, self.bound_before = subproblem, subproblem.best, subproblem.bound
        self.core, self.fixed = subproblem.exact_core()
        self.cutoff, self.goal = subproblem.cutoff, subproblem.goal

    def solve(self, clock: Clock, nodes: int | None = None) -> MipResult | BackendError:
        instance, core, clock = self.subproblem.instance, self.core, clock.until(self.subproblem.done)
        fixed_cost = instance.cost_of(self.fixed) - core.instance.cost_of(self.fixed[core.columns])
        try:
            if self.cutoff < instance.cost_of(self.start):
                return self._solve_within_cutoff(fixed_cost, clock, nodes)
            found = solve_mip(core.instance, self.start[core.columns], clock, nodes)
        except BackendError as error:
            return error
        return MipResult(core.lifted(found.chosen, self.start), fixed_cost + found.bound, found.is_final)

    def _solve_within_cutoff(self, fixed_cost: float, clock: Clock, nodes: int | None) -> MipResult:
        """Look only for covers within the cutoff. Those outside the core cost a step more, which limits the bound."""
        instance, core = self.subproblem.instance, self.core
        outside = self.cutoff + instance.cost_step
        if not instance.is_covered_by(core.lifted(np.ones(len(core.columns), bool), self.fixed)):
            return MipResult(self.start, outside)
        found = solve_within(core.instance, self.cutoff - fixed_cost, self.goal - fixed_cost, clock, nodes)
        cover = min(self.start, core.lifted(found.chosen, self.fixed), key=instance.cost_of)
        return MipResult(cover, min(fixed_cost + found.bound, outside))

    def apply(self, result: MipResult | BackendError, decomposition: Decomposition) -> bool:
        """Update the subproblem with the result. Return whether SCIP's own cover is proved optimal."""
        subproblem = self.subproblem
        if subproblem.is_solved:
            return False
        if isinstance(result, BackendError):
            decomposition.run.note(f"{result}, so the answer may cost more, or be less well proved, than it could.")
            return False
        searched = subproblem.best
        subproblem.best = result.chosen  # if proved it stands, so that no race between threads picks the answer
        subproblem.raise_bound(result.bound)
        proved = subproblem.is_solved
        subproblem.update_incumbent(searched)
        if result.is_final and not subproblem.is_solved:  # only SCIP's tolerance is left of the gap
            decomposition.run.note(TOLERANCE_NOTE)
            subproblem.done.set()
        return proved


class BackgroundMip:
    """Runs SCIP on subproblems on threads of its own, while the search goes on."""

    def __init__(self, decomposition: Decomposition) -> None:
        self.decomposition, self._threads = decomposition, 0
        self._pending: dict[Future[MipResult | BackendError], MipAttempt] = {}

    @property
    def busy_threads(self) -> int:
        return min(self._threads, len(self._pending))

    def start(self, subproblems: list[Subproblem], time_share: float, threads: int, nodes: int | None = None) -> None:
        clock = _share_of(self.decomposition.clock, time_share)
        attempts = [MipAttempt(subproblem) for subproblem in subproblems]
        pool, self._threads = ThreadPoolExecutor(threads, "centerplace-mip"), threads
        self._pending = {pool.submit(attempt.solve, clock, nodes): attempt for attempt in attempts}
        pool.shutdown(wait=False)

    def collect(self) -> None:
        """Apply the results of the attempts that have ended."""
        for future in [future for future in self._pending if future.done()]:
            attempt = self._pending.pop(future)
            proved = attempt.apply(future.result(), self.decomposition)
            # At the earlier bound, the search could just as well have been first.
            self.decomposition.timing_dependent |= not proved or attempt.subproblem.bound <= attempt.bound_before
            if not self._pending or self.decomposition.run.target is not None:
                self.decomposition.update_run()

    def finish(self) -> None:
        self.decomposition.map(Future.result, list(self._pending), 1, self.collect)
        self.collect()


def _share_of(clock: Clock, share: float) -> Clock:
    return clock.within(share * clock.remaining)
