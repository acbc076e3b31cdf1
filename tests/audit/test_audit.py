import subprocess
import sys

import pytest

from centerplace import InfeasibleError, InputError
from centerplace.audit.auditor import audit
from centerplace.scenario.loading import scenario_from
from tests.helpers import EVERYTHING, links_of

BEHIND_ONE_ROUTER = links_of("a-r r-x r-y a-b b-z")


def audited(centers, **keywords):
    return audit(scenario_from({"topology": BEHIND_ONE_ROUTER, "clients": "a", "radius": 2} | keywords), None, centers)


def test_two_centers_behind_one_router_are_not_enough():
    assert audited(["x", "y"]).ok
    found = audited(["x", "y"], survive="nodes")
    assert found.to_dict()["unprotected"] == [{"node": "a", "failures": [{"kind": "node", "names": ["r"]}]}]
    assert (found.ok, repr(found)) == (False, "<Audit of 2 centers: 1 client unprotected>")
    assert audited(["x", "z"], survive=EVERYTHING).ok


@pytest.mark.parametrize(
    ("keywords", "failures"),
    [
        ({"failures": 2}, ["center x", "center y"]),
        ({"survive": "links", "failures": 2}, ["link a - r"]),
        ({"survive": "groups", "groups": {"hall": {"nodes": ["x", "y"]}}}, ["group hall"]),
        ({"radius": 1}, []),
    ],
)
def test_the_smallest_failure_set_is_named(keywords, failures):
    assert [list(map(str, client.failures)) for client in audited(["x", "y"], **keywords).unprotected] == [failures]


def test_a_short_client_is_listed_with_what_cuts_it_off():
    found = audited(["x", "y"], survive="centers, links", candidates=["x", "y"])
    cut = [{"kind": "link", "names": ["a", "r"]}]
    assert found.ok
    assert found.to_dict()["shortfall"] == [{"node": "a", "needed": 2, "possible": 1, "failures": cut}]
    with pytest.raises(InfeasibleError, match="a loses every site when link a - r fails"):
        audited(["x", "y"], survive="links", candidates=["x", "y"], shortfall="error")


def test_a_center_on_a_forbidden_site_fails_the_audit():
    found = audited(["x", "y"], forbidden="y")
    assert (found.ok, found.forbidden, found.unprotected) == (False, ("y",), ())


def test_existing_centers_count_unlisted_and_that_is_said():
    found = audited(["x"], existing="z")
    assert (found.ok, found.centers, found.cost) == (True, ("x", "z"), 1)
    assert "not listed, but count: z" in found.notes[-1]


@pytest.mark.parametrize(
    ("centers", "message"), [(["xx"], 'did you mean "x"'), (["z"], "is ignored"), ("x", "a list"), ([["x"]], "a list")]
)
def test_wrong_centers_are_refused(centers, message):
    with pytest.raises(InputError, match=message):
        audited(centers, ignore="z")


def test_the_audit_imports_none_of_the_planner_nor_heavy_libraries():
    code = "import sys, centerplace.audit.auditor; print(*sys.modules)"
    modules = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "centerplace.audit.path_failures" in modules
    assert not modules & {"centerplace.reach", "centerplace.constraints", "numba", "networkx", "ortools"}
