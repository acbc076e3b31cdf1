import networkx as nx
import numpy as np
import pytest

from centerplace.clock import Clock
from centerplace.multicover import bounds
from centerplace.multicover.lp import by_simplex
from centerplace.multicover.restriction import components
from tests.multicover.instances import all_covers, lp_value, neighbourhoods, random_instance, side_by_side


@pytest.mark.parametrize("seed", range(30))
def test_any_duals_give_a_true_bound(seed):
    instance = random_instance(seed)
    ceiling = lp_value(instance) + 1e-9
    for duals in (*np.random.default_rng(seed).random((20, instance.row_count)), bounds.cheapest_share_duals(instance)):
        assert bounds.dual_bound(instance, duals) <= ceiling


@pytest.mark.parametrize("seed", range(30))
def test_cheap_covers_agree_on_the_fixed_columns(seed):
    instance = random_instance(seed)
    covers, duals = all_covers(instance), by_simplex(instance, Clock()).duals
    cost = np.sort(covers @ instance.costs)[min(3, len(covers) - 1)]
    cheap = np.delete(covers[covers @ instance.costs <= cost], bounds.undecided_columns(instance, duals, cost), axis=1)
    assert (cheap == cheap[0]).all()


def test_each_component_rounds_up_on_its_own():
    rings = side_by_side(*[neighbourhoods(nx.cycle_graph(4))] * 3)  # 4/3 each
    _, of_row, of_column = components(rings.matrix)
    assert bounds.rounded_dual_bound(rings, np.full(12, 1 / 3), of_row, of_column) == 6


@pytest.mark.parametrize(
    ("bound", "step", "rounded"),
    [
        (23.01, 1, 24),
        (24 + 1e-8, 1, 24),
        (24 - 1e-8, 1, 24),
        (410, 100, 500),
        (1.3, 0, 1.3),
        (-2, 1, 0),
        (1.26, 0.25, 1.5),
    ],
)
def test_round_off_never_lifts_a_bound(bound, step, rounded):
    assert bounds.round_up(bound, step) == rounded
