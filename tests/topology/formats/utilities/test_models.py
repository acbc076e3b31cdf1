import itertools
import json

import pytest

from centerplace.errors import InputError
from tests.topology.helpers import nodes, noted, pairs, read


def test_an_isolated_bus_has_no_links(tmp_path):
    text = "mpc.bus = [1 3; 2 4; 3 1];\nmpc.branch = [1 2; 2 3; 1 3];\n"
    topology = read(tmp_path, "case.m", text)
    assert (pairs(topology), noted(topology, "isolated", "ignore: {type: 4}")) == (["1-3"], True)


@pytest.mark.parametrize(("option", "km"), [("Unit LPS", 1), ("UNITS cmh", 1), ("unit GPM", 0.3048)])
def test_epanet_takes_the_start_of_a_keyword(tmp_path, option, km):
    text = f"[JUNCTIONS]\na 1\nb 1\n[PIPES]\np a b 1000\n[OPTIONS]\n{option}\n[END]\n"
    assert read(tmp_path, "net.inp", text).link_attributes["length_km"] == [km]


def gnpy(*chains):
    """Write chains of elements, whose first letters give their types. `f40` is a fibre of 40 km."""
    elements = {}
    for uid in " ".join(chains).split():
        kind = {"r": "Roadm", "t": "Transceiver", "f": "Fiber", "e": "Edfa"}[uid[0]]
        elements[uid] = {"uid": uid, "type": kind, "metadata": {"location": {"city": uid[1:], "latitude": 0}}}
        if kind == "Fiber":
            elements[uid]["params"] = {"length": 1000 * int(uid[1:]), "length_units": "m"}
    steps = (step for chain in chains for step in itertools.pairwise(chain.split()))
    return json.dumps(
        {"elements": [*elements.values()], "connections": [{"from_node": a, "to_node": b} for a, b in steps]}
    )


def test_a_chain_of_fibres_and_amplifiers_is_one_link(tmp_path):
    topology = read(tmp_path, "net.json", gnpy("tA rA e1 f40 e2 f30 rB tB", "tB rB f71 rA tA", "rB f5 tC", "rA f9"))
    assert list(topology.link_records()) == [("A", "B", {"length_km": 71}), ("B", "C", {"length_km": 5})]
    assert nodes(topology)["A"] == {"city": "A", "original_id": "rA"}
    assert noted(topology, "no far end", "rA")


@pytest.mark.parametrize("chains", [("rA f1 rB", "f1 rC"), ("rA f1 e1 f1",)])
def test_a_chain_that_branches_or_loops_is_refused(tmp_path, chains):
    with pytest.raises(InputError, match='branch or join at "f1"'):
        read(tmp_path, "net.json", gnpy(*chains))


def test_an_element_of_an_unknown_type_is_refused(tmp_path):
    with pytest.raises(InputError, match='did you mean "Roadm"'):
        read(tmp_path, "net.json", gnpy("rA f1 rB").replace("Roadm", "ROADM"))
