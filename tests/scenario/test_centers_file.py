import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from centerplace import InputError
from centerplace.scenario.centers_file import read_centers

KNOWN = dict.fromkeys(["Köln", "New York", "Paris, TX", "1", "2", "#7", "=x"], 0)


def read(folder, content):
    path = folder / "centers"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_centers(path, KNOWN)


@pytest.mark.parametrize(
    "content",
    [
        "Köln\nNew York",
        "# today\n\n  Köln \r\nNew York\t\r\n",
        "Köln\nNew York\n".encode("utf-16"),
        "Köln\nNew York\n".encode("cp1252"),
        '"Köln"\n"New York"\n',
        "Köln, New York\n",
        "Ko\u0308ln\nNew York\n",
        "Köln;;\nNew York;;\n",
        "Centers\nKöln\nNew York\n",
        "\ufeffsite,clients\nKöln,1\nNew York,2\n,\n",
        "sep=;\nOur sites;\nNo.;Site name\n1;Köln\n2;New York\n",
        "id\tHostname\n1\tKöln\n2\tNew York\n",
        "name,is_center\nKöln,TRUE\n1,FALSE\nNew York,TRUE\n",
        "Node,Center\nKöln,x\n1,\nNew York,x\n",
        '["Köln", "New York"]',
        '{"centers": ["K\\u00f6ln", "New York"]}',
    ],
)
def test_a_list_as_people_save_it(tmp_path, content):
    assert read(tmp_path, content) == ["Köln", "New York"]


def test_a_name_wins_over_what_it_looks_like(tmp_path):
    assert read(tmp_path, "Paris, TX\n#7\n'=x\n1\n") == ["Paris, TX", "#7", "=x", "1"]


@pytest.mark.parametrize("content", ["site,clients_in_reach\n", "# none yet\n", '{"centers": []}'])
def test_there_may_be_no_center(tmp_path, content):
    assert read(tmp_path, content) == []


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1\nKoln\n", ':2: no node "Koln"; did you mean "Köln"'),
        ("site,n\n1,1\n\nOslo,2\n", ':4: no node "Oslo"'),
        ("1,2\n2,Köln\n", 'no column is headed "site"'),
        ('{"centers": ["1", ', "cut off"),
        ('{"nodes": ["1"]}', 'no list of names under "centers"'),
        (b"PK\x03\x04...", "damaged"),
        ("", "empty"),
    ],
)
def test_a_mistake_is_named(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


@settings(derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from([*KNOWN, *',;\t"\n[]{}:# \0', "site", "center", "x", '"centers"'])).map("".join))
def test_any_text_gives_known_names_or_a_clear_error(tmp_path_factory, text):
    with contextlib.suppress(InputError):
        assert set(read(tmp_path_factory.getbasetemp(), text)) <= KNOWN.keys()
