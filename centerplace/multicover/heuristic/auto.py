"""The methods that aim at the optimum: `auto`, and its two halves `search` and `exact`."""

from collections.abc import Callable, Sequence
from functools import partial

from centerplace.multicover.bounds import cheapest_share_duals, dual_bound
from centerplace.multicover.heuristic.decomposition import Decomposition
from centerplace.multicover.heuristic.exact import BackgroundMip, run_short_mip
from centerplace.multicover.heuristic.lns import by_large_neighbourhoods
from centerplace.multicover.heuristic.local_search import LOCAL_SEARCHES
from centerplace.multicover.heuristic.mip_effort import long_mip_candidates
from centerplace.multicover.heuristic.rounding import relax_subproblems, round_subproblems
from centerplace.multicover.heuristic.schedule import improve, improve_for
from centerplace.multicover.heuristic.task import Heuristic
from centerplace.multicover.kernels.anneal import anneal
from centerplace.multicover.kernels.loading import is_available
from centerplace.multicover.kernels.swap import swap
from centerplace.multicover.presolve import presolve
from centerplace.multicover.repair import complete, prune
from centerplace.multicover.run import Run
from centerplace.time_shares import solver as shares

_NODES_PER_ITERATION = 1e-3  # a branching node takes about as long as a thousand moves of the search


def solve_auto(run: Run) -> None:
    _solve(run, run_short_mip, partial(_search, exact=True))


def solve_by_search(run: Run) -> None:
    _solve(run, partial(_search, exact=False))


def solve_exactly(run: Run) -> None:
    _solve(run, _solve_all_by_mip, partial(_improve, heuristics=[by_large_neighbourhoods], exact=False))


def _solve(run: Run, *steps: Callable[[Decomposition], None]) -> None:
    """Find a greedy cover, presolve, and solve and round the LP. Then take the `steps` while time and a gap remain."""
    instance = run.instance
    run.begin("greedy")
    run.update_incumbent(first := prune(instance, complete(instance, run.start)))
    if run.target is not None and not run.is_decided:
        run.raise_bound(dual_bound(instance, cheapest_share_duals(instance)))
    if run.clock.expired:
        return
    run.begin("presolve")
    presolved = presolve(run)
    if run.clock.expired:
        return
    rest = presolved.rest
    start = prune(rest.instance, complete(rest.instance, first[rest.columns]))
    with Decomposition(run, presolved, start) as decomposition:
        decomposition.update_run()
        values = relax_subproblems(decomposition)
        if not decomposition.clock.expired:
            round_subproblems(decomposition, values)
        for step in steps:
            if decomposition.active:
                step(decomposition)
        _note_if_unrepeatable(decomposition)


def _note_if_unrepeatable(decomposition: Decomposition) -> None:
    run = decomposition.run
    if run.settings.iterations is None:
        if run.proved and decomposition.timing_dependent:
            run.note("Timing had a part in this answer, so another run may give a different one of the same cost.")
    elif decomposition.timing_dependent or (decomposition.clock.expired and not run.proved and not run.is_decided):
        run.note("Time ran out before the iterations did, so this run may not repeat; raise the time limit.")


def _solve_all_by_mip(decomposition: Decomposition) -> None:
    """Run SCIP on every subproblem that is small enough for it."""
    decomposition.run.begin("exact")
    settings, background_mip = decomposition.run.settings, BackgroundMip(decomposition)
    nodes = None if settings.iterations is None else 1 + int(_NODES_PER_ITERATION * settings.iterations)
    was_timing_dependent = decomposition.timing_dependent
    subproblems = long_mip_candidates(decomposition, any_gap=True)
    background_mip.start(subproblems, 1.0 if nodes else shares.EXACT_METHOD_MIP, settings.thread_count, nodes)
    background_mip.finish()
    if nodes or not decomposition.unsolved:  # no search ran beside it
        decomposition.timing_dependent = was_timing_dependent


def _search(decomposition: Decomposition, *, exact: bool) -> None:
    decomposition.run.begin("search")
    if all(is_available(kernel, decomposition.clock, decomposition.run.note) for kernel in (anneal, swap)):
        decomposition.run.announce()
        _improve(decomposition, LOCAL_SEARCHES, exact=exact)
    else:
        _improve(decomposition, [by_large_neighbourhoods], exact=exact)


def _improve(decomposition: Decomposition, heuristics: Sequence[Heuristic], *, exact: bool) -> None:
    if decomposition.run.settings.iterations is None:
        improve(decomposition, heuristics, exact=exact)
    else:
        improve_for(decomposition, heuristics, decomposition.run.settings.iterations)
