"""Keep control characters out of text files, where they could steer a terminal that prints one."""

import re

_CONTROLS = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]|\xc2[\x80-\x9f]")  # in UTF-8; tabs and line ends stay
_SUSPECTS = bytes([*range(9), 11, 12, *range(14, 32), 0x7F, 0xC2])
_OTHERS = bytes(set(range(256)).difference(_SUSPECTS))


def spell_controls(content: bytes, form: bytes = rb"\x%02x") -> bytes:
    r"""Return UTF-8 text with each control character's number written in `form`, as in `\x1b`."""
    if not content.translate(None, _OTHERS):  # much faster than the search, and nearly always enough
        return content
    return _CONTROLS.sub(lambda match: form % match[0][-1], content)


def spelled(name: str) -> str:
    """Return a name as a table spells it."""
    return name if name.isprintable() else spell_controls(name.encode(errors="backslashreplace")).decode()
