import pytest

from centerplace.errors import InputError
from centerplace.topology import load_topology
from tests.topology.helpers import noted, pairs, read

JUNOS = "Local Interface    Parent Interface    Chassis Id          Port info          System Name\n"
IOS = "Capability codes:\n    (R) Router\n\nDevice ID           Local Intf     Hold-time  Capability      Port ID\n"
CDP = "Device ID        Local Intrfce     Holdtme    Capability  Platform  Port ID\n"
EOS = "Last table change time   : 0:00:02 ago\n\nPort  Neighbor Device ID  Neighbor Port ID  TTL\n---- ---- ---\n"

# Each is what `ash` prints of `elm`, whose far port is number 2.
OUTPUTS = {
    "junos": JUNOS
    + "ge-0/0/1           -                   02:00:5e:10:00:02   ge-0/0/2           elm\n\n{master:0}\n",
    "junos, described": JUNOS + "ge-0/0/1           ae0                 02:00:5e:10:00:02   to ash 2           elm\n",
    "junos, overflowing": JUNOS
    + "ge-0/0/1           -                   02:00:5e:10:00:02   uplink to ash, cable no 2 elm\n",
    "junos, old": "Local Interface    Chassis Id          Port info     System Name\n"
    "ge-0/0/1.0  02:00:5e:10:00:02   ge-0/0/2.0    elm\n",
    "eos": EOS + "Et1   elm    Ethernet2   120\n",
    "ios": IOS + "elm                 Gi0/1          120        B,R             Gi0/2\n\nTotal entries displayed: 1\n",
    "ios, paged": IOS
    + " --More-- \b\b\b\b        \b\b\b\belm                 Gi0/1          120                        Gi0/2\n",
    "nxos": "Device ID            Local Intf      Hold-time  Capability  Port ID\nelm\n"
    "                     Eth1/1          120        BR          Ethernet1/2\n",
    "xr": "Device ID       Local Intf          Hold-time  Capability     Port ID\n"
    "elm             Gi0/0/0/1           120        B,R             Gi0/0/0/2\n",
    "ios cdp": CDP + "elm\n                 Gig 0/1           150             R S I  WS-C3750- Gig 0/2\n",
    "ios cdp, bare": CDP + "elm              Gig 0/1           150                    ASR9K Ser Gi0/0/0/2\n",
    "nxos cdp": "Device-ID  Local Intrfce  Hldtme Capability  Platform  Port ID\nelm(FDO1234)\n"
    "      Eth1/1    133    R S s     N9K-C9396PX   Eth1/2\n",
    "ios cdp detail": "-------\nDevice ID: elm\nPlatform: cisco 1,  Capabilities: Router\n"
    "Interface: Gi0/1,  Port ID (outgoing port): Gi0/2\n\nVersion :\nIOS\n",
    "nxos cdp detail": "-------\nDevice ID:elm(FDO1234)\n"
    "Interface: Ethernet1/1, Port ID (outgoing port): Ethernet1/2\n",
    "xr cdp detail": "-------\nDevice ID: elm\nSysName : \nInterface: Gi0/0/0/1\n"
    "Port ID (outgoing port): Gi0/0/0/2\nVersion :\nXR\n",
    "ios detail": "-------\nLocal Intf: Gi0/1\nChassis id: 0200.5e10.0002\nPort id: Gi0/2\n"
    "Port Description: up\nSystem Name: elm\n\nTotal entries displayed: 1\n",
    "nxos detail": "Chassis id: 0200.5e10.0002\nPort id: Eth1/2\nLocal Port id: Eth1/1\nSystem Name: elm\nVlan ID: 1\n",
    "xr detail": "----------------\nLocal Interface: Gi0/0/0/1\nChassis id: 0200.5e10.0002\nPort id: Gi0/0/0/2\n"
    "System Name: elm\n",
    "eos detail": "Interface Ethernet1 detected 1 LLDP neighbors:\n\n"
    "  Neighbor 0200.5e10.0002/Ethernet2, age 3 seconds\n"
    '  - Port ID type: Interface name (5)\n    Port ID     : "Ethernet2"\n  - System Name: "elm"\n',
}


@pytest.mark.parametrize("output", OUTPUTS)
def test_each_platform(tmp_path, output):
    text = f"ash#show version\nUptime is 3 days\nash#show neighbors\n{OUTPUTS[output]}ash#exit\n"
    topology = read(tmp_path, "log.txt", text)
    [(one, other, ports)] = topology.link_records()
    assert (topology.format, one, other) == ("lldp", "ash", "elm")
    assert (ports["source_port"].removesuffix(".0")[-1], ports["target_port"].removesuffix(".0")[-1]) == ("1", "2")


def ios(device, *rows):
    table = "".join(f"{name[:20]:20}{port:15}120        R               {far}\n" for name, port, far in rows)
    return f"{device}#sh lldp nei\n{IOS}{table}\nTotal entries displayed: {len(rows)}\n"


def test_a_cable_counts_once_however_often_it_is_listed(tmp_path):
    text = (
        ios("ash", ("elm.campus.corp.example", "Gi0/1", "Gi0/1"), ("elm.campus.corp.example", "Gi0/2", "Gi0/2"))
        + f"ash#sh cdp nei\n{CDP}elm.campus.corp.example\n                 Gig 0/1    150    R    2911    Gig 0/1\n"
        + f"ops@elm> show lldp neighbors\n{JUNOS}"
        + "ge-0/0/1           -                   02:00:5e:10:00:02   518                ash.acme\n"
    )
    topology = read(tmp_path, "log.txt", text)
    assert (topology.names, pairs(topology)) == (["ash", "elm"], ["ash-elm", "ash-elm"])
    assert topology.aliases == {"elm.campus.corp.example": "elm", "ash.acme": "ash"}


def test_names_that_are_cut_short_alike_are_told_apart_by_their_ports(tmp_path):
    one, two = (f"distribution-switch-north-{number}" for number in "12")
    core = ios("core", (one, "Gi0/1", "Gi0/9"), (two, "Gi0/2", "Gi0/9"))
    text = core + ios(one, ("core", "Gi0/9", "Gi0/1")) + ios(two, ("core", "Gi0/9", "Gi0/2"))
    assert pairs(read(tmp_path, "log.txt", text)) == [f"core-{one}", f"core-{two}"]
    assert noted(read(tmp_path, "log.txt", core), "may have cut 1 name short")
    other = ios("core", ("core-switch-number-1", "Gi0/1", "Gi0/9")) + ios("core-switch-number-10")
    assert pairs(read(tmp_path, "log.txt", other)) == ["core-core-switch-number-1"]
    with pytest.raises(InputError, match="could be several devices"):
        read(tmp_path, "log.txt", core + ios(one) + ios(two))


def test_rows_whose_columns_run_together_or_hold_spaces(tmp_path):
    nexus = f"{'Device ID':21}Local Intf  Hold-time  Capability  Port ID\nelm.campus.corp.exampEth1/1  120  BR  Et1\n"
    arista = "Et1   ash         Eth1/1   120\nEt2   Desk phone 1   WAN   120\nEt3   Desk phone 2   WAN   120\n"
    topology = read(tmp_path, "log.txt", f"ash# show lldp nei\n{nexus}elm#show lldp nei\n{EOS}{arista}")
    assert pairs(topology) == ["Desk_phone_1-elm", "Desk_phone_2-elm", "ash-elm"]


def test_a_neighbour_without_a_name_goes_by_its_chassis(tmp_path):
    entry = "  Neighbor 0200.5e10.0009 age 3 seconds\n    Chassis ID     : 0200.5e10.0009\n"
    text = f"{OUTPUTS['eos detail']}\nInterface Ethernet2 detected 1 LLDP neighbors:\n\n{entry}"
    assert pairs(read(tmp_path, "ash.txt", text)) == ["0200.5e10.0009-ash", "ash-elm"]


def test_a_folder_names_devices_by_prompt_or_by_file(tmp_path):
    (tmp_path / "ash_show_lldp_neighbors.txt").write_text(OUTPUTS["eos"])
    (tmp_path / "session.log").write_text(ios("RP/0/RSP0/CPU0:elm", ("oak", "Gi0/3", "Gi0/4")), encoding="utf-16")
    (tmp_path / "photo.png").write_bytes(b"\x89PNG\0\0\1")
    topology = load_topology(tmp_path)
    assert pairs(topology) == ["ash-elm", "elm-oak"]
    for phrase in ("Skipped 1 file", "after the file, as the log shows no prompt: ash", "are missing: oak"):
        assert noted(topology, phrase), phrase


def test_a_management_network_and_unnamed_hosts_join_nothing(tmp_path):
    rows = "Et1 localhost e0 120\nEt2 localhost e0 120\nMa0 elm Management0 120\nMa0 oak Management0 120\n"
    topology = read(tmp_path, "log.txt", f"ash>show lldp neighbors\n{EOS}{rows}")
    assert pairs(topology) == ["ash-unnamed at ash Et1", "ash-unnamed at ash Et2"]
    assert noted(topology, "management network: ash Ma0")


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        (ios("ash", ("elm", "Gi0/1", "Gi0/1")).replace("displayed: 1", "displayed: 2"), "only 1 of the 2"),
        (f"ash#sh cdp nei\n{CDP}elm              Gig 0/1", "only 0 of the 1"),
        (OUTPUTS["eos"] + "\n" + OUTPUTS["eos"], "unclear which device"),
        (OUTPUTS["eos"], "does not say which device"),
    ],
)
def test_a_list_that_is_not_whole_or_has_no_owner_is_refused(tmp_path, text, phrase):
    with pytest.raises(InputError, match=phrase):
        read(tmp_path, "lldp.txt", text)
