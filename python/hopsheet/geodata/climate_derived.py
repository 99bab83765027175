"""Climate values that take several of the ITU's maps: the probability of rain, and water vapour."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ..catalog import Floats, Indices
from ..radio.fading.gas import ZERO_C_KELVIN
from .climate_maps import Map, MapFile, find_maps, read_map
from .map_cache import unpacked

_DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_RAINFALL = [
    Map("P.837-7", f"MT_Month{n:02}.TXT", f"837/v7_mt_month{n:02}", 722, -90.125, -180.125, 0, 1442)
    for n in range(1, 13)
]
_TEMPERATURE = [
    Map("P.1510-1", f"T_Month{n:02}.TXT", f"1510/v1_t_month{n:02}", 241, -90, -180)
    for n in range(1, 13)
]
#: Median density, its scale height, and the ground for which they hold.
_VAPOUR = [
    Map("P.836-6", "RHO_50_v4.txt", "836/v6_rho_50", 161, 90, 0, gaps=True),
    Map("P.836-6", "VSCH_50_v4.txt", "836/v6_vsch_50", 161, 90, 0, gaps=True),
    Map("P.836-6", "TOPO_0DOT5.txt", "836/v6_topo_0dot5", 363, 90.5, -0.5, 0, 723),
]
#: By the name of the column that they fill.
MAP_SETS = {"rain_probability_pct": _RAINFALL + _TEMPERATURE, "vapour_g_m3": _VAPOUR}


def files_of(name: str) -> tuple[MapFile, ...]:
    """All the files of a set, or none. A wrong folder raises ValueError."""
    files = tuple(filter(None, find_maps(MAP_SETS[name])))
    return files if len(files) == len(MAP_SETS[name]) else ()


def rain_probability_pct(lat: Floats, lon: Floats) -> Floats | None:
    """Time in % of the year with rain, by ITU-R P.837 eqs 1 to 3. None without the maps."""
    if not (files := files_of("rain_probability_pct")):
        return None
    rainfall_mm, kelvin = (
        sum(weight[:, None] * _by_month(months)[at] for at, weight in _corners(months[0], lat, lon))
        for months in (files[:12], files[12:])
    )
    rate_mm_h = 0.5874 * np.exp(0.0883 * np.maximum(kelvin - ZERO_C_KELVIN, 0))
    months_pct = np.minimum(100 * rainfall_mm / (24 * _DAYS * rate_mm_h), 70)
    return np.asarray((months_pct * _DAYS).sum(axis=1) / _DAYS.sum())


def vapour_g_m3(lat: Floats, lon: Floats, altitude_m: Floats) -> Floats | None:
    """Median density of water vapour at a height, by ITU-R P.836-6 eq 1. None without the maps."""
    if not (files := files_of("vapour_g_m3")):
        return None
    density, scale_km, ground_km = _vapour_nodes(files)
    parts = (
        weight * density[at] * np.exp((ground_km[at] - altitude_m / 1000) / scale_km[at])
        for at, weight in _corners(files[0], lat, lon)
    )
    # Carried far below the map's ground, eq 1 would give more than any climate has.
    return np.asarray(np.minimum(sum(parts), density.max()))


def _corners(file: MapFile, lat: Floats, lon: Floats) -> list[tuple[Indices, Floats]]:
    """The four nodes around each place, as flat indices with their bilinear weights."""
    layout = file.layout
    rows, columns = layout.shape
    step_deg = 2 * abs(layout.first_lat) / (rows - 1)
    down = np.abs(lat - layout.first_lat) / step_deg
    along = (lon - layout.first_lon) % 360 / step_deg
    row = np.minimum(down.astype(np.int64), rows - 2)
    column = np.minimum(along.astype(np.int64), columns - 2)
    v, u, first = down - row, along - column, row * columns + column
    return [
        (first, (1 - v) * (1 - u)),
        (first + 1, (1 - v) * u),
        (first + columns, v * (1 - u)),
        (first + columns + 1, v * u),
    ]


@lru_cache(maxsize=2)
def _by_month(files: tuple[MapFile, ...]) -> NDArray[np.float32]:
    """A row of twelve months for each node. Single precision holds every digit, in 50 MB."""

    def read() -> NDArray[np.float32]:
        return np.stack([read_map(file).astype(np.float32).ravel() for file in files], axis=1)

    return unpacked(files[0].layout.itu_file, [file.path for file in files], read)


@lru_cache(maxsize=1)
def _vapour_nodes(files: tuple[MapFile, ...]) -> list[Floats]:
    density, scale_km, ground_km = map(read_map, files)
    down, along = map(_bicubic_weights, density.shape, ground_km.shape)
    # One row next to the north pole has gaps, which the pole's own values fill.
    filled = [np.where(np.isnan(grid), grid[0], grid) for grid in (density, scale_km)]
    return [grid.ravel() for grid in (*filled, down @ ground_km @ along.T)]


def _bicubic_weights(nodes: int, posts: int) -> Floats:
    """ITU-R P.1144's kernel along one axis, from the ground's 0.5° posts to the 1.125° nodes."""
    apart = np.abs(1 + 2.25 * np.arange(nodes)[:, None] - np.arange(posts))
    near, far = np.polyval([1.5, -2.5, 0, 1], apart), np.polyval([-0.5, 2.5, -4, 2], apart)
    return np.select([apart <= 1, apart < 2], [near, far], 0.0)
