"""Refusals of files that have no reader, which say what the file seems to be and what to do with it."""

import re
from typing import Any

from centerplace.topology.content import Content

_AS_GRAPHML = "save the network as GraphML or GML"
_AS_GEOJSON = "convert it to GeoJSON, as with QGIS or ogr2ogr"
_AS_TABLE = "export its links as a table with the columns source and target"
_FROM_OSM = "OpenStreetMap data", "build the network with OSMnx, and save it as GraphML"

_TEXTS = (  # name, suffix and signature of formats that would otherwise pass for lists of links
    ("Pajek", ".paj", r"\*(?:vertices|network)\s"),
    ("GDF", ".gdf", r"nodedef>"),
    ("TGF", ".tgf", r"(?:\d++ [^\W\d].*+\n)++#\n\d"),
    ("SIF", ".sif", r"\S++\s(?:pp|pd)\s\S.*+\n\S++\s(?:pp|pd)\s"),
    ("UCINET", ".dl", r"dl\s++n\s*+="),
)
_XML_ROOTS = {
    "html": ("a web page", "download the raw file"),
    "osm": _FROM_OSM,
    "svg": ("an SVG picture", "use the file of the program that drew it"),
    "gpx": ("a GPX track", _AS_GEOJSON),
    "featurecollection": ("Geography Markup Language", _AS_GEOJSON),
    "nmaprun": ("an Nmap scan", _AS_TABLE),
    "rpc-reply": ("a device's reply in XML", "save the command's plain text instead"),
    "workbook": ("an Excel 2003 XML workbook", "save it as .xlsx"),
    "visiodocument": ("a Visio drawing", "open it in draw.io, and save it there"),
    "lab": ("an EVE-NG lab", _AS_TABLE),
    "graph": ("XGMML", _AS_GRAPHML),
}
_DOCUMENTS = (  # top-level keys that together mark a kind of JSON or YAML
    ("osm3s elements", *_FROM_OSM),
    ("arcs objects", "TopoJSON", _AS_GEOJSON),
    ("geometryType features", "Esri JSON", _AS_GEOJSON),
    ("_module _class", "a pandapower network", "save it as a MATPOWER case"),
    ("baseMVA bus branch", "a power flow case", "save it as a MATPOWER case, in a .m file"),
    ("count next results", "a page from a REST API, without NetBox cables", "from NetBox, save /api/dcim/cables/"),
    ("Edfa Fiber", "GNPy's equipment library", "name the network's file, which has elements and connections"),
    ("format_version centers", "a centerplace report", "name the topology that it was made from"),
    ("apiVersion kind metadata", "a Kubernetes manifest", _AS_TABLE),
)
_XML_START = re.compile(r"<(?:!DOCTYPE\s+)?(?:[\w.-]++:)?+([^\W\d][\w.-]*+)(?=[\s/>])", re.IGNORECASE)
_XML_SIGN = re.compile(r"""<!DOCTYPE|</[\w:.-]++>|["'\s]/>|\sxmlns\b""", re.IGNORECASE)  # "<a> <b>" is a link


def refuse_text(content: Content, head: str) -> None:
    """Refuse XML, and the graph formats without a reader. `head` is the file's start, after any comments."""
    if (root := _XML_START.match(head)) and (content.suffix == ".xml" or _XML_SIGN.search(head)):
        kind, cure = _XML_ROOTS.get(root[1].lower(), (f"XML that starts with <{root[1][:40]}>", _AS_GRAPHML))
        raise content.error(f"this is {kind}, which cannot be read as a network; {cure}")
    for name, suffix, signature in _TEXTS:
        if content.suffix == suffix or re.match(signature, head, re.IGNORECASE):
            raise content.error(f"{name} files cannot be read; {_AS_GRAPHML}")


def refuse_document(content: Content, document: Any) -> None:
    """Refuse JSON or YAML whose keys show it to be of a known kind that has no reader."""
    if isinstance(document, dict) and not document.keys() & {"links", "edges", "topology"}:
        for keys, kind, cure in _DOCUMENTS:
            if document.keys() >= set(keys.split()):
                raise content.error(f"this seems to be {kind}, which cannot be read as a network; {cure}")
