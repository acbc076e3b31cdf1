"""Where a scenario's values came from, so that an error found later can still give its file and line."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from centerplace.errors import InputError
from centerplace.scenario.keys.values import KeyPath

if TYPE_CHECKING:
    from centerplace.files.yaml_text import Document


@dataclass(frozen=True)
class Origin:
    """It keeps the file's text rather than its lines, so that it survives pickling. All origins compare equal."""

    source: str | None = field(default=None, compare=False)
    text: str | None = field(default=None, compare=False, repr=False)
    notes: tuple[str, ...] = field(default=(), compare=False)  # on how the file was read
    overridden: frozenset[KeyPath] = field(default=frozenset(), compare=False)

    def line_of(self, path: KeyPath) -> int | None:
        if self.text is None or self._is_overridden(path):
            return None
        document = _parsed(self.text)
        return document.line_of(_as_typed(path, document.value)) if not path or path[0] in document.value else None

    def error(self, path: KeyPath, message: str, kind: type[InputError] = InputError) -> InputError:
        overridden = self._is_overridden(path)
        keys = [step for step in path if isinstance(step, str)]
        if keys[:1] == ["solver"] and overridden and keys[1:]:  # it was typed without the prefix
            del keys[0]
        message = f"{'.'.join(keys)}: {message}" if keys else message
        return kind(message, None if overridden else self.source, self.line_of(path))

    def _is_overridden(self, path: KeyPath) -> bool:
        return path[:1] in self.overridden or path[:2] in self.overridden


def _as_typed(path: KeyPath, value: Any) -> KeyPath:
    """`path` without the positions in lists that were typed as their one item."""
    steps: list[str | int] = []
    for step in path:
        if isinstance(value, dict) and isinstance(step, str):
            steps.append(step)
            value = value.get(step)
        elif isinstance(value, list) and isinstance(step, int) and step < len(value):
            steps.append(step)
            value = value[step]
    return tuple(steps)


@lru_cache(maxsize=1)
def _parsed(text: str) -> "Document":
    from centerplace.files.yaml_text import load_yaml

    return load_yaml(text, "")
