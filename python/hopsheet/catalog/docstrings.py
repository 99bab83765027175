"""Help, from a declaration's docstring."""

import inspect


def first_paragraph(declared: object) -> str:
    """On one line."""
    return " ".join((inspect.getdoc(declared) or "").split("\n\n")[0].split())
