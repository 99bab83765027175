"""The verdict and the availability columns, exactly where a pass turns into a failure."""

import re

import numpy as np
import pytest
from pytest import approx

import hopsheet
from hopsheet.catalog import Finding, Level, Number, Schema
from hopsheet.engine.verdict import judge, same_message
from hopsheet.engine.what_if import what_if
from hopsheet.planning.hops import HOPS
from hopsheet.planning.hops.fading.availability import meets_target
from support.hops import GOOD, PROFILE, one, table
from support.rows import rows_from_arrays


def test_a_check_that_neither_passes_nor_explains_is_incomplete():
    schema = Schema(row="thing", default_columns=())
    schema.input("size", Number("A size"))

    @schema.check
    def good_size_check(rows, size):
        rows.fail(size > 5, "too large")
        return size <= 5

    @schema.check
    def known_check(size):
        return ~np.isnan(size)

    verdicts, findings = judge(rows_from_arrays(schema, {"size": [1, 9, np.nan]}))
    assert list(verdicts) == ["OK", "FAIL", "INCOMPLETE"]
    said = {finding.template: finding.where.tolist() for finding in findings}
    assert said == {
        "too large": [False, True, False],
        "good size could not be checked": [False, False, True],
    }


@pytest.mark.parametrize(("margin_db", "down"), [(-0.5, True), (0, True), (0.5, False)])
def test_a_margin_of_exactly_0_is_none(margin_db, down):
    threshold_dbm = one(["rx_level_dbm"])["rx_level_dbm"] - margin_db
    names = ["fade_margin_db", "outage_pct", "worst_month_outage_pct", "verdict", "notes"]
    found = one(names, threshold_dbm=threshold_dbm, target_pct=51)
    assert found["fade_margin_db"] == margin_db
    assert (found["outage_pct"] == 100, found["worst_month_outage_pct"] == 100) == (down, down)
    assert ("no fade margin" in found["notes"], found["verdict"] == "FAIL") == (down, down)
    assert "misses" not in found["notes"]


def test_a_hop_that_is_always_down_has_a_whole_year_and_a_whole_month_of_outage():
    found = one(["outage_min_year", "outage_s_month", "availability_pct"], tx_power_dbm=-30)
    assert list(found.values()) == approx([525_960, 30.4375 * 86_400, 0])


def test_availability_and_outage_add_up():
    names = [
        f"{when}{what}_pct" for when in ("", "worst_month_") for what in ("availability", "outage")
    ]
    up, down, up_month, down_month = one(names, tx_power_dbm=5).values()
    assert 0 < down < down_month < 100
    assert (up + down, up_month + down_month) == approx((100, 100), abs=1e-12)


def test_the_target_allows_rounding_and_no_more():
    outage_pct = 0.5 * np.array([0.9, 1, 1 + 1e-12, 1 + 1e-6])
    assert list(meets_target(outage_pct, 99.5)) == [True, True, True, False]


def test_a_miss_is_given_in_minutes_rounded_up_to_two_digits():
    minutes = one(["outage_min_year"], tx_power_dbm=5)["outage_min_year"]
    target_pct = 100 - (minutes - 12.3) / 5259.6
    assert "by 13 min a year" in one(tx_power_dbm=5, target_pct=target_pct)["notes"]


@pytest.mark.parametrize("margin_db", [0.5, 3])
def test_a_small_margin_misses_by_a_round_figure(margin_db):
    threshold_dbm = one(["rx_level_dbm"])["rx_level_dbm"] - margin_db
    found = one(threshold_dbm=threshold_dbm)
    missed = float(re.search(r"by (\d+) min", found["notes"])[1])
    exact = found["outage_min_year"] - 52.596
    assert exact <= missed == float(f"{missed:.2g}") < exact * 1.1


@pytest.mark.parametrize(("spare_db", "down"), [(0, True), (0.5, False)])
def test_a_cross_polar_margin_of_exactly_0_is_none(spare_db, down):
    rows = rows_from_arrays(
        HOPS, {name: [value] for name, value in GOOD.items() if name != "polarization"}
    )
    margins = {"outage_margin_db": np.array([30.0]), "cross_polar_margin_db": np.array([spare_db])}
    assert what_if(rows, (), **margins)["working_margin_db"] == (0 if down else 30)


@pytest.mark.parametrize("clutter_m", [0, 15])
@pytest.mark.parametrize("ratios", [(1, 0.3), (0, 0), (-0.5, -0.5), (2, 1)])
def test_with_no_terrain_a_hop_fails_exactly_where_the_bare_earth_is_in_the_way(clutter_m, ratios):
    radius_m = 17.3145 * (10 * 10 / 20 / 6) ** 0.5
    bulges_m = (100 / 12.742 / k for k in (4 / 3, 2 / 3))
    needed_m = clutter_m + max(b + r * radius_m for b, r in zip(bulges_m, ratios, strict=True))
    hop = {"ground_a_m": 0, "ground_b_m": 0, "clutter_m": clutter_m}
    hop |= dict(zip(("required_ratio", "required_ratio_k_min"), ratios, strict=True))
    for more_m in (-0.2, 0.2) if min(ratios) >= 0 else (0.2,):
        height_m = needed_m + more_m
        notes = one(profiles=None, height_a_m=height_m, height_b_m=height_m, **hop)["notes"]
        assert ("clearance at" in notes) == (more_m < 0)


def test_the_clearance_ratio_in_a_note_is_rounded_down():
    found = one(height_a_m=35, height_b_m=38)
    shown = float(re.search(r"\((\S+) of the Fresnel", found["notes"])[1])
    assert 0.5 < shown == np.floor(found["clearance_ratio"] * 100) / 100


@pytest.mark.parametrize(("k_min", "noted"), [(0.9, False), (1, False), (1.1, True), (-5, True)])
def test_a_k_min_above_k_is_noted(k_min, noted):
    assert ("k_min is above k" in one(k=1, k_min=k_min)["notes"]) == noted


@pytest.mark.parametrize(("clutter_m", "noted"), [(60, False), (60.1, True)])
def test_an_antenna_below_the_clutter_is_noted(clutter_m, noted):
    assert ("height_a_m is below clutter_m" in one(clutter_m=clutter_m)["notes"]) == noted


@pytest.mark.parametrize(("excess_db", "less_db"), [(0, 1), (0.5, 1), (2, 3), (2.5, 3)])
def test_an_overload_asks_for_the_least_whole_db_that_ends_it(excess_db, less_db):
    overload_dbm = one(["rx_level_dbm"])["rx_level_dbm"] - 4 - excess_db
    found = one(["verdict", "notes", "upfade_pct"], overload_dbm=overload_dbm, atpc_db=4)
    assert (found["verdict"], found["upfade_pct"]) == ("FAIL", 100)
    assert f"lower the power by {less_db} dB, or set atpc_db to {4 + less_db}" in found["notes"]
    assert "upfades" not in found["notes"]


@pytest.mark.parametrize(("distance_km", "some"), [(5, False), (5.1, True)])
def test_upfades_are_nil_up_to_5_km(distance_km, some):
    hop = {"distance_km": distance_km, "ground_a_m": 0, "ground_b_m": 0, "profiles": None}
    overload_dbm = one(["rx_level_dbm"], **hop)["rx_level_dbm"] + 0.5
    assert (one(["upfade_pct"], overload_dbm=overload_dbm, **hop)["upfade_pct"] > 0) == some


def test_upfades_are_noted_only_where_they_spoil_a_target_that_is_met():
    hop = {"overload_dbm": one(["rx_level_dbm"])["rx_level_dbm"] + 5}
    names = ["outage_pct", "upfade_pct", "clear_air_outage_pct", "worst_month_clear_air_outage_pct"]
    outage_pct, month_pct, clear_pct, clear_month_pct = one(names, **hop).values()
    both_pct = outage_pct + month_pct * clear_pct / clear_month_pct
    for allowed_pct, noted in ((0.9 * outage_pct, 0), (0.99 * both_pct, 1), (1.01 * both_pct, 0)):
        assert one(target_pct=100 - allowed_pct, **hop)["notes"].count("upfades") == noted


def test_an_overload_level_at_the_threshold_is_an_error():
    assert "are they swapped?" in one(overload_dbm=GOOD["threshold_dbm"])["notes"]


def test_each_row_names_a_direction_only_for_what_holds_in_that_one():
    weak = {"tx_power_dbm": -5}
    hops = [
        GOOD | weak,
        GOOD | weak | {"tx_power_b_dbm": 30},
        GOOD | {"tx_power_b_dbm": -5},
        GOOD | weak | {"tx_power_b_dbm": -6},
        GOOD | {"tx_power_b_dbm": 29},
        GOOD | weak | {"frequency_b_ghz": 6.0},
    ]
    notes = hopsheet.plan(table(*hops), ["notes"], PROFILE)["notes"]
    ways = [re.findall(r"(A to B: |B to A: |)availability misses", text) for text in notes]
    assert ways == [[""], ["A to B: "], ["B to A: "], [""], [], [""]]
    worse, alone = (re.search(r"by \d+", t)[0] for t in (notes[3], one(tx_power_dbm=-6)["notes"]))
    assert worse == alone


def test_two_findings_are_one_message_only_where_both_hold_with_the_same_values():
    one, other = (
        Finding(Level.NOTE, np.array(where, dtype=bool), "{n}", {"n": np.array(values)})
        for where, values in (([1, 1, 1, 0], [1, 2, 3, 4]), ([1, 1, 0, 1], [1, 0, 3, 4]))
    )
    assert same_message(one, other).tolist() == [True, False, False, False]


@pytest.mark.parametrize(
    ("more_db", "words"), [(-4, ""), (4, ""), (-4.5, "4.5 dB below"), (4.5, "is 4.5 dB above")]
)
def test_a_measured_level_may_lie_on_its_tolerance(more_db, words):
    level_dbm = one(["rx_level_dbm"])["rx_level_dbm"] + more_db
    found = one(measured_level_dbm=level_dbm, level_tolerance_db=4)
    assert found["verdict"] == ("FAIL" if more_db < -4 else "OK")
    assert words in found["notes"] and ("measured" in found["notes"]) == bool(words)


def test_a_measured_level_at_the_threshold_fails():
    found = one(measured_level_dbm=GOOD["threshold_dbm"], level_tolerance_db=100)
    assert found["verdict"] == "FAIL" and "not above the threshold" in found["notes"]


def test_the_shortfall_is_that_of_the_worse_direction():
    level_dbm = one(["rx_level_dbm"])["rx_level_dbm"]
    for lost_db in ((1, 2), (2, 1)):
        ab, ba = level_dbm - np.array(lost_db)
        found = one(["level_shortfall_db"], measured_level_dbm=ab, measured_level_ba_dbm=ba)
        assert found["level_shortfall_db"] == approx(2)
