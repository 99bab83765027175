"""A hop's climate: as typed, else from the ITU's maps at the middle of the path."""

from collections.abc import Callable

import numpy as np

from .... import _kernels
from ....catalog import Floats, Mask
from ....catalog import quantities as q
from ....catalog.arrays import is_blank
from ....engine.rows import Rows
from ....radio.fading import multipath
from ...common.climate import declare_rain_rate, typed_or_from_map
from ..schema import HOPS

MIDDLE = "mid_lat", "mid_lon"

for _name, _kind, _word in (
    ("mid_lat", q.LATITUDE, "latitude"),
    ("mid_lon", q.LONGITUDE, "longitude"),
):
    HOPS.input(
        _name,
        _kind,
        f"{_word.capitalize()} of the middle of the path, where its ends have no coordinates",
        decimals=5,
        aliases=(f"path center {_word}", f"path centre {_word}", f"mid path {_word}"),
    )


@HOPS.step
def middle(lat_a: Floats, lon_a: Floats, lat_b: Floats, lon_b: Floats) -> list[Floats]:
    return list(_kernels.path_middle(lat_a, lon_a, lat_b, lon_b))


@HOPS.column(5)
def mid_lat(rows: Rows, middle: list[Floats]) -> Floats:
    """Latitude of the middle of the path: from its ends, else as typed."""
    return _or_typed(rows, middle[0], "mid_lat")


@HOPS.column(5)
def mid_lon(rows: Rows, middle: list[Floats]) -> Floats:
    """Longitude of the middle of the path: from its ends, else as typed."""
    return _or_typed(rows, middle[1], "mid_lon")


def _or_typed(rows: Rows, values: Floats, name: str) -> Floats:
    blank = is_blank(values)
    return np.where(blank, rows.typed(name, blank), values) if blank.any() else values


def from_maps(
    rows: Rows, where: Mask, look_up: Callable[..., Floats | None], *columns: Floats
) -> Floats:
    """`look_up(lat, lon, *columns)` at `where`. NaN, and no finding, with no place or no map."""
    values = np.full(rows.count, np.nan)
    lat, lon = (rows.get(name, where) for name in MIDDLE)
    if (placed := where & ~np.isnan(lat + lon)).any():
        hops = slice(None) if placed.all() else placed
        try:
            found = look_up(*(column[hops] for column in (lat, lon, *columns)))
        except ValueError as error:
            rows.error(placed, "{fault}", fault=str(error))
        else:
            values[hops] = np.nan if found is None else found
    return values


declare_rain_rate(HOPS, MIDDLE)
HOPS.input("dn1", multipath.DN1, decimals=0, aliases=("dN1", "point refractivity gradient"))
HOPS.input("roughness_m", multipath.ROUGHNESS, decimals=0, aliases=("area roughness",))
HOPS.input("log_k", multipath.LOG_K)
HOPS.input("dn75", multipath.DN75, decimals=1, aliases=("dN75",))
HOPS.input(
    "mean_temperature_c",
    multipath.MEAN_TEMPERATURE,
    "Mean temperature of the year, for the fading season of Vigants-Barnett",
    decimals=1,
    aliases=("average annual temperature",),
)


@HOPS.column(0, source="ITU-R P.453")
def dn1(rows: Rows) -> Floats:
    """Gradient of the lowest 65 m not exceeded for 1 % of the year: as typed, else the map's."""
    return typed_or_from_map(rows, "dn1", MIDDLE)


@HOPS.column(0, source="ITU-R P.530-17")
def roughness_m(rows: Rows) -> Floats:
    """Standard deviation of the ground in a square of 110 km: as typed, else the map's."""
    return typed_or_from_map(rows, "roughness_m", MIDDLE)


@HOPS.column(2, source="ITU-R P.530-18")
def log_k(rows: Rows) -> Floats:
    """Logarithm of the geoclimatic factor of P.530-18 and -19: as typed, else the map's."""
    return typed_or_from_map(rows, "log_k", MIDDLE)


@HOPS.column(1, source="ITU-R P.530-18")
def dn75(rows: Rows) -> Floats:
    """Rise of refractivity in the lowest 75 m: as typed, else the map's."""
    return typed_or_from_map(rows, "dn75", MIDDLE)


@HOPS.column(1, source="ITU-R P.1510-1")
def mean_temperature_c(rows: Rows) -> Floats:
    """Mean temperature of the year: as typed, else the map's."""
    return typed_or_from_map(rows, "mean_temperature_c", MIDDLE)
