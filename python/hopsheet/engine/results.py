"""Compute the requested columns of a table of any schema."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..catalog import Choice, Finding, Level, Mask, Schema
from ..catalog.arrays import blanked
from .graph import Key, Node
from .notes import assumptions_of, lengths, notes_of
from .rows import Rows
from .table import Table
from .verdict import VERDICTS, directed_findings, levels_of

_TEXTS = {"notes": notes_of, "assumptions": assumptions_of}
_OF_CHECKS = {"verdict", *_TEXTS}


@dataclass(frozen=True)
class RequestedColumn:
    #: Its key in the result.
    label: str
    #: Its name in the schema, or "" for a blank header, whose column is blank.
    name: str
    #: To the unit that the header asks for.
    convert: Callable[[NDArray[Any]], NDArray[Any]] | None = None
    #: Why the header is not understood. Its column then holds this text.
    problem: str = ""


class Results(dict[str, NDArray[Any]]):
    """Result columns, with what a sheet needs to keep them beside their rows."""

    table: Table
    #: The key of each column in order, repeats and blanks too.
    labels: list[str]
    #: The name in the schema of each key.
    names: dict[str, str]
    #: Whether they are the default columns, which a sheet shows with a header.
    headed: bool
    #: For each column of notes or of assumptions, which of the two it is, and their findings.
    texts: dict[str, tuple[str, list[Finding]]]

    def within(self, label: str, longest: int) -> NDArray[Any]:
        """A column, with notes that are too long for a cell shortened by what matters least."""
        column = self[label]
        if label not in self.texts or not (long := lengths(column) > longest).any():
            return column
        name, findings = self.texts[label]
        theirs = [replace(finding, where=finding.where & long) for finding in findings]
        return np.where(long, _TEXTS[name](theirs, len(column), longest), column)


def declare_verdict(schema: Schema) -> None:
    """Add the columns that every table has. `compute_columns` fills them, from the checks."""

    @schema.column()
    def verdict() -> None:
        """ERROR, FAIL, INCOMPLETE or OK. What was not checked is never passed."""

    @schema.column()
    def notes() -> None:
        """What calls for action, the gravest first, and the cure. A sound row has none."""

    @schema.column()
    def assumptions() -> None:
        """What was taken for granted or left out, and which methods are beyond their range."""


def compute_columns(rows: Rows, columns: Sequence[RequestedColumn | str] | None = None) -> Results:
    """Compute `columns`, or the schema's default ones."""
    schema = rows.schema
    requested = [
        RequestedColumn(column, column) if isinstance(column, str) else column
        for column in (schema.default_columns if columns is None else columns)
    ]
    names = dict.fromkeys(column.name for column in requested)
    nodes = {name: _node(rows, name) for name in names if name and name not in _OF_CHECKS}
    values = {name: _choices_as_words(schema, node) for name, node in nodes.items()}
    if "" in names:
        values[""] = np.full(rows.count, "", dtype=object)
    if not _OF_CHECKS.isdisjoint(names):
        levels, findings = levels_of(rows)
        values["verdict"] = VERDICTS.take(levels)
        if "notes" in names and np.count_nonzero(failed := levels == Level.FAIL):
            findings += _cures(rows, failed)
        if asked := _TEXTS.keys() & names:
            findings += directed_findings(rows, [(node, None) for node in nodes.values()])
            values |= {name: _TEXTS[name](findings, rows.count) for name in asked}

    results, blank = Results(), rows.table.blank
    results.table, results.headed = rows.table, columns is None
    results.labels = [column.label for column in requested]
    results.names = {column.label: column.name for column in requested}
    results.texts = {
        column.label: (column.name, findings) for column in requested if column.name in _TEXTS
    }
    any_blank, fresh = blank.any(), set(_OF_CHECKS)
    for column in requested:
        array = column.convert(values[column.name]) if column.convert else values[column.name]
        if column.problem:
            array = np.full(rows.count, column.problem, dtype=object)
        if any_blank:
            array = blanked(array, blank)
        elif column.name not in fresh:
            # So that no result is the caller's own input, or another result.
            array = _copied(array)
        fresh.discard(column.name)
        results[column.label] = array
    return results


def _cures(rows: Rows, failed: Mask) -> list[Finding]:
    """Found once for a table, however often its notes are asked for."""
    if (cures := rows.schema.cures) is None:
        return []
    key: Key = "result", "cures", False
    node = rows.graph.nodes.get(key) or rows.graph.add(key, lambda _: cures(rows, failed))
    return list(node.value)


def _copied(column: NDArray[Any]) -> NDArray[Any]:
    return column.astype(object if column.dtype.kind in "OU" else np.float64)


def _node(rows: Rows, name: str) -> Node:
    if name in rows.schema.results or name in rows.schema.inputs:
        return rows.worse_node(name)
    result, b_to_a = rows.schema.one_way_columns()[name]
    return (rows.backward if b_to_a else rows).node(result)


def _choices_as_words(schema: Schema, node: Node) -> Any:
    result = schema.results.get(node.name)
    choice = result.choice if result else schema.inputs[node.name].kind
    return choice.to_words(node.value) if isinstance(choice, Choice) else node.value
