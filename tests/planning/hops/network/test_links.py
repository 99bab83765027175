"""A row for each direction gives what one row for the link does."""

import numpy as np
import pytest

import hopsheet as hs
from hopsheet.planning.hops import HOPS
from hopsheet.planning.tables import read_rows
from hopsheet.reader.tables.bundle import Tables
from support.hops import table
from support.interference import CLIMATE, HEADER, HIGH, LINE, LOW, RADIO
from support.tables import planned

DEFAULTS = RADIO | CLIMATE | {"route": "North", "polarization": "V"}
#: The last hop sends high where the one before it sends low.
ONE_ROW = [*LINE, ["four", 0.9, 10, 0.9, 10.3, LOW, HIGH]]
TWO_ROWS = [HEADER[:-1]] + [
    row
    for name, lat_a, lon_a, lat_b, lon_b, go, back in ONE_ROW[1:]
    for row in ([name, lat_a, lon_a, lat_b, lon_b, go], [name, lat_b, lon_b, lat_a, lon_a, back])
]


@pytest.mark.parametrize(
    "columns",
    [
        "interference_dbm interferers threshold_degradation_db",
        "route_hops route_length_km route_availability_pct route_outage_min_year",
    ],
)
def test_both_rows_have_the_links_result(columns):
    expected = planned(ONE_ROW, columns, defaults=DEFAULTS)
    found = planned(TWO_ROWS, columns, defaults=DEFAULTS)
    assert found[::2] == expected and found[1::2] == expected


def test_each_direction_keeps_its_own_interference_and_conflicts():
    columns = "interference_ab_dbm interference_ba_dbm high_end high_low_conflict"
    expected = planned(ONE_ROW, columns, defaults=DEFAULTS)
    found = planned(TWO_ROWS, columns, defaults=DEFAULTS)
    assert found[::2] == expected and "sends" in expected[-1][-1]
    assert [row[1::-1] for row in found[1::2]] == [row[:2] for row in expected]


def test_the_channels_of_a_link_are_ranked_alike():
    one, two = (
        hs.quiet_channels(rows, hop, "F.383", defaults=DEFAULTS)
        for rows, hop in ((ONE_ROW, 2), (TWO_ROWS, 3))
    )
    for name in ("frequency_ghz", "interference_dbm", "caused_dbm"):
        np.testing.assert_allclose(two[name], one[name])


@pytest.mark.parametrize(
    ("hops", "links"),
    [
        ([("X", "Y", 18, None), ("Y", "Z", 18, None), ("Y", "X", 19, None)], [0, 1, 0]),
        ([("X", "Y", 18, None), ("X", "Y", 19, None)], [0, 1]),
        ([("X", "Y", 18, None), ("Y", "X", 80, None), ("X", "Y", 71, None)], [0, 1, 1]),
        (
            [
                ("X", "Y", 18.1, None),
                ("X", "Y", 18, None),
                ("Y", "X", 19, None),
                ("Y", "X", 19.1, None),
            ],
            [0, 1, 1, 0],
        ),
        ([("X", "Y", 18, 19), ("Y", "X", 19, 18), ("Y", "X", 19.1, 18.1)], [0, 0, 2]),
        ([("X", "Y", None, None), ("y", "x", None, None), (None, None, 18, None)], [0, 0, 2]),
    ],
)
def test_which_rows_are_one_link(hops, links):
    rows = [["site_a", "site_b", "frequency_ghz", "frequency_b_ghz"], *hops]
    assert read_rows(HOPS, Tables(rows))["link"].tolist() == links


@pytest.mark.parametrize(
    ("back", "what"),
    [
        ({}, ""),
        ({"height_a_m": 10, "height_b_m": 30}, "heights"),
        ({"diameter_b_m": 1.2, "polarization": "H"}, "antennas, polarization"),
    ],
)
def test_rows_of_one_link_that_contradict_each_other_have_a_note(back, what):
    def row(name, a, b, ghz, heights_m, dishes_m):
        names = "name site_a site_b frequency_ghz height_a_m height_b_m diameter_a_m diameter_b_m"
        cells = name, a, b, ghz, *heights_m, *dishes_m
        return dict(zip(names.split(), cells, strict=True)) | {"polarization": "V"}

    go = row("go", "Hume", "Hill", 71.5, (10, 30), (0.3, 0.6))
    notes = hs.plan(table(go, row("back", "Hill", "Hume", 81.5, (30, 10), (0.6, 0.3)) | back))
    for note in notes["notes"]:
        assert note.partition("but it differs in ")[2].partition(";")[0] == what
