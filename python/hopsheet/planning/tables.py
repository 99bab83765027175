"""The way in to the engine: the tables of one call, read into `Rows`."""

from typing import Any

from ..catalog import Schema
from ..engine.results import Results, compute_columns
from ..engine.rows import Rows
from ..engine.table import Table
from ..reader.headers.requested_columns import read_requested_columns
from ..reader.tables.bundle import Tables
from .common.above_sea import with_heights_above_ground


def read_typed(schema: Schema, tables: Tables) -> Table:
    """The main table with its defaults, sites and meanings, and nothing yet from the library."""
    return with_heights_above_ground(Rows(schema, tables.read_main(schema), tables)).table


def rows_of(schema: Schema, table: Table, tables: Tables) -> Rows:
    """The rows of a table as it was typed, with its blanks filled from the library."""
    for fill in schema.before_evaluation:
        table = fill(table, tables)
    return Rows(schema, table, tables)


def read_rows(schema: Schema, tables: Tables) -> Rows:
    """Read the main table with its defaults, sites and meanings. Nothing is computed yet."""
    return rows_of(schema, read_typed(schema, tables), tables)


def results_of(rows: Rows, headers: Any = None) -> Results:
    """The results under the `headers` that a planner typed, or the default ones."""
    columns = None if headers is None else read_requested_columns(headers, rows.schema)
    return compute_columns(rows, columns)
