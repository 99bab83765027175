"""A hop's outage and availability, and the check against its target."""

import numpy as np

from ....catalog import Floats, Mask
from ....catalog.arrays import choose, compact
from ....engine.masks import broadcast
from ....engine.rows import Rows
from ....radio.fading import outage, rain
from ...common.columns import declare_target
from ..schema import HOPS, TROPOSCATTER

_SOURCE = "ITU-R P.530 section 7, with P.841-7"
#: Rounding must not fail a hop that was solved to meet its target exactly.
_SLACK = 1 + 1e-9

declare_target(HOPS, "Availability that the hop must reach, in each direction, over the year")


@HOPS.step
def interference_loss_db(rows: Rows) -> Floats:
    """None. The check of interference overrides it."""
    return broadcast(0.0, rows.count)


@HOPS.step
def outage_margin_db(fade_margin_db: Floats, interference_loss_db: Floats) -> Floats:
    """The fade depth at which the hop goes down."""
    return fade_margin_db - interference_loss_db


@HOPS.step
def working_margin_db(outage_margin_db: Floats, cross_polar_margin_db: Floats) -> Floats:
    """Not positive where the hop is down with no fade."""
    return choose(cross_polar_margin_db <= 0, cross_polar_margin_db, outage_margin_db)


@HOPS.step
def positive_margin_db(outage_margin_db: Floats) -> Floats:
    return outage.positive_margin(outage_margin_db)


@HOPS.step
def fading_year_pct(
    rows: Rows, clear_air_outage_pct: Floats, rain_total_outage_pct: Floats
) -> Floats:
    year_pct = outage.in_year(clear_air_outage_pct, rain_total_outage_pct)
    unknown = np.isnan(year_pct)
    rows.out_of_range(
        rain.below_rain_range(rows["rain_attenuation_outage_pct"]) & ~unknown, rain.BELOW_RAIN_RANGE
    )
    if unknown.any():
        known_pct = np.where(unknown, np.fmax(clear_air_outage_pct, rain_total_outage_pct), np.nan)
        _fail_beyond_target(rows, known_pct, "at least ")
    return year_pct


@HOPS.step
def fading_month_pct(
    worst_month_clear_air_outage_pct: Floats, rain_total_outage_pct: Floats
) -> Floats:
    return outage.in_worst_month(worst_month_clear_air_outage_pct, rain_total_outage_pct)


@HOPS.column(6, worse="max", source=_SOURCE)
def outage_pct(fading_year_pct: Floats, working_margin_db: Floats) -> Floats:
    """Share of the year that the path is down. With no margin it is all of it."""
    return outage.total_if_no_margin(fading_year_pct, working_margin_db)


@HOPS.column(6, worse="max", source=_SOURCE, blank_for=TROPOSCATTER)
def worst_month_outage_pct(fading_month_pct: Floats, working_margin_db: Floats) -> Floats:
    """Share of the average worst month that the path is down."""
    return outage.total_if_no_margin(fading_month_pct, working_margin_db)


@HOPS.column(5, worse="min", source=_SOURCE)
def availability_pct(outage_pct: Floats) -> Floats:
    """Share of the year that the path is up, through rain and multipath."""
    return 100 - outage_pct


@HOPS.column(5, worse="min", source=_SOURCE)
def worst_month_availability_pct(worst_month_outage_pct: Floats) -> Floats:
    """Share of the average worst month that the path is up."""
    return 100 - worst_month_outage_pct


@HOPS.column(2, worse="max", source=_SOURCE)
def outage_min_year(outage_pct: Floats) -> Floats:
    """Minutes in a year that the path is down."""
    return outage.minutes_a_year(outage_pct)


@HOPS.column(1, worse="max", source=_SOURCE)
def outage_s_month(worst_month_outage_pct: Floats) -> Floats:
    """Seconds in the average worst month that the path is down."""
    return outage.seconds_a_month(worst_month_outage_pct)


def meets_target(outage_pct: Floats, target_pct: Floats) -> Mask:
    return np.asarray(outage_pct <= (100 - compact(np.asarray(target_pct))) * _SLACK)


def _fail_beyond_target(rows: Rows, outage_pct: Floats, bound: str = "") -> None:
    # A wrong target must not blank an outage that is known.
    target_pct = rows.get("target_pct", ~np.isnan(outage_pct))
    beyond = ~meets_target(outage_pct, target_pct) & ~np.isnan(outage_pct)
    if beyond.any():
        short_min = outage.minutes_a_year(outage_pct - (100 - target_pct))
        short_min[beyond] = _rounded_up(short_min[beyond])
        rows.fail(
            beyond,
            f"availability misses {{target:.10g}} % by {bound}{{short:.10g}} min a year",
            target=target_pct,
            short=short_min,
        )


def _rounded_up(values: Floats) -> Floats:
    """To two digits, so that a miss never reads as 0."""
    unit = 10 ** (np.floor(np.log10(values)) - 1)
    return np.asarray(np.ceil(values / unit) * unit)


@HOPS.check
def availability_check(
    rows: Rows, outage_pct: Floats, target_pct: Floats, working_margin_db: Floats
) -> Mask:
    # fade_margin_check reports a hop with no margin.
    _fail_beyond_target(rows, choose(working_margin_db > 0, outage_pct, np.nan))
    return meets_target(outage_pct, target_pct)
