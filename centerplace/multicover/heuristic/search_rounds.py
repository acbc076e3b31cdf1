"""Rounds of search. In each, jobs for every unsolved subproblem run in parallel and are applied in a fixed order."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.backends import BackendError
from centerplace.multicover.bounds import proves_optimal
from centerplace.multicover.heuristic.decomposition import Decomposition
from centerplace.multicover.heuristic.portfolio import Portfolio
from centerplace.multicover.heuristic.subproblem import Subproblem
from centerplace.multicover.heuristic.task import Heuristic, Task
from centerplace.multicover.restriction import Restriction, disjoint_regions, restrict
from centerplace.numeric import Mask

# Above this many entries for each second of the time limit, each thread searches one region, not the whole subproblem.
_REGION_ENTRIES_PER_SECOND = 60_000
_MOST_BOUNDARY = 0.04  # of the columns; a subproblem with more between its regions is searched whole
_COMPARISON_EFFORT = 2_000  # work for each entry; shorter rounds favour heuristics that start fast but end badly
_MINOR_SHARE = 0.2  # of a thread; a subproblem that gets less does not try every heuristic


@dataclass(frozen=True, eq=False)
class Job:
    """One run of one heuristic on a restriction of a subproblem."""

    subproblem: Subproblem
    restriction: Restriction
    heuristic: Heuristic
    start: Mask  # a cover of the whole subproblem
    rng: np.random.Generator
    is_region: bool
    cancelled: threading.Event = field(default_factory=threading.Event)

    def run(self, clock: Clock, effort: float | None) -> Mask | BackendError:
        """Return a cover of the restriction."""
        instance, start = self.restriction.instance, self.start[self.restriction.columns]
        clock = clock.until(self.subproblem.done).until(self.cancelled)
        if clock.expired or not instance.row_count:
            return start
        work = None if effort is None else math.ceil(effort * instance.matrix.nnz)
        duals = self.subproblem.duals[self.restriction.rows]
        enough = max(self.subproblem.bound, self.subproblem.goal) - self.fixed_cost
        try:
            return self.heuristic(Task(instance, start, duals, enough, self.rng, clock, work))
        except BackendError as error:
            return error

    @property
    def fixed_cost(self) -> float:
        inside = self.restriction.instance.cost_of(self.start[self.restriction.columns])
        return self.subproblem.instance.cost_of(self.start) - inside

    def is_enough(self, found: Mask) -> bool:
        """Return whether this cover of the restriction is proved optimal, or meets the run's target."""
        subproblem, cost = self.subproblem, self.fixed_cost + self.restriction.instance.cost_of(found)
        return cost <= subproblem.goal or proves_optimal(subproblem.bound, cost, subproblem.instance.cost_step)


class SearchRounds:
    """Compares the heuristics on each subproblem, and gives the longer rounds to those that did best."""

    def __init__(
        self,
        decomposition: Decomposition,
        heuristics: Sequence[Heuristic],
        meanwhile: Callable[[], None] = lambda: None,
    ) -> None:
        self.decomposition, self._meanwhile = decomposition, meanwhile
        self._round, self._first_total = 0, decomposition.unsolved_entries
        self._portfolios = {subproblem: Portfolio(subproblem, heuristics) for subproblem in decomposition.unsolved}

    def run_for_work(self, effort: float, width: int, threads: int) -> None:
        """Spend `effort` units of work on each entry. The jobs depend on `width`, but not on `threads` or timing."""
        plans = []
        for subproblem in self.decomposition.unsolved:
            share = width * subproblem.size / self._first_total
            portfolio = self._portfolios[subproblem]
            compares = share >= _MINOR_SHARE and effort >= _COMPARISON_EFFORT
            heuristics = portfolio.heuristics if compares else portfolio.best_heuristics
            plans.append(self._jobs(subproblem, heuristics, round(share), at_least=len(heuristics)))

        def work(siblings: list[Job], rank: int) -> Mask | BackendError:
            found = siblings[rank].run(self.decomposition.clock, effort)
            # Earlier jobs go on, so that the answer does not depend on which finishes first.
            _cancel_if_enough(siblings[rank:], siblings[rank], found)
            return found

        self._run_round(plans, work, threads)

    def run_for_time(
        self, subproblems: list[Subproblem], time_share: float, threads: int, heuristic: Heuristic | None = None
    ) -> None:
        """Divide a share of the time among the subproblems by size. Each gets its best heuristic, or `heuristic`."""
        clock = self.decomposition.clock.within(time_share * self.decomposition.clock.remaining)
        total = sum(subproblem.size for subproblem in subproblems)
        thread_shares = {subproblem: threads * subproblem.size / total for subproblem in subproblems}
        plans = [
            self._jobs(
                subproblem,
                [heuristic] if heuristic else self._portfolios[subproblem].best_heuristics,
                round(thread_shares[subproblem]),
            )
            for subproblem in subproblems
        ]
        seconds = clock.remaining

        def work(siblings: list[Job], rank: int) -> Mask | BackendError:
            job = siblings[rank]
            found = job.run(clock.within(seconds * thread_shares[job.subproblem] / len(siblings)), None)
            _cancel_if_enough(siblings, job, found)
            return found

        self.decomposition.timing_dependent |= self._run_round(plans, work, threads)

    def _run_round(
        self, plans: list[list[Job]], work: Callable[[list[Job], int], Mask | BackendError], threads: int
    ) -> bool:
        """Run the jobs and apply their results. Return whether that has solved a subproblem."""
        decomposition, solved_one = self.decomposition, False
        places = [(jobs, rank) for jobs in plans for rank in range(len(jobs))]
        results = iter(decomposition.map(lambda place: work(*place), places, threads, self._meanwhile))
        for jobs in filter(None, plans):
            found = [next(results) for _ in jobs]
            if not jobs[0].subproblem.is_solved:
                self._apply_results(jobs, found)
                solved_one |= jobs[0].subproblem.is_solved
        self._round += 1
        decomposition.update_run()
        decomposition.timing_dependent |= solved_one and decomposition.clock.expired
        return solved_one

    def _jobs(
        self, subproblem: Subproblem, heuristics: Sequence[Heuristic], threads: int, at_least: int = 1
    ) -> list[Job]:
        if self.decomposition.clock.expired:
            return []
        is_huge = subproblem.size > _REGION_ENTRIES_PER_SECOND * max(self.decomposition.run.settings.time_limit, 1)
        regions = self._regions(subproblem, threads) if is_huge and threads > 1 else []
        restrictions = regions or [subproblem.core()] * max(threads, at_least)
        return [
            Job(
                subproblem,
                restriction,
                heuristics[0 if regions else rank % len(heuristics)],
                subproblem.best,
                self._rng(subproblem, rank),
                bool(regions),
            )
            for rank, restriction in enumerate(restrictions)
        ]

    def _regions(self, subproblem: Subproblem, count: int) -> list[Restriction]:
        columns = disjoint_regions(subproblem.instance, count, self._rng(subproblem, -1))
        if sum(map(len, columns)) < (1 - _MOST_BOUNDARY) * subproblem.instance.column_count:
            return []
        return [restrict(subproblem.instance, own, subproblem.best) for own in columns]

    def _apply_results(self, jobs: list[Job], results: list[Mask | BackendError]) -> None:
        subproblem, joined = jobs[0].subproblem, jobs[0].start
        costs: dict[Heuristic, float] = {}
        for job, result in zip(jobs, results, strict=True):
            if isinstance(result, BackendError):
                self.decomposition.run.note(f"{result}, so the answer may cost more than it could.")
            elif job.is_region:
                joined = job.restriction.lifted(result, joined)
            else:
                subproblem.update_incumbent(job.restriction.lifted(result, job.start))
                costs[job.heuristic] = min(costs.get(job.heuristic, math.inf), job.restriction.instance.cost_of(result))
        if jobs[0].is_region:
            subproblem.update_incumbent(joined)
        self._portfolios[subproblem].record(costs)

    def _rng(self, subproblem: Subproblem, rank: int) -> np.random.Generator:
        """Give each job its own random stream, so that no subproblem depends on when another is solved."""
        return np.random.default_rng([self.decomposition.run.settings.seed, subproblem.number, self._round, rank + 1])


def _cancel_if_enough(others: list[Job], job: Job, found: Mask | BackendError) -> None:
    if not isinstance(found, BackendError) and job.is_enough(found):
        for other in others:
            other.cancelled.set()
