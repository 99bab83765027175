"""Values that are each worked out once, with what went into them and what they had to say.

It knows nothing of columns or directions: `rows.py` does.
"""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any, Literal

import numpy as np

from ..catalog import Finding, Level, Mask
from ..catalog.arrays import blanked
from .masks import both, either, spread

#: An input as typed, a formula's result, or the worse direction of either.
Sort = Literal["input", "result", "worse"]
#: A node's sort, its name, and whether it is of the way back.
Key = tuple[Sort, str, bool]

_SERIALS = itertools.count()


@dataclass(eq=False, slots=True)
class Node:
    """A column's value, and what went into it."""

    name: str
    back: bool
    value: Any = None
    #: Rows where it rests on an error.
    void: Mask | None = None
    #: Whether it depends on the direction.
    directed: bool = False
    findings: list[Finding] = field(default_factory=list)
    #: What it used, and for which rows; None is all.
    uses: list[tuple["Node", Mask | None]] = field(default_factory=list)
    #: Whether it, or anything that went into it, has a finding.
    speaks: bool = False
    #: Above that of all that it uses.
    serial: int = 0
    #: The rows that its running formula is for; None is all.
    scope: Mask | None = None


class Graph:
    """The nodes of one table.

    An error makes every node that used it blank in that row, so no formula needs to guard against
    one. What a formula says reaches a row only if that row used the formula.
    """

    def __init__(self, count: int) -> None:
        self.count = count
        self.nodes: dict[Key, Node] = {}
        #: The node that is being worked out.
        self.running: Node | None = None

    def add(self, key: Key, work: Callable[[Node], Any]) -> Node:
        """A node whose value `work` gives. What is used and said meanwhile is put down to it."""
        node, outer = Node(key[1], key[2]), self.running
        self.running = node
        try:
            if outer is None:
                # NaN is the blank, so formulas work on it freely.
                with np.errstate(all="ignore"):
                    node.value = work(node)
            else:
                node.value = work(node)
        finally:
            self.running = outer
        if node.findings or node.void is not None:
            _settle(node, self.count)
        node.serial = next(_SERIALS)
        self.nodes[key] = node
        return node

    def use(self, used: Node, where: Mask | None = None) -> Any:
        """A node's value. Its errors and findings pass to the running node, at `where`."""
        if (node := self.running) is not None:
            if node.scope is not None:
                where = both(where, node.scope)
            node.uses.append((used, where))
            node.directed |= used.directed
            node.speaks |= used.speaks
            if used.void is not None:
                node.void = either(node.void, both(used.void, where))
        return used.value

    def say(self, finding: Finding) -> None:
        """Put a finding down to the running node."""
        node = self.running
        assert node is not None, "only a formula can speak"
        where = both(spread(finding.where, self.count), node.scope)
        if np.count_nonzero(where):
            node.findings.append(_at(finding, where))
            node.speaks = True


def said_under(roots: Iterable[tuple[Node, Mask | None]]) -> list[tuple[Node, Finding]]:
    """What the `roots`, and all that went into them, say of the rows that they were used for."""
    reach: dict[Node, Mask | None] = {}

    def extend(node: Node, where: Mask | None) -> None:
        before = reach.get(node, where)
        everywhere = before is None or where is None
        reach[node] = None if everywhere else where if before is where else either(before, where)

    for node, where in roots:
        if node.speaks:
            extend(node, where)
    nodes = _speaking_under(reach)
    for node in reversed(nodes):
        for used, scope in node.uses:
            if used.speaks:
                extend(used, both(reach[node], scope))
    said = ((node, _at(it, both(it.where, reach[node]))) for node in nodes for it in node.findings)
    return [(node, finding) for node, finding in said if np.count_nonzero(finding.where)]


def _speaking_under(roots: Iterable[Node]) -> list[Node]:
    """Each after all that it uses."""
    found = set(roots)
    waiting = list(found)
    while waiting:
        for used, _ in waiting.pop().uses:
            if used.speaks and used not in found:
                found.add(used)
                waiting.append(used)
    return sorted(found, key=attrgetter("serial"))


def _at(finding: Finding, where: Mask) -> Finding:
    return finding if where is finding.where else replace(finding, where=where)


def _settle(node: Node, count: int) -> None:
    """Silence and blank a node where it rests on an error, or has found one."""
    inherited = node.void
    for finding in node.findings:
        if finding.level is Level.ERROR:
            node.void = either(node.void, finding.where)
    if node.void is None:
        return
    for place, finding in enumerate(node.findings):
        if (cause := inherited if finding.level is Level.ERROR else node.void) is not None:
            node.findings[place] = _at(finding, finding.where & ~cause)
    if isinstance(node.value, np.ndarray) and node.value.shape == (count,):
        kind = node.value.dtype.kind
        if kind in "fOU":
            node.value = blanked(node.value, node.void)
        elif kind == "b":
            node.value = node.value & ~node.void
