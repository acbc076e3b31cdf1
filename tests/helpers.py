from centerplace.planning.planner import plan
from centerplace.scenario.loading import scenario_from
from centerplace.scenario.resolving import resolve

EVERYTHING = ["centers", "nodes", "links"]


def links_of(text):
    """`a-b b-c` as an inline topology."""
    return {"links": [link.split("-") for link in text.split()]}


def model_of(topology, **keywords):
    return resolve(scenario_from({"topology": topology, **keywords}))


def planned(topology, **keywords):
    return plan(scenario_from({"topology": topology, **keywords}))


def by_name(model, values):
    return dict(zip(model.topology.names, values.tolist(), strict=True))


def picked(model, mask):
    return {name for name, is_picked in by_name(model, mask).items() if is_picked}
