"""How each sort of node comes by its value: read, computed, or chosen between the directions."""

from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..catalog import Formula, Level, Mask, Text
from ..catalog.arrays import is_blank
from .graph import Node
from .masks import both, either, spread

if TYPE_CHECKING:
    from .rows import Rows


def read(rows: "Rows", node: Node) -> Any:
    """An input, with its default in the blanks. A wrong cell is void, and gets no default."""
    schema, table = rows.schema, rows.table
    node.directed = node.name in schema.way_back
    if node.back:
        own = rows.forward.typed(schema.way_back[node.name])
        blank = is_blank(own)
        return np.where(blank, rows.forward.typed(node.name, blank), own)
    for finding in table.findings:
        if finding.column == node.name and finding.level is Level.ERROR:
            node.void = either(node.void, spread(finding.where, rows.count))
    declared, values = schema.inputs[node.name], table.values.get(node.name)
    if values is None:
        return _repeated("" if isinstance(declared.kind, Text) else declared.default, rows.count)
    if declared.default is None:
        return values
    return np.where(np.isnan(values), declared.default, values)


@lru_cache(maxsize=256)
def _repeated(default: str | float | None, count: int) -> NDArray[Any]:
    """An input that the table lacks, as most are. It is read-only, and holds one element."""
    return spread(np.array(default, object if default == "" else np.float64), count)


def compute(rows: "Rows", node: Node) -> Any:
    """A result, each row by the formula for its kind."""
    usual, *others = rows.schema.results[node.name].formulas
    taken: list[tuple[Formula, Mask]] = []
    rest = None
    for formula in others:
        if np.count_nonzero(scope := both(rows[formula.only], rest)):
            taken.append((formula, scope))
            rest = both(rest, ~scope)
    value = _run(rows, node, usual, rest)
    for formula, scope in taken:
        value = np.where(scope, _run(rows, node, formula, scope), value)
    return value


def _run(rows: "Rows", node: Node, formula: Formula, scope: Mask | None) -> Any:
    node.scope = scope
    return formula.compute(*[rows if name == "rows" else rows[name] for name in formula.needs])


def choose(rows: "Rows", node: Node) -> Any:
    """Of a result's two directions, the worse; of an input's, that from A to B."""
    value = rows[node.name]
    if result := rows.schema.results.get(node.name):
        assert result.worse, f"{node.name} depends on the direction: declare which is worse"
        two_way = np.ones(rows.count, dtype=bool) if result.each_way else rows.two_way
        if result.worse != "ab" and np.count_nonzero(two_way):
            back = two_way & _back_is_worse(rows, node.name)
            value = np.where(back, rows.backward.get(node.name, two_way), value)
    node.directed = False
    return value


def _back_is_worse(rows: "Rows", name: str) -> Mask:
    """A direction that could not be worked out counts as the worse."""
    rule = rows.schema.results[name].worse
    if rule not in ("min", "max"):
        return _back_is_worse(rows, rule)
    forth, back = rows.node(name).value, rows.backward.node(name).value
    return np.asarray((back < forth if rule == "min" else back > forth) | np.isnan(back))
