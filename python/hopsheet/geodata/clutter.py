"""Trees and buildings along terrain profiles, from rasters of heights or of land cover.

A cell has one height all over, and a profile gets a point at each edge where that changes. So no
cell is stepped over, and no roof is smoothed into the street. Where rasters overlap, the tallest
counts.
"""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .. import _kernels
from ..catalog import Floats, Indices, Mask, Texts
from .atlas import Atlas
from .land_cover import HIGHEST_M, class_heights, legend_fault, table_file
from .sampling import Sampler, box_around, within
from .sections import MOST_POINTS, Sections, batches, counts_of, data_step_m, traced_counts
from .tile_cache import block, block_size
from .tiles import LAND_COVER, SURFACE, Tile

#: As in the kernel: points nearer than this are one.
_NEAREST_KM = 1e-5
#: In GLAD's forest heights, 101 is water, 102 is ice and 103 is no data.
_GLAD, _GLAD_CODES = re.compile(r"forest.?height", re.I), (101, 102, 103)


class Coverage(NamedTuple):
    """For each path, how much of it is of each sort, in km."""

    from_heights_km: Floats
    from_land_cover_km: Floats
    #: Over a surface model, which holds its trees already, so that none were added.
    on_surface_km: Floats
    unknown_km: Floats
    #: Why a raster under the path could not be used, or "".
    faults: Texts


class _Cells(NamedTuple):
    height_m: Floats
    #: Whether a raster of heights, and whether one of land cover, has each place.
    measured: Mask
    classed: Mask
    faults: Texts


def with_clutter(
    sections: Sections, ends: Floats, ground: Atlas, clutter: Atlas
) -> tuple[Sections, Coverage]:
    """`sections`, which `cut` made from `ground` between `ends`, with their `clutter_m`."""
    length_km = _kernels.geodesic(*ends.T)[0]
    cells = counts_of(length_km, data_step_m(clutter, ends, length_km)).astype(np.int64)
    sizes = np.where(sections.counts > 0, sections.counts + 2 * cells, 0)
    if (total := int(sizes.sum())) > 10 * MOST_POINTS:
        raise ValueError(
            f"these hops cross {total:,} cells of clutter, and the limit is {10 * MOST_POINTS:,}: "
            "plan them in parts"
        )
    coverage = Coverage._make([*np.zeros((4, len(ends))), np.full(len(ends), "", dtype=object)])
    starts, counts = np.zeros_like(sections.starts), np.zeros_like(sections.counts)
    parts, done = [np.empty((3, 0))], 0
    for paths in batches(ends, sizes):
        if paths.size:
            points, counts[paths], found = _of_batch(sections, paths, ends[paths], ground, clutter)
            for whole, part in zip(coverage, found, strict=True):
                whole[paths] = part
            starts[paths], done = (
                done + counts[paths].cumsum() - counts[paths],
                done + points.shape[1],
            )
            parts.append(points)
    distance_km, ground_m, clutter_m = np.concatenate(parts, axis=1)
    changed = {"distance_km": distance_km, "ground_m": ground_m, "clutter_m": clutter_m}
    return replace(sections, starts=starts, counts=counts, **changed), coverage


def _of_batch(
    sections: Sections, paths: Indices, ends: Floats, ground: Atlas, clutter: Atlas
) -> tuple[Floats, Indices, Coverage]:
    """The paths are laid end to end, 1 km apart, so that one distance orders all their points."""
    traced, counts = traced_counts(ends), sections.counts[paths]
    km, lat, lon = _kernels.trace_paths(np.ascontiguousarray(ends), traced.astype(np.uint32))
    offsets = np.append(0, np.cumsum(km[traced.cumsum() - 1] + 1))[:-1]
    km, lon = km + np.repeat(offsets, traced), np.unwrap(lon, period=360)
    old = np.repeat(sections.starts[paths] - counts.cumsum() + counts, counts) + np.arange(
        counts.sum()
    )
    old_km = sections.distance_km[old] + np.repeat(offsets, counts)

    tiles = [clutter.tiles[index] for index in clutter.near(box_around(lat, lon))]
    to = np.delete(np.arange(km.size), traced.cumsum() - traced)
    edges = np.sort(np.concatenate([[], *(_edges_km(tile, to, km, lat, lon) for tile in tiles)]))
    after = np.searchsorted(old_km, edges).clip(1, old_km.size - 1)
    apart = np.minimum(old_km[after] - edges, edges - old_km[after - 1]) > _NEAREST_KM
    apart &= np.diff(edges, prepend=-1) > _NEAREST_KM
    all_km = np.insert(old_km, after[apart], edges[apart])
    is_old = np.insert(np.ones(old.size, dtype=bool), after[apart], False)
    path_of = np.searchsorted(offsets, all_km, "right") - 1

    # Between two points, the path is in one cell of every raster.
    middle_km, inside = (all_km[1:] + all_km[:-1]) / 2, np.diff(path_of) == 0
    place = np.interp(middle_km, km, lat), (np.interp(middle_km, km, lon) + 180) % 360 - 180
    cells, on_surface = _cells(tiles, *place), _on_surface(ground, *place)
    height_m = np.pad(np.where(inside & ~on_surface, cells.height_m, 0), 1)
    kept = is_old | (height_m[1:] != height_m[:-1])
    points = np.array(
        [
            all_km - offsets[path_of],
            np.interp(all_km, old_km, sections.ground_m[old]),
            np.maximum(height_m[1:], height_m[:-1]),
        ]
    )
    points[:2, is_old] = sections.distance_km[old], sections.ground_m[old]

    sorts = cells.measured, cells.classed, ~(cells.measured | cells.classed)
    measured, classed, unknown, surface = (
        np.bincount(path_of[1:], np.diff(all_km) * (inside & sort), paths.size).astype(np.float64)
        for sort in (*(sort & ~on_surface for sort in sorts), on_surface)
    )
    faults, faulty = (
        np.full(paths.size, "", dtype=object),
        inside & ~on_surface & (cells.faults != ""),
    )
    faults[path_of[1:][faulty]] = cells.faults[faulty]
    coverage = Coverage(measured, classed, surface, unknown, faults)
    return points[:, kept], np.bincount(path_of[kept], minlength=paths.size), coverage


def _edges_km(tile: Tile, to: Indices, km: Floats, lat: Floats, lon: Floats) -> Floats:
    """Where the stretches that end at the places `to` pass from one cell to the next."""
    # A stretch is at most 500 m long.
    to = to[within(tile.box.widened(0.01, 0.1), lat[to], lon[to])]
    row, column = (
        np.array(place) + 0.5 for place in tile.places(lat[[to - 1, to]], lon[[to - 1, to]])
    )
    near = (
        (row.max(0) >= 0)
        & (row.min(0) <= tile.rows)
        & (column.max(0) >= 0)
        & (column.min(0) <= tile.columns)
    )
    near &= np.abs(column[1] - column[0]) < 1e5
    length_km = km[to] - km[to - 1]
    stretches = np.column_stack([row[0], column[0], row[1], column[1], length_km])[near]
    which, share = _kernels.grid_crossings(np.ascontiguousarray(stretches))
    return np.asarray(km[to - 1][near][which] + share * length_km[near][which])


def _cells(tiles: list[Tile], lat: Floats, lon: Floats) -> _Cells:
    measured, classed = np.zeros((2, lat.size), dtype=bool)
    cells = _Cells(np.zeros(lat.size), measured, classed, np.full(lat.size, "", dtype=object))
    for tile in tiles:
        at = np.flatnonzero(within(tile.box, lat, lon))
        row, column = np.rint(tile.places(lat[at], lon[at]))
        held = tile.holds(row, column)
        at = at[held]
        try:
            values = _stored(tile, row[held].astype(np.int64), column[held].astype(np.int64))
        except ValueError as error:
            cells.faults[at] = f"{tile.name} cannot be used: {error}"
            continue
        if tile.model != LAND_COVER:
            # Such rasters mark open ground and the sea as having no data.
            coded = np.isin(values, _GLAD_CODES if _GLAD.search(tile.name) else ())
            values = np.where(coded | np.isnan(values), 0, values)
        elif fault := legend_fault(tile):
            cells.faults[at] = fault
            continue
        else:
            at, values = at[~np.isnan(values)], values[~np.isnan(values)]
            classes, which = np.unique(values, return_inverse=True)
            heights = {0: 0.0} | class_heights()
            values = np.array([heights.get(code, np.nan) for code in classes.tolist()])[which]
            for number in np.unique(which[np.isnan(values)]):
                lack = (
                    f"{tile.name} has class {classes[number]:g}: give its height in {table_file()}"
                )
                cells.faults[at[which == number]] = lack
        cells.faults[at[values > HIGHEST_M]] = (
            f"{tile.name} has heights above {HIGHEST_M:g} m: is it terrain?"
        )
        cells.height_m[at] = np.fmax(cells.height_m[at], np.where(values > HIGHEST_M, 0, values))
        (cells.classed if tile.model == LAND_COVER else cells.measured)[at] = True
    return cells


def _stored(tile: Tile, row: Indices, column: Indices) -> Floats:
    size, values = block_size(tile), np.empty(row.size)
    blocks = row // size << 32 | column // size
    for code in np.unique(blocks[np.diff(blocks, prepend=-1) != 0]).tolist():
        at, top, left = blocks == code, (code >> 32) * size, code % 2**32 * size
        values[at] = block(tile, top, left)[row[at] - top, column[at] - left]
    return values


def _on_surface(ground: Atlas, lat: Floats, lon: Floats) -> Mask:
    """Whether the ground at each place comes from a surface model."""
    is_surface = np.array([*(tile.model == SURFACE for tile in ground.tiles), False])
    if not is_surface[ground.near(box_around(lat, lon))].any():
        return np.zeros(lat.size, dtype=bool)
    return np.asarray(is_surface[Sampler(ground).heights(lat, lon).tile])
