import random

import pytest

from centerplace.topology.parsing import numbering


def blocks_of_names():
    chance = random.Random(0)
    return [[f"n{chance.randrange(400)}" for _ in range(size)] for size in (0, 1, 30, 500, 3, 900)]


def test_names_are_numbered_as_a_dict_would():
    table, known = numbering.Numbering(), {}
    for names in blocks_of_names():
        assert table.number(names).tolist() == [known.setdefault(name, len(known)) for name in names]
    assert table.names == list(known)


@pytest.mark.parametrize("poor_hash", [len, lambda name: int(name[1:]) << 20])
def test_names_with_one_hash_or_one_slot_stay_apart(monkeypatch, poor_hash):
    monkeypatch.setattr(numbering, "hash", poor_hash, raising=False)
    table = numbering.Numbering()
    for names in blocks_of_names():
        assert [table.names[number] for number in table.number(names)] == names
    assert len(set(table.names)) == len(table.names)
