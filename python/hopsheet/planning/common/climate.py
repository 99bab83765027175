"""A climate value for each row of any table: as typed, else from the ITU's map."""

import numpy as np

from ...catalog import Floats, Mask, Schema
from ...catalog.arrays import choose, is_blank
from ...engine.rows import Rows
from ...geodata.climate_maps import MAPS, file_of, looked_up
from ...radio.fading.rain import RAIN_RATE

#: The columns of the latitude and the longitude at which a map is read.
CoordinateColumns = tuple[str, str]


def declare_rain_rate(schema: Schema, place: CoordinateColumns) -> None:
    aliases = "r001", "r0.01", "rain intensity", "rainfall rate"
    schema.input("rain_rate_mm_h", RAIN_RATE, decimals=1, aliases=aliases)

    @schema.column(1, source="ITU-R P.837-7")
    def rain_rate_mm_h(rows: Rows) -> Floats:
        """Rain rate exceeded for 0.01 % of the year: as typed, else the map's."""
        return typed_or_from_map(rows, "rain_rate_mm_h", place)


def typed_or_from_map(rows: Rows, name: str, place: CoordinateColumns) -> Floats:
    """The input `name`, with its blanks filled from the map of that name, or reported missing."""
    typed: Floats = rows.typed(name)
    blank = is_blank(typed)
    if not blank.any():
        return typed
    lat, lon = (rows.get(column, blank) for column in place)
    values = choose(blank, _from_map(rows, name, lat, lon, blank), typed)
    rows.missing(np.isnan(values), name)
    return values


def _from_map(rows: Rows, name: str, lat: Floats, lon: Floats, where: Mask) -> Floats:
    """A map's values. Rows at `where` that get NaN are told what to supply."""
    placed = where & ~np.isnan(lat + lon)
    unplaced = where & ~placed
    values, installed = None, True
    try:
        if placed.any():
            values = looked_up(name, lat, lon)
        installed = values is not None or file_of(name) is not None
    except ValueError as error:
        rows.error(placed, "{fault}", fault=str(error))
    opening = "instead of typing the climate,"
    if installed:
        rows.incomplete(unplaced, f"{opening} give coordinates")
    else:
        rows.incomplete(unplaced, f"{opening} give coordinates and {MAPS[name].remedy}")
        rows.incomplete(placed, f"{opening} {MAPS[name].remedy}")
    return np.full(rows.count, np.nan) if values is None else values
