"""At a site, all hops of a band send in one half of it."""

from typing import NamedTuple

import numpy as np

from ..catalog import Indices, Mask
from ..engine.rows import Rows
from .channel_options import Options
from .graphs import two_colours, way_between
from .towers import site_numbers


class Sides(NamedTuple):
    #: Hops that are joined at sites are high and low one way round or the other, all together.
    #: For each option, the number of that group, or -1, and which way round the option is.
    group: Indices
    way_round: Mask
    #: The options that go against a hop which has its frequencies.
    against: Mask
    #: Why a hop cannot keep the rule.
    faults: dict[int, str]


def sides_of(rows: Rows, options: Options, is_free: Mask) -> Sides:
    hop, a_ghz, b_ghz, _ = options
    site, band = site_numbers(rows), options.bands(rows)
    sides = Sides(np.full(hop.size, -1), np.zeros(hop.size, bool), np.zeros(hop.size, bool), {})
    low, high = site.max(initial=0) + np.array([1, 2])
    for number in np.unique(band):
        paired = (band == number) & (a_ghz != b_ghz)
        fixed, free = paired & ~is_free[hop], np.unique(hop[paired & is_free[hop]])
        # Two more sites stand for low and high, and tie the hops that have frequencies.
        a_is = np.where(a_ghz[fixed] > b_ghz[fixed], [[low], [high]], [[high], [low]])
        ties = np.hstack([[[low], [high]], np.array([site[:, hop[fixed]].ravel(), a_is.ravel()])])
        colour, odd, component = two_colours(high + 1, np.hstack([ties, site[:, free]]))
        odd = odd[ties.shape[1] :]
        for closing in free[odd].tolist():
            ring = way_between(high + 1, np.hstack([ties, site[:, free[~odd]]]), *site[:, closing])
            sides.faults[closing] = _fault(rows, ring, site)
        at = paired & np.isin(hop, free[~odd])
        a = site[0, hop[at]]
        turned = (a_ghz[at] > b_ghz[at]) != (colour[a] == colour[high])
        tied = component[a] == component[high]
        sides.group[at] = np.where(tied, -1, number * (high + 1) + component[a])
        sides.way_round[at], sides.against[at] = turned, tied & turned
    return sides


def _fault(rows: Rows, ring: list[int], site: Indices) -> str:
    names: dict[int, str] = {}
    for end, numbers in zip("ab", site.tolist(), strict=True):
        for number, own, of_hop in zip(numbers, rows[f"site_{end}"], rows["name"], strict=True):
            names.setdefault(number, own or f"{of_hop} ({end.upper()})")
    if not set(ring) <= names.keys():
        return "hops that have their frequencies make both its ends high, or both low"
    return (
        f"{', '.join(names[number] for number in ring)} form an odd ring, "
        "so one site must send high and low: add a site, or move a hop to another band"
    )
