"""A file is read as a table or an edge list only if it looks like one."""

import pytest

from centerplace.errors import InputError
from tests.topology.helpers import noted, pairs, read


@pytest.mark.parametrize(
    ("text", "seems"),
    [
        ("ash#show version\nUptime 5\nModel X1\n", "a terminal session"),
        ("2031-03-01 10:00:00,120 INFO up\n2031-03-01 10:00:05,300 WARN down\n", "a log"),
        ("hostname ash\ninterface Gi0/1\n description elm\n!\n", "a device's configuration"),
        ("[main]\nport = 80\nhost = ash\n", "settings"),
        ("import os\nimport sys\n", "a program"),
        (
            "We moved the link from one site to the other, and then\nwe waited for a week or more, as you asked\n",
            "prose",
        ),
        ("0.5 12.25\n1.75 13.5\n2.25 11.75\n", "measurements"),
        ("a,12 ms\nb,14 ms\n", "measurements"),
        ("start,end\n09:00,10:00\n10:00,11:30\n", "dates or times"),
        ("Berlin,1200\nHamburg,950\nBremen,400\n", "a table of facts"),
        ("name,role\na,core\nb,edge\nc,edge\n", '"role" would hold nodes'),
        ("age,height\n30,170\n31,30\n", '"age" would hold nodes'),
        ("Ann Lee\nBob Ray\nCy Fox\nDi Orr\nEd Poe\n", "do not join up"),
        ("31 45 52 38\n45 60 31 44\n52 38 47 61\n", "a table of numbers"),
        ("".join(f"{n} {n * n * 37 + 100} {900 - n}\n" for n in range(1, 9)), "a table of numbers"),
        ("Nodes\na\nb\nLinks\na b\n", "another table"),
        ("# nodes\n1 Oslo\n2 Lund\n# links\n1 2\n", "a table of nodes and one of links"),
        ("3 2\n0 10 20\n1 30 40\n2 50 60\n0 1 9\n1 2 9\n", "a table of nodes and one of links"),
        ("name,lat,lon\na,1,2\nb,3,4\n\nfrom,to\na,b\n", 'net.txt:5: another table seems to start at "from"'),
        ("From,To\na,b\nSite,Rent\na,3\nb,4\n", 'net.txt:3: another table seems to start at "Site"'),
    ],
)
def test_other_files_are_refused_as_what_they_seem(tmp_path, text, seems):
    with pytest.raises(InputError, match=seems) as refusal:
        read(tmp_path, "net.txt", text)
    assert "set its format" in str(refusal.value)


def test_the_format_forces_a_reader(tmp_path):
    assert pairs(read(tmp_path, "net.txt", "0.5 12.25\n1.75 13.5\n", format="edgelist")) == ["0.5-12.25", "1.75-13.5"]
    assert read(tmp_path, "net.txt", "name,role\na,core\nb,edge\n", format="csv").link_count == 2


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("a b\nb x\nx y\n", 3),
        ("1 2 5\nx y 4\n2 3 1\n3 x 2\n", 4),
        ("1.1 1.2\n1.2 1.3\n1.3 1.1\n", 3),
        ("".join(f"r{2 * n} r{2 * n + 1}\n" for n in range(6)), 6),
        ("Server,Switch,w,cap\n1,2,9,100\n1,4,9,100\n2,3,4,100\n3,4,8,100\n", 4),
        ("1 2 27.5 1.4 253\n2 3 22.5 4.2 179\n3 4 30.5 4.9 328\n4 5 31.5 1.8 659\n5 6 49.5 2.9 672\n", 5),
        ("time,from,to\n2031-03-01 10:00:00 UTC,a,b\n2031-03-01 10:05:00 UTC,b,c\n", 2),
        ("From,To,km\nNorth,,\na,b,1\n\nSouth,,\nc,d,tbd\ne,f,2\n", 3),
        ("ash,lund\nelm,lund\nfir,lund\noak,oslo\nyew,oslo\nbox,oslo\n", 6),
    ],
)
def test_unusual_lists_of_links_are_still_read(tmp_path, text, count):
    topology = read(tmp_path, "net.txt", text)
    assert (topology.kind, topology.link_count) == ("network", count)


@pytest.mark.parametrize("last", ["Total,1350", "Sum:,", "Total (2 sites),1350", "Average,675", "Exported: today,"])
def test_a_total_in_a_table_of_nodes_is_no_node(tmp_path, last):
    (tmp_path / "sites.csv").write_text(f"Site,Rent\na,950\nTotal Oslo,400\n{last}\n")
    topology = read(tmp_path, "net.csv", "From,To\na,b\n", nodes=tmp_path / "sites.csv")
    assert topology.names == ["a", "Total Oslo", "b"]
    assert noted(topology, "totals or remarks", "line 4")


def test_a_total_is_known_by_its_sum_or_kept_if_it_is_linked(tmp_path):
    assert read(tmp_path, "net.csv", "source,target,km\na,b,2\nb,c,3\nTotal,all,5\n").names == ["a", "b", "c"]
    assert read(tmp_path, "net.csv", "From,To\na,b\nTotal,a\n").names == ["a", "b", "Total"]
