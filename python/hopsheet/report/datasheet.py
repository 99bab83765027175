"""The path calculation of each hop, line by line."""

from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from ..catalog import Choice, Indices, Input, Mask, Result, Texts, split_unit, unit_of
from ..catalog.arrays import is_blank
from ..engine.rows import Rows
from .datasheet_layout import PARTS, SHOWN_OTHERWISE
from .datasheet_lines import Condition, Line, Part, origins_in
from .formatting import figure, typed_decimals

FURTHER_INPUTS = "Further inputs"

_Value = float | str


class Entry(NamedTuple):
    """A data sheet line of one hop, with a value for each end or for each direction."""

    label: str
    column: str
    values: tuple[_Value, _Value]
    texts: tuple[str, str]
    decimals: int | None
    method: str

    @property
    def unit(self) -> str:
        return unit_of(self.column)


class Block(NamedTuple):
    """A part of one hop. `heads` says what its two values are, and is empty if they are alike."""

    heading: str
    heads: tuple[str, ...]
    entries: list[Entry]


class DataSheets:
    """The data sheets of some rows of a table. Each line is made for all of them at once."""

    def __init__(self, rows: Rows, hops: list[int]) -> None:
        self._rows, self._backward = rows, rows.backward
        self._declared = rows.schema.columns()
        self._wanted = np.isin(np.arange(rows.count), hops)
        self._holds = cache(lambda test: test(rows))

    def blocks(self, i: int) -> list[Block]:
        blocks = []
        for part, lines in self._parts:
            if entries := [line[i] for line in lines if i in line]:
                differ = any(entry.texts[0] != entry.texts[1] for entry in entries)
                heads = ("A", "B") if part.by_end else ("A to B", "B to A") if differ else ()
                blocks.append(Block(part.heading, heads, entries))
        return blocks

    @cached_property
    def _parts(self) -> list[tuple[Part, list[dict[int, Entry]]]]:
        parts, shown = [], dict.fromkeys(SHOWN_OTHERWISE, self._wanted)
        for part in PARTS:
            lines = []
            for line in part.lines:
                where = self._where(*part.when, *line.when)
                lines.append(self._entries(line, part.by_end, where))
                for _, name in self._sides(line.column, part.by_end):
                    shown[name] = where | shown.get(name, False)
            parts.append((part, lines))
        # The inputs that no line shows, so that the sheet lists every input of the hop.
        values, lines = self._rows.table.values, []
        for name in filter(values.__contains__, self._rows.schema.inputs):
            where = self._wanted & ~is_blank(values[name]) & ~shown.get(name, np.False_)
            line = Line(split_unit(name)[0].replace("_", " "), name)
            lines.append(self._entries(line, False, where))
        return [*parts, (Part(FURTHER_INPUTS, ()), lines)]

    def _where(self, *tests: Condition) -> Mask:
        where = self._wanted
        for test in tests:
            if where.any():
                where = where & self._holds(test)
        return where

    def _sides(self, column: str, by_end: bool) -> list[tuple[Rows, str]]:
        other = self._rows if by_end else self._backward
        return [(self._rows, column.format(a="a", b="b")), (other, column.format(a="b", b="a"))]

    def _entries(self, line: Line, by_end: bool, where: Mask) -> dict[int, Entry]:
        if not (at := np.flatnonzero(where)).size:
            return {}
        sides = self._sides(line.column, by_end)
        values = [self._values(rows, name, at) for rows, name in sides]
        methods = [self._methods(rows, name, line, at).tolist() for rows, name in sides]
        entry = cache(partial(self._entry, line.label, sides[0][1]))
        return dict(zip(at.tolist(), map(entry, *values, *methods), strict=True))

    def _entry(
        self, label: str, column: str, one: _Value, other: _Value, *methods: str | None
    ) -> Entry:
        named = dict.fromkeys(method for method in methods if method is not None)
        method = "given" if named.keys() == {"given", "default"} else " / ".join(named)
        decimals = self._declared[column].decimals
        if method == "given":
            decimals = max(decimals or 0, typed_decimals(one), typed_decimals(other))
        text = figure(column, one, decimals)
        texts = text, text if other == one else figure(column, other, decimals)
        return Entry(label, column, (one, other), texts, decimals, method)

    def _values(self, rows: Rows, name: str, at: Indices) -> list[_Value]:
        values, declared = rows[name][at], self._declared[name]
        choice = declared.kind if isinstance(declared, Input) else declared.choice
        if isinstance(choice, Choice):
            return [
                choice.names.get(code, f"{code:g}") if code == code else ""
                for code in values.tolist()
            ]
        return list((values if values.dtype.kind in "OU" else values.astype(float)).tolist())

    def _methods(self, rows: Rows, name: str, line: Line, at: Indices) -> Texts:
        """Where each value came from: the planner, a default, a map or a method; else None."""
        declared, schema, table = self._declared[name], rows.schema, rows.table
        methods = np.full(at.size, line.method, dtype=object)
        if line.method in self._declared:
            methods[:] = rows[line.method][at]
        elif not line.method:
            usual = declared.source if isinstance(declared, Result) else ""
            sources = rows["climate_source"][at].tolist()
            origins = {
                source: origins_in(source).get(name, "").removeprefix("from the ") or usual
                for source in set(sources)
            }
            methods[:] = [origins[source] for source in sources]
        if name in schema.inputs:
            as_typed = rows.typed(name)[at] == rows[name][at]
            methods[as_typed] = "default"
            own = name if rows is self._rows else schema.b_to_a_inputs.get(name, name)
            for typed in table.values.keys() & {name, own}:
                methods[as_typed & ~is_blank(table.values[typed][at])] = "given"
            if name in table.from_library:
                methods[as_typed & table.from_library[name][at]] = "library"
        elif name == "rx_threshold_dbm" and "threshold_dbm" in table.from_library:
            filled = rows[name][at] == table.values["threshold_dbm"][at]
            methods[filled & table.from_library["threshold_dbm"][at]] = "library"
        methods[is_blank(rows[name][at])] = None
        return methods
