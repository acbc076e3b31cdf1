"""Terminal logs, one file or a folder of them: what they hold, and their lines without the terminal's marks."""

import re
from collections.abc import Iterator

from centerplace import limits
from centerplace.errors import InputError, LimitError
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft

_SEARCHED = 1 << 20  # characters in which the output is sought, as a log may start with other commands
# For each format, words that are quick to look for, and the lines that confirm it.
_SIGNS = {
    "ospf": (
        ("Link States", "OSPF", "Number of Links", "link count"),
        r"Router Link States \(Area|OSPF3? database, Area|Number of Links: \d|bits 0x\w+, link count",
    ),
    "lldp": (
        ("Local Int", "Port ID", "Local Port id", "LLDP neighbor"),
        r"Device.ID +Local Int\w+ +Ho?ld|Local Interface +(?:Parent Interface +)?Chassis Id +Port info"
        r"|Port +Neighbor Device ID +Neighbor Port ID|Local (?:Intf|Interface|Port id) *: \S"
        r"|(?:Interface: [^,\n]+, +)?Port ID \(outgoing port\)|Interface \S+ detected \d+ LLDP neighbor",
    ),
}
_HOLDS = {"ospf": "an OSPF database", "lldp": "LLDP or CDP neighbours"}
_TERMINAL_MARKS = re.compile(
    r"\x1b\[[\d;?]*+[A-Za-z]"  # colours and cursor movements
    r"| ?(?:--More--|---\(more(?: \d+%)?\)---|<--- More --->)(?: ?\x08++ *+\x08++| ?\n {6,}\n| *+\n| ?)"  # pagers
    r"|^\{(?:master|backup|primary|secondary|linecard)[^}\n]*+\}$|^```.*+|\x07",
    re.MULTILINE,
)


def formats_in(content: Content) -> list[str]:
    """Return the formats of the commands' output that a text holds."""
    text = content.text[:_SEARCHED]
    return [
        name
        for name, (words, lines) in _SIGNS.items()
        if any(word in text for word in words) and re.search(rf"(?m)^[ \t]*+(?:{lines})", _cleaned(text))
    ]


def format_of_folder(folder: Content) -> str:
    """Return the format of a folder's logs, or refuse a folder that has none."""
    found = {name for file in _files(folder) for name in formats_in(file)}
    if not found:
        raise folder.error("this is a folder, with no logs of LLDP, CDP or OSPF in it; name a file in it")
    return next(name for name in _SIGNS if name in found)


def logs_of(content: Content, format_name: str, draft: Draft) -> Iterator[tuple[Content, list[str]]]:
    """Yield the file, or each file of a folder that has this format, with its lines. Note what is left unread."""
    files = _files(content) if content.is_folder else [content]
    unused, others = list(content.parsed.get("unreadable", ())), set()
    for file in files:
        found = formats_in(file)
        others.update(set(found) - {format_name})
        if content.is_folder and format_name not in found:
            unused.append(file.path.name if file.path else file.source)
        else:
            yield file, _cleaned(file.text).split("\n")
    draft.note_of(f"Skipped {{}} without {_HOLDS[format_name]}", "file", sorted(unused))
    draft.notes += [f"It also holds {_HOLDS[name]}; to read that instead, set format to {name}." for name in others]


def _cleaned(text: str) -> str:
    return _TERMINAL_MARKS.sub("", text).replace("\u00a0", " ")


def _files(folder: Content) -> list[Content]:
    """Return the text files directly in a folder, which together keep to the size limit of one file."""
    if "files" not in folder.parsed:
        files, unreadable, size = [], [], 0
        try:
            paths = sorted(path for path in (folder.path.iterdir() if folder.path else ()) if path.is_file())
        except OSError as error:
            raise folder.error(f"cannot be read: {error.strerror}") from None
        for path in (path for path in paths if not path.name.startswith(".")):
            try:
                size += len((file := Content.of(path, folder.options)).text)
                files.append(file)
            except LimitError:
                raise
            except InputError:  # an empty file, or a picture among the logs
                unreadable.append(path.name)
            limits.BYTES.check(size, folder.source)
        folder.parsed |= {"files": files, "unreadable": unreadable}
    return folder.parsed["files"]
