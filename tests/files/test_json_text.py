import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from centerplace.files.json_text import indented_json

TEXTS = st.text(st.characters(exclude_categories=()))
SCALARS = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | TEXTS
REPORTS = st.recursive(SCALARS, lambda inner: st.lists(inner) | st.dictionaries(TEXTS, inner), max_leaves=10)


@given(REPORTS)
def test_a_report_reads_as_the_standard_library_would_write_it(report):
    assert json.loads(indented_json(report)) == json.loads(json.dumps(report))


@pytest.mark.parametrize(
    "name", ["NaN", "Infinity", "Zürich", "東京 🗼", "a\x7fb\x1b[0m\x9b", "caf\udce9", 'a "b" \\ c\n']
)
def test_the_layout_and_the_escapes_are_the_standard_librarys(name):
    report = {name: [{"site": name, "load": np.float64(1.5), "worst": None}], "none": (), "nothing": {}, "cost": 2.0}
    assert indented_json(report) == json.dumps(report, indent=2).encode()


def test_a_value_that_is_not_json_is_an_error():
    with pytest.raises(TypeError):
        indented_json({"value": object()})


@pytest.mark.parametrize("number", [np.nan, np.inf, -np.inf])
def test_a_number_that_is_not_finite_is_an_error(number):
    with pytest.raises(ValueError, match="not JSON compliant"):
        indented_json({"gap": number})
