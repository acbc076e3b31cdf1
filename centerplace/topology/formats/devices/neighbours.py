"""Logs of `show lldp neighbors` and `show cdp neighbors`: each device that was asked, linked to those it lists."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from centerplace.topology.content import Content, plain_name
from centerplace.topology.draft import Draft
from centerplace.topology.formats.devices.logs import logs_of
from centerplace.topology.formats.devices.templates import Neighbour, neighbours_in
from centerplace.topology.normalize.ports import Port

_Lists = dict[str, list[Neighbour]]  # by the device that was asked

# As in `ash#`, `ash(config)#`, `ops@ash>` and `RP/0/RSP0/CPU0:ash#`, perhaps with a command after it.
_PROMPT = re.compile(r" *(?:[\w/]+CPU\d:|[\w.-]+@)?(\w[\w.-]*+)(?:\([\w./ -]*\))?[#>] ?(?:$| ?[a-zA-Z!])")
_COMMAND_WORDS = re.compile(
    r"(?<![a-z\d])(?:show|sh|lldp|cdp|neighbou?rs?|nei|neigh|details?)(?![a-z\d])", re.IGNORECASE
)
_MANAGEMENT_PORT = re.compile(r"(?:ma|management|mgmt|mgmteth|fxp|me|em|vme)[ \d][\w/.]*", re.IGNORECASE)
_NO_NAMES = ("", "localhost", "localhost.localdomain")  # which any number of devices announce


def read(content: Content) -> Draft:
    draft = Draft(content.source, typed=True)
    lists: _Lists = {}
    named_by_file = []
    for file, lines in logs_of(content, "lldp", draft):
        for device, neighbours in _lists_in(file, lines):
            if not device:
                named_by_file.append(device := _device_of_file(file))
            lists.setdefault(device, []).extend(neighbours)
    if not lists:
        raise content.error('there is no list of neighbours in it; save the output of "show lldp neighbors"')
    draft.note_of("Named {} after the file, as the log shows no prompt", "device", named_by_file)
    lists = _with_one_name_each(lists, draft, content)
    for device in lists:
        draft.add_node(device)
    _add_links(draft, lists)
    unasked = [node for node in draft.ids if node not in lists]
    draft.note_of("Found no list of neighbours from {}, so links among them are missing", "device", unasked)
    return draft


def _lists_in(file: Content, lines: list[str]) -> Iterator[tuple[str, list[Neighbour]]]:
    """Yield each list of neighbours with the device in the prompt before it, or "" if the log has no prompt."""
    prompts = {number: found[1] for number, line in enumerate(lines) if (found := _PROMPT.match(line))}
    starts = [-1, *prompts]
    only = next(iter(prompts.values())) if len(set(prompts.values())) == 1 else ""
    for start, end in zip(starts, [*prompts, len(lines)], strict=True):
        lists = neighbours_in(lines[start + 1 : end], file, start + 2)
        device = prompts.get(start, only)
        if len(lists) > len({found.template for found in lists}) or (lists and prompts and not device):
            message = "it is unclear which device lists these neighbours; keep the prompt and command above each list"
            raise file.error(message, max(start, 0) + 1)
        yield from ((device, found.neighbours) for found in lists)


def _device_of_file(file: Content) -> str:
    """Return the device that a file such as `ash_show_lldp_neighbors.txt` is named after."""
    name = plain_name(file.path) if file.path else ""
    stem = Path(name).stem if file.suffix in (".txt", ".log", ".out", ".raw", ".md") else name
    if device := _COMMAND_WORDS.sub("", stem).strip("_-. "):
        return device
    raise file.error("it does not say which device lists these neighbours; keep the prompt, or name the file after it")


def _with_one_name_each(lists: _Lists, draft: Draft, content: Content) -> _Lists:
    """Return the lists with each neighbour under the name in its own prompt, where only one device fits."""
    asked = {device.lower(): device for device in lists}
    full = {*lists, *(each.name for found in lists.values() for each in found if not each.is_cut_short)}
    domains = defaultdict(set)
    for name in full:
        host, _, domain = name.lower().partition(".")
        domains[host].update([domain] if domain else [])
    doubtful = set()

    def resolved(device: str, neighbour: Neighbour) -> str:
        name = neighbour.name
        if neighbour.is_cut_short:
            name = _completed(device, neighbour, full, lists, content)
        host = name.lower().partition(".")[0]
        if name in lists or name.lower() in _NO_NAMES:
            return name
        own = asked.get(name.lower()) or (asked.get(host) if len(domains[host]) < 2 else None)
        if own and own != device:
            draft.aliases[name] = own
            return own
        doubtful.update([name] if name not in full and "." not in name else [])
        return name

    lists = {device: [replace(each, name=resolved(device, each)) for each in found] for device, found in lists.items()}
    same = [f"{alias} is {name}" for alias, name in draft.aliases.items()]
    draft.note_of("Took {} as a device that was asked under another", "name", same)
    phrase = "Cisco IOS may have cut {} short, and so made several devices one; the detail command shows names in full"
    draft.note_of(phrase, "name", sorted(doubtful))
    return lists


def _completed(device: str, neighbour: Neighbour, full: set[str], lists: _Lists, content: Content) -> str:
    """Return the whole name of a neighbour whose name may be cut short. Of several, it is the one that links back."""
    longer = sorted(name for name in full if name.startswith(neighbour.name))
    if len({name.partition(".")[0] for name in longer}) > 1:
        near, far = Port.of(neighbour.port), Port.of(neighbour.far_port)
        longer = [
            name
            for name in longer
            for back in lists.get(name, ())
            if far.is_same(Port.of(back.port)) and near.is_same(Port.of(back.far_port))
            if _may_name(back, device)
        ]
        if len(set(longer)) != 1:
            message = f'{device} lists "{neighbour.name}", which could be several devices'
            raise content.error(f'{message}; save "show lldp neighbors detail", which has names in full')
    if longer and longer[0] in lists and not any(_may_name(back, device) for back in lists[longer[0]]):
        return neighbour.name  # a name of exactly that length, and another device's starts with it
    return longer[0] if longer else neighbour.name


def _may_name(neighbour: Neighbour, device: str) -> bool:
    listed, own = neighbour.name.lower(), device.lower()
    return bool(listed) and (listed.startswith(own) or own.startswith(listed))


def _add_links(draft: Draft, lists: _Lists) -> None:
    """Add each cable once. Both of its ends list it, so of two devices the one that lists more cables is taken."""
    shared, management, unnamed = [], [], []
    cables: dict[tuple[str, str], list[Neighbour]] = defaultdict(list)
    for device, found in lists.items():
        neighbours = _distinct(found)
        on_port = Counter(Port.of(each.port) for each in neighbours)
        for each in neighbours:
            where = f"{device} {each.port}"
            if _MANAGEMENT_PORT.fullmatch(each.port) and on_port[Port.of(each.port)] > 1:
                shared.append(where)
                continue
            name = each.name
            if name.lower() in _NO_NAMES:
                unnamed.append(name := each.chassis or f"unnamed at {where}")
            cables[device, name].append(each)
    for (device, name), found in cables.items():
        if (len(found), name) < (len(cables.get((name, device), ())), device):
            continue
        for each in found:
            management += [f"{device} {each.port}"] if _MANAGEMENT_PORT.fullmatch(each.port) else []
            draft.add_link(device, name, {"source_port": each.port, "target_port": each.far_port})
    phrase = "Left out the neighbours on {}, as several are seen there over a management network"
    draft.note_of(phrase, "management port", list(dict.fromkeys(shared)))
    draft.note_of("Kept the link on {}, which may carry no service traffic", "management port", management)
    draft.note_of("Named {} without a name by its chassis or its place", "neighbour", unnamed)


def _distinct(neighbours: list[Neighbour]) -> list[Neighbour]:
    """Return one entry for each neighbour on each port, which LLDP, CDP and a repeated command may all list."""
    kept: dict[tuple[str, str], list[Neighbour]] = defaultdict(list)
    for each in neighbours:
        port = Port.of(each.port)
        earlier = kept[port.number, each.name.lower().partition(".")[0] if each.name[:1].isalpha() else each.name]
        if not any(port.is_same(Port.of(other.port)) for other in earlier):
            earlier.append(each)
    return [each for group in kept.values() for each in group]
