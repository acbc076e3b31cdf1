import networkx as nx
import numpy as np
import pytest

from centerplace.multicover import Multicover
from centerplace.multicover.restriction import (
    breadth_first_order,
    disjoint_regions,
    nearest_columns,
    partition_crossover,
    restrict,
)
from tests.multicover.instances import all_covers, grid, neighbourhoods, random_instance, side_by_side


@pytest.mark.parametrize("seed", range(30))
def test_a_restriction_has_just_the_covers_that_keep_the_rest_fixed(seed):
    instance, rng = random_instance(seed), np.random.default_rng(seed)
    covers, free = all_covers(instance), rng.permutation(11)[:6]
    fixed = rng.choice(covers)
    restriction = restrict(instance, free, fixed)
    expected = covers[np.delete(covers == fixed, free, axis=1).all(axis=1)]
    assert {tuple(restriction.lifted(own, fixed)) for own in all_covers(restriction.instance)} == set(
        map(tuple, expected)
    )


@pytest.mark.parametrize("seed", range(30))
def test_crossover_gives_a_cover_no_dearer_than_either(seed):
    instance = random_instance(seed)
    for first, second in np.random.default_rng(seed).choice(all_covers(instance), (10, 2)):
        child = partition_crossover(instance, first, second)
        assert instance.is_covered_by(child)
        assert instance.cost_of(child) <= min(instance.cost_of(first), instance.cost_of(second)) + 1e-9


def test_crossover_takes_the_better_side_of_each_region():
    instance = Multicover.from_rows([[0, 1], [2, 3]], costs=[1, 5, 5, 1])
    child = partition_crossover(instance, np.array([1, 0, 1, 0], bool), np.array([0, 1, 0, 1], bool))
    assert np.flatnonzero(child).tolist() == [0, 3]


def test_regions_share_no_row_and_leave_out_little():
    instance = grid(60)
    regions = disjoint_regions(instance, 3, np.random.default_rng(0))
    rows = np.concatenate([np.unique(instance.transposed[columns].indices) for columns in regions])
    assert len(rows) == len(set(rows))
    assert all(1000 < len(columns) < 1400 for columns in regions)


def test_a_window_holds_the_nearest_columns():
    assert sorted(nearest_columns(neighbourhoods(nx.path_graph(50)), 20, 9)) == list(range(16, 25))


def test_an_order_leaves_out_no_component():
    assert sorted(breadth_first_order(side_by_side(grid(3), grid(4)), np.random.default_rng(0))) == list(range(25))
