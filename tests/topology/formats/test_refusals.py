"""Files that are no network are refused with what they seem to be."""

import pytest

from centerplace.errors import InputError
from centerplace.topology import load_topology
from tests.topology.helpers import read


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ('<?xml version="1.0"?>\n<osm version="0.6">\n<node id="1" lat="5" lon="6"/>\n</osm>', "OpenStreetMap.*OSMnx"),
        ("<inventory>\n<a>b</a> <c>d</c>\n</inventory>", "XML that starts with <inventory>"),
        ('{"osm3s": {}, "elements": [{"type": "way", "nodes": [1, 2]}]}', "OpenStreetMap"),
        ('{"type": "Topology", "arcs": [], "objects": {}}', "TopoJSON.*GeoJSON"),
        ('{"count": 1, "next": null, "results": [{"name": "r1"}]}', "/api/dcim/cables/"),
        ('{"links": {"self": "https://example.org/1", "next": "https://example.org/2"}}', "web addresses"),
        ('{"nodes": ["a", "b"], "cables": [{"x": "a", "y": "b"}]}', '"cables" seems to hold the links'),
        ('{"nodes": [{"id": "a", "neighbors": ["b"]}, {"id": "b"}]}', 'not read from a node\'s "neighbors"'),
        ("[[12.5, 55.1], [12.7, 55.3]]", "coordinates"),
        ("[[0, 1, 0], [1, 0, 1], [0, 1, 0]]", "matrix"),
        ('{"colour": "red"}', "its keys are colour; write the network as"),
        ("---\napiVersion: v1\nkind: Pod\nmetadata: {}\n", "Kubernetes"),
    ],
)
def test_the_refusal_names_the_kind_and_the_cure(tmp_path, text, phrase):
    with pytest.raises(InputError, match=phrase):
        read(tmp_path, "download", text)


def test_a_folder_without_logs_is_refused(tmp_path):
    (tmp_path / "links.csv").write_text("a,b\n")
    for options in ({}, {"format": "csv"}):
        with pytest.raises(InputError, match=r"is a folder.*name a file in it"):
            load_topology(tmp_path, **options)
