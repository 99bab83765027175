"""Evaluate a table's columns on demand, in each of its two directions."""

from copy import copy
from functools import cached_property, lru_cache
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..catalog import Finding, Formula, Level, Mask, Result, Schema, Text
from ..catalog.arrays import choose, is_blank
from .graph import Graph, Node, NodeKind
from .masks import both, broadcast, either
from .table import Table


class Evaluator:
    """One direction of a table: A to B, or B to A. The two share one graph."""

    def __init__(
        self, schema: Schema, table: Table, tables: Any = None, graph: Graph | None = None
    ) -> None:
        self.schema = schema
        self.table = table
        self.count = table.count
        #: The call's other tables, such as the profiles. Only the formulas look inside.
        self.tables = tables
        self.graph = graph or Graph(table.count)
        #: From B to A, the other direction. No reference cycle, so arrays are freed at once.
        self._forward: Self | None = None

    # The directions

    @property
    def forward(self) -> Self:
        return self._forward or self

    @property
    def backward(self) -> Self:
        other = copy(self)
        other._forward = self.forward
        return other

    @property
    def b_to_a(self) -> bool:
        """Whether this is the direction from B to A. A formula that asks becomes directional."""
        if self.graph.running:
            self.graph.running.directional = True
        return self._forward is not None

    @cached_property
    def asymmetric(self) -> Mask:
        """Rows whose two directions may differ."""
        differ = np.zeros(self.count, dtype=bool)
        for name in (*self.schema.b_to_a_inputs.values(), *self.schema.asymmetric_inputs):
            node = self.forward._input(name)
            differ |= either(~is_blank(node.value), node.invalid)
        return differ

    # Values. A formula that reads one inherits its errors and findings.

    def get(self, name: str, where: Mask | None = None) -> Any:
        """A column or a step. With `where`, its errors and notes concern only those rows."""
        return self.graph.use(self.node(name), where)

    __getitem__ = get

    def typed(self, name: str, where: Mask | None = None) -> Any:
        """An input, also where a result of the same name hides it."""
        return self.graph.use(self._input(name), where)

    def at_receiver(self, name: str) -> Any:
        """An input of the radio that receives in this direction."""
        return (self.forward if self.b_to_a else self.backward).typed(name)

    def worse(self, name: str) -> Any:
        """A column as `plan` gives it: the worse of the two directions."""
        return self.graph.use(self.worse_node(name))

    def peek(self, name: str) -> Any:
        """A column without its errors and findings, for a check that leaves those to others."""
        return self.graph.peek(self.node(name))

    def preset(self, name: str, value: Any) -> None:
        """Give a step its value, which is the same both ways, in place of computing it."""
        self.graph.add(("result", name, False), lambda _: value)

    # Nodes. A formula that reads one inherits neither its errors nor its findings.

    def node(self, name: str) -> Node:
        if name not in self.schema.results:
            return self._input(name)
        if self._forward and not (shared := self._forward.node(name)).directional:
            return shared
        return self._once("result", name)

    def worse_node(self, name: str) -> Node:
        node = self.forward.node(name)
        return self.forward._once("worse", name) if node.directional else node

    def _input(self, name: str) -> Node:
        if self._forward and name not in self.schema.b_to_a_inputs:
            return self._forward._input(name)
        return self._once("input", name)

    def _once(self, kind: NodeKind, name: str) -> Node:
        key, graph = (kind, name, self._forward is not None), self.graph
        return graph.nodes.get(key) or graph.add(key, lambda node: _COMPUTE[kind](self, node))


def _read_input(rows: Evaluator, node: Node) -> Any:
    """An input, with its default in the blanks. A wrong cell is invalid, and gets no default."""
    schema, table = rows.schema, rows.table
    node.directional = node.name in schema.b_to_a_inputs
    if node.b_to_a:
        own = rows.forward.typed(schema.b_to_a_inputs[node.name])
        blank = is_blank(own)
        return np.where(blank, rows.forward.typed(node.name, blank), own)
    for finding in table.findings:
        if finding.column == node.name and finding.level is Level.ERROR:
            node.invalid = either(node.invalid, broadcast(finding.where, rows.count))
    declared, values = schema.inputs[node.name], table.values.get(node.name)
    if values is None:
        return _constant("" if isinstance(declared.kind, Text) else declared.default, rows.count)
    if declared.default is None:
        return values
    return choose(np.isnan(values), declared.default, values)


@lru_cache(maxsize=256)
def _constant(value: str | float | None, count: int) -> NDArray[Any]:
    """A read-only column that repeats one element, as most inputs do. None is NaN."""
    return broadcast(np.array(value, object if value == "" else np.float64), count)


def _compute_result(rows: Evaluator, node: Node) -> Any:
    """A result, each row by the formula for its kind of row."""
    result = rows.schema.results[node.name]
    taken: list[tuple[Formula, Mask]] = []
    rest = None
    for formula in rows.schema.overrides.get(node.name, ()):
        if np.count_nonzero(scope := both(rows[formula.only], rest)):
            taken.append((formula, scope))
            rest = both(rest, ~scope)
    value = _run(rows, node, result, result.formula, rest)
    for formula, scope in taken:
        value = np.where(scope, _run(rows, node, result, formula, scope), value)
    return value


def _run(rows: Evaluator, node: Node, result: Result, formula: Formula, scope: Mask | None) -> Any:
    node.scope = scope
    if formula.compute is not None:
        return formula.compute(*[rows if name == "rows" else rows[name] for name in formula.needs])
    if note := rows.schema.blank_notes.get(formula.only):
        rows.graph.report(Finding(Level.NOTE, rows[formula.only], note))
    return _constant("" if result.is_text else None, rows.count)


def _choose_worse(rows: Evaluator, node: Node) -> Any:
    """Of a result's two directions, the worse; of an input's, that from A to B."""
    value = rows[node.name]
    if result := rows.schema.results.get(node.name):
        assert result.worse, f"{node.name} depends on the direction: declare which is worse"
        differ = np.ones(rows.count, dtype=bool) if result.both_directions else rows.asymmetric
        if result.worse != "ab" and np.count_nonzero(differ):
            b_to_a = differ & _b_to_a_is_worse(rows, node.name)
            value = np.where(b_to_a, rows.backward.get(node.name, differ), value)
    node.directional = False
    return value


def _b_to_a_is_worse(rows: Evaluator, name: str) -> Mask:
    """A direction that could not be computed counts as the worse."""
    rule = rows.schema.results[name].worse
    if rule not in ("min", "max"):
        return _b_to_a_is_worse(rows, rule)
    ab, ba = rows.node(name).value, rows.backward.node(name).value
    return np.asarray((ba < ab if rule == "min" else ba > ab) | np.isnan(ba))


_COMPUTE = {"input": _read_input, "result": _compute_result, "worse": _choose_worse}
