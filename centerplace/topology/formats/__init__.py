"""The registry of file formats. Each has a module here whose `read(content)` returns a `Draft`."""

import re

from centerplace.errors import InputError, did_you_mean
from centerplace.topology.content import Content
from centerplace.topology.file_format import Format
from centerplace.topology.tables import registry as tables

_HEAD = 1 << 16  # signatures are sought in this many characters, after any comments
_COMMENTS = re.compile(r"(?:\s++|(?:#|%|//|;).*+|/\*(?s:.*?)\*/|<\?(?s:.*?)\?>|<!--(?s:.*?)-->)*+")
_XML_ROOT = r"(?:<!DOCTYPE(?s:.*?))?<(?:\w+:)?"
_ANY_LINE = r"(?s:.*?)^[ \t]*+"

_STRUCTURED = (
    Format("graphml", "formats.graphs.graphml", ".graphml .graphmlz", _XML_ROOT + r"graphml\b"),
    Format("gexf", "formats.graphs.gexf", ".gexf", _XML_ROOT + r"gexf\b"),
    Format("sndlib-xml", "formats.research.sndlib_xml", ".xml", _XML_ROOT + r"network\b"),
    Format("sndlib", "formats.research.sndlib", "", r"\?SNDlib|(?:META|NODES)\s*\(\s*$"),
    Format("gml", "formats.graphs.gml", ".gml", r'(?:\w+\s+(?:"[^"]*"|[\d.]+)\s+){0,9}graph\s*\['),
    Format(
        "dot",
        "formats.graphs.dot",
        ".dot .gv",
        r'(?:strict\s+)?(?:di)?graph\b\s*+(?:"[^"]*"|[^\s{,;]+)?\s*\{',
        other_names="graphviz",
    ),
    Format(
        "pace", "formats.research.dimacs", ".gr", r"(?:c\b.*+\s++)*+p[ \t]+(?:ds|tw|td|cep|tww|vc)[ \t]+\d+[ \t]+\d"
    ),
    Format("dimacs", "formats.research.dimacs", ".dimacs .col .clq", r"(?:c\b.*+\s++)*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d"),
    Format("matrix-market", "formats.research.matrix_market", ".mtx .mm"),
    Format(
        "json", "formats.graphs.node_link", ".json .cyjs", r'\{\s*+["}]|\[\s*+[{\[\]]', other_names="node-link netjson"
    ),
    Format("epanet", "formats.utilities.epanet", ".inp", r"\[(?:TITLE|JUNCTIONS|RESERVOIRS|TANKS|PIPES|OPTIONS)\]"),
    Format("matpower", "formats.utilities.matpower", ".m", r"function\b.*=|mpc\.\w+\s*="),
    Format("rocketfuel", "formats.research.rocketfuel", ".cch", r"-?\d+[ \t]+@\S.*->|-\d+[ \t]+=\S+[ \t]+r\d"),
    Format("caida", "formats.research.caida", "", r"\d+\|\d+\|(?:-1|0)(?:\|[a-z,]+)?$", other_names="as-rel"),
    Format(
        "containerlab",
        "formats.labs.containerlab",
        "",
        r"(?=(?s:.*?)^topology:)(?s:.*?)\bendpoints?:",
        other_names="clab",
    ),
    Format(
        "yaml",
        "formats.graphs.yaml_links",
        ".yaml .yml",
        r"---\s|(?=[^\n,;]*:)" + _ANY_LINE + r"\{?(?:nodes|links|edges):(?:\s*$|\s+[\[{&#])",
    ),
)
_UNREADABLE = (  # formats that would otherwise pass for lists of links
    ("Pajek", ".paj", r"\*(?:vertices|network)\s"),
    ("GDF", ".gdf", r"nodedef>"),
    ("TGF", ".tgf", r"(?:\d++ [^\W\d].*+\n)++#\n\d"),
    ("SIF", ".sif", r"\S++\s(?:pp|pd)\s\S.*+\n\S++\s(?:pp|pd)\s"),
    ("UCINET", ".dl", r"dl\s++n\s*+="),
)
FORMATS = (*_STRUCTURED, *tables.FORMATS)
TABLES = tables.TABLES
_BY_NAME = {known.name: known for known in FORMATS}
_OTHER_NAMES = {name: known.name for known in FORMATS for name in known.other_names.split()}
_OTHER_NAMES |= {suffix[1:]: known.name for known in FORMATS for suffix in known.suffixes.split()}


def named(name: str) -> Format:
    """Return the format of this name or extension."""
    key = name.lower().lstrip(".").replace("_", "-")
    if found := _BY_NAME.get(key) or _BY_NAME.get(_OTHER_NAMES.get(key, "")):
        return found
    hint = did_you_mean(name, _BY_NAME) or f"; the formats are {', '.join(sorted(_BY_NAME))}"
    raise InputError(f'no format "{name}"{hint}')


def detect(content: Content) -> Format:
    """Tell a file's format by its content, and by its extension where the content has no signature."""
    if content.is_workbook:
        return _BY_NAME["xlsx"]
    if re.match(r"\s*%+\s*MatrixMarket", content.text, re.IGNORECASE):
        return _BY_NAME["matrix-market"]
    comments = _COMMENTS.match(content.text)
    start = comments.end() if comments else 0
    head = content.text[start : start + _HEAD]
    for known in FORMATS:
        if known.signature and re.match(known.signature, head, re.IGNORECASE | re.MULTILINE):
            return known
    if markup := re.match(r"<(?:!DOCTYPE\s+)?(html|[\w:]+(?=\s+xmlns))", head, re.IGNORECASE):
        kind = "a web page; download the raw file" if markup[1].lower() == "html" else "XML, but not GraphML or GEXF"
        raise content.error(f"this is {kind}")
    for name, suffix, signature in _UNREADABLE:
        if content.suffix == suffix or re.match(signature, head, re.IGNORECASE):
            raise content.error(f"{name} files cannot be read; save the network as GraphML or GML")
    for known in _STRUCTURED:
        if content.suffix in known.suffixes.split():
            return known
    return tables.detect(content, head)
