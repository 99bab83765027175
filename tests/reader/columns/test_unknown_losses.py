"""A column in dB that is not understood never counts as 0."""

import re

import pytest

import hopsheet
from support.tables import judged

SOUND = {
    "distance_km": 10, "frequency_ghz": 11, "polarization": "V", "tx_power_dbm": 24,
    "diameter_a_m": 1.2, "diameter_b_m": 1.2, "threshold_dbm": -70, "ground_a_m": 300,
    "ground_b_m": 300, "height_a_m": 40, "height_b_m": 40, "obstacle_km": 5, "obstacle_m": 280,
    "surveyed": "yes", "rain_rate_mm_h": 30, "dn1": -250, "roughness_m": 80,
}  # fmt: skip


def hop(*columns):
    return [list(row) for row in zip(*SOUND.items(), *columns, strict=True)]


@pytest.mark.parametrize(
    "column",
    [
        ("Radome (dB)", 0.7), ("Combiner", 3.5), ("Combiner", "3,5 dB"), ("Widget", "2 dB"),
        ("Common attenuator (dB) S1", 10), ("ice_db", 2), ("Polarizer loss", 1), ("Radome A", 1),
        ("Interference margin (dB)", 3), ("Required fade margin", 30), ("Radome (dB)", "tbc"),
        ("Obstruction loss (dB)", 6), ("Total loss A (dB)", 2),
    ],
)  # fmt: skip
def test_an_unknown_loss_makes_the_hop_incomplete(column):
    verdict, notes = judged(hop(column))
    assert verdict == "INCOMPLETE" and column[0] in notes and "--meaning" in notes
    assert judged(hop(column), meanings={column[0]: "ignore"}) == judged(hop())
    # A workbook has no flags, so the rest of the advice must serve there.
    assert judged(hop((column[0], None))) == judged(hop())
    advised = re.search(r"rename it (\w+)", notes)[1]
    assert "rename it" not in judged(hop((advised, column[1])))[1]


@pytest.mark.parametrize(
    "column",
    [
        ("Price", 900), ("Front to back (dB)", 64), ("F/B ratio (dB)", 64), ("Radome", "yes"),
        ("Return loss A (dB)", 18), ("Effective fade margin (dB)", 38), ("FSL (dB)", 133),
        ("Rain attenuation (dB)", 12), ("Radome (dB)", 0), ("Radome (dB)", None),
        ("Net path loss (dB)", 60), ("Radome price", 200), ("Radome diameter (m)", 1.2),
        ("Packet loss (%)", 0.1), ("SNR (dB)", 40), ("Combiner type", 2),
    ],
)  # fmt: skip
def test_a_column_that_cannot_matter_leaves_the_hop_sound(column):
    assert judged(hop(column))[0] == "OK"


@pytest.mark.parametrize(("meaning", "lost"), [("other_loss_db", 2), ("loss_a_db", 2), ("loss", 4)])
def test_a_meaning_adds_the_loss_to_the_others(meaning, lost):
    others = ("Feeder loss A (dB)", 1), ("loss_b_db", 1), ("other_loss_db", 1)
    [before] = hopsheet.plan(hop(*others), "rx_level_dbm")["rx_level_dbm"]
    rows, meanings = hop(*others, ("Radome (dB)", 2)), {"Radome (dB)": meaning}
    after = hopsheet.plan(rows, ["rx_level_dbm", "verdict"], meanings=meanings)
    assert [column[0] for column in after.values()] == [pytest.approx(before - lost), "OK"]


def test_an_unknown_loss_among_the_sites_counts_too():
    sites = [["Site", "Radome (dB)"], ["Alder", 1], ["Birch", 0]]
    assert judged(hop(("site_a", "Alder"), ("site_b", "Birch")), sites=sites)[0] == "INCOMPLETE"
