"""Transmitters and receivers as the interference kernel takes them, and what it finds."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from .... import _kernels
from ....catalog import Floats, Indices, Texts
from ....radio.equipment.noise import degradation_db, thermal_dbm
from ...common.labels import first_row_of_groups
from .shielding import PLACE, Shielding
from .side_lobes import pattern_tables

#: The columns of a station, in the kernel's order. The strength is a transmitter's EIRP in dBm, or
#: a receiver's gain less its losses.
_KERNEL_FIELDS = (
    "hop",
    "lat",
    "lon",
    "azimuth_deg",
    "gain_dbi",
    "diameter_m",
    "strength_db",
    "frequency_ghz",
    "bandwidth_mhz",
    "polarization",
    "rejection_db",
    "radius_km",
)
#: A receiver has a k only if the terrain counts; the last three serve only then too.
FIELDS = (*_KERNEL_FIELDS, "antenna_class", "k", "ground_m", "height_m", "adjacent_rejection_db")
#: A receiver's weakest sources stay in free space, while their sum is this far below kTB.
_NEGLIGIBLE_DB = 20.0
#: Some minutes of sampling.
_MOST_PAIRS = 5_000_000
#: Interference this far below the noise raises a threshold by 1 dB.
_HARMLESS_DB = 6.0
#: Any radio rejects the next channel by this much.
_LEAST_FILTER_DB = 10.0


@dataclass(frozen=True)
class Stations:
    numbers: Floats
    #: Which of its hop's antennas each one is, as "A".
    places: Texts
    #: A Pattern or None for each; None if none has one.
    patterns: Any = None
    shielding: Shielding | None = None

    @property
    def hops(self) -> Indices:
        return self.field("hop").astype(np.int64)

    def field(self, name: str) -> Floats:
        return self.numbers[:, FIELDS.index(name)]

    def __getitem__(self, which: Any) -> "Stations":
        patterns = None if self.patterns is None else self.patterns[which]
        return Stations(self.numbers[which], self.places[which], patterns, self.shielding)

    def changed(self, **fields: Any) -> "Stations":
        numbers = self.numbers.copy()
        for name, values in fields.items():
            numbers[:, FIELDS.index(name)] = values
        return replace(self, numbers=numbers)

    def labels(self, which: Indices, names: Texts) -> Texts:
        """A label such as "Ridge (A)" for each station of `which`, and a blank for -1."""
        labels = np.full(which.shape, "", dtype=object)
        found = which[which >= 0]
        labels[which >= 0] = names[self.hops[found]] + " (" + self.places[found] + ")"
        return labels


def stations_at(place: str, hops: Indices, **columns: Floats) -> Stations:
    """A station for each row of `hops`. A column that is left out is NaN."""
    numbers = np.full((hops.size, len(FIELDS)), np.nan)
    numbers[:, 0] = hops
    for name, values in columns.items():
        numbers[:, FIELDS.index(name)] = values[hops]
    return Stations(numbers, np.full(hops.size, place, dtype=object))


def joined(parts: Iterable[Stations]) -> Stations:
    parts, patterns = list(parts), None
    if any(part.patterns is not None for part in parts):
        patterns = np.concatenate(
            [
                np.full(part.places.size, None) if part.patterns is None else part.patterns
                for part in parts
            ]
        )
    return Stations(
        np.concatenate([part.numbers for part in parts]),
        np.concatenate([part.places for part in parts]),
        patterns,
        next((part.shielding for part in parts if part.shielding), None),
    )


class Exposure(NamedTuple):
    """What reaches each receiver. A transmitter is its index, or -1 for none."""

    #: Minus infinity where nothing does, and NaN where the receiver lacks data.
    level_dbm: Floats
    #: How many send in the receiver's own channel.
    sources: Floats
    worst: Indices
    #: One of the sources that stands on the receiver's mast.
    beside: Indices
    #: One that might be a source or a neighbour, but lacks data.
    left_out: Indices
    #: What arrives on the adjacent channels, and is not in the level; and who sends most of it.
    adjacent_dbm: Floats
    neighbour: Indices

    def filtered(self, rejection_db: Floats) -> "Exposure":
        """With the adjacent channels in the level, where the rejection of them is known."""
        known = ~np.isnan(rejection_db)
        leak_dbm = np.where(known, self.adjacent_dbm - rejection_db, -np.inf)
        with np.errstate(divide="ignore"):
            level_dbm = 10 * np.log10(10 ** (self.level_dbm / 10) + 10 ** (leak_dbm / 10))
        return self._replace(
            level_dbm=level_dbm,
            worst=np.where(leak_dbm > self.level_dbm, self.neighbour, self.worst),
            adjacent_dbm=np.where(known, -np.inf, self.adjacent_dbm),
        )

    def filtering_db(self, noise_dbm: Floats) -> Floats:
        """The rejection at which the adjacent channels cost 1 dB more; 0 if any radio has it."""
        floor_dbm = noise_dbm + degradation_db(self.level_dbm, noise_dbm)
        needed_db = self.adjacent_dbm - (floor_dbm - _HARMLESS_DB)
        return np.where(needed_db > _LEAST_FILTER_DB, np.ceil(needed_db), 0)


def _negligible_dbm(receivers: Stations) -> Floats:
    """Up to this level, sources stay in free space. NaN where the terrain does not count."""
    level_dbm = thermal_dbm(receivers.field("bandwidth_mhz"), 0) - _NEGLIGIBLE_DB
    return np.where(np.isnan(receivers.field("k")), np.nan, level_dbm)


def _terrain_loss_db(
    receivers: Stations, transmitters: Stations, victim: Indices, source: Indices
) -> Floats:
    if receivers.shielding is None or not victim.size:
        return np.zeros(victim.size)
    if victim.size > _MOST_PAIRS:
        raise ValueError(
            f"interference_terrain needs the terrain between {victim.size:,} pairs of antennas, "
            f"and the limit is {_MOST_PAIRS:,}: set it to no, or lower search_radius_km"
        )
    place = [FIELDS.index(name) for name in PLACE]
    return receivers.shielding.loss_db(
        receivers.numbers[victim[:, None], place],
        transmitters.numbers[source[:, None], place],
        receivers.field("k")[victim],
        transmitters.field("frequency_ghz")[source],
    )


def _terrain_losses(receivers: Stations, transmitters: Stations, tables: list[Floats]) -> Floats:
    """A row for each pair that matters: the receiver, the transmitter and the loss in dB."""
    if receivers.shielding is None or np.isnan(receivers.field("k")).all():
        return np.empty((0, 3))
    rejection_db = np.nan_to_num(receivers.field("adjacent_rejection_db"))
    limits = np.column_stack([_negligible_dbm(receivers), rejection_db])
    pairs = _kernels.significant_pairs(tables, limits)
    return np.column_stack([pairs, _terrain_loss_db(receivers, transmitters, *pairs.T)])


def _kernel_tables(*sides: Stations) -> list[Floats]:
    return [np.ascontiguousarray(side.numbers[:, : len(_KERNEL_FIELDS)]) for side in sides]


def _with_patterns(*sides: Stations) -> list[Floats]:
    both, names = joined(sides), ("antenna_class", "frequency_ghz", "polarization", "gain_dbi")
    return [*_kernel_tables(*sides), *pattern_tables(both.patterns, *map(both.field, names))]


def _sums(receivers: Stations, transmitters: Stations) -> Any:
    """By the quick kernel, unless there is a pattern, a class or terrain."""
    sides = receivers, transmitters
    if receivers.shielding is None and all(
        side.patterns is None and np.isnan(side.field("antenna_class")).all() for side in sides
    ):
        return _kernels.interference_sum(*_kernel_tables(*sides))
    tables = _with_patterns(*sides)
    return _kernels.interference_by_pairs(tables, _terrain_losses(*sides, tables))


def tuned_levels_mw(
    receivers: Stations, transmitters: Stations, floor_mw: Floats
) -> tuple[Indices, Indices, Floats]:
    """Receiver, transmitter, and the level if both had one channel, of the pairs above a floor."""
    # A receiver this wide takes all of every transmitter in its band.
    wide = receivers.changed(bandwidth_mhz=2000 * receivers.field("frequency_ghz"))
    found = _kernels.pair_levels(_with_patterns(wide, transmitters), floor_mw)
    (victim, source), level_mw = found[:, :2].astype(np.int64).T, found[:, 2]
    at = np.flatnonzero(level_mw > (10 ** (_negligible_dbm(receivers) / 10))[victim])
    level_mw[at] /= 10 ** (_terrain_loss_db(receivers, transmitters, victim[at], source[at]) / 10)
    kept = level_mw > floor_mw[victim]
    return victim[kept], source[kept], level_mw[kept]


def exposure_of(receivers: Stations, transmitters: Stations, to: Indices, count: int) -> Exposure:
    """The exposure of `count` radios; receiver i feeds radio `to[i]`, as a repeater's dish does."""
    *sums, sources, beside, left_out = _sums(receivers, transmitters)
    own_mw, worst_mw, worst, adjacent_mw, neighbour_mw, neighbour = sums
    unfed = np.where(np.bincount(to, minlength=count) == 0, np.nan, 0)

    def total(parts: Floats) -> Floats:
        return np.add(np.bincount(to, parts, count), unfed, dtype=np.float64)

    with np.errstate(divide="ignore"):
        level_dbm, adjacent_dbm = 10 * np.log10([total(own_mw), total(adjacent_mw)])

    def first(found: Floats, strongest: Indices) -> Indices:
        receiver = first_row_of_groups(to, strongest[found[strongest] >= 0], count)
        return np.where(np.isnan(level_dbm), -1, np.append(found, -1)[receiver]).astype(np.int64)

    by_own, by_adjacent = (
        np.argsort(-power_mw, kind="stable") for power_mw in (worst_mw, neighbour_mw)
    )
    worst, beside, left_out = (first(which, by_own) for which in (worst, beside, left_out))
    neighbour = first(neighbour, by_adjacent)
    return Exposure(level_dbm, total(sources), worst, beside, left_out, adjacent_dbm, neighbour)
