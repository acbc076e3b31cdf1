import math

import networkx as nx
import numpy as np
import pytest

from centerplace import InputError
from centerplace.multicover import Multicover, solve
from centerplace.multicover.classic.variants import VARIANTS, logarithmic_factor, small_demand_factor
from centerplace.multicover.rnd import scaled
from centerplace.multicover.settings import RND_VARIANTS
from tests.multicover.classic.cases import heads, mask, optimum, planted, small, uniform


def test_every_variant_of_the_settings_exists():
    assert set(VARIANTS) == set(RND_VARIANTS)


@pytest.mark.parametrize("variant", RND_VARIANTS)
def test_ratio_and_bound_hold_against_brute_force(variant):
    proved = 0
    for seed in range(24):
        instance = small(seed, weighted=seed % 2, spare=1 if variant == "vertex-cover" else None)
        solution, best = solve(instance, "rnd", variant=variant), optimum(instance)
        assert instance.is_covered_by(mask(instance, solution))
        assert solution.lower_bound <= best
        if solution.ratio:
            proved += 1
            assert solution.cost <= solution.ratio * best + 1e-6
    assert proved >= 20


@pytest.mark.parametrize("variant", RND_VARIANTS)
def test_nothing_to_cover(variant):
    assert solve(Multicover.from_rows([[0, 1]], 0), "rnd", variant=variant).chosen == ()


@pytest.mark.parametrize(("demand", "delta"), [(1, 20 * (1 - 400 ** (-1 / 20))), (2, 10), (3, 17)])
def test_small_demand_delta(demand, delta):
    assert solve(uniform(0, 20, demand, rows=100), "rnd", variant="small-demand").rnd.delta == pytest.approx(delta)


def test_small_demand_minds_the_rows_with_larger_ones():
    assert small_demand_factor(Multicover.from_rows([range(20)] * 2, [1, 3]), 0.25) == 17


@pytest.mark.parametrize(
    ("factor", "demand"),
    [(small_demand_factor, 1), (small_demand_factor, 2), *((logarithmic_factor, demand) for demand in (1, 2, 5))],
)
def test_a_row_fails_with_probability_at_most_gamma_over_m(factor, demand):
    delta, rng = factor(uniform(0, 20, demand, rows=100), 0.25), np.random.default_rng(0)
    evenly = [[1] * ones + [(demand - ones) / (20 - ones)] * (20 - ones) for ones in range(demand)]
    unevenly = [values for values in demand * rng.dirichlet(np.ones(20), 100) if values.max() <= 1]
    worst = max(heads(scaled(np.array(values), delta))[:demand].sum() for values in evenly + unevenly)
    assert 0 < worst <= 0.25 / 100 + 1e-12


def test_logarithmic_delta():
    assert solve(planted(0, 30, 1), "rnd", variant="logarithmic").rnd.delta == math.log(200 / 0.25)


def test_padding_brings_the_theorem_to_bear_and_keeps_delta():
    plain, padded = (solve(planted(0, 4, 1), "rnd", variant=variant).rnd for variant in ("paper", "padded"))
    assert (plain.theorem_applies, padded.theorem_applies) == (False, True)
    assert (padded.k, padded.b, padded.delta) == (7, 4, plain.delta)


def test_padding_does_weaken_the_ratio():
    """Against remark 3 of section 5.6: a draw that is within δ·C* when padded need not be so once mapped back."""
    solution = solve(Multicover.from_rows(nx.complete_graph(9).edges), "rnd", variant="padded", seed=1)
    delta = solution.rnd.delta
    assert solution.rnd.accepted
    assert solution.cost == 9 > delta * 4.5
    assert solution.ratio == pytest.approx(delta + (delta - 1) * 3 / 4.5)


def test_the_vertex_cover_route_stays_below_two():
    instance = planted(0, 5, 4)
    solution = solve(instance, "rnd", variant="vertex-cover")
    assert solution.ratio < 2
    assert solution.cost <= solution.ratio * 12


def test_the_vertex_cover_route_needs_b_next_to_k():
    with pytest.raises(InputError, match=r"variant: .* one here has 2"):
        solve(planted(0, 5, 3), "rnd", variant="vertex-cover")


def test_the_vertex_cover_route_starts_no_cut_that_it_cannot_finish():
    solution = solve(planted(0, 5, 4), "rnd", variant="vertex-cover", time_limit=1e-6)
    assert "primal-dual ran in its place" in solution.notes[0]
