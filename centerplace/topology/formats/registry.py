"""The registry of file formats. Each line names a module whose `read(content)` returns a `Draft`."""

from centerplace.errors import InputError, did_you_mean
from centerplace.topology.file_format import Format
from centerplace.topology.tables import registry as tables

_XML_ROOT = r"(?:<!DOCTYPE(?s:.*?))?<(?:\w+:)?"
_ANY_LINE = r"(?s:.*?)^[ \t]*+"

STRUCTURED = (
    Format("graphml", "formats.graphs.graphml", ".graphml .graphmlz", _XML_ROOT + r"graphml\b"),
    Format("gexf", "formats.graphs.gexf", ".gexf", _XML_ROOT + r"gexf\b"),
    Format("kml", "formats.maps.kml", ".kml .kmz", _XML_ROOT + r"kml\b"),
    Format(
        "drawio",
        "formats.drawings.drawio",
        ".drawio .dio",
        _XML_ROOT + r"(?:mxfile\b|mxGraphModel\b|svg\b[^<]*&lt;mxfile)",
        other_names="draw.io diagrams.net",
    ),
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
    Format("geojson", "formats.maps.geojson", ".geojson", syntax="json"),
    Format("ofds", "formats.maps.ofds", syntax="json"),
    Format("netbox-json", "formats.netbox.rest", syntax="json"),
    Format("gnpy", "formats.utilities.gnpy", syntax="json"),
    Format("gns3", "formats.labs.gns3", ".gns3", syntax="json"),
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
        syntax="yaml",
    ),
    Format("cml", "formats.labs.cml", syntax="yaml"),
    Format("netlab", "formats.labs.netlab", syntax="yaml"),
    Format(
        "yaml",
        "formats.graphs.yaml_links",
        ".yaml .yml",
        r"---\s|(?=[^\n,;]*:)" + _ANY_LINE + r"\{?(?:nodes|links|edges):(?:\s*$|\s+[\[{&#])",
    ),
    Format("ospf", "formats.devices.ospf"),
    Format("lldp", "formats.devices.neighbours", other_names="cdp"),
)
FORMATS = (*STRUCTURED, *tables.FORMATS)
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
