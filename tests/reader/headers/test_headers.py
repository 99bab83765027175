"""Headers as planners and their programs write them, against the clean name and the unit's
definition. Many spellings are those of Pathloss, LINKPlanner, Ofcom and the FCC."""

import pytest

import hopsheet
from hopsheet.catalog import Number, Schema, Text, split_unit, unit_of
from hopsheet.planning.hops import HOPS
from hopsheet.reader.headers.requested_columns import read_requested_columns
from hopsheet.reader.tables.defaults import merged_defaults
from hopsheet.reader.tables.main_table import read_auxiliary, read_table
from support.tables import CLEAN, ROWS, assert_same_results, hop, notes_of, read_inputs

SPELLINGS = {
    "name": "Name|HOP|Link name|Link ID|cml_id|Path Name|链路名称|站名",
    "site_a": "Site A|site 1|From|A|Tx site|Site 1 Name|Near end|Call sign S1|"
    "A站名|本端站名|Name A",
    "site_b": "Site B|Site2|To|B end|Rx Site Name|Far site|Station Z|对端站名|乙站|Remote",
    "lat_a": "Latitude A|A lat|TX_LAT|transmitter.lat|NearLatitude_DecDeg|site_0_lat|Lat1|LATA|"
    "Latitude S1|From latitude (°)|A站纬度|Latitude A (WGS84)|Lat A (°N)|Start lat|sitealat",
    "lon_b": "RX_LONG|FarLongitude_DecDeg|Site 2 Longitude|lng2|receiver.lon|B端经度|End lon",
    "distance_km": "Distance|Length_km|Path length (km)|d (km)|Distancia (km)|站距|站距（公里）|"
    "length in km|KM Length|distance_km (km)|Hop Length [km]|ＤＩＳＴＡＮＣＥ",
    "ground_a_m": "Elevation (m) S1|COTA (msnm) S1|TX_HASL|tx_ground_m|Ground A (m AMSL)|A站海拔|"
    "Site A height above sea level|Gnd hgt a.m.s.l. A|Altitude 1",
    "height_a_m": "TR Antenna height (m) S1|TX_AHAG|tx_agl_m|Mast height A|Height A (m AGL)|"
    "A站天线挂高(米)|Site A height|heightA|Ant. Ht. 1 (metres)|Tower A|Height above ground A",
    "frequency_ghz": "Frequency|Frequency_GHz|FREQ (GHz)|f (GHz)|#1 Design frequency S1|Tx freq|"
    "Rx frequency|频率|工作频率(GHz)|freqghz|Frequency\n(GHz)",
    "frequency_b_ghz": "Frequency B|Site 2 TX Freq|Site 1 RX Freq",
    "tx_power_dbm": "Tx power|TX power (dBm) S1|Power|TxPower_dBm|txpower|"
    "发射功率|Transmit power A",
    "tx_power_b_dbm": "TX power (dBm) S2|Power B",
    "threshold_dbm": "Rx threshold|RX threshold level (dBm)|Sensitivity|rx_threshold_dbm|接收门限|"
    "RX threshold level (dBm) S1",
    "threshold_b_dbm": "Rx threshold B",
    "eirp_dbm": "EIRP|power_eirp|Tx EIRP (dBm)|E.I.R.P.",
    "gain_b_dbi": "TR Antenna gain (dBi) S2|Rx gain|Gain B (dB)|B站天线增益",
    "diameter_a_m": "TR Antenna diameter (m) S1|Dish A diameter|Dish size A (m)",
    "loss_a_db": "Feeder loss A|Circ. branching loss (dB) S1|TX line loss (dB) S1|Tx loss",
    "other_loss_db": "Other losses|Miscellaneous loss (dB)|Field margin",
    "polarization": "Pol|Antenna Polarisation|Polarization (H/V)|极化方式",
    "k": "K|K factor|k-factor|K值",
    "k_min": "K min|Minimum K|K (min)",
    "obstacle_km": "Obstacle (km)|Obstacle distance|Distance to obstacle (km)",
    "obstacle_m": "Obstacle (m)|Obstacle top",
}


@pytest.mark.parametrize(
    ("header", "name"),
    [(spelling, name) for name, all in SPELLINGS.items() for spelling in all.split("|")],
)
def test_a_header_is_read_by_quantity_and_end(header, name):
    assert read_table([[header], [3.0]], HOPS).columns[0].inputs == (name,)


@pytest.mark.parametrize("name", HOPS.inputs)
def test_every_input_is_found_by_its_own_words_and_aliases(name):
    stem, suffix = split_unit(name)
    unit = f" ({unit_of(name)})" if suffix else ""
    end = next((f" {part}" for part in stem.split("_")[1:] if part in ("a", "b")), "")
    aliases = [alias + end + unit for alias in HOPS.inputs[name].aliases]
    cell = next(iter(getattr(HOPS.inputs[name].kind, "words", ())), 3.0)
    for header in (name, name.upper(), stem.replace("_", " ").title() + unit, *aliases):
        assert read_table([[header], [cell]], HOPS).columns[0].inputs == (name,), header


@pytest.mark.parametrize("name", HOPS.columns())
def test_every_column_can_be_asked_for_in_words(name):
    stem, suffix = split_unit(name)
    header = stem.replace("_", " ").capitalize() + (f" ({unit_of(name)})" if suffix else "")
    [wanted] = read_requested_columns([header], HOPS)
    assert (wanted.name, wanted.convert) == (name, None)


@pytest.mark.parametrize(
    ("header", "cell", "name", "value"),
    [
        ("Length (mi)", 25, "distance_km", 40.2336),
        ("length_m", 691.44, "distance_km", 0.69144),
        ("Path length, miles", 1, "distance_km", 1.609344),
        ("Length (nmi)", 10, "distance_km", 18.52),
        ("Height A (ft)", 100, "height_a_m", 30.48),
        ("height_b_feet", 100, "height_b_m", 30.48),
        ("Diameter A (in)", 24, "diameter_a_m", 0.6096),
        ("Diameter A (cm)", 60, "diameter_a_m", 0.6),
        ("Obstacle (mi)", 1, "obstacle_km", 1.609344),
        ("Obstacle (ft)", 1000, "obstacle_m", 304.8),
        ("Obstacle distance (m)", 1500, "obstacle_km", 1.5),
        ("freq_m_hz", 6175, "frequency_ghz", 6.175),
        ("Tx Power (D Bw)", 0, "tx_power_dbm", 30),
        ("freq_mhz", 6175, "frequency_ghz", 6.175),
        ("频率（兆赫）", 6175, "frequency_ghz", 6.175),
        ("TX power (watts)", 2, "tx_power_dbm", 33.0103),
        ("Tx power (mW)", 100, "tx_power_dbm", 20),
        ("EIRP (dBW)", 35, "eirp_dbm", 65),
        ("Gain A (dBd)", 30, "gain_a_dbi", 32.15),
        ("Efficiency (%)", 65, "efficiency", 0.65),
        ("Efficiency (%)", 0.65, "efficiency", 0.65),
        ("Longitude A (W)", 74.5, "lon_a", -74.5),
        ("Longitude A (E/W)", "74.5 W", "lon_a", -74.5),
        ("Latitude South B", "33 30", "lat_b", -33.5),
    ],
)
def test_a_unit_in_a_header_is_converted(header, cell, name, value):
    assert read_inputs([[header], [cell]]) == [{name: pytest.approx(value)}]


def test_one_is_the_far_end_beside_zero_and_the_near_end_beside_two():
    assert read_inputs([["lat_1", "lat_0"], [1, 2]]) == [{"lat_b": 1, "lat_a": 2}]
    assert read_inputs([["lat_1", "lat_2"], [1, 2]]) == [{"lat_a": 1, "lat_b": 2}]
    with pytest.raises(ValueError, match="number the ends in different ways"):
        read_inputs([["lat_0", "lat_2"], [1, 2]])


def test_a_chinese_table_gives_the_results_of_the_clean_one():
    headers = "名称 A站名 B站名 A纬度 A经度 B纬度 B经度 A海拔 B海拔 A天线挂高 B天线挂高 频率 极化"
    headers += " 发射功率 A天线增益 B天线增益 接收门限"
    assert_same_results([headers.split(), ROWS[1]])


def test_a_block_of_headers_that_comes_twice_is_a_then_b():
    rows = [["站名", "经度", "纬度"] * 2, ["甲", 116, 39, "乙", 117, 40]]
    ends = {"site_a": "甲", "lon_a": 116, "lat_a": 39, "site_b": "乙", "lon_b": 117, "lat_b": 40}
    assert read_inputs(rows) == [ends]
    rows = [["Site B", "Height", "Site A", "Height"], ["x", 1, "y", 2]]
    assert read_inputs(rows) == [{"site_b": "x", "height_b_m": 1, "site_a": "y", "height_a_m": 2}]


def test_a_header_of_no_end_serves_both_and_says_so():
    rows = [["Antenna gain", "Gain B"], [38, 41]]
    assert read_inputs(rows) == [{"gain_a_dbi": 38, "gain_b_dbi": 41}]
    assert "is taken as height_a_m and height_b_m" in notes_of([["Antenna Height"], [30]])


def test_the_parts_of_a_loss_are_added():
    headers = ["TX line loss (dB) S1", "Circ. branching loss (dB) S1", "Connector loss S1"]
    assert read_inputs([headers, [2, 1.5, None]]) == [{"loss_a_db": 3.5}]
    assert "B2" in notes_of([headers, [2, -1.5, 0]])


@pytest.mark.parametrize(
    "pair",
    [
        ("frequency_ghz", "Freq (MHz)"),
        ("Height A", "Height A"),
        ("Frequency", "Frequency"),
        ("TX power (dBm)", "TX power (watts)"),
        ("Loss A", "Feeder loss A"),
        ("Tx lat", "Lat 1"),
    ],
)
def test_two_columns_of_one_meaning_are_refused_by_name(pair):
    with pytest.raises(ValueError, match="both mean") as refusal:
        read_inputs([list(pair), [1, 1]])
    assert f'A1 ("{pair[0]}") and B1 ("{pair[1]}")' in str(refusal.value)


def test_a_loose_word_gives_way_to_a_plain_one():
    rows = [
        ["ID", "Name", "Tower height A", "Antenna height A", "Tower B"],
        [7, "x", 60, 45, "mast"],
    ]
    assert read_inputs(rows) == [{"name": "x", "height_a_m": 45}]


@pytest.mark.parametrize("header", ["Length (furlongs)", "Gain A (m)", "Tx power (dB)"])
def test_a_unit_that_cannot_be_converted_is_refused(header):
    with pytest.raises(ValueError, match=r"B1 .* is not a unit of"):
        read_inputs([["name", header], ["x", 3]])


@pytest.mark.parametrize(
    ("header", "hint"),
    [
        ("Frequncy (GHz)", "did you mean frequency_ghz?"),
        ("Feedr loss A", "did you mean loss_a_db?"),
        ("hieght_b_m", "did you mean height_b_m?"),
        ("length_furlongs", '"furlongs" is not understood'),
        ("Total loss B (dB)", "rename it loss_b_db"),
        ("Latitude", "it names no end"),
        ("Tower height A (m AMSL)", "above sea level"),
        ("Antenna elevation B", "above sea level"),
        ("Obstacle", "obstacle_km or obstacle_m"),
        ("ERP (dBm)", "2.15 dB"),
    ],
)
def test_a_header_that_nearly_names_an_input_is_not_read_in_silence(header, hint):
    rows = [["name", header], ["x", 3]]
    assert read_inputs(rows) == [{"name": "x"}]
    assert f'B1 ("{header}") is not read' in notes_of(rows)
    assert hint in notes_of(rows)


OTHERS = (
    "Owner|Cost|Date|Status|Remarks|Results|ELEVACIÓN (°) S1|Elevation angle A|True azimuth (°) S1|"
    "Rx power (dBm)|Site 2 RX Signal (dBm)|Net path loss (dB)|Free space loss (dB)|filed_length_km|"
    "Effective fade margin (dB) S1|Antenna model A|Radio name A|Region|Priority|Year|No.|备注"
)


@pytest.mark.parametrize("header", OTHERS.split("|"))
def test_other_columns_change_nothing(header):
    assert_same_results([[header, *ROWS[0]], [3.0, *ROWS[1]]])


def test_a_height_above_sea_level_is_never_a_towers():
    assert "is taken as ground_a_m: it is above sea level" in notes_of(
        [["Height A (m ASL)"], [460]]
    )
    rows = [["Ground A", "Height A (m ASL)"], [420, 460]]
    assert read_inputs(rows) == [{"ground_a_m": 420, "antenna_amsl_a_m": 460}]
    assert "the antenna's height above sea level" in notes_of(rows)
    assert notes_of([["TX_HASL", "TX_AHAG"], [420, 40]]) == ""


def test_a_bare_feeder_loss_is_in_db():
    assert read_inputs([["Feeder loss"], [2]]) == [{"loss_a_db": 2, "loss_b_db": 2}]


def test_a_column_that_only_shares_the_name_of_a_choice_is_told_and_not_read():
    assert "holds none of the words of mode" in notes_of([["name", "Mode"], ["x", "FDD"]])
    assert 'mode is "troposcater"' in notes_of([["name", "Mode"], ["x", "troposcater"]])


def test_a_column_of_words_is_no_misspelt_number():
    assert notes_of([["name", "Frequency Type"], ["x", "paired"]]) == ""


def test_results_beside_the_table_are_no_inputs():
    results = hopsheet.plan(ROWS)
    for marker in (["results"], [None], []):
        header = [*ROWS[0], *marker, *results]
        row = [*ROWS[1], *[None] * len(marker), *(column[0] for column in results.values())]
        assert_same_results([header, row])


def test_a_planners_own_column_of_results_hides_nothing():
    for header in ("results", "Results"):
        rows = [["name", header, "k", "Azimuth A"], ["x", "passed", 1, 30]]
        assert read_inputs(rows) == [{"name": "x", "k": 1}]


def test_meanings_override_and_keep_the_headers_unit():
    rows = [["Reach (mi)", "Frequency", "X", "X"], [10, 5, 30, 40]]
    meanings = {"reach (mi)": "distance_km", "Frequency": "ignore", "C": "Height A (ft)"}
    expected = {"distance_km": 16.09344, "height_a_m": 9.144}
    assert read_inputs(rows, meanings=meanings) == [pytest.approx(expected)]
    as_cells = [["header", "meaning"], *map(list, meanings.items())]
    assert read_inputs(rows, meanings=as_cells) == [pytest.approx(expected)]
    with pytest.raises(ValueError, match="did you mean distance_km"):
        read_inputs(rows, meanings={"X": "distnace_km"})
    with pytest.raises(ValueError, match=r'no column is headed "Frequncy"; did you mean'):
        read_inputs(rows, meanings={"Frequncy": "ignore"})


def test_explain_shows_each_column():
    shown = hopsheet.explain([["Link", "Length (mi)", "Freq", "Owner"], ["R", 18.6, 6175, "me"]])
    assert shown["read_as"].tolist() == ["name", "distance_km", "frequency_ghz", ""]
    assert shown["unit"].tolist() == ["", "mi", "MHz", ""]


def test_results_come_in_the_unit_that_is_asked_for():
    asked = ["distance_km", "Length (mi)", "Height A (ft)", "Freq (MHz)", "Tx power (W)", None]
    km, mi, ft, mhz, watts, blank = (column[0] for column in hopsheet.plan(ROWS, [asked]).values())
    assert (mi * 1.609344, ft * 0.3048, mhz, watts) == pytest.approx((km, 40, 6175, 1))
    assert blank == ""


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("fade_margn_db", "did you mean fade_margin_db"),
        ("Clearence (ft)", "did you mean clearance_m"),
        ("Azimuth", "azimuth_a_deg or azimuth_b_deg"),
        ("Fade margin (ft)", "not a unit of fade_margin"),
        ("Length (furlongs)", "not a unit of distance"),
        ("atmosphere (%)", "is a text"),
        ("route (%)", "is a text"),
    ],
)
def test_a_result_that_is_not_known_is_refused_with_a_hint(header, message):
    with pytest.raises(ValueError, match=message):
        hopsheet.plan(ROWS, [header])


@pytest.mark.parametrize(
    "defaults",
    [
        {"Frequency (MHz)": 6175, "polarization": "vertical"},
        [("frequency_ghz", "6175 MHz"), ("Pol", "V"), ("k", None)],
        [["Defaults", None], [None, None], ["name", "value"], ["freq", 6.175], ["pol", "V"]],
        [[None, "Frequency", 6175.0, "MHz"], [None, "pol", "V", "H or V"]],
        [["frequency_ghz", "polarization"], [6.175, "V"]],
        {"name": ["frequency_ghz", "polarization"], "value": [6.175, "V"]},
    ],
)
def test_defaults_come_in_many_shapes(defaults):
    assert_same_results(hop(["polarization"], frequency_ghz=None), defaults=defaults)


@pytest.mark.parametrize(
    ("defaults", "message"),
    [
        ({"frequncy_ghz": 6}, "did you mean frequency_ghz"),
        ({"threshold_dbm": 72}, "minus sign"),
        ({"k": 46115}, "date"),
        ({"k": "steep"}, "must be a number"),
        ([["k", 1], ["K factor", 2]], "both set k"),
    ],
)
def test_a_bad_default_refuses_the_call(defaults, message):
    with pytest.raises(ValueError, match=f"defaults: .*{message}"):
        read_inputs(ROWS, defaults=defaults)


def test_a_default_fills_blanks_but_never_a_wrong_cell():
    rows = [["name", "height_a_m"], ["x", None], ["y", "tall"], ["z", -3], ["w", 7]]
    table = read_table(rows, HOPS, {"Antenna height": 30, "height_b_m": 20})
    assert table.values["height_a_m"] == pytest.approx(
        [30, float("nan"), float("nan"), 7], nan_ok=True
    )
    assert table.values["height_b_m"].tolist() == [20] * 4
    assert table.values["height_b_m"].strides == (0,)


def test_a_later_default_replaces_one_of_the_same_meaning():
    merged = merged_defaults([["Freq (MHz)", 7000], ["k", 1]], [("frequency_ghz", "6")], HOPS)
    assert merged == [("k", 1), ("frequency_ghz", "6")]


def test_any_schema_is_read_by_the_same_rules():
    schema = Schema("mode", ())
    schema.input("name", Text(""), aliases=("mode",))
    schema.input("capacity_mbit_s", Number("", above=0), aliases=("throughput",))
    schema.input("tx_power_dbm", Number(""), default=20)
    rows = [["Mode", "Throughput (Gbps)"], [None, None], ["64QAM", 0.3]]
    values = read_auxiliary(rows, schema, "modes").values
    assert [column.tolist() for column in values.values()] == [["64QAM"], [300], [20]]
    with pytest.raises(ValueError, match=r"modes: B4 .* must be above 0"):
        read_auxiliary([*rows, ["QPSK", -1]], schema, "modes")


def test_the_clean_hop_is_read_with_nothing_to_say():
    assert read_inputs(ROWS) == [CLEAN | {"polarization": 90}]
    assert notes_of(ROWS) == ""
