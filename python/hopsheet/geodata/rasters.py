"""SRTM, DTED, ESRI ASCII and GeoTIFF files, through rasterio."""

import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _kernels
from ..catalog.units import FOOT_M
from .datums import datum_doubt
from .tiles import BARE, HEIGHTS, LAND_COVER, SURFACE, UNSTATED, Affine, Box, Tile

_UNITS_M = (
    (re.compile(r"us.?(survey.?)?f(oo|ee)?t|f(oo|ee)?t.?us"), 1200 / 3937),
    (re.compile(r"(international.?)?f(oo|ee)?t"), FOOT_M),
    (re.compile(r"m|met(re|er)s?"), 1.0),
    (re.compile(r"dm|decimet(re|er)s?"), 0.1),
    (re.compile(r"cm|centimet(re|er)s?"), 0.01),
)
# Files do not say whether trees are in them, but the names of the usual products do.
_BARE = re.compile(r"fabdem|usgs_|(?<![a-z])(dtm|dgm|mnt|3dep)(?![a-z])")
_SURFACE = re.compile(
    r"\.hgt$|copernicus|(cop|glo).?[39]0|srtm|nasadem|astgtm|aw3d|dsm|(?<![a-z])(dom|mns)(?![a-z])"
)
_LAND_COVER = re.compile(
    r"worldcover|globcover|globeland|land.?(cover|use)|glc|(?<![a-z])(lulc|lc|nlcd|corine|clc)(?![a-z])"
)
_HEIGHTS = re.compile(r"height|canopy|building|tree|(?<![a-z])(chm|ndsm|ndom)(?![a-z])")
_WORLDCOVER_CLASSES = {*range(10, 101, 10), 95}
_NOWHERE = "it does not say where on the earth it lies"
#: GDAL's driver for each ending, and what a message calls the format.
FORMATS = {
    ".hgt": ("SRTMHGT", "SRTM tile with a name such as N49E011.hgt"),
    ".asc": ("AAIGrid", "ESRI ASCII grid"),
    **dict.fromkeys((".dt0", ".dt1", ".dt2"), ("DTED", "DTED file")),
    **dict.fromkeys((".tif", ".tiff"), ("GTiff", "GeoTIFF")),
}


class Placement(NamedTuple):
    """Where a file lies, if something other than the file says so."""

    #: WKT.
    crs: str = ""
    #: From the corner of a pixel to x and y.
    transform: Affine | None = None


@contextmanager
def _opened(address: str) -> Iterator[Any]:
    """Any fault of the file becomes ValueError."""
    import rasterio
    from rasterio._err import CPLE_BaseError
    from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError

    # One driver and no side files: another format under this name could point to the network.
    driver, kind = FORMATS.get(PurePath(address).suffix.lower(), FORMATS[".tif"])
    settings = {
        "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
        "GTIFF_REPORT_COMPD_CS": "YES",
        "AAIGRID_DATATYPE": "Float32",
    }
    try:
        with rasterio.Env(**settings), warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            with rasterio.open(address, driver=driver) as file:
                yield file
    except (RasterioError, CRSError, CPLE_BaseError, OSError) as error:
        raise ValueError(f"it is not a whole {kind}") from error


def read_header(
    name: str,
    address: str,
    stamp: tuple[int, int],
    placement: Placement = Placement(),  # noqa: B008 (a tuple)
    clutter: bool = False,
) -> Tile:
    """A tile of ground; or of `clutter`, which may be bytes, and may be classes of land cover."""
    with _opened(address) as file:
        stated = _crs(file, placement)
        if not placement.transform and (file.transform.is_identity or file.transform.is_degenerate):
            raise ValueError(_NOWHERE)
        is_bytes = file.dtypes[0] in ("uint8", "int8")
        if file.count != 1 or (is_bytes and not clutter) or "complex" in file.dtypes[0]:
            raise ValueError("it is a picture or a mask, not one band of heights")
        a, b, c, d, e, f = placement.transform or file.transform[:6]
        # GDAL has already moved a pixel-is-point file, so posts are always at pixels' centres.
        affine = a, b, c + (a + b) / 2, d, e, f + (d + e) / 2
        crs = "" if _is_wgs84(stated) else stated.to_wkt()
        wraps = stated.is_geographic and math.isclose(stated.units_factor[1], math.radians(1))
        model, classes = _clutter_model(name, file) if clutter else (model_of(name), frozenset())
        side = _side_values(address)
        unit_m = (
            1.0 if model == LAND_COVER else _unit_m(side.get("UnitType", file.units[0]), stated)
        )
        to_metres = (
            float(side.get("Scale", file.scales[0])) * unit_m,
            float(side.get("Offset", file.offsets[0])) * unit_m,
        )
        void = float(side["NoDataValue"]) if "NoDataValue" in side else None
        nowhere = Box(0, 0, 0, 0)
        shape: tuple[int, int] = file.shape
        tile = Tile(name, address, stamp, *shape, affine, crs, wraps, nowhere, 0, model)
        box, step_m = _box(tile), _step_m(tile)
        middle = (box.south + box.north) / 2, (box.west + box.east) / 2
        regional = crs and np.isfinite(middle).all() and box.north - box.south < 90
        doubt = datum_doubt(stated, *middle) if regional else ""
    if not (np.isfinite(box).all() and 0 < step_m < math.inf):
        raise ValueError("its coordinates are not on the earth")
    tile = replace(tile, box=box, step_m=step_m, classes=classes, doubt=doubt)
    return replace(tile, to_metres=to_metres, unit_m=unit_m, void=void)


def side_file(address: str) -> Path:
    return Path(f"{address}.aux.xml")


def _side_values(address: str) -> dict[str, str]:
    """What GDAL keeps beside a file that cannot hold it, and here is not allowed to look for."""
    if not side_file(address).is_file():
        return {}
    with side_file(address).open(encoding="latin-1") as file:
        text = file.read(1_000_000)
    return dict(re.findall(r"<(Scale|Offset|UnitType|NoDataValue)\b[^<>]*>([^<]+)<", text))


def _crs(file: Any, placement: Placement) -> Any:
    from rasterio.crs import CRS
    from rasterio.errors import CRSError

    if placement.crs:
        code = re.fullmatch(r"EPSG:(\d+)", placement.crs, re.I)
        try:
            # Never from_user_input, which would also open a path or an address.
            return CRS.from_epsg(int(code[1])) if code else CRS.from_wkt(placement.crs)
        except CRSError:
            raise ValueError("its projection is neither WKT nor an EPSG code") from None
    if file.crs:
        return file.crs
    if file.driver != "AAIGrid":
        raise ValueError(_NOWHERE)
    west, south, east, north = file.bounds
    # No grid in metres has cells of 5 cm, and lies within 360 m of its origin.
    if max(file.res) < 0.05 and max(-west, east) <= 361 and max(-south, north) <= 91:
        return CRS.from_epsg(4326)
    raise ValueError(f"{_NOWHERE}: put a .prj file beside it, with its WKT or a code as EPSG:25832")


def _is_wgs84(crs: Any) -> bool:
    # ESRI's and DTED's spellings of it have no code.
    plain = {"proj": "longlat", "datum": "WGS84", "no_defs": True}
    return bool(crs.to_epsg(100) == 4326 or crs.to_dict() == plain)


def _clutter_model(name: str, file: Any) -> tuple[str, frozenset[float]]:
    """What it holds and, of land cover, the classes about its middle."""
    if "worldcover" in name.lower():
        return LAND_COVER, frozenset()
    if not (named := _LAND_COVER.search(name.lower())) and _HEIGHTS.search(name.lower()):
        return HEIGHTS, frozenset()
    top, left = (max(size // 2 - 1000, 0) for size in file.shape)
    window = (top, min(top + 2000, file.height)), (left, min(left + 2000, file.width))
    values = set(np.unique(file.read(1, window=window, masked=True).compressed()).tolist()) - {0}
    coloured = file.colorinterp[0].name == "palette"
    if named or coloured or (len(values) > 1 and values <= _WORLDCOVER_CLASSES):
        return LAND_COVER, frozenset(value for value in values if math.isfinite(value))
    return HEIGHTS, frozenset()


def model_of(name: str) -> str:
    """A surface model keeps its trees, whoever serves it and whatever else they call it."""
    name = name.lower()
    return SURFACE if _SURFACE.search(name) else BARE if _BARE.search(name) else UNSTATED


def _unit_m(stated: str | None, crs: Any) -> float:
    if re.search(r'AXIS\["[^"]*",\s*DOWN', crs.to_wkt(), re.I):
        raise ValueError("it holds depths, not heights")
    if not (unit := (stated or crs.to_dict().get("vunits", "")).strip().lower()):
        if crs.is_projected and crs.linear_units_factor[1] != 1:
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
    if tile.void is not None:
        posts[stored.data == tile.void] = np.nan
    posts[np.ma.getmaskarray(stored) | (posts < low) | (posts > high)] = np.nan
    return posts
