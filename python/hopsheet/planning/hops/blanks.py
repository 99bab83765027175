"""Leaving whole topics blank for one kind of hop, so that a column added to a topic is covered."""

from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..rows import Rows
from .schema import HOPS


def declared_in(*modules: ModuleType) -> list[str]:
    """The columns, steps and checks whose usual formula lies in one of `modules`."""
    names = {module.__name__ for module in modules}
    return [name for name, it in HOPS.results.items() if it.formulas[0].compute.__module__ in names]


def blank(name: str, rows: Rows) -> NDArray[Any]:
    """The column `name` with nothing in it."""
    result = HOPS.results[name]
    text = result.decimals is None and result.choice is None
    return np.broadcast_to(np.array("", dtype=object) if text else np.nan, rows.count)
