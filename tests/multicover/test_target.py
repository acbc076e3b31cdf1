import numpy as np
import pytest

from centerplace import Multicover
from centerplace.multicover.settings import Settings
from centerplace.multicover.solver import solve_with
from tests.multicover.instances import grid, mask_of, milp_value, optimum, random_instance, side_by_side


def decide(instance, target, method="auto", **more):
    solution = solve_with(instance, Settings(method, time_limit=300), target=target, **more)
    assert instance.is_covered_by(mask_of(instance, solution))
    assert not solution.interrupted
    return solution


def assert_decides(instance, best, below, method="auto"):
    yes, no = decide(instance, best + 1e-9, method), decide(instance, best - below, method)
    assert yes.cost == pytest.approx(best) and yes.lower_bound <= best + 1e-9
    assert best - below < no.lower_bound <= best + 1e-9


def test_small_instances_against_brute_force():
    for seed in range(60):
        instance = random_instance(seed)
        assert_decides(instance, optimum(instance), 1e-4)


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("seed", range(4))
def test_targets_that_only_branching_decides(seed, method):
    rng = np.random.default_rng(seed)
    costs = [1, rng.integers(10, 13, 30), rng.integers(10, 13, 30) / 10, 1 + rng.random(30) / 4][seed]
    parts = [Multicover(rng.random((60, 30)) < 0.3, 1, costs) for _ in range(1 + seed % 2)]
    assert_decides(side_by_side(*parts), sum(map(milp_value, parts)), 1e-3, method)


def test_the_target_is_shared_among_independent_subproblems():
    assert_decides(side_by_side(grid(9), grid(10)), 20 + 24, 1)  # OEIS A104519


def test_an_easy_question_is_answered_without_the_lp():
    optimal = solve_with(grid(7), Settings(time_limit=300)).chosen
    for solution in (decide(grid(7), 12, start=optimal), decide(grid(7), 5)):
        assert ([stage.name for stage in solution.stages], solution.notes) == (["greedy"], ())


def test_the_search_stops_at_the_target():
    solution = decide(grid(24), 137, "search")  # the optimum is 131, which the LP cannot prove
    assert solution.lower_bound < 131 <= solution.cost <= 137
