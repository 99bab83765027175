"""Hemispheres, notations and grids."""

import pytest

import hopsheet
from support.tables import grid, judged, notes_of, planned, read_inputs

BOTH = "lat_a lon_a lat_b lon_b"


@pytest.mark.parametrize(
    "text",
    [
        "Lat A|N/S|Lon A|E/W|Lat B|N/S|Lon B|E/W\n33.4|S|70.2|W|33.5|S|70.3|W",
        "P | Lat A | Q | Lon A | R | Lat B | T | Lon B\nS | 33.4 | W | 70.2 | S | 33.5 | W | 70.3",
        "Lat A|Dir|Lon A|Dir|Lat B|Dir|Lon B|Dir\n33.4|S|70.2|W|33.5|S|70.3|W",
        "Lat A | Lon A | Lat B | Lon B | Hemisphere\n33.4 | 70.2 | 33.5 | 70.3 | S/W",
        "Lat A | Lon A | Lat B | Lon B | N/S | E/W\n-33.4 | 70.2 | 33.5 | -70.3 | South | West",
        "Lat 1|Lon 1|Lat 2|Lon 2|NS2|EW2|NS1|EW1\n33.4|70.2|-33.5|70.3|S|W|S|W",
        "Latitud A | Longitud A | Latitud B | Longitud B | Hemisferio latitud | Hemisferio longitud"
        "\n33.4 | 70.2 | 33.5 | 70.3 | Sur | O",
        "Latitud sur A|Longitud oeste A|Latitud (S) B|Longitud (O) B\n33.4|70.2|33.5|70.3",
        "Lat A | Lon A | Lat B | Lon B\n33S24'00'' | 70W12' | 33S3000 | 070W18 00",
        "Широта А | Долгота А | Широта Б | Долгота Б\n33°24' ю.ш. | 70°12' з.д. | 33,5 Ю | 70,3 З",
    ],
)
def test_the_south_west_stays_there(text):
    assert planned(grid(text), BOTH) == [[-33.4, -70.2, -33.5, -70.3]]


def test_a_column_that_may_hold_a_hemisphere_is_not_dropped_in_silence():
    rows = [["Lat A", "Flag"], [33.4, "S"]]
    assert "may hold a hemisphere" in judged(rows)[1]
    assert read_inputs(rows, meanings={"Flag": "lat_a hemisphere"}) == [{"lat_a": -33.4}]
    assert "write N, S, E or W" in judged([["Lat A", "Lat sign"], [33.4, -1]])[1]
    assert notes_of([["Lat A", "Protected"], [33.4, "N"]]) == ""


def test_a_missing_hemisphere_is_an_error():
    found = hopsheet.plan([["Lat A", "N/S"], [33.4, "S"], [33.4, None]], "verdict")
    assert found["verdict"][1] == "ERROR"


@pytest.mark.parametrize(
    ("header", "meaning", "lon"),
    [
        ("Liaison", None, -9.5), ("Tratta", None, -9.5), ("Enlace", None, -9.5),
        ("Strecke", None, 9.5), ("Link", "lon_a west", -9.5), ("Link", "lon_a east", 9.5),
    ],
)  # fmt: skip
def test_o_is_west_or_east_by_the_language(header, meaning, lon):
    rows, meanings = [[header, "Lon A"], ["x", "9°30' O"]], meaning and {"Lon A": meaning}
    assert planned(rows, "lon_a", meanings=meanings) == [[lon]]
    assert "has O for" in notes_of(rows, meanings=meanings)


def test_o_that_nothing_explains_is_refused():
    verdict, notes = judged([["Link", "Lon A"], ["x", "9°30' O"]])
    assert verdict == "ERROR" and "west or east" in notes and "lon_a west" in notes


# The Ordnance Survey's worked example lies at 52°39'28.8" N, 1°42'57.8" E in ETRS89.
CAISTER, CAISTER_GRID = [52.658008, 1.716074], [651409.8, 313177.4]


@pytest.mark.parametrize(
    ("rows", "tables"),
    [
        ([["Easting A", "Northing A"], CAISTER_GRID], {"defaults": {"crs": 27700}}),
        ([["X1", "Y1", "EPSG"], [*CAISTER_GRID, "EPSG:27700"]], {}),
        ([["Easting A (EPSG:27700)", "Northing A (m)"], CAISTER_GRID], {}),
        ([["Grid: EPSG 27700"], ["Easting A", "Northing A"], CAISTER_GRID], {}),
        (
            [["From"], ["Tower"]],
            {"sites": [["Site", "X", "Y", "SRID"], ["Tower", *CAISTER_GRID, 27700]]},
        ),
        (
            [["From"], ["Tower"]],
            {
                "sites": [["Site", "Easting", "Northing"], ["Tower", *CAISTER_GRID]],
                "defaults": {"epsg": 27700},
            },
        ),
    ],
)
def test_a_grid_by_its_epsg_code(rows, tables):
    [inputs] = read_inputs(rows, **tables)
    assert [inputs["lat_a"], inputs["lon_a"]] == pytest.approx(CAISTER, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "refused"),
    [
        ("Batavia / UTM zone 48S", True),
        ("Timbalai_1948_UTM_Zone_49N", True),
        ("VN-2000 UTM 48N", True),
        ("Survey 2024 Carthage / UTM zone 32N", True),
        ("JGD2011 / UTM zone 54N", False),
        ("Easting A / UTM zone 30N", False),
        ("Easting_UTM_Zone_30N", False),
        ("WGS 84 / UTM zone 47N", False),
        ("WGS_1984_UTM_Zone_47N", False),
        ("UTM zone 47N", False),
    ],
)
def test_utm_on_another_datum_is_not_taken_for_wgs_84(name, refused):
    headers, place = ["Link", "Easting A", "Northing A"], ["x", 660000, 1520000]
    for rows in (
        [[*headers, "CRS"], [*place, name]],
        [[*headers, "UTM zone"], [*place, name]],
        [[name], headers, place],
    ):
        assert ("datum is not WGS 84" in judged(rows)[1]) == refused


@pytest.mark.parametrize(
    ("title", "refused"),
    [
        ("OSGB grid (converted from EPSG:32630)", True),
        ("From EPSG:27700 to EPSG:32630", True),
        ("UTM zone 30N, converted from EPSG:27700", True),
        ("OSGB36 (EPSG:27700)", False),
        ("WGS 84 / UTM zone 30N (EPSG:32630)", False),
        ("UTM 30N on EPSG:4326", False),
    ],
)
def test_a_title_that_names_two_grids_is_refused(title, refused):
    verdict, notes = judged([[title], ["Link", "Easting A", "Northing A"], ["x", 360000, 640000]])
    assert ("names two grids" in notes) == (verdict == "ERROR") == refused


@pytest.mark.parametrize(
    ("epsg", "east", "north", "doubted"),
    [
        (2362, 38_500_000, 4_400_000, True),
        (27700, *CAISTER_GRID, False),
        (31467, 35e5, 55e5, False),
    ],
)
def test_a_datum_with_no_known_shift_has_a_note(epsg, east, north, doubted):
    notes = judged([["Link", "Easting A", "Northing A", "EPSG"], ["x", east, north, epsg]])[1]
    assert ("no shift from the datum" in notes) == doubted


@pytest.mark.parametrize(
    ("text", "place"),
    [
        # On a central meridian, 45 degrees lie 0.9996 x 4,984,944.4 m from the equator.
        ("Zone | Easting A | Northing A\n33T | 500000 | 4982950.4", [45, 15]),
        ("Zone A | Easting A | Northing A\n33N | 500000 | 4982950.4", [45, 15]),
        ("UTM zone | X A | Y A\n59S | 500000 | 5017049.6", [-45, 171]),
        ("Zone | Hemisphere | Easting A | Northing A\n19 | S | 500000 | 5017049.6", [-45, -69]),
        ("Huso | Este A | Norte A\n19G | 500000 | 5017049.6", [-45, -69]),
        ("Easting A (UTM 33N) | Northing A (UTM 33N)\n500000 | 4982950.4", [45, 15]),
        ("UTM A\n33T 500000 4982950.4", [45, 15]),
        ("E1 | N1 | Zone\n500000 | 4982950.4 | 33T", [45, 15]),
        ("X Lambert 93 A | Y Lambert 93 A\n700000 | 6600000", [46.5, 3]),
        (
            "Latitud A | | | Longitud A | |\nG | M | S | G | M | S\n45 | 0 | 0 | 15 | 0 | 36",
            [45, 15.01],
        ),
        ("X_A | Y_A\n15 | 45", [45, 15]),
    ],
)
def test_utm(text, place):
    assert planned(grid(text), "lat_a lon_a") == [place]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Easting A | Northing A\n500000 | 4982950", "--set crs="),
        ("Zone | Easting A | Northing A\n33 | 500000 | 4982950", "lacks its hemisphere"),
        ("Zone | Easting A | Northing A\n18S | 500000 | 4000000", "may be south, or the band"),
        ("Zone | Easting A | Northing A\n33T | 4982950 | 500000", "swapped"),
        ("Zone | Easting A | Northing A\n33P | 500000 | 4982950", "outside"),
        ("Zone | Datum | Easting A | Northing A\n30N | ED50 | 500000 | 4482950", "EPSG code"),
        ("EPSG | Easting A | Northing A\n99999 | 500000 | 4982950", "no known grid"),
        ("EPSG | X A | Y A\n2180 | 500000 | 600000", "X may be the northing"),
        ("Zone | Easting A | Northing A\n33T | 1e30 | 1e30", "outside"),
    ],
)
def test_a_position_in_doubt_is_an_error(text, words):
    verdict, notes = judged(grid(text))
    assert verdict == "ERROR" and words in notes


def test_band_s_is_in_the_north_and_says_so():
    rows = grid("Zone | Easting A | Northing A\n11S | 385000 | 3768000")
    assert read_inputs(rows)[0]["lat_a"] == pytest.approx(34.05, abs=0.01)
    assert "32 to 40 degrees north" in judged(rows)[1]


def test_grid_columns_beside_degrees_are_only_kept():
    rows = grid("Lat A | Lon A | X A | Y A | Zone\n45 | 15 | 1 | 2 | North")
    assert read_inputs(rows) == [{"lat_a": 45, "lon_a": 15}] and notes_of(rows) == ""
