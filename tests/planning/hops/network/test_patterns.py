"""Interference with patterns, classes, several carriers and terrain, against sums by hand."""

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from pytest import approx

import hopsheet as hs
from hopsheet.planning.hops.editions import edition_defaults
from hopsheet.planning.hops.network import shielding
from support.hops import table
from support.interference import CLIMATE, HIGH, LOW, RADIO, network
from support.tiles import write_grid

VICTIM = {"name": "victim", "lat_a": 0.3, "lon_a": 10.2, "lat_b": 0.1, "lon_b": 10.2}
PAIR = {"frequency_ghz": LOW, "frequency_b_ghz": HIGH}
DISH = {"antenna_model": "X", "gain_dbi": 38, "pattern_hh": "0:0 2:-20 20:-38 100:-65"}
DISH |= {"pattern_vv": "-180:-70 -20:-36 0:0 20:-44 180:-70"}
DISH |= {"pattern_hv": "0:-32 20:-52 100:-68", "pattern_vh": "0:-35 20:-55 100:-70"}


def pair(off_deg, victim=(), source=(), km=30):
    """The source points at the victim's B from `off_deg` off its axis."""
    line = Geodesic.WGS84.Direct(0.1, 10.2, off_deg, 1000 * km)
    aim = Geodesic.WGS84.Direct(0.1, 10.2, off_deg, 1000 * km - 2000)
    other = {"name": "source", "lat_a": line["lat2"], "lon_a": line["lon2"]}
    other |= {"lat_b": aim["lat2"], "lon_b": aim["lon2"]}
    return table(VICTIM | PAIR | dict(victim), other | PAIR | dict(source))


def discrimination_db(hops, km=30, ghz=LOW, **defaults):
    found = hs.plan(
        hops, ["interference_ab_dbm"], None, RADIO | CLIMATE | defaults, antennas=table(DISH)
    )
    return 30 + 2 * 38 - hs.free_space_loss(km, ghz) - found["interference_ab_dbm"][0]


def added(*losses_db):
    return -10 * np.log10(sum(10 ** (-loss_db / 10) for loss_db in losses_db))


X = {"antenna_model_b": "X"}


@pytest.mark.parametrize(
    ("off_deg", "victim", "source", "expected_db"),
    [
        (11, X | {"polarization": "H"}, {"polarization": "H"}, 29),
        (20, X | {"polarization": "V"}, {"polarization": "V"}, 36),
        (-20, X | {"polarization": "V"}, {"polarization": "V"}, 36),
        (150, X, {}, 36 + 34 * 130 / 160),
        (150, X | {"polarization": "H", "antenna_class_b": "ETSI 4"}, {}, 65),
        # The victim's HV with the source's VV, and the victim's HH with the source's VH.
        (
            20,
            X | {"polarization": "H"},
            {"polarization": "V", "antenna_model_a": "X"},
            added(52, 38 + 35),
        ),
        (0, X | {"polarization": "H"}, {"polarization": "V"}, added(32, 30)),
        (20, {"antenna_class_b": "ETSI 3"}, {}, 38 - 8),
        (150, {"antenna_class_b": "ETSI 3, FCC A"}, {}, 38 + 25),
        (45, {"antenna_class_b": "ETSI 2"}, {}, 38 - (12 - 7 * 25 / 30)),
        (20, {"antenna_class_b": 3, "polarization": "H"}, {"polarization": "V"}, added(43, 60)),
        (1, {"antenna_class_b": "ETSI 3"}, {}, 38 - hs.antenna_envelope(1, 38, LOW)),
        (50, {"antenna_class_b": "FCC A"}, {}, 42),
        (120, {"antenna_class_b": "FCC B2"}, {}, 60),
        (120, {"antenna_class_b": "FCC B"}, {}, 39),
        (120, {}, {}, 38 - hs.antenna_envelope(120, 38, LOW)),
    ],
)
def test_the_pattern_else_the_class_else_f699(off_deg, victim, source, expected_db):
    assert discrimination_db(pair(off_deg, victim, source)) == approx(expected_db, abs=0.01)


@pytest.mark.parametrize(("polarization", "gain_dbi"), [("H", -0.67), ("V", -7), (None, -0.67)])
def test_class_3_differs_by_polarization_at_38_ghz(polarization, gain_dbi):
    hop = {"frequency_ghz": 38, "frequency_b_ghz": 39, "polarization": polarization}
    hops = pair(40, hop | {"antenna_class_b": "ETSI 3"}, hop)
    assert discrimination_db(hops, ghz=38) == approx(38 - gain_dbi, abs=0.01)


def test_one_class_in_a_table_leaves_the_other_hops_as_they_were():
    hops = network(1, 60, 50, 10)
    hops["frequency_ghz"][0] = hops["frequency_b_ghz"][0] = 23
    hops["gain_a_dbi"][1] = np.nan
    columns = ["interference_dbm", "interferers", "threshold_degradation_db"]
    radio = {"noise_figure_db": 5, "adjacent_rejection_db": 25}
    plain = hs.plan(hops, columns, defaults=radio)
    mixed = hs.plan(hops | {"antenna_class_a": ["ETSI 3"] + [""] * 59}, columns, defaults=radio)
    assert np.isfinite(plain["interference_dbm"]).sum() > 40
    for name in columns:
        assert mixed[name] == approx(plain[name], abs=1e-9, nan_ok=True)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"pattern_hh": "0:0 5;-25"}, "antennas: X: pattern_hh: '5' is not degrees:dB"),
        ({"pattern_hh": "0:38 5:13"}, "none is above 0"),
        ({"pattern_hh": "0:0 500:-60"}, "within one turn"),
        ({"pattern_hh": None, "pattern_vv": None}, "needs pattern_hh or pattern_vv"),
    ],
)
def test_a_faulty_pattern_is_named(changes, words):
    with pytest.raises(ValueError, match=words):
        hs.plan(pair(20, X), defaults=RADIO, antennas=table(DISH | changes))


XPIC = {"carriers": 2, "xpic_gain_db": 20, "cross_polar_ci_db": 25, "xpd_db": 30}


def test_xpic_uses_both_polarizations():
    h, v = {"polarization": "H"}, {"polarization": "V"}
    assert discrimination_db(pair(0, h, v)) == approx(27, abs=0.02)
    assert discrimination_db(pair(0, h | XPIC, v)) == approx(0, abs=0.01)
    assert discrimination_db(pair(0, h, v | XPIC)) == approx(0, abs=0.01)
    assert discrimination_db(pair(0, h, v | XPIC | {"xpic": "no"})) == approx(27, abs=0.02)


def test_two_carriers_without_xpic_are_two_hops_side_by_side():
    for step_mhz, expected_db in ((14, 0), (-14, 0), (28, 3.01)):
        hops = pair(0, {"frequency_ghz": LOW + step_mhz / 1000}, {"carriers": 2})
        assert discrimination_db(hops) == approx(expected_db, abs=0.01)
    beside = pair(0, {"carriers": 2}, {"frequency_ghz": LOW + 0.014})
    assert discrimination_db(beside, ghz=LOW + 0.014) == approx(0, abs=0.01)


@pytest.fixture
def ridge(tmp_path, monkeypatch):
    """Level ground at 300 m, with a ridge of 350 m that runs north at 10.3 east."""
    heights = np.full((201, 251), 300, dtype=np.float32)
    heights[:, 150] = 350
    heights[60:70, 170] = np.nan
    write_grid(tmp_path / "ridge_dtm.tif", heights, 0.4, 10.0, 0.002)
    monkeypatch.setenv("HOPSHEET_TERRAIN", str(tmp_path))
    return heights


def shielded_db(hops, km=30, **defaults):
    free, hilly = (
        discrimination_db(hops, km, interference_terrain=word, **defaults) for word in ("no", "yes")
    )
    return hilly - free


def test_a_ridge_protects_by_the_diffraction_loss_of_that_path(ridge):
    hops = pair(90)
    source = dict(zip(hops[0], hops[2], strict=True))
    path = {"lat_a": source["lat_a"], "lon_a": source["lon_a"], "lat_b": 0.1, "lon_b": 10.2}
    path |= {"frequency_ghz": LOW, "polarization": "V", "height_a_m": 40, "height_b_m": 40}
    loss_db = hs.plan(table(path), ["diffraction_loss_db"])["diffraction_loss_db"][0]
    assert 20 < loss_db < 40
    assert shielded_db(hops) == approx(loss_db, abs=0.02)
    assert shielded_db(hops, ground_b_m=500) == approx(0, abs=1e-9)
    assert shielded_db(hops, ground_b_m=100) == approx(loss_db, abs=0.02)
    assert shielded_db(hops, height_a_m=0, height_b_m=0, k=0.25) == approx(50)
    assert dict(edition_defaults(newest=True))["interference_terrain"] == "yes"


def test_unknown_terrain_protects_nobody(ridge):
    assert shielded_db(pair(50)) > 20
    for hops in (pair(39.5), pair(90, km=40)):  # Over the void, and off the tile.
        assert shielded_db(hops) == approx(0, abs=1e-9)
    assert shielded_db(pair(90), height_b_m=None) == approx(0, abs=1e-9)


def test_too_many_pairs_are_refused_before_any_is_sampled(ridge, monkeypatch):
    monkeypatch.setattr("hopsheet.planning.hops.network.exposure._MOST_PAIRS", 0)
    with pytest.raises(ValueError, match="the limit is 0: set it to no"):
        shielded_db(pair(90))


def test_with_no_tiles_the_assumptions_say_so():
    found = hs.plan(pair(90), ["assumptions"], None, RADIO | {"interference_terrain": "yes"})
    assert "has no elevation tiles" in found["assumptions"][0]
    assert shielded_db(pair(90)) == approx(0, abs=1e-9)
    assert dict(edition_defaults(newest=True))["interference_terrain"] == "no"


@pytest.fixture
def sampled(monkeypatch):
    counts, cut = [], shielding.cut
    monkeypatch.setattr(
        shielding, "cut", lambda *given: counts.append(len(given[1])) or cut(*given)
    )
    return counts


def test_only_the_pairs_that_matter_are_sampled(ridge, sampled):
    assert shielded_db(pair(90), tx_power_dbm=-20) == approx(0, abs=1e-9) and not sampled


@pytest.mark.parametrize("changes", [{}, XPIC, {"carriers": 2}])
def test_quiet_channels_agrees_with_plan_and_samples_a_path_once(ridge, sampled, changes):
    victim = X | {"polarization": "H", "antenna_class_a": "ETSI 3"} | changes
    source = {"polarization": "V", "antenna_class_a": "FCC A"}
    tables = {
        "defaults": RADIO | CLIMATE | {"interference_terrain": "yes"},
        "antennas": table(DISH),
    }
    tried = hs.quiet_channels(pair(90, victim, source), "victim", "F.383", **tables)
    assert 0 < sum(sampled) <= 4
    for row in np.flatnonzero(tried["channel"] == 1):
        tuned = victim | {name: tried[name][row] for name in PAIR}
        found = hs.plan(pair(90, tuned, source), ["interference_dbm"], **tables)
        levels_dbm = [tried["interference_dbm"][row], tried["caused_dbm"][row]]
        assert levels_dbm == approx(found["interference_dbm"], abs=1e-6)


def test_a_channel_with_no_duplex_is_listed_once():
    hop = {"frequency_ghz": 57.25, "frequency_b_ghz": None}
    tried = hs.quiet_channels(pair(0, hop, hop), "victim", "F.1497/500", defaults=RADIO)
    assert sorted(tried["channel"]) == list(range(1, 15)) and tried["channel"][-1] == 1
