import json
import re
from pathlib import Path


def test_a_plan_is_set_against_todays_sites_either_way_round(cli):
    Path("today.txt").write_text("e\nb\n")
    cli("place ring.csv -b 0 --forbidden b,c --out plan")
    report = cli("compare plan/report.json today.txt --json").json
    assert (report["added"], report["removed"], report["kept"]) == (["b", "e"], ["a", "d"], [])
    assert (report["a"]["optimal"], report["b"]["optimal"], report["b"]["forbidden"]) == (True, False, ["b"])
    assert cli("compare today.txt plan").out.startswith("From today.txt (A) to plan (B): 2 centers added, 2 removed")


def test_the_table_has_cost_distances_loads_and_unprotected_clients(cli):
    Path("today.txt").write_text("a\n")
    cli("place ring.csv -b 2 --out plan")
    rows = {
        row[0]: row[1:] for line in cli("compare today.txt plan").out.splitlines() if (row := re.split("  +", line))
    }
    assert rows["Cost"] == ["1", "6", "+5"]
    assert rows["Mean distance"] == ["1.5 hops", "0 hops", "-1.5 hops"]
    assert rows["Highest load"] == ["3", "1", "-2"]
    assert rows["Unprotected clients"] == ["6", "0", "-6"]


def test_two_promises_are_both_stated_with_what_the_second_would_make_of_the_first(cli):
    cli("place ring.csv -b 0 --out one")
    cli("place ring.csv -b 1 --out two")
    said = cli("compare one two").out
    assert re.search("Promise of A .* while nothing fails", said)
    assert "The centers of A leave 6 clients unprotected." in said


def test_different_networks_are_compared_on_the_nodes_that_they_share(cli):
    Path("other.csv").write_text("source,target\nz,b\nb,a\n")
    Path("apart.csv").write_text("source,target\ny,z\n")
    for name in ("ring", "other", "apart"):
        cli(f"place {name}.csv -b 2 --out {name}")
    report = cli("compare ring other --json --out both").json
    assert (report["added"], report["removed"], report["kept"]) == ([], [], ["b", "a"])
    assert "the 2 nodes that they share" in report["notes"][0]
    assert "c, d, e, f" in report["notes"][1]
    assert "no node in common" in cli("compare ring apart").err


def test_distances_in_two_units_are_brought_to_one(cli):
    Path("line.csv").write_text("source,target,km\na,b,10\nb,c,30\n")
    cli("place line.csv -b 0 --out hops")
    cli("place line.csv -b 0 --radius 30km --out km")
    report = cli("compare hops km --json").json
    assert [(report[side]["distances"]["unit"], report[side]["distances"]["worst"]) for side in "ab"] == [
        ("km", 30)
    ] * 2


def test_the_files_go_beside_a_report_and_leave_it_whole(cli):
    Path("today.txt").write_text("a\n")
    cli("place ring.csv --out plan")
    before = {path.name: path.read_bytes() for path in Path("plan").iterdir()}
    assert [cli("compare today.txt plan --out plan -q").code for _ in range(2)] == [0, 0]
    assert {path.name for path in Path("plan").iterdir()} == {*before, "comparison.html", "comparison.json"}
    assert all(Path("plan", name).read_bytes() == content for name, content in before.items())


def test_a_wrong_name_gets_the_nearest_and_two_lists_are_refused(cli):
    Path("today.txt").write_text("a\nBb\n")
    cli("place ring.csv --out plan")
    assert 'today.txt:2: no node "Bb"; did you mean "b"?' in cli("compare plan today.txt").err
    assert "neither of the two is a report" in cli("compare today.txt today.txt").err


def test_control_characters_reach_no_terminal_and_no_file(cli):
    names = ["a\x1b[31m", "b\x07", "c\x9b"]
    links = [[one, other] for one in names for other in names if one < other]
    Path("odd.json").write_text(json.dumps({"name": "t\x1b]0;x", "topology": {"links": links}, "alternatives": 1}))
    said = cli("run odd.json --out all --export xlsx,graphml").out
    node = json.loads(Path("all/report.json").read_text())["centers"][0]
    lines = [f"explain all '{node}'", "compare all/centers.csv all --out all", "verify all/report.json -b 2 --out all"]
    done = [cli(line) for line in lines]
    assert [each.code for each in done] == [0, 0, 1]
    texts = {path.name: path.read_text("utf-8") for path in Path("all").iterdir() if path.suffix != ".xlsx"}
    texts["screen"] = said + "".join(each.out + each.err for each in done)
    assert [name for name, text in texts.items() if re.search("[\x00-\x08\x0b-\x1f\x7f-\x9f]", text)] == []
