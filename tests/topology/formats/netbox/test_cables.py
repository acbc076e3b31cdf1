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
    for phrase in ("not Connected: core - s1", "consoles: core - pdu", "hop: panel", "core (line 4)", "breakout"):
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


def test_a_circuit_of_an_older_export_is_noted(tmp_path):
    text = "Side A,Termination A,Side B,Termination B\na,e0,CID-7,Termination A\nb,e0,CID-7,Termination Z\n"
    assert noted(read(tmp_path, "cables.csv", text), "1 circuit", "CID-7")
