"""Many profiles in one call to a kernel, with no copy of their points."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .arrays import Floats

Indices = NDArray[np.int64]


@dataclass(frozen=True)
class Paths:
    """Hop `i` has `counts[i]` points, from `starts[j][i]` in each flat array `points[j]`."""

    #: Distance, ground and clutter.
    points: list[Floats]
    starts: list[Indices]
    counts: Indices
    shape: tuple[int, ...]
    #: For each hop of a table: length, ground at A and B, clutter allowance, obstacle km and m.
    survey: list[Floats] | None = None


def paths_of(
    distance_km: ArrayLike, ground_m: ArrayLike, clutter_m: ArrayLike, *others: ArrayLike
) -> object:
    """Profiles along the last axis, broadcast against each other and the per-hop `others`."""
    return distance_km, ground_m, clutter_m
