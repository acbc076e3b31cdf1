"""`explain` against the promise spelled out naively, and on cases whose answers are known."""

import itertools
import math
import random

import networkx as nx
import pytest

import centerplace
from tests.brute_force import Case, random_case
from tests.brute_force_load import random_load_case
from tests.objectives.test_ranking import Question
from tests.planning.test_against_brute_force import planned, sites_left


def with_keys(case, graph=None, **keys):
    return Case(graph or case.graph, case.keywords | keys)


@pytest.mark.parametrize("seed", range(24))
def test_a_center_is_needed_replaced_and_done_without_as_brute_force_says(seed):
    case, placement = planned(seed)
    centers = set(placement.centers)
    for center in random.Random(seed).sample(sorted(centers), min(len(centers), 2)):
        found, others = centerplace.explain(placement, center), centers - {center}
        assert {client.node: len(client.failures) for client in found.needed_by} == case.unprotected(others)
        for client in found.needed_by:
            assert any(sites & centers == {center} for sites in sites_left(case, client.node, client.failures))
        assert set(found.replacements) == {s for s in case.candidates - centers if not case.unprotected(others | {s})}
        if case.candidates == {center}:
            assert (found.cost_without, found.obstacle) == (None, "there is no other candidate")
            continue
        forbidden = [*case.keywords.get("forbidden", []), center]
        without = with_keys(case, forbidden=forbidden, existing=list(case.existing - {center}))
        assert (found.cost_without, found.cost_with) == (without.optimum(), None)
        worse = {client for client, size in without.short().items() if size < case.short().get(client, math.inf)}
        assert set(found.replanned.newly_short) == worse
        assert all(found.proved[key] for key in ("cost_without", "needed_by", "replacements"))


@pytest.mark.parametrize("seed", range(24))
def test_another_node_is_served_and_forced_in_as_brute_force_says(seed):
    case, placement = planned(seed)
    for node in sorted(set(case.network) - set(placement.centers))[:2]:
        found = centerplace.explain(placement, node)
        in_reach = dict(case.sites_after(())).get(node, set())
        assert {each.site for each in found.served_by} == in_reach & set(placement.centers)
        forced = with_keys(case, existing=[*case.existing, node])
        assert found.cost_with == (forced.optimum() + case.cost_of({node}) if node in case.candidates else None)
        assert found.proved["cost_with"] == (node in case.candidates)


@pytest.mark.parametrize("ranking", [["radius"], ["distance"], ["changes", "cost"]], ids=",".join)
@pytest.mark.parametrize("seed", range(3))
def test_a_forced_site_is_paid_from_the_budget_under_any_objective(ranking, seed):
    question = Question(seed, ranking)
    if math.inf in min(map(question.values, question.placements())):
        return
    placement = centerplace.place(question.case.graph, **question.keywords)
    for node in sorted(question.case.candidates - set(placement.centers))[:2]:
        options = [
            (*question.values(each), question.value("cost", each)) for each in question.placements() if node in each
        ]
        found = centerplace.explain(placement, node)
        if options and math.inf not in min(options):
            values = [score.value for score in found.replanned.objectives[: len(ranking)]]
            assert (*values, found.cost_with) == pytest.approx(min(options))
        elif not options:
            assert (found.cost_with, "budget" in found.obstacle) == (None, True)


@pytest.mark.parametrize("seed", range(10))
def test_with_capacities_a_replacement_or_a_forced_site_carries_the_load(seed):
    case = random_load_case(seed)
    if not (options := case.valid_placements()):
        return
    placement = centerplace.place(case.graph, **case.keywords)
    centers = set(placement.centers)
    for center in placement.new[:1]:
        found, others = centerplace.explain(placement, center), centers - {center}
        assert set(found.replacements) == {site for site in case.candidates - centers if others | {site} in options}
        assert bool(found.needed_by) == (others not in options)
    for site in sorted(case.candidates - centers)[:1]:
        assert centerplace.explain(placement, site).cost_with == min(case.cost_of(c) for c in options if site in c)


def located_cases_with_short_clients():
    for seed in itertools.count():
        case, rng = random_case(seed), random.Random(seed)
        if isinstance(case.keywords["radius"], int) and case.short() and len(case.outcomes) < 300:
            for node in case.graph:
                case.graph.nodes[node].update(lat=0, lon=rng.uniform(0, 9))
            yield case


@pytest.mark.parametrize("case", list(itertools.islice(located_cases_with_short_clients(), 10)))
def test_the_cure_is_the_shortest_of_all_links_that_help(case):
    placement = centerplace.place(case.graph, **case.keywords)
    if not placement.shortfall:
        return
    client, helping = placement.shortfall[0].node, {}
    grouped = [set(pair) for group in case.keywords["groups"].values() for pair in group["links"]]
    cure = centerplace.explain(placement, client).cure
    for ends in itertools.combinations(sorted(case.network), 2):
        if "groups" in case.keywords["survive"] and set(ends) in grouped:
            return  # brute force would put the new link in the group of its twin
        graph = case.graph.copy()
        graph.add_edge(*ends, metric=1)
        possible = with_keys(case, graph).short().get(client, case.failures[client] + 1)
        if possible > case.short()[client]:
            helping[abs(graph.nodes[ends[0]]["lon"] - graph.nodes[ends[1]]["lon"])] = set(ends), possible - 1
    assert (cure and (set(cure.link), cure.survives)) == (helping[min(helping)] if helping else None)
    assert cure is None or (cure.is_shortest and cure.km == pytest.approx(111.195 * min(helping), abs=0.01))


def test_without_coordinates_a_cure_is_not_called_the_shortest():
    placement = centerplace.place(nx.path_graph("abcd"), survive="links", radius=3, candidates=["a"], clients=["d"])
    found = centerplace.explain(placement, "d")
    assert (found.cure.link, found.cure.survives, found.proved["cure"]) == (("d", "a"), 1, False)


def test_a_short_client_of_a_table_is_told_the_nearest_candidate_out_of_reach(tmp_path):
    (tmp_path / "rtt.csv").write_text("from,a,b,c\na,0,30,70\nb,30,0,54\nc,70,61,0\n")
    placement = centerplace.place({"path": str(tmp_path / "rtt.csv"), "format": "distances"}, radius="50 ms")
    found = centerplace.explain(placement, "c")
    assert (found.cure, found.next_candidate.site, found.next_candidate.distance) == (None, "b", 61)


def test_under_the_radius_objective_a_center_is_needed_to_keep_that_radius():
    placement = centerplace.place(nx.path_graph("abcdef"), objective="radius", budget=2, failures=0)
    found = centerplace.explain(placement, "b")
    assert ([client.node for client in found.needed_by], found.replacements) == (["a", "b", "c"], ())
    assert found.replanned.objectives[0].value == 2


def test_under_a_budget_those_left_out_already_do_not_count_as_needing_a_center():
    graph = nx.disjoint_union(nx.star_graph(3), nx.star_graph(2))
    found = centerplace.explain(centerplace.place(graph, budget=1, failures=0), 0)
    assert [client.node for client in found.needed_by] == [0, 1, 2, 3]
    assert (found.replanned.objectives[0].value, found.replanned.added) == (3, (4,))


def test_a_center_that_only_the_load_needs_names_the_overload_and_the_sites_with_room():
    graph = nx.complete_graph("abcde")
    nx.set_node_attributes(graph, {"a": 3, "b": 3, "c": 3, "d": 1, "e": 2}, "room")
    found = centerplace.explain(centerplace.verify(graph, list("abc"), capacity="room"), "a")
    assert (found.overload_without.load, found.overload_without.capacity) == (5, 3)
    assert ({client.node for client in found.needed_by}, found.replacements) == (set("abcde"), ("e",))


def test_what_there_is_no_time_for_is_not_called_proved():
    placement = centerplace.place(nx.cycle_graph(30), radius=2, survive="links")
    found = centerplace.explain(placement, placement.centers[0], time_limit=1e-9)
    assert not found.proved["replacements"]
    assert not found.proved["cost_without"] or found.cost_without == placement.cost
