"""Results as a CSV file."""

import codecs
from pathlib import Path
from typing import Any

from .. import _kernels
from ..reader.cell import CellError, Date
from ..reader.headers.vocabulary import MARKER
from .atomic import replacing
from .planned import Planned

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
#: So few at a time stay in the processor's cache.
_ROWS = 200


def write_csv(plan: Planned, path: Path) -> None:
    """The planner's columns, the marker, and the results in full precision."""
    parts = [_kernels.csv_text([[*plan.headers, MARKER, *plan.labels]], [], csv_field)]
    for first in range(0, len(plan.cells), _ROWS):
        cells = plan.cells[first : first + _ROWS]
        results = [plan.results[label][first : first + _ROWS].tolist() for label in plan.labels]
        parts.append(_kernels.csv_text(cells, [[None] * len(cells), *results], csv_field))
    # Excel reads UTF-8 only after a byte-order mark, which plain ASCII is better without.
    mark = b"" if all(map(bytes.isascii, parts)) else codecs.BOM_UTF8
    with replacing(path) as draft, draft.open("wb") as file:
        file.writelines([mark, *parts])


def csv_field(cell: Any) -> str:
    if isinstance(cell, Date):
        return cell.text
    if isinstance(cell, float):
        return "" if cell != cell else repr(cell).removesuffix(".0")
    if isinstance(cell, str):
        # A spreadsheet would run such text as a formula. The reader takes the apostrophe off.
        return f"'{cell}" if cell.lstrip("'").startswith(_FORMULA_STARTS) else cell
    return "" if cell is None else cell.value if isinstance(cell, CellError) else str(cell).upper()
