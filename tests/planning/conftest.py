import numpy as np
import pytest

from hopsheet.engine.graph import Graph


@pytest.fixture(autouse=True)
def _read_only_columns(monkeypatch):
    """Columns may share one array, so no formula may write to a column that it reads."""
    add = Graph.add

    def add_read_only(graph, key, compute):
        node = add(graph, key, compute)
        if isinstance(node.value, np.ndarray):
            node.value = node.value.view()
            node.value.flags.writeable = False
        return node

    monkeypatch.setattr(Graph, "add", add_read_only)
