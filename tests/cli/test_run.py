import json
from pathlib import Path

import pytest

from tests.report.files import REPORTS, rows_of, snapshot


def test_reports_go_to_a_folder_named_after_the_scenario(cli):
    done = cli("run ring.yaml")
    assert done.out.startswith("ring: 4 centers, proved optimal\n")  # two in every three neighbours
    assert str(Path("results/ring/report.html")) in done.out
    assert set(snapshot("results/ring")) == REPORTS


def test_options_override_the_file(cli):
    assert cli("run ring.yaml -b 0 --json --out plan").json["cost"] == 2
    assert not Path("results").exists()


def test_a_report_repeats_its_run_but_is_not_overwritten_by_it(cli):
    first = cli("run ring.yaml -b 0 --forbidden a,b --json").json
    again = cli("run results/ring/report.json --out again --json").json
    assert (again["centers"], again["scenario"]) == (["c", "f"], first["scenario"])
    assert "is an input" in cli("run results/ring/report.json -b 2").err


@pytest.mark.parametrize("name", ["../../out", "/tmp/out", "..", "a/../../b", "C:\\x", ".", "x" * 500, "\0"])
def test_a_name_cannot_lead_outside_the_results_folder(cli, name):
    Path("named.yaml").write_text(f"name: {json.dumps(name)}\ntopology: ring.csv\n")
    assert cli("run named.yaml").code == 0
    [folder] = Path("results").iterdir()
    assert set(snapshot(folder)) == REPORTS


def test_several_scenarios_each_get_a_folder_and_one_may_fail(cli):
    Path("strict.yaml").write_text("topology: ring.csv\nfailures: 3\nshortfall: error\n")
    Path("bare.yaml").write_text("topology: ring.csv\nfailures: 0\n")
    done = cli("run ring.yaml strict.yaml bare.yaml --out plans --json")
    assert (done.code, [report["cost"] for report in done.json]) == (3, [4, 2])
    assert done.err.startswith("error: strict.yaml: ")
    assert {path.name for path in Path("plans").iterdir()} == {"ring", "bare"}


def test_mistakes_in_any_file_are_found_before_solving(cli):
    Path("twin.yaml").write_text("name: Ring\ntopology: ring.csv\n")
    Path("typo.yaml").write_text("topology: ring.csv\nfailurs: 2\n")
    assert "would both write to" in cli("run ring.yaml twin.yaml").err
    assert "typo.yaml:2: " in cli("run ring.yaml typo.yaml").err
    assert not Path("results").exists()


@pytest.mark.parametrize("topology", ["ring.csv", "topohub:sndlib/germany50"])
def test_a_topology_is_sent_to_place(cli, topology):
    done = cli(f"run {topology}")
    assert (done.code, "centerplace place" in done.err) == (2, True)


def test_a_sweep_shows_its_cases_side_by_side_and_reuses_them(cli):
    Path("sweep.yaml").write_text("topology: ring.csv\nshortfall: error\nsweep: {failures: [0, 1, 3]}\n")
    done = cli("run sweep.yaml --jobs 1")
    assert done.out.splitlines()[:5] == [
        "sweep: 2 of 3 cases done, 1 failed",
        "",
        "case        centers         mean  worst after failures  proof",
        "failures-0        2  0.6667 hops                 1 hop  optimal",
        "failures-1        4  0.3333 hops                 1 hop  optimal",
    ]
    assert (done.code, done.err.startswith("error: failures-3: no placement")) == (3, True)
    assert [row["status"] for row in rows_of("results/sweep/summary.csv")] == ["optimal", "optimal", "failed"]

    Path("sweep.yaml").write_text("topology: ring.csv\nshortfall: error\nsweep: {failures: [1]}\n")
    done = cli("run sweep.yaml")
    assert done.out.startswith("sweep: 1 of 1 case done (1 unchanged)")
    assert "not in this summary: failures-0." in done.out
    assert [case["report"]["cost"] for case in cli("run sweep.yaml --json").json["cases"]] == [4]


def test_an_option_takes_its_key_out_of_the_sweep(cli):
    Path("sweep.yaml").write_text("topology: ring.csv\nsweep: {failures: [0, 1]}\n")
    assert cli("run sweep.yaml -b 2 --json").json["cost"] == 6


def test_only_a_sweep_takes_a_scheduler(cli):
    assert "only a sweep" in cli("run ring.yaml --scheduler unused").err
