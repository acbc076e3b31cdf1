"""What a single heading says of its column: a coordinate, a client or a site, or a fact about a node."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from centerplace.topology.model import LATITUDE, LONGITUDE, X, Y
from centerplace.topology.parsing.units import KILOMETRES, MILLISECONDS
from centerplace.topology.parsing.vocabulary import words_of

Side = Literal["client", "destination", "site"]

_AXES = {
    word: axis
    for axis, words in {
        LATITUDE: "lat latitude latitud latitudine breite breitengrad latitudes",
        LONGITUDE: "lon lng long longitude longitud longitudine länge laenge längengrad laengengrad longitudes",
        X: "x xcoord easting eastings rechtswert",
        Y: "y ycoord northing northings hochwert",
    }.items()
    for word in words.split()
}
_BESIDE_X = {"coord", "coordinate", "koordinate", "pos", "position", "point", "centroid", "utm", "in", "location"}
_SIDES: dict[Side, str] = {
    "client": "client customer origin source src from von demand user patient probe home household input kunde",
    "destination": "destination dest dst to nach target ziel",
    "site": "candidate site server facility clinic hospital center centre depot warehouse store dc datacenter standort",
}
_BESIDE_A_SIDE = {"id", "name", "region", "city", "node", "point", "location", "code", "oid", "site", "zone", "no"}
_ATTRIBUTE_WORDS = frozenset(
    """rent cost price preis miete kosten fee budget amount revenue salary sales profit users population households
    load demand capacity bandwidth speed power weight score rank value count quantity qty total size area age height
    temperature latency delay distance length duration time date timestamp year month day rtt loss metric percent
    role type kind category class status state owner vendor model version description comment comments
    remark remarks note notes
    email phone address zip postcode country gender color colour password url title surname unit currency
    jan feb mar apr jun jul aug sep oct nov dec""".split()  # noqa: SIM905 (a list of words reads better as text)
)
_AMOUNT_UNITS = {"eur", "usd", "gbp", "chf", "kw", "mw", "mbps", "gbps", "kg", "min", "pct"}
_PERIOD = re.compile(r"q[1-4]|(?:fy ?)?20[0-4]\d|\d{4}-\d\d(?:-\d\d)?", re.IGNORECASE)


class Axis(NamedTuple):
    """A column of coordinates."""

    column: int
    name: str  # the attribute: lat, lon, x or y
    unit: str  # of x or y, if the heading names one


def coordinate_columns(row: Sequence[str]) -> tuple[Axis, Axis] | None:
    """Return the columns of latitude and longitude, or else of x and y, if a row has such a pair of headings."""
    found: dict[tuple[str, ...], dict[str, Axis]] = {}  # by the heading's other words, as in stop_lat and stop_lon
    for column, heading in enumerate(row):
        words = words_of(heading[:80])
        if not (named := [word for word in words if word in _AXES]):
            continue
        name = min((_AXES[word] for word in named), key=lambda axis: axis in (X, Y))  # as in "Latitude (Y)"
        rest = [word for word in words if word not in _AXES and word not in ("n", "e", "north", "east")]
        unit = rest.pop() if name in (X, Y) and rest and rest[-1] in KILOMETRES else ""
        if name in (LATITUDE, LONGITUDE) or _BESIDE_X.issuperset(rest):
            found.setdefault(tuple(rest), {}).setdefault(name, Axis(column, name, unit))
    for first, second in ((LATITUDE, LONGITUDE), (X, Y)):
        pairs = {rest: (axes[first], axes[second]) for rest, axes in found.items() if {first, second} <= axes.keys()}
        if () in pairs or len(pairs) == 1:  # two pairs, such as from_lat and to_lat, are the ends of links
            return pairs.get(()) or pairs.popitem()[1]
    return None


def side_of(heading: str) -> Side | None:
    """Return which side of a measured distance a heading such as `Customer ID`, `To` or `Clinic` names."""
    words = [word if word in _BESIDE_A_SIDE else word.removesuffix("s") for word in words_of(heading[:80])]
    for side, known in _SIDES.items():
        named = set(known.split())
        if named.intersection(words) and (named | _BESIDE_A_SIDE).issuperset(words):
            return side
    return None


def names_an_attribute(heading: str) -> bool:
    """Whether a heading such as `Monthly rent`, `Role` or `2024` names a fact about a node, rather than a node."""
    words = words_of(re.split(r"[(\[]| (?:in|per|of) ", heading[:80])[0])
    while len(words) > 1 and (words[-1] in _AMOUNT_UNITS or words[-1] in KILOMETRES or words[-1] in MILLISECONDS):
        words.pop()
    return (bool(words) and words[-1] in _ATTRIBUTE_WORDS) or bool(_PERIOD.fullmatch(heading))
