"""CAIDA's AS relationships: `provider|customer|-1` and `peer|peer|0`."""

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.parsing.lines import numbered_lines, shortened

_RELATIONSHIPS = {"-1": "provider-customer", "0": "peer", "1": "customer-provider", "2": "sibling"}


def read(content: Content) -> Draft:
    ones, others, relationships = [], [], []
    for number, line in numbered_lines(content.text):
        if line.startswith("#"):
            continue
        cells = line.split("|")
        if len(cells) < 3 or not cells[0] or not cells[1] or cells[2] not in _RELATIONSHIPS:
            if content.ends_within(number):
                raise content.cut_off("its last line is not complete")
            raise content.error(f"{shortened(line)} is no relationship such as 3356|64500|-1", number)
        ones.append(cells[0])
        others.append(cells[1])
        relationships.append(_RELATIONSHIPS[cells[2]])
    draft = Draft(content.source, opposites=Opposites.SAME, typed=True)
    draft.link_attributes.extend("relationship", 0, relationships)
    draft.add_links(ones, others)
    return draft
