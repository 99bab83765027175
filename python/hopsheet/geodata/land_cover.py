"""The height of each class of land cover, from a table that the user can change."""

import re
from pathlib import Path

from .atlas import lines_of
from .folders import home
from .tiles import Tile

#: ESA WorldCover's classes, with typical heights.
DEFAULT_TABLE = """\
class,height_m,description
10,15,Tree cover
20,3,Shrubland
30,0,Grassland
40,0,Cropland
50,15,Built-up
60,0,Bare or sparse vegetation
70,0,Snow and ice
80,0,Permanent water bodies
90,0,Herbaceous wetland
95,15,Mangroves
100,0,Moss and lichen
"""
HIGHEST_M = 830.0
#: A spreadsheet may save it with semicolons and decimal commas.
_ROW = re.compile(
    r"(\d+)\s*(?:,\s*(\d+(?:\.\d+)?)\s*(?:,.*)?|[;\t]\s*(\d+(?:[.,]\d+)?)\s*(?:[;\t].*)?)"
)
#: GlobeLand30 and FROM-GLC use WorldCover's numbers for other things: 20 is forest, and 80 a town.
_SAME_NUMBERS = re.compile(r"lc030|globeland|from.?glc", re.I)


def table_file() -> Path:
    return home() / "land-cover-heights.csv"


def _table_lines() -> list[str]:
    return lines_of(table_file()) or DEFAULT_TABLE.splitlines()


def legend_fault(tile: Tile) -> str:
    """Why the table cannot serve this raster at all, or "". Legends share numbers, not meanings."""
    if not any(re.match(r"\W*10\W.*Tree cover", line) for line in _table_lines()):
        return ""
    others = sorted(tile.classes - class_heights().keys())
    if not (others or _SAME_NUMBERS.search(tile.name)):
        return ""
    sign = f"has class {others[0]:g}, so it " if others else ""
    return (
        f"{tile.name} {sign}is not ESA WorldCover: replace all the classes in {table_file()} "
        "with its own; or, if it holds heights, add it with --kind heights"
    )


def class_heights() -> dict[int, float]:
    """A faulty line raises ValueError."""
    lines = _table_lines()
    heights = {}
    for line in lines[not lines[0].lstrip('"')[:1].isdigit() :]:
        row = _ROW.fullmatch(line.replace('"', ""))
        if row and (height_m := float((row[2] or row[3]).replace(",", "."))) <= HIGHEST_M:
            heights[int(row[1])] = height_m
        elif line.strip(",;"):
            raise ValueError(
                f"{table_file()}: {line!r:.60} must be a class and its height in m, as 10,15"
            )
    return heights
