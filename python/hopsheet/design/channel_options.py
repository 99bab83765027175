"""The channels that each hop could take, and how much interference it could bear on each."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..catalog import Floats, Indices, Mask
from ..engine.rows import Rows
from ..radio.spectrum.arrangements import ARRANGEMENTS, Arrangement, arrangements_in
from .trials import Trials, fails

#: A frequency that stands for a band may lie this far outside it, by ratio.
_NOMINAL_RATIO = 1.05
#: The shares of max_degradation_db that are tried on a hop which cannot spare all of it.
_SHARES = 0.5, 0.2, 0.02, 0.002
_TRIALS_AT_ONCE = 5000


class Options(NamedTuple):
    """An element for each option of each hop."""

    hop: Indices
    a_ghz: Floats
    b_ghz: Floats
    #: 0 or 1: which of the hop's two polarizations.
    slot: Indices

    def take(self, which: Indices | Mask) -> "Options":
        return Options._make(column[which] for column in self)

    def bands(self, rows: Rows) -> Indices:
        """A number for each option's band: the hops whose frequencies span a common range."""
        low, high = np.full(rows.count, np.inf), np.zeros(rows.count)
        half_ghz = 2e-3 * np.nan_to_num(rows["bandwidth_mhz"])[self.hop]
        np.minimum.at(low, self.hop, np.minimum(self.a_ghz, self.b_ghz) - half_ghz)
        np.maximum.at(high, self.hop, np.maximum(self.a_ghz, self.b_ghz) + half_ghz)
        order = np.argsort(low, kind="stable")
        band = np.empty(rows.count, dtype=np.int64)
        band[order] = np.cumsum(low[order] > np.maximum.accumulate(np.append(-1, high[order]))[:-1])
        return band[self.hop]


def arrangement_for(rows: Rows, hop: int, asked: Arrangement | None) -> Arrangement | None:
    """The row's own; else the one asked for, if its radio can use it; else its band's best."""
    if not np.isnan(code := rows.typed("arrangement")[hop]):
        return ARRANGEMENTS[int(code)]
    modes = rows["modes"]
    low_ghz, high_ghz = (
        modes.columns[name][modes.places[0, hop]] for name in ("band_low_ghz", "band_high_ghz")
    )
    if asked and not (1000 * low_ghz > asked.band_mhz[1] or 1000 * high_ghz < asked.band_mhz[0]):
        return asked
    own = low_ghz, high_ghz, rows["frequency_ghz"][hop], rows["rules"][hop]
    # None for NaN, which equals no key of a cache.
    known = [None if np.isnan(value) else float(value) for value in own]
    return _best_of_band(np.nan_to_num(rows["bandwidth_mhz"][hop], nan=28), *known)


@lru_cache(maxsize=256)
def _best_of_band(width_mhz: float, *known: float | None) -> Arrangement | None:
    low_ghz, high_ghz, frequency_ghz, rules = np.array(known, dtype=float)
    if np.isnan(low_ghz + high_ghz):
        mhz, plans = 1000 * frequency_ghz, arrangements_in(0, np.inf, rules)
        away = [max(plan.band_mhz[0] / mhz, mhz / plan.band_mhz[1], 1) for plan in plans]
        plans = [
            plan
            for plan, ratio in zip(plans, away, strict=True)
            if ratio <= min(_NOMINAL_RATIO, *away)
        ]
    else:
        plans = arrangements_in(low_ghz, high_ghz, rules)

    def waste(plan: Arrangement) -> tuple[float, int]:
        joined_mhz = _joined(plan, width_mhz) * plan.spacing_mhz
        return round(joined_mhz / width_mhz * 4), _joined(plan, width_mhz)

    return min(plans, key=waste, default=None)


def _joined(plan: Arrangement, width_mhz: float) -> int:
    """How many channels a carrier takes. Makers call 27.5 or 29.65 MHz 28 or 30."""
    return int(np.ceil(width_mhz / plan.spacing_mhz / 1.1))


def channel_pairs_ghz(plan: Arrangement, width_mhz: float) -> Floats:
    """The lower and upper frequency of each channel or block; every other one first."""
    pairs, size = np.column_stack(plan.channels()[1:]), _joined(plan, width_mhz)
    blocks = pairs[: len(pairs) // size * size].reshape(-1, size, 2)
    # Some plans have gaps between their channels.
    touching = (np.abs(np.diff(blocks, axis=1)) < 1.01e-3 * plan.spacing_mhz).all(axis=(1, 2))
    pairs = blocks[touching].mean(axis=1).round(9)
    return np.asarray(np.vstack([pairs[::2], pairs[1::2]]))


def budgets_mw(trials: Trials, rows: Rows, options: Options, tilts: Floats) -> Floats:
    """What each option's receivers may take; NaN where the hop fails, but passes on another."""
    hop, a_ghz, b_ghz, slot = options
    tilt = np.where(np.isnan(tilts[slot, hop]), rows.typed("polarization")[hop], tilts[slot, hop])
    most_db = rows["max_degradation_db"][hop]

    def largest_share(some: Indices, *shares: float) -> Floats:
        """Of these options; NaN for the others, and where the hop fails with every share."""
        found = np.full(hop.size, np.nan)
        option, share = some.repeat(len(shares)), np.tile(shares, some.size)
        for first in range(0, option.size, _TRIALS_AT_ONCE):
            at, own = (column[first : first + _TRIALS_AT_ONCE] for column in (option, share))
            tried = trials.of(
                hop[at], frequency_ghz=a_ghz[at], frequency_b_ghz=b_ghz[at], polarization=tilt[at]
            )
            tried.preset("interference_loss_db", own * most_db[at])
            np.fmax.at(found, at, np.where(fails(tried), np.nan, own))
        return found

    whole = largest_share(np.arange(hop.size), 1)
    passes_alone = largest_share(np.flatnonzero(np.isnan(whole)), 0) == 0
    allowed_db = most_db * np.fmax(whole, largest_share(np.flatnonzero(passes_alone), *_SHARES))
    # A hop that can spare nothing on any channel still gets one: if it can, one on which it passes.
    for fallback in (passes_alone, True):
        has_none = np.bincount(hop, ~np.isnan(allowed_db), rows.count)[hop] == 0
        allowed_db = np.where(has_none & fallback, most_db, allowed_db)
    noise_mw = np.nan_to_num(10 ** (rows["least_noise_dbm"][hop] / 10), nan=np.inf)
    return np.asarray(noise_mw * (10 ** (allowed_db / 10) - 1))
