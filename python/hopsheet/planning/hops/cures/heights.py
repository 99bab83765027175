"""The cheapest change of the two antennas' heights that clears the path within their limits."""

from itertools import product

import numpy as np

from ....catalog import Floats, Indices
from ....engine.rows import Rows
from ..path.diversity_antenna import ADVISED_RATIO
from .variants import Change, Cure, column, failing, typed, variant

HEIGHT_CHECKS = "clearance_check", "max_height_check", "diversity_antenna_check"
_NAMES = "height_a_m", "height_b_m"
#: A tower costs as the square of its height, and work at both sites costs this much more.
_BOTH_SITES = 1.5
#: Above the first a relay may well be cheaper, and above the second it is.
_TALL_M, _TOO_TALL_M = 100.0, 300.0
_FOOT_M = 0.3048
_RELAY = "find a relay with hopsheet design relays"


def height_cures(rows: Rows, hops: Indices) -> Change:
    if not hops.size:
        return Change()
    few = variant(rows, hops)
    now_m = np.array([column(few, name) for name in _NAMES])
    pairs_m = _candidates(few, now_m)
    cost = np.maximum(pairs_m**2 - now_m**2, 0).sum(axis=1)
    cost = np.where((pairs_m != now_m).all(axis=1), _BOTH_SITES * cost, cost)
    untried = (pairs_m <= np.fmax(now_m, _TOO_TALL_M)).all(axis=1)
    cured, new_m = np.zeros(few.count, dtype=bool), now_m.copy()
    # Each hop tries its cheapest pair, and then the next. The first nearly always serves.
    while (left := np.flatnonzero(~cured & untried.any(axis=0))).size:
        cheapest = np.where(untried, np.nan_to_num(cost), np.inf)[:, left].argmin(axis=0)
        untried[cheapest, left] = False
        tried_m = pairs_m[cheapest, :, left].T
        works = ~failing(variant(few, left, **_as_inputs(tried_m[None])), HEIGHT_CHECKS)
        cured[left[works]], new_m[:, left[works]] = True, tried_m[:, works]

    tall = ((new_m > now_m) & (new_m > _TALL_M)).any(axis=0)
    in_feet = any(
        typed_as.unit == "ft" and not set(_NAMES).isdisjoint(typed_as.inputs)
        for typed_as in rows.table.columns
    )
    signs, cures = np.sign(new_m - now_m), []
    for at_a, at_b, is_tall in product((-1, 0, 1), (-1, 0, 1), (False, True)):
        these = (signs[0] == at_a) & (signs[1] == at_b) & (tall == is_tall)
        if (at_a or at_b) and these.any():
            text = _advice(at_a, at_b, in_feet) + f", or {_RELAY}" * is_tall
            a_m, b_m = new_m[:, these]
            values = {"a": a_m, "b": b_m, "a_ft": a_m / _FOOT_M, "b_ft": b_m / _FOOT_M}
            cures.append(Cure(hops[these], text, values))
    blocked = ~cured & failing(few, ["clearance_check"])
    cures.append(Cure(hops[blocked & ~column(few, "has_repeater")], _RELAY))
    inputs = {name: typed(rows, name).copy() for name in _NAMES}
    for heights_m, name in zip(new_m, _NAMES, strict=True):
        inputs[name][hops] = heights_m
    return Change(cures, inputs, hops[cured], hops[blocked])


def _as_inputs(pairs_m: Floats) -> dict[str, Floats]:
    return {name: pairs_m[:, end].ravel() for end, name in enumerate(_NAMES)}


def _candidates(rows: Rows, now_m: Floats) -> Floats:
    """A alone is raised, B alone, or both. The axes are candidate, end and hop."""
    limits_m = np.array(column(rows, "height_limits_m"))
    start_m, every = np.fmin(now_m, limits_m), np.arange(rows.count)
    start = variant(rows, every, **_as_inputs(start_m[None]))
    alone_m = np.array([column(start, f"lowest_{name}") for name in _NAMES])
    both_m = np.array(column(start, "pair_within_limits"))
    # With a passive repeater, each tower has its own leg to clear.
    both_m = np.where(column(rows, "has_repeater"), alone_m, both_m)
    pairs_m = np.array([(alone_m[0], start_m[1]), (start_m[0], alone_m[1]), both_m])
    if (spaced := column(rows, "has_lower_antenna")).any():
        pairs_m = np.concatenate([pairs_m, _with_lower_antennas(rows, np.fmax(pairs_m, start_m))])
        pairs_m[3:, :, ~spaced] = np.nan
    whole_m = np.fmin(np.ceil(pairs_m - 1e-6), limits_m)
    return np.where(np.isnan(pairs_m), np.nan, np.where(pairs_m > start_m, whole_m, start_m))


def _with_lower_antennas(rows: Rows, pairs_m: Floats) -> Floats:
    """Each pair, raised until the rays to the diversity antennas clear as P.530 advises."""
    hops = np.tile(np.arange(rows.count), len(pairs_m))
    criteria = dict.fromkeys(("required_ratio", "required_ratio_k_min"), ADVISED_RATIO)
    lower = variant(rows, hops, k_min=column(rows, "k")[hops], **criteria, **_as_inputs(pairs_m))
    lowest_m = [column(lower, f"lowest_{name}").reshape(-1, rows.count) for name in _NAMES]
    needed_m = np.fmax(np.stack(lowest_m, axis=1), 1) + column(rows, "diversity_spacing_m")
    return np.asarray(np.maximum(pairs_m, needed_m))


def _advice(at_a: int, at_b: int, in_feet: bool) -> str:
    """Each is the sign of a change."""
    verbs = {1: "raise ", -1: "lower "}
    parts = [verbs[at_a] + "A to {a:.10g} m" + " ({a_ft:.2f} ft)" * in_feet] if at_a else []
    if at_b:
        height = "{b:.10g} m" + " ({b_ft:.2f} ft)" * in_feet
        parts.append(verbs[at_b] * (at_b != at_a) + f"B to {height}")
    return " and ".join(parts)
