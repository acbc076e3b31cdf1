"""One round of search: jobs for every open part, run side by side and taken in in a fixed order."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.backends import BackendError
from centerplace.multicover.bounds import proves_optimal
from centerplace.multicover.instance import Mask
from centerplace.multicover.pieces import Piece, cut, tiles
from centerplace.multicover.pipeline.board import Board, Part
from centerplace.multicover.pipeline.engines import Engine, Task
from centerplace.multicover.pipeline.league import League

# Crossing whole tries beats a slice for each thread, unless there are this many entries for each second of the limit.
_SLICED_ENTRIES_PER_SECOND = 60_000
_MOST_SEAM = 0.04  # of the columns; a network without thin cuts is not sliced
_TELLING_EFFORT = 2_000  # shorter rounds favour engines that start fast over those that end well
_MINOR_SHARE = 0.2  # of a thread; a part that gets less does not try every engine


@dataclass(frozen=True, eq=False)
class Job:
    part: Part
    piece: Piece
    engine: Engine
    start: Mask  # a cover of the whole part
    rng: np.random.Generator
    is_slice: bool
    needless: threading.Event = field(default_factory=threading.Event)

    def run(self, clock: Clock, effort: float | None) -> Mask | BackendError:
        """A cover of the piece."""
        instance, start = self.piece.instance, self.start[self.piece.columns]
        clock = clock.until(self.part.done).until(self.needless)
        if clock.expired or not instance.row_count:
            return start
        work = None if effort is None else math.ceil(effort * instance.matrix.nnz)
        duals = self.part.duals[self.piece.rows]
        enough = max(self.part.bound, self.part.goal) - self.fixed_cost
        try:
            return self.engine(Task(instance, start, duals, enough, self.rng, clock, work))
        except BackendError as error:
            return error

    @property
    def fixed_cost(self) -> float:
        return self.part.instance.cost_of(self.start) - self.piece.instance.cost_of(self.start[self.piece.columns])

    def reaches_bound(self, found: Mask) -> bool:
        cost = self.fixed_cost + self.piece.instance.cost_of(found)
        return cost <= self.part.goal or proves_optimal(self.part.bound, cost, self.part.instance.cost_step)


class Rounds:
    """Tries the engines against each other on each part, and remembers which did best."""

    def __init__(self, board: Board, engines: Sequence[Engine], meanwhile: Callable[[], None] = lambda: None) -> None:
        self._board, self._meanwhile = board, meanwhile
        self._played, self._first_total = 0, board.open_entries
        self._leagues = {part: League(part, engines) for part in board.open_parts}

    def play_measured(self, effort: float, width: int, threads: int) -> None:
        """Spend `effort` units of work on each entry. The jobs depend on `width`, but not on `threads` or timing."""
        plans = []
        for part in self._board.open_parts:
            share = width * part.size / self._first_total
            league = self._leagues[part]
            engines = league.engines if share >= _MINOR_SHARE and effort >= _TELLING_EFFORT else league.leaders
            plans.append(self._jobs(part, engines, round(share), at_least=len(engines)))

        def work(siblings: list[Job], rank: int) -> Mask | BackendError:
            found = siblings[rank].run(self._board.clock, effort)
            _call_off(siblings[rank:], siblings[rank], found)  # earlier jobs go on: who is first must not matter
            return found

        self._play(plans, work, threads)

    def play_timed(self, parts: list[Part], time_share: float, threads: int, engine: Engine | None = None) -> None:
        """Share so much of the remaining time among the parts by size. Each gets its best engine, or `engine`."""
        clock = self._board.clock.within(time_share * self._board.clock.remaining)
        total = sum(part.size for part in parts)
        shares = {part: threads * part.size / total for part in parts}
        plans = [
            self._jobs(part, [engine] if engine else self._leagues[part].leaders, round(shares[part])) for part in parts
        ]
        seconds = clock.remaining

        def work(siblings: list[Job], rank: int) -> Mask | BackendError:
            job = siblings[rank]
            found = job.run(clock.within(seconds * shares[job.part] / len(siblings)), None)
            _call_off(siblings, job, found)
            return found

        self._board.left_to_chance |= self._play(plans, work, threads)

    def _play(
        self, plans: list[list[Job]], work: Callable[[list[Job], int], Mask | BackendError], threads: int
    ) -> bool:
        """Returns whether the round has settled a part."""
        board, settled_one = self._board, False
        places = [(jobs, rank) for jobs in plans for rank in range(len(jobs))]
        results = iter(board.map(lambda place: work(*place), places, threads, self._meanwhile))
        for jobs in filter(None, plans):
            found = [next(results) for _ in jobs]
            if not jobs[0].part.settled:
                self._take_in(jobs, found)
                settled_one |= jobs[0].part.settled
        self._played += 1
        board.publish()
        board.left_to_chance |= settled_one and board.clock.expired
        return settled_one

    def _jobs(self, part: Part, engines: Sequence[Engine], threads: int, at_least: int = 1) -> list[Job]:
        if self._board.clock.expired:
            return []
        is_huge = part.size > _SLICED_ENTRIES_PER_SECOND * max(self._board.run.settings.time_limit, 1)
        slices = self._slices(part, threads) if is_huge and threads > 1 else []
        pieces = slices or [part.core()] * max(threads, at_least)
        return [
            Job(
                part,
                piece,
                engines[0 if slices else rank % len(engines)],
                part.best,
                self._rng(part, rank),
                bool(slices),
            )
            for rank, piece in enumerate(pieces)
        ]

    def _slices(self, part: Part, count: int) -> list[Piece]:
        columns = tiles(part.instance, count, self._rng(part, -1))
        if sum(map(len, columns)) < (1 - _MOST_SEAM) * part.instance.column_count:
            return []
        return [cut(part.instance, own, part.best) for own in columns]

    def _take_in(self, jobs: list[Job], results: list[Mask | BackendError]) -> None:
        part, joined = jobs[0].part, jobs[0].start
        costs: dict[Engine, float] = {}
        for job, result in zip(jobs, results, strict=True):
            if isinstance(result, BackendError):
                self._board.run.note(f"{result}, so the answer may cost more than it could.")
            elif job.is_slice:
                joined = job.piece.pasted(result, joined)
            else:
                part.offer(job.piece.pasted(result, job.start))
                costs[job.engine] = min(costs.get(job.engine, math.inf), job.piece.instance.cost_of(result))
        if jobs[0].is_slice:
            part.offer(joined)
        self._leagues[part].record(costs)

    def _rng(self, part: Part, rank: int) -> np.random.Generator:
        """A stream of its own for each job, so that no part's course depends on when another is settled."""
        return np.random.default_rng([self._board.run.settings.seed, part.number, self._played, rank + 1])


def _call_off(others: list[Job], job: Job, found: Mask | BackendError) -> None:
    if not isinstance(found, BackendError) and job.reaches_bound(found):
        for other in others:
            other.needless.set()
