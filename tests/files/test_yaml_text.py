import pytest

from centerplace.errors import InputError, LimitError
from centerplace.files.yaml_text import load_yaml


def test_scalars_stay_as_typed():
    document = load_yaml("[NO, 010, 12:30, 1.10, 2031-01-01, !!int 7, 'null', '', ~, null, {null: }]", "f")
    assert document.value == ["NO", "010", "12:30", "1.10", "2031-01-01", "7", "null", "", None, None, {"null": None}]
    assert load_yaml("# nothing\n", "f").value is None


def test_anchors_and_merge_keys():
    text = "a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {x: 3, <<: [*a, *b]}\nd: *a\n"
    value = load_yaml(text, "f").value
    assert (value["c"], value["d"]) == ({"x": "3", "y": "1", "z": "2"}, {"x": "1", "y": "1"})


def test_the_line_of_the_deepest_part_that_exists():
    document = load_yaml("# first\na: &a\n  x: 1\nb:\n  <<: *a\n  list:\n    - one\n    - two\n", "f")
    paths = [(), ("nope",), ("b",), ("b", "x"), ("b", "list", 1), ("b", "list", 1, 0), ("b", "list", 5), ("b", 0)]
    assert [document.line_of(path) for path in paths] == [2, 2, 4, 3, 8, 8, 6, 4]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3\n", 'f:3: "a" is given twice, first on line 1'),
        ("a: [1,\n  2\n", "f:2: not valid YAML.*starts on line 1"),
        ("a:\n\tb: 1\n", "f:2: .*not tabs"),
        ("a: *core\n", "f:1: .*quote it"),
        ("a: &a [*a]\n", "f:1: no anchor"),
        ("a: 1\n---\nb: 2\n", "f:2: a second YAML document"),
        ("a: 1\n[b]: 2\n", "f:2: a key must be plain text"),
        ("<<: 1\n", "f:1: << merges only mappings"),
        ("a: 1\nb: \x07\n", "f:2: .*control character"),
    ],
)
def test_mistakes_are_placed(text, message):
    with pytest.raises(InputError, match=message):
        load_yaml(text, "f")


def test_aliases_that_multiply_are_limited():
    text = "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 10}]\n" for n in range(9))
    with pytest.raises(LimitError, match=r"f:7: .*YAML_ALIASES"):
        load_yaml(text, "f")


def test_depth_is_limited_even_through_aliases():
    assert load_yaml("[" * 100 + "]" * 100, "f").value
    chained = "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(100))
    for text in ("[" * 101 + "]" * 101, chained):
        with pytest.raises(LimitError, match="nesting"):
            load_yaml(text, "f")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("radius:_2\nb_: _1", {"radius": "2", "b": "1"}),
        ("links:_\n__-_[a,_b]\n__- {from:_a,_to:_New_York}", {"links": [["a", "b"], {"from": "a", "to": "New_York"}]}),
        ("name:_Paris:_Nord,_FR\nother: 'a:_b'", {"name": "Paris:_Nord,_FR", "other": "a:_b"}),
    ],
)
def test_a_no_break_space_is_a_space_except_inside_a_value(text, value):
    found = load_yaml(text.replace("_", "\u00a0"), "file").value
    assert repr(found).replace("\\xa0", "_") == repr(value)
