import json

import pytest

from centerplace.errors import InputError
from tests.topology.helpers import noted, pairs, read


def port(device, name="e0", kind="interface", key=None):
    return {"object_type": f"dcim.{kind}", "object": {"name": name, "device": {"id": key or device, "name": device}}}


def circuit(side):
    return {"object_type": "circuits.circuittermination", "object": {"circuit": {"cid": "W7"}, "term_side": side}}


def page(*ends, first=1, **keys):
    cables = [
        {"id": key, "a_terminations": a, "b_terminations": b, "length": 1.5, "length_unit": {"value": "km"}}
        for key, (a, b) in enumerate(ends, first)
    ]
    return {"count": len(cables), "next": None, "results": cables} | keys


def load(folder, document, **options):
    return read(folder, "cables.json", json.dumps(document), **options)


def test_circuits_breakouts_and_namesakes(tmp_path):
    topology = load(
        tmp_path,
        page(
            ([port("a")], [circuit("A")]),
            ([circuit("Z")], [port("b")]),
            ([port("a", "e1")], [port("sw", key=7), port("sw", key=8)]),
            ([port("c")], []),
        ),
    )
    assert (topology.format, pairs(topology)) == ("netbox-json", ["a-b", "a-sw (7)", "a-sw (8)"])
    assert topology.link_attributes["length_km"] == [None, 1.5, 1.5]
    assert "c" in topology.names
    assert not noted(topology, "only part")


def test_a_path_through_panels_and_a_circuit(tmp_path):
    document = page(
        ([port("a")], [port("p", "1", "frontport")]),
        ([port("p", "1", "rearport")], [circuit("A")]),
        ([circuit("Z")], [port("b")]),
    )
    assert pairs(load(tmp_path, document)) == ["a-p", "b-p"]
    assert pairs(load(tmp_path, document, trace_panels=True)) == ["a-b"]


def test_one_page_is_only_part_and_all_pages_are_whole(tmp_path):
    one = page(([port("a")], [port("b")]), count=2, next="https://netbox.example/api/dcim/cables/?offset=1")
    two = page(([port("b", "e1")], [port("c")]), first=2, count=2)
    assert noted(load(tmp_path, one), "only part", "1 of 2")
    whole = load(tmp_path, [one, two, two])
    assert (pairs(whole), noted(whole, "only part")) == (["a-b", "b-c"], False)


def test_the_form_before_version_3_3(tmp_path):
    cable = {f"termination_{side}_type": "dcim.interface" for side in "ab"}
    cable |= {f"termination_{side}": port(side)["object"] for side in "ab"}
    assert pairs(load(tmp_path, [cable])) == ["a-b"]


def test_ends_without_devices_are_refused(tmp_path):
    bare = [{"object_type": "dcim.interface", "object_id": 4}]
    with pytest.raises(InputError, match="cable 1 does not say which device"):
        load(tmp_path, page((bare, bare)))
