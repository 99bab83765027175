"""Rain fade and rain outage."""

import numpy as np

from .... import _kernels
from ....catalog import Floats
from ....catalog.arrays import choose, is_blank
from ....engine.rows import Rows
from ....radio.fading import rain
from ....radio.fading.selective_cross_polar import RAIN_XPD_RULE
from ...common.columns import TAKEN_AS_H
from ..schema import HOPS, TROPOSCATTER

_SOURCE = "ITU-R P.530 section 2.4, in the edition of rain_edition"

HOPS.input(
    "rain_edition",
    rain.EDITION,
    "Edition of ITU-R P.530 for rain: 17, 18, or 19 with wet snow",
    default=17,
)


@HOPS.step
def rain_reference_db(rows: Rows, polarization: Floats, rain_edition: Floats) -> Floats:
    """The fade at 0.01 % of the year, from which all else about rain follows."""
    hop = {name: rows[name] for name in ("distance_km", "frequency_ghz", "rain_rate_mm_h")}
    hop |= {"polarization": rows["polarization_tilt"], "edition": rain_edition}
    rows.need("frequency_ghz")
    rows.apply_rules(rain.RAIN_RULES, **hop)
    reference_db = rain.reference_fade(*hop.values())
    rows.assume(is_blank(polarization) & (reference_db > 0), TAKEN_AS_H)
    return reference_db


@HOPS.column(1, worse="max", source=_SOURCE, blank_for=TROPOSCATTER)
def rain_fade_db(
    rows: Rows, rain_reference_db: Floats, frequency_ghz: Floats, target_pct: Floats
) -> Floats:
    """Fade that rain, under P.530-19 with wet snow, stays below for target_pct of the year."""
    rows.apply_rules(
        rain.TIME_RULES, availability_pct=target_pct, rain_rate_mm_h=rows["rain_rate_mm_h"]
    )
    method = rows["rain_edition"], rows["wet_snow"]
    return rain.fade_db(rain_reference_db, frequency_ghz, 100 - target_pct, *method)


@HOPS.step
def rain_attenuation_outage_pct(
    rows: Rows, rain_reference_db: Floats, frequency_ghz: Floats, positive_margin_db: Floats
) -> Floats:
    """The columns that use this add the note for an outage below the method's range."""
    method = rows["rain_edition"], rows["wet_snow"]
    outage_pct = rain.outage_pct(rain_reference_db, frequency_ghz, positive_margin_db, *method)
    rows.out_of_range(rain.above_rain_range(outage_pct), rain.ABOVE_RAIN_RANGE)
    return outage_pct


@HOPS.column(6, worse="max", source=_SOURCE, blank_for=TROPOSCATTER)
def rain_outage_pct(rows: Rows, rain_attenuation_outage_pct: Floats) -> Floats:
    """Share of the year that rain, under P.530-19 with wet snow, takes more than the margin."""
    rows.out_of_range(rain.below_rain_range(rain_attenuation_outage_pct), rain.BELOW_RAIN_RANGE)
    return rain_attenuation_outage_pct


@HOPS.column(6, worse="max", source="ITU-R P.530-17 section 4.2", blank_for=TROPOSCATTER)
def rain_cross_polar_outage_pct(rows: Rows, required_xpd_db: Floats) -> Floats:
    """Share of the year that rain lets in the other polarization, on a channel that uses both."""
    dual = ~is_blank(required_xpd_db)
    if not dual.any():
        return required_xpd_db
    hop = {name: rows.get(name, dual) for name in ("frequency_ghz", "rain_rate_mm_h")}
    rows.apply_rules([RAIN_XPD_RULE], dual, **hop)
    rows.assume(
        dual & (np.abs(rows.get("polarization", dual)) == 90) & (hop["rain_rate_mm_h"] > 0),
        "this is the V carrier: the H carrier fades more in rain",
    )
    outage_pct: Floats = _kernels.rain_cross_polar_outage(
        rows.get("rain_reference_db", dual), hop["frequency_ghz"], required_xpd_db
    )
    return outage_pct


@HOPS.step
def rain_total_outage_pct(
    rain_attenuation_outage_pct: Floats, rain_cross_polar_outage_pct: Floats
) -> Floats:
    """The larger of the two, since both occur in the same rain (P.530 section 7)."""
    longer = rain_cross_polar_outage_pct > rain_attenuation_outage_pct
    return choose(longer, rain_cross_polar_outage_pct, rain_attenuation_outage_pct)
