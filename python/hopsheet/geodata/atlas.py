"""The user's terrain folders, and the tiles in them."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from .folders import home
from .mosaics import Source, sources_of
from .rasters import FORMATS, Placement, model_of, read_header, side_file
from .tiles import UNSTATED, Box, Tile, sea_tile

#: In a terrain folder, the names of squares that are all sea, one to a line.
SEA_LIST = "sea.txt"
_GRIDS = tuple(FORMATS)
#: Masks, counts and error maps that come with Copernicus, ASTER, ALOS, WorldCover and ETH's canopy.
_COMPANION = re.compile(r"_(edm|flm|hem|wbm|acm|num|msk|stk|inputquality|map_sd)\.tiff?$")


def register_file(clutter: bool = False) -> Path:
    return home() / ("clutter-folders.txt" if clutter else "terrain-folders.txt")


def kinds_file() -> Path:
    """What the user says a folder's files are: a kind, a tab and the folder on each line."""
    return home() / "folder-kinds.txt"


def download_folder() -> Path:
    return home() / "terrain"


def lines_of(file: Path) -> list[str]:
    """A small text file's lines; none if it does not exist."""
    return [] if (stamp := _stamp(file)) is None else _lines(file, stamp)


def registered(clutter: bool = False) -> list[Path]:
    return list(map(Path, lines_of(register_file(clutter))))


def stated_kinds() -> dict[Path, str]:
    return {
        Path(folder): kind
        for kind, _, folder in (line.partition("\t") for line in lines_of(kinds_file()))
    }


def terrain_folders() -> list[Path]:
    """In the order in which they are asked for a height."""
    own = [download_folder()] if download_folder().is_dir() else []
    return _folders("HOPSHEET_TERRAIN", [*registered(), *own])


def clutter_folders() -> list[Path]:
    return _folders("HOPSHEET_CLUTTER", registered(clutter=True))


def _folders(variable: str, others: list[Path]) -> list[Path]:
    named = [Path(path) for path in os.environ.get(variable, "").split(os.pathsep) if path]
    return list(dict.fromkeys(path.expanduser().absolute() for path in (*named, *others)))


@dataclass
class Atlas:
    """Tiles in the order of preference, and what could not be read."""

    tiles: list[Tile] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    @cached_property
    def _boxes(self) -> Box:
        return Box(*np.array([tile.box for tile in self.tiles], dtype=float).reshape(-1, 4).T)

    def near(self, box: Box) -> list[int]:
        """The tiles that may reach into `box`."""
        return np.flatnonzero(self._boxes.meets(box)).tolist()


def atlas_of(folders: list[Path], clutter: bool = False) -> Atlas:
    """Look at the folders anew. Only a file that is new or changed is opened."""
    tiles: list[Tile] = []
    faults: list[str] = []
    # A folder of one sort may lie in a folder of the other.
    others = {folder.resolve() for folder in (terrain_folders() if clutter else clutter_folders())}
    for folder in folders:
        if not os.path.isdir(folder):  # noqa: PTH112 (Path.is_dir raises for a closed parent)
            faults.append(
                f"the {'clutter' if clutter else 'terrain'} folder {folder} does not exist"
            )
        found = list(_entries(list(_files(folder, others)), clutter))
        faults += [entry for entry in found if isinstance(entry, str)]
        own = [
            entry for entry in found if isinstance(entry, Tile) and (entry.address or not clutter)
        ]
        if kind := stated_kinds().get(folder.resolve()):
            own = [replace(tile, model=kind) if tile.address else tile for tile in own]
        tiles += sorted(own, key=lambda tile: tile.step_m)
    return Atlas(sorted(tiles, key=lambda tile: not tile.address), faults)


def _files(folder: Path, others: set[Path]) -> Iterator[Path]:
    for parent, below, names in os.walk(folder):
        below[:] = sorted(
            name
            for name in below
            if not name.startswith(".") and not (others and Path(parent, name).resolve() in others)
        )
        for name in sorted(names):
            if name == SEA_LIST or _is_grid(name, (*_GRIDS, ".zip", ".vrt")):
                yield Path(parent, name)


def _entries(files: list[Path], clutter: bool) -> Iterator[Tile | str]:
    """The tiles and faults of these files. A mosaic's files are read as the mosaic places them."""
    in_mosaics = set()
    for file in (file for file in files if file.suffix.lower() == ".vrt"):
        try:
            sources = _sources(file, _stamp(file))
        except (ValueError, OSError) as error:
            yield f"{file.name} cannot be used: {error}"
            continue
        for source in sources:
            in_mosaics.add(source.path)
            for entry in _contents(source.path, clutter, source.placement):
                yield (
                    f"in {file.name}, {entry}"
                    if isinstance(entry, str)
                    else _in_mosaic(entry, source, file)
                )
    for file in files:
        if file.suffix.lower() != ".vrt" and not (
            in_mosaics and Path(os.path.normpath(file)) in in_mosaics
        ):
            yield from _contents(file, clutter, Placement())


@lru_cache(maxsize=64)
def _sources(file: Path, stamp: tuple[int, int] | None) -> list[Source]:
    if stamp is None:
        raise ValueError("it is not an ordinary file")
    return sources_of(file)


def _in_mosaic(tile: Tile, source: Source, mosaic: Path) -> Tile:
    # A mosaic repeats its files' own scale, if they have one.
    unit_m = 1.0 if source.in_metres else tile.unit_m
    scaled = source.scale[0] * unit_m, source.scale[1] * unit_m
    to_metres = tile.to_metres if source.scale == (1, 0) else scaled
    model = model_of(mosaic.name) if tile.model == UNSTATED else tile.model
    void = tile.void if source.void is None else source.void
    return replace(tile, void=void, to_metres=to_metres, model=model)


def _is_grid(name: str, endings: tuple[str, ...] = _GRIDS) -> bool:
    name = name.lower().rpartition("/")[2]
    return name.endswith(endings) and not name.startswith(".") and not _COMPANION.search(name)


def _stamp(file: Path) -> tuple[int, int] | None:
    try:
        status = file.stat()
    except OSError:
        return None
    return (status.st_size, status.st_mtime_ns) if file.is_file() else None


@lru_cache(maxsize=16)
def _lines(file: Path, stamp: tuple[int, int]) -> list[str]:
    text = file.read_text(encoding="utf-8-sig", errors="surrogateescape")
    return [line.strip() for line in text.splitlines() if line.strip()]


_known: dict[tuple[Path, bool, Placement], tuple[object, list[Tile | str]]] = {}


def _contents(file: Path, clutter: bool, placement: Placement) -> list[Tile | str]:
    """A file's tiles, and a sentence for each that cannot be used."""
    import zipfile

    if (stamp := _stamp(file)) is None:
        return [f"{file.name} cannot be used: it is missing, or not an ordinary file"]
    if file.suffix.lower() == ".asc" and not placement.crs:
        beside = (file.with_suffix(suffix) for suffix in (".prj", ".PRJ"))
        placement = placement._replace(crs="".join(next(filter(None, map(lines_of, beside)), [])))
    key, stamps = (file, clutter, placement), (stamp, _stamp(side_file(str(file))))
    if key not in _known or _known[key][0] != stamps:
        try:
            _known[key] = stamps, list(_read(file, stamp, clutter, placement))
        except (ValueError, zipfile.BadZipFile, NotImplementedError) as error:
            _known[key] = stamps, [f"{file.name} cannot be used: {error}"]
        except OSError as error:
            # Not remembered: a lock or a permission can change with no change of the file.
            return [f"{file.name} cannot be used: {error.strerror or error}"]
    return _known[key][1]


def _read(
    file: Path, stamp: tuple[int, int], clutter: bool, placement: Placement
) -> Iterator[Tile | str]:
    import zipfile

    if file.name == SEA_LIST:
        yield from map(sea_tile, _lines(file, stamp))
    elif file.suffix.lower() != ".zip":
        file.open("rb").close()  # GDAL would tell a locked file as a broken one.
        yield read_header(file.name, str(file), stamp, placement, clutter)
    else:
        with zipfile.ZipFile(file) as archive:
            members = [member for member in archive.namelist() if _is_grid(member)]
            projections = {
                member.lower().removesuffix(".prj") + ".asc": archive.open(member).read(20_000)
                for member in archive.namelist()
                if member.lower().endswith(".prj")
            }
        for member in members:
            name, address = member.rpartition("/")[2], f"/vsizip/{file.as_posix()}/{member}"
            placement = Placement(projections.get(member.lower(), b"").decode("latin-1").strip())
            try:
                yield read_header(name, address, stamp, placement, clutter)
            except ValueError as error:
                yield f"{name} in {file.name} cannot be used: {error}"
