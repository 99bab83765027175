"""What belongs to a line of sight, and would mislead beside a troposcatter budget."""

from functools import partial

import numpy as np

from ...catalog import Floats, Mask, Texts
from ...radio.troposcatter import SOURCE
from ..rows import Rows

# isort: off
from . import backwards, scatter_path, unused  # noqa: F401
from . import clearance, diffraction, height_limit, heights, reflection
from . import clear_air, gas, multipath, rain
from .blanks import blank, declared_in
from .provenance import climate_words
from .schema import HOPS

# isort: on

_CLEARANCE = clearance, diffraction, height_limit, heights, reflection
_FADING = clear_air, gas, multipath, rain

for _name in (*declared_in(*_CLEARANCE, *_FADING), "worst_month_outage_pct", "longest_hop_km"):
    if HOPS.results[_name].public:
        HOPS.instead(_name, only="troposcatter")(partial(blank, _name))


@HOPS.instead("clearance_check", only="troposcatter")
def _needs_no_clearance(troposcatter: Mask) -> Mask:
    return troposcatter


@HOPS.instead("pair_too_high", only="troposcatter")
def _needs_no_towers(troposcatter: Mask) -> Mask:
    return ~troposcatter


@HOPS.instead("dominant_outage", only="troposcatter")
def _cause(outage_pct: Floats, outage_margin_db: Floats) -> Texts:
    causes = np.array(["scatter fading", "no margin", ""], dtype=object)
    return causes[np.where(np.isnan(outage_pct), 2, outage_margin_db <= 0)]


@HOPS.instead("availability_method", only="troposcatter")
def _method(rows: Rows) -> Texts:
    return np.full(rows.count, f"troposcatter {SOURCE} with Rayleigh fading", dtype=object)


@HOPS.instead("climate_source", only="troposcatter")
def _climate(rows: Rows, troposcatter: Mask) -> Texts:
    return climate_words(rows, dict.fromkeys(("n0", "gradient_n_km"), troposcatter))
