"""The page's what-if, in Chromium: against the audit that `verify` runs, and click by click."""

import itertools
import random

import networkx as nx
import pytest

from centerplace.planning.planner import plan
from centerplace.report.page import render_page
from centerplace.scenario.loading import scenario_from
from centerplace.topology import load_topology
from tests.brute_force import random_case
from tests.report.page.samples import click_middle, fate, find, ladder, placed, rows

FATES_AFTER_EACH = """sets => sets.map(failures => {
  dispatchEvent(new HashChangeEvent("hashchange", {newURL: "#fail=" + failures}));
  const names = fate => [...document.querySelectorAll(`#fate-${fate} .name`)].map(name => name.textContent);
  return {stranded: names("stranded"), cutOff: names("cutOff")};
})"""


def failure_sets(model):
    """Every set of failures that the scenario speaks of, smallest first."""
    numbers = {
        "center": model.candidates.nonzero()[0],
        "node": range(model.topology.node_count),
        "link": range(len(model.topology.links)),
        "group": range(len(model.groups)),
    }
    parts = [f"{kind}:{n}" for kind in numbers if f"{kind}s" in model.scenario.survive for n in numbers[kind]]
    sizes = range(1, model.failures[model.clients].max() + 1)
    return [failures for size in sizes for failures in itertools.combinations(parts, size)]


def telling_placements():
    """Random scenarios with too few centers, so that failures strand someone."""
    for seed in itertools.count():
        case, rng = random_case(seed), random.Random(seed)
        centers = {site for site in sorted(case.candidates) if rng.random() < 0.5} | case.existing
        placement = placed(case.graph, centers, **case.keywords)
        if placement.audit.stranded.sizes.any() and len(failure_sets(placement.model)) < 200:
            yield placement


@pytest.fixture(scope="module")
def placements():
    return list(itertools.islice(telling_placements(), 16))


def test_the_random_scenarios_cover_every_rule(placements):
    scenarios = [placement.scenario for placement in placements]
    assert {kind for scenario in scenarios for kind in scenario.survive} == {"centers", "nodes", "links", "groups"}
    assert {scenario.radius.in_hops for scenario in scenarios} == {True, False}
    assert any(scenario.isolated == "excuse" and "links" in scenario.survive for scenario in scenarios)
    assert any(placement.audit.short.sizes.any() for placement in placements)


def test_every_failure_set_strands_and_cuts_off_those_whom_verify_names(show, placements):
    for placement in placements:
        model, sets = placement.model, failure_sets(placement.model)
        fewest = {"stranded": {}, "cutOff": {}}
        for failures, fates in zip(sets, show(render_page(placement)).evaluate(FATES_AFTER_EACH, sets), strict=True):
            for name, clients in fates.items():
                for client in clients:
                    if len(failures) <= model.failures[model.topology.index[client]]:
                        fewest[name].setdefault(client, len(failures))
        unprotected = {str(client.node): len(client.failures) for client in placement.audit.unprotected}
        short = {str(client.node): client.possible for client in placement.shortfall}
        never_served = {client for client, size in [*unprotected.items(), *short.items()] if size == 0}
        assert fewest["stranded"] == {c: size for c, size in unprotected.items() if c not in never_served}
        assert fewest["cutOff"] == {c: size for c, size in short.items() if c not in never_served}


def test_clicks_on_a_center_stop_it_then_fail_its_node_then_restore_it(show):
    graph = nx.star_graph(["hub", "west", "east"])
    nx.set_node_attributes(graph, {"hub": 0, "west": -500, "east": 500}, "x")
    nx.set_node_attributes(graph, 0, "y")
    page = show(render_page(placed(graph, ["hub", "east"], radius=2)))
    page.check("#mode-fail")
    click_middle(page)
    assert rows(page, "#fate-failedOver") == [["hub", "to east, 1 hop"], ["west", "to east, 2 hops"]]
    assert "No client loses service" in page.text_content("#verdict")
    assert "within the plan's promise" in page.text_content("#verdict")
    click_middle(page)
    assert (fate(page, "failedOver"), fate(page, "stranded")) == ([], ["west"])
    assert "1 client loses service" in page.text_content("#verdict")
    assert "no promise about node failures" in page.text_content("#verdict")
    click_middle(page)
    assert page.text_content("#verdict") == page.text_content("#outcome") == ""


def test_a_click_cuts_a_link_and_the_address_remembers_it(show):
    page = show(render_page(placed(ladder(), "acde", survive="links")))
    find(page, "b")
    assert [row[:2] for row in rows(page, "#its-centers")] == [
        ["a", "primary, 1 hop"],
        ["c", "standby, 1 hop"],
        ["e", "standby, 1 hop"],
    ]
    page.click("#zoom-fit")
    page.check("#mode-fail")
    click_middle(page)
    assert [row[0] for row in rows(page, "#its-centers")] == ["a", "c"]
    page.reload()
    assert page.locator(".chip").all_text_contents() == ["link b – e"]


def test_parallel_links_fail_one_at_a_time(show):
    page = show(render_page(placed(ladder(), "af", survive="links")))
    find(page, "b")
    page.get_by_label("Cut a – b (1 of 2)").click()
    assert fate(page, "stranded") == []
    page.get_by_label("Cut a – b (2 of 2)").click()
    assert fate(page, "stranded") == ["b"]
    assert "beyond the 1 failure" in page.text_content("#verdict")


def test_a_group_fails_as_one_and_an_isolated_client_is_excused(show):
    groups = {"duct": {"links": [["b", "c"], ["c", "f"]]}}
    page = show(render_page(placed(ladder(), "bdf", survive="groups", groups=groups, isolated="excuse")))
    page.click("#groups .switch")
    assert (fate(page, "excused"), fate(page, "stranded")) == (["c"], [])
    page.get_by_text("Restore all").click()
    assert page.get_attribute("#groups .switch", "aria-pressed") == "false"


def test_a_short_client_shows_what_cuts_it_off(show):
    graph = nx.path_graph(["stub", "gate", "site"])
    page = show(render_page(placed(graph, ["site"], radius=2, survive="nodes", candidates=["site"], clients=["stub"])))
    find(page, "stub")
    page.get_by_text("Show what cuts it off").click()
    assert page.locator(".chip").all_text_contents() in (["node gate"], ["node site"])
    assert fate(page, "cutOff") == ["stub"]


def test_a_path_of_just_the_radius_is_in_reach(show):
    graph = nx.Graph([("a", "b", {"metric": 0.1}), ("b", "c", {"metric": 0.2}), ("c", "d", {"metric": 0.001})])
    page = show(render_page(placed(graph, "a", failures=0, radius={"attribute": "metric", "max": 0.3})))
    find(page, "a")
    assert rows(page, "#its-clients") == [
        ["a", "primary, here"],
        ["b", "primary, 0.1 metric"],
        ["c", "primary, 0.3 metric"],
    ]


def test_an_address_with_failures_that_do_not_exist_is_ignored(show):
    page = show(render_page(placed(ladder(), "be")))
    page.evaluate(FATES_AFTER_EACH, [["node:6", "link:-1", "group:0", "constructor:1", "node:01", "node:5"]])
    assert page.locator(".chip").all_text_contents() == ["node f"]


def test_under_a_budget_the_verdict_owns_up_to_those_left_out(show):
    page = show(render_page(plan(scenario_from({"budget": 2}), load_topology(nx.path_graph("abcdefg")))))
    page.locator("#busiest .switch").first.click()
    assert f"{len(fate(page, 'unserved'))} never served" in page.text_content("#verdict")
    assert "breaks" not in page.text_content("#verdict")
    assert set(fate(page, "stranded") + fate(page, "unserved")) <= {row[0] for row in rows(page, "#left-out")}
