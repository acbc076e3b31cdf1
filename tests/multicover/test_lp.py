import numpy as np
import pytest

from centerplace.clock import Clock
from centerplace.multicover import Multicover, lp
from centerplace.multicover.pdhg import by_pdhg
from tests.multicover.instances import grid, lp_value, random_instance


@pytest.mark.parametrize("seed", range(24))
def test_glop_finds_the_lp_value(seed):
    instance = random_instance(seed)
    relaxation = lp.solve_relaxation(instance, Clock())
    assert relaxation.optimum == pytest.approx(lp_value(instance))
    assert relaxation.bound == pytest.approx(lp_value(instance))


@pytest.mark.parametrize("scale", [1e-12, 1e15])
def test_costs_of_any_size(scale):
    instance = Multicover.from_rows([[0, 1], [1, 2], [0, 2]], costs=scale)
    assert lp.solve_relaxation(instance, Clock()).optimum == pytest.approx(1.5 * scale)


def test_an_unfinished_lp_gives_a_true_bound_and_no_optimum():
    instance = grid(25, demand=2)
    value = lp_value(instance)
    for relaxation in (lp.by_simplex(instance, Clock(), 1e-4), lp.by_first_order(instance, Clock(), 1e-9, 30)):
        assert relaxation.optimum is None
        assert 0.9 * value < relaxation.bound <= value


def test_pdlp_does_not_depend_on_its_threads():
    one, two = (lp.by_first_order(grid(25), Clock(), 1e-9, 200, threads) for threads in (1, 2))
    assert one.duals.tolist() == two.duals.tolist()


@pytest.mark.parametrize("costs", [1, 1e-9, np.random.default_rng(0).lognormal(5, 1, 400)], ids=["1", "tiny", "uneven"])
def test_a_pdhg_comes_near_the_lp_value_from_below(costs):
    instance = grid(20, demand=2, costs=costs)
    scale = instance.costs.max()
    value = scale * lp_value(grid(20, demand=2, costs=costs / scale))
    assert 0.998 * value < by_pdhg(instance, Clock(), 500).bound <= value
