"""Notes are filled in by Rust, and must read as Python's own format would write them."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from hopsheet.catalog import Finding, Level
from hopsheet.engine.notes import notes_of

# Twentieths and halves lie on, or within rounding of, the border between two texts.
NUMBERS = st.one_of(
    st.floats(), st.floats(-1, 1), st.integers(-60, 60).map(lambda count: count / 20)
)
SPECS = st.sampled_from([".0f", ".1f", ".5f", "g", ".10g", ",.1f", "06.3f", ""])


@settings(max_examples=300)
@given(st.lists(st.tuples(NUMBERS, NUMBERS, st.text(max_size=3)), min_size=1), SPECS, SPECS)
def test_a_note_reads_as_python_formats_it(rows, one, other):
    template = f"{{{{é}}}} {{a:{one}}} and {{b:{other}}} in {{name!r:.4}}{{name}}, row {{row:,}}"
    a, b, names = zip(*rows, strict=True)
    values = {"a": np.array(a), "b": np.array(b), "name": np.array(names, dtype=object)}
    finding = Finding(Level.NOTE, np.ones(len(rows), bool), template, values | {"row": 1000})
    expected = [template.format(a=a, b=b, name=name, row=1000) for a, b, name in rows]
    assert notes_of([finding], len(rows)).tolist() == expected


def test_a_row_with_no_finding_has_a_blank_note():
    finding = Finding(Level.NOTE, np.array([False, True]), "a {brace} stays")
    assert notes_of([finding], 2).tolist() == ["", "a {brace} stays"]
    assert notes_of([], 2).tolist() == ["", ""]
    assert notes_of([], 0).tolist() == []
