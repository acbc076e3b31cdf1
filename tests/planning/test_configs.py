"""The worked scenarios, against an integer program that is written out in full."""

from pathlib import Path

import networkx as nx
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from centerplace import Multicover
from centerplace.planning.planner import plan
from centerplace.scenario.loading import load_scenario
from tests.brute_force import Case

CONFIGS = Path(__file__).parents[2] / "configs"


def spelled_out(model):
    """The model as a case for the brute force, with lengths in whole millionths."""
    scenario, graph = model.scenario, nx.MultiGraph()
    graph.add_nodes_from(range(model.topology.node_count))
    links = model.topology.links.tolist()
    graph.add_edges_from(
        (*ends, {"metric": round(n * 1e6)}) for ends, n in zip(links, model.measure.lengths, strict=True)
    )
    keywords = {key: getattr(model, key).nonzero()[0].tolist() for key in ("clients", "candidates", "existing")}
    keywords["critical"] = [{"nodes": [node], "failures": count} for node, count in enumerate(model.failures)]
    keywords["radius"] = {"max": round(model.radius.max * 1e6)}
    return Case(graph, keywords | {"failures": 0, "survive": scenario.survive, "isolated": scenario.isolated})


def optimum(model):
    case = spelled_out(model)
    rows = {sites & case.candidates for _, _, sites in case.outcomes} - {frozenset()}
    matrix = Multicover.from_rows(rows, columns=len(model.costs)).matrix
    return milp(model.costs, constraints=LinearConstraint(matrix, 1), integrality=1, bounds=Bounds(0, 1)).fun


@pytest.mark.parametrize(("name", "centers"), [("germany50", 24), ("germany50-paths", 11)])
def test_germany50_has_its_known_optima(name, centers):
    placement = plan(load_scenario(CONFIGS / f"{name}.yaml"))
    assert (len(placement.centers), placement.lower_bound, placement.status) == (centers, centers, "optimal")


@pytest.mark.parametrize(
    ("name", "overrides"),
    [
        ("campus", {}),
        ("installed-base", {}),
        ("controllers", {"critical": None}),
        ("shared-ducts", {"survive": "nodes"}),
    ],
)
def test_the_cost_is_the_full_programs(name, overrides):
    placement = plan(load_scenario(CONFIGS / f"{name}.yaml", overrides))
    assert placement.cost == placement.lower_bound == pytest.approx(optimum(placement.model))


def test_each_scenario_shows_what_its_comments_say():
    campus, base, ducts, controllers = (
        plan(load_scenario(CONFIGS / f"{name}.yaml"))
        for name in ("campus", "installed-base", "shared-ducts", "controllers")
    )
    assert [short.node for short in campus.shortfall] == ["hall-a"]
    assert base.new and base.unneeded
    assert ducts.cost > plan(load_scenario(CONFIGS / "shared-ducts.yaml", {"survive": "centers,nodes,links"})).cost
    assert "200 km per ms" in controllers.notes[0]
