"""The cheapest chain of relays between two places that cannot see each other."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..catalog import Floats, Indices, Mask
from ..engine.rows import Rows
from ..planning.hops import HOPS
from ..planning.hops.cures.heights import HEIGHT_CHECKS
from ..planning.hops.cures.variants import failing
from ..planning.tables import read_typed
from ..reader.limits import refuse_beyond
from .candidates import problem_of
from .graphs import distances, pair_keys
from .hilltops import hilltops_between
from .hop_table import Design, HopTable, judged, named, put, stacked, typed_columns
from .settings import OF_ONE_PATH, Settings
from .sight_lines import confirmed, hop_table_of, near_pairs, pair_rows, screened
from .sites import HUB, OPTIONAL, REQUIRED, Sites, read_sites
from .topology import Topology, cheapest_topology
from .towers import cheapest_heights, listed_as, on_first_hop, tower_costs

#: Hilltops of the first search, and of a second if that finds no chain.
_HILLTOPS = 700, 2500
#: The hops of the most promising chains, among which the solver chooses.
_CANDIDATES = 150
_OWN_SITES = 500
MOST_HOPS = 1000


class Chain(NamedTuple):
    #: From the start to the goal.
    sites: Sites
    topology: Topology
    tried: int


def cheapest_chain(sites: Sites, settings: Settings, direct: bool) -> Chain | None:
    """From the one required site to any hub, by optional ones; with `direct`, also by none."""
    start, goals = sites.role == REQUIRED, sites.role == HUB
    ends = near_pairs(sites, settings["max_distance_km"])
    ends = ends[:, ~goals[ends].all(axis=0) & (direct | (sites.role[ends] == OPTIONAL).any(axis=0))]
    need_m = screened(sites, ends, settings)
    ends, need_m = ends[:, ~np.isinf(need_m)], need_m[~np.isinf(need_m)]
    new_m = np.fmax(need_m, settings["min_height_m"]) - np.nan_to_num(sites.tower_height_m)[ends]
    shared = (settings["tower_cost_m"] * np.maximum(new_m, 0) + sites.costs(settings)[ends]).mean(
        axis=0
    )
    cost = settings["hop_cost"] + shared + 1e-6

    # The screen lets through some hops that do not clear, so confirm the best until enough do.
    sure = np.zeros(cost.size, dtype=bool)
    while cost.size:
        from_start, from_goal = (distances(side, ends, cost)[ends] for side in (start, goals))
        through = cost + (from_start + from_goal[::-1]).min(axis=0)
        best = np.argsort(through, kind="stable")[: 8 * _CANDIDATES]
        best = best[np.isfinite(through[best])]
        if sure[best[:_CANDIDATES]].all() or settings.seconds_left < 0:
            # Hops that cost the same belong to one chain, so none of those is cut off.
            best = best[
                sure[best] & (through[best] <= through[best[:_CANDIDATES]].max(initial=0) + 1e-6)
            ]
            return _solved(sites, ends[:, best], settings) if best.size else None
        unsure = best[~sure[best]]
        clear = confirmed(sites, ends[:, unsure], settings)
        sure[unsure] = np.isin(pair_keys(ends[:, unsure]), pair_keys(clear.ends))
        kept = sure | ~np.isin(np.arange(cost.size), unsure)
        ends, cost, sure = ends[:, kept], cost[kept], sure[kept]
    return None


def _solved(sites: Sites, ends: Indices, settings: Settings) -> Chain | None:
    kept, ends = np.unique(ends, return_inverse=True)
    some = replace(sites[kept], protected=np.zeros(kept.size))
    problem = problem_of(some, ends.reshape(2, -1), settings)
    found = cheapest_topology(replace(problem, max_hops=np.nan), settings.seconds_left)
    way = np.flatnonzero(some.role == REQUIRED).tolist()
    if not way or not found.served[way[0]]:
        return None
    while (hop := found.uplink[way[-1]]) >= 0:
        way.append(int(problem.ends[:, hop].sum()) - way[-1])
    return Chain(some[way], found, len(sites) - 2)


def chain_over_terrain(
    sites: Sites, excluded: Sites, settings: Settings, direct: bool = False
) -> Chain | None:
    """As `cheapest_chain`, also by hilltops. The planner's own sites win if as few of them do."""
    start = int(np.argmax(sites.role == REQUIRED))
    goals = np.flatnonzero(sites.role == HUB)
    pair = sites[[start, goals[sites.distances_km(start, goals).argmin()]]]
    own = cheapest_chain(sites, settings, direct)
    if settings["relays"] == 0 or (own and len(own.sites) <= 3):
        return own
    for count in _HILLTOPS:
        settings.progress(f"Searching for relays from {pair.site[0]} to {pair.site[1]}")
        found = cheapest_chain(sites + hilltops_between(pair, count, excluded), settings, direct)
        if found or own or settings.seconds_left < 0:
            break
    return found if found and not (own and len(own.sites) <= len(found.sites)) else own


def name_relays(sites: Sites, prefix: str, taken: set[str]) -> Sites:
    """Number the sites that have no name."""
    names, number = sites.site.copy(), 0
    for site in np.flatnonzero(names == ""):
        while (name := f"{prefix} {(number := number + 1)}").casefold() in taken:
            pass
        names[site] = name
    return replace(sites, site=names)


def _ends_of(rows: Rows, row: int, listed: Sites, where: Indices) -> Sites:
    """A hop's ends as sites: B is the hub."""
    patterns = "site_{}", "lat_{}", "lon_{}", "ground_{}_m", "max_height_{}_m"
    ends = {
        pattern.replace("_{}", ""): [rows.typed(pattern.format(end))[row] for end in "ab"]
        for pattern in patterns
    }
    names = [
        name or f"{rows['name'][row]} {end}"
        for name, end in zip(ends.pop("site"), "AB", strict=True)
    ]
    standing_m = np.append(listed.tower_height_m, np.nan)[where[:, row]]
    limits_m = np.array(rows["height_limits_m"])[:, row]
    ends["max_height_m"] = np.where(np.isnan(ends["max_height_m"]), np.nan, limits_m).tolist()
    return Sites.new(names, **ends, tower_height_m=standing_m, role=[REQUIRED, HUB])


def _candidates(ends: Sites, listed: Sites, others: Mask, excluded: Sites) -> Sites:
    """The planner's sites that lie nearest to the way. One that is built anyway costs nothing."""
    own = listed[others & ~np.isnan(listed.lat + listed.lon)]
    own = own[~excluded.covers(own.lat, own.lon)]
    own = replace(
        own,
        site_cost=np.where(own.role <= REQUIRED, 0, own.site_cost),
        role=np.full(len(own), OPTIONAL),
    )
    sites = ends + own
    way_km = sites.distances_km(np.array([[0], [1]]), np.arange(2, len(sites))).sum(axis=0)
    return ends + own[np.sort(np.argsort(way_km, kind="stable")[:_OWN_SITES])]


def relay_table(settings: Settings) -> Design:
    """The legs of every hop in order. A hop that clears as it was typed stays as it is."""
    tables = settings.tables
    table = read_typed(HOPS, tables)
    refuse_beyond(MOST_HOPS, int((~table.blank).sum()), "for relays, the table", "hops")
    rows, (listed, excluded) = Rows(HOPS, table, tables), read_sites(settings, placed=False)
    given, where = named(typed_columns(table), rows), listed_as(rows, listed)
    taken = {name.casefold() for name in (*listed.site, *rows["site_a"], *rows["site_b"])}
    parts, report, kept_m = [], [], _own_heights(rows)
    for row in np.flatnonzero(~table.blank).tolist():
        own, name = settings.for_row(table, row), rows["name"][row]
        ends = _ends_of(rows, row, listed, where)
        hop = {column: values[row : row + 1] for column, values in given.items()}
        if not np.isnan(kept_m[:, row]).any():
            parts.append(_kept(hop, kept_m[:, row : row + 1], ends, own))
            continue
        chain, problem = None, "a search for relays needs the coordinates of both ends"
        if not np.isnan(ends.lat + ends.lon).any():
            sites = _candidates(
                ends, listed, ~np.isin(np.arange(len(listed)), where[:, row]), excluded
            )
            # The search knows nothing of a typed obstacle.
            chain = None if rows["has_obstacle"][row] else cheapest_chain(ends, own, direct=True)
            chain = chain or chain_over_terrain(sites, excluded, own)
            problem = "" if chain else _why_no_chain(ends, own)
        if chain is None:
            put(hop, "design_problem", np.array(problem, dtype=object), np.ones(1, dtype=bool))
            parts.append(hop | {"route": np.array([name], dtype=object)})
            continue
        parts.append(_legs(chain, name, hop, own, taken))
        gap_pct = 100 * (1 - chain.topology.bound / max(chain.topology.cost, 1e-9))
        if len(chain.sites) > 2:
            report.append(
                f"{name}: {len(chain.sites) - 1} legs, within {max(gap_pct, 0):.1f} % of the "
                f"cheapest of the most promising chains among {chain.tried:,} places."
            )
        elif not np.isnan(rows["height_a_m"][row] + rows["height_b_m"][row]):
            report.append(f"{name}: other heights clear it, with no relay.")
    if not parts:
        raise ValueError("the table has a header, but no hops")
    columns = stacked(parts)
    return Design(judged(columns, tables), report + _doubled(columns))


def _own_heights(rows: Rows) -> Floats:
    """For each end: as typed if the hop passes so; else the least over a typed obstacle, or NaN."""
    sound = ~np.isnan(rows["clearance_ratio"]) & ~failing(rows, HEIGHT_CHECKS)
    typed_m = np.where(sound, [rows["height_a_m"], rows["height_b_m"]], np.nan)
    least_m = np.where(rows["has_obstacle"], rows["pair_within_limits"], np.nan)
    return np.where(np.isnan(typed_m).any(axis=0), np.ceil(least_m * 10 - 1e-6) / 10, typed_m)


def _kept(hop: HopTable, heights_m: Floats, ends: Sites, settings: Settings) -> HopTable:
    standing_m, pair = np.nan_to_num(ends.tower_height_m), np.array([[0], [1]])
    cost = tower_costs(pair, heights_m, standing_m, settings["tower_cost_m"]).sum(keepdims=True)
    own = {"height_a_m": heights_m[0], "height_b_m": heights_m[1], "route": hop["name"]}
    return hop | own | {"cost": settings["hop_cost"] + cost}


def _doubled(columns: HopTable) -> list[str]:
    """A chain by way of the planner's own sites may run beside another hop."""
    if "site_a" not in columns or "site_b" not in columns:
        return []
    routes: dict[tuple[str, ...], list[str]] = {}
    for *ends, route in zip(columns["site_a"], columns["site_b"], columns["route"], strict=True):
        routes.setdefault(tuple(sorted(ends)), []).append(route)
    return [
        f"{a} and {b} are joined for each of {', '.join(names)}: one hop could carry their traffic."
        for (a, b), names in routes.items()
        if a and len(names) > 1
    ]


def _legs(chain: Chain, name: str, hop: HopTable, settings: Settings, taken: set[str]) -> HopTable:
    sites = name_relays(chain.sites, "Relay", taken)
    taken.update(site.casefold() for site in sites.site)
    ends = np.arange(len(sites) - 1) + np.array([[0], [1]])
    standing_m, price = (
        np.nan_to_num(sites.tower_height_m),
        np.full(len(sites), settings["tower_cost_m"]),
    )
    heights_m, _ = cheapest_heights(pair_rows(sites, ends, settings), ends, standing_m, price)
    legs = hop_table_of(sites, ends, heights_m, settings)
    count = ends.shape[1]
    legs |= {
        column: values.repeat(count)
        for column, values in hop.items()
        if column not in (*OF_ONE_PATH, *legs)
    }
    legs["route"] = np.full(count, name, dtype=object)
    if count == 1:
        legs["name"] = legs["route"]
    else:
        # Legs on one frequency would jam each other at the relay.
        legs["nominal_frequency"] = np.full(count, "yes", dtype=object)
    of_sites = tower_costs(ends, heights_m, standing_m, price) + sites.costs(settings)
    return legs | {"cost": settings["hop_cost"] + on_first_hop(ends, of_sites)}


def _why_no_chain(ends: Sites, settings: Settings) -> str:
    rows = pair_rows(ends, np.array([[0], [1]]), settings)
    bare = np.isnan(Sites.new(ends.site, lat=ends.lat, lon=ends.lon).grounds_m())
    if bare.any():
        return f"no relays can be found: there is no terrain under {ends.site[np.argmax(bare)]}"
    reason = "within time_limit_s" if settings.seconds_left < 0 else "with these limits"
    (a_m,), (b_m,) = np.ceil(rows["least_pair"])
    if not rows["whole_profile"][0]:
        return f"no chain of relays was found {reason}, and the terrain between the ends has a gap"
    return (
        f"no chain of relays was found {reason}: raise max_height_m or max_distance_km; "
        f"one hop would need towers of {a_m:.0f} and {b_m:.0f} m"
    )
