"""The design steps, on hilltops of the reference tiles."""

import os
import time
from functools import partial

import numpy as np
from networks import network
from timing import benchmark, faster, peak_mb, race, timed, within

import hopsheet as hs
from hopsheet.design.hilltops import summits
from hopsheet.design.sites import Sites
from hopsheet.geodata import section_cache
from support import reference
from support.design import pairs_table

LIMITS = {"frequency_ghz": 13, "min_height_m": 10, "max_height_m": 45, "max_distance_km": 40}


def hilltops(count, span_deg=0.9, on_summits=True):
    """Each at a random place, or on the highest within 150 m of it."""
    os.environ["HOPSHEET_TERRAIN"] = str(reference.path("elevation"))
    random = np.random.default_rng(0)
    north, east = random.uniform(-0.5, 0.5, (2, 2 * count)) * span_deg
    lat, lon = 49.95 + 0.8 * north, 11.5 + east
    if on_summits:
        lat, lon = summits(lat, lon, 0.3, Sites.new([]))
    apart = np.sort(np.unique(np.round(lat, 3) + 1j * np.round(lon, 3), return_index=True)[1])
    kept = apart[:count]
    return {"site": np.array([f"S{n}" for n in range(count)]), "lat": lat[kept], "lon": lon[kept]}


@benchmark
def sight_lines():
    """`plan` takes a sample of the pairs, to stay within memory."""
    sites, limits = hilltops(1000), LIMITS | {"max_distance_km": 150}
    pairs = np.column_stack(np.triu_indices(1000, 1))
    sample = pairs_table(sites, pairs[::50]) | {"height_a_m": 45, "height_b_m": 45}
    judged = hs.plan(sample, defaults=limits)
    clear = (judged["verdict"] != "FAIL") & ~np.isnan(judged["clearance_ratio"])
    names = np.char.add(np.char.add(sample["site_a"], " - "), sample["site_b"])
    assert set(names[clear]) == set(names) & set(hs.sight_lines(sites, limits)["name"])
    ours, theirs = race(
        lambda: hs.sight_lines(sites, limits), lambda: hs.plan(sample, defaults=limits), rounds=1
    )
    peer = "`plan` on every 50th of the same pairs"
    yield faster(
        "`sight_lines`, 1,000 sites, for each pair", ours / len(pairs), peer, theirs / clear.size, 5
    )


def joined_sites(count):
    """At random places about 6 km apart, each in sight of an earlier one."""
    sites, kept = hilltops(4 * count, min(0.07 * count**0.5, 0.9), on_summits=False), []
    lines = hs.sight_lines(sites, LIMITS)
    for number, name in enumerate(sites["site"]):
        seen = lines["site_a"][lines["site_b"] == name]
        if len(kept) < count and (np.isin(seen, sites["site"][kept]).any() or not kept):
            kept.append(number)
    assert len(kept) == count
    return {name: column[kept] for name, column in sites.items()}


def spanning_tree_cost(sites):
    """The sight lines with the least towers that join all; each tower is its highest need."""
    lines, group = hs.sight_lines(sites, LIMITS), {site: site for site in sites["site"]}
    towers_m, hops = dict.fromkeys(group, 0), 0
    for row in np.lexsort((lines["distance_km"], lines["height_a_m"] + lines["height_b_m"])):
        a, b = (group[lines[f"site_{end}"][row]] for end in "ab")
        if a != b:
            group, hops = {site: a if own == b else own for site, own in group.items()}, hops + 1
            for end in "ab":
                site = lines[f"site_{end}"][row]
                towers_m[site] = max(towers_m[site], lines[f"height_{end}_m"][row])
    assert hops == len(group) - 1
    return 100 * hops + 10 * sum(towers_m.values())


def designed(sites):
    start = time.perf_counter()
    found = hs.design_network(sites, LIMITS)
    seconds, verdicts = time.perf_counter() - start, hs.plan(found, defaults=LIMITS)["verdict"]
    failed = np.isin(verdicts, ("FAIL", "ERROR")).sum()
    return (
        found,
        seconds,
        f"{found['gap_pct'][0]:.1f} % from the bound" + f", {failed} fail" * bool(failed),
    )


@benchmark
def design_network():
    for count in (10, 50, 200):
        sites = joined_sites(count)
        found, seconds, gap = designed(sites)
        saving_pct = 100 * (1 - found["cost"].sum() / spanning_tree_cost(sites))
        peer = "a minimum spanning tree, greedy towers"
        yield timed(
            f"`design_network`, {count} sites", seconds, peer, f"{saving_pct:z.1f} % cheaper; {gap}"
        )
        _, seconds, gap = designed(sites | {"demand_mbit_s": 1000 / count})
        yield timed("the same, with equipment for 1 Gbit/s in all", seconds, "", gap)


def unequipped(count, **area):
    own = ("frequency_ghz", "tx_power_dbm", "gain_a_dbi", "gain_b_dbi", "threshold_dbm")
    hops = {name: column for name, column in network(count, **area).items() if name not in own}
    return hops | {"required_capacity_mbit_s": np.resize([100, 400], count)}


@benchmark
def choose_equipment():
    hops = unequipped(1000)
    chosen = hs.choose_equipment(hops)
    ours, theirs = race(lambda: hs.choose_equipment(hops), lambda: hs.plan(chosen), rounds=3)
    yield within("`choose_equipment`, 1,000 hops", ours, "`plan` on its result", theirs, 50)


@benchmark
def design_growth():
    """Ten times the job. The sites and hops are as dense in both.

    The smaller area lies within one search radius, so the larger has 40 times the near pairs.
    """

    def grown(work, step, small, large):
        def run(table):
            section_cache._kept.clear()  # No profile of the last round may serve.
            step(table)

        runs = [partial(run, table) for table in (small, large)]
        (few_mb, many_mb), (few, many) = map(peak_mb, runs), race(*runs, rounds=3)
        row = within(work, many, "itself on a tenth of them", few, 12)
        row = row if many_mb <= 12 * few_mb else row.replace(": met", ": missed")
        return row.replace("its time", f"its time; {many_mb / few_mb:.1f} times its memory")

    sites = hilltops(100), hilltops(316)
    limits = LIMITS | {"max_distance_km": 150}
    yield grown("`sight_lines`, 50,000 pairs", partial(hs.sight_lines, defaults=limits), *sites)
    lines = hs.sight_lines(sites[1], LIMITS)
    ends = {name: lines[name] for name in lines if name[:3] in ("sit", "lat", "lon")}
    hops = [{name: column[:1000:step] for name, column in ends.items()} for step in (10, 1)]
    yield grown("`tower_heights`, 1,000 hops", partial(hs.tower_heights, defaults=LIMITS), *hops)
    hops = [unequipped(count, span_deg=0.2 * count**0.5) for count in (50, 500)]
    yield grown("`choose_equipment`, 500 hops", hs.choose_equipment, *hops)
    chosen = [hs.choose_equipment(table) for table in hops]
    yield grown("`assign_channels`, 500 hops", hs.assign_channels, *chosen)
