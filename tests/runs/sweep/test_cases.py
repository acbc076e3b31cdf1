from centerplace.runs.sweep.cases import cases_of
from centerplace.scenario.loading import scenario_from


def folders(**sweep):
    return [case.folder for case in cases_of(scenario_from({"topology": "net.gml", "sweep": sweep}))]


def test_every_combination_once():
    assert folders(failures=[0, 1, 1], radius=[2, "2.5 km"]) == [
        "failures-0_radius-2",
        "failures-0_radius-2.5km",
        "failures-1_radius-2",
        "failures-1_radius-2.5km",
    ]


def test_a_case_has_its_own_values_and_the_scenarios_others():
    scenario = scenario_from({"topology": "net.gml", "time_limit": 3, "sweep": {"seed": [7], "budget": [2.5]}})
    [case] = cases_of(scenario)
    assert case.settings == {"budget": 2.5, "seed": 7}
    assert (case.scenario.budget, case.scenario.solver.seed, case.scenario.solver.time_limit) == (2.5, 7, 3)


def test_topologies_of_one_name_get_folders_of_their_own():
    sources = ["a/net.gml", "../b/Net.csv.gz", {"path": "net.csv"}, "topohub:sndlib/polska", {"links": [["a", "b"]]}]
    assert folders(topology=sources) == [f"topology-{name}" for name in ("net", "Net+2", "net+3", "polska", "inline")]
