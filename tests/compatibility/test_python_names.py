"""The public Python names and their arguments. A release may add to these lists, and never take from them."""

import inspect
from operator import attrgetter

import networkx as nx
import pytest

import centerplace
from centerplace import problems

ARGUMENTS = {
    "place": "(topology, *, out=None, export=(), progress=None, **settings)",
    "verify": "(topology, centers, **settings)",
    "run": "(scenario, *, out=None, export=(), progress=None, **settings)",
    "explain": "(report, node, *, time_limit=None)",
    "compare": "(a, b, *, out=None)",
    "load_topology": "(location, /, **options)",
    "solve": "(instance, method='auto', *, progress=None, **settings)",
    "Multicover": "(matrix, demands=1, costs=1)",
    "Multicover.from_rows": "(rows, demands=1, costs=1, *, columns=None)",
    "problems.set_cover": "(sets, *, demand=1, costs=None, elements=None)",
    "problems.test_set": "(sets, *, demand=1, costs=None, elements=None)",
    "problems.hitting_set": "(sets, *, demand=1, costs=None)",
    "problems.vertex_cover": "(graph, *, demand=1, costs=None)",
    "problems.dominating_set": "(graph, *, demand=1, costs=None)",
    "problems.feedback_edge_set": "(graph, *, max_length, demand=1, costs=None)",
    "problems.read_problem": "(source, *, problem=None, demand=1, max_length=None, costs=None, **options)",
    "problems.Problem.solve": "(self, method='auto', *, progress=None, **settings)",
    "problems.Problem.to_mps": "(self)",
}
SOLVER_SETTINGS = "time_limit=10.0, seed=0, threads=None, iterations=None, gamma=0.25, variant='paper'"
ATTRIBUTES = {
    "Placement": """centers new existing unneeded cost lower_bound gap status shortfall protected protected_bound
        left_out notes interrupted topology to_dict alternatives shared_centers""",
    "Audit": "ok unprotected forbidden centers cost shortfall notes to_dict",
    "Topology": "names node_count links link_count node_attributes link_attributes notes to_networkx",
    "Solution": "chosen cost lower_bound status gap lp_bound ratio stages rnd notes interrupted",
    "Progress": "stage cost lower_bound gap seconds protected protected_bound",
    "InputError": "message source line",
    "Explanation": "node is_center needed_by replacements cost_without cost_with served_by serves cure proved to_dict",
    "Comparison": "added removed kept a b notes to_dict",
    "Alternative": "centers cost objectives distances as_good is_proved added removed",
}


def test_the_exported_names():
    errors = {"CenterplaceError", "InputError", "LimitError", "InfeasibleError"}
    assert set(centerplace.__all__) == errors | set(ATTRIBUTES) | {name for name in ARGUMENTS if "." not in name}
    assert set(problems.__all__) == {name.split(".")[1] for name in ARGUMENTS if name.startswith("problems.")}
    assert all(issubclass(getattr(centerplace, name), centerplace.CenterplaceError) for name in errors)
    assert issubclass(centerplace.LimitError, centerplace.InputError)


@pytest.mark.parametrize("name", ARGUMENTS)
def test_arguments(name):
    parameters = inspect.signature(attrgetter(name)(centerplace)).parameters.values()
    now = str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))
    spelled_out = ARGUMENTS[name].replace("**settings", SOLVER_SETTINGS) if name.endswith("solve") else ARGUMENTS[name]
    assert now == spelled_out


def test_attributes():
    moments, path = [], nx.path_graph(3)
    results = [
        centerplace.place(path, progress=moments.append),
        centerplace.verify(path, [0]),
        centerplace.load_topology(path),
        problems.vertex_cover(path).solve(),
        moments[0],
        centerplace.InputError("wrong"),
        centerplace.explain(centerplace.place(path), 0),
        centerplace.compare([0], centerplace.place(path)),
        centerplace.place(nx.cycle_graph(3), alternatives=1).alternatives[0],
    ]
    for result, (kind, names) in zip(results, ATTRIBUTES.items(), strict=True):
        assert isinstance(result, getattr(centerplace, kind))
        assert [name for name in names.split() if not hasattr(result, name)] == []
