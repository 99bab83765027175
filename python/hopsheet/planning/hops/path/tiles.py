"""The terrain of a hop that has coordinates and no typed profile."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....catalog import Floats, Indices, Mask
from ....engine.rows import Rows
from ....geodata.atlas import Atlas, atlas_of, clutter_folders, terrain_folders
from ....geodata.clutter import Coverage, with_clutter
from ....geodata.sampling import NO_TILE
from ....geodata.section_cache import cached_cut
from ....geodata.sections import MOST_POINTS_OF_ONE, counts_of, data_step_m
from ....geodata.tiles import SURFACE, UNSTATED
from ..schema import HOPS
from .terrain import DOWNLOAD, NO_CLUTTER, FixedPoints, Paths, Terrain

_MODELS = {SURFACE: "a surface model", UNSTATED: "tiles that may be a surface model"}


@HOPS.step
def tile_profile(rows: Rows, typed_profile: Terrain) -> Terrain:
    """The ground along the geodesic, from the user's tiles."""
    if not (folders := terrain_folders()):
        return Terrain.none(rows.count)
    length_km: Floats = rows.get("geodesic", ~typed_profile.present)[0]
    wanted = ~typed_profile.present & (length_km > 0) & ~rows.table.blank
    if not wanted.any():
        return Terrain.none(rows.count)

    def spread(values: NDArray[Any], elsewhere: object) -> NDArray[Any]:
        whole: NDArray[Any] = np.full(
            (rows.count, *values.shape[1:]), elsewhere, dtype=values.dtype
        )
        whole[wanted] = values
        return whole

    atlas = atlas_of(folders)
    ends = np.column_stack(
        [rows.get(name, wanted)[wanted] for name in ("lat_a", "lon_a", "lat_b", "lon_b")]
    )
    needed = counts_of(length_km[wanted], data_step_m(atlas, ends, length_km[wanted]))
    too_many = needed > MOST_POINTS_OF_ONE
    rows.error(
        spread(too_many, False),
        f"the hop is too long for its tiles: a profile has at most {MOST_POINTS_OF_ONE:,} points",
    )
    sections = cached_cut(atlas, ends, np.where(too_many, 0, needed).astype(np.int64))
    coverage = None
    if folders := clutter_folders():
        clutter = atlas_of(folders, clutter=True)
        sections, found = with_clutter(sections, ends, atlas, clutter)
        coverage = Coverage._make(spread(part, "" if part.dtype == object else 0) for part in found)
        if clutter.faults:
            coverage.faults[(coverage.unknown_km > 0) & (coverage.faults == "")] = clutter.faults[0]
    starts, counts, gaps = (
        spread(sections.starts, 0),
        spread(sections.counts, 0),
        spread(sections.gaps, ""),
    )
    lacking = gaps != ""
    # Tiles of some other region must not undo a survey.
    excused = lacking & (counts == 0) & (rows.get("surveyed", lacking) == 1)
    rows.incomplete(lacking & ~excused, "{gap}", gap=gaps)
    rows.first_to_do(lacking & (counts > 0), f"some terrain is missing: run {DOWNLOAD}")
    tiles = spread(sections.tiles, NO_TILE)
    _note_surface_model(rows, atlas, tiles, counts > 0)
    for index, tile in enumerate(atlas.tiles):
        if tile.doubt:
            over = (tiles == index).any(axis=1)
            rows.note(over, "{tile}: {doubt}", tile=tile.name, doubt=tile.doubt)
    _note_clutter(rows, atlas, tiles, counts > 0, coverage)
    if sections.clutter_m is None:
        clutter_m, clutter_starts = np.zeros(counts.max()), np.zeros_like(starts)
    else:
        clutter_m, clutter_starts = sections.clutter_m, starts
    points = [sections.distance_km, sections.ground_m, clutter_m]
    if sections.clutter_m is None:
        points = FixedPoints(sections.buffer_number, points)
    return Terrain(Paths(points, [starts, starts, clutter_starts], counts), lacking & (counts > 0))


def _under(atlas: Atlas, tiles: Indices, model: str) -> Mask:
    return np.asarray(np.array([*(tile.model == model for tile in atlas.tiles), False])[tiles])


def _note_clutter(
    rows: Rows, atlas: Atlas, tiles: Indices, present: Mask, coverage: Coverage | None
) -> None:
    """Say where the trees and buildings come from, or that there are none."""
    allowed = rows.get("clutter_m", present) > 0
    added = np.zeros(rows.count, dtype=bool)
    if coverage:
        added = coverage.from_heights_km + coverage.from_land_cover_km > 0
        rows.incomplete(coverage.faults != "", "{fault}", fault=coverage.faults)
        rows.assume(coverage.from_heights_km > 0, "clutter is from a raster of heights")
        rows.assume(
            coverage.from_land_cover_km > 0, "clutter is from land cover, at typical heights"
        )
        rows.assume(added & allowed, "clutter_m is added on top of that")
        rows.assume(
            added & (coverage.unknown_km >= 0.005),
            "{km:.2f} km of the path has no clutter data",
            km=coverage.unknown_km,
        )
        rows.assume(
            coverage.on_surface_km > 0,
            "no clutter is added over a surface model, which holds its trees and buildings",
        )
        rows.note(
            added & _under(atlas, tiles, UNSTATED).any(axis=1),
            "clutter is added to tiles taken as bare earth; "
            "say what they are with hopsheet terrain add DIR --kind",
        )
        present = present & (coverage.on_surface_km == 0)
    bare, surface = present & ~added & ~allowed, _under(atlas, tiles, SURFACE).all(axis=1)
    rows.assume(bare & ~surface, NO_CLUTTER)
    rows.assume(
        bare & surface,
        "no clutter data: trees and buildings count only as far as the tiles hold them",
    )


def _note_surface_model(rows: Rows, atlas: Atlas, tiles: Indices, present: Mask) -> None:
    """`tiles` are those under A, the middle and B."""
    untyped_a, untyped_b = (np.isnan(rows.typed(f"ground_{end}_m", present)) for end in "ab")
    cluttered = rows.get("clutter_m", present) > 0
    for model, words in _MODELS.items():
        under = _under(atlas, tiles, model)
        a, b = under[:, 0] & untyped_a, under[:, 2] & untyped_b
        for where, ends in ((a & b, "A and B"), (a & ~b, "A"), (b & ~a, "B")):
            rows.assume(where, f"the ground at {ends} is from {words}, so may be treetops or roofs")
        rows.note(
            under.any(axis=1) & cluttered,
            f"clutter_m is added to {words}, where trees and buildings count already",
        )
