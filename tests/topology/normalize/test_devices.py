"""One cable seen from both ends, and one device under two names."""

import numpy as np
import pytest

from centerplace.topology import load_topology
from tests.topology.helpers import nodes, noted, pairs, read

HEADER = "Device A,Port A,Device B,Port B\n"


@pytest.mark.parametrize(
    ("rows", "cables"),
    [
        ("a,Gi0/1,b,GigabitEthernet0/2\nb,'Gig 0/2',a,GE0/1\n", 1),
        ('a,Et1,b,"""Ethernet2"""\nb,Et2,a,Ethernet1\n', 1),
        ("a,XGE1/0/1,b,Te1/1\nb,TenGigE1/1,a,Ten-GigabitEthernet1/0/1\n", 1),
        ("a,ge-0/0/0,b,526\nb,ge-0/0/1,a,ge-0/0/0.0\n", 1),
        ("a,1,b,Port 2\nb,2,a,Port 1\n", 1),
        ("a,Gi0/1,b,Gi0/2\na,Gi0/1,b,Gi0/2\nb,Gi0/2,a,Gi0/1\n", 1),
        ("a,Gi0/1,b,Gi0/1\nb,Gi0/2,a,Gi0/2\n", 2),
        ("a,Gi1/1,b,Gi1/1\nb,Te1/1,a,Te1/1\n", 2),
        ("a,Gi0/1,b,Gi0/1\na,Gi0/2,b,Gi0/2\nb,Gi0/2,a,Gi0/2\nb,Gi0/3,a,Gi0/3\n", 3),
    ],
)
def test_ports_tell_how_many_cables_there_are(tmp_path, rows, cables):
    assert pairs(read(tmp_path, "net.csv", f"{HEADER}{rows}b,e9,c,e9\n")) == ["a-b"] * cables + ["b-c"]


def test_ports_count_in_any_format_unless_an_option_says_otherwise():
    ports = [{"source_port": one, "target_port": other} for one, other in (("Gi0/1", "eth2"), ("Ethernet2", "Gig0/1"))]
    network = {"links": [["a", "b", ports[0]], ["b", "a", ports[1]]]}
    assert pairs(load_topology(network)) == ["a-b"]
    assert pairs(load_topology(network, directed=False)) == ["a-b", "a-b"]


@pytest.mark.parametrize("name", ["net.csv", "net.txt"])
def test_a_short_name_and_its_full_name_are_one_device(tmp_path, name):
    topology = read(tmp_path, name, "ash elm.corp.example\nelm ASH.corp.example\nelm oak.corp.example\n")
    assert set(pairs(topology)) == {"ash-elm", "elm-oak.corp.example"}
    assert topology.aliases == {"elm.corp.example": "elm", "ASH.corp.example": "ash"}
    assert noted(topology, "elm.corp.example is elm")
    assert topology.without(np.array([True, False, False])).aliases == {"elm.corp.example": "elm"}


@pytest.mark.parametrize(
    "network",
    [
        {"links": [["r1", "x"], ["r1.north.example", "x"], ["r1.south.example", "x"]]},
        {"links": [["St", "x"], ["St.Louis", "x"], ["10", "x"], ["10.0.0.1", "x"]]},
        {"links": [["ash", "ash.corp.example"]]},
        {"nodes": ["ash", "ash.corp.example"]},
    ],
)
def test_names_that_may_be_two_devices_stay_apart(network):
    topology = load_topology(network)
    assert set(topology.names) == {
        *network.get("nodes", ()),
        *(end for link in network.get("links", ()) for end in link),
    }


def test_a_table_of_nodes_may_use_the_other_name(tmp_path):
    (tmp_path / "sites.csv").write_text("host,rent\nash.corp.example,4\nelm.corp.example,5\n")
    topology = read(tmp_path, "net.csv", "From,To\nash,elm\n", nodes=tmp_path / "sites.csv")
    assert (nodes(topology), topology.aliases["ash.corp.example"]) == ({"ash": {"rent": 4}, "elm": {"rent": 5}}, "ash")
