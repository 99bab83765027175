"""The rows of a table as its formulas see them. A column is computed when first needed."""

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..catalog import Finding, Level, Mask, Schema, declaration
from ..catalog.arrays import compact, is_blank
from ..catalog.evaluation import each
from ..cells.table import Table
from . import working
from .graph import Graph, Node, Sort
from .masks import both, either, spread

_WORK = {"input": working.read, "result": working.compute, "worse": working.choose}


class Missing(Finding):
    """An input to add, which the template names."""


class Rows:
    """One direction of a table: from A to B, or the way back. The two share one graph."""

    def __init__(
        self, schema: Schema, table: Table, tables: Mapping[str, Any], graph: Graph | None = None
    ) -> None:
        self.schema = schema
        self.table = table
        self.count = table.count
        #: The other tables of the call, such as "profiles", as they were given.
        self.tables = tables
        self.graph = graph or Graph(table.count)
        #: On the way back, the other direction. No cycle, so that the arrays go with the table.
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
    def back(self) -> bool:
        """Whether this is the direction from B to A. A formula that asks depends on that."""
        if self.graph.running:
            self.graph.running.directed = True
        return self._forward is not None

    @cached_property
    def two_way(self) -> Mask:
        """Rows whose two directions may differ."""
        differ = np.zeros(self.count, dtype=bool)
        for name in (*self.schema.way_back.values(), *self.schema.two_way_inputs):
            node = self.forward._input(name)
            differ |= either(~is_blank(node.value), node.void)
        return differ

    # What formulas read

    def get(self, name: str, where: Mask | None = None) -> Any:
        """A column or a step. With `where`, its errors and notes concern only those rows."""
        return self.graph.use(self.node(name), where)

    __getitem__ = get

    def typed(self, name: str, where: Mask | None = None) -> Any:
        """An input, also where a result of the same name hides it."""
        return self.graph.use(self._input(name), where)

    def far(self, name: str) -> Any:
        """An input of the radio that receives in this direction."""
        return (self.forward if self.back else self.backward).typed(name)

    def worse(self, name: str) -> Any:
        """A column as `plan` gives it: of the two directions, the worse."""
        return self.graph.use(self.worse_node(name))

    def call(self, public: Callable[..., Any], where: Mask | None = None, **arguments: Any) -> Any:
        """A public function of columns. Its errors and warnings go to the rows at `where`."""
        declared = declaration(public)
        for name in arguments.keys() & declared.numbers.keys():
            arguments[name] = compact(np.asarray(arguments[name], dtype=np.float64))
        outcome = declared.evaluate(arguments)
        for finding in outcome.findings:
            new = both(finding.where, where)
            # The reader has already told of a typed value that lies outside a method's range.
            for told in self.table.findings:
                if finding.level is Level.NOTE and told.template.endswith(finding.template):
                    new = new & ~told.where
            self.say(replace(finding, where=new))
        return each(lambda part: spread(part, self.count), outcome.value)

    def changed(self, **inputs: NDArray[Any]) -> "Rows":
        """The same table with other inputs, for a question that begins "what if"."""
        table = replace(self.table, values=self.table.values | inputs)
        return Rows(self.schema, table, self.tables)

    # What formulas say. A template's fields are filled from each row's own `values`.

    def note(self, where: Mask, template: str, **values: Any) -> None:
        if np.count_nonzero(where):
            self.say(Finding(Level.NOTE, where, template, values))

    def incomplete(self, where: Mask, template: str, **values: Any) -> None:
        if np.count_nonzero(where):
            self.say(Finding(Level.INCOMPLETE, where, template, values))

    def fail(self, where: Mask, template: str, **values: Any) -> None:
        """Where both directions fail alike, only that with the greater value `short` is told."""
        if np.count_nonzero(where):
            self.say(Finding(Level.FAIL, where, template, values))

    def error(self, where: Mask, template: str, **values: Any) -> None:
        if np.count_nonzero(where):
            self.say(Finding(Level.ERROR, where, template, values))

    def missing(self, where: Mask, what: str) -> None:
        """Ask for a column, as "gain_a_dbi or diameter_a_m"."""
        if np.count_nonzero(where):
            self.say(Missing(Level.INCOMPLETE, where, what))

    def need(self, *names: str, where: Mask | None = None) -> None:
        """Ask for each of these inputs where it is blank."""
        for name in names:
            self.missing(both(is_blank(self.get(name, where)), where), name)

    def say(self, finding: Finding) -> None:
        self.graph.say(finding)

    # Nodes. A formula that reads one takes on neither its errors nor its findings.

    def node(self, name: str) -> Node:
        if name not in self.schema.results:
            return self._input(name)
        if self._forward and not (shared := self._forward.node(name)).directed:
            return shared
        return self._once("result", name)

    def worse_node(self, name: str) -> Node:
        node = self.forward.node(name)
        return self.forward._once("worse", name) if node.directed else node

    def _input(self, name: str) -> Node:
        if self._forward and name not in self.schema.way_back:
            return self._forward._input(name)
        return self._once("input", name)

    def _once(self, sort: Sort, name: str) -> Node:
        key, graph = (sort, name, self._forward is not None), self.graph
        return graph.nodes.get(key) or graph.add(key, lambda node: _WORK[sort](self, node))
