import io
import json
import sys
from pathlib import Path

import pytest

from tests.report.files import REPORTS, rows_of, snapshot


def test_the_summary_leads_with_the_answer_and_nothing_is_written(cli):
    done = cli("place ring.csv -b 2")  # each node of a ring reaches three sites, and needs them all
    assert (done.code, done.err) == (0, "")
    assert done.out.splitlines() == [
        "ring.csv: 6 centers, proved optimal",
        "",
        "Network   6 nodes, 6 links",
        "Promise   Every client has a center within 1 hop after any 2 center failures.",
        "Proof     No placement that keeps the promise has fewer than 6 centers.",
        "Distance  Mean 0 hops, worst 0 hops, and 1 hop after failures.",
        "Load      1 client per center, and up to 2 after failures (at a).",
        "Centers   a, b, c, d, e, f",
    ]
    assert set(snapshot(".")) == {"ring.csv", "ring.yaml"}


def test_json_is_the_report_and_nothing_else(cli):
    done = cli("place topohub:sndlib/germany50 --json --out plan")
    assert (done.json["cost"], done.json["status"]) == (24, "optimal")
    assert set(snapshot("plan")) == REPORTS
    assert json.loads(Path("plan/report.json").read_text()) == done.json


def test_quiet_says_nothing_but_a_weakened_promise(cli):
    assert vars(cli("place ring.csv --quiet")) == {"code": 0, "out": "", "err": ""}
    for flag in ("--quiet", "--json"):
        assert cli(f"place ring.csv -b 3 {flag}").err.endswith("whom 3 failures can strand: a, b, c, d, e, f\n")


def test_short_clients_can_be_refused(cli):
    done = cli("place ring.csv -b 3 --shortfall error --out plan")
    assert (done.code, done.out) == (3, "")
    assert "a, b, c, d, e, f" in done.err
    assert not Path("plan").exists()


@pytest.mark.parametrize(
    ("flags", "centers"),
    [
        ("-b 0 --existing a", "ad"),
        ("-b 0 --forbidden a,d --forbidden 'b, e'", "cf"),
        ("-b 0 --candidates '[be]*'", "be"),
        ("-b 0 --candidates '[b, e]'", "be"),
        ("-b 0 --clients a,c", "b"),
        ("-b 0 --ignore d,e,f", "b"),
        ("-b 0 --cost '{default: 5, nodes: {c: 1, f: 1}}'", "cf"),
        ("-b 0 --clients a --critical '{nodes: a, failures: 2}'", "abf"),
        ("-b 0 --radius 3 --candidates e", "e"),
        ("-b 0 --nodes sites.csv --candidates '{role: core}'", "cf"),
        ("--clients a --forbidden a --survive links --survive nodes,groups --groups '{g: {nodes: [b]}}'", "bf"),
    ],
)
def test_a_scenario_key_works_as_a_flag(cli, flags, centers):
    Path("sites.csv").write_text("name,role\na,edge\nb,edge\nc,core\nd,edge\ne,edge\nf,core\n")
    assert cli(f"place ring.csv {flags} --json").json["centers"] == list(centers)


def test_solver_flags_reach_the_report(cli):
    flags = "--method rnd --time-limit 7 --seed 3 --threads 1 --iterations 50 --gamma 0.1 --variant paper"
    solver = cli(f"place ring.csv {flags} --json").json["scenario"]["solver"]
    assert list(solver.values()) == ["rnd", 7, 3, 1, 50, 0.1, "paper", True]


def test_a_topology_can_be_piped_in(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"a hub\nb hub\nc hub\n")))
    assert cli("place - -b 0 --json").json["centers"] == ["hub"]


def test_names_print_as_typed_but_cannot_steer_the_terminal(cli):
    names = ["[red]", "=1+1", "Zürich", "\x1b[2Jx", "two\nlines"]
    Path("odd.json").write_text(json.dumps({"nodes": [{"id": name} for name in names], "links": []}))
    assert "Centers   [red], =1+1, Zürich, \\x1b[2Jx, two\\nlines\n" in cli("place odd.json -b 0").out
    assert "\x1b" not in cli("place ring.csv --existing '\x1b[2J'").err


@pytest.mark.parametrize(
    ("arguments", "mention"),
    [
        ("rign.csv", 'did you mean "ring.csv"'),
        ("ring.yaml", "centerplace run"),
        ("ring.csv -b -1", "failures"),
        ("ring.csv --existing zz", 'no node "zz"'),
        ("ring.csv --method gredy", 'did you mean "greedy"'),
        ("ring.csv --time-limit nan", "time_limit"),
        ("ring.csv --cost '{a: '", "--cost: not valid YAML"),
        ("ring.csv --export xslx", 'did you mean "xlsx"'),
        ("ring.csv --export geojson", "add lat and lon"),
    ],
)
def test_bad_input_gets_one_message_and_spares_earlier_results(cli, arguments, mention):
    cli("place ring.csv --out plan")
    earlier = snapshot("plan")
    done = cli(f"place {arguments} --out plan")
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1)
    assert mention in done.err
    assert snapshot("plan") == earlier


def test_an_export_needs_a_folder(cli):
    assert "with --out" in cli("place ring.csv --export xlsx").err


def test_an_unwritable_folder_is_found_before_solving(cli, monkeypatch):
    monkeypatch.setattr("centerplace.runs.pipeline.plan", lambda *_, **__: pytest.fail("it solved"))
    done = cli("place ring.csv --out ring.yaml/plan")
    assert (done.code, "ring.yaml: this is a file" in done.err) == (2, True)


def test_a_disk_that_fills_while_solving_does_not_lose_the_answer(cli, monkeypatch):
    def full(handle):
        raise OSError(28, "No space left on device")

    cli("place ring.csv --out plan")
    earlier = snapshot("plan")
    monkeypatch.setattr("os.fsync", full)
    done = cli("place ring.csv -b 2 --out plan")
    assert (done.code, "6 centers" in done.out, "Files" in done.out) == (2, True, False)
    assert "free some space" in done.err
    assert snapshot("plan") == earlier


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_file_name_that_is_not_utf8_gets_its_reports_but_no_starter(cli):
    name = b"caf\xe9.csv".decode(errors="surrogateescape")
    Path("ring.csv").rename(name)
    assert cli(f"place {name} --out plan --export xlsx,graphml").code == 0
    assert set(snapshot("plan")) == REPORTS | {"report.xlsx", "report.graphml"}
    done = cli(f"init {name} -o start.yaml")
    assert (done.code, "rename it" in done.err, Path("start.yaml").exists()) == (2, True, False)


def test_a_budget_is_the_same_in_the_summary_and_in_every_file(cli):
    Path("sites.csv").write_text("name,rent,users\na,2,10\nb,2,20\nc,3,1\nd,3,1\ne,3,1\nf,3,1\n")
    done = cli("place ring.csv --nodes sites.csv --cost rent --weight users --budget 5 -o plan")
    assert done.out.startswith("ring.csv: 2 centers at cost 4, protecting 2 of 6 clients, proved optimal\n")
    assert "Protected weight: 30 of 34. No placement within the budget of 5 protects more.\n" in done.out
    assert "2 clients served only while nothing fails: c, f\n" in done.out
    assert [(row["status"], row["failures_survived"]) for row in rows_of("plan/coverage.csv")] == [
        *[("protected", "1")] * 2,
        *[("left out", survived) for survived in ("0", "-1", "-1", "0")],
    ]
    assert [(row["site"], row["clients_that_need_it"]) for row in rows_of("plan/centers.csv")] == [
        ("a", "2"),
        ("b", "2"),
    ]
    assert "protect 2 of 6 clients, and leave 4 unprotected" in Path("plan/report.html").read_text(encoding="utf-8")


def test_a_radius_that_has_lost_its_unit_is_pointed_out(cli):
    assert 'write "100 km"' in cli("place ring.csv --radius 100").out
    assert "km" not in cli("place ring.csv --radius 3").out
