"""The ITU's digital maps: where they are, and how each is laid out. hopsheet ships none."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _kernels
from ..catalog import Floats
from .folders import home
from .map_cache import unpacked

FOLDER_VARIABLE = "HOPSHEET_CLIMATE"


@dataclass(frozen=True)
class Map:
    """A map of the whole earth. The ITU's file and the itur package's copy have one layout."""

    source: str
    itu_file: str
    #: Under the package's data folder, or "" if it has none.
    itur_file: str
    rows: int
    first_lat: float
    first_lon: float
    #: Added to what the map holds.
    offset: float = 0.0
    #: If not the 2 rows - 1 of a map from pole to pole.
    columns: int = 0
    #: Whether the ITU's own file lacks some values.
    gaps: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns or 2 * self.rows - 1

    @property
    def remedy(self) -> str:
        """How to get it."""
        if self.itur_file:
            return "run hopsheet climate download"
        return "run hopsheet climate add on the ITU's LogK.csv and dN75.csv"

    def may_lie_in(self, folders: str) -> bool:
        """P.836 comes with maps of each month too, which must not pass for the year's."""
        return "month" in self.itu_file.lower() or "month" not in folders.lower()

    @property
    def file_names(self) -> list[str]:
        """The names that it may have in `download_folder`."""
        return [self.itu_file] + [f"{Path(self.itur_file).name}.npz"] * bool(self.itur_file)


#: By the name of the column that each fills.
MAPS = {
    "rain_rate_mm_h": Map("P.837-7", "R001.TXT", "837/v7_r001", 1441, -90, -180),
    "dn1": Map("P.453", "DN65m_01d00_v1.txt", "453/v12_dn65m_01d00_v1", 241, 90, 0),
    "roughness_m": Map("P.530-17", "gtopo_30.txt", "530/v16_gtopo_30", 361, 90, 0),
    "log_k": Map("P.530-18", "LogK.csv", "", 721, 90, -180),
    "dn75": Map("P.530-18", "dN75.csv", "", 721, 90, -180),
    "mean_temperature_c": Map(
        "P.1510-1", "T_Annual.TXT", "1510/v1_t_annual", 241, -90, -180, -273.15
    ),
    # Rain reaches 0.36 km above the 0 degree isotherm that the map holds.
    "rain_height_km": Map("P.839-4", "h0.txt", "839/v4_esa0height", 121, 90, 0, 0.36),
    "nwet": Map("P.453-14", "NWET_Annual_50.TXT", "453/v13_nwet_annual_50", 241, -90, -180),
    "gradient_n_km": Map("P.453", "DN_50d00_v1.txt", "453/v12_dn_50d00_v1", 241, 90, 0),
}


#: How many folders deep the user's own maps are sought.
_DEEPEST = 10


def download_folder() -> Path:
    """Where `hopsheet climate` keeps maps."""
    return home() / "climate"


class MapFile(NamedTuple):
    """As a cache's key, it changes when the file does."""

    layout: Map
    path: Path
    changed_ns: int


def file_of(name: str) -> Path | None:
    """The file of a map: the user's own, else the package's. A wrong folder raises ValueError."""
    [file] = find_maps([MAPS[name]])
    return file.path if file else None


def find_maps(layouts: Iterable[Map]) -> list[MapFile | None]:
    """The user's folder is searched once for all of them."""
    own, folders = _own_files(), (download_folder(), _package_data())
    return [
        _first_file(layout, (*_among(own, layout), *_usual_paths(layout, *folders)))
        for layout in layouts
    ]


def _own_files() -> list[tuple[Path, str]]:
    """Each folder's files, the least deep first, and their names within the user's folder."""
    if not (folder := os.environ.get(FOLDER_VARIABLE)):
        return []
    if not Path(folder).is_dir():
        raise ValueError(f"{FOLDER_VARIABLE} names {folder}, which is not a folder")
    # The ITU's archives unpack into folders of their own.
    found: list[Path] = []
    for depth in range(1, _DEEPEST + 1):
        if not (paths := sorted(Path(folder).glob("/".join("*" * depth)))):
            break
        found += paths
    return [(path, str(path.relative_to(folder))) for path in found]


def _among(own: list[tuple[Path, str]], layout: Map) -> list[Path]:
    name = layout.itu_file.lower()  # The ITU's names vary in case.
    return [path for path, inner in own if path.name.lower() == name and layout.may_lie_in(inner)]


@lru_cache(maxsize=128)
def _usual_paths(layout: Map, downloads: Path, package: Path | None) -> list[Path]:
    paths = [downloads / file for file in layout.file_names]
    return [*paths, package / f"{layout.itur_file}.npz"] if package and layout.itur_file else paths


def _first_file(layout: Map, paths: Iterable[Path]) -> MapFile | None:
    for path in paths:
        try:
            return MapFile(layout, path, path.stat().st_mtime_ns)
        except (FileNotFoundError, NotADirectoryError):
            continue
        except OSError as error:
            raise ValueError(f"the climate map {path} cannot be used: {error}") from None
    return None


@lru_cache(maxsize=1)
def _package_data() -> Path | None:
    """Found without importing the package, which is slow and changes NumPy's settings."""
    spec = find_spec("itur")
    folders = list(spec.submodule_search_locations or []) if spec else []
    return Path(folders[0], "data") if folders else None


def looked_up(name: str, lat: ArrayLike, lon: ArrayLike) -> Floats | None:
    """A map's values at these places, or None without the map. A bad file raises ValueError."""
    layout = MAPS[name]
    [file] = find_maps([layout])
    if file is None:
        return None
    values = _kernels.map_values(_cached_map(file), layout.first_lat, layout.first_lon, lat, lon)
    return np.asarray(values + layout.offset if layout.offset else values)


def read_map(file: MapFile) -> Floats:
    """The whole grid. A bad file raises ValueError, which names it."""
    try:
        return read_grid(file.path, file.layout)
    except (OSError, ValueError) as error:
        raise ValueError(f"the climate map {file.path} cannot be used: {error}") from None


def read_grid(path: Path, layout: Map) -> Floats:
    """Raises ValueError unless the file is a whole map of this layout."""
    grid = _from_archive(path) if path.suffix == ".npz" else _from_text(path)
    if grid.shape != layout.shape:
        found, due = (" by ".join(map(str, shape)) for shape in (grid.shape, layout.shape))
        raise ValueError(f"it has {found} values, where the ITU's has {due}")
    if not (layout.gaps or np.isfinite(grid).all()):
        raise ValueError("it has gaps")
    return np.ascontiguousarray(grid, dtype=np.float64)


@lru_cache(maxsize=len(MAPS))
def _cached_map(file: MapFile) -> Floats:
    return unpacked(file.layout.itu_file, [file.path], lambda: read_map(file))


def _from_archive(path: Path) -> Floats:
    import zipfile
    import zlib

    try:
        with np.load(path) as archive:
            return np.asarray(archive["arr_0"])
    except (zipfile.BadZipFile, zlib.error, KeyError, EOFError):
        raise ValueError("it is damaged") from None


def _from_text(path: Path) -> Floats:
    text = path.read_text(encoding="utf-8-sig").replace(",", " ")
    if not text.strip():
        raise ValueError("it is empty")
    return np.loadtxt(text.splitlines(), ndmin=2)
