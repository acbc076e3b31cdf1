import pytest

from centerplace.errors import InputError
from tests.topology.helpers import noted, read, workbook


def table(delimiter, *columns):
    rows = [["From", "To", "km", "Cost"][: 2 + len(columns)]]
    rows += [
        [f"n{n}", f"n{n + 1}", *(f'"{cell}"' for cell in cells)] for n, cells in enumerate(zip(*columns, strict=True))
    ]
    return "".join(delimiter.join(row) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("delimiter", "cells", "lengths", "is_noted"),
    [
        (";", ["1.200", "850"], [1200, 850], True),
        (";", ["1.234", "850"], [1234, 850], True),
        (";", ["1.200", "2.450"], [1200, 2450], True),
        (";", ["1.234", "2.456"], [1.234, 2.456], True),
        (";", ["1.200", "0.850"], [1.2, 0.85], False),
        (";", ["1.200", "18,5"], [1200, 18.5], False),
        (";", ["1.200", "1.000.000"], [1200, 1e6], False),
        (";", ["1.200 km", "850 km"], [1200, 850], True),
        ("\t", ["1.200", "850"], [1200, 850], True),
        (",", ["1,200", "850"], [1200, 850], True),
        (",", ["1.234", "5"], [1.234, 5], False),
        (",", ["1.234", "850"], [1.234, 850], True),
    ],
)
def test_the_likelier_reading_is_taken_and_doubt_is_said(tmp_path, delimiter, cells, lengths, is_noted):
    topology = read(tmp_path, "net.csv", table(delimiter, cells))
    assert (topology.link_attributes["length_km"], noted(topology, "set decimal")) == (lengths, is_noted)


@pytest.mark.parametrize(("delimiter", "cell", "other"), [(",", "1.200", ","), (";", "1,200", ".")])
def test_a_column_at_odds_with_its_delimiter_is_refused(tmp_path, delimiter, cell, other):
    text = table(delimiter, [cell, "850"])
    with pytest.raises(InputError, match=r"could be 1\.2 or 1200; set decimal"):
        read(tmp_path, "net.csv", text)
    assert read(tmp_path, "net.csv", text, decimal=other).link_attributes["length_km"] == [1200, 850]


def test_evidence_counts_however_far_down_it_is(tmp_path):
    text = table("\t", ["1.234"] * 400, ["7"] * 399 + ["7,5"])
    assert read(tmp_path, "net.csv", text).link_attributes["length_km"][0] == 1234


@pytest.mark.parametrize(("last", "read_as"), [("400", 400), ("n/a", "n/a")])
def test_a_table_of_nodes_has_its_own_mark(tmp_path, last, read_as):
    (tmp_path / "sites.csv").write_text(f"Site;Miete\na;1.200\nb;950\nc;{last}\n")
    topology = read(tmp_path, "net.csv", "From,To,km\na,b,2.5\nb,c,1\n", nodes=tmp_path / "sites.csv")
    assert topology.node_attributes["Miete"] == [1200, 950, read_as]


def test_a_workbooks_true_numbers_are_in_no_doubt(tmp_path):
    path = workbook(
        tmp_path / "net.xlsx", Links=[["From", "To", "km", "Fee"], ["a", "b", 1.234, "7,5"], ["b", "c", 850]]
    )
    topology = read(tmp_path, "net.xlsx", path.read_bytes())
    assert (topology.link_attributes["length_km"], noted(topology, "decimal")) == ([1.234, 850], False)
