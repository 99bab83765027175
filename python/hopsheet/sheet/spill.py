"""Results, laid out as the cells that a formula fills."""

from typing import Any, TypeAlias

import numpy as np

from .._kernels import cell_rows
from ..engine.results import Results
from ..reader.cell import CellError
from ..reader.cell_values import LONGEST_TEXT, Cells, FixedSizeResult, cell_of

#: Never empty. A blank is "", every number is finite, and no text is too long for Excel.
Spill: TypeAlias = list[list[float | str | CellError]]


def side_by_side(parts: list[Cells]) -> Spill:
    """Several results make a row for each element, or a column if the elements lie in a row."""
    rows, columns = parts[0].shape
    if len(parts) > 1 and rows > 1 and columns > 1:
        raise ValueError("it gives several results, so its ranges must be one row or one column")
    spill: Spill = (np.hstack(parts) if columns == 1 else np.vstack(parts)).tolist()
    return spill


def table_spill(result: Any) -> Spill:
    """A dict of columns under its headers, or a tuple of columns with none."""
    if isinstance(result, Results):
        return _aligned_with_input(result)
    headed = isinstance(result, dict)
    rows = _rows(list(result.values() if headed else result))
    if isinstance(result, FixedSizeResult):
        rows += [[""] * len(result) for _ in range(result.rows - len(rows))]
        rows = [[result.blank if cell == "" else cell for cell in row] for row in rows]
    return ([list(result), *rows] if headed else rows) or [[""]]


def _rows(columns: list[Any]) -> Spill:
    flat = [np.ravel(column) for column in columns]
    values = [
        np.require(column, float, ["C", "A"]) if column.dtype.kind in "fiub" else column.tolist()
        for column in flat
    ]
    rows: Spill = cell_rows(values, len(values[0]), LONGEST_TEXT, cell_of)
    return rows


def _aligned_with_input(result: Results) -> Spill:
    """One row per row of the input range, without the header if the planner typed their own."""
    lead: Spill = [[""] * len(result.labels) for _ in range(result.table.lead)]
    if result.headed:
        lead[result.table.header_at] = list(result.labels)
    columns = [result.within(label, LONGEST_TEXT) for label in result.labels]
    return lead[not result.headed :] + _rows(columns) or [[""]]
