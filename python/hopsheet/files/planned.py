"""A hop table with its results, as the writers take it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..engine.results import Results
from ..engine.rows import Rows
from ..planning.tables import results_of
from ..reader.cell import Cell, Grid


@dataclass(frozen=True)
class Planned:
    """The planner's own cells under one header row, less any results of an earlier run."""

    headers: list[str]
    cells: list[Sequence[Cell]]
    #: Profiles, defaults and the like, by the name of `plan`'s argument.
    tables: dict[str, Grid]
    rows: Rows
    results: Results
    #: How many decimals each result column shows; None for text.
    decimals: dict[str, int | None]

    @property
    def labels(self) -> list[str]:
        """The result columns to write. A name that the planner typed is not written twice."""
        typed = "name" in self.headers and self.results.headed
        return [label for label in self.results.labels if not (typed and label == "name")]


def planned(rows: Rows, columns: Any = None) -> Planned:
    """`rows` must have been read from a grid of cells."""
    headers = [column.header for column in rows.table.columns if not column.is_result]
    cells, width = rows.tables.main[rows.table.lead :], len(headers)
    cells = [row[:width] if len(row) > width else row for row in cells]
    results = results_of(rows, columns)
    known = rows.schema.columns()
    decimals = {
        label: known[results.names[label]].decimals if column.dtype.kind == "f" else None
        for label, column in results.items()
    }
    given = {name: table for name, table in rows.tables.others().items() if table is not None}
    return Planned(headers, cells, given, rows, results, decimals)
