"""`assign_channels`, against trying every assignment through `plan`, and `site_availability`."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hopsheet
from hopsheet.design.channel_search import ChannelProblem, fewest_channels
from hopsheet.planning.hops.network.site_availability import availabilities
from support.design import CLIMATE, pairs_table

RADIO = CLIMATE | {"tx_power_dbm": 15, "threshold_dbm": -75, "bandwidth_mhz": 28, "surveyed": "yes"}
RADIO |= {"diameter_a_m": 0.6, "diameter_b_m": 0.6, "noise_figure_db": 5, "target_pct": 99}
RADIO |= {
    f"{name}_{end}_m": value for name, value in (("ground", 0), ("height", 60)) for end in "ab"
}
RADIO |= {"obstacle_km": 1, "obstacle_m": 0}


def star(azimuths_deg, km=6):
    angle = np.radians([0, *azimuths_deg])
    radius = np.append(0, np.full(angle.size - 1, km / 111))
    sites = {"site": [f"S{n}" for n in range(angle.size)], "lat": radius * np.cos(angle)}
    sites["lon"] = 10 + radius * np.sin(angle)
    return sites, pairs_table(sites, [(0, n) for n in range(1, angle.size)])


def worst_degradation_db(hops):
    names = ["threshold_degradation_db", "threshold_degradation_ba_db"]
    return np.nanmax(list(hopsheet.plan(hops, names, defaults=RADIO).values()), initial=0)


def channel_count(hops):
    return len(set(np.fmin(hops["frequency_ghz"], hops["frequency_b_ghz"])))


@pytest.mark.slow
@pytest.mark.parametrize("azimuths_deg", [(0, 120, 240), (0, 20, 180), (0, 8, 16)])
def test_no_assignment_has_fewer_channels(azimuths_deg):
    hops = star(azimuths_deg)[1]
    found = hopsheet.assign_channels(hops, "F.497/28", RADIO)
    assert worst_degradation_db(found) <= 1
    assert set(hopsheet.plan(found, defaults=RADIO)["verdict"]) == {"OK"}
    # The hub sends in one half, and channels that lie apart do least harm.
    lower_ghz = [12.765, 12.961][: channel_count(found) - 1]
    for choice in itertools.product(itertools.product(lower_ghz, "HV"), repeat=3):
        ghz, polarization = map(np.array, zip(*choice, strict=True))
        for a_ghz, b_ghz in itertools.permutations([ghz, ghz + 0.266]):
            trial = {"frequency_ghz": a_ghz, "frequency_b_ghz": b_ghz, "polarization": polarization}
            assert worst_degradation_db(hops | trial) > 1


def random_problem(seed, hops, channels, strength):
    """Each hop has every channel both ways round. With the share that each option takes of each."""
    random = np.random.default_rng(seed)
    hop, channel, way_round = np.indices((hops, channels, 2)).reshape(3, -1)
    # Hop 0 has its frequency, and the next three meet at a site.
    kept = (hop > 0) | ((channel == 1) & (way_round == 0))
    hop, channel, way_round = hop[kept], channel[kept], way_round[kept]
    group, carrier = np.where((hop > 0) & (hop < 4), 0, -1), channel + 9 * (way_round ^ [[0], [1]])
    others = ~np.eye(hops, dtype=bool)
    paths = random.exponential(strength, (hops, hops, 2, 2)) * others[:, :, None, None]
    spectra = 0.05 ** np.abs(np.arange(18)[:, None] - np.arange(18))
    budget = random.uniform(0.8, 1.2, (2, hop.size))
    problem = ChannelProblem(
        *(hop, channel, group, way_round == 1, hop == 0, 0 * hop, carrier, budget),
        np.argwhere(others),
        paths[others][:, :, None, :, None] * np.ones((2, 2, 2, 2)),
        spectra,
    )
    counted = spectra[carrier[:, :, None, None], carrier.T]
    harm = np.einsum("ijde,dije->dij", paths[hop[:, None], hop], counted) / budget[:, :, None]
    return problem, harm


def best_of_all(problem, harm):
    """The most hops and the fewest channels for them, and every assignment that is allowed."""
    fitting = np.zeros((1, 1), dtype=int)
    # Option -1 leaves a hop out.
    harm, hops = np.pad(harm, [(0, 0), (0, 1), (0, 1)]), problem.hop.max() + 1
    side = np.append(np.where(problem.group == 0, 1 + problem.way_round, 0), 0)
    for hop in range(1, hops):
        own = np.append(np.flatnonzero(problem.hop == hop), -1)
        every = np.column_stack([fitting.repeat(own.size, axis=0), np.tile(own, len(fitting))])
        fits = (harm[:, every[:, :, None], every[:, None]].sum(axis=3) <= 1).all(axis=(0, 2))
        fitting = every[fits & (np.bitwise_or.reduce(side[every], axis=1) < 3)]
    allowed = {tuple(option for option in row if option >= 0) for row in fitting.tolist()}
    most = max(map(len, allowed))
    fewest = min(len(set(problem.channel[[*row]])) for row in allowed if len(row) == most)
    return most, fewest, allowed


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("channels", "strength"), [(4, 0.7), (3, 6)])
def test_the_search_finds_the_most_hops_on_the_fewest_channels(seed, channels, strength):
    problem, harm = random_problem(seed, 6, channels, strength)
    found = fewest_channels(problem, 10)
    most, fewest, allowed = best_of_all(problem, harm)
    assert (found.options.size, found.channels, found.bound) == (most, fewest, fewest)
    assert tuple(found.options) in allowed
    loads = harm[:, found.options[:, None], found.options].sum(axis=2)
    np.testing.assert_allclose(problem.loads(found.options), loads, atol=1e-12)


def test_with_no_time_left_each_hop_still_takes_the_first_channel_that_fits():
    problem, harm = random_problem(0, 40, 8, 0.1)
    found = fewest_channels(problem, 0)
    assert found.timed_out
    assert found.options.size == 40
    assert harm[:, found.options[:, None], found.options].sum(axis=2).max() <= 1


@pytest.mark.parametrize("more", [{}, {"adjacent_rejection_db": 27}])
def test_a_long_chain_is_within_the_limit_and_the_same_each_time(more):
    heading = np.random.default_rng(0).normal(0, 0.4, 81).cumsum()
    lat, lon = 0.07 * np.cumsum([np.cos(heading), np.sin(heading)], axis=1)
    sites = {"site": [f"S{n}" for n in range(81)], "lat": lat, "lon": 140 + lon}
    hops = pairs_table(sites, [(n, n + 1) for n in range(80)]) | more
    found, again = (hopsheet.assign_channels(hops, "F.497/28", RADIO) for _ in range(2))
    assert set(found["verdict"]) == {"OK"}
    assert worst_degradation_db(found) <= 1
    for name in ("frequency_ghz", "frequency_b_ghz", "polarization"):
        assert found[name].tolist() == again[name].tolist()
    a_is_high = found["frequency_ghz"] > found["frequency_b_ghz"]
    assert (a_is_high[1:] != a_is_high[:-1]).all()


def test_a_hop_keeps_its_frequency_and_the_others_take_its_high_end():
    hops = star((0, 15, 30))[1] | {"frequency_ghz": [None, 13.087, None]}
    found = hopsheet.assign_channels(
        hops | {"frequency_b_ghz": [None, 12.821, None]}, "F.497/28", RADIO
    )
    assert (found["frequency_ghz"][1], found["frequency_b_ghz"][1]) == (13.087, 12.821)
    assert (found["frequency_ghz"] > found["frequency_b_ghz"]).all()
    assert worst_degradation_db(found) <= 1


def test_an_odd_ring_is_named():
    hops = pairs_table(star((0, 60))[0], [(0, 1), (1, 2), (2, 0)])
    notes = " ".join(hopsheet.assign_channels(hops, "F.497/28", RADIO)["notes"])
    assert "form an odd ring" in notes
    assert all(site in notes for site in ("S0", "S1", "S2"))


@pytest.mark.slow
def test_a_hop_with_no_room_fails_and_says_so():
    found = hopsheet.assign_channels(
        star(np.arange(18) * 0.1)[1], "F.497/28", RADIO | {"time_limit_s": 2}
    )
    failed = hopsheet.plan(found, defaults=RADIO)["verdict"] == "FAIL"
    assert 0 < failed.sum() < 18
    assert all("no channel is free" in note for note in found["notes"][failed])
    assert worst_degradation_db({name: column[~failed] for name, column in found.items()}) <= 1


PAIRS = list(itertools.combinations(range(6), 2))


@given(
    st.dictionaries(st.sampled_from(PAIRS), st.floats(0, 1), min_size=1, max_size=8), st.booleans()
)
def test_a_sites_availability_is_the_sum_over_every_state_of_the_hops(chances, two_hubs):
    hubs, expected = np.arange(6) < 1 + two_hubs, np.zeros(6)
    for state in itertools.product([False, True], repeat=len(chances)):
        joined = hubs.copy()
        for a, b in list(itertools.compress(chances, state)) * 5:
            joined[[a, b]] = joined[a] or joined[b]
        up = np.array(list(chances.values()))
        expected += joined * np.where(state, up, 1 - up).prod()
    np.testing.assert_allclose(
        availabilities(np.array(list(chances)).T, up, hubs), expected, atol=1e-12
    )


def test_either_way_round_a_ring_serves():
    sites = star((0, 45, 90))[0]
    hops = pairs_table(sites, [(0, 1), (1, 2), (2, 3), (3, 0)])
    defaults = RADIO | {"frequency_ghz": 23, "nominal_frequency": "yes", "tx_power_dbm": 0}
    up = hopsheet.plan(hops, defaults=defaults)["availability_pct"] / 100
    found = hopsheet.site_availability(hops, "s0", defaults=defaults)
    down = (1 - up[:2].prod()) * (1 - up[2:].prod())
    assert list(found["site"]) == sites["site"]
    assert 100 - found["availability_pct"][2] == pytest.approx(100 * down, rel=1e-5)
    assert list(found["ways"][1:]) == [2, 2, 2]
    with pytest.raises(ValueError, match="no site is named 'S9'; the nearest"):
        hopsheet.site_availability(hops, "S9", defaults=defaults)


def test_a_channel_is_no_longer_nominal_where_the_defaults_say_that_frequencies_are():
    defaults = RADIO | {"frequency_ghz": 13, "nominal_frequency": "yes"}
    found = hopsheet.assign_channels(star((0, 20))[1], "F.497/28", defaults)
    planned = hopsheet.plan(found, ["nominal_frequency"], defaults=defaults)
    assert planned["nominal_frequency"].tolist() == ["no", "no"]
