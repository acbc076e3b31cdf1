"""What the tests of every reader share."""

import xlsxwriter

from centerplace.topology import load_topology


def read(folder, name, content, **options):
    """Save `content` as a file, and load it."""
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_topology(path, **options)


def pairs(topology):
    """Return every link as `a-b`, in order, with parallel links repeated."""
    return sorted("-".join(sorted((one, other))) for one, other, _ in topology.link_records())


def nodes(topology):
    return dict(topology.node_records())


def noted(topology, *phrases):
    """Whether one note has all of the phrases."""
    return any(all(phrase in note for phrase in phrases) for note in topology.notes)


def workbook(path, hidden=(), **sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            if name in hidden:
                sheet.hide()
    return path


def distances(topology, name=None):
    """Return each ordered pair's value, by `client>site`. `name` is needed only if there are several values."""
    found, names = topology.pairs, topology.names
    (values,) = [found.values[name]] if name else found.values.values()
    return {f"{names[a]}>{names[b]}": value for a, b, value in zip(found.clients, found.sites, values, strict=True)}


def roles(topology):
    """Return the one-letter names of the clients and of the candidates, each run together in order."""
    masks = topology.clients, topology.candidates
    return tuple("".join(sorted(n for i, n in enumerate(topology.names) if mask is None or mask[i])) for mask in masks)
