"""One grid of heights: where its posts are, and what they hold."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from ..catalog import Floats, Mask, Texts, floats

#: The length of a degree of the meridian at the equator, where it is least.
DEGREE_M = 110_574.0
SURFACE, BARE, UNSTATED = "surface model", "bare earth", "unstated"
#: What a raster of clutter holds.
HEIGHTS, LAND_COVER = "clutter heights", "land cover"

Affine = tuple[float, float, float, float, float, float]


class Box(NamedTuple):
    """Degrees. East is never less than west, so may run past 180. Fields may be arrays."""

    south: Any
    north: Any
    west: Any
    east: Any

    def widened(self, lat_deg: float, lon_deg: float) -> "Box":
        return Box(
            self.south - lat_deg, self.north + lat_deg, self.west - lon_deg, self.east + lon_deg
        )

    def meets(self, other: "Box") -> Mask:
        apart = ((self.west + self.east - other.west - other.east) / 2 + 180) % 360 - 180
        beside = np.abs(apart) <= (self.east - self.west + other.east - other.west) / 2
        return np.asarray(beside & (self.south <= other.north) & (self.north >= other.south))


@dataclass(frozen=True)
class Tile:
    """A file's header. Equal tiles hold equal heights, so a tile is its own key in the cache."""

    #: What a message calls it.
    name: str
    #: What GDAL opens, or "" for open sea.
    address: str
    #: The file's size and time of change.
    stamp: tuple[int, int]
    rows: int
    columns: int
    #: x = [0] column + [1] row + [2] and y = [3] column + [4] row + [5], at the posts.
    affine: Affine
    #: The CRS, or "" for latitude and longitude on WGS 84.
    crs: str
    #: Whether x is a longitude in degrees.
    wraps: bool
    #: Reaches a post beyond the outer posts.
    box: Box
    #: The least distance between two posts.
    step_m: float
    model: str
    #: Metres are [0] times what is stored, plus [1].
    to_metres: tuple[float, float] = (1.0, 0.0)
    #: A stored value that a mosaic or a side file declares void, beside the file's own.
    void: float | None = None
    #: The unit of the heights, which is in `to_metres` already.
    unit_m: float = 1.0
    #: Of land cover, those that a sample holds.
    classes: frozenset[float] = frozenset()
    #: A note for the hops over it, if its place is not sure.
    doubt: str = ""

    def places(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        """Row and column, counted in posts."""
        x, y = reproject(lon, lat, "EPSG:4326", self.crs) if self.crs else (lon, lat)
        a, b, c, d, e, f = self.affine
        if self.wraps:
            x = x - 360 * np.rint((x - (c + a * (self.columns - 1) / 2)) / 360)
        x, y, size = x - c, y - f, a * e - b * d
        return (a * y - d * x) / size, (e * x - b * y) / size

    def coordinates(self, row: Floats, column: Floats) -> tuple[Floats, Floats]:
        """The inverse of `places`."""
        a, b, c, d, e, f = self.affine
        x, y = a * column + b * row + c, d * column + e * row + f
        return reproject(x, y, self.crs, "EPSG:4326")[::-1] if self.crs else (y, x)

    def holds(self, row: Floats, column: Floats, beyond: float = 0) -> Mask:
        """Whether a place is among the posts, or at most `beyond` posts outside."""
        reach = beyond + _kernels.ON_POST / 2
        down = (row >= -reach) & (row <= self.rows - 1 + reach)
        return np.asarray(down & (column >= -reach) & (column <= self.columns - 1 + reach))


def reproject(x: Floats, y: Floats, source: str, target: str) -> tuple[Floats, Floats]:
    """NaN where the target has no such place."""
    from rasterio._err import CPLE_BaseError
    from rasterio.warp import transform

    if not x.size:
        return x, y
    try:
        moved = np.array(transform(source, target, x.ravel(), y.ravel()), dtype=np.float64)
    except CPLE_BaseError:
        moved = np.full((2, x.size), np.nan)
    moved[~np.isfinite(moved)] = np.nan
    return moved[0].reshape(x.shape), moved[1].reshape(x.shape)


def sea_tile(name: str) -> Tile:
    """A square degree of open sea, from a name such as N54E003."""
    match = re.fullmatch(r"([NS])(\d\d)([EW])(\d\d\d)", name.upper())
    if not match:
        raise ValueError(f"{name!r:.40} is not a tile's name, such as N54E003")
    south = int(match[2]) * (1 if match[1] == "N" else -1)
    west = int(match[4]) * (1 if match[3] == "E" else -1)
    box, affine = Box(south, south + 1, west, west + 1), (1, 0, west, 0, -1, south + 1)
    return Tile(f"{match[0]} (sea)", "", (0, 0), 2, 2, affine, "", True, box, 90.0, BARE)


def squares_of(lat: ArrayLike, lon: ArrayLike) -> NDArray[np.int64]:
    """A number for the square degree that each place is in."""
    north, east = floats(lat, lon)
    row, column = np.minimum(np.floor(north), 89) + 90, (np.floor(east) + 180) % 360
    return np.asarray(row * 360 + column).astype(np.int64)


def square_name(square: int) -> str:
    """By its south-west corner, as tiles are named: N49E011."""
    south, west = square // 360 - 90, square % 360 - 180
    return f"{'NS'[south < 0]}{abs(south):02}{'EW'[west < 0]}{abs(west):03}"


def square_names(squares: NDArray[np.int64]) -> Texts:
    distinct, places = np.unique(squares, return_inverse=True)
    return np.array(list(map(square_name, distinct.tolist())), dtype=object)[places]
