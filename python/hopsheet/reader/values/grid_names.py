"""The names of map grids: EPSG codes and UTM zones."""

import re
from typing import NamedTuple

_EPSG = re.compile(r"epsg\W{0,3}(\d{4,6})", re.I)
_ZONE = r"(\d\d?) ?(north|south|[c-hj-np-x])?"
_UTM = re.compile(rf"utm[\W_]*(?:zone[\W_]*)?{_ZONE}(?![a-z\d])", re.I)
#: A zone, an easting and a northing in one cell.
UTM_POSITION = re.compile(
    r"(\d\d? ?[a-z]+)[ ,;]+(\d{6}(?:\.\d+)?) ?m? ?e?[ ,;]+(\d{1,8}(?:\.\d+)?) ?m? ?n?", re.I
)
#: Datums within a metre or two of WGS 84, and older ones that lie up to hundreds of metres off.
_OLD_DATUM = re.compile(
    r"ed ?(19)?50|nad ?(19)?27|p?sad ?\d\d|agd|pulkovo|arc ?19|c[oó]rrego|minna"
    r"|vn.?2000|lgd.?2006|adindan|kertau|indian.?19|ain.el.abd|nahrwan",
    re.I,
)
#: As EPSG and Esri name a grid: "Adindan / UTM zone 37N", "Adindan_UTM_Zone_37N".
_NAMED_DATUM = re.compile(r"\w[\w ()'.-]{0,40}?(?= / UTM zone \d|_UTM_Zone_\d)", re.I)
_NEW_DATUM = re.compile(
    r"wgs.?(19)?84|etrs|eur[ae]f|itrf|nad.?(19)?83|gda|sirgas|regcan|rg[a-z]{1,4}.?\d\d|20\d\d",
    re.I,
)
_NAMED_GRIDS = {r"lambert.?93": 2154, r"osgb": 27700, r"lv.?95": 2056, r"puwg.?(19)?92": 2180}
_BANDS = "cdefghjklmnpqrstuvwx"
#: Band S has these northings; so has the southern hemisphere from 50 to 58 degrees.
_BAND_S_M = (3_540_000, 4_440_000)


class Grid(NamedTuple):
    epsg: int
    #: The latitudes that a UTM band's letter allows.
    south: float = -90
    north: float = 90
    guess: str = ""


def grid_named_in(text: str) -> str:
    """The part of a header or a title that names a grid, or ""."""
    text = text[:500]
    if code := _EPSG.search(text):
        return code[0]
    for pattern, epsg in _NAMED_GRIDS.items():
        if re.search(pattern, text, re.I):
            return f"EPSG:{epsg}"
    found = _UTM.search(text)
    return "" if not found else text if _has_old_datum(text) else found[0]


def _has_old_datum(text: str) -> bool:
    named = _NAMED_DATUM.search(text[:500])
    return bool(_OLD_DATUM.search(text) or (named and not _NEW_DATUM.search(named[0])))


def fits_band_s(northing: float) -> bool:
    return _BAND_S_M[0] <= northing <= _BAND_S_M[1]


def grid_of(crs: str, zone: str, in_band_s: bool) -> Grid | None:
    """The grid that the two inputs name, or None. One that is unclear raises ValueError."""
    code = _EPSG.search(crs) or re.fullmatch(r"(\d{4,6})", crs)
    if code and not (zone and code[1] == "4326"):
        return Grid(int(code[1]))
    if _has_old_datum(crs) or _has_old_datum(zone):
        raise ValueError("its datum is not WGS 84; give the grid's EPSG code as crs")
    found = _UTM.search(zone) or re.fullmatch(_ZONE, zone, re.I) or _UTM.search(crs)
    if not found and not zone:
        return None
    if not found or not 1 <= int(found[1]) <= 60:
        raise ValueError("a UTM zone is a number up to 60 and a letter, as 33U, or 33 north")
    number, letter = int(found[1]), (found[2] or "").lower()
    advice = f'write "{number} north" or "{number} south"'
    if not letter:
        raise ValueError(f"zone {number} lacks its hemisphere; {advice}")
    if letter == "s" and in_band_s:
        # Only zone 18 has land in both places: Virginia and Patagonia.
        if number == 18:
            raise ValueError(f"S may be south, or the band from 32 to 40 degrees north; {advice}")
        south = number in (19, 20, 21)
        meaning = "south" if south else "the band from 32 to 40 degrees north"
        return Grid(
            (32700 if south else 32600) + number, guess=f"S in zone {number}S is taken as {meaning}"
        )
    if letter in ("n", "north", "s", "south"):
        return Grid((32700 if letter[0] == "s" else 32600) + number)
    south_edge = -80 + 8 * _BANDS.index(letter)
    return Grid(
        (32700 if south_edge < 0 else 32600) + number,
        south_edge - 0.5,
        south_edge + (12.5 if letter == "x" else 8.5),
    )
