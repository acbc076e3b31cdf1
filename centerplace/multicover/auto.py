"""The methods that aim at the optimum: `auto`, and its two halves `search` and `exact`."""

from collections.abc import Callable, Sequence

from centerplace.multicover.bounds import cheapest_share_duals, dual_bound
from centerplace.multicover.kernels.anneal import anneal
from centerplace.multicover.kernels.loading import is_available
from centerplace.multicover.kernels.swap import swap
from centerplace.multicover.pipeline.board import Board
from centerplace.multicover.pipeline.engines import LOCAL_SEARCHES, Engine, by_windows
from centerplace.multicover.pipeline.prospects import worth_a_long_try
from centerplace.multicover.pipeline.proving import Prover, try_quickly
from centerplace.multicover.pipeline.rounding import relax_parts, round_parts
from centerplace.multicover.pipeline.schedule import improve, improve_for
from centerplace.multicover.presolve import presolve
from centerplace.multicover.repair import complete, prune
from centerplace.multicover.run import Run

_NODES_PER_ITERATION = 1e-3
_WHOLE_PARTS_SHARE = 0.7  # of the time; windows get the rest


def solve_auto(run: Run) -> None:
    _solve(run, try_quickly, lambda board: _search(board, exact=True))


def solve_by_search(run: Run) -> None:
    _solve(run, lambda board: _search(board, exact=False))


def solve_exactly(run: Run) -> None:
    _solve(run, _prove_all, lambda board: _improve(board, [by_windows], exact=False))


def _solve(run: Run, *steps: Callable[[Board], None]) -> None:
    """A first answer, presolve, the LP and its rounding; then the `steps`, while there is time and a gap."""
    instance = run.instance
    run.begin("greedy")
    run.offer(first := prune(instance, complete(instance, run.start)))
    if run.target is not None and not run.is_decided:
        run.raise_bound(dual_bound(instance, cheapest_share_duals(instance)))
    if run.clock.expired:
        return
    run.begin("presolve")
    presolved = presolve(run)
    if run.clock.expired:
        return
    rest = presolved.rest
    with Board(run, presolved, prune(rest.instance, complete(rest.instance, first[rest.columns]))) as board:
        board.publish()
        values = relax_parts(board)
        if not board.clock.expired:
            round_parts(board, values)
        for step in steps:
            if board.active:
                step(board)
        _note_if_unrepeatable(board)


def _note_if_unrepeatable(board: Board) -> None:
    run = board.run
    if run.settings.iterations is None:
        if run.proved and board.left_to_chance:
            run.note("Timing had a part in this answer, so another run may give a different one of the same cost.")
    elif board.left_to_chance or (board.clock.expired and not run.proved and not run.is_decided):
        run.note("Time ran out before the iterations did, so this run may not repeat; raise the time limit.")


def _prove_all(board: Board) -> None:
    """SCIP on every part that it has a chance with."""
    board.run.begin("exact")
    settings, prover = board.run.settings, Prover(board)
    nodes = None if settings.iterations is None else 1 + int(_NODES_PER_ITERATION * settings.iterations)
    was_left_to_chance = board.left_to_chance
    parts = worth_a_long_try(board, whatever_the_gap=True)
    prover.start(parts, 1.0 if nodes else _WHOLE_PARTS_SHARE, settings.thread_count, nodes)
    prover.finish()
    if nodes or not board.open_parts:  # no search ran beside it
        board.left_to_chance = was_left_to_chance


def _search(board: Board, *, exact: bool) -> None:
    board.run.begin("search")
    if all(is_available(kernel, board.clock, board.run.note) for kernel in (anneal, swap)):
        board.run.announce()
        _improve(board, LOCAL_SEARCHES, exact=exact)
    else:
        _improve(board, [by_windows], exact=exact)


def _improve(board: Board, engines: Sequence[Engine], *, exact: bool) -> None:
    if board.run.settings.iterations is None:
        improve(board, engines, exact=exact)
    else:
        improve_for(board, engines, board.run.settings.iterations)
