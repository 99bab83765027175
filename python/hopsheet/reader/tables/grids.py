"""Convert grid coordinates to latitudes and longitudes, once sites and defaults are filled in."""

import re
from typing import Any

import numpy as np

from ...catalog import Finding, Floats, Level, Mask
from ...catalog.arrays import is_blank
from ...geodata.datums import datum_doubt
from ..columns.inputs import Inputs
from ..headers.convertible import GRID_INPUTS
from ..values.grid_names import UTM_POSITION, Grid, fits_band_s, grid_of

#: Grids are used somewhat beyond their official area, in degrees.
_MARGIN = 4.0
_NO_GRID = (
    "is not in degrees, and no grid is named; add a column of UTM zones, "
    "or the EPSG code as crs, such as --set crs=27700"
)


def convert_grids(inputs: Inputs) -> None:
    """Fill the blanks of each end's `lat` and `lon`, and remove the grid's own inputs."""
    values, count = inputs.values, inputs.layout.count
    for end in ("_a", "_b", ""):
        given = {
            stem: values.pop(stem + end)
            for stem in GRID_INPUTS
            if stem + end in values and stem + end not in inputs.schema.inputs
        }
        if not given.keys() - {"crs"}:
            continue
        no_text, no_number = np.full(count, "", dtype=object), np.full(count, np.nan)
        crs, zone = given.get("crs", no_text), given.get("utm_zone", no_text).copy()
        east, north = (np.array(given.get(stem, no_number)) for stem in ("easting", "northing"))
        for row in np.flatnonzero(np.isnan(east) & (zone != "")).tolist():
            if whole := UTM_POSITION.fullmatch(zone[row]):
                zone[row], east[row], north[row] = whole[1], float(whole[2]), float(whole[3])
        as_xy = np.isnan(east)
        east, north = (
            np.where(as_xy, given.get(stem, np.nan), own)
            for stem, own in (("x", east), ("y", north))
        )
        lat, lon = (np.array(values.get(stem + end, no_number)) for stem in ("lat", "lon"))
        wanted = np.flatnonzero(
            is_blank(lat) & ~inputs.wrong(f"lat{end}") & ~np.isnan(east + north)
        )
        groups: dict[tuple[Any, ...], list[int]] = {}
        for row in wanted.tolist():
            groups.setdefault(
                (crs[row], zone[row], fits_band_s(north[row]), as_xy[row]), []
            ).append(row)
        messages = {level: no_text.copy() for level in (Level.ERROR, Level.NOTE, Level.ASSUMPTION)}
        place = f"the position of {end[1:].upper()}" if end else "the position"
        for (*names, xy), rows in groups.items():
            try:
                grid = grid_of(*names)
                lat[rows], lon[rows], errors, assumption = _convert(
                    grid, east[rows], north[rows], xy
                )
            except ValueError as error:
                messages[Level.ERROR][rows] = f"{place}: {error}"
                continue
            messages[Level.ERROR][rows] = [error and f"{place} {error}" for error in errors]
            messages[Level.ASSUMPTION][rows] = assumption
            if grid and "" in errors:
                first = rows[errors.index("")]
                doubt = datum_doubt(grid.epsg, lat[first], lon[first])
                messages[Level.NOTE][rows] = grid.guess or doubt
            inputs.guesses += [assumption] if assumption not in inputs.guesses else []
        wrong = messages[Level.ERROR] != ""
        lat[wrong] = lon[wrong] = np.nan
        values[f"lat{end}"], values[f"lon{end}"] = lat, lon
        for level, texts in messages.items():
            inputs.findings.append(
                Finding(level, texts != "", "{remark}", {"remark": texts}, f"lat{end}")
            )


def _convert(
    grid: Grid | None, east: Floats, north: Floats, as_xy: bool
) -> tuple[Floats, Floats, list[str], str]:
    """Latitudes, longitudes, what is wrong with each point, and what was assumed."""
    if grid is None:
        # Small numbers among large ones are as likely to be metres on a local plan.
        in_degrees = bool(((np.abs(east) <= 180) & (np.abs(north) <= 90)).all())
        faults = ["" if in_degrees else _NO_GRID] * len(east)
        return (
            north,
            east,
            faults,
            "X is taken as the longitude and Y as the latitude, in degrees" * in_degrees,
        )
    import rasterio
    from rasterio.crs import CRS
    from rasterio.errors import CRSError

    with rasterio.Env():
        try:
            crs = CRS.from_epsg(grid.epsg)
        except CRSError:
            raise ValueError(f"EPSG:{grid.epsg} is no known grid") from None
        if not (crs.is_projected or crs.is_geographic):
            raise ValueError(f"EPSG:{grid.epsg} is no map grid")
        definition = crs.to_wkt(version="WKT2_2019")
        lat, lon, inside = _on_the_globe(crs, definition, grid, east, north)
        errors = np.where(
            inside,
            "",
            f"lies outside the area of EPSG:{grid.epsg}: are easting and northing swapped?",
        ).astype(object)
        assumption = f"positions are converted from EPSG:{grid.epsg}"
        # Surveyors in Poland, Russia and China call the northing X; a GIS never does.
        if as_xy and crs.is_projected and re.search(r'AXIS\["northing \(X\)"', definition, re.I):
            other_lat, other_lon, other_inside = _on_the_globe(crs, definition, grid, north, east)
            if other_inside.all() and inside.all():
                raise ValueError(
                    f"in EPSG:{grid.epsg}, X may be the northing or the easting; "
                    "give X and Y the meanings easting and northing"
                )
            if other_inside.all():
                return (
                    other_lat,
                    other_lon,
                    [""] * len(east),
                    f"{assumption}, with X as the northing",
                )
    return lat, lon, errors.tolist(), assumption


def _on_the_globe(
    crs: Any, definition: str, grid: Grid, east: Floats, north: Floats
) -> tuple[Floats, Floats, Mask]:
    """Latitudes, longitudes, and whether each point lies where the grid is used."""
    from rasterio.warp import transform

    try:
        lon, lat = np.array(transform(crs, "EPSG:4326", east.tolist(), north.tolist()))
    except Exception:  # GDAL's errors have no public class, and one point fails them all.
        if len(east) == 1:
            return np.full(1, np.nan), np.full(1, np.nan), np.zeros(1, dtype=bool)
        halves = zip(np.array_split(east, 2), np.array_split(north, 2), strict=True)
        parts = [_on_the_globe(crs, definition, grid, *half) for half in halves]
        lat, lon, inside = (np.concatenate(pair) for pair in zip(*parts, strict=True))
        return lat, lon, inside
    box = re.search(r"BBOX\[([^\]]+)\]", definition)
    south, west, top, right = map(float, box[1].split(",")) if box else (-90, -180, 90, 180)
    with np.errstate(invalid="ignore"):
        inside = (lat >= max(south - _MARGIN, grid.south)) & (lat <= min(top + _MARGIN, grid.north))
        inside &= (lon - west + _MARGIN) % 360 <= ((right - west) % 360 or 360) + 2 * _MARGIN
    return lat, lon, inside
