"""The columns that were asked for, from a table of any schema."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..catalog import Choice, Schema
from ..catalog.arrays import blanked
from ..cells.reading import read_table, read_wanted
from ..cells.table import Aligned, Wanted
from .graph import Node
from .notes import notes_of
from .rows import Rows
from .verdict import findings_under, judge


def declare_verdict(schema: Schema) -> None:
    """Add the two columns that every table has. `results_of` fills them, from the checks."""

    @schema.column()
    def verdict() -> None:
        """ERROR, FAIL, INCOMPLETE or OK. What was not checked is never passed."""

    @schema.column()
    def notes() -> None:
        """The reasons for the verdict, the gravest first, and what else to know."""


def rows_of(
    schema: Schema,
    source: Any,
    defaults: Any = None,
    sites: Any = None,
    meanings: Any = None,
    **tables: Any,
) -> Rows:
    """Read a table, and compute nothing yet."""
    return Rows(schema, read_table(source, schema, defaults, sites, meanings), tables)


def results_of(rows: Rows, columns: Any = None) -> Aligned:
    """Compute `columns`, or the schema's default ones."""
    schema = rows.schema
    if columns is None:
        wanted = [Wanted(name, name) for name in schema.default_columns]
    else:
        wanted = read_wanted(columns, schema)
    names = dict.fromkeys(it.name for it in wanted)
    nodes = {name: _node(rows, name) for name in names if name not in ("", "verdict", "notes")}
    values = {name: _shown(schema, node) for name, node in nodes.items()}
    if "" in names:
        values[""] = np.full(rows.count, "", dtype=object)
    if "verdict" in names or "notes" in names:
        values["verdict"], findings = judge(rows)
        if "notes" in names:
            findings += findings_under(rows, [(node, None) for node in nodes.values()])
            values["notes"] = notes_of(findings, rows.count)
    results, blank = Aligned(), rows.table.blank
    results.table, results.headed = rows.table, columns is None
    results.labels = [it.label for it in wanted]
    any_blank = blank.any()
    for it in wanted:
        column = it.convert(values[it.name]) if it.convert else values[it.name]
        # Always a new array, so that no result is the caller's own input.
        results[it.label] = blanked(column, blank) if any_blank else _copied(column)
    return results


def _copied(column: NDArray[Any]) -> NDArray[Any]:
    return column.astype(object if column.dtype.kind in "OU" else np.float64)


def _node(rows: Rows, name: str) -> Node:
    if name in rows.schema.results or name in rows.schema.inputs:
        return rows.worse_node(name)
    of, back = rows.schema.one_way_columns()[name]
    return (rows.backward if back else rows).node(of)


def _shown(schema: Schema, node: Node) -> Any:
    result = schema.results.get(node.name)
    choice = result.choice if result else schema.inputs[node.name].kind
    return choice.to_words(node.value) if isinstance(choice, Choice) else node.value
