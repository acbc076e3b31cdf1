"""One device under two names: `ash` in its own prompt, and `ash.corp.example` in its neighbours' tables."""

import re
from collections import defaultdict
from collections.abc import Sequence

from centerplace.topology.draft import Draft

# A host's name and a domain. The last label is letters, which no IP address or version number has.
_QUALIFIED = re.compile(r"(?:[\w-]{1,63}\.){1,9}[a-z]{2,63}\.?", re.IGNORECASE)
# A domain of one label must be one of these, since `St.Louis` and `r1.lon` are whole names.
_PRIVATE_DOMAINS = frozenset({"local", "localdomain", "lan", "home", "internal", "intern", "corp", "lab", "example"})


def merge_hostnames(draft: Draft) -> None:
    """Make one node of a host's short name and its name with a domain, where that can mean only one device.

    The node keeps the shortest name, and the others become its aliases. Two nodes stay apart if the short name fits
    two domains, if a link joins them, or if a list of nodes has an entry for each.
    """
    names = [node for node in draft.ids if isinstance(node, str)]
    same, ambiguous = longer_names(names)
    ambiguous = [name for name in ambiguous if name not in draft.declared]
    draft.note_of("Kept {} apart from the longer names that each could stand for", "short name", ambiguous)
    if not same:
        return
    draft.index_bulk_ids()
    linked = set(map(frozenset, draft.links.tolist()))
    merged = {
        long: short
        for long, short in same.items()
        if not {long, short} <= draft.declared
        and frozenset((draft.numbers[long], draft.numbers[short])) not in linked
        and draft.numbers[long] not in draft.labels
        and draft.numbers[short] not in draft.labels
    }
    draft.merge_nodes(merged)
    phrase = "Took {} with a domain as the device of the short name (to keep both, list both in a table of nodes)"
    draft.note_of(phrase, "name", [f"{long} is {short}" for long, short in merged.items()])


def longer_names(names: Sequence[str]) -> tuple[dict[str, str], list[str]]:
    """Return the short name for each name that only adds a domain to it, and the short names that fit several."""
    has_dots = "." in "".join(names)  # which is far quicker to ask of all names at once
    qualified = list(filter(_QUALIFIED.fullmatch, names)) if has_dots else []
    if not qualified:
        return {}, []
    spellings = defaultdict(list)
    for name in names:
        spellings[name.lower()].append(name)
    longer = defaultdict(list)
    for name in qualified:
        labels = name.lower().rstrip(".").split(".")
        for cut in range(1, len(labels)):
            found = spellings.get(".".join(labels[:cut]), ())
            if len(found) == 1 and not found[0].isdecimal():
                longer[found[0]].append((name, len(labels) - cut > 1 or labels[-1] in _PRIVATE_DOMAINS))
    same: dict[str, str] = {}
    ambiguous = []
    for short in sorted(longer, key=len):
        fullest = max((name.lower().rstrip(".") for name, _ in longer[short]), key=len)
        if not any(has_domain for _, has_domain in longer[short]) or short in same:
            continue
        if all(f"{fullest}.".startswith(f"{name.lower().rstrip('.')}.") for name, _ in longer[short]):
            same |= {name: short for name, _ in longer[short] if name not in same}
        else:
            ambiguous.append(short)
    return same, ambiguous
