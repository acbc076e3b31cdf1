import itertools
import subprocess
import sys
import threading

import networkx as nx
import numpy as np
import pytest

from centerplace import InputError, Multicover, solve
from centerplace.clock import Clock
from centerplace.multicover import backends
from centerplace.multicover.backends import linear, scip
from centerplace.multicover.heuristic import auto, exact, local_search, search_rounds
from centerplace.multicover.heuristic.local_search import LOCAL_SEARCHES, by_annealing
from centerplace.multicover.heuristic.task import Task
from centerplace.multicover.settings import Settings
from centerplace.multicover.solver import solve_with
from tests.multicover.instances import (
    grid,
    lp_value,
    mask_of,
    milp_value,
    neighbourhoods,
    optimum,
    random_instance,
    side_by_side,
    torus,
)

AMPLE = 300  # seconds that no test uses: each ends by proof or by its iterations


def radio(nodes, seed, demand=2, costs=1):
    return neighbourhoods(nx.random_geometric_graph(nodes, (2.6 / nodes) ** 0.5, seed=seed), demand, costs)


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_small_instances_are_proved_at_the_brute_force_optimum(method):
    for seed in range(150):
        instance = random_instance(seed)
        solution = solve(instance, method, seed=seed, time_limit=AMPLE)
        assert instance.is_covered_by(mask_of(instance, solution))
        assert solution.status == "optimal"
        assert solution.cost == solution.lower_bound == pytest.approx(optimum(instance))
        assert solution.lp_bound == pytest.approx(lp_value(instance))


@pytest.mark.parametrize("seed", range(6))
def test_radio_networks_match_another_solver(seed):
    costs = [1, np.random.default_rng(seed).integers(50, 100, 250), np.random.default_rng(seed).random(250)][seed % 3]
    instance = radio(250, seed, 1 + seed % 2, costs)
    solution = solve(instance, time_limit=AMPLE)
    assert (solution.status, solution.cost) == ("optimal", pytest.approx(milp_value(instance)))


@pytest.mark.parametrize("scale", [1e-12, 0.01, 1e14])
def test_the_size_of_the_costs_does_not_matter(scale):
    solution = solve(grid(7, costs=scale), time_limit=AMPLE)
    assert (solution.status, len(solution.chosen)) == ("optimal", 12)


@pytest.mark.parametrize("method", ["auto", "search"])
def test_the_search_stops_at_the_bound(method):
    solution = solve(torus(20, demand=2), method, time_limit=AMPLE)
    assert (solution.status, solution.cost, solution.notes) == ("optimal", 160, ())


def test_the_search_alone_claims_no_more_than_the_lp_proves():
    solution = solve(grid(10), "search", iterations=500_000, time_limit=AMPLE)
    assert (solution.cost, solution.status, solution.lower_bound) == (24, "feasible", np.ceil(lp_value(grid(10))))


def test_the_long_exact_attempt_finishes_what_the_search_cannot_prove(monkeypatch):
    monkeypatch.setattr(auto, "run_short_mip", lambda decomposition: None)
    solutions = [solve(side_by_side(grid(10), grid(11)), threads=threads, time_limit=AMPLE) for threads in (1, 2)]
    assert [(solution.status, solution.cost) for solution in solutions] == [("optimal", 24 + 29)] * 2
    assert solutions[0].chosen == solutions[1].chosen


@pytest.mark.parametrize("instance", [radio(400, 1), torus(15)], ids=["by SCIP", "by search"])
def test_a_proved_answer_repeats_on_any_number_of_threads(instance):
    solutions = [solve(instance, seed=5, threads=threads, time_limit=AMPLE) for threads in (1, 2, 5)]
    assert {solution.status for solution in solutions} == {"optimal"}
    assert len({solution.chosen for solution in solutions}) == 1


def test_an_iteration_limit_makes_an_unproved_answer_repeat():
    instance = neighbourhoods(nx.random_regular_graph(6, 300, seed=0), 2)
    first, again, other = (solve(instance, iterations=50_000, seed=seed, time_limit=AMPLE) for seed in (1, 1, 2))
    assert first.status == "feasible"
    assert first.chosen == again.chosen != other.chosen


def test_a_huge_subproblem_is_searched_in_regions(monkeypatch):
    sizes = []

    def annealing(task):
        sizes.append(task.instance.column_count)
        return by_annealing(task)

    monkeypatch.setattr(search_rounds, "_REGION_ENTRIES_PER_SECOND", 1)
    monkeypatch.setattr(auto, "LOCAL_SEARCHES", [annealing])
    solution = solve_with(grid(70), Settings("search", iterations=1_000_000), Clock(AMPLE))
    assert len(sizes) > 1 and max(sizes) < 0.6 * 70**2
    assert 1032 <= solution.cost <= 1032 * 1.1  # ⌊72² / 5⌋ − 4, by Gonçalves, Pinlou, Rao and Thomassé


@pytest.mark.parametrize("heuristic", LOCAL_SEARCHES[:2])
def test_a_hub_does_not_stall_the_search(heuristic, monkeypatch):
    # The hub is too dear to take, so a move beside it visits its whole row, and has to count that as work.
    instance = neighbourhoods(nx.wheel_graph(3_002), costs=np.r_[2_000, np.ones(3_001)])
    states, pack = [], local_search.pack
    monkeypatch.setattr(local_search, "pack", lambda *given, **more: states.append(pack(*given, **more)) or states[0])
    start, work = np.arange(3_002) % 2 == 1, 200_000
    chosen = heuristic(Task(instance, start, np.zeros(3_002), 0, np.random.default_rng(0), Clock(), work))
    assert instance.is_covered_by(chosen) and chosen.sum() <= start.sum()
    assert work <= states[0].counters[0] <= work + 2 * instance.matrix.nnz


def test_a_wheel_with_a_dear_hub_is_covered_like_its_rim():
    instance = neighbourhoods(nx.wheel_graph(3_002), costs=np.r_[2_000, np.ones(3_001)])
    assert 1_001 <= solve(instance, "search", iterations=100_000, time_limit=AMPLE).cost <= 1_040


def test_stages_and_progress_tell_the_course_of_the_run():
    moments = []
    solution = solve(grid(9), progress=moments.append, time_limit=AMPLE)
    stages = {stage.name: stage.cost for stage in solution.stages}
    assert list(stages)[:5] == ["greedy", "presolve", "lp", "rnd", "prune"]
    assert stages["lp"] < solution.cost == 20 <= stages["prune"] < stages["rnd"]
    assert (moments[-1].cost, moments[-1].gap) == (20, 0)
    for earlier, later in itertools.pairwise(moment for moment in moments if moment.cost is not None):
        assert later.cost <= earlier.cost and later.lower_bound >= earlier.lower_bound


@pytest.mark.parametrize("stage", ["greedy", "presolve", "lp", "rnd", "prune", "search"])
def test_an_interrupt_at_any_stage_leaves_a_cover_and_a_true_bound(stage):
    instance, clock = grid(24), Clock(AMPLE)
    solution = solve_with(instance, Settings(), clock, progress=lambda now: now.stage == stage and clock.interrupt())
    assert solution.interrupted and instance.is_covered_by(mask_of(instance, solution))
    assert 0 < solution.lower_bound <= 131 <= solution.cost


def test_the_time_limit_ends_a_run_that_cannot_be_proved():
    instance = neighbourhoods(nx.random_regular_graph(8, 500, seed=0), 2)
    solution = solve(instance, time_limit=1)
    assert solution.status == "feasible" and not solution.interrupted
    assert instance.is_covered_by(mask_of(instance, solution))


def test_a_failing_lp_and_mip_cost_quality_and_are_reported(monkeypatch):
    def fail(*_):
        raise backends.BackendError("SCIP failed (on purpose)")

    monkeypatch.setattr(linear.math_opt, "solve", lambda *_: 1 / 0)
    monkeypatch.setattr(exact, "solve_mip", fail)
    solution = solve(grid(6), iterations=100_000, time_limit=AMPLE)
    assert (solution.cost, solution.status, solution.lp_bound) == (10, "feasible", None)
    assert [note.split(" (")[0] for note in solution.notes] == ["PDLP failed", "SCIP failed"]


def test_a_stalled_back_end_is_left_behind():
    release = threading.Event()
    with pytest.raises(backends.BackendError, match="did not stop"):
        backends.supervised("SCIP", release.wait, lambda: None, Clock(0.01))
    release.set()


def test_without_numba_large_neighbourhood_search_takes_over(monkeypatch):
    monkeypatch.setattr(auto, "is_available", lambda *_: False)
    assert solve(grid(9), "search", iterations=1000, time_limit=AMPLE).cost == 20


@pytest.mark.parametrize(("network", "tie_break"), [("backbone/africa", False), ("sndlib/germany50", True)])
def test_a_small_network_never_loads_numba(network, tie_break):
    code = (
        "import sys, centerplace\n"
        f"placement = centerplace.place('topohub:{network}', failures=0, time_limit=300, tie_break={tie_break})\n"
        "print(placement.status, 'numba' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.split() == ["optimal", "False"]


def test_nothing_to_cover():
    for instance in (
        Multicover.from_rows([], columns=3),
        Multicover.from_rows([[0]], demands=0),
        Multicover.from_rows([]),
    ):
        solution = solve(instance)
        assert (solution.chosen, solution.cost, solution.status) == ((), 0, "optimal")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"method": "serach"}, 'did you mean "search"'),
        ({"time_limit": 0}, "time_limit: 0 will not do"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"threads": 0}, "threads"),
        ({"seed": -1}, "seed"),
        ({"gamma": 1}, "gamma"),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(InputError, match=message):
        solve(grid(2), **settings)


def test_a_large_subproblem_with_a_nearly_whole_lp_goes_straight_to_scip():
    instance = radio(3000, 0, costs=np.ceil(np.random.default_rng(0).lognormal(5, 1, 3000)))
    solution = solve(instance, time_limit=AMPLE)
    assert (solution.status, solution.stages[-1].name) == ("optimal", "exact")
    assert solution.cost == pytest.approx(milp_value(instance))


@pytest.mark.parametrize("prohibitive", [1e9, 1e30])
def test_prohibitive_costs_do_not_blur_the_others(prohibitive):
    for seed in range(40):
        plain, rng = random_instance(seed), np.random.default_rng(seed)
        dear = rng.random((plain.row_count, 20)) < 0.3
        costs = np.r_[plain.costs, np.full(20, prohibitive)]
        solution = solve(Multicover(np.c_[plain.matrix.toarray(), dear], plain.demands, costs), time_limit=AMPLE)
        assert (solution.cost, solution.lp_bound) == pytest.approx((optimum(plain), lp_value(plain)))


def test_a_proof_finer_than_scips_tolerance_is_not_claimed():
    solution = solve(grid(6, costs=1e9 + np.arange(36)), time_limit=AMPLE)
    assert len(solution.chosen) == 10
    assert (solution.status, solution.notes) == ("feasible", (scip.TOLERANCE_NOTE,))
    assert 0 < solution.gap < 2e-9


def test_iterations_repeat_on_any_number_of_threads():
    instance = neighbourhoods(nx.random_regular_graph(6, 300, seed=0), 2)
    assert len({solve(instance, iterations=200_000, threads=n, time_limit=AMPLE).chosen for n in (1, 2, 7)}) == 1


def test_a_variant_that_is_not_used_is_noted():
    assert "rnd method alone" in solve(grid(3), variant="padded").notes[0]
