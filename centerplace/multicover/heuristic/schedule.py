"""Divides the time among rounds of search that grow threefold, SCIP, and last rounds that run until the limit.

All but those last rounds are measured in work, not seconds, so a run that ends by proof repeats exactly.
"""

from collections.abc import Sequence

from centerplace.multicover.heuristic.decomposition import Decomposition
from centerplace.multicover.heuristic.exact import BackgroundMip
from centerplace.multicover.heuristic.lns import by_large_neighbourhoods
from centerplace.multicover.heuristic.mip_effort import long_mip_candidates
from centerplace.multicover.heuristic.search_rounds import SearchRounds
from centerplace.multicover.heuristic.subproblem import Subproblem
from centerplace.multicover.heuristic.task import Heuristic
from centerplace.time_shares import solver as shares

_FIRST_EFFORT, _GROWTH = 100, 3  # the first round's work for each matrix entry, and its growth each round
_FIXED_WIDTH = 2  # jobs in a round before SCIP starts, so that the answer does not depend on the machine's cores
_WORK_PER_ITERATION = 100  # about one move of the search

_SMALL_ENTRIES = 30_000  # one thread's search converges on so few, and the others are better spent proving
# SCIP starts after a round with this much work for each entry and in all. It then has little to find, only to prove.
_EFFORT_BEFORE_MIP, _WORK_BEFORE_MIP = 900, 2e7
_FEWEST_ENTRIES = 1_000  # a smaller instance needs no more effort than one of this size

_LNS_GAP = 0.025  # relative; below it the LP is tight enough to guide SCIP


def improve(decomposition: Decomposition, heuristics: Sequence[Heuristic], *, exact: bool) -> None:
    """Search until the time limit or a proof. With `exact`, SCIP gets a share of the time."""
    threads, background_mip = decomposition.run.settings.thread_count, BackgroundMip(decomposition)
    rounds, is_small = SearchRounds(decomposition, heuristics, background_mip.collect), _is_small(decomposition)
    share = shares.MEASURED_ROUNDS_SMALL if is_small else shares.MEASURED_ROUNDS_LARGE
    measured_seconds = share * decomposition.clock.remaining
    mip_effort = max(_EFFORT_BEFORE_MIP, _WORK_BEFORE_MIP / max(decomposition.unsolved_entries, _FEWEST_ENTRIES))
    effort, last_seconds, mip_is_due = _FIRST_EFFORT, 0.0, exact
    while decomposition.active and _GROWTH * last_seconds < measured_seconds:
        began = decomposition.clock.elapsed
        width = _FIXED_WIDTH if effort <= _GROWTH * mip_effort else max(threads, _FIXED_WIDTH)
        rounds.run_for_work(effort, width, max(1, threads - background_mip.busy_threads))
        last_seconds = decomposition.clock.elapsed - began
        measured_seconds -= last_seconds
        if mip_is_due and effort >= mip_effort:
            mip_is_due = False
            _start_long_mip(decomposition, background_mip)
        effort *= _GROWTH
    if mip_is_due and decomposition.active:
        decomposition.timing_dependent = True
        _start_long_mip(decomposition, background_mip)
    while decomposition.active and decomposition.clock.remaining > shares.LEAST_ROUND * decomposition.clock.elapsed:
        _use_remaining_time(decomposition, rounds, max(1, threads - background_mip.busy_threads), with_lns=exact)
    background_mip.finish()


def improve_for(decomposition: Decomposition, heuristics: Sequence[Heuristic], iterations: int) -> None:
    """Search until so many iterations are spent. The answer depends neither on the clock nor on the machine."""
    settings, rounds = decomposition.run.settings, SearchRounds(decomposition, heuristics)
    effort, work_left = float(_FIRST_EFFORT), float(iterations * _WORK_PER_ITERATION)
    while decomposition.active and work_left > 0:
        entries = _FIXED_WIDTH * decomposition.unsolved_entries
        is_last = (1 + _GROWTH) * effort * entries > work_left
        effort = work_left / entries if is_last else effort
        rounds.run_for_work(effort, _FIXED_WIDTH, settings.thread_count)
        work_left = 0 if is_last else work_left - effort * entries
        effort *= _GROWTH


def _start_long_mip(decomposition: Decomposition, background_mip: BackgroundMip) -> None:
    """Start SCIP beside the search if that can spare threads. Otherwise give it all of them for a while."""
    threads, subproblems = decomposition.run.settings.thread_count, long_mip_candidates(decomposition)
    if _is_small(decomposition) and threads > 1:
        background_mip.start(subproblems, 1.0, threads // 2)
    else:
        background_mip.start(
            subproblems,
            shares.LONG_MIP_ON_ALL if len(subproblems) == len(decomposition.unsolved) else shares.LONG_MIP_ON_SOME,
            threads,
        )
        background_mip.finish()


def _use_remaining_time(decomposition: Decomposition, rounds: SearchRounds, threads: int, *, with_lns: bool) -> None:
    sizes = [(subproblem.size, with_lns and _suits_lns(subproblem)) for subproblem in decomposition.unsolved]
    if sizes:
        suited = sum(size for size, suits in sizes if suits) / sum(size for size, _ in sizes)
        rounds.run_for_time(decomposition.unsolved, 1 - shares.LNS * suited, threads)
    if decomposition.active and any(suits for _, suits in sizes):
        rounds.run_for_time(list(filter(_suits_lns, decomposition.unsolved)), 1.0, threads, by_large_neighbourhoods)


def _suits_lns(subproblem: Subproblem) -> bool:
    """Return whether costs are uneven, which hides small savings from local search, and the LP can guide SCIP."""
    return not subproblem.instance.has_equal_costs and subproblem.cost - subproblem.bound <= _LNS_GAP * subproblem.cost


def _is_small(decomposition: Decomposition) -> bool:
    return decomposition.unsolved_entries <= _SMALL_ENTRIES
