import pytest

from centerplace.errors import InputError
from centerplace.topology import load_topology
from centerplace.topology.sources.builtin import listing
from tests.topology.helpers import nodes, noted


def test_a_real_network_has_names_degrees_and_lengths():
    topology = load_topology("topohub:SNDlib/Germany50")
    assert (topology.source, topology.node_count, topology.link_count) == ("topohub:sndlib/germany50", 50, 88)
    assert nodes(topology)["Berlin"]["lat"] == pytest.approx(52.5, abs=0.1)
    assert nodes(topology)["Berlin"]["lon"] == pytest.approx(13.4, abs=0.1)
    assert 20 < min(topology.link_attributes["length_km"]) < max(topology.link_attributes["length_km"]) < 300


@pytest.mark.parametrize("name", ["sndlib/france", "sndlib/india35"])
def test_a_drawing_has_no_degrees_and_no_lengths(name):
    topology = load_topology(f"topohub:{name}")
    assert set(topology.node_attributes) - {"original_id"} == {"x", "y"}
    assert not topology.link_attributes
    assert noted(topology, "drawing")


def test_a_synthetic_network_has_lengths_on_a_plane():
    topology = load_topology("topohub:gabriel/25/0")
    one, other, values = next(topology.link_records())
    points = [complex(nodes(topology)[end]["x"], nodes(topology)[end]["y"]) for end in (one, other)]
    assert values["length_km"] == pytest.approx(abs(points[0] - points[1]), abs=0.02)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("sndlib/germany5", "did you mean topohub:sndlib/germany50"),
        ("polska", "did you mean topohub:sndlib/polska"),
        ("sndlib/Aarnet", "did you mean topohub:topozoo/Aarnet"),
        ("sndlib", "name one network"),
        ("", "name one network"),
        ("../data/sndlib/polska", "no such network"),
    ],
)
def test_a_wrong_name_gets_suggestions(typed, message):
    with pytest.raises(InputError, match=message):
        load_topology(f"topohub:{typed}")


def test_listing():
    assert listing("topohub:gabriel/")[:2] == ["topohub:gabriel/5/0", "topohub:gabriel/5/1"]
    assert "topohub:topozoo/Abilene" in listing("topohub:")
    assert listing("topohub:sndlib/polska") == listing("sndlib") == []
