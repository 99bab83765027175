"""Copying climate maps from a file or a zip into hopsheet's own folder."""

import io
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from ..geodata.climate_derived import MAP_SETS
from ..geodata.climate_maps import MAPS, download_folder, read_grid
from .atomic import replacing

#: The zip of P.836 has 218 MB.
_MOST_BYTES = 400 * 2**20
_SETS = {column: [layout] for column, layout in MAPS.items()} | MAP_SETS
#: The column that each file fills, and its layout, by the names under which it is looked for.
_FILES = {
    file: (column, layout)
    for column, layouts in _SETS.items()
    for layout in layouts
    for file in layout.file_names
}
_SPELLINGS = {file.lower(): file for file in _FILES}


def import_maps(path: Path) -> list[str]:
    """Check every map in `path`, then keep them all. Returns the columns that they fill."""
    try:
        with path.open("rb") as file:
            found = dict(_maps_in(path.name, file, zips_left=3))
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise ValueError(f"{path} cannot be unpacked: {error}") from None
    if not found:
        names = ", ".join(layout.itu_file for layout in MAPS.values())
        raise ValueError(f"{path} holds none of the maps that hopsheet reads: {names}")
    with tempfile.TemporaryDirectory() as scratch:
        for name, content in found.items():
            Path(scratch, name).write_bytes(content)
            try:
                read_grid(Path(scratch, name), _FILES[name][1])
            except (OSError, ValueError) as error:
                raise ValueError(f"{path}: the map {name} cannot be used: {error}") from None
    download_folder().mkdir(parents=True, exist_ok=True)
    for name, content in found.items():
        with replacing(download_folder() / name) as draft:
            draft.write_bytes(content)
    return list(dict.fromkeys(_FILES[name][0] for name in found))


def _maps_in(
    name: str, file: IO[bytes], zips_left: int, within: str = ""
) -> Iterator[tuple[str, bytes]]:
    """The ITU packs the maps of P.453, P.836 and P.837 three zips deep."""
    base = name.replace("\\", "/").rpartition("/")[2].lower()
    if base in _SPELLINGS:
        if _FILES[_SPELLINGS[base]][1].may_lie_in(within):
            yield _SPELLINGS[base], _read(name, file)
    elif zips_left and base.endswith((".zip", ".whl")):
        with zipfile.ZipFile(io.BytesIO(_read(name, file))) as archive:
            for entry in archive.infolist():
                with archive.open(entry) as inner:
                    path = f"{within}/{entry.filename}"
                    yield from _maps_in(entry.filename, inner, zips_left - 1, path)


def _read(name: str, file: IO[bytes]) -> bytes:
    content = file.read(_MOST_BYTES + 1)
    if len(content) > _MOST_BYTES:
        raise ValueError(f"{name} is over {_MOST_BYTES // 2**20} MB: unpack it, and add each map")
    return content
