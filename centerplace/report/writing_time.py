"""How long a run's files will take to write, so that the solver can stop that much sooner."""

from collections.abc import Iterable

from centerplace.topology.model import LATITUDE, Topology

# Seconds for each node and for each link, as on a modest server. The limit's tolerance takes up the error.
_FILES = (7.5e-6, 0.0)  # with the distances and loads that they list
_MAP = (10e-6, 2e-6)
_LAYOUT = (60e-6, 5e-6)
_DIRECT_MAP, _MOST_MAPPED = 40e-6, 15_000  # for each node, up to so many
_EXPORTS = {"xlsx": (100e-6, 0.0), "geojson": (30e-6, 10e-6), "graphml": (30e-6, 7e-6)}


def writing_time(topology: Topology, exports: Iterable[str]) -> float:
    from centerplace.report.page.map.drawing import why_undrawn

    rates = [_FILES, *(_EXPORTS[export] for export in exports)]
    if topology.kind != "network":  # the map holds only a sample of a large one
        return _DIRECT_MAP * min(topology.node_count, _MOST_MAPPED) + _seconds(rates, topology)
    if not why_undrawn(topology):
        rates += [_MAP] if LATITUDE in topology.node_attributes else [_MAP, _LAYOUT]
    return _seconds(rates, topology)


def _seconds(rates: Iterable[tuple[float, float]], topology: Topology) -> float:
    return sum(per_node * topology.node_count + per_link * len(topology.links) for per_node, per_link in rates)
