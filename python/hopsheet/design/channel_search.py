"""The fewest channels with which no receiver takes more than its share of interference."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .. import _kernels
from ..catalog import Floats, Indices, Mask


@dataclass(frozen=True)
class ChannelProblem:
    """Each hop takes one of its options. Those of a hop lie together, the preferred first."""

    #: An element for each option. Hops, channels and groups count from 0; -1 is no group.
    hop: Indices
    channel: Indices
    #: The hops of a group all take options of the same way round.
    group: Indices
    way_round: Mask
    #: Whether the hop has its frequency already.
    fixed: Mask
    #: 0 or 1: which of the hop's two polarizations.
    slot: Indices
    #: A row for each direction: the option's place in `spectra`, and what its receiver may take.
    carrier: Indices
    budget_mw: Floats
    #: A row of the receiving and the sending hop for each pair that matters, and the level on a
    #: common channel, by the receiver's direction and polarization and then the sender's.
    pairs: Indices
    paths_mw: Floats
    #: For each receiving and each sending carrier, the share of that level which counts.
    spectra: Floats

    def shares(self, pair: Indices, to: Indices, of: Indices) -> Floats:
        """Of options of a pair: the share of its budget that each receiver of `to` takes."""
        paths_mw = self.paths_mw[pair, :, self.slot[to], :, self.slot[of]]
        spectra = self.spectra[self.carrier.T[to, :, None], self.carrier.T[of, None, :]]
        return np.asarray((paths_mw * spectra).sum(axis=2).T / self.budget_mw[:, to])

    def loads(self, taken: Indices) -> Floats:
        """The share of its budget that each receiver of these options takes from all the others."""
        place = np.full(self.hop[-1] + 1, -1)
        place[self.hop[taken]] = np.arange(taken.size)
        pair = np.flatnonzero((place[self.pairs] >= 0).all(axis=1))
        to, of = place[self.pairs[pair]].T
        shares = self.shares(pair, taken[to], taken[of])
        return np.array([np.bincount(to, way, taken.size) for way in shares])


class Assignment(NamedTuple):
    #: The options that are taken. A hop with no room has none.
    options: Indices
    #: Channels in use, and the fewest of those with which the hops could be served.
    channels: int
    bound: int
    timed_out: bool


def fewest_channels(
    problem: ChannelProblem, seconds: float, earlier: Assignment | None = None
) -> Assignment:
    """`earlier` is the result for slightly larger budgets."""
    choices = [
        *(problem.hop, problem.channel, problem.group, problem.way_round, problem.fixed),
        *(problem.slot, *problem.carrier, *problem.budget_mw),
    ]
    tables = np.transpose(choices), problem.pairs, problem.paths_mw.reshape(-1, 16), problem.spectra
    taken, bound, timed_out = _kernels.search_channels(
        [np.ascontiguousarray(table, dtype=float) for table in tables],
        earlier.options if earlier else [],
        seconds,
    )
    options = np.array(taken, dtype=np.int64)
    channels = np.unique(problem.channel[options]).size
    if earlier:
        timed_out |= earlier.timed_out
        if (channels, options.size) == (earlier.channels, earlier.options.size):
            bound = max(bound, earlier.bound)
    return Assignment(options, channels, bound, timed_out)
