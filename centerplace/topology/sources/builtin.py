"""The real and synthetic networks that come with the TopoHub package, named as `topohub:sndlib/germany50`."""

import difflib
import json
import re
from pathlib import Path
from typing import Any

from centerplace.errors import InputError, listed
from centerplace.topology.draft import Draft
from centerplace.topology.model import LATITUDE, LENGTH_KM, LONGITUDE, X, Y
from centerplace.topology.parsing.units import are_degrees

PREFIX = "topohub:"


def listing(location: str) -> list[str]:
    """Return the full names under `topohub:` or a collection such as `topohub:sndlib`; for anything else, none."""
    if not location.startswith(PREFIX):
        return []
    return [PREFIX + name for name in _names(location.removeprefix(PREFIX))]


def read(location: str) -> Draft:
    name = _resolve(location)
    network = json.loads((_folder() / f"{name}.json").read_bytes())
    on_earth = _is_on_earth(name, network["nodes"])
    # TopoHub treats SNDlib's drawing coordinates as degrees, so the lengths that it derives from them are wrong.
    has_lengths = on_earth or name.startswith("gabriel/")
    draft = Draft(PREFIX + name, typed=True)
    for node in network["nodes"]:
        values = dict(zip((LONGITUDE, LATITUDE) if on_earth else (X, Y), node.get("pos", ()), strict=False))
        draft.add_node(str(node["id"]), values | {"type": node.get("type")}, node.get("name"))
    for link in network["edges"]:
        values = {LENGTH_KM: link.get("dist") if has_lengths else None, "type": link.get("type")}
        draft.add_link(str(link["source"]), str(link["target"]), values)
    if not has_lengths:
        draft.notes.append("Its coordinates are a drawing's, not places on Earth, so its links have no lengths.")
    return draft


def _folder() -> Path:
    import topohub

    return Path(topohub.__file__).parent / "data"


def _names(start: str = "") -> list[str]:
    """Return the names of the built-in networks, or of those in the collection `start`, in natural order."""
    folder, start = _folder(), start.strip("/").casefold()
    names = [path.relative_to(folder).with_suffix("").as_posix() for path in folder.rglob("*.json")]
    names = [name for name in names if not start or name.casefold().startswith(f"{start}/")]
    return sorted(names, key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(9), name.casefold()))


def _is_on_earth(name: str, nodes: list[dict[str, Any]]) -> bool:
    if not name.startswith("sndlib/"):
        return not name.startswith("gabriel/")
    return are_degrees([node["pos"] for node in nodes])


def _resolve(location: str) -> str:
    typed = location.removeprefix(PREFIX).strip().removesuffix(".json")
    if re.fullmatch(r"[\w-]{1,80}(/[\w-]{1,80}){1,2}", typed) and (_folder() / f"{typed}.json").is_file():
        return typed
    names = _names()
    if same := [name for name in names if name.casefold() == typed.casefold()]:
        return same[0]
    cure = f'"centerplace import {PREFIX}" lists them all'
    if not typed or _names(typed):
        raise InputError(f"name one network, such as {PREFIX}{_names(typed)[0]}; {cure}", location)
    near = [PREFIX + name for name in _nearest(typed, names)]
    raise InputError(f"no such network; {f'did you mean {listed(near)}? ' if near else ''}{cure}", location)


def _nearest(typed: str, names: list[str]) -> list[str]:
    """Suggest a built-in network, matching the last part of the name first, as people often omit the collection."""
    by_last_part: dict[str, list[str]] = {}
    for name in names:
        by_last_part.setdefault(name.rpartition("/")[2].casefold(), []).append(name)
    parts = difflib.get_close_matches(typed.rpartition("/")[2].casefold()[:80], by_last_part, n=3)
    near = [name for part in parts for name in by_last_part[part]]
    return difflib.get_close_matches(typed[:80], near or names, n=3, cutoff=0 if near else 0.6)
