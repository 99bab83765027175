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
#: A new datum, one whose name ends in a recent year, or only the words of a header.
_NO_OLD_DATUM = re.compile(
    r"wgs.?(19)?84|etrs|eur[ae]f|itrf|nad.?(19)?83|gda|sirgas|regcan|rg[a-z]{1,4}.?\d\d|20\d\d\)?$"
    r"|^(?:(?:easting|northing|site|end|[abxym12])(?:[\W_]+|$))+$",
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
    """A header or a title if it names a grid, else ""."""
    text = text[:500]
    return text if _codes_in(text) or _UTM.search(text) else ""


def _codes_in(text: str) -> set[int]:
    named = {epsg for pattern, epsg in _NAMED_GRIDS.items() if re.search(pattern, text, re.I)}
    return named | set(map(int, _EPSG.findall(text) or re.findall(r"^\d{4,6}$", text)))


def _has_old_datum(text: str) -> bool:
    named = _NAMED_DATUM.search(text[:500])
    return bool(_OLD_DATUM.search(text) or (named and not _NO_OLD_DATUM.search(named[0])))


def _is_utm(epsg: int, zone: int) -> bool:
    from rasterio.crs import CRS
    from rasterio.errors import CRSError

    try:
        return bool(CRS.from_epsg(epsg).to_dict().get("zone") == zone)
    except CRSError:
        return False


def fits_band_s(northing: float) -> bool:
    return _BAND_S_M[0] <= northing <= _BAND_S_M[1]


def grid_of(crs: str, zone: str, in_band_s: bool) -> Grid | None:
    """The grid that the two inputs name, or None. One that is unclear raises ValueError."""
    utm = _UTM.search(crs)
    # Beside a zone, the code of WGS 84 only names the datum.
    if codes := _codes_in(crs) - ({4326} if zone or utm else set()):
        if len(codes) > 1 or (utm and not _is_utm(min(codes), int(utm[1]))):
            raise ValueError("it names two grids; give the EPSG code of the right one as crs")
        return Grid(min(codes))
    if _has_old_datum(crs) or _has_old_datum(zone):
        raise ValueError("its datum is not WGS 84, or not known; give the grid's EPSG code as crs")
    found = _UTM.search(zone) or re.fullmatch(_ZONE, zone, re.I) or utm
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
