"""`hopsheet design`, whose files `hopsheet plan` must pass."""

import csv
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest
from matplotlib.image import imread
from typer.testing import CliRunner

import hopsheet
from hopsheet.cli import app
from hopsheet.design.settings import Settings
from hopsheet.design.sites import HUB, read_sites
from hopsheet.files import example
from hopsheet.files.sources import load
from hopsheet.reader.tables.bundle import Tables
from support.design import CLIMATE
from support.tiles import write_jacksboro

pytestmark = pytest.mark.slow
SET = [word for name, value in CLIMATE.items() for word in ("--set", f"{name}={value}")]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOPSHEET_TERRAIN", str(write_jacksboro(tmp_path / "tiles")))
    with (tmp_path / "sites.csv").open("w", newline="") as file:
        csv.writer(file).writerows(example.sites())


def run(*words):
    return CliRunner().invoke(app, ["design", *words], catch_exceptions=False)


def test_the_example_needs_no_terrain_and_every_hop_is_ok(monkeypatch):
    monkeypatch.setenv("HOPSHEET_TERRAIN", "")
    done = run("--example", "-o", "network.xlsx")
    assert done.exit_code == 0
    assert "min_height_m 25" in done.output
    monkeypatch.setenv("HOPSHEET_TERRAIN", "")
    names = ["verdict", "threshold_degradation_db", "threshold_degradation_ba_db"]
    found = hopsheet.plan("network.xlsx", names)
    assert set(found["verdict"]) == {"OK"}
    assert not any((found[name] > 1).any() for name in names[1:])
    assert len(hopsheet.site_availability("network.xlsx")["site"]) == len(found["verdict"]) + 1
    point = openpyxl.load_workbook("network.xlsx")["Profiles"][3][1:3]
    assert [cell.number_format for cell in point] == ["0.000", "0.0"]
    assert all(cell.value != round(cell.value, 3) for cell in point)


def test_the_steps_in_turn_give_a_hop_that_is_ok(tmp_path):
    ends = example.SITES["Jacksboro"] + example.SITES["Lone Peak"]
    lines = "name,lat_a,lon_a,lat_b,lon_b,required_capacity_mbit_s", "Way,{},{},{},{},200"
    (tmp_path / "0.csv").write_text("\n".join(lines).format(*ends))
    for number, step in enumerate(("relays", "equipment", "towers", "channels")):
        done = run(
            step, f"{number}.csv", "-o", f"{number + 1}.csv", "--set", "min_height_m=15", *SET
        )
        assert done.exit_code == 0 or step == "equipment", done.output
    verdicts = hopsheet.plan("4.csv", defaults=CLIMATE)["verdict"]
    assert len(verdicts) > 1
    assert set(verdicts) == {"OK"}


def test_a_workbooks_own_sheets_give_the_sites_and_the_limits():
    book = openpyxl.Workbook()
    book.active.append(["Notes on the job"])
    for title, rows in (("Sites", example.sites()), ("Defaults", [["max_distance_km", 5]])):
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save("job.xlsx")
    assert run("sight", "job.xlsx", "-o", "lines.csv").exit_code == 0
    assert 0 < hopsheet.plan("lines.csv")["distance_km"].max() <= 5


def test_what_cannot_be_served_is_said_and_sets_the_exit_status():
    done = run(
        "sites.csv", "--set", "relays=no", "--set", "max_distance_km=12", "-o", "n.csv", *SET
    )
    assert done.exit_code == 1
    assert "Far Top is not served: a hop from" in done.output


def test_a_view_is_a_picture_and_an_overlay():
    for name in ("view.png", "view.kmz"):
        assert run("sight", "sites.csv", "--from", "Cross Mountain", "-o", name).exit_code == 0
    assert imread("view.png").std() > 0.1
    with zipfile.ZipFile("view.kmz") as archive:
        root = ElementTree.fromstring(archive.read("doc.kml"))
        overlay = imread(archive.open(root.findtext(".//{*}href")))
    north, south = (float(root.findtext(f".//{{*}}{edge}")) for edge in ("north", "south"))
    assert (north + south) / 2 == pytest.approx(example.SITES["Cross Mountain"][0])
    assert 0.02 < (overlay[..., 3] > 0).mean() < 0.5


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "name a table"),
        ("tower sites.csv", "one of the steps"),
        ("towers --example", "takes one of hops"),
        ("sites.csv --from Lakeview", "--from does not go with"),
        ("sight sites.csv --from Lakeveiw -o v.png", "the nearest are Lakeview"),
        ("sites.csv --arrangement F.1", "--arrangement F.1"),
        ("sites.csv -o sites.csv", "is an input"),
    ],
)
def test_a_wrong_command_is_refused_with_the_reason(words, message):
    done = run(*words.split())
    assert done.exit_code == 2
    assert message in done.output


def test_a_workbook_keeps_the_sites_for_the_next_step(tmp_path):
    lines = [
        "site,lat,lon,role,tower_height_m,demand_mbit_s,target_pct,site_cost,radius_km,max_height_m",
        "Jacksboro,{},{},required,,50,99.9,,".format(*example.SITES["Jacksboro"]),
        "Lone Peak,{},{},hub,40,,,,".format(*example.SITES["Lone Peak"]),
        "Far,10,10,optional,,,,500,,30",
        "Park,36.3,-84.3,excluded,,,,,0.5",
    ]
    (tmp_path / "two.csv").write_text("\n".join(lines))
    done = run("two.csv", "-o", "net.xlsx", *SET)
    assert done.exit_code == 0
    assert "no terrain under Far" in done.output
    hops = hopsheet.plan("net.xlsx", ["site_a", "site_b", "height_a_m", "verdict", "notes"])
    assert set(hops["verdict"]) == {"OK"}
    assert "sites:" not in "".join(hops["notes"])
    assert list(hops["site_b"][:-1]) == [f"Relay {n}" for n in range(1, len(hops["site_b"]))]

    kept, excluded = read_sites(Settings.of(load(Tables("net.xlsx"))))
    assert (kept.demand_mbit_s[0], kept.target_pct[0], kept.site_cost[2]) == (50, 99.9, 500)
    assert (kept.tower_height_m[1], kept.role[1], excluded.radius_km[0]) == (40, HUB, 0.5)
    assert hopsheet.site_availability("net.xlsx")["hops_to_hub"][0] == 0

    book = openpyxl.load_workbook("net.xlsx")
    assert "max_height_b_m" not in [cell.value for cell in book["Hops"][1]]
    assert [cell.value for cell in book["Sites"][1] if cell.value[0].islower()] == []
    book["Sites"]["B2"] = 36.34
    book.save("moved.xlsx")
    assert hopsheet.plan("moved.xlsx", ["lat_b"])["lat_b"][len(hops["verdict"]) - 1] == 36.34


def test_with_no_climate_it_says_so_and_does_not_blame_the_equipment(monkeypatch):
    monkeypatch.setattr("hopsheet.geodata.climate_maps._package_data", lambda: None)
    done = run("sites.csv", "--set", "relays=no")
    assert done.exit_code == 2
    assert "hopsheet climate download" in done.output


def test_a_column_of_the_sites_that_is_not_read_is_named(tmp_path):
    lines = ["site,lat,lon,Ring?,Redundant,Capacity"]
    lines += ["{},{},{},yes,no,20".format(name, *example.SITES[name]) for name in example.SITES]
    (tmp_path / "own.csv").write_text("\n".join(lines))
    assert 'sites: not read: "Ring?". ' in run("sight", "own.csv").output


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("towers", "sites.csv"), "takes a table of hops"),
        (("sites.csv", "--set", "min_height_m=80"), "above the max_height_m of 60 m"),
    ],
)
def test_what_could_only_give_nonsense_is_refused(words, cause):
    done = run(*words)
    assert done.exit_code == 2
    assert cause in done.output


def test_it_says_when_there_was_no_time_to_look_for_relays():
    limits = "--set", "time_limit_s=0.001", "--set", "max_distance_km=9"
    assert "ended the search for relays" in run("sites.csv", *limits, *SET).output


def test_a_kml_gives_the_sites_and_says_that_its_polygon_is_no_excluded_area(tmp_path):
    point = "<Placemark><name>{}</name><Point><coordinates>{},{}</coordinates></Point></Placemark>"
    points = "".join(point.format(name, lon, lat) for name, (lat, lon) in example.SITES.items())
    (tmp_path / "own.kml").write_text(f"<kml>{points}<Placemark><Polygon/></Placemark></kml>")
    done = run("sight", "own.kml")
    assert "sites: polygons are not read" in done.output
    assert "Jacksboro" in done.output


def test_a_leg_that_doubles_another_hop_is_named(tmp_path):
    (tmp_path / "hops.csv").write_text(
        "site_a,site_b\nJacksboro,Cross Mountain\nJacksboro,Lone Peak"
    )
    done = run("relays", "hops.csv", "--sites", "sites.csv", "-o", "legs.csv")
    assert "Cross Mountain and Jacksboro are joined for each of" in done.output


def test_a_column_of_the_sites_that_is_not_read_stays_in_the_workbook(tmp_path):
    header, *sites = example.sites()
    with (tmp_path / "own.csv").open("w", newline="") as file:
        rows = [[*site, 1000 + number] for number, site in enumerate(sites)]
        csv.writer(file).writerows([[*header, "Lease"], *rows])
    run("own.csv", "-o", "network.xlsx", *SET)
    written = list(openpyxl.load_workbook("network.xlsx")["Sites"].values)
    leases = {row[0]: row[written[0].index("Lease")] for row in written[1 : len(sites) + 1]}
    assert leases == {row[0]: row[-1] for row in rows}


@pytest.mark.parametrize(("flags", "told"), [([], True), (["--set", "min_height_m=10"], False)])
def test_a_step_tells_of_an_antenna_on_the_ground(tmp_path, flags, told):
    hop = "lat_a,lon_a,lat_b,lon_b\n36.33,-84.18333,36.30583,-84.4075"
    (tmp_path / "hop.csv").write_text(hop)
    assert ("An antenna is only" in run("relays", "hop.csv", *flags).output) == told
