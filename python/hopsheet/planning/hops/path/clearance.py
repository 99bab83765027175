"""Whether the ray clears the path, at the usual K and at a low one."""

import numpy as np

from .... import _kernels
from ....catalog import Floats, Mask
from ....catalog import quantities as q
from ....catalog.arrays import choose
from ....engine.rows import Rows
from ....radio.path.clearance import Clearance
from ....radio.path.heights import LowK, LowRatio, Ratio
from ..schema import HOPS, TROPOSCATTER
from .terrain import Paths, Terrain, ask_for_terrain, select_paths

_SOURCE = "ITU-R P.530 section 2.2"
#: Rounding must not fail a tower that was solved to meet the criterion exactly.
_SLACK = 1e-9
_CRITERIA = ("k", "required_ratio"), ("k_min", "required_ratio_k_min")

HOPS.input(
    "k", q.K, "The usual K: effective earth radius over the true one", default=4 / 3, decimals=3
)
HOPS.input("k_min", LowK, default=2 / 3, decimals=3)
HOPS.input("required_ratio", Ratio, default=1.0)
HOPS.input("required_ratio_k_min", LowRatio, default=0.3)


@HOPS.step
def clearance_path(rows: Rows, path: Paths, terrain: Terrain, has_obstacle: Mask) -> Paths:
    """The path, without the hops that have no terrain and clear the bare earth easily."""
    rows.need("height_a_m", "height_b_m", "frequency_ghz")
    bare = ~terrain.present & ~has_obstacle
    if not bare.any():
        return path
    half_km = rows["distance_km"] / 2
    radius_m = _kernels.fresnel_radius(half_km, half_km, rows["frequency_ghz"], 1)
    lowest_m = np.minimum(*(rows[f"ground_{end}_m"] + rows[f"height_{end}_m"] for end in "ab"))
    spare_m = lowest_m - rows["clutter_m"]
    # The bulge and the Fresnel zone are greatest at mid-path.
    for k, criterion in _CRITERIA:
        bulge_m = _kernels.earth_bulge(half_km, half_km, rows.get(k, bare))
        required = np.maximum(rows.get(criterion, bare), 0)
        bare = bare & (spare_m > np.maximum(bulge_m, 0) + required * radius_m)
    return select_paths(path, ~bare)


def _least(rows: Rows, k: str) -> Clearance:
    hop = "height_a_m", "height_b_m", "frequency_ghz", k
    return Clearance(
        *_kernels.least_clearance(rows["clearance_path"], *(rows[name] for name in hop))
    )


@HOPS.step
def least_at_k(rows: Rows) -> Clearance:
    return _least(rows, "k")


@HOPS.step
def least_at_k_min(rows: Rows) -> Clearance:
    return _least(rows, "k_min")


@HOPS.step
def obstructed(rows: Rows) -> Mask:
    """Hops that fail a clearance criterion on the known part of their path."""
    missed = np.zeros(rows.count, dtype=bool)
    for k, criterion in _CRITERIA:
        least, required = rows[f"least_at_{k}"], rows[criterion]
        short = least.ratio < required - _SLACK
        if short.any():
            length_km, at_km = rows["distance_km"], least.at_km
            radius_m = _kernels.fresnel_radius(at_km, length_km - at_km, rows["frequency_ghz"], 1)
            rows.fail(
                short,
                f"clearance at {k} is {{short:.1f}} m short at {{at:.2f}} km "
                "({ratio:.2f} of the Fresnel radius, needs {required:g})",
                short=np.ceil((required * radius_m - least.clearance_m) * 10) / 10,
                at=at_km,
                ratio=np.floor(least.ratio * 100) / 100,
                required=required,
            )
        missed |= short
    return missed


@HOPS.step
def path_known(terrain: Terrain, has_obstacle: Mask) -> Mask:
    """Hops with a whole profile, or else an obstacle, to work from."""
    return np.where(terrain.present, ~terrain.has_gap, has_obstacle)


@HOPS.step
def clearance_shown(path_known: Mask, obstructed: Mask) -> Mask:
    return path_known | obstructed


@HOPS.check
def clearance_check(
    rows: Rows, terrain: Terrain, has_obstacle: Mask, surveyed: Floats, obstructed: Mask
) -> Mask:
    bare = ~terrain.present
    ask_for_terrain(rows, bare & ~has_obstacle, "a surveyed obstacle")
    rows.incomplete(
        bare & has_obstacle & (surveyed == 0),
        "only the obstacle was checked: give a profile, or set surveyed to yes",
    )
    # The path's ends bear no clutter, and its next point may be far from them.
    for column in ("height_a_m", "height_b_m"):
        rows.note(
            rows[column] < rows["clutter_m"], f"{column} is below clutter_m: is its site open?"
        )
    # By the earth's curvature, which goes as 1/K, so that a negative K is the highest.
    rows.note(1 / rows["k_min"] < 1 / rows["k"], "k_min is above k, but should be the lower")
    certain = rows["path_known"] & (terrain.present | (surveyed == 1))
    computed = ~np.isnan(rows["least_at_k"].ratio + rows["least_at_k_min"].ratio)
    return np.asarray(certain & computed & ~obstructed)


@HOPS.rank("min")
def rank_at_k(clearance_ratio: Floats, frequency_ghz: Floats) -> Floats:
    return _rank(clearance_ratio, frequency_ghz)


@HOPS.rank("min")
def rank_at_k_min(clearance_ratio_k_min: Floats, frequency_ghz: Floats) -> Floats:
    return _rank(clearance_ratio_k_min, frequency_ghz)


def _rank(ratio: Floats, frequency_ghz: Floats) -> Floats:
    """With no terrain, a direction that is not shown to fail yields to one that is."""
    return np.where(np.isnan(ratio) & ~np.isnan(frequency_ghz), np.inf, ratio)


@HOPS.column(2, worse="rank_at_k", source=_SOURCE, blank_for=TROPOSCATTER)
def clearance_ratio(least_at_k: Clearance, clearance_shown: Mask) -> Floats:
    """The least clearance at k, in first Fresnel radii."""
    return choose(clearance_shown, least_at_k.ratio, np.nan)


@HOPS.column(1, worse="rank_at_k", source=_SOURCE, blank_for=TROPOSCATTER)
def clearance_m(least_at_k: Clearance, clearance_shown: Mask) -> Floats:
    """Height of the ray above the critical point, at k."""
    return choose(clearance_shown, least_at_k.clearance_m, np.nan)


@HOPS.column(2, worse="rank_at_k", source=_SOURCE, blank_for=TROPOSCATTER)
def critical_km(least_at_k: Clearance, clearance_shown: Mask) -> Floats:
    """Distance from A of the critical point, where the clearance ratio is least at k."""
    return choose(clearance_shown, least_at_k.at_km, np.nan)


@HOPS.column(2, worse="rank_at_k_min", source=_SOURCE, blank_for=TROPOSCATTER)
def clearance_ratio_k_min(least_at_k_min: Clearance, clearance_shown: Mask) -> Floats:
    """The least clearance at k_min, in first Fresnel radii."""
    return choose(clearance_shown, least_at_k_min.ratio, np.nan)


@HOPS.column(1, worse="rank_at_k_min", source=_SOURCE, blank_for=TROPOSCATTER)
def clearance_k_min_m(least_at_k_min: Clearance, clearance_shown: Mask) -> Floats:
    """Height of the ray above the critical point, at k_min."""
    return choose(clearance_shown, least_at_k_min.clearance_m, np.nan)


@HOPS.column(2, worse="rank_at_k_min", source=_SOURCE, blank_for=TROPOSCATTER)
def critical_k_min_km(least_at_k_min: Clearance, clearance_shown: Mask) -> Floats:
    """Distance from A of the critical point at k_min."""
    return choose(clearance_shown, least_at_k_min.at_km, np.nan)
