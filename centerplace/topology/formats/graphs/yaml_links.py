"""Plain YAML with `nodes` and `links`."""

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.formats.labs import containerlab
from centerplace.topology.parsing.documents import yaml_of
from centerplace.topology.parsing.records import draft_of_mapping


def read(content: Content) -> Draft:
    document = yaml_of(content)
    if isinstance(document.value, dict) and isinstance(document.value.get("topology"), str):
        raise content.error("this is a scenario, not a topology; use centerplace run", document.line_of(("topology",)))
    if containerlab.recognises(document.value):  # the format "yaml" includes labs
        return containerlab.read(content)
    return draft_of_mapping(document.value, content.source, typed=False, line_of=document.line_of)
