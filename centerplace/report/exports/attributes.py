"""The result as attributes of the nodes, which is how GIS and graph tools take it."""

from dataclasses import replace

from centerplace.numeric import Integers
from centerplace.planning.placement import Placement
from centerplace.report.tables import Table, centers_table, coverage_table
from centerplace.topology.model import Topology, Value

# A table's column as an attribute, where its own heading would be unclear or would hide one of the user's attributes.
_OF_CENTERS = {"status": "center_status", "cost": "center_cost", "capacity": "center_capacity"}
_OF_CLIENTS = {
    "status": "client_status",
    "primary": "primary_center",
    "standby": "standby_centers",
    "load": "client_load",
    "unit": "distance_unit",
}


def with_result(placement: Placement) -> Topology:
    topology, size = placement.topology, placement.topology.node_count
    attributes = {
        **topology.node_attributes,
        "is_center": placement.chosen.tolist(),
        **_columns(centers_table(placement), placement.use.centers, size, _OF_CENTERS),
        **_columns(coverage_table(placement), placement.coverage.clients, size, _OF_CLIENTS),
    }
    return replace(topology, node_attributes=attributes)


def _columns(table: Table, nodes: Integers, size: int, renamed: dict[str, str]) -> dict[str, list[Value]]:
    columns: dict[str, list[Value]] = {renamed.get(name, name): [None] * size for name in table.header[1:]}
    for node, row in zip(nodes.tolist(), table.rows, strict=True):
        for column, value in zip(columns.values(), row[1:], strict=True):
            column[node] = value
    return columns
