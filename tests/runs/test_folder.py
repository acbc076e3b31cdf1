import pytest

from centerplace import InputError, place
from centerplace.runs.folder import folder_name
from tests.report.files import REPORTS, snapshot

PAIR = {"nodes": {"a": {"lat": 1, "lon": 2}, "b": {"lat": 3, "lon": 4}}, "links": [["a", "b"]]}
EXPORTS = {"report.xlsx", "report.geojson", "report.graphml"}


def test_a_second_run_takes_away_earlier_exports_and_nothing_else(tmp_path):
    place(PAIR, out=tmp_path, export="xlsx,geojson,graphml")
    assert set(snapshot(tmp_path)) == REPORTS | EXPORTS
    mine = {"notes.txt": b"mine", "summary.csv": b"my,own,table"}
    for name, data in mine.items():
        (tmp_path / name).write_bytes(data)
    place(PAIR, out=tmp_path, failures=0)
    assert set(snapshot(tmp_path)) == REPORTS | mine.keys()
    assert snapshot(tmp_path).items() >= mine.items()


@pytest.mark.parametrize("name", ["centers.csv", "report.html", "report.json", "report.xlsx"])
def test_a_users_file_of_the_same_name_is_not_replaced(tmp_path, name):
    (tmp_path / name).write_text("site\nmine\n")
    with pytest.raises(InputError, match=f"{name}: centerplace did not write this file"):
        place(PAIR, out=tmp_path, export="xlsx")
    assert snapshot(tmp_path) == {name: b"site\nmine\n"}


def test_a_report_that_a_spreadsheet_has_saved_is_still_replaced(tmp_path):
    place(PAIR, out=tmp_path)
    (tmp_path / "centers.csv").write_text("site;clients_in_reach\n")
    place(PAIR, out=tmp_path)
    assert (tmp_path / "centers.csv").read_text().startswith("site,")


def test_an_export_that_is_now_the_input_is_neither_removed_nor_replaced(tmp_path):
    place(PAIR, out=tmp_path, export="graphml")
    before = (tmp_path / "report.graphml").read_bytes()
    place(tmp_path / "report.graphml", out=tmp_path)
    with pytest.raises(InputError, match="is an input"):
        place(tmp_path / "report.graphml", out=tmp_path, export="graphml")
    assert (tmp_path / "report.graphml").read_bytes() == before


@pytest.mark.parametrize(
    ("name", "folder"),
    [
        ("Plan 2 (Köln)", "Plan 2 (Köln)"),
        ("../../etc", "etc"),
        ("a/b\\c", "a-b-c"),
        ("..", "scenario"),
        ("NUL", "_NUL"),
    ],
)
def test_a_name_becomes_one_safe_part_of_a_path(name, folder):
    assert folder_name(name) == folder
