"""A hop's name, coordinates, length, azimuths and tilts."""

from dataclasses import replace

import numpy as np

from .... import _kernels
from ....catalog import Floats, Mask, Text, Texts
from ....catalog import quantities as q
from ....catalog.arrays import is_blank
from ....engine.rows import Rows
from ....radio.path.earth import antenna_tilt
from ...common.labels import fill_with_row_numbers
from ..schema import HOPS

#: Two lengths of one path disagree when they differ by more than both of these.
_SLACK_KM, _SLACK_SHARE = 0.05, 0.01

HOPS.input("name", Text("Name of the hop, which its profile shares"))
HOPS.input("site_a", Text("Name of site A"))
HOPS.input("site_b", Text("Name of site B"))
HOPS.input("lat_a", q.LatA, decimals=5)
HOPS.input("lon_a", q.LonA, decimals=5)
HOPS.input("lat_b", q.LatB, decimals=5)
HOPS.input("lon_b", q.LonB, decimals=5)
HOPS.input("distance_km", replace(q.DISTANCE, high=q.LONGEST_KM), decimals=3)
HOPS.input("height_a_m", q.HeightA, decimals=1)
HOPS.input("height_b_m", q.HeightB, decimals=1)


def disagree(one_km: Floats, other_km: Floats) -> Mask:
    return np.abs(one_km - other_km) > np.maximum(_SLACK_KM, _SLACK_SHARE * other_km)


@HOPS.column()
def name(rows: Rows, site_a: Texts, site_b: Texts) -> Texts:
    """The hop's name; if it has none, its sites or its number."""
    names: Texts = rows.typed("name")
    sited = is_blank(names) & ~is_blank(site_a) & ~is_blank(site_b)
    if sited.any():
        names = names.copy()
        names[sited] = site_a[sited] + " - " + site_b[sited]
    return fill_with_row_numbers(names)


@HOPS.step
def geodesic(
    rows: Rows, lat_a: Floats, lon_a: Floats, lat_b: Floats, lon_b: Floats
) -> list[Floats]:
    """Length, and the azimuth at each end."""
    line = list(_kernels.short_geodesic(lat_a, lon_a, lat_b, lon_b))
    if np.isnan(line[0]).any():
        line = list(_kernels.geodesic(lat_a, lon_a, lat_b, lon_b))
    rows.error(line[0] == 0, "both ends are at one place")
    return line


@HOPS.column(3, source="WGS 84 geodesic")
def distance_km(rows: Rows, geodesic: list[Floats]) -> Floats:
    """Length of the hop: from its coordinates, else as typed, else its profile's."""
    line_km, typed_km = geodesic[0], rows.typed("distance_km")
    unplaced = np.isnan(line_km)
    rows.note(
        disagree(typed_km, line_km),
        "the coordinates give {line:.3f} km, which outranks the typed {typed:.3f} km",
        line=line_km,
        typed=typed_km,
    )
    if not unplaced.any():
        return line_km
    length_km = np.where(unplaced, typed_km, line_km)
    unknown = np.isnan(length_km)
    length_km = np.where(unknown, rows.get("profile_length_km", unknown), length_km)
    rows.assume(unknown & ~np.isnan(length_km), "the length is that of the profile")
    blanks = {name: is_blank(rows[name]) for name in ("lat_a", "lon_a", "lat_b", "lon_b")}
    none = np.logical_and.reduce(list(blanks.values()))
    unknown = np.isnan(length_km)
    rows.missing(unknown & none, "distance_km or coordinates")
    for column, blank in blanks.items():
        rows.missing(unknown & blank & ~none, column)
        rows.note(~unknown & blank & ~none, f"{column} is blank, so the coordinates are not used")
    return length_km


@HOPS.column(2, source="WGS 84 geodesic")
def azimuth_a_deg(geodesic: list[Floats]) -> Floats:
    """Bearing of B from A, clockwise from true north."""
    return geodesic[1]


@HOPS.column(2, source="WGS 84 geodesic")
def azimuth_b_deg(geodesic: list[Floats]) -> Floats:
    """Bearing of A from B, clockwise from true north."""
    return geodesic[2]


@HOPS.column(2, source="Geometry of the effective earth")
def tilt_a_deg(rows: Rows) -> Floats:
    """Angle of A's antenna above the horizontal, at k."""
    return _tilt(rows, "a", "b")


@HOPS.column(2, source="Geometry of the effective earth")
def tilt_b_deg(rows: Rows) -> Floats:
    """Angle of B's antenna above the horizontal, at k."""
    return _tilt(rows, "b", "a")


def _tilt(rows: Rows, near: str, far: str) -> Floats:
    tilt_deg: Floats = rows.call(
        antenna_tilt,
        distance_km=rows["distance_km"],
        ground_a_m=rows[f"ground_{near}_m"],
        ground_b_m=rows[f"ground_{far}_m"],
        height_a_m=rows[f"height_{near}_m"],
        height_b_m=rows[f"height_{far}_m"],
        k=rows["k"],
    )
    return tilt_deg
