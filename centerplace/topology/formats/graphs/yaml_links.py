"""Plain YAML with `nodes` and `links`."""

from centerplace.files.yaml_text import load_yaml
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.formats.labs.containerlab import is_lab, read_lab
from centerplace.topology.parsing.records import draft_of_mapping


def read(content: Content) -> Draft:
    document = load_yaml(content.text, content.source)
    if isinstance(document.value, dict) and isinstance(document.value.get("topology"), str):
        raise content.error("this is a scenario, not a topology; use centerplace run", document.line_of(("topology",)))
    if is_lab(document):  # too long for its signature to show
        return read_lab(document, content)
    return draft_of_mapping(document.value, content.source, typed=False, line_of=document.line_of)
