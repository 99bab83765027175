"""Python's help, against the declarations."""

import pydoc

import pytest

import hopsheet
from hopsheet.catalog import all_functions


@pytest.mark.parametrize("declared", all_functions().values(), ids=lambda it: it.name)
def test_help_explains_each_argument_and_says_what_is_provisional(declared):
    shown = pydoc.render_doc(getattr(hopsheet, declared.name), renderer=pydoc.plaintext)
    assert all(f"{it.name}: {it.kind.help}" in shown for it in declared.parameters)
    assert ("Provisional." in shown) == declared.provisional
    assert declared.source in shown and "Annotated" not in shown
