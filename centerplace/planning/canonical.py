"""Number a model's nodes in the order of their names, so that the answer does not depend on the order of a file."""

from dataclasses import replace

import numpy as np

from centerplace.numeric import Integers
from centerplace.scenario.keys.groups import Group
from centerplace.scenario.measures.measure import Measure
from centerplace.scenario.model import Model
from centerplace.topology.model import Pairs, Topology

# Sorting a larger one takes time from the search, which ends on the clock there and so cannot repeat anyway.
_MOST_NODES_AND_LINKS = 200_000


def in_name_order(model: Model) -> tuple[Model, Integers]:
    """Return the same model renumbered, for planning only, and each of its nodes' number in the given one."""
    topology = model.topology
    if topology.node_count + len(topology.links) > _MOST_NODES_AND_LINKS:
        return model, np.arange(topology.node_count)
    order = np.array(sorted(range(topology.node_count), key=topology.names.__getitem__))
    numbers = np.argsort(order).astype(np.int32)
    ends = np.sort(numbers[topology.links], axis=1)
    lengths = (model.metric.lengths, model.measure.lengths) if topology.kind == "network" else ()
    entry_order = link_order = np.lexsort((*lengths, ends[:, 1], ends[:, 0]))
    link_numbers = np.append(np.argsort(link_order), -1).astype(np.int32)  # so that -1 stays -1
    if (pairs := topology.pairs) is not None:
        clients, sites = numbers[pairs.clients], numbers[pairs.sites]
        entry_order = np.lexsort((sites, clients))
        pairs = Pairs(clients[entry_order], sites[entry_order], link_numbers[pairs.links[entry_order]], {})

    def renumbered(measure: Measure) -> Measure:
        points = None if measure.points is None else measure.points[order]
        return replace(measure, lengths=measure.lengths[entry_order], points=points)

    names = [topology.names[node] for node in order.tolist()]
    groups = [
        Group(each.name, np.sort(numbers[each.nodes]), np.sort(link_numbers[each.links])) for each in model.groups
    ]
    per_node = {name: value[order] for name, value in vars(model).items() if name in _PER_NODE and value is not None}
    return replace(
        model,
        topology=Topology(names, ends[link_order], kind=topology.kind, pairs=pairs),
        measure=renumbered(model.measure),
        metric=renumbered(model.metric),
        groups=tuple(sorted(groups, key=lambda group: group.name)),
        **per_node,
    ), order


_PER_NODE = ("clients", "candidates", "existing", "failures", "costs", "weights", "loads", "capacities", "previous")
