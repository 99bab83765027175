"""The data sheet, against `plan` and its own arithmetic."""

import numpy as np
import pytest

import hopsheet
from hopsheet.catalog import Number, Text
from hopsheet.geodata.climate_maps import file_of
from hopsheet.planning.hops import HOPS
from hopsheet.report.datasheet_layout import PARTS
from hopsheet.report.formatting import figure
from hopsheet.sheet.formulas import FORMULAS
from support.hops import GOOD, PROFILE, one, table

TWO_WAY = {"frequency_b_ghz": 7, "tx_power_b_dbm": 20, "threshold_b_dbm": -70, "loss_a_db": 2}
TWO_WAY |= {"gain_b_dbi": None, "diameter_b_m": 1.2, "other_loss_db": 1, "height_a_m": 45}


def sheet(profiles=PROFILE, **changes):
    """Each line by its item."""
    columns = hopsheet.data_sheet(table(GOOD | changes), profiles=profiles)
    lines = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    return {line["item"]: line for line in lines}


def test_every_line_names_a_column():
    named = {line.column.format(a="a", b="b") for part in PARTS for line in part.lines}
    assert named <= set(HOPS.columns())


def test_each_value_is_that_of_plan_in_its_direction():
    lines = [line for line in sheet(**TWO_WAY).values() if isinstance(line["value"], float)]
    assert len(lines) > 45
    names = {way: name for name, way in HOPS.one_way_columns().items()}
    for line in lines:
        column = line["column"]
        sides = {"value": names.get((column, False), column)}
        if (column, True) in names and "_a_" not in column and "_b_" not in column:
            sides["value_b"] = names[column, True]
        for side, name in sides.items():
            exact, step = one([name], **TWO_WAY)[name], 10.0 ** -HOPS.columns()[name].decimals
            assert (line[side] or line["value"]) == pytest.approx(exact, abs=step), name


@pytest.mark.parametrize("side", ["value", "value_b"])
def test_the_budget_adds_up_in_each_direction(side):
    v = {item: line[side] for item, line in sheet(**TWO_WAY).items()}
    sums = {
        "EIRP": v["Transmitter power"] - v["Transmit feeder loss"] + v["Transmit antenna gain"],
        "Path loss": v["Free-space loss"] + v["Gas loss"] + v["Diffraction loss"],
        "Received level": (v["EIRP"] - v["Path loss"] - v["Other loss"])
        + (v["Receive antenna gain"] - v["Receive feeder loss"]),
        "Fade margin": v["Received level"] - v["Receiver threshold"],
    }
    assert {item: v[item] for item in sums} == pytest.approx(sums, abs=0.2)
    expected = {"value": (6, 30, -70), "value_b": (7, 20, -72)}[side]
    assert (v["Frequency"], v["Transmitter power"], v["Receiver threshold"]) == expected


def test_like_directions_are_shown_once():
    lines = sheet()
    assert (lines["LINK BUDGET"]["value_b"], lines["Fade margin"]["value_b"]) == ("", "")
    assert sheet(**TWO_WAY)["LINK BUDGET"]["value_b"] == "B to A"


def test_each_value_says_where_it_came_from():
    lines = sheet(k_min=0.5, diversity_spacing_m=10)
    items = "Low K", "Usual K", "Ground above sea level", "Free-space loss", "diversity spacing"
    methods = ["given", "default", "terrain", "ITU-R P.525", "given"]
    assert [lines[item]["method"] for item in items] == methods
    assert lines["Free-space loss"]["unit"] == "dB"
    assert "space diversity" in lines["Availability, year"]["method"]


def test_what_was_given_is_shown_as_it_was_typed():
    typed = {"frequency_ghz": 6.25654, "threshold_ber": 1e-10, "target_pct": 99.99985}
    typed |= {"diversity_separation_mhz": 29.65, "height_b_m": 30.48}
    lines = {line["column"]: line for line in sheet(**typed, k_min=2 / 3).values()}
    assert lines["height_a_m"]["value_b"] == typed.pop("height_b_m")
    assert {name: lines[name]["value"] for name in typed} == typed
    assert lines["k_min"]["value"] == 0.667


def test_climate_is_typed_or_names_its_map_and_only_what_the_method_uses_is_there():
    if file_of("dn1") is None:
        pytest.skip("the climate extra is not installed")
    lines = sheet(dn1=None, mid_lat=50, mid_lon=11)
    assert lines["Rain rate, 0.01 % of the year"]["method"] == "given"
    assert "P.453" in lines["Refractivity gradient dN1"]["method"]
    assert "map" in lines["Refractivity gradient dN1"]["method"]
    vigants = sheet(multipath_method="Vigants", c_factor=1, mean_temperature_c=10)
    assert "Climate and terrain factor C" in vigants and "Terrain roughness" not in vigants


def test_what_was_not_worked_out_is_blank_and_the_notes_say_why():
    lines = sheet(None, frequency_ghz=6000)
    assert lines["Verdict"]["value"] == "ERROR"
    assert lines["Fade margin"]["value"] == lines["Clearance"]["value"] == ""
    notes = list(lines)[list(lines).index("NOTES") + 1 :]
    assert " ".join(notes) == one(profiles=None, frequency_ghz=6000)["notes"]


def test_a_hop_among_others_keeps_its_profile_and_a_wrong_cell_takes_no_default():
    others = GOOD | {"name": "x", "k": 1}, {}
    among = hopsheet.data_sheet(table(*others, GOOD | {"k": "nonsense"}), 3, PROFILE)
    values = dict(zip(among["item"], among["value"], strict=True))
    assert values["Usual K"] == values["Clearance"] == ""
    assert values["Ground above sea level"] == 200 and values["Low K"] == 0.667


def test_interference_from_other_hops_is_on_the_sheet_where_it_is_deducted():
    hop = GOOD | {"distance_km": None, "lat_a": 50, "lat_b": 50.18, "deduct_interference": "yes"}
    hop |= {"bandwidth_mhz": 28, "noise_figure_db": 5}
    hops = table(*(hop | {"name": str(lon), "lon_a": lon, "lon_b": lon} for lon in (11, 11.05)))
    lost_db = hopsheet.plan(hops, ["threshold_degradation_ab_db"])["threshold_degradation_ab_db"][1]
    columns = hopsheet.data_sheet(hops, 2)
    [shown_db] = columns["value"][columns["column"] == "threshold_degradation_db"]
    assert lost_db > 1 and shown_db == pytest.approx(lost_db, abs=0.005)


EVERYTHING = {
    name: "x" if isinstance(declared.kind, Text) else float(np.clip(3, *declared.kind.limits))
    for name, declared in HOPS.inputs.items()
    if isinstance(declared.kind, Text | Number)
}


@pytest.mark.parametrize("changes", [{}, TWO_WAY, {"distance_km": -1}, EVERYTHING])
def test_a_cell_spills_one_size_and_keeps_the_notes(changes):
    header, *rows = FORMULAS["HOP_DATA_SHEET"](table(GOOD | changes), 1.0, PROFILE)
    assert header == ["item", "value", "value_b", "unit", "method", "column"]
    assert np.shape(rows) == (120, 6)
    assert ("NOTES" in [row[0] for row in rows]) == bool(one(**changes)["notes"])


@pytest.mark.parametrize(
    ("name", "value", "decimals", "text"),
    [
        ("availability_pct", 99.9899999, 5, "99.98999"),
        ("availability_pct", 99.999996, 5, "99.999996"),
        ("availability_pct", 100 - 1e-12, 5, "99.9999999"),
        ("availability_pct", 0.0, 5, "0.00000"),
        ("target_pct", 99.99, 4, "99.9900"),
        ("outage_min_year", 1e-9, 2, "0.0001"),
        ("rain_outage_pct", 0.0, 6, "0.000000"),
        ("required_height_a_m", 30.01, 1, "30.1"),
        ("required_height_a_m", 30.0, 1, "30.0"),
        ("clearance_ratio", 0.999, 2, "0.99"),
        ("clearance_ratio", 1 - 1e-12, 2, "1.00"),
        ("tilt_a_deg", -0.001, 2, "0.00"),
        ("k", np.inf, 3, "∞"),
    ],
)
def test_rounding_never_flatters(name, value, decimals, text):
    assert figure(name, value, decimals) == text


def test_a_threshold_from_the_library_is_not_called_given():
    modes = [
        ["radio_model", "modulation", "threshold_dbm", "capacity_mbit_s"],
        ["R", "16QAM", -70, 80],
    ]
    for typed, method in ((None, "library"), (-72, "given")):
        hop = table(GOOD | {"radio_model": "R", "threshold_dbm": typed})
        lines = hopsheet.data_sheet(hop, profiles=PROFILE, modes=modes)
        assert lines["method"][lines["item"] == "Receiver threshold"].tolist() == [method]
