"""Adjacency lists, as networkx writes them: on each line a node, and then its neighbours."""

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.parsing.lines import numbered_lines


def read(content: Content) -> Draft:
    draft = Draft(content.source, opposites=Opposites.SAME)
    for _, line in numbered_lines(content.text):
        if words := line.partition("#")[0].split():
            draft.add_node(words[0])
            for neighbour in words[1:]:
                draft.add_link(words[0], neighbour)
    return draft
