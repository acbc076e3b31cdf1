"""Exact solving of whole parts: a short try before the search, and a long one beside it."""

import math
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.backends import BackendError
from centerplace.multicover.backends.mip import MipResult, solve_mip, solve_within
from centerplace.multicover.backends.scip import TOLERANCE_NOTE, is_too_fine_for_scip
from centerplace.multicover.pipeline.board import Board, Part
from centerplace.multicover.pipeline.prospects import worth_a_quick_try

_QUICK_TIME_SHARE = 0.6


def try_quickly(board: Board) -> None:
    """Real networks end here, without ever loading the compiled search."""
    run, nodes = board.run, worth_a_quick_try(board)
    if not nodes:
        return
    attempts = [Attempt(part) for part in nodes]
    run.begin("exact")
    clock = board.clock if run.settings.iterations is not None else _share_of(board.clock, _QUICK_TIME_SHARE)
    results = board.map(lambda attempt: attempt.solve(clock, nodes[attempt.part]), attempts)
    for attempt, result in zip(attempts, results, strict=True):
        attempt.conclude(result, board)
    board.left_to_chance |= clock.expired
    board.publish()


class Attempt:
    """SCIP on a part as it stood when the attempt was made, whatever the search finds afterwards."""

    def __init__(self, part: Part) -> None:
        self.part, self.start, self.bound_before = part, part.best, part.bound
        self.core, self.fixed = part.exact_core()
        self.cutoff, self.goal = part.cutoff, part.goal

    def solve(self, clock: Clock, nodes: int | None = None) -> MipResult | BackendError:
        instance, core, clock = self.part.instance, self.core, clock.until(self.part.done)
        fixed_cost = instance.cost_of(self.fixed) - core.instance.cost_of(self.fixed[core.columns])
        try:
            if self.cutoff < instance.cost_of(self.start):
                return self._solve_within_cutoff(fixed_cost, clock, nodes)
            found = solve_mip(core.instance, self.start[core.columns], clock, nodes)
        except BackendError as error:
            return error
        return MipResult(core.pasted(found.chosen, self.start), fixed_cost + found.bound)

    def _solve_within_cutoff(self, fixed_cost: float, clock: Clock, nodes: int | None) -> MipResult:
        """Look only for covers within the cutoff. All others cost at least a step more, which limits the bound."""
        instance, core = self.part.instance, self.core
        chosen, bound = None, math.inf
        if instance.is_covered_by(core.pasted(np.ones(len(core.columns), bool), self.fixed)):
            chosen, bound = solve_within(core.instance, self.cutoff - fixed_cost, self.goal - fixed_cost, clock, nodes)
        cover = self.start if chosen is None else min(self.start, core.pasted(chosen, self.fixed), key=instance.cost_of)
        return MipResult(cover, min(fixed_cost + bound, self.cutoff + instance.cost_step))

    def conclude(self, result: MipResult | BackendError, board: Board) -> bool:
        """Take in the result. Returns whether it proves itself optimal."""
        part = self.part
        if part.settled:
            return False
        if isinstance(result, BackendError):
            board.run.note(f"{result}, so the answer may cost more, or be less well proved, than it could.")
            return False
        searched, part.best = part.best, result.chosen  # a proved cover stands, so that no race picks the answer
        part.raise_bound(result.bound)
        proved = part.settled
        if is_too_fine_for_scip(part.cost, part.instance.cost_step):
            board.run.note(TOLERANCE_NOTE)
        part.offer(searched)
        return proved


class Prover:
    """Works through parts on threads of its own, while the search goes on."""

    def __init__(self, board: Board) -> None:
        self._board, self._threads = board, 0
        self._pending: dict[Future[MipResult | BackendError], Attempt] = {}

    @property
    def busy_threads(self) -> int:
        return min(self._threads, len(self._pending))

    def start(self, parts: list[Part], time_share: float, threads: int, nodes: int | None = None) -> None:
        clock = _share_of(self._board.clock, time_share)
        attempts = [Attempt(part) for part in parts]
        pool, self._threads = ThreadPoolExecutor(threads, "centerplace-prover"), threads
        self._pending = {pool.submit(attempt.solve, clock, nodes): attempt for attempt in attempts}
        pool.shutdown(wait=False)

    def collect(self) -> None:
        """Take in the attempts that have ended."""
        for future in [future for future in self._pending if future.done()]:
            attempt = self._pending.pop(future)
            proved = attempt.conclude(future.result(), self._board)
            # At the earlier bound, the search could just as well have been first.
            self._board.left_to_chance |= not proved or attempt.part.bound <= attempt.bound_before
            if not self._pending or self._board.run.target is not None:
                self._board.publish()

    def finish(self) -> None:
        self._board.map(Future.result, list(self._pending), 1, self.collect)
        self.collect()


def _share_of(clock: Clock, share: float) -> Clock:
    return clock.within(share * clock.remaining)
