"""A failing hop's notes tell its cure, and a hop with the cure typed in passes."""

import re
from collections import Counter

import numpy as np
import pytest

import hopsheet as hs
from hopsheet.files import example
from hopsheet.planning.earth_stations import STATIONS
from hopsheet.planning.hops import HOPS
from hopsheet.sheet.spill import table_spill
from support.hops import GOOD, PROFILE, one, table

NUMBER = r"(\d+(?:\.\d+)?)"
#: What each check says when it fails.
BLOCKED = "clearance at|above max_height_m|diversity antenna is|leaves no room"
WEAK = "availability misses|no fade margin|must carry|is carried for|errored seconds|whole fade"


def with_cure(hop, notes):
    """The hop as a planner would change it on reading the notes, and the kinds of cure."""
    hop, kinds = dict(hop), set()
    for end, height in re.findall(rf"(?:raise|lower|and) ([AB]) to {NUMBER} m", notes):
        hop[f"height_{end.lower()}_m"] = float(height)
        kinds.add("heights")
    if found := re.search(rf"{NUMBER} m dish(?:es)?(?: \({NUMBER} dBi\))?(?: at ([AB]))?", notes):
        for end in (found[3] or "ab").lower():
            hop[f"diameter_{end}_m"] = float(found[1])
            if hop.get(f"gain_{end}_dbi"):
                hop[f"gain_{end}_dbi"] = float(found[2])
        kinds.add("dishes")
    for kind, pattern in (
        ("carriers", rf"set carriers to {NUMBER}"),
        ("diversity_spacing_m", rf"\(diversity_spacing_m {NUMBER}\)"),
    ):
        if found := re.search(pattern, notes):
            hop[kind] = float(found[1])
            kinds.add(kind)
    if "vertical polarization" in notes:
        hop["polarization"] = "V"
        kinds.add("polarization")
    if found := re.search(rf"takes {NUMBER} dB more power", notes):
        # As a power, the most of it would be beyond the limits of the input.
        hop["other_loss_db"] -= float(found[1])
        kinds.add("power")
    return hop, kinds


def random_hop(random, name):
    def pick(*choices):
        return choices[random.integers(len(choices))]

    frequency_ghz = pick(4, 6, 8, 11, 18, 23)
    hop = GOOD | {
        "name": name,
        "height_a_m": round(random.uniform(8, 80), 1),
        "height_b_m": round(random.uniform(8, 80), 1),
        "frequency_ghz": frequency_ghz,
        "frequency_b_ghz": pick(None, frequency_ghz * 1.04),
        "polarization": pick("V", "H", None),
        "tx_power_dbm": random.uniform(10, 30) + 30,
        "threshold_dbm": -72 - 34,
        "other_loss_db": 64,
        "rain_rate_mm_h": random.uniform(5, 70),
        "dn1": random.uniform(-900, -200),
        "target_pct": pick(99.9, 99.99, 99.999),
        "max_height_m": pick(None, None, 55.5),
        "max_diameter_m": pick(None, 1.8),
        "diversity_spacing_m": pick(None, None, None, 12),
        "ses_objective_s_month": pick(None, None, 100),
        "rain_edition": pick(17, 18),
    }
    for end in "ab":
        gain_dbi, size_m = pick((None, 0.6), (None, 1.2), (random.uniform(28, 38), None))
        hop |= {f"gain_{end}_dbi": gain_dbi, f"diameter_{end}_m": size_m}
    radio = {"radio_model": "Generic 11 GHz 40 MHz", "frequency_ghz": 11, "frequency_b_ghz": None}
    radio |= {"tx_power_dbm": None, "threshold_dbm": None, "required_capacity_mbit_s": 150}
    if random.random() < 0.2:
        return hop | radio | {"other_loss_db": 3}
    return hop | pick({}, {"bit_rate_mbit_s": 100, "required_capacity_mbit_s": pick(80, 250)})


def planned(hops, profiles=None, **tables):
    if profiles is None:
        points = PROFILE[1:]
        profiles = [PROFILE[0], *([hop["name"], *point[1:]] for hop in hops for point in points)]
    results = hs.plan(table(*hops), ["verdict", "notes"], profiles, **tables)
    return list(zip(*results.values(), strict=True))


@pytest.mark.parametrize("seed", range(3))
def test_a_hop_with_its_cure_passes(seed):
    random = np.random.default_rng(seed)
    hops = [random_hop(random, f"hop {n}") for n in range(400)]
    before = planned(hops)
    cured, kinds = zip(*map(with_cure, hops, (notes for _, notes in before)), strict=True)
    cases = zip(cured, before, planned(cured), kinds, strict=True)
    for hop, (verdict, notes), (_, after), applied in cases:
        assert verdict == "FAIL" or not applied
        # The library's radios have no loss to spare that would stand for more power.
        if not re.search("(?<!or )find a relay|no power", notes) and hop["other_loss_db"] >= 0:
            assert not re.search(f"{BLOCKED}|{WEAK}", after), (notes, after)
    counts = Counter(kind for applied in kinds for kind in applied)
    assert len(counts) == 6 and counts["heights"] > 100 and counts["dishes"] > 50


def test_a_cure_does_not_depend_on_the_other_hops():
    random = np.random.default_rng(5)
    hops = [random_hop(random, f"hop {n}") for n in range(30)]
    assert planned(hops) == [planned([hop])[0] for hop in hops]


def test_the_cure_is_the_least_that_serves():
    hops = [dict(example.HOPS[2]), example.HOPS[1] | {"other_loss_db": 25}]
    tables = {"profiles": example.profiles(), "defaults": example.DEFAULTS}
    low, weak = (notes for _, notes in planned(hops, **tables))
    assert low.endswith("; raise A to 41 m")
    hops[0]["height_a_m"], size_m = 40, float(re.search(rf"{NUMBER} m dishes reach", weak)[1])
    smaller_m = max(size for size in (0.6, 0.9, 1.2, 1.8) if size < size_m)
    hops[1] |= {"diameter_a_m": smaller_m, "diameter_b_m": smaller_m}
    assert [verdict for verdict, _ in planned(hops, **tables)] == ["FAIL", "FAIL"]


def test_a_sound_table_is_not_searched_for_cures(monkeypatch):
    monkeypatch.setattr(HOPS, "cures", None)
    expected = one()
    monkeypatch.setattr(HOPS, "cures", lambda *_: pytest.fail("searched"))
    assert one()["notes"] == expected["notes"] == ""


@pytest.mark.parametrize(
    ("changes", "pattern", "name"),
    [
        ({"overload_dbm": -33.3}, "set atpc_db to", "atpc_db"),
        ({"overload_dbm": -40, "atpc_db": 3, "tx_power_b_dbm": 33}, "set atpc_db to", "atpc_db"),
        ({"xpd_db": 20, "cross_polar_ci_db": 25, "target_pct": 90}, "an xpd_db of", "xpd_db"),
        (
            {"bit_rate_mbit_s": 200, "modulation": "16QAM", "bandwidth_mhz": 28},
            "a bandwidth_mhz of",
            "bandwidth_mhz",
        ),
    ],
)
def test_a_figure_that_a_note_gives_passes(changes, pattern, name):
    found = one(**changes)
    assert found["verdict"] == "FAIL"
    value = float(re.search(rf"{pattern} {NUMBER}", found["notes"])[1])
    assert one(**changes | {name: value})["verdict"] == "OK"
    assert one(**changes | {name: value - 1})["verdict"] == "FAIL"


def test_less_power_cures_an_overload():
    less_db = float(re.search(rf"power by {NUMBER} dB", one(overload_dbm=-33.3)["notes"])[1])
    assert one(overload_dbm=-33.3, tx_power_dbm=30 - less_db)["verdict"] == "OK"


@pytest.mark.parametrize("required_mbit_s", [250, 300, 500])
def test_a_radio_of_the_library_is_cured(required_mbit_s):
    hop = GOOD | {"tx_power_dbm": None, "threshold_dbm": None, "frequency_ghz": 11}
    hop |= {"gain_a_dbi": None, "gain_b_dbi": None, "diameter_a_m": 0.6, "diameter_b_m": 0.6}
    hop |= {"radio_model": "Generic 11 GHz 40 MHz", "xpd_db": 30, "target_pct": 99.95}
    hop |= {"required_capacity_mbit_s": required_mbit_s}
    [(verdict, notes)] = planned([hop])
    cured, kinds = with_cure(hop, notes)
    assert verdict == "FAIL" and "dishes" in kinds, notes
    assert planned([cured])[0][0] == "OK"


def test_a_cure_allows_for_the_interference_that_is_deducted():
    radio = {"bandwidth_mhz": 28, "noise_figure_db": 5, "deduct_interference": "yes"}
    hops = [
        example.hop("North Ridge", "East Gap", (60, 60), 11, 0.6) | radio,
        example.hop("Lakeview", "East Gap", (90, 90), 11, 0.6) | radio,
    ]
    tables = {"profiles": example.profiles(hops), "defaults": [["name", "value"], ["k", 1.33]]}
    hops[0] |= {"other_loss_db": 20}
    hops[1] |= {"tx_power_dbm": -10}
    verdict, notes = planned(hops, **tables)[0]
    assert verdict == "FAIL" and "interference takes" in notes
    cured, kinds = with_cure(hops[0], notes)
    assert kinds and planned([cured, hops[1]], **tables)[0][0] == "OK"


def test_each_tower_of_a_hop_with_a_passive_repeater_clears_its_own_leg():
    hop = GOOD | {"distance_km": None, "height_a_m": 10, "height_b_m": 5, "other_loss_db": 64}
    hop |= {"repeater_leg_a_km": 20, "repeater_leg_b_km": 20, "repeater_height_m": 40}
    hop |= {"passive_gain_db": 130, "tx_power_dbm": 60, "threshold_dbm": -100}
    points = ([f"hop leg {leg}", *point[1:]] for leg in (1, 2) for point in PROFILE[1:])
    profiles = [PROFILE[0], *points]
    [(_, notes)] = planned([hop], profiles)
    assert re.search(r"raise A to \d+ m and B to \d+ m", notes)
    assert not re.search(BLOCKED, planned([with_cure(hop, notes)[0]], profiles)[0][1])


@pytest.mark.parametrize("place", [{}, {"lat_a": 50, "lon_a": 8, "lat_b": 50.1, "lon_b": 8}])
def test_with_no_terrain_the_first_note_gives_the_command(place):
    [notes] = hs.plan(table({"name": "hop", "frequency_ghz": 6} | place))["notes"]
    assert "hopsheet terrain download" in notes.split("; ")[0]


@pytest.mark.parametrize("schema", [HOPS, STATIONS], ids=["hops", "stations"])
def test_each_input_that_is_asked_for_is_explained(schema):
    assert {name for name in schema.hints if name and " " not in name} <= set(schema.inputs)
    plan = hs.plan if schema is HOPS else hs.plan_satellite
    results = [name for name, result in schema.results.items() if result.public]
    [notes] = plan(table({"name": "empty", "frequency_ghz": None}), results)["notes"]
    [asked] = [note for note in notes.split("; ") if note.startswith("add ")]
    assert asked.endswith(")") and asked.count("(") > 8


def test_n0_is_explained():
    notes = one(mode="troposcatter", height_a_m=5, height_b_m=5)["notes"]
    assert "n0 (sea-level refractivity, from the map in ITU-R P.617" in notes


def test_interference_that_takes_a_fast_mode_fails_the_hop():
    """The hop itself stays up, in its slowest mode."""
    radio = {"radio_model": "Generic 11 GHz 40 MHz", "tx_power_dbm": None, "threshold_dbm": None}
    hop = example.hop("North Ridge", "East Gap", (60, 60), 11, 1.2) | radio
    hop |= {"target_pct": 99.9, "peak_capacity_mbit_s": 280, "peak_target_pct": 99.99}
    other = example.hop("Lakeview", "East Gap", (90, 90), 11, 0.6) | radio
    profiles = example.profiles([hop, other])
    seen = set()
    for power_dbm in range(-20, 21, 4):
        hops = [hop, other | {"tx_power_dbm": power_dbm}]
        deducted = [one | {"deduct_interference": "yes"} for one in hops]
        verdict, notes = planned(deducted, profiles)[0]
        assert planned(hops, profiles)[0][0] == verdict
        seen.add("280 Mbit/s is carried" in notes and "availability misses" not in notes)
    assert seen == {True, False}


def test_a_cell_keeps_what_fails_and_its_cure():
    random = np.random.default_rng(7)
    hops = [random_hop(random, f"hop {n}") | {"dn1": None} for n in range(300)]
    profiles = [PROFILE[0], *([hop["name"], *point[1:]] for hop in hops for point in PROFILE[1:])]
    results = hs.plan(table(*hops), ["notes"], profiles)
    cells = [cell for [cell] in table_spill(results)]
    assert sum(len(notes) > 255 for notes in results["notes"]) > 100
    for hop, notes, cell in zip(hops, results["notes"], cells, strict=True):
        assert len(cell) <= 255 and "…" not in cell
        assert with_cure(hop, cell) == with_cure(hop, notes)
        if "more in the report" not in cell:
            assert cell.count("; ") == notes.count("; ")
        if re.search(f"{BLOCKED}|{WEAK}", notes):
            assert re.match(f"[^;]*({BLOCKED}|{WEAK})", cell)


def test_a_height_is_also_advised_in_feet_where_the_column_has_them():
    hop = {name: cell for name, cell in GOOD.items() if not name.startswith("height")}

    def planned(feet):
        return hs.plan(table(hop | {"Height A (ft)": feet, "Height B (ft)": 200}), None, PROFILE)

    advised = re.search(rf"raise A to {NUMBER} m \({NUMBER} ft\)", planned(60)["notes"][0])
    assert float(advised[2]) * 0.3048 == pytest.approx(float(advised[1]), abs=0.002)
    assert planned(float(advised[2]))["verdict"][0] == "OK"


def test_a_shortened_note_keeps_the_doubt_about_a_cell():
    hop = {name: cell for name, cell in GOOD.items() if name != "frequency_ghz"}
    results = hs.plan(table(hop | {"Frequency (MHz)": 13, "height_a_m": 5}), None, PROFILE)
    [note] = results.within("notes", 160)
    assert "13 MHz: is it GHz?" in note and "more in the report" in note
