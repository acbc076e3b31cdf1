"""The detection of a file's format: by its content, and by its extension where the content has no signature."""

import re

from centerplace.topology.content import Content
from centerplace.topology.file_format import Format
from centerplace.topology.formats import unreadable
from centerplace.topology.formats.devices import logs
from centerplace.topology.formats.registry import STRUCTURED, named
from centerplace.topology.parsing.documents import json_of, yaml_of
from centerplace.topology.tables import registry as tables

_HEAD = 1 << 16  # signatures are sought in this many characters, after any comments
_COMMENTS = re.compile(r"(?:\s++|(?:#|%|//|;).*+|/\*(?s:.*?)\*/|<\?(?s:.*?)\?>|<!--(?s:.*?)-->)*+")
_KML_MEMBER = re.compile(rb"\.kml(?:PK\x01\x02|PK\x05\x06|UT\x05|[\x00-\x1f])", re.IGNORECASE)  # in a zip's directory


def detect(content: Content) -> Format:
    """Return the format of a file, or of a folder of device logs. Refuse one that is known to have no reader."""
    if content.is_folder:
        return named(logs.format_of_folder(content))
    if content.is_workbook:
        return named("kml" if content.suffix == ".kmz" or _KML_MEMBER.search(content.data[-_HEAD:]) else "xlsx")
    if re.match(r"\s*%+\s*MatrixMarket", content.text, re.IGNORECASE):
        return named("matrix-market")
    comments = _COMMENTS.match(content.text)
    start = comments.end() if comments else 0
    head = content.text[start : start + _HEAD]
    found = _by_signature(head)
    if found is None:
        unreadable.refuse_text(content, head)
    may_be_log = found is None or (found.name == "yaml" and head.startswith("--- JUNOS"))  # its banner at login
    if may_be_log and (printed := logs.formats_in(content)):
        return named(printed[0])
    if found is None:
        found = next((known for known in STRUCTURED if content.suffix in known.suffixes.split()), None)
    if found is None:
        return tables.detect(content, head)
    return _by_keys(content, found) if found.name in ("json", "yaml") else found


def _by_signature(head: str) -> Format | None:
    flags = re.IGNORECASE | re.MULTILINE
    return next((known for known in STRUCTURED if known.signature and re.match(known.signature, head, flags)), None)


def _by_keys(content: Content, general: Format) -> Format:
    """Return the kind of JSON or YAML that a file is, or the `general` format if it is no special kind."""
    document = json_of(content) if general.name == "json" else yaml_of(content).value
    for known in STRUCTURED:
        if known.syntax == general.name and known.recognises(document):
            return known
    unreadable.refuse_document(content, document)
    return general
