"""Rain and clear air together, as a hop's availability."""

import numpy as np

from ... import _kernels
from ...catalog import Floats
from ...catalog.arrays import choose

MINUTES_A_YEAR = 365.25 * 24 * 60


def in_year(clear_air_pct: Floats, rain_pct: Floats) -> Floats:
    """Rain and multipath do not occur together, so their outages add."""
    return np.minimum(clear_air_pct + rain_pct, 100)


def in_worst_month(clear_air_month_pct: Floats, rain_year_pct: Floats) -> Floats:
    """Assumes that both have the same worst month, which is conservative."""
    return in_year(clear_air_month_pct, _kernels.worst_month_of_year(rain_year_pct))


def positive_margin(margin_db: Floats) -> Floats:
    """NaN where the margin is 0 or less: the fading methods do not apply there."""
    return choose(margin_db > 0, margin_db, np.nan)


def total_if_no_margin(faded_pct: Floats, margin_db: Floats) -> Floats:
    """The outage, or 100 % where the margin is 0 or less."""
    return choose(margin_db <= 0, 100.0, faded_pct)


def minutes_a_year(time_pct: Floats) -> Floats:
    return time_pct * (MINUTES_A_YEAR / 100)


def seconds_a_month(time_pct: Floats) -> Floats:
    return minutes_a_year(time_pct) * (60 / 12)
