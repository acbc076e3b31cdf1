"""Every node's name: its label, else its id, and never the same as another node's."""

from collections import Counter
from collections.abc import Hashable, Sequence

from centerplace.topology.draft import Draft

ORIGINAL_ID = "original_id"


def distinct_names(draft: Draft) -> list[str]:
    """Return the names. Nodes that share one each get their id after it, which no reordering of the file changes."""
    ids = draft.ids
    names = list(map(str, ids))
    if draft.bulk_ids:
        return names
    if "" in draft.numbers and draft.numbers[""] not in draft.labels:
        draft.add_node("", label="unnamed")
        draft.notes.append('Gave the node with an empty name the name "unnamed".')
    for number, label in draft.labels.items():
        if label != names[number]:
            draft.node_attributes.set(number, {ORIGINAL_ID: names[number]})
            names[number] = label
    if len(set(names)) < len(names):
        renamed = _tell_apart(names, ids, draft.labels)
        draft.note_of("Renamed {} that shared a name", "node", sorted(renamed))
    return names


def _tell_apart(names: list[str], ids: Sequence[Hashable], labels: dict[int, str]) -> list[str]:
    uses = Counter(names)
    taken, renamed = set(names), []
    attempts: Counter[str] = Counter()
    for number, name in enumerate(names):
        if uses[name] == 1 or (number not in labels and isinstance(ids[number], str)):
            continue
        mark = ids[number] if number in labels else type(ids[number]).__name__  # 1 and "1" in a networkx graph
        wanted = new = f"{name} ({mark})"
        while new in taken:
            attempts[wanted] += 1
            new = f"{wanted} {attempts[wanted] + 1}"
        taken.add(new)
        renamed.append(new)
        names[number] = new
    return renamed
