"""Damaged files give a sound topology or a clear error, and nothing else."""

import random
import re

import pytest

from centerplace.errors import InputError
from tests.topology.helpers import pairs, read, workbook
from tests.topology.samples import SAMPLES

SCRAPS = [
    *(bytes([mark]) for mark in b"\"'[]{}()<>,;:|#%&*=-\\\n\t \0\xff"),
    *(b"0", b"-1", b"1e999", b"nan", b"null", b"9" * 30, b"9" * 5000, b"1,5", b"[]", b"{}", b'""', b"\\ud800"),
    *("²".encode(), "٣".encode(), "\u2028".encode(), "\u00a0".encode()),
]


def damaged(data, chance):
    pieces = re.findall(rb"\w+|\W", data)
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(pieces) + 1)
        other = chance.randrange(len(pieces) + 1)
        patch = chance.choice([[], [chance.choice(SCRAPS)], pieces[other : other + chance.randint(1, 8)]])
        pieces[start : start + chance.choice([0, 1, 1, 1, 3, 9])] = patch
    return b"".join(pieces)


def check_any(folder, name, data):
    """Return whether the data is read, having checked the topology or the error."""
    try:
        topology = read(folder, name, data)
    except InputError as error:
        assert name in str(error), data
        return False
    assert len(set(topology.names)) == topology.node_count > 0, data
    assert all(one != other for one, other, _ in topology.link_records()), data
    assert all(len(column) == topology.node_count for column in topology.node_attributes.values()), data
    assert all(len(column) == len(topology.links) for column in topology.link_attributes.values()), data
    return True


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_text(tmp_path, name):
    chance, data = random.Random(name), SAMPLES[name][1].encode()
    assert pairs(read(tmp_path, name, data)) == ["1-2", "2-3"]
    copies = {damaged(data, chance) for _ in range(120)} - {data}
    # Some damage is harmless, such as to a name or a space, and some leaves no network.
    assert {check_any(tmp_path, name, copy) for copy in copies} == {True, False}


def test_damaged_workbooks(tmp_path):
    data = workbook(tmp_path / "whole.xlsx", Links=[["From", "To"], ["a", "b"]]).read_bytes()
    chance = random.Random(0)
    assert pairs(read(tmp_path, "net.xlsx", data)) == ["a-b"]
    assert False in {check_any(tmp_path, "net.xlsx", damaged(data, chance)) for _ in range(100)}
