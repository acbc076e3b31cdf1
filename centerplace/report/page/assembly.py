"""Put a template, its styles, its scripts and its data together as one file that needs nothing else."""

import base64
import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from centerplace.report.page.tables import Table

_FOLDER = Path(__file__).parent
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+\.js)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ", re.MULTILINE)
# Control characters, marks that reorder text, and halves of characters. They are spelled out, as JSON spells them.
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def assemble(
    template: str,
    *,
    styles: Sequence[str],
    script: str,
    tables: Sequence[Table],
    data: Mapping[str, Any] | None = None,
    **content: Any,
) -> str:
    """Render `template` with `content`. The `script` finds each of `data` in the element that has its key as id."""
    code = _bundle(script)
    style = "\n".join(_read("styles", name) for name in ("page.css", "opening.css", "tables.css", *styles, "print.css"))
    embedded = {"tables": [vars(table) for table in tables], **(data or {})}
    page = _templates().get_template(template).render(
        style=Markup(style),
        script=Markup(code),
        script_hash="sha256-" + base64.b64encode(hashlib.sha256(code.encode()).digest()).decode(),
        tables=tables,
        data={key: _inert_json(value) for key, value in embedded.items()},
        **content,
    )  # fmt: skip
    return _CONTROLS.sub(lambda match: f"\\u{ord(match[0]):04x}", page)


def number(value: float) -> str:
    """A figure for reading, not for calculating: `1,204`, `23.67` or `0.00412`."""
    return f"{value:.3g}" if abs(value) < 1 else f"{value:,.2f}".rstrip("0").rstrip(".")


@cache
def _templates() -> Environment:
    loader = FileSystemLoader(_FOLDER / "templates")
    templates = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    templates.filters["number"] = number
    return templates


def _bundle(entry: str) -> str:
    """Join a module and all that it imports, each after its own imports. Their top-level names must all differ."""
    modules: dict[str, str] = {}

    def add(name: str) -> None:
        if name not in modules:
            source = _read("scripts", name)
            for imported in _IMPORT.findall(source):
                add(imported)
            modules[name] = _EXPORT.sub("", _IMPORT.sub("", source))

    add(entry)
    return "\n".join(modules.values())


def _inert_json(value: object) -> Markup:
    """JSON in which no name can end the script element that holds it, or open a comment."""
    return Markup(json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":")).replace("<", r"\u003c"))


def _read(folder: str, name: str) -> str:
    return (_FOLDER / folder / name).read_text(encoding="utf-8")
