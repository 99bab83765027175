"""Many profiles in one call to a kernel, with no copy of their points."""

from dataclasses import dataclass

from ..catalog import Floats, Indices


@dataclass(frozen=True)
class Paths:
    """Hop `i` has `counts[i]` points, from `starts[j][i]` in each flat array `points[j]`."""

    #: Distance, ground and clutter.
    points: list[Floats]
    starts: list[Indices]
    counts: Indices
    #: For each hop of a table: length, ground at A and B, clutter allowance, obstacle km and m.
    survey: list[Floats] | None = None
