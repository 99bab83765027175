"""Tables of names and values: the defaults, and the meanings of headers."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..catalog import Schema
from .cell import Cell, as_cell, is_empty, text_of
from .frames import columns_of, rows_of
from .headers import sense_of
from .lexicon import Lexicon, lexicon_of
from .measures import spelt

_SECOND_HEADERS = {"value", "values", "default", "meaning", "column", "read as", "值", "数值"}


def read_pairs(source: Any, schema: Schema | None = None) -> list[tuple[str, Cell]]:
    """The pairs of a dict, of two columns or of two rows, less titles, headers and blanks.

    A unit in a third column joins the name. `schema` tells a row of names from a pair.
    """
    if source is None:
        return []
    if isinstance(source, Mapping) and not any(np.ndim(it) for it in source.values()):
        return [(text_of(name), as_cell(value)) for name, value in source.items()]
    columns = columns_of(source)
    rows = [columns[0], *zip(*columns[1], strict=True)] if columns else rows_of(source)
    cells = [[as_cell(it) for it in row] for row in rows]
    cells = [row for row in cells if not all(map(is_empty, row))]
    margin = min(
        (next(i for i, it in enumerate(row) if not is_empty(it)) for row in cells), default=0
    )
    cells = [[*row[margin:], None, None] for row in cells]
    cells = [row for row in cells if not all(map(is_empty, row[1:]))]
    if len(cells) == 2 and schema and _is_header(cells[0], lexicon_of(schema)):
        cells = [[*pair, None] for pair in zip(*cells, strict=False)]
    if cells and text_of(cells[0][1]).casefold() in _SECOND_HEADERS:
        del cells[0]
    return [(_with_unit(row), row[1]) for row in cells if not is_empty(row[1])]


def _is_header(row: list[Cell], lexicon: Lexicon) -> bool:
    texts = [it for it in row if not is_empty(it)]
    if not all(isinstance(it, str) for it in texts):
        return False
    second = sense_of(text_of(row[1]), lexicon)
    return second is not None and second.family.stem != "site" and not is_empty(row[0])


def _with_unit(row: list[Cell]) -> str:
    name, unit = text_of(row[0]), text_of(row[2]).strip("()[]")
    return f"{name} ({unit})" if len(unit) < 20 and spelt(unit) else name
