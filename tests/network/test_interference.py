"""Interference against a sum over all pairs, written in decibels on GeographicLib's geodesics."""

import math

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from pytest import approx

import hopsheet as hs
from hopsheet import _kernels
from support import reference

RADIO = {
    "tx_power_dbm": 30,
    "gain_a_dbi": 38,
    "gain_b_dbi": 38,
    "threshold_dbm": -72,
    "bandwidth_mhz": 28,
    "noise_figure_db": 5,
}
CLIMATE = {"rain_rate_mm_h": 40, "dn1": -300, "roughness_m": 100, "surveyed": "yes"}
CLIMATE |= {"ground_a_m": 300, "ground_b_m": 300, "height_a_m": 40, "height_b_m": 40}
CLIMATE |= {"obstacle_km": 1, "obstacle_m": 200}
HEADER = ["name", "lat_a", "lon_a", "lat_b", "lon_b", "frequency_ghz", "frequency_b_ghz"]
LOW, HIGH = 5.9452, 6.19724
#: Due north, so that the first hop overshoots into the third.
LINE = [
    HEADER,
    ["one", 0.0, 10, 0.3, 10, LOW, HIGH],
    ["two", 0.3, 10, 0.6, 10, HIGH, LOW],
    ["three", 0.6, 10, 0.9, 10, LOW, HIGH],
]


def network(seed, count, lat, lon):
    random = np.random.default_rng(seed)
    sites = random.uniform(-0.6, 0.6, (count, 2)) + np.array([lat, lon])
    sites[:, 1] = (sites[:, 1] + 180) % 360 - 180
    a, b = np.array([random.choice(count, 2, replace=False) for _ in range(count)]).T
    frequency = random.choice([6.0, 6.01, 6.028, 6.25], (2, count))
    return {
        "name": [f"h{n}" for n in range(count)],
        **{
            f"{it}_{end}": sites[at, n]
            for end, at in (("a", a), ("b", b))
            for n, it in enumerate(("lat", "lon"))
        },
        "frequency_ghz": frequency[0],
        "frequency_b_ghz": frequency[1],
        "bandwidth_mhz": random.choice([7.0, 28, 56], count),
        "polarization": random.choice([0, 90, 45, np.nan], count),
        "polarization_rejection_db": random.choice([20, np.nan], count),
        "search_radius_km": random.choice([15.0, 60, 500], count),
        **{it: random.uniform(15, 33, count) for it in ("tx_power_dbm", "tx_power_b_dbm")},
        **{f"gain_{end}_dbi": random.uniform(28, 46, count) for end in "ab"},
        **{f"loss_{end}_db": random.uniform(0, 4, count) for end in "ab"},
    }


def station(table, n, end):
    hop = {name: column[n] for name, column in table.items()}
    far, way = ("b", "") if end == "a" else ("a", "_b")
    place, aim = ((hop[f"lat_{it}"], hop[f"lon_{it}"]) for it in (end, far))
    return hop | {
        "label": f"h{n} ({end.upper()})",
        "place": place,
        "azimuth": Geodesic.WGS84.Inverse(*place, *aim)["azi1"],
        "gain": hop[f"gain_{end}_dbi"],
        "loss": hop[f"loss_{end}_db"],
        "power": hop[f"tx_power{way}_dbm"],
        "sends": hop[f"frequency{way}_ghz"],
        "receives": hop["frequency_b_ghz" if end == "a" else "frequency_ghz"],
    }


def level_dbm(victim, source):
    edges = [
        [
            1000 * it[key] + side * it["bandwidth_mhz"] / 2
            for it, key in ((victim, "receives"), (source, "sends"))
        ]
        for side in (-1, 1)
    ]
    shared_mhz = min(edges[1]) - max(edges[0])
    if shared_mhz < 1e-6 or victim["name"] == source["name"]:
        return -math.inf
    line = Geodesic.WGS84.Inverse(*victim["place"], *source["place"])
    if line["s12"] > 1000 * victim["search_radius_km"]:
        return -math.inf
    angles = line["azi1"] - victim["azimuth"], line["azi2"] + 180 - source["azimuth"]
    gains = [
        hs.antenna_envelope(angle % 360 if line["s12"] >= 10 else 90, it["gain"], 6)
        for angle, it in zip(angles, (victim, source), strict=True)
    ]
    leak = 10 ** (-victim["polarization_rejection_db"] / 10)
    if math.isnan(leak):
        crossed = (it["gain"] - 30 - gain for it, gain in zip((victim, source), gains, strict=True))
        leak = min(1, sum(10 ** (it / 10) for it in crossed))
    turn = math.radians(victim["polarization"] - source["polarization"])
    share = 1 if math.isnan(turn) else math.cos(turn) ** 2 + math.sin(turn) ** 2 * leak
    share *= shared_mhz / source["bandwidth_mhz"]
    path_db = hs.free_space_loss(max(line["s12"], 10) / 1000, source["sends"])
    sent_dbm = source["power"] - source["loss"] + 10 * math.log10(share)
    return sent_dbm + sum(gains) - path_db - victim["loss"]


@pytest.mark.parametrize(
    ("seed", "lat", "lon"), [(0, 36, -84), (1, -45, 180), (2, 0, 0), (3, 89.3, 20)]
)
def test_the_sum_equals_brute_force(seed, lat, lon):
    table = network(seed, 24, lat, lon)
    stations = {end: [station(table, n, end) for n in range(24)] for end in "ab"}
    sources = stations["a"] + stations["b"]
    both = []
    for way, end in (("ab", "b"), ("ba", "a")):
        levels = np.array([[level_dbm(it, source) for source in sources] for it in stations[end]])
        total_mw = (10 ** (levels / 10)).sum(axis=1)
        total_dbm = 10 * np.log10(np.where(total_mw > 0, total_mw, np.nan))
        noise_mw = 10 ** (hs.noise_floor(table["bandwidth_mhz"], 5) / 10)
        names = "interference_{}_dbm interferers_{} worst_interferer_{} rx_level_{}_dbm"
        names += " carrier_to_interference_{}_db threshold_degradation_{}_db"
        found = hs.plan(table, names.replace("{}", way).split(), defaults={"noise_figure_db": 5})
        level, count, worst, carrier, ratio, degradation = found.values()
        assert level == approx(total_dbm, abs=0.002, nan_ok=True)
        assert (count == np.isfinite(levels).sum(axis=1)).all() and count.sum() > 24
        labels = [sources[it.argmax()]["label"] if it.max() > -np.inf else "none" for it in levels]
        assert [it.partition(",")[0] for it in worst] == labels
        assert ratio == approx(carrier - total_dbm, abs=0.002, nan_ok=True)
        assert degradation == approx(10 * np.log10(1 + total_mw / noise_mw), abs=0.002)
        both.append((level, ratio))
    level, ratio = hs.plan(table, ["interference_dbm", "carrier_to_interference_db"]).values()
    assert level == approx(np.fmax(both[0][0], both[1][0]), nan_ok=True)
    assert ratio == approx(np.fmin(both[0][1], both[1][1]), nan_ok=True)


def adjacent_mw(victim, source):
    """The greater of what is heard a width to either side, and what is spilt there."""

    def moved(it, key):
        return [it | {key: it[key] + side * it["bandwidth_mhz"] / 1000} for side in (-1, 1)]

    heard = sum(10 ** (level_dbm(it, source) / 10) for it in moved(victim, "receives"))
    # The spill crosses free space at the carrier's frequency.
    spilt = sum(
        10 ** (level_dbm(victim, it) / 10) * (it["sends"] / source["sends"]) ** 2
        for it in moved(source, "sends")
    )
    return max(heard, spilt)


@pytest.mark.parametrize("seed", range(3))
def test_the_sum_with_adjacent_channels_equals_brute_force(seed):
    table = network(seed, 20, 36, -84)
    table["frequency_ghz"] = np.random.default_rng(seed).choice([5.93, 6, 6.028, 6.045, 6.056], 20)
    stations = {end: [station(table, n, end) for n in range(20)] for end in "ab"}
    sources = stations["a"] + stations["b"]
    total_mw = np.array(
        [
            sum(10 ** (level_dbm(it, each) / 10) + adjacent_mw(it, each) / 10 for each in sources)
            for it in stations["b"]
        ]
    )
    [level] = hs.plan(table, "interference_ab_dbm", defaults={"adjacent_rejection_db": 10}).values()
    expected = 10 * np.log10(np.where(total_mw > 0, total_mw, np.nan))
    assert level == approx(expected, abs=0.002, nan_ok=True)


@pytest.mark.parametrize(
    ("own_mhz", "other", "verdict", "worst"),
    [
        (7, (7.045, 56, None), "INCOMPLETE", "which lacks data"),
        (56, (7.06, 7, None), "INCOMPLETE", "which lacks data"),
        (28, (7.3, None, 30), "INCOMPLETE", "which lacks data"),
        (28, (7.055, 28, 30), "INCOMPLETE", "on an adjacent channel"),
        (28, (7.056, 28, 30), "OK", "none"),
        (28, (7.056, 28, None), "OK", "none"),
    ],
)
def test_a_neighbour_counts_until_the_gap_is_the_wider_channel(own_mhz, other, verdict, worst):
    header = ["lon_a", "lon_b", "frequency_ghz", "bandwidth_mhz", "tx_power_dbm"]
    hops = [header, [10, 10, 7, own_mhz, 30], [10.002, 10.002, *other]]
    radio = {name: it for name, it in RADIO.items() if name not in header}
    defaults = radio | CLIMATE | {"lat_a": 40, "lat_b": 40.1, "deduct_interference": "yes"}
    found = hs.plan(hops, ["verdict", "worst_interferer"], defaults=defaults)
    assert found["verdict"][0] == verdict and found["worst_interferer"][0].endswith(worst)


def test_overshoot_along_a_straight_route_is_weaker_only_by_its_distance():
    columns = ["worst_interferer_ab", "carrier_to_interference_ab_db", "gas_loss_ab_db"]
    worst, ratio, gas = (
        it[1] for it in hs.plan([HEADER, *LINE[1::2]], columns, defaults=RADIO).values()
    )
    assert worst == "one (A)"
    assert ratio + gas == approx(20 * np.log10(3), abs=0.001)


def test_crossed_polarization_rejects_overshoot():
    aligned = [HEADER, *LINE[1::2]]
    crossed = [[*row, it] for row, it in zip(aligned, ["polarization", "H", "V"], strict=True)]
    column = ["interference_ab_dbm"]
    alike, apart = (hs.plan(it, column, defaults=RADIO)[column[0]][1] for it in (aligned, crossed))
    assert alike - apart == approx(30 - 10 * np.log10(2))


def test_both_receivers_count_where_both_radios_are_alike():
    table = [HEADER, ["victim", 0, 10, 0.3, 10, 6, None], ["source", 0.9, 10, 0.6, 10.01, 6, None]]
    columns = ["interference_dbm", "interference_ab_dbm", "interference_ba_dbm"]
    worse, at_b, at_a = (it[0] for it in hs.plan(table, columns, defaults=RADIO).values())
    assert worse == at_a > at_b + 20


def beside(step_ghz, widths_mhz=(28, 28)):
    """Two hops along one path, `step_ghz` apart."""
    hops = (("a", 0), ("b", step_ghz))
    rows = [[name, 0, 10, 0.3, 10, LOW + it, HIGH + it] for name, it in hops]
    return [[*it, n] for it, n in zip([HEADER, *rows], ["bandwidth_mhz", *widths_mhz], strict=True)]


def test_an_adjacent_channel_is_not_summed_but_named_with_the_rejection_that_it_needs():
    columns = ["threshold_degradation_db", "interference_dbm", "worst_interferer_ab", "notes"]
    degradation, level, worst, notes = hs.plan(beside(0.028), columns, defaults=RADIO).values()
    assert not degradation.any() and np.isnan(level).all()
    assert worst[0] == "none, unless b (A) on an adjacent channel"
    arriving_dbm = 30 + 2 * 38 - hs.free_space_loss(hs.path_length(0, 10, 0.3, 10), LOW)
    needed_db = math.ceil(arriving_dbm - (hs.noise_floor(28, 5) - 6))
    said = f"b (A) is on an adjacent channel: give adjacent_rejection_db ({needed_db} dB is needed)"
    assert said in notes[0]


@pytest.mark.parametrize(
    ("step_ghz", "widths_mhz", "verdict"),
    [
        (0.028, (28, 28), "INCOMPLETE"),
        (0.04, (28, 28), "INCOMPLETE"),
        # The gap is wider than the narrow channel, which still lies on the wide one's skirt.
        (0.045, (7, 56), "INCOMPLETE"),
        (0.0593, (28, 28), "OK"),
    ],
)
def test_a_hop_that_deducts_interference_is_not_passed_beside_another(
    step_ghz, widths_mhz, verdict
):
    table, given = beside(step_ghz, widths_mhz), RADIO | CLIMATE | {"target_pct": 99}
    found = hs.plan(table, defaults=given | {"deduct_interference": "yes"})
    assert set(found["verdict"]) == {verdict}
    assert all(("adjacent" in it) == (verdict != "OK") for it in found["notes"])
    assert set(hs.plan(table, defaults=given)["verdict"]) == {"OK"}


@pytest.mark.parametrize("widths_mhz", [(28, 28), (7, 112)])
def test_a_source_in_the_channel_is_not_also_called_adjacent(widths_mhz):
    found = hs.plan(beside(0, widths_mhz), ["worst_interferer", "notes"], defaults=RADIO)
    assert "adjacent" not in "".join([*found["worst_interferer"], *found["notes"]])


@pytest.mark.parametrize(("rejection_db", "verdict"), [(70, "OK"), (20, "FAIL"), (-3, "ERROR")])
def test_with_the_makers_rejection_the_verdict_is_settled(rejection_db, verdict):
    table = beside(0.028)
    table = [[*it, n] for it, n in zip(table, ["NFD (dB)", *[rejection_db] * 2], strict=True)]
    given = RADIO | CLIMATE | {"target_pct": 99, "deduct_interference": "yes"}
    found = hs.plan(table, defaults=given)
    assert set(found["verdict"]) == {verdict} and "is needed" not in found["notes"][0]


def test_a_rated_neighbour_counts_as_one_in_the_channel_less_the_rejection():
    columns = ["interference_dbm", "worst_interferer"]
    given = RADIO | {"adjacent_rejection_db": 35}
    same, adjacent = (hs.plan(beside(it), columns, defaults=given) for it in (0, 0.028))
    # The neighbour's own frequency, 0.5 % higher, loses 0.04 dB more.
    assert adjacent[columns[0]] == approx(same[columns[0]] - 35, abs=0.05)
    assert adjacent[columns[1]].tolist() == same[columns[1]].tolist()


def test_rated_neighbours_count_in_the_ranking_as_in_plan():
    given = RADIO | {"adjacent_rejection_db": 35}
    ranked = hs.quiet_channels(beside(0.02965), "b", "F.383", defaults=given)
    [at] = np.flatnonzero(np.isclose(ranked["frequency_ghz"], LOW + 0.02965))
    levels = hs.plan(beside(0.02965), ["interference_dbm"], defaults=given)["interference_dbm"]
    assert [ranked[it][at] for it in ("caused_dbm", "interference_dbm")] == approx(levels)
    assert not any(ranked["notes"])


def test_a_faint_neighbour_is_no_doubt():
    given = RADIO | {"tx_power_dbm": -40}
    found = hs.plan(beside(0.028), ["worst_interferer"], defaults=given)
    assert set(found["worst_interferer"]) == {"none"}


def test_a_neighbour_of_the_way_back_alone_is_named():
    table = beside(0.028)
    table[2][5] = 6.1
    worst = hs.plan(table, ["worst_interferer"], defaults=RADIO)["worst_interferer"]
    assert worst[0] == "none, unless b (B) on an adjacent channel"


def test_a_neighbour_that_lacks_data_is_named():
    table = beside(0.028)
    table[2][1] = None
    worst = hs.plan(table, ["worst_interferer"], defaults=RADIO)["worst_interferer"]
    assert "which lacks data" in worst[0]


def test_the_channel_next_to_a_used_one_ranks_behind_the_clear_ones():
    ranked = hs.quiet_channels(beside(0.028), "b", "F.383", defaults=RADIO)
    # Across the middle of the band, channel 8 lies 44.49 MHz from the upper half of channel 1.
    assert ranked["channel"][:7].tolist() == [3, 4, 5, 6, 7, 8, 2]
    assert ["adjacent" in it for it in ranked["notes"][:7]] == [False] * 5 + [True] * 2


def test_a_channel_is_told_of_a_neighbour_that_only_it_would_disturb():
    table = [[*it, n] for it, n in zip(beside(0.028), ["tx_power_dbm", -40, 30], strict=True)]
    ranked = hs.quiet_channels(table, "b", "F.383", defaults=RADIO)
    assert ranked["channel"][6] == 2 and ranked["notes"][6].startswith("a (")


def test_a_transmitter_on_the_same_mast_is_named():
    table = [*LINE[:2], ["two", 0.3, 10, 0.6, 10, LOW, HIGH]]
    notes = hs.plan(table, ["interference_dbm", "notes"], defaults=RADIO)["notes"]
    assert "two (A) sends on the receive channel from the same mast" in notes[0]


def test_degradation_comes_off_the_margin_only_when_asked():
    columns = ["availability_pct", "threshold_degradation_db", "net_fade_margin_db", "verdict"]
    table, given = LINE[:3], RADIO | CLIMATE | {"target_pct": 99}
    plain = hs.plan(table, columns, defaults=given)
    deducted = hs.plan(table, columns, defaults=given | {"deduct_interference": "yes"})
    assert (deducted["availability_pct"] < plain["availability_pct"]).all()
    each = hs.plan(
        table, ["threshold_degradation_ba_db", "threshold_degradation_ab_db"], defaults=given
    )
    at_a, at_b = (it[0] for it in each.values())
    raised = {"threshold_dbm": -72 + at_a, "threshold_b_dbm": -72 + at_b}
    by_hand = hs.plan(table[:2], ["availability_pct", "fade_margin_db"], defaults=given | raised)
    assert deducted["availability_pct"][0] == approx(by_hand["availability_pct"][0], abs=1e-12)
    assert plain["net_fade_margin_db"][0] == approx(by_hand["fade_margin_db"][0])
    assert set(plain["verdict"]) == set(deducted["verdict"]) == {"OK"}


def test_interference_that_takes_the_whole_margin_fails_the_hop():
    found = hs.plan(LINE, defaults=RADIO | CLIMATE | {"deduct_interference": "yes"})
    assert found["verdict"][2] == "FAIL" and found["availability_pct"][2] == 0
    assert "takes the whole fade margin" in found["notes"][2] and "one (A)" in found["notes"][2]


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        *((it, "n/a?") for it in ("lat_a", "frequency_b_ghz", "tx_power_dbm", "loss_b_db")),
        *((it, None) for it in ("lon_b", "tx_power_dbm", "gain_b_dbi", "bandwidth_mhz")),
    ],
)
def test_a_hop_that_is_left_out_is_named_to_those_it_might_reach(column, cell):
    hops = [*LINE[1:3], ["other band", 0, 10, 0.3, 10.1, 18, 19]]
    table = {name: [row[n] for row in hops] for n, name in enumerate(HEADER)}
    table |= {name: [value] * 3 for name, value in (RADIO | {"loss_b_db": 0}).items()}
    table[column][1] = cell
    given = CLIMATE | {"deduct_interference": "yes", "target_pct": 90}
    found = hs.plan(table, ["verdict", "notes", "worst_interferer"], defaults=given)
    assert found["verdict"][0] == "INCOMPLETE" and "two (" in found["notes"][0]
    assert "lacks data" in found["notes"][0] + found["worst_interferer"][0]
    assert found["verdict"][1] in ("INCOMPLETE", "ERROR")
    assert (found["verdict"][2] == "OK") == (column != "frequency_b_ghz")


def test_a_blank_row_is_no_hop_and_a_far_one_no_doubt():
    table = [*LINE[:3], [None] * 7, ["far", 40, 10, 40.3, 10, None, None]]
    notes = hs.plan(table, ["interference_dbm", "notes"], defaults=RADIO)["notes"]
    assert not any("left out" in it for it in notes)


def test_nothing_is_searched_unless_it_is_asked_for(monkeypatch):
    monkeypatch.delattr(_kernels, "interference_sum")
    assert set(hs.plan(LINE, defaults=RADIO | CLIMATE)["verdict"]) == {"OK"}


def test_it_runs_on_the_hops_filed_with_the_fcc():
    columns = ["threshold_degradation_db", "worst_interferer", "carrier_to_interference_db"]
    given = {"bandwidth_mhz": 30, "noise_figure_db": 5}
    found = hs.plan(reference.path("geodesy/fcc_hops.csv"), columns, defaults=given)
    degradation, worst, ratio = found.values()
    assert degradation.shape == (300,) and (degradation >= 0).all()
    named = sum(not it.startswith("none") for it in worst)
    assert 0 < np.isfinite(ratio).sum() == named == (degradation > 0).sum()


def test_each_ranked_channel_is_what_plan_finds_with_the_hop_moved_there():
    ranked = hs.quiet_channels(LINE, "three", "F.383", defaults=RADIO)
    assert len(ranked["channel"]) == 16
    assert (np.diff(ranked["threshold_degradation_db"]) >= 0).all()
    assert ranked["channel"][-2:].tolist() == [1, 1] and ranked["high_low_conflict"][0] == "none"
    names = [
        "interference_dbm",
        "threshold_degradation_db",
        "worst_interferer",
        "high_low_conflict",
    ]
    before = 10 ** (
        hs.plan(LINE[:3], ["interference_ba_dbm"], defaults=RADIO)["interference_ba_dbm"] / 10
    )
    for n in range(16):
        row = {name: column[n] for name, column in ranked.items()}
        moved = [*LINE[:3], [*LINE[3][:5], row["frequency_ghz"], row["frequency_b_ghz"]]]
        found = hs.plan(moved, [*names, "interference_ba_dbm"], defaults=RADIO)
        assert [row[it] for it in names[:2]] == approx(
            [found[it][2] for it in names[:2]], nan_ok=True
        )
        assert row["worst_interferer"] == found["worst_interferer"][2].partition(",")[0]
        assert row["high_low_conflict"] in found["high_low_conflict"][2]
        if row["frequency_ghz"] == LOW:
            added_mw = 10 ** (found["interference_ba_dbm"][0] / 10) - before[0]
            assert row["worst_victim"] == "one (A)"
            assert row["caused_dbm"] == approx(10 * np.log10(added_mw))


def test_a_hop_needs_no_frequency_to_be_given_one_but_needs_a_place():
    new = [*LINE[:3], ["new", 0.6, 10, 0.9, 10, None, None]]
    ranked = hs.quiet_channels(new, "new", "F.383", defaults=RADIO)
    assert ranked["channel"][-1] == 1 and not any("lacks" in it for it in ranked["notes"])
    new[3][1] = None
    with pytest.raises(ValueError, match="to choose its channel: add lat_a"):
        hs.quiet_channels(new, "new", "F.383", defaults=RADIO)


def test_a_hop_alone_has_every_channel_to_itself():
    ranked = hs.quiet_channels(LINE[:2], None, "F.383", defaults=RADIO)
    assert ranked["channel"].tolist() == np.repeat(np.arange(1, 9), 2).tolist()
    assert {*ranked["worst_interferer"], *ranked["worst_victim"]} == {"none"}


def test_a_table_with_no_hops_has_no_results():
    columns = ["worst_interferer", "high_low_conflict", "third_order_conflict", "channel"]
    found = hs.plan([HEADER, [None] * 7], [*columns, "route_weakest_hop", "repeater_leg_a_km"])
    assert all(it[0] == "" or np.isnan(it[0]) for it in found.values())
