import networkx as nx

from centerplace import place
from centerplace.report.tables import centers_table, coverage_table


def test_the_tables_of_a_line_worked_by_hand():
    # a -10- b -2.5- c -10- d -99- e: only b and c can host, and nothing is within 15 km of e
    lengths = {"ab": 10, "bc": 2.5, "cd": 10, "de": 99}
    line = {"links": [[*ends, {"length_km": km}] for ends, km in lengths.items()]}
    placement = place(line, radius="15 km", candidates=["c"], existing=["b"], cost=4.5)
    assert list(centers_table(placement).rows) == [
        ("b", 4, 4, "existing", 0, 2, 4, None),
        ("c", 4, 4, "new", 4.5, 2, 4, None),
    ]
    assert list(coverage_table(placement).rows) == [
        ("a", "b", "c", 1, 1, "protected", 2, 10, "12.5", "km"),
        ("b", "b", "c", 1, 1, "protected", 2, 0, "2.5", "km"),
        ("c", "c", "b", 1, 1, "protected", 2, 0, "2.5", "km"),
        ("d", "c", "b", 1, 1, "protected", 2, 10, "12.5", "km"),
        ("e", None, None, -1, 1, "short", 0, None, None, "km"),
    ]


def test_an_existing_center_that_nobody_needs_is_marked():
    placement = place(nx.star_graph(3), failures=0, existing=[0, 1])
    assert list(centers_table(placement).rows) == [
        ("0", 4, 2, "existing", 0, 3, 3, None),
        ("1", 2, 0, "unneeded", 0, 1, 1, None),
    ]


def test_a_list_of_standby_centers_is_never_ambiguous():
    [row, *_] = coverage_table(place({"links": [["hub", "a; b"], ["hub", 'c"']]}, failures=2)).rows
    assert row[2] == '"a; b"; "c"""'


def test_the_list_of_a_hub_fits_in_a_cell():
    [row, *_] = coverage_table(place(nx.star_graph(8000))).rows
    *names, rest = row[2].split("; ")
    assert len(row[2]) < 32_767
    assert (rest, row[6]) == (f"and {8000 - len(names):,} more", 8001)
