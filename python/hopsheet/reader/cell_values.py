"""Results to the values that a cell can hold."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .cell import CellError

Cells: TypeAlias = NDArray[np.object_]

#: In UTF-16 units, of which an emoji takes two. Excel drops a whole array with a longer text.
LONGEST_TEXT = 255


def cells_of(values: Any) -> Cells:
    """Numbers or texts as cells: NaN is a blank, and infinity #NUM!."""
    values = np.asarray(values)
    if values.dtype.kind not in "fiub":
        items = values.ravel().tolist()
        return np.array(list(map(cell_of, items)), dtype=object).reshape(values.shape)
    numbers = values.astype(np.float64, copy=False)
    blank = np.isnan(numbers)
    if blank.all():
        return np.full(values.shape, "", dtype=object)
    cells: Cells = numbers.astype(object)
    cells[blank] = ""
    cells[np.isinf(numbers)] = CellError.NUM
    return cells


def cell_text(text: str) -> str:
    """The text, cut if it is too long for a cell."""
    if len(text) <= LONGEST_TEXT and text.isascii():
        return text
    units = text.encode("utf-16-le", "surrogatepass")
    if len(units) <= 2 * LONGEST_TEXT:
        return text
    # Decoding drops half of a pair that the cut has split.
    return units[: 2 * (LONGEST_TEXT - 1)].decode("utf-16-le", "ignore") + "…"


def cell_of(value: Any) -> Any:
    if isinstance(value, str):
        return cell_text(str(value))
    if value is None or isinstance(value, CellError):
        return value or ""
    return cells_of([float(value)])[0]


class FixedSizeResult(dict[str, NDArray[Any]]):
    """Columns that a sheet pads to `rows` below the header, and whose blanks show `blank`."""

    def __init__(
        self, columns: Mapping[str, NDArray[Any]], rows: int, blank: str | CellError = ""
    ) -> None:
        super().__init__(columns)
        self.rows = rows
        self.blank = blank
