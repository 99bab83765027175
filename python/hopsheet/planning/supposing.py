"""A table with some columns supposed otherwise, for the questions that begin "what if"."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..catalog import Floats, Level, Mask
from .graph import Graph, Key, Node, said_under
from .masks import spread
from .rows import Rows


class _Overlay(Graph):
    """It takes from `actual` each node that is there and does not rest on a supposed column."""

    def __init__(self, actual: Rows, values: Mapping[str, Floats], kept: Collection[str]) -> None:
        super().__init__(actual.count)
        self._actual, self._results = actual.graph, actual.schema.results
        self._values, self._kept = values, kept
        self._changed: dict[Node, bool] = {}

    def add(self, key: Key, work: Callable[[Node], Any]) -> Node:
        sort, name, _ = key
        if name in self._values and (sort == "result" or name not in self._results):
            return super().add(key, self._suppose)
        known = self._actual.nodes.get(key)
        if known is not None and not self._is_changed(known):
            return known
        return super().add(key, work)

    def _suppose(self, node: Node) -> Floats:
        node.directed = True
        return spread(self._values[node.name], self.count)

    def _is_changed(self, node: Node) -> bool:
        if node not in self._changed:
            self._changed[node] = node.name not in self._kept and (
                node.name in self._values or any(self._is_changed(it) for it, _ in node.uses)
            )
        return self._changed[node]


class Supposed(Rows):
    """Nothing that it finds reaches the actual table, but through `tell`."""

    def __init__(self, actual: Rows, values: Mapping[str, Floats], kept: Collection[str]) -> None:
        super().__init__(actual.schema, actual.table, actual.tables, _Overlay(actual, values, kept))
        self._actual = actual.graph
        # Each direction is asked on its own.
        self.two_way = np.zeros(self.count, dtype=bool)

    def tell(self, name: str, opening: str, where: Mask | None = None) -> None:
        """Have the formula that is running say what `name` lacks here, and what it remarks.

        A remark that the actual table does not share gets the `opening`.
        """
        said = said_under([(self.node(name), where)])
        actual = [finding for node in self._actual.nodes.values() for finding in node.findings]
        for _, finding in said:
            if finding.level is Level.NOTE:
                own = finding.where
                for other in actual:
                    own = own & ~other.where if other.template == finding.template else own
                self._actual.say(replace(finding, where=own, template=opening + finding.template))
                self._actual.say(replace(finding, where=finding.where & ~own))
            elif finding.level is not Level.FAIL:
                self._actual.say(finding)


def supposing(rows: Rows, keep: Collection[str] = (), **values: Floats) -> Supposed:
    """This direction of the table with other `values`. Those in `keep` stay whatever they rest on.

    Only what `rows` has already worked out is kept, or spared from being worked out again.
    """
    supposed = Supposed(rows, values, keep)
    return supposed.backward if rows.back else supposed
