"""KML and KMZ, as Google Earth, Google My Maps and GIS tools write them. Network links are never followed."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from lzma import LZMAError

from centerplace import limits
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.formats.maps.features import Map, Path, joined_paths, position_of
from centerplace.topology.formats.maps.network import add_feature, draft_of_map
from centerplace.topology.parsing.xml_tree import Element, parse_xml


def read(content: Content) -> Draft:
    if content.is_workbook:  # any zip archive
        content = replace(content, data=_unzipped(content))
    root, found = parse_xml(content, "kml"), Map()
    for placemark, folder in _placemarks(root, None):
        what = f"the placemark on line {placemark.line}"
        parts = list(placemark.descendants())
        points = [point for part in parts if part.tag == "Point" for point in _positions(part, content)]
        paths = joined_paths([_positions(part, content) for part in parts if part.tag == "LineString"])
        values = {"name": placemark.text_of("name"), "folder": folder}
        for part in parts:
            if part.tag in ("Data", "SimpleData") and "name" in part.attributes:
                text = part.text_of("value") or part.text.strip()
                values[part.attributes["name"]] = text or values.get(part.attributes["name"])
        add_feature(found, points, paths, values, "", what)
    linked = [f"line {element.line}" for element in root.descendants() if element.tag == "NetworkLink"]
    if linked and not (found.sites or found.lines):
        raise content.error("it only links to a map elsewhere, which is not fetched; export the map's data itself")
    draft = draft_of_map(found, content, typed=False)
    draft.note_of("Did not follow {} to other files, so this may be only part of the map", "network link", linked)
    return draft


def _unzipped(content: Content) -> bytes:
    """Return a KMZ's main file: doc.kml, or else the first KML file."""
    try:
        with zipfile.ZipFile(io.BytesIO(content.data)) as archive:
            members = [member for member in archive.infolist() if member.filename.lower().endswith(".kml")]
            if not members:
                raise content.error("there is no .kml file in this archive; save the map again as KMZ or KML")
            main = min(members, key=lambda member: (member.filename.lower() != "doc.kml", "/" in member.filename))
            limits.BYTES.check(main.file_size, content.source)
            if len(members) > 1:
                content.notes.append(f"Read only {main.filename} of the archive's {len(members):,} KML files.")
            with archive.open(main) as stream:
                return stream.read(main.file_size)
    except (zipfile.BadZipFile, zlib.error, LZMAError, EOFError, OSError, RuntimeError, ValueError):
        raise content.error("the KMZ archive is damaged, cut off or locked; copy or save it again") from None


def _placemarks(element: Element, folder: str | None) -> Iterator[tuple[Element, str | None]]:
    """Yield each placemark with the name of the folder that it is in."""
    for child in element.children:
        if child.tag == "Placemark":
            yield child, folder
        elif child.tag in ("Document", "Folder"):
            yield from _placemarks(child, child.text_of("name") if child.tag == "Folder" else folder)


def _positions(geometry: Element, content: Content) -> Path:
    text = re.sub(r" ?, ?", ",", " ".join((geometry.text_of("coordinates") or "").split()))
    what, tuples = f"this <{geometry.tag}>", [word.strip(",").split(",") for word in text.split()]
    if any(len(numbers) > 3 for numbers in tuples):
        message = f"{what} has more than three numbers in a position; write 12.5,55.6 and put spaces between positions"
        raise content.error(message, geometry.line)
    return [position_of(numbers, content, what, geometry.line) for numbers in tuples]
