import pytest

from centerplace.errors import InputError
from tests.topology.helpers import noted, pairs, read

A, B, C = "1.1.1.1", "2.2.2.2", "3.3.3.3"
KINDS = {
    "p": ("another Router (point-to-point)", "PointToPoint (1)"),
    "t": ("a Transit Network", "Transit (2)"),
    "s": ("Stub Network", "Stub (3)"),
    "v": ("a Virtual Link", "Virtual (4)"),
}


def cisco(router, *links, age=9, sequence=1, kind="Router Links", metric="TOS 0 Metrics"):
    text = f"  LS age: {age}\n  LS Type: {kind}\n  Link State ID: {router}\n  LS Seq Number: 8000000{sequence}\n"
    text += f"  Number of Links: {len(links)}\n\n"
    for letter, far, address, cost in links:
        text += f"    Link connected to: {KINDS[letter][0]}\n     (Link ID) Neighboring Router ID: {far}\n"
        text += f"     (Link Data) Router Interface address: {address}\n       {metric}: {cost}\n\n"
    return text


def frr(router, *links):
    return cisco(router, *links, kind="router-LSA", metric="TOS 0 Metric")


def junos(router, *links):
    text = f"Router  *{router}   {router}   0x80000001   9  0x22 0xb9c4  60\n  bits 0x0, link count {len(links)}\n"
    for letter, far, address, cost in links:
        text += f"  id {far}, data {address}, Type {KINDS[letter][1]}\n    Topology count: 0, Default metric: {cost}\n"
    return text + f"  Topology default (ID 0)\n    Type: PointToPoint, Node ID: {C}\n      Metric: 99, Bidirectional\n"


def metrics(topology):
    return sorted((one[0] + other[0], values["metric"]) for one, other, values in topology.link_records())


@pytest.mark.parametrize("lsa", [cisco, frr, junos])
def test_parallel_links_transit_networks_and_metrics(tmp_path, lsa):
    text = (
        lsa(A, ("p", B, "10.0.0.1", 5), ("p", B, "10.0.0.9", 70), ("s", "10.9.0.0", "255.255.0.0", 1))
        + lsa(B, ("p", A, "10.0.0.10", 60), ("p", A, "10.0.0.2", 5), ("t", "10.1.0.2", "10.1.0.2", 3))
        + lsa(C, ("t", "10.1.0.2", "10.1.0.3", 3), ("v", A, "10.1.0.3", 8))
    )
    topology = read(tmp_path, "log.txt", text)
    assert (topology.format, metrics(topology)) == ("ospf", [("12", 5), ("12", 70), ("23", 3)])
    assert noted(topology, "larger metric of 1 link")
    assert noted(topology, "1 virtual link")


def test_a_shared_network_links_the_routers_that_it_lists(tmp_path):
    text = "".join(cisco(router, ("t", "10.0.0.1", f"10.0.0.{router[0]}", 1)) for router in (A, B, C))
    topology = read(tmp_path, "log.txt", text)
    assert (len(topology.links), noted(topology, "shared segment: 10.0.0.1")) == (3, True)
    text += "LS age: 1\nLS Type: Network Links\nLink State ID: 10.0.0.1 (address)\n"
    text += f"Attached Router: {A}\nAttached Router: {B}\n"
    assert pairs(read(tmp_path, "log.txt", text)) == [f"{A}-{B}"]


def test_only_current_links_that_both_ends_advertise_count(tmp_path):
    old = cisco(A, ("p", B, "10.0.0.1", 5), ("p", C, "10.0.1.1", 5))
    new = cisco(A, ("p", B, "10.0.0.1", 7), sequence=2)
    rest = cisco(B, ("p", A, "10.0.0.2", 5)) + cisco(C, ("p", A, "10.0.1.2", 5)) + cisco("4.4.4.4", age="MAXAGE(3601)")
    topology = read(tmp_path, "log.txt", new + old + rest + rest)
    assert (topology.names, metrics(topology)) == ([A, B, C], [("12", 7)])
    assert noted(topology, "only one end", f"{C} - {A}")


def test_areas_are_joined_at_their_border_routers(tmp_path):
    def area(number, one, other):
        lsas = cisco(one, ("p", other, "10.0.0.1", 1)) + cisco(other, ("p", one, "10.0.0.2", 1))
        return f"Router Link States (Area {number})\n{lsas}"

    topology = read(tmp_path, "log.txt", area(0, A, B) + area(1, B, C) + area("0.0.0.1", B, C))
    assert (metrics(topology), topology.link_attributes["area"]) == ([("12", 1), ("23", 1)], ["0.0.0.0", "0.0.0.1"])


def test_a_part_of_a_database_is_noted_or_refused(tmp_path):
    text = cisco(A, ("p", B, "10.0.0.1", 5), ("p", C, "10.0.1.1", 5))
    assert noted(read(tmp_path, "log.txt", text), "only part", B)
    with pytest.raises(InputError, match="has 2 links, but 1 are shown"):
        read(tmp_path, "log.txt", text[:-30])
    summary = f"Router Link States (Area 0)\n\nLink ID ADV Router Age Seq# Checksum\n{A} {A} 9 0x80000001 0x00AB12 2\n"
    with pytest.raises(InputError, match="show ip ospf database router"):
        read(tmp_path, "log.txt", summary)
