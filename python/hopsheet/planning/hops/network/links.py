"""A row for each direction: two such rows are one link."""

from itertools import compress

import numpy as np

from ....catalog import Floats, Indices, Mask
from ....engine.rows import Rows
from ...common.labels import group_numbers
from ..schema import HOPS

#: Go and return lie no further apart than this ratio, as 71 and 81 GHz do.
_ONE_BAND = 1.16


@HOPS.step
def link(rows: Rows) -> Indices:
    """Each row's link, as the index of that link's first row. Most rows are links of their own.

    Two rows are one link if each runs from the other's B to its A, in one band. Several such
    channels pair off in order of frequency. So `link == arange(count)` picks each link once.
    """
    links = np.arange(rows.count)
    # Rows with the same two places have the same sum of them, which is quicker to compare.
    if (np.diff(np.sort(_places(rows, "a") + _places(rows, "b"))) > 0).all():
        return links
    a, b = _end_numbers(rows)
    go_ghz, back_ghz = (
        rows.forward.node(name).value for name in ("frequency_ghz", "frequency_b_ghz")
    )
    known = (a >= 0) & (b >= 0) & (a != b) & ~rows.table.blank
    paths, reverse = np.minimum(a, b) * 2 * rows.count + np.maximum(a, b), a > b
    # Sorted, the two directions of a path are neighbours that differ in the last bit alone.
    ways = np.sort((2 * paths + reverse)[known])
    both_ways = ways[1:][ways[1:] ^ ways[:-1] == 1] // 2
    if not (some := np.flatnonzero(known & np.isin(paths, both_ways))).size:
        return links
    # Rows that give both frequencies are one link only if they give the same two.
    first_ghz, second_ghz = np.where(reverse, [back_ghz, go_ghz], [go_ghz, back_ghz])
    pair = np.where(np.isnan(back_ghz), 0, np.nan_to_num([first_ghz, second_ghz]).round(6))[:, some]
    ghz, tilt = np.nan_to_num(go_ghz[some]), np.nan_to_num(rows.forward.typed("polarization")[some])
    order = np.lexsort((tilt, ghz, *pair, paths[some]))
    some, ghz, keys = some[order], ghz[order], np.vstack([paths[some], pair])[:, order]
    new_band = (np.diff(keys) != 0).any(axis=0) | (ghz[1:] > _ONE_BAND * ghz[:-1])
    bands = np.append(0, np.cumsum(new_band))
    ranks = []
    for way in (~reverse[some], reverse[some]):
        rank = np.arange(way.sum()) - np.searchsorted(bands[way], bands[way])
        ranks.append(bands[way] * rows.count + rank)
    _, forth, back = np.intersect1d(*ranks, return_indices=True)
    one, other = some[~reverse[some]][forth], some[reverse[some]][back]
    links[one] = links[other] = np.minimum(one, other)
    return links


def _end_numbers(rows: Rows) -> Indices:
    """A number for each row's A and for its B: by place, to 11 m, or else by name; or -1."""
    places = np.concatenate([_places(rows, end) for end in "ab"])
    names = np.concatenate([rows.node(f"site_{end}").value for end in "ab"])
    numbers = np.full(places.size, -1)
    placed = ~np.isnan(places)
    numbers[placed] = np.unique(places[placed], return_inverse=True)[1]
    named = group_numbers(names[~placed])
    numbers[~placed] = np.where(named < 0, -1, named + placed.sum())
    return numbers.reshape(2, -1)


def _places(rows: Rows, end: str) -> Floats:
    """A whole number for each square of 11 m."""
    north, east = (np.rint(rows.node(f"{stem}_{end}").value * 1e4) for stem in ("lat", "lon"))
    return np.asarray(north * 4e6 + (east - 36e5 * np.floor(east / 36e5)))


@HOPS.step
def return_row(link: Indices) -> Indices:
    """The row of the other direction of each row's link, or -1."""
    seconds = np.flatnonzero(link != np.arange(link.size))
    others = np.full(link.size, -1)
    others[seconds], others[link[seconds]] = link[seconds], seconds
    return others


@HOPS.step
def return_ghz(rows: Rows, frequency_b_ghz: Floats, return_row: Indices) -> Floats:
    """The frequency that B sends: as typed, or from the row of that direction."""
    own_row_ghz = np.append(rows.forward.node("frequency_ghz").value, np.nan)[return_row]
    return np.where(np.isnan(frequency_b_ghz), own_row_ghz, frequency_b_ghz)


@HOPS.check
def link_check(rows: Rows, return_row: Indices) -> Mask:
    """Always passes. Notes what the two rows of a link give differently for the same antenna."""

    def column(name: str) -> Floats:
        return np.asarray(rows.forward.node(name).value)

    def differ(pattern: str, slack: float) -> Mask:
        a, b = (column(pattern.format(end)) for end in "ab")
        return (np.abs(a - b[return_row]) > slack) | (np.abs(b - a[return_row]) > slack)

    if (paired := return_row >= 0).any():
        tilt = column("polarization")
        unlike = {
            "heights": differ("height_{}_m", 0.5),
            # A dish has more gain at the higher frequency.
            "antennas": differ("diameter_{}_m", 0.05) | differ("gain_{}_dbi", 1.5),
            "polarization": np.abs(tilt - tilt[return_row]) % 180 > 0,
        }
        what = [", ".join(compress(unlike, row)) for row in zip(*unlike.values(), strict=True)]
        rows.note(
            paired & np.logical_or.reduce(list(unlike.values())),
            "{other} is this link's other direction, whose A is this B, but it differs in {what}",
            other=column("name")[return_row],
            what=np.array(what, dtype=object),
        )
    return np.ones(rows.count, dtype=bool)
