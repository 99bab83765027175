"""What the hops of a band would put into each other, on any of their channels."""

from dataclasses import replace

import numpy as np

from ..catalog import Floats, Indices, Mask
from ..engine.rows import Rows
from ..planning.hops.network.exposure import (
    Stations,
    exposure_of,
    joined,
    stations_at,
    tuned_levels_mw,
)
from .channel_options import Options
from .channel_search import ChannelProblem

#: A coupling below this share of what a receiver may take is left to the final check.
_NEGLIGIBLE = 1e-3
_RECEIVING_HOPS_AT_ONCE = 50


def band_problem(
    rows: Rows,
    tilts: Floats,
    options: Options,
    budget_mw: Floats,
    group: Indices,
    way_round: Mask,
    fixed: Mask,
) -> ChannelProblem:
    """`tilts` has both polarizations of each row, and NaN to leave it as the row has it."""
    hop, a_ghz, b_ghz, slot = options
    hops, firsts, number = np.unique(hop, return_index=True, return_inverse=True)
    joined_mhz = rows["bandwidth_mhz"] * np.where(rows["dual_polarized"], 1, rows["carriers"])
    width_mhz = np.nan_to_num(joined_mhz[hop])
    rejection_db = np.nan_to_num(rows["adjacent_rejection_db"][hop], nan=1e3)
    carriers, carrier = _distinct(
        np.nan_to_num([a_ghz, b_ghz]).ravel(), np.tile(width_mhz, 2), np.tile(rejection_db, 2)
    )
    floor_mw = _NEGLIGIBLE * np.minimum.reduceat(budget_mw, firsts)
    problem = ChannelProblem(
        number,
        _distinct(np.minimum(a_ghz, b_ghz).round(4), width_mhz)[1],
        np.where(group < 0, -1, np.unique(group, return_inverse=True)[1]),
        way_round,
        fixed,
        slot,
        carrier.reshape(2, -1),
        np.tile(budget_mw, (2, 1)),
        *_paths_mw(rows, tilts, hops, floor_mw),
        _spectral_shares(carriers),
    )
    if not fixed.any():
        return problem
    # What hops with frequencies do to each other stays, and leaves them less room.
    room = np.ones(problem.budget_mw.shape)
    room[:, fixed] = np.maximum(1 - problem.loads(np.flatnonzero(fixed)), 0.02)
    kept = ~fixed[firsts][problem.pairs].all(axis=1)
    return replace(
        problem,
        budget_mw=room * problem.budget_mw,
        pairs=problem.pairs[kept],
        paths_mw=problem.paths_mw[kept],
    )


def _distinct(*columns: Floats) -> tuple[Floats, Indices]:
    """The distinct rows in the order in which they first occur, and each row's number."""
    key = np.zeros(columns[0].size, dtype=np.int64)
    for column in columns:
        values, which = np.unique(column, return_inverse=True)
        key = key * values.size + which
    _, firsts, which = np.unique(key, return_index=True, return_inverse=True)
    return np.column_stack(columns)[np.sort(firsts)], np.argsort(np.argsort(firsts))[which]


def _paths_mw(rows: Rows, tilts: Floats, hops: Indices, floor_mw: Floats) -> tuple[Indices, Floats]:
    """The `pairs` and `paths_mw` of a ChannelProblem. Each hop stands in mid-band."""
    number = np.full(rows.count, -1)
    number[hops] = np.arange(hops.size)

    def stations(role: str) -> tuple[Stations, Indices]:
        parts, radios = [], []
        for back, way in enumerate((rows, rows.backward)):
            own: Stations = getattr(way["antennas"], role)
            own = own[number[own.hops] >= 0]
            for slot in (0, 1):
                tilt = tilts[slot, own.hops]
                parts.append(
                    own.changed(
                        polarization=np.where(np.isnan(tilt), own.field("polarization"), tilt)
                    )
                )
                radios.append(4 * number[own.hops] + 2 * back + slot)
        return joined(parts), np.concatenate(radios)

    (receivers, to), (senders, of) = stations("receiving"), stations("sending")
    pairs, paths_mw = [], []
    for first in range(0, hops.size, _RECEIVING_HOPS_AT_ONCE):
        at = np.flatnonzero((to // 4 >= first) & (to // 4 < first + _RECEIVING_HOPS_AT_ONCE))
        victim, source, level_mw = tuned_levels_mw(receivers[at], senders, floor_mw[to[at] // 4])
        (hop, own), (other, its) = np.divmod(to[at][victim], 4), np.divmod(of[source], 4)
        keys, pair = np.unique(hop * hops.size + other, return_inverse=True)
        pairs.append(np.column_stack(np.divmod(keys, hops.size)))
        paths_mw.append(np.bincount(16 * pair + 4 * own + its, level_mw, 16 * keys.size))
    return np.concatenate(pairs), np.concatenate(paths_mw, dtype=float).reshape(-1, 2, 2, 2, 2)


def _spectral_shares(carriers: Floats) -> Floats:
    """For each receiving and each sending carrier, the share of the power that counts.

    A row of `carriers` is a frequency, a bandwidth and the rejection of the adjacent channel.
    """
    count = len(carriers)
    same = dict.fromkeys(("lat", "lon", "azimuth_deg", "gain_dbi", "strength_db"), np.zeros(count))
    # Antennas that are alike and on one mast leave only the spectra to differ.
    channel = {"frequency_ghz": carriers[:, 0], "bandwidth_mhz": carriers[:, 1]}
    stations = stations_at("", np.arange(count), radius_km=np.ones(count), **same, **channel)
    shares = np.zeros((count, count))
    for sender in range(count):
        source = stations[sender : sender + 1].changed(hop=-1)
        found = exposure_of(stations, source, np.arange(count), count)
        level_dbm = found.filtered(carriers[:, 2]).level_dbm
        shares[:, sender] = np.nan_to_num(10 ** ((level_dbm - found.level_dbm[sender]) / 10))
    return shares
