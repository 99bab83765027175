"""SRTM and GeoTIFF files, through rasterio."""

import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _kernels
from ..catalog.units import FOOT_M
from .tiles import BARE, SURFACE, UNSTATED, Box, Tile

_UNITS_M = (
    (re.compile(r"us.?(survey.?)?f(oo|ee)?t|f(oo|ee)?t.?us"), 1200 / 3937),
    (re.compile(r"(international.?)?f(oo|ee)?t"), FOOT_M),
    (re.compile(r"m|met(re|er)s?"), 1.0),
    (re.compile(r"dm|decimet(re|er)s?"), 0.1),
    (re.compile(r"cm|centimet(re|er)s?"), 0.01),
)
# Files do not say whether trees are in them, but the names of the usual products do.
_BARE = re.compile(r"fabdem|usgs_|(?<![a-z])(dtm|dgm|mnt|3dep)(?![a-z])")
_SURFACE = re.compile(r"\.hgt$|copernicus|(cop|glo).?[39]0|srtm|nasadem|astgtm|aw3d|dsm")


@contextmanager
def _opened(address: str) -> Iterator[Any]:
    """Any fault of the file becomes ValueError."""
    import rasterio
    from rasterio._err import CPLE_BaseError
    from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError

    # One driver and no side files: another format under this name could point to the network.
    driver = "SRTMHGT" if address.lower().endswith(".hgt") else "GTiff"
    settings = {"GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR", "GTIFF_REPORT_COMPD_CS": "YES"}
    try:
        with rasterio.Env(**settings), warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            with rasterio.open(address, driver=driver) as file:
                yield file
    except (RasterioError, CRSError, CPLE_BaseError, OSError) as error:
        kind = "GeoTIFF" if driver == "GTiff" else "SRTM tile with a name such as N49E011.hgt"
        raise ValueError(f"it is not a whole {kind}") from error


def read_header(name: str, address: str, stamp: tuple[int, int]) -> Tile:
    with _opened(address) as file:
        if not file.crs or file.transform.is_identity or file.transform.is_degenerate:
            raise ValueError("it does not say where on the earth it lies")
        if file.count != 1 or file.dtypes[0] in ("uint8", "int8") or "complex" in file.dtypes[0]:
            raise ValueError("it is a picture or a mask, not one band of heights")
        a, b, c, d, e, f = file.transform[:6]
        # GDAL has already moved a pixel-is-point file, so posts are always at pixels' centres.
        affine = a, b, c + (a + b) / 2, d, e, f + (d + e) / 2
        crs = "" if file.crs.to_epsg(100) == 4326 else file.crs.to_wkt()
        wraps = file.crs.is_geographic and math.isclose(file.crs.units_factor[1], math.radians(1))
        unit_m = _unit_m(file)
        to_metres = file.scales[0] * unit_m, file.offsets[0] * unit_m
        nowhere = Box(0, 0, 0, 0)
        shape: tuple[int, int] = file.shape
        tile = Tile(name, address, stamp, *shape, affine, crs, wraps, nowhere, 0, _model(name))
        box, step_m = _box(tile), _step_m(tile)
    if not (np.isfinite(box).all() and 0 < step_m < math.inf):
        raise ValueError("its coordinates are not on the earth")
    return replace(tile, box=box, step_m=step_m, to_metres=to_metres)


def _model(name: str) -> str:
    """A surface model keeps its trees, whoever serves it and whatever else they call it."""
    name = name.lower()
    return SURFACE if _SURFACE.search(name) else BARE if _BARE.search(name) else UNSTATED


def _unit_m(file: Any) -> float:
    if not (unit := (file.units[0] or "").strip().lower()):
        if file.crs.is_projected and file.crs.linear_units_factor[1] != 1:
            raise ValueError("its map is not in metres, and it names no unit for its heights")
        return 1.0
    for spelling, metres in _UNITS_M:
        if spelling.fullmatch(unit):
            return metres
    raise ValueError(f"its heights are in {unit!r:.30}, which is no known unit of length")


def _box(tile: Tile) -> Box:
    rows, columns = np.meshgrid(
        np.linspace(-2, tile.rows + 1, 21), np.linspace(-2, tile.columns + 1, 21)
    )
    lat, lon = tile.coordinates(rows.ravel(), columns.ravel())
    if not tile.crs:
        on_earth = lat.min() < 90 and lat.max() > -90 and np.abs(lon).max() < 720
        return Box(lat.min(), lat.max(), lon.min(), lon.max() if on_earth else math.nan)
    if np.isnan(lat).any():
        return Box(-90, 90, -180, 180)
    middle = lon[lon.size // 2]
    lon = middle + (lon - middle + 180) % 360 - 180
    # An edge bows between the places that were tried, and a pole may lie within.
    spare = (np.ptp(lat) + np.ptp(lon)) / 1000
    if np.ptp(lon) > 180:
        return Box(-90, 90, -180, 180)
    return Box(lat.min() - spare, lat.max() + spare, lon.min() - spare, lon.max() + spare)


def _step_m(tile: Tile) -> float:
    """The least distance between posts, tried at the first, the middle and the last row."""
    row = np.array([0, (tile.rows - 1) / 2, max(tile.rows - 2, 0)])
    column = np.full(3, (tile.columns - 1) / 2)
    here = tile.coordinates(row, column)
    steps_km = [
        np.fmin.reduce(_kernels.geodesic(*here, *tile.coordinates(*there))[0])
        for there in ((row + 1, column), (row, column + 1))
    ]
    # Meridians meet at a pole, but the data is no finer there.
    return float(1000 * max(min(steps_km), max(steps_km) / 20))


def read_posts(tile: Tile, top: int, left: int, size: int) -> NDArray[np.float32]:
    """A square of posts in m, cut short at the tile's edges, with NaN for every kind of void."""
    window = (top, min(top + size, tile.rows)), (left, min(left + size, tile.columns))
    with _opened(tile.address) as file:
        stored = file.read(1, window=window, masked=True)
    with np.errstate(all="ignore"):
        posts: NDArray[np.float32] = stored.data.astype(np.float32)
        posts *= tile.to_metres[0]
        posts += tile.to_metres[1]
    low, high = _kernels.GROUND_LIMITS_M
    posts[np.ma.getmaskarray(stored) | (posts < low) | (posts > high)] = np.nan
    return posts
