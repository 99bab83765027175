"""The array types of the whole package."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
Texts: TypeAlias = NDArray[np.object_]
#: A float for scalar arguments, else an array. A union would make every caller narrow it.
Values: TypeAlias = Any


def floats(*values: ArrayLike) -> list[Floats]:
    """Arguments as arrays, for a body that does its own arithmetic."""
    return [np.asarray(value, dtype=np.float64) for value in values]


def compact(values: NDArray[Any]) -> NDArray[Any]:
    """One element in place of an array that only repeats it, which broadcasts to the same."""
    repeats = values.size > 1 and not any(values.strides)
    return values[(slice(0, 1),) * values.ndim] if repeats else values


def is_blank(values: NDArray[Any]) -> Mask:
    """NaN among numbers, "" among texts."""
    few = compact(values)
    blank = np.isnan(few) if values.dtype.kind == "f" else few == ""
    return np.asarray(blank) if few is values else np.full(values.shape, blank.item())


def blanked(values: Any, where: Mask) -> NDArray[Any]:
    """`values` with blanks at `where`."""
    values = np.asarray(values)
    if values.dtype.kind in "OU":
        return np.where(where, "", values.astype(object))
    return np.where(where, np.nan, values)


def choose(where: Mask, if_true: Floats | float, if_false: Floats | float) -> Floats:
    """`np.where`, but with no copy if all rows take one side. So never write to the result."""
    count = np.count_nonzero(where)
    if count in (0, np.size(where)):
        taken, other = (if_true, if_false) if count else (if_false, if_true)
        if np.shape(taken) == np.shape(where) and np.shape(other) in ((), np.shape(where)):
            return np.asarray(taken)
    return np.where(where, if_true, if_false)
