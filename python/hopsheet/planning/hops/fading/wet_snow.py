"""What P.530-19's wet snow needs: the rain height, the probability of rain, the path's heights."""

from functools import partial

import numpy as np

from ....catalog import Floats
from ....catalog.arrays import choose, compact, is_blank
from ....engine.rows import Rows
from ....geodata import climate_derived
from ....geodata.climate_maps import looked_up
from ....radio.fading import rain
from ....radio.fading.rain import WetSnow
from ..schema import HOPS
from .climate import from_maps

#: The melting layer never reaches a path this far below the mean rain height. P.530-19 eq 37.
_ALWAYS_RAIN_M = 3600.0

HOPS.input("rain_height_km", rain.RAIN_HEIGHT)
HOPS.input("rain_probability_pct", rain.RAIN_PROBABILITY, aliases=("probability of rain",))


@HOPS.column(2, source="ITU-R P.839-4")
def rain_height_km(rows: Rows) -> Floats:
    """Mean height of the top of the rain above sea level: as typed, else the map's."""
    typed_km = rows.typed("rain_height_km")
    blank = is_blank(typed_km)
    return choose(blank, from_maps(rows, blank, partial(looked_up, "rain_height_km")), typed_km)


@HOPS.column(2, source="ITU-R P.837-7")
def rain_probability_pct(rows: Rows) -> Floats:
    """Share of the year with rain: as typed, else from the maps of rainfall and temperature."""
    typed_pct = rows.typed("rain_probability_pct")
    blank = is_blank(typed_pct)
    return choose(blank, from_maps(rows, blank, climate_derived.rain_probability_pct), typed_pct)


@HOPS.step
def lowest_altitude_m(altitude_a_m: Floats, altitude_b_m: Floats) -> Floats:
    return np.minimum(altitude_a_m, altitude_b_m)


@HOPS.step
def highest_altitude_m(altitude_a_m: Floats, altitude_b_m: Floats) -> Floats:
    return np.maximum(altitude_a_m, altitude_b_m)


@HOPS.step
def wet_snow(rows: Rows, rain_edition: Floats) -> WetSnow | None:
    """None if no hop counts wet snow. In a hop that does not, a field is NaN."""
    if not (compact(rain_edition) == 19).any():
        return None
    wanted = rain_edition == 19
    height_km = np.where(wanted, rows.get("rain_height_km", wanted), np.nan)
    # Wet snow is left out for want of the heights, so they are not reported as missing.
    measured = wanted & ~np.isnan(rows.node("highest_altitude_m").value)
    low_m, high_m = (rows.get(f"{end}_altitude_m", measured) for end in ("lowest", "highest"))
    possible = wanted & ~(high_m <= 1000 * height_km - _ALWAYS_RAIN_M)
    if not possible.any():
        return None
    probability_pct = np.where(possible, rows.get("rain_probability_pct", possible), np.nan)
    found = WetSnow(low_m, high_m, height_km, probability_pct)
    left_out = "wet snow is left out: give"
    rows.out_of_range(
        possible & np.isnan(height_km),
        f"{left_out} rain_height_km and rain_probability_pct, or coordinates and the climate maps",
    )
    rows.note(
        possible & ~np.isnan(height_km) & np.isnan(probability_pct),
        f"{left_out} rain_probability_pct",
    )
    rows.out_of_range(possible & ~measured, f"{left_out} the ground and antenna heights")
    return found
