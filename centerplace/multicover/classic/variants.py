"""The paper's remarks on RND, which the `variant` setting chooses among."""

import math

import numpy as np

from centerplace.errors import InputError
from centerplace.multicover import rnd
from centerplace.multicover.classic.primal_dual import solve_primal_dual
from centerplace.multicover.classic.ratios import finish
from centerplace.multicover.classic.reductions import padded, to_unit_demand
from centerplace.multicover.classic.vertex_cover import cut_fits, half_integral_optimum, round_by_colouring
from centerplace.multicover.instance import Multicover
from centerplace.multicover.lp import relax
from centerplace.multicover.run import Run

_THEOREM_DEMAND = 4


def solve_rnd(run: Run) -> None:
    """Run the variant of RND that the settings name."""
    VARIANTS[run.settings.variant](run)


def solve_as_published(run: Run) -> None:
    instance = run.instance
    rnd.round_at(run, rnd.scaling_factor(instance.k, instance.b, instance.row_count, run.settings.gamma))


def small_demand_factor(instance: Multicover, gamma: float) -> float:
    """Section 5.4: in place of δ ≥ k − b, demand 2 needs only δ ≥ k/2, and demand 1 nothing."""
    k, factors = instance.k, [1.0]
    for demand in np.unique(instance.demands[instance.demands > 0]).tolist():
        least = {1: 1, 2: k / 2}.get(demand, k - demand)
        factors.append(max(least, rnd.safe_factor(k - demand + 1, instance.row_count, gamma)))
    return min(max(factors), rnd.scaling_factor(k, instance.b, instance.row_count, gamma))


def logarithmic_factor(instance: Multicover, gamma: float) -> float:
    """Section 5.4: δ = ln(m/γ), however long the rows are."""
    return max(1.0, math.log(max(instance.row_count, 1) / gamma))


def solve_small_demand(run: Run) -> None:
    rnd.round_at(run, small_demand_factor(run.instance, run.settings.gamma))


def solve_logarithmic(run: Run) -> None:
    rnd.round_at(run, logarithmic_factor(run.instance, run.settings.gamma))


def solve_padded(run: Run) -> None:
    """Section 5.6, remark 3: pad the demands up to the theorem's 4. δ scales the padding too: the ratio is more."""
    instance, gamma = run.instance, run.settings.gamma
    delta = rnd.scaling_factor(instance.k, instance.b, instance.row_count, gamma)
    if not 0 < instance.b < _THEOREM_DEMAND:
        rnd.round_at(run, delta)
        return
    extra = _THEOREM_DEMAND - instance.b
    reduction, relaxation = padded(instance, extra), relax(run)
    run.begin("rnd")
    values = np.concatenate([relaxation.values, np.ones(extra)])  # an optimum of the padded LP
    cost_limit = delta * (relaxation.bound - reduction.offset)
    draw = rnd.flip_until_satisfactory(reduction.instance, rnd.scaled(values, delta), cost_limit, run.rng, run.clock)
    run.update_incumbent(reduction.restore(draw.chosen))
    run.rnd = rnd.record(reduction.instance, gamma, delta, draw)
    rnd.claim(run, draw, (cost_limit + reduction.offset) / relaxation.bound if relaxation.bound > 0 else None)


def solve_as_vertex_cover(run: Run) -> None:
    """Section 5.6, remark 2: where b = k − 1, reduce to vertex cover, which needs no coins."""
    spare = (run.instance.row_sizes - run.instance.demands)[run.instance.demands > 0].max(initial=0)
    if spare > 1:
        raise InputError(
            f"vertex-cover needs b = k − 1: no row may have more than one column to spare, and one here has {spare}; "
            "choose another variant",
            "variant",
        )
    run.begin("vertex-cover")
    pairs = to_unit_demand(run.instance).instance
    if not cut_fits(pairs, run.clock):
        run.note("The vertex-cover variant needs a longer time limit at this size, so primal-dual ran in its place.")
        solve_primal_dual(run)
        return
    values, bound = half_integral_optimum(pairs)
    run.raise_bound(bound)
    finish(run, *round_by_colouring(pairs, values, run.clock))


VARIANTS = {
    "paper": solve_as_published,
    "small-demand": solve_small_demand,
    "logarithmic": solve_logarithmic,
    "padded": solve_padded,
    "vertex-cover": solve_as_vertex_cover,
}
