import pytest

from centerplace.errors import InputError
from tests.topology.helpers import nodes, noted, pairs, read


@pytest.mark.parametrize(
    "text",
    [
        "ID,Termination A,Termination B,Device A,Device B,Rack A,Rack B\n1,e0,e0,a,b,r,r\n2,e1,e1,b,a,r,r\n",
        "ID,Label,Side A,Termination A,Side B,Termination B\n1,,a,e0,b,e0\n2,,b,e1,a,e1\n",
        "side_a_device,side_a_type,side_a_name,side_b_device,side_b_type,side_b_name\n"
        "a,dcim.interface,e0,b,dcim.interface,e0\nb,dcim.interface,e1,a,dcim.interface,e1\n",
    ],
)
def test_each_row_is_a_cable_between_devices(tmp_path, text):
    topology = read(tmp_path, "cables.csv", text)
    assert (topology.names, pairs(topology)) == (["a", "b"], ["a-b", "a-b"])


@pytest.mark.parametrize(
    "text",
    [
        "termination_a_type,termination_a_id,termination_b_type,termination_b_id\ndcim.interface,1,dcim.interface,2\n",
        "ID,Label,Termination A,Termination B,Status,Type\n1,,e0,e1,Connected,CAT6\n",
        "ID,Termination A,Termination B,Site A,Site B\n1,e0,e1,North,North\n",
        "Device,Interface,Connection,Reachable\nr1,e0,e0,True\nr2,e0,e1,True\n",
    ],
)
def test_an_export_without_devices_is_refused_with_the_cure(tmp_path, text):
    with pytest.raises(InputError, match="add the columns Device A and Device B"):
        read(tmp_path, "cables.csv", text)


def test_a_full_export(tmp_path):
    topology = read(
        tmp_path,
        "cables.csv",
        "Termination A,Termination B,Device A,Device B,Site A,Site B,Status,Type,Length\n"
        'e0,"e0,e0",core,"s1,s2",North,North,Connected,DAC,3 Meters\n'
        "e1,e0,core,s1,North,South,Planned,SMF,2 Kilometers\n"
        "e2,CID-7: Termination A,core,,North,North,Connected,SMF,\n"
        "PSU0,Outlet 1,core,pdu,North,North,Connected,Power,\n"
        "e3,Front Port 1,core,panel,North,North,Connected,CAT6,\n",
    )
    assert pairs(topology) == ["core-panel", "core-pdu", "core-s1 (North)", "core-s1 (South)", "core-s2"]
    assert nodes(topology)["s1 (South)"] == {"site": "South"}
    assert topology.link_attributes["length_km"] == [0.003, 0.003, 2.0, None, None]
    for phrase in (
        "not Connected: core - s1",
        "consoles: core - pdu",
        "hop: panel",
        "far end: core - CID-7",
        "breakout",
    ):
        assert noted(topology, phrase), phrase


def test_a_column_of_length_units(tmp_path):
    text = "side_a_device,side_b_device,length,length_unit\na,b,1000,ft\nb,c,50,cm\n"
    assert read(tmp_path, "cables.csv", text).link_attributes == {"length_km": [0.3048, 0.0005]}


def test_each_port_of_a_cable_keeps_its_own_device_and_site(tmp_path):
    topology = read(
        tmp_path,
        "cables.csv",
        "Termination A,Termination B,Device A,Device B,Site A,Site B\n"
        '"1,2","1,1","core,core","sw,sw","North,North","North,South"\n',
    )
    assert pairs(topology) == ["core-sw (North)", "core-sw (South)"]
    assert nodes(topology)["core"] == {"site": "North"}


@pytest.mark.parametrize(
    "text",
    [
        "Side A,Termination A,Side B,Termination B,Length\na,e0,C7,Termination A: Oslo,2 m\n"
        "b,e1,C7,Termination Z,3 m\n",
        "Termination A,Termination B,Device A,Device B,Length\ne0,C7: Termination A,a,,2 m\n"
        "C7: Termination Z,e1,,b,3 m\n",
    ],
)
def test_the_two_cables_of_a_circuit_are_one_link_of_unknown_length(tmp_path, text):
    [(one, other, values)] = read(tmp_path, "cables.csv", text).link_records()
    assert (one, other, values) == ("a", "b", {"Termination A": "e0", "Termination B": "e1", "circuit": "C7"})


def test_a_breakout_does_not_list_sites_in_the_order_of_its_devices(tmp_path):
    text = (
        "Termination A,Termination B,Device A,Device B,Site A,Site B\n"
        '"e1,e2",e1,"sw1,sw2",core,"Oslo,Bergen",Oslo\ne3,e2,sw1,core,Bergen,Oslo\ne3,e3,sw2,core,Oslo,Oslo\n'
    )
    topology = read(tmp_path, "cables.csv", text)
    assert nodes(topology) == {"sw1": {"site": "Bergen"}, "sw2": {"site": "Oslo"}, "core": {"site": "Oslo"}}
    with pytest.raises(InputError, match='several sites have a device "sw1"'):
        read(tmp_path, "cables.csv", text + "e4,e4,sw1,core,Oslo,Oslo\n")


def test_ports_are_never_nodes(tmp_path):
    text = "Side A,Termination A,Side B,Termination B\nGi0/1,Gi0/1,Gi0/48,Gi0/48\nGi0/2,Gi0/2,Gi0/48,Gi0/48\n"
    with pytest.raises(InputError, match="repeats the names of ports"):
        read(tmp_path, "cables.csv", text)


def patched(*cables):
    """Write cables such as `a e0 p Front1` as an export, each 10 m long."""
    rows = "".join(f"{cable.replace(' ', ',')},10 Meters\n" for cable in cables)
    return f"Device A,Termination A,Device B,Termination B,Length\n{rows}"


TO_PANELS = ("a e0 p Front1", "b e0 p Front2", "q Front1 c e0", "q Front2 d e0")


@pytest.mark.parametrize(
    ("between", "expected"),
    [
        (["p Rear1 q Rear1", "p Rear2 q Rear2"], ["a-c", "b-d"]),
        (["p Rear01 q Rear02", "q Rear01 p Rear02"], ["a-d", "b-c"]),
        (["p Rear q Rear"], ["a-c", "b-d"]),
        (["p Rear1 q Rear1"], ["a-c", "b-d"]),
    ],
)
def test_panels_are_traced_only_when_asked(tmp_path, between, expected):
    text = patched(*TO_PANELS, *between)
    assert sorted(read(tmp_path, "cables.csv", text).names) == [*"abcdpq"]
    traced = read(tmp_path, "cables.csv", text, trace_panels=True)
    assert (sorted(traced.names), pairs(traced)) == ([*"abcd"], expected)
    assert traced.link_attributes["length_km"] == [0.03, 0.03]


def test_a_panel_whose_ports_cannot_be_matched_stays_a_node(tmp_path):
    text = patched("a e0 p Front7", "p RearA b e0", "p RearB c e0")
    topology = read(tmp_path, "cables.csv", text, trace_panels=True)
    assert (pairs(topology), noted(topology, "cannot be matched")) == (["a-p", "b-p", "c-p"], True)


def test_a_device_patched_to_nothing_stays_a_node(tmp_path):
    text = patched("a e0 p Front1", "b e0 p Front2", "p Rear1 c e0")
    topology = read(tmp_path, "cables.csv", text, trace_panels=True)
    assert (sorted(topology.names), pairs(topology), noted(topology, "far end: b - p")) == ([*"abc"], ["a-c"], True)
