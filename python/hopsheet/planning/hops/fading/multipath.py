"""The multipath occurrence factor, by each row's multipath_method."""

from typing import NamedTuple

import numpy as np

from .... import _kernels
from ....catalog import Floats, Mask, Number
from ....catalog.arrays import choose, compact, is_blank
from ....engine.masks import broadcast
from ....engine.rows import Rows
from ....radio.fading import multipath
from ....radio.fading.multipath import VIGANTS
from ..path.terrain import Paths, Terrain
from ..schema import HOPS, REPEATER, TROPOSCATTER

HOPS.input("multipath_method", multipath.METHOD, default=17)
HOPS.input(
    "occurrence_pct",
    multipath.OCCURRENCE,
    "Multipath occurrence factor, if known, in place of the multipath climate",
    decimals=3,
    aliases=("multipath occurrence",),
)
HOPS.input("mean_ground_m", multipath.MeanGround, decimals=1)
HOPS.input("c_factor", multipath.C_FACTOR)
HOPS.input(
    "climate_factor",
    Number(
        "For a C from the profile's roughness: 2 on a humid coast, 1 average, 0.5 dry",
        above=0,
        high=10,
    ),
)


class Leg(NamedTuple):
    """A straight stretch between two antennas, whose heights are above sea level."""

    distance_km: Floats
    altitude_a_m: Floats
    altitude_b_m: Floats


@HOPS.step
def altitude_a_m(rows: Rows, ground_a_m: Floats, height_a_m: Floats) -> Floats:
    rows.need("height_a_m")
    return ground_a_m + height_a_m


@HOPS.step
def altitude_b_m(rows: Rows, ground_b_m: Floats, height_b_m: Floats) -> Floats:
    rows.need("height_b_m")
    return ground_b_m + height_b_m


def hop_as_leg(rows: Rows, where: Mask) -> Leg:
    """The hop as one leg. Only the rows at `where` are asked for their heights."""
    return Leg(rows["distance_km"], *(rows.get(f"altitude_{end}_m", where) for end in "ab"))


def _ground(rows: Rows, where: Mask) -> Paths:
    """The bare profiles, without the obstacle or the allowance for trees."""
    terrain: Terrain = rows.get("terrain", where)
    return terrain.paths


@HOPS.column(1, source="ITU-R P.530-18 section 2.3.1", blank_for=REPEATER + TROPOSCATTER)
def mean_ground_m(rows: Rows) -> Floats:
    """Mean height of the ground along the path: as typed, else the profile's."""
    typed_m = rows.typed("mean_ground_m")
    blank = is_blank(typed_m)
    ground_m = np.where(blank, _kernels.mean_ground(_ground(rows, blank)), typed_m)
    rows.missing(np.isnan(ground_m), "mean_ground_m or a profile")
    return np.asarray(ground_m)


@HOPS.column(2, source="Vigants (1975)", blank_for=REPEATER + TROPOSCATTER)
def c_factor(rows: Rows) -> Floats:
    """Vigants' C: as typed, else from climate_factor and the roughness of the profile."""
    typed = rows.typed("c_factor")
    blank = is_blank(typed)
    climate = rows.get("climate_factor", blank)
    roughness_m = _kernels.profile_roughness(_ground(rows, blank & ~is_blank(climate)))
    factor = np.where(blank, _kernels.vigants_c_factor(climate, roughness_m), typed)
    rows.missing(np.isnan(factor), "c_factor or, with a profile, climate_factor")
    return np.asarray(factor)


def occurrence_of(rows: Rows, leg: Leg, where: Mask) -> Floats:
    """A leg's occurrence factor, for the rows at `where`."""
    method, frequency_ghz = rows["multipath_method"], rows["frequency_ghz"]
    hop = leg.distance_km, frequency_ghz, leg.altitude_a_m, leg.altitude_b_m
    rows.need("frequency_ghz")
    by_p530 = where & (method >= 17)
    rows.apply_rules(
        multipath.OCCURRENCE_RULES,
        by_p530,
        **leg._asdict(),
        frequency_ghz=frequency_ghz,
        edition=method,
    )
    occurrence_pct = np.full(rows.count, np.nan)
    for chosen, kernel, geometry, climate in (
        (method == 17, _kernels.occurrence_17, hop, ("dn1", "roughness_m")),
        (method > 17, _kernels.occurrence_18, hop, ("log_k", "dn75", "mean_ground_m")),
        (method == VIGANTS, _kernels.vigants_occurrence, hop[:2], ("c_factor",)),
    ):
        if (these := chosen & where).any():
            values = kernel(*geometry, *(rows.get(name, these) for name in climate))
            np.copyto(occurrence_pct, values, where=these)
    rows.out_of_range(
        by_p530 & (occurrence_pct > multipath.MOST_OCCURRENCE_PCT),
        f"multipath occurrence is above the {multipath.MOST_OCCURRENCE_PCT:g} % of ITU-R P.530",
    )
    return occurrence_pct


@HOPS.step
def typed_occurrence_pct(rows: Rows) -> Floats:
    """A separate step, so that longest_hop_km can override it."""
    return np.asarray(rows.typed("occurrence_pct"))


@HOPS.column(
    3, worse="max", source="ITU-R P.530 section 2.3.1, or Vigants-Barnett", blank_for=TROPOSCATTER
)
def occurrence_pct(rows: Rows, multipath_method: Floats, typed_occurrence_pct: Floats) -> Floats:
    """Multipath occurrence factor of the worst month: as typed, else by multipath_method."""
    blank = is_blank(typed_occurrence_pct)
    found_pct = occurrence_of(rows, hop_as_leg(rows, blank & (multipath_method >= 17)), blank)
    return choose(blank, found_pct, typed_occurrence_pct)


def year_share_of(rows: Rows, leg: Leg, occurrence_pct: Floats | float = 0.0) -> Floats:
    """Deep fading in the year over that in the worst month."""
    method = rows["multipath_method"]
    share = np.ones(rows.count)
    if (by_latitude := uses_latitude(method)).any():
        lat = rows.get("mid_lat", by_latitude)
        unknown = is_blank(lat)
        found = _kernels.year_share(
            leg.distance_km, _kernels.inclination(*leg), choose(unknown, 0.0, lat)
        )
        rows.assume(
            by_latitude & unknown & ~np.isnan(found + occurrence_pct),
            "with no mid_lat, the multipath season is the equator's, the longest",
        )
        np.copyto(share, found, where=by_latitude)
    if (by_temperature := method == VIGANTS).any():
        found = _kernels.vigants_year_share(rows.get("mean_temperature_c", by_temperature))
        np.copyto(share, found, where=by_temperature)
    return share


def uses_latitude(method: Floats) -> Mask:
    """The rows whose method finds the year from the latitude and the slope of the path."""
    methods = compact(method)
    return broadcast((methods == 17) | (methods == 18), method.size)
