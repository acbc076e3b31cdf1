"""The choice among equally good placements, and what a question has to include."""

import itertools
import json
import random
from pathlib import Path

import networkx as nx
import pytest

import centerplace
from centerplace import InfeasibleError, InputError
from centerplace.cli import execute
from centerplace.objectives.distance import objective
from tests.helpers import EVERYTHING, links_of

GERMANY = "topohub:sndlib/germany50"


def small(seed):
    graph = nx.connected_watts_strogatz_graph(13, 4, 0.4, seed=seed)
    rng = random.Random(seed)
    nx.set_edge_attributes(graph, {link: rng.randint(1, 50) for link in graph.edges}, "length_km")
    return graph


def cheapest_covers(graph):
    by_size = (itertools.combinations(graph, count) for count in itertools.count())
    return next(filter(None, ([set(each) for each in sets if nx.is_dominating_set(graph, each)] for sets in by_size)))


def mean(graph, centers):
    return sum(nx.multi_source_dijkstra_path_length(graph, set(centers), weight="length_km").values()) / len(graph)


@pytest.mark.parametrize("seed", range(8))
def test_a_plain_run_takes_the_fewest_changes_and_then_the_nearest(seed):
    graph, previous = small(seed), set(random.Random(seed).sample(range(13), 4))
    covers, keywords = cheapest_covers(graph), {"failures": 0, "metric": "km"}
    assert centerplace.place(graph, **keywords).distances.mean == pytest.approx(min(mean(graph, c) for c in covers))
    placement = centerplace.place(graph, previous=previous, **keywords)
    best = min((len(cover - previous), mean(graph, cover)) for cover in covers)
    assert (len(placement.changes.added), placement.distances.mean) == pytest.approx(best)
    assert set(placement.changes.removed) == previous - set(placement.centers)
    assert [score.name for score in placement.objectives] == ["cost"]


def test_on_a_larger_network_swaps_bring_centers_nearer_at_the_same_cost(monkeypatch):
    monkeypatch.setattr(objective, "_SMALL_PAIRS", 0)
    near, arbitrary = (centerplace.place(GERMANY, radius=3, metric="km", tie_break=on) for on in (True, False))
    assert near.cost == arbitrary.cost
    assert near.distances.mean < arbitrary.distances.mean


@pytest.mark.parametrize(
    "keywords",
    [{}, {"radius": 2, "survive": EVERYTHING}, {"objective": "radius", "budget": 4}, {"budget": 6, "radius": 2}],
    ids=str,
)
def test_the_order_of_the_rows_makes_no_difference(keywords):
    links = [[f"n{one}", f"n{other}"] for one, other in nx.grid_2d_graph(5, 5).edges]
    plans = set()
    for seed in range(4):
        rng = random.Random(seed)
        shuffled = [rng.sample(link, 2) for link in rng.sample(links, len(links))]
        plans.add(frozenset(centerplace.place({"links": shuffled}, **keywords).centers))
    assert len(plans) == 1


def test_the_papers_methods_leave_ties_as_they_fall():
    on, off = (centerplace.place(GERMANY, radius=3, metric="km", method="greedy", tie_break=on) for on in (True, False))
    assert on.centers == off.centers


def test_a_budget_that_the_radius_cannot_use_is_spent_on_nearness():
    star = links_of("hub-a hub-b hub-c hub-d")
    assert len(centerplace.place(star, objective="radius", budget=3, failures=0).centers) == 3
    assert centerplace.place(star, objective=["radius", "cost"], budget=3, failures=0).centers == ["hub"]


def test_after_rationing_later_objectives_keep_the_clients_and_claim_no_proof():
    placement = centerplace.place(nx.path_graph(9), objective=["protected", "distance"], budget=1, failures=0)
    protected, distance = placement.objectives
    assert (protected.value, protected.optimal, distance.bound, distance.optimal) == (3, True, 0, False)
    assert distance.value == placement.distances.mean


def test_a_report_can_be_the_previous_placement_of_the_run_that_replaces_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before = centerplace.place(GERMANY, radius=2, out="plan", tie_break=False, ignore="Kiel").centers
    assert (
        execute(["place", GERMANY, "--radius=2", f"--ignore={before[0]}", "--previous=plan/report.json", "-oplan"]) == 0
    )
    report = json.loads(Path("plan/report.json").read_text())
    assert report["scenario"]["previous"] == before
    assert f"The network no longer has 1 previous center: {before[0]}." in report["notes"]
    changes = [line.rsplit(",", 1)[1] for line in Path("plan/centers.csv").read_text(encoding="utf-8").splitlines()]
    assert changes == ["change", *("kept" if name in before else "added" for name in report["centers"])]
    assert report["changes"]["added"] == [name for name in report["centers"] if name not in before]


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"objective": "radius"}, "objective: radius would put a center on every site; add a budget"),
        ({"objective": ["distance", "cost"]}, r"rank cost before it, as in objective: \[cost, distance\]"),
        ({"objective": "protected"}, "protected needs a budget"),
        ({"objective": "changes"}, "changes needs the centers to compare with; add previous"),
        ({"objective": ["cost", "protected"], "budget": 2}, "protected must come first"),
        ({"objective": "cost,cost"}, "listed twice"),
        ({"objective": "latency"}, 'there is no "latency"; choose from cost'),
        (
            {"objective": "radius", "budget": 2, "metric": "km"},
            r"metric: no length .* metric: \{unit: km, default: 10\}",
        ),
        ({"metric": "miles"}, "hops, km, ms, or a link attribute"),
        ({"previous": "no-such.json"}, "no such file"),
    ],
)
def test_a_question_that_lacks_something_says_what_to_add(keywords, words):
    with pytest.raises(InputError, match=words):
        centerplace.place(links_of("a-b b-c"), **keywords)


@pytest.mark.parametrize("objective", ["cost", "radius", "distance", "changes"])
def test_too_small_a_budget_names_the_least_that_does(objective):
    with pytest.raises(InfeasibleError, match="the least budget that can is 6"):
        centerplace.place(nx.cycle_graph(9), objective=objective, budget=5, radius=1, previous=[0])


@pytest.mark.parametrize(
    ("link", "keywords", "unit", "worst"),
    [
        ({"latency_ms": 3, "length_km": 100}, {}, "ms", 3),
        ({"length_km": 100}, {}, "km", 100),
        ({}, {}, "hops", 1),
        ({"length_km": 100}, {"radius": 2}, "hops", 1),
        ({"length_km": 100}, {"metric": "ms"}, "ms", 0.5),
        ({"igp": 7}, {"metric": {"attribute": "igp"}}, "igp", 7),
        ({}, {"metric": {"unit": "km", "default": "500 m"}}, "km", 0.5),
    ],
)
def test_the_metric_defaults_to_the_radius_and_then_to_what_the_links_have(link, keywords, unit, worst):
    placement = centerplace.place({"links": [["a", "b", link]]}, objective="radius", budget=1, failures=0, **keywords)
    assert placement.to_dict()["distances"] == {
        "unit": unit,
        "mean": worst / 2,
        "worst": worst,
        "worst_after_failures": worst,
    }


def test_a_sweep_over_the_budget_is_a_curve_of_distance_against_centers(tmp_path):
    scenario = tmp_path / "curve.yaml"
    links = [[n, (n + 1) % 12] for n in range(12)]
    sweep = {"budget": [1, 2, 4], "objective": ["radius", ["distance", "cost"]]}
    scenario.write_text(json.dumps({"topology": {"links": links}, "failures": 0, "sweep": sweep}))
    cases = centerplace.run(scenario, out=tmp_path / "out")
    values = [case.report["objectives"][0]["value"] for case in cases]
    assert values == pytest.approx([6, 3, 3, 1.5, 1, 2 / 3])
    assert cases[1].folder == "budget-1_objective-distance-cost"
    assert ",radius,6,6,3,6,6,hops" in (tmp_path / "out/summary.csv").read_text(encoding="utf-8")


def test_on_a_large_network_a_small_edit_makes_few_changes():
    keywords = {"topology": "topohub:backbone/europe", "radius": 2, "time_limit": 120}
    before = centerplace.place(**keywords, tie_break=False).centers
    keywords |= {"previous": before, "forbidden": before[:2]}
    fewest = centerplace.place(**keywords, objective=["cost", "changes"]).objectives[1]
    assert fewest.optimal
    assert len(centerplace.place(**keywords).changes.added) <= fewest.value + 2


def test_changes_alone_needs_no_budget_on_a_network_of_any_size():
    placement = centerplace.place(nx.cycle_graph(210), objective="changes", previous=[0, 3], failures=0)
    assert (len(placement.centers), placement.objectives[0].value) == (70, 68)


@pytest.mark.parametrize("second", ["radius", "load"])
def test_a_client_of_no_weight_is_measured_but_not_planned_for(second):
    keywords = {"budget": 1, "failures": 0, "radius": 1, "weight": {"nodes": {2: 0, 3: 0, 4: 0}}}
    placement = centerplace.place(nx.path_graph(5), objective=["protected", second], **keywords)
    assert (placement.protected, placement.objectives[1].bound) == (2, 0)


def test_the_least_budget_for_radius_counts_the_clients_that_are_short():
    with pytest.raises(InfeasibleError, match="the least budget that can is 2"):
        centerplace.place(nx.path_graph(5), objective="radius", radius=1, clients=[0], candidates=[0, 4], budget=0)


def test_costs_without_a_common_step_still_give_proofs():
    keywords = {"previous": [0], "radius": 4, "failures": 0, "budget": 2, "cost": {"nodes": {0: 2**0.5}}}
    radius = centerplace.place(nx.path_graph(5), objective=["changes", "radius"], **keywords).objectives[1]
    assert (radius.value, radius.optimal) == (4, True)


def test_a_prohibitive_link_leaves_the_other_lengths_as_they_are():
    links = [["a", "b", {"m": 0.1}], ["b", "c", {"m": 0.3}], ["a", "c", {"m": 1e15}]]
    keywords = {"objective": "radius", "budget": 1, "failures": 0, "metric": {"attribute": "m"}}
    assert centerplace.place({"links": links}, **keywords).objectives[0].value == 0.3


def test_weights_too_far_apart_for_the_mip_solver_give_no_false_proof():
    weights = {"default": 1e-3, "nodes": {0: 1e9}}
    score = centerplace.place(nx.path_graph(9), objective="distance", budget=2, failures=0, weight=weights).objectives[
        0
    ]
    assert score.bound <= 12e-3 / (1e9 + 8e-3) * (1 + 1e-6)  # at 0 and 6: 1 + 2 + 3 + 2 + 1 + 1 + 2
