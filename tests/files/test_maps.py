"""KML, KMZ and GeoJSON, in and out; and sites on a sheet of any name."""

import json
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from typer.testing import CliRunner

from hopsheet.cli import app
from hopsheet.files import kml
from support.tables import CLEAN, planned, write_book, write_csv


def point(name, coordinates, more=""):
    shape = f"<Point><coordinates>{coordinates}</coordinates></Point>"
    return f"<Placemark><name>{name}</name>{more}{shape}</Placemark>"


def line(name, coordinates, mode="clampToGround", more=""):
    inner = f"<altitudeMode>{mode}</altitudeMode><coordinates>{coordinates}</coordinates>"
    return f"<Placemark><name>{name}</name>{more}<LineString>{inner}</LineString></Placemark>"


def data(name, value):
    return f'<ExtendedData><Data name="{name}"><value>{value}</value></Data></ExtendedData>'


def write_kml(folder, *marks, before=""):
    text = f'{before}<kml xmlns="http://earth.google.com/kml/2.1"><Folder>{"".join(marks)}</Folder></kml>'
    (folder / "map.kml").write_text(text, encoding="utf-8")
    return folder / "map.kml"


ELM, OAK = point("Elm", "8,50.1,0", data("Height", 25)), point("Oak", "8, 50.2")


def test_a_line_takes_the_sites_that_it_was_clicked_on(tmp_path):
    path = write_kml(tmp_path, ELM, OAK, line("L", "8.0001,50.1,0 8,50.15,0 8,50.2001,0"))
    assert planned(path, "name site_a site_b height_a_m") == [["L", "Elm", "Oak", 25]]


def test_a_line_that_bends_is_a_route(tmp_path):
    path = write_kml(tmp_path, ELM, OAK, line("R", "8,50.1 8,50.2 8.1,50.2"))
    assert planned(path, "name route site_a site_b") == [
        ["R 1", "R", "Elm", "Oak"],
        ["R 2", "R", "Oak", ""],
    ]


@pytest.mark.parametrize(
    ("mode", "height"),
    [
        ("relativeToGround", 330),
        ("relativeToSeaFloor", 330),
        ("absolute", 30),
        ("clampToGround", None),
    ],
)
def test_heights_follow_the_altitude_mode(tmp_path, mode, height):
    path = write_kml(tmp_path, line("L", "8,50.1,330 8,50.2,330", mode, data("Ground A", 300)))
    assert planned(path, "height_a_m") == [[height]]


def test_an_altitude_offset_raises_a_line(tmp_path):
    offset = '<gx:altitudeOffset xmlns:gx="urn:gx">20</gx:altitudeOffset></LineString>'
    mark = line("L", "8,50.1,5 8,50.2", "relativeToGround").replace("</LineString>", offset)
    assert planned(write_kml(tmp_path, mark), "height_a_m height_b_m") == [[25, 20]]


def test_a_schema_location_needs_no_declaration(tmp_path):
    mark = f'<Document xsi:schemaLocation="a b">{line("L", "8,50.1 8,50.2")}</Document>'
    assert planned(write_kml(tmp_path, mark), "name lat_b") == [["L", 50.2]]


def test_attributes_in_a_description_and_coordinates_given_twice(tmp_path):
    cells = "<tr><td>Freq (MHz)</td><td>18000</td></tr><tr><td>Lat A</td><td>50</td></tr>"
    more = f"<description><![CDATA[<table>{cells}</table>]]></description>"
    path = write_kml(tmp_path, line("L", "8,50.1 8,50.2", more=more))
    assert planned(path, "frequency_ghz lat_a") == [[18, 50.1]]


def test_points_serve_as_sites_and_not_as_hops(tmp_path):
    path = write_kml(tmp_path, ELM, OAK)
    assert planned([["From", "To"], ["Elm", "Oak"]], "lat_a lat_b", sites=path) == [[50.1, 50.2]]
    with pytest.raises(ValueError, match="points but no lines"):
        planned(path, "name")


def test_entities_are_never_expanded(tmp_path):
    doctype = '<!DOCTYPE kml [<!ENTITY name "Elm">]>'
    with pytest.raises(ValueError, match="DOCTYPE"):
        planned(write_kml(tmp_path, line("&name;", "8,50.1 8,50.2"), before=doctype), "name")


def test_a_kmz_has_a_limit_once_unpacked(tmp_path, monkeypatch):
    with ZipFile(path := tmp_path / "map.kmz", "w", ZIP_DEFLATED) as archive:
        archive.write(write_kml(tmp_path, line("L", "8,50.1 8,50.2"), " " * 5000), "files/any.kml")
    assert planned(path, "lat_b") == [[50.2]]
    monkeypatch.setattr(kml, "MOST_MAP_BYTES", 2000)
    with pytest.raises(ValueError, match="when unpacked; the limit is 2,000"):
        planned(path, "name")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("<kml><Placemark>", "damaged KML"),
        ("<kml>" + '<Folder xsi:a="b"/>' * 300 + line("L", "8,50 8,51"), "damaged KML"),
        ('{"type": "Polygon", "coordinates": [[]]}', "polygons are not read"),
        ('{"type": "Point", "coordinates": []}', "no points or lines"),
        (f"<kml>{line('L', '8,x 8,50')}</kml>", "has the coordinates"),
        (f"<kml>{line('L', '500000,5000000 8,50')}</kml>", "not placed by longitude"),
        ("<kml><NetworkLink/></kml>", "not followed"),
        ('{"type": "Feature"', "damaged JSON"),
        ('{"hops": []}', "not GeoJSON"),
        ('{"type": "LineString", "coordinates": [1, 2]}', "malformed"),
    ],
)
def test_a_faulty_map_is_refused(tmp_path, text, words):
    (path := tmp_path / "map").write_text(text)
    with pytest.raises(ValueError, match=words):
        planned(path, "name")


@pytest.mark.parametrize(
    "grid",
    [
        "urn:ogc:def:crs:EPSG::32633",
        "urn:ogc:def:crs,crs:EPSG::32633,crs:EPSG::5773",
        "http://www.opengis.net/def/crs/EPSG/0/32633",
    ],
)
def test_geojson_in_a_grid(tmp_path, grid):
    shape = {"type": "MultiLineString", "coordinates": [[[500000, 4982950.4], [500000, 0]]]}
    feature = {"type": "Feature", "geometry": shape, "properties": {"Nombre": "L", "tags": [1]}}
    crs = {"type": "name", "properties": {"name": grid}}
    text = json.dumps({"type": "FeatureCollection", "crs": crs, "features": [feature]})
    (path := tmp_path / "map.json").write_text(text)
    assert planned(path, "name lat_a lon_a") == [["L", 45, 15]]


@pytest.mark.parametrize("place", [{}, {"lon_a": 179.95, "lon_b": -179.95}])
@pytest.mark.parametrize(
    ("suffix", "columns"),
    [
        ("geojson", "name site_a site_b rx_level_dbm polarization"),
        ("kml", "name site_a height_b_m"),
    ],
)
def test_a_written_map_reads_back(tmp_path, suffix, columns, place):
    hop = CLEAN | place | {"Owner": "County"}
    source, path = write_csv(tmp_path / "hops.csv", [hop, hop.values()]), tmp_path / f"out.{suffix}"
    assert CliRunner().invoke(app, ["plan", str(source), "-o", str(path)]).exit_code == 0
    columns += " distance_km"
    assert planned(path, columns) == planned(source, columns)
    if suffix == "geojson":
        first, *sites = json.loads(path.read_text("utf-8"))["features"]
        assert first["geometry"]["type"] == ("MultiLineString" if place else "LineString")
        assert (first["properties"]["Owner"], first["properties"]["verdict"]) == (
            "County",
            "INCOMPLETE",
        )
        assert sites[0]["geometry"]["coordinates"] == [hop["lon_a"], hop["lat_a"]]


def test_sites_on_a_sheet_of_any_name(tmp_path):
    head, hops = ["Standort", "Breite", "Länge"], [["Von", "Nach", "Frequenz"], ["Elm", "Oak", 18]]
    sites = [["Masten 2027"], head, ["Elm", 50.1, 8], ["Oak", 50.2, 8]]
    offices = [head, ["Elm", 1, 1], ["Depot", 2, 2]]
    path = write_book(tmp_path / "a.xlsx", Büros=offices, Blatt2=sites, Blatt3=hops)
    assert planned(path, "lat_a lat_b") == [[50.1, 50.2]]
    old = [head, ["Elm", 51, 8], ["Oak", 52, 8]]
    path = write_book(tmp_path / "b.xlsx", Alt=old, Neu=sites, Blatt3=hops)
    with pytest.raises(ValueError, match=r"both hold the sites.*--sites"):
        planned(path, "name")
    assert planned(path, "lat_a", sites=f"{path}#Neu") == [[50.1]]
