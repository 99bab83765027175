"""The readers of pattern files, and a pattern's text in a cell."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hopsheet.files import antenna_patterns
from hopsheet.files.antenna_patterns import antenna_from, read_antenna
from hopsheet.planning.hops.equipment.antenna_table import fitted_antennas, own_antennas
from hopsheet.radio.equipment.patterns import curve_text, folded, parse_curve
from hopsheet.reader.tables.bundle import Tables
from support.patterns import CUTS, nsma, old_nsma, planet

ANGLES = np.arange(0, 180.1, 0.5)


def read(text, encoding="utf-8"):
    return antenna_from(text.encode(encoding), "dish.txt")


def worse_side(points, angles=ANGLES):
    return np.maximum(*(np.interp(side * angles, *np.transpose(points)) for side in (1, -1)))


@pytest.mark.parametrize(
    "text",
    [
        nsma(),
        nsma().lower(),
        nsma().replace(",", ";").replace(".", ","),
        nsma("DBD/DBI", 36.35, lambda db: db + 38.5),
        nsma("DBI/DBD", 38.5, lambda db: db + 36.35),
        nsma("DBI/LIN", 38.5, lambda db: 10 ** (db / 20)),
        nsma().replace("ENDFIL:", "ENDFIL"),
        old_nsma(),
        old_nsma() + "ELHV 0\nELVV 0\nELVH 0\n",
        "\n" + old_nsma().replace("NONE", "").replace("\n", "\r"),
    ],
    ids=range(10),
)
def test_both_generations_of_nsma_give_all_four_envelopes(text):
    row = read(text)
    names = "band_low_ghz", "band_high_ghz", "gain_dbi", "beamwidth_deg", "xpd_db"
    assert [row[name] for name in names] == [5.925, 6.425, 38.5, 1.9, 32]
    assert row["antenna_model"].upper() == "MU6-59" and not row["remarks"]
    for name, points in CUTS.items():
        curve = parse_curve(row[f"pattern_{name.lower()}"])
        assert curve.at(ANGLES) == approx(worse_side(points), abs=0.006)


@pytest.mark.parametrize("tolerance", ["0.5", "1.5", "1"])
def test_a_tolerance_is_no_decimal_fraction(tolerance):
    row = read(nsma(gain=f"38,{tolerance}").replace("AZWIDT:,1.9", f"AZWIDT:,2,{tolerance}"))
    assert (row["gain_dbi"], row["beamwidth_deg"]) == (38, 2)
    assert ("tolerance" in row["remarks"]) == (tolerance == "1")


def test_planet_may_name_its_cuts():
    text = planet().replace("HORIZONTAL 360", "HORIZONTAL 360 CO-POLAR")
    row = read(text + "HORIZONTAL 2 CROSS-POLAR\n0 30\n180 60\n")
    assert row["pattern_hh"] == read(planet())["pattern_hh"]
    assert (row["pattern_hv"], row["xpd_db"]) == ("0:-30 180:-60", 30)


def test_several_frequencies_give_their_worst():
    row = read(nsma(frequencies=(5925, 6425)), "utf-16")
    assert row["pattern_vh"] == "0:-34 180:-69" and "worst of" in row["remarks"]
    assert row["diameter_m"] == 1.8
    assert read(nsma().replace("ANTWID:,1.8", "ANTWID:,6"))["diameter_m"] is None


@pytest.mark.parametrize("gain", ["36.35", "36,35 dBd", "38.5 dBi"])
def test_planet_has_losses_and_its_bare_gain_is_dbd(gain):
    row = read(planet(gain))
    assert row["gain_dbi"] == 38.5 and ("no unit" in row["remarks"]) == (gain == "36.35")
    assert parse_curve(row["pattern_hh"]).at(ANGLES) == approx(worse_side(CUTS["HH"]), abs=0.006)
    assert row["pattern_hv"] is None and "main lobe" in row["remarks"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no NSMA or Planet"),
        (nsma()[:-40], "has 1 points, and announces 3"),
        (nsma().partition("PATCUT:,AZ\r\nPOLARI:,V/V")[0], "3 cuts, and NUMCUT announces 5"),
        (nsma().replace("GUNITS", "UNITS"), "GUNITS"),
        (nsma(level=lambda db: -db), "65 dB above the antenna's peak"),
        (nsma().replace("20,-38.0", "20,x"), "line 30 is not an angle and a level"),
        (nsma().replace("180,", "90,"), "does not reach"),
        (nsma(gain=385), "gain_dbi as 385"),
        (old_nsma().replace("M00000\n", ""), "9 lines before its first cut"),
        (planet("high"), "no gain"),
        (planet().replace("FREQUENCY", "COMMENT"), "no frequency"),
        (planet()[:1000], "announces 360"),
    ],
    ids=range(12),
)
def test_a_faulty_file_is_refused_with_its_cause(text, words):
    with pytest.raises(ValueError, match=words):
        read(text)


def test_a_model_with_no_name_takes_that_of_its_file():
    for name in ("n/a", "", "-", "\x1b"):
        assert read(nsma().replace("MU6-59", name))["antenna_model"] == "dish"


def test_the_limits_of_size(tmp_path, monkeypatch):
    (path := tmp_path / "dish.adf").write_text(nsma())
    for limit in ("MOST_BYTES", "MOST_POINTS", "MOST_CUTS"):
        with monkeypatch.context() as patch, pytest.raises(ValueError, match=r"dish\.adf: .*limit"):
            patch.setattr(antenna_patterns, limit, 3)
            read_antenna(path)


def test_a_fine_pattern_fits_a_cell_and_is_nowhere_lower():
    angles = np.linspace(-180, 180, 36_001)
    levels = -np.minimum(np.abs(angles), 60) - 15 * np.sin(angles * 2.1) ** 2
    text = curve_text(folded(angles, levels))
    assert len(text) <= 8000
    assert (parse_curve(text).at(np.abs(angles)) >= levels - 0.011).all()
    assert parse_curve(text).at(0.5) == approx(levels[18_050], abs=0.2)


def test_a_step_survives_folding():
    curve = parse_curve("-180:-55 -30:-55 -30:-36 0:0 20:-36 20:-55 180:-55")
    assert curve.at(np.array([29.99, 30.01])) == approx([-36, -55], abs=0.02)


WORDS = [
    "",
    "-",
    ",",
    ";",
    " ",
    "\n",
    ":",
    "0",
    "360",
    "-360",
    "1e999",
    "9" * 400,
    "nan",
    "1e-320",
    "٣",
]
WORDS += ["PATCUT:,AZ", "\nHH 2\n", "\nHORIZONTAL\n", "\0", "\x0b", "\x85", "=", "n/a", "#N/A"]
EDITS = st.tuples(st.integers(0, 400), st.sampled_from(WORDS) | st.text(max_size=3))


@given(st.sampled_from([0, 1, 2]), st.lists(EDITS, max_size=5))
def test_a_damaged_file_is_refused_or_gives_a_row_that_the_table_reads(which, edits):
    short = "NAME X\nFREQUENCY 900\nGAIN 9\nH_WIDTH 60\nHORIZONTAL 3\n0 0\n180 20\n270 9\n"
    pieces = re.split(r"([\s,:]+)", [nsma(), old_nsma(), short][which])
    for at, word in edits:
        pieces[at % len(pieces)] = word
    try:
        row = antenna_from("".join(pieces).encode(errors="replace"), "dish.txt")
    except ValueError as error:
        assert re.match("it |the cut|line |GUNITS", str(error))
        return
    antennas = own_antennas(Tables(antennas=[list(row), list(row.values())]))
    assert len(fitted_antennas(antennas, np.array([0])).patterns) == 1


@given(st.lists(st.tuples(st.integers(-180, 180), st.integers(-90, 0)), max_size=12))
def test_a_cell_holds_the_worse_side_of_its_cut(points):
    points = sorted([(-180, -50), *points, (180, -60)], key=lambda point: point[0])
    curve = parse_curve(curve_text(folded(*np.transpose(points).astype(float))))
    between = ANGLES[:-1] + 0.25
    assert curve.at(between) == approx(worse_side(points, between), abs=0.011)
