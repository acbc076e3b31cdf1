"""Solves each subproblem's LP relaxation, and rounds it to a cover."""

from centerplace.multicover import rnd
from centerplace.multicover.bounds import cheapest_share_duals, dual_bound, rounded_dual_bound
from centerplace.multicover.heuristic.decomposition import Decomposition
from centerplace.multicover.heuristic.subproblem import Subproblem
from centerplace.multicover.lp import Relaxation, by_first_order, by_simplex, suits_simplex
from centerplace.multicover.pdhg import by_pdhg
from centerplace.multicover.repair import complete, prune
from centerplace.numeric import Floats
from centerplace.time_shares import solver as shares

_SIMPLEX_EFFORT_PER_SECOND = 0.4  # GLOP's deterministic seconds for each second planned
_PDLP_TOLERANCE = 2e-5  # relative; finer duals seldom raise a bound that is rounded up
_PDLP_SECONDS_PER_ENTRY = 4.5e-9  # in one iteration, where each row and column counts as five entries
_FEWEST_FOR_PDLP = 400  # with time for fewer iterations, its set-up does not pay
_PDHG_SPEED, _FEWEST_FOR_PDHG = 3, 100  # its iterations in the time of one of PDLP's, and the fewest of any use
_ENTRIES_FOR_ROUGH_BOUND, _ROUGH_ITERATIONS = 30_000, 400  # most targets are ruled out by the LP's first two digits

# RND's own δ is what its proof needs. Smaller scales leave rows to repair, but less to prune, and end up cheaper.
_SCALES = (1.0, 1.5, 1.0, 2.0, 1.2, 3.0)
_ENTRIES_FOR_ALL_SCALES = 50_000  # on more, one draw is enough and the time is better spent searching


def relax_subproblems(decomposition: Decomposition) -> Floats:
    """Bound each subproblem by its LP. Return x* for the whole instance, whose LP value presolve has kept."""
    run, subproblems, relaxer = decomposition.run, decomposition.subproblems, _Relaxer(decomposition)
    run.begin("lp")
    if run.target is not None and decomposition.unsolved_entries > _ENTRIES_FOR_ROUGH_BOUND:
        bounds = [by_pdhg(each.instance, decomposition.clock, _ROUGH_ITERATIONS).bound for each in subproblems]
        run.raise_bound(decomposition.fixed_cost + sum(bounds))  # which ends the run if it is above the target
    found = (
        decomposition.map(relaxer.relax, subproblems)
        if len(subproblems) > 1
        else [relaxer.relax(subproblem) for subproblem in subproblems]
    )
    relaxations = {
        subproblem: relaxation for subproblem, relaxation in zip(subproblems, found, strict=True) if relaxation
    }
    values = decomposition.taken.astype(float)
    for subproblem, relaxation in relaxations.items():
        subproblem.values, subproblem.duals = relaxation.values, relaxation.duals
        values[subproblem.columns] = subproblem.values
        subproblem.raise_bound(
            rounded_dual_bound(
                subproblem.instance, subproblem.duals, subproblem.component_of_row, subproblem.component_of_column
            )
        )
        if relaxation.note:
            run.note(relaxation.note)
    decomposition.timing_dependent |= relaxer.clock.expired
    value = decomposition.fixed_cost + sum(relaxation.bound for relaxation in relaxations.values())
    if all(relaxation and relaxation.optimum is not None for relaxation in found):
        run.lp_bound = value
    if len(relaxations) < len(subproblems):
        value = max(value, dual_bound(run.instance, cheapest_share_duals(run.instance)))
    run.raise_bound(max(value, decomposition.fixed_cost + sum(subproblem.bound for subproblem in subproblems)))
    run.record_stage_cost(value)
    return values


class _Relaxer:
    """Picks each subproblem's LP solver. The work that it allows comes from the time limit, not from the clock."""

    def __init__(self, decomposition: Decomposition) -> None:
        self.decomposition, self.clock = (
            decomposition,
            decomposition.clock.within(shares.LP_MOST * decomposition.clock.remaining),
        )
        seconds = shares.LP_PLANNED * decomposition.run.settings.time_limit
        entries = sum(
            subproblem.size + 5 * sum(subproblem.instance.matrix.shape) for subproblem in decomposition.subproblems
        )
        self.iterations = int(min(seconds / (_PDLP_SECONDS_PER_ENTRY * max(entries, 1)), 1e6))
        self.simplex_effort = _SIMPLEX_EFFORT_PER_SECOND * seconds
        self.threads_per_entry = decomposition.run.settings.thread_count / max(decomposition.unsolved_entries, 1)

    def relax(self, subproblem: Subproblem) -> Relaxation | None:
        """Solve the LP by GLOP, or else PDLP, or else plain PDHG. Return None if the run is over."""
        instance, clock = subproblem.instance, self.clock
        if suits_simplex(instance) and not clock.expired:
            relaxation = by_simplex(instance, clock, self.simplex_effort)
            if relaxation.optimum is not None:
                return relaxation
        if self.iterations >= _FEWEST_FOR_PDLP and not clock.expired:
            threads = max(1, round(self.threads_per_entry * subproblem.size))
            relaxation = by_first_order(instance, clock, _PDLP_TOLERANCE, self.iterations, threads)
            if relaxation.values.any() or relaxation.note:
                return relaxation
        if self.decomposition.clock.expired:
            return None
        iterations = _FEWEST_FOR_PDHG if clock.expired else max(_PDHG_SPEED * self.iterations, _FEWEST_FOR_PDHG)
        return by_pdhg(instance, self.decomposition.clock, iterations)


def round_subproblems(decomposition: Decomposition, values: Floats) -> None:
    """Run RND as published. Then draw at several scales, and repair and prune each draw to improve the incumbent."""
    run, instance = decomposition.run, decomposition.run.instance
    run.begin("rnd")
    delta = rnd.scaling_factor(instance.k, instance.b, instance.row_count, run.settings.gamma)
    draw = rnd.flip_until_satisfactory(
        instance, rnd.scaled(values, delta), delta * run.bound, run.rng, decomposition.clock
    )
    run.rnd = rnd.record(instance, run.settings.gamma, delta, draw)
    run.update_incumbent(draw.chosen)
    run.begin("prune")
    is_large = decomposition.unsolved_entries > _ENTRIES_FOR_ALL_SCALES
    for scale in _SCALES[:1] if is_large else (*_SCALES, delta):
        for subproblem in decomposition.unsolved:
            if not decomposition.clock.expired:
                own = subproblem.values
                drawn = rnd.flip(rnd.scaled(own, scale), run.rng)
                subproblem.update_incumbent(
                    prune(
                        subproblem.instance, complete(subproblem.instance, drawn, own), own / subproblem.instance.costs
                    )
                )
    decomposition.update_run()
