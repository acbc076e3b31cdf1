import json

import pytest

from centerplace.errors import InputError
from tests.topology.helpers import nodes, noted, pairs, read
from tests.topology.samples import SAMPLES


@pytest.mark.parametrize("links", ["", "  links:\n", "  links: []\n"])
def test_a_containerlab_lab_without_links(tmp_path, links):
    text = f"name: solo\ntopology:\n  kinds: {{linux: {{image: alpine}}}}\n  nodes:\n    ash: {{kind: linux}}\n{links}"
    topology = read(tmp_path, "solo.yml", text)
    assert (topology.format, nodes(topology)) == ("containerlab", {"ash": {"kind": "linux", "image": "alpine"}})


def test_cml_keeps_ports_and_not_configurations(tmp_path):
    topology = read(tmp_path, "lab.yaml", SAMPLES["cml.yaml"][1])
    assert nodes(topology)["1"] == {"node_definition": "iosv", "original_id": "n0"}
    assert topology.link_attributes == {"source_port": ["Gi0/0", None], "latency_ms": [None, 20]}


def test_gns3_version_1(tmp_path):
    devices = [{"id": number, "properties": {"name": name}} for number, name in enumerate("ab")]
    lab = {"nodes": devices, "links": [{"source_node_id": 0, "destination_node_id": 1}]}
    assert pairs(read(tmp_path, "old.gns3", json.dumps({"topology": lab}))) == ["a-b"]


@pytest.mark.parametrize(
    "links",
    [
        "[a-b, b-c]",
        "[{a: , b: {ipv4: 1}, bandwidth: 10}, [b, c], c]",
        "[{interfaces: [{node: a}, b]}, {b.ipv4: 7, c: }]",
        "[{group: core, members: [a-b, b-c]}]",
        "{core: [[a, b]], edge: {west: [b-c]}}",
        "[{lag.members: [a-b]}, {lag: {members: [b-c]}}]",
        "\nvlans: {red: {links: [a-b, b-c]}}",
        "[a-b]\nvrfs: {red: {links: [b-c]}}",
    ],
)
def test_each_form_of_a_netlab_link(tmp_path, links):
    topology = read(tmp_path, "topology.yml", f"nodes: [a, b, c]\nlinks: {links}\n")
    assert (topology.format, topology.names, pairs(topology)) == ("netlab", [*"abc"], ["a-b", "b-c"])


def test_netlab_groups_may_create_their_members(tmp_path):
    text = "groups: {_auto_create: True, core: {members: [a, b]}, all: [core, c]}\nlinks: [a-b]\n"
    assert nodes(read(tmp_path, "topology.yml", text)) == {
        "a": {"group": "core"},
        "b": {"group": "core"},
        "c": {"group": "all"},
    }


def test_a_netlab_lan_links_every_pair_and_says_what_that_leaves_out(tmp_path):
    topology = read(tmp_path, "topology.yml", "nodes: [a, b, c]\nlinks: [[a, b, c]]\n")
    assert (pairs(topology), noted(topology, "shared segment", "does not cover")) == (["a-b", "a-c", "b-c"], True)


@pytest.mark.parametrize(
    ("rest", "phrase"),
    [
        ("links: [ash-elm, ash-elmm]", 'did you mean "elm"'),
        ("links: [ash-elm, {ash: , elmm: }]", 'did you mean "elm"'),
        ("plugin: [fabric]\nfabric.spines: 2", "netlab create"),
    ],
)
def test_a_netlab_file_that_cannot_be_read_whole_is_refused(tmp_path, rest, phrase):
    with pytest.raises(InputError, match=phrase):
        read(tmp_path, "topology.yml", f"nodes: [ash, elm]\n{rest}\n")


@pytest.mark.parametrize("links", ["[[1, 2, 3]]", "[1 - 2]", "{1: [2]}", "[{1: 1, 2: 2}]"])
def test_plain_yaml_is_not_taken_for_netlab(tmp_path, links):
    topology = read(tmp_path, "net.yaml", f"nodes: [1, 2, 3]\nlinks: {links}\n")
    assert (topology.format, pairs(topology)) == ("yaml", ["1-2"])
