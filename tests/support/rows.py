"""The engine's rows, without the reader."""

import numpy as np

from hopsheet.catalog import Level, Number
from hopsheet.catalog.arrays import blanked
from hopsheet.engine.masks import broadcast
from hopsheet.engine.table import Table
from hopsheet.planning.tables import rows_of
from hopsheet.reader.tables.bundle import Tables


def rows_from_arrays(schema, inputs, tables=None):
    """Exact input names and units, and choices as codes. A scalar stands for every row."""
    (count,) = np.broadcast_shapes((1,), *map(np.shape, inputs.values()))
    columns, findings = {}, []
    for name, given in inputs.items():
        kind = schema.inputs[name].kind
        numeric = isinstance(kind, Number)
        columns[name] = broadcast(np.asarray(given, dtype=float if numeric else object), count)
        for finding in kind.check(name, columns[name]) if numeric else ():
            findings.append(finding)
            if finding.level is Level.ERROR:
                columns[name] = blanked(columns[name], finding.where)
    table = Table(count, columns, findings, np.zeros(count, dtype=bool))
    return rows_of(schema, table, tables or Tables())
