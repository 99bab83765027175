"""`design_network` and `find_relays`, against trying every choice of hops."""

import itertools

import numpy as np
import pytest

import hopsheet
from support import reference
from support.design import CLIMATE, LIMITS, hill_sites, pairs_table, spare_clearance_m

pytestmark = [pytest.mark.usefixtures("hills"), pytest.mark.slow]
LISTED = LIMITS | {"relays": "no", "hop_cost": 100, "site_cost": 60, "tower_cost_m": 10}


def pairs_of(hops):
    return [(int(a[1:]), int(b[1:])) for a, b in zip(hops["site_a"], hops["site_b"], strict=True)]


def depths(pairs):
    """From site 0."""
    found, both = {0: 0}, [*pairs, *(pair[::-1] for pair in pairs)]
    while further := {b: found[a] + 1 for a, b in both if a in found and b not in found}:
        found |= further
    return found


def is_even(pairs):
    depth = depths(pairs)
    return all((depth[a] + depth[b]) % 2 for a, b in pairs)


def has_two_ways(pairs, site):
    return all(site in depths([other for other in pairs if other != pair]) for pair in pairs)


def least_cost(sites, defaults, serves, most_hops):
    """Of all choices that `serves`, each with the cheapest towers."""
    possible, costs = pairs_of(hopsheet.sight_lines(sites, defaults)), []
    optional = {n for n, role in enumerate(sites.get("role", ())) if role == "optional"}
    for count in range(1, most_hops + 1):
        for pairs in itertools.combinations(possible, count):
            used = {site for pair in pairs for site in pair}
            fixed = 100 * count + defaults["site_cost"] * len(used & optional)
            if used == depths(pairs).keys() and serves(pairs) and fixed < min(costs, default=1e9):
                towers = hopsheet.tower_heights(pairs_table(sites, pairs), defaults, sites)
                costs.append(fixed + towers["cost"].sum())
    assert costs
    return min(costs)


def well_joined(count, seed, fewest, most):
    """The first sites from this seed on that all see another, with so many sight lines."""
    for trial in itertools.count(100 * seed):
        sites = hill_sites(count, trial, reach=30)
        pairs = pairs_of(hopsheet.sight_lines(sites, LIMITS))
        if fewest <= len(pairs) <= most and len(depths(pairs)) == count:
            return sites
    raise AssertionError


@pytest.mark.parametrize(("seed", "max_hops"), [(0, None), (1, None), (2, 2), (3, 2)])
def test_no_tree_is_cheaper(seed, max_hops):
    sites = well_joined(6, seed, 8, 9) | {"role": ["hub", *["required"] * 3, *["optional"] * 2]}
    sites["tower_height_m"] = [0, 0, 25, 0, 40, 0]
    defaults = LISTED | ({"max_hops": max_hops} if max_hops else {})

    def serves(pairs):
        depth = depths(pairs)
        is_tree = len(pairs) == len(depth) - 1
        return is_tree and all(depth.get(site, 99) <= (max_hops or 9) for site in (1, 2, 3))

    found = hopsheet.design_network(sites, defaults)
    assert serves(pairs_of(found))
    assert found["cost"].sum() == pytest.approx(least_cost(sites, defaults, serves, 5), abs=0.5)
    assert set(hopsheet.plan(found, defaults=defaults)["verdict"]) == {"INCOMPLETE"}
    assert min(spare_clearance_m(found, n, 13) for n in range(len(found["name"]))) > -0.1


@pytest.mark.parametrize("seed", range(2))
def test_no_even_ring_for_a_protected_site_is_cheaper(seed):
    sites = well_joined(5, seed, 8, 8) | {"protected": ["no"] * 4 + ["yes"]}

    def serves(pairs):
        return len(depths(pairs)) == 5 and is_even(pairs) and has_two_ways(pairs, 4)

    found = hopsheet.design_network(sites, LISTED)
    assert serves(pairs_of(found))
    assert found["cost"].sum() == pytest.approx(least_cost(sites, LISTED, serves, 6), abs=0.5)


def test_each_hop_carries_the_traffic_behind_it_and_each_site_has_its_availability():
    demand = np.array([0, 50, 200, 20, 100, 300, 80])
    sites = well_joined(7, 4, 8, 12) | {"demand_mbit_s": demand, "target_pct": [99.995] * 7}
    defaults = LISTED | CLIMATE
    found = hopsheet.design_network(sites, defaults)
    pairs = pairs_of(found)
    for pair, carried in zip(pairs, found["required_capacity_mbit_s"], strict=True):
        left = depths([other for other in pairs if other != pair])
        assert carried == demand.sum() - demand[list(left)].sum()
    assert set(hopsheet.plan(found, defaults=defaults)["verdict"]) == {"OK"}
    assert hopsheet.site_availability(found, defaults=defaults)["availability_pct"].min() >= 99.995
    again = hopsheet.design_network(sites, defaults)
    assert all(list(found[name]) == list(again[name]) for name in ("name", "radio_model", "cost"))


def test_an_existing_hop_is_kept_and_used():
    sites = well_joined(5, 5, 7, 9)
    lines = hopsheet.sight_lines(sites, LISTED)
    own = hopsheet.design_network(sites, LISTED)
    row = next(
        n for n, pair in enumerate(pairs_of(lines)) if {*pair} not in map(set, pairs_of(own))
    )
    existing = {name: column[row : row + 1] for name, column in lines.items()} | {"Note": ["old"]}
    found = hopsheet.design_network(sites, LISTED, hops=existing)
    assert len(found["name"]) == 4
    for name in ("name", "height_a_m", "height_b_m", "Note"):
        assert found[name][0] == existing[name][0]
    assert found["cost"][0] == 0


def test_a_site_that_is_not_served_is_named_with_a_change_that_serves_it():
    sites = {"site": ["Hub", "Near", "Hollow"], "lat": [36.19833, 36.18417, 36.3]}
    sites["lon"] = [-84.23083, -84.40333, -84.3]
    found = hopsheet.design_network(sites, LISTED)
    assert list(hopsheet.plan(found, defaults=LISTED)["verdict"]) == ["INCOMPLETE", "FAIL"]
    assert "Hollow is not served: a hop from " in found["notes"][1], found["notes"][1]
    assert "tx_power_dbm" not in found["notes"][1]
    towers_m = [float(word) for word in found["design_problem"][1].split() if word.isdecimal()]
    served = hopsheet.design_network(sites, LISTED | {"max_height_m": max(towers_m)})
    assert "FAIL" not in served["verdict"]
    relayed = hopsheet.design_network(sites, LIMITS)
    assert "FAIL" not in relayed["verdict"]
    assert "Relay 1" in relayed["site_b"]


def test_two_names_at_one_place_are_one_site():
    sites = {"site": ["Hub", "Mast", "Roof"], "lat": [36.19833, 36.18417, 36.18417]}
    sites |= {"lon": [-84.23083, -84.40333, -84.40333], "demand_mbit_s": [0, 30, 40]}
    found = hopsheet.design_network(sites, LISTED | CLIMATE)
    assert list(found["required_capacity_mbit_s"]) == [70]
    assert "Roof is at Mast" in found.report[-1]


@pytest.mark.parametrize("seed", range(3))
def test_no_chain_of_the_planners_sites_is_cheaper(seed):
    for trial in itertools.count(10 * seed):
        sites = well_joined(7, trial, 9, 11)
        depth = depths(pairs_of(hopsheet.sight_lines(sites, LIMITS)))
        if max(depth.values()) > 1:
            break
    goal = max(depth, key=depth.get)
    sites["role"] = ["required" if n in (0, goal) else "optional" for n in range(7)]
    found = hopsheet.find_relays(pairs_table(sites, [(0, goal)]) | {"name": ["Way"]}, LISTED, sites)
    assert (found["site_a"][0], found["site_b"][-1]) == ("S0", f"S{goal}")
    assert list(found["site_a"][1:]) == list(found["site_b"][:-1])
    assert set(found["route"]) == {"Way"}

    def is_chain(pairs):
        return depths(pairs).get(goal) == len(pairs)

    assert found["cost"].sum() == pytest.approx(least_cost(sites, LISTED, is_chain, 6), abs=0.5)


NEAR = {"lat_a": [36.33], "lon_a": [-84.18333], "lat_b": [36.335], "lon_b": [-84.18333]}


def test_a_hop_that_clears_keeps_what_was_typed():
    hop = NEAR | {"height_a_m": [55], "height_b_m": [48], "measured_level_dbm": [-40]}
    found = hopsheet.find_relays(hop, LIMITS | {"max_height_m": 60})
    assert {name: found[name].tolist() for name in hop} == hop


@pytest.mark.parametrize("above_m", [25, 400])
def test_a_typed_obstacle_is_cleared_or_gone_round(above_m):
    limits = LIMITS | {"max_height_m": 60}
    ends = hopsheet.plan(NEAR, ["ground_a_m", "ground_b_m"])
    top_m = np.mean(list(ends.values())) + above_m
    hop = NEAR | {"height_a_m": [5], "height_b_m": [5], "obstacle_km": [0.25]}
    found = hopsheet.find_relays(hop | {"obstacle_m": [top_m]}, limits)
    assert "FAIL" not in found["verdict"]
    if above_m < 60:
        assert found["obstacle_m"].tolist() == [top_m]
        assert found["height_a_m"][0] + found["height_b_m"][0] > 2 * above_m
    else:
        assert len(found["name"]) > 1


def test_relays_keep_out_of_an_excluded_area():
    hop = {"lat_a": [36.33], "lon_a": [-84.18333], "lat_b": [36.30583], "lon_b": [-84.4075]}
    first = hopsheet.find_relays(hop, LIMITS)
    park = {"site": ["Park"], "lat": first["lat_b"][:1], "lon": first["lon_b"][:1]}
    found = hopsheet.find_relays(hop, LIMITS, park | {"role": ["excluded"], "radius_km": [3]})
    relays = {name: found[name][:-1] for name in ("lat_b", "lon_b")}
    away = hopsheet.plan(relays | {"lat_a": park["lat"][0], "lon_a": park["lon"][0]})
    assert len(first["name"]) > 1
    assert away["distance_km"].min() > 3
    assert "FAIL" not in found["verdict"]


def test_three_relays_cross_92_km_of_the_reference_tiles(monkeypatch):
    monkeypatch.setenv("HOPSHEET_TERRAIN", str(reference.path("elevation")))
    hop = {"lat_a": [50.1], "lon_a": [11.45], "lat_b": [50.93], "lon_b": [11.59]}
    defaults = {"frequency_ghz": 13, "max_height_m": 45, "max_distance_km": 40}
    legs = hopsheet.plan(hopsheet.find_relays(hop, defaults), defaults=defaults)
    assert 3 <= len(legs["name"]) <= 4
    assert legs["distance_km"].max() <= 40
    assert set(legs["verdict"]) == {"INCOMPLETE"}


def test_a_site_that_cannot_be_served_does_not_widen_the_gap_of_the_rest():
    sites = {name: list(column) for name, column in hill_sites(6, 3, reach=30).items()}
    for name, value in (("site", "Far"), ("lat", 10.0), ("lon", 10.0)):
        sites[name].append(value)
    sites |= {"demand_mbit_s": [100] * 7, "protected": ["no", "yes", "yes", *["no"] * 4]}
    found = hopsheet.design_network(sites, LISTED | CLIMATE | {"time_limit_s": 3000})
    assert "there is no terrain at lat 10, lon 10" in "".join(found["design_problem"])
    assert found["gap_pct"][0] <= 2


def test_a_site_whose_limit_is_below_the_least_height_is_told_so():
    sites = well_joined(4, 0, 4, 6) | {"max_height_m": [60, 60, 60, 3]}
    problems = hopsheet.design_network(sites, LISTED)["design_problem"]
    assert "max_height_m of 3 m is below the min_height_m of 5 m" in "".join(problems)


@pytest.mark.parametrize("step", [hopsheet.sight_lines, hopsheet.design_network])
def test_the_first_note_names_a_column_of_the_sites_that_is_not_read(step):
    sites = hill_sites(4, 3, reach=30)
    assert "not read" not in "".join(step(sites, LISTED).get("notes", []))
    assert 'not read: "Ring?"' in step(sites | {"Ring?": ["yes"] * 4}, LISTED)["notes"][0]
