"""The modules that release 1.0.0 named in its manual, and what they exported."""

from importlib import import_module

import pytest

EXPORTS = {
    "api": "Audit Placement place run verify",
    "errors": "CenterplaceError InputError LimitError InfeasibleError counted did_you_mean listed",
    "multicover": "Multicover Progress Solution solve",
    "multicover.classic.reductions": "gap_family padded to_unit_demand",
    "problems": "Problem dominating_set feedback_edge_set hitting_set read_problem set_cover test_set vertex_cover",
    "topology": "ReadOptions Topology load_topology",
}


@pytest.mark.parametrize("module", EXPORTS)
def test_the_names_stay_where_they_were(module):
    found = import_module(f"centerplace.{module}")
    assert [name for name in EXPORTS[module].split() if not hasattr(found, name)] == []
