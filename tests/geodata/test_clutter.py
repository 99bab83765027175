"""Trees and buildings from rasters, against geometry and dense sampling."""

import numpy as np
import pytest
import rasterio
from typer.testing import CliRunner

import hopsheet as hs
from hopsheet import _kernels
from hopsheet.cli import app
from hopsheet.geodata import atlas
from hopsheet.geodata.clutter import with_clutter
from hopsheet.geodata.land_cover import table_file
from hopsheet.geodata.sections import cut
from support.tiles import write_grid

HOP = {"lat_a": 49.95, "lon_a": 11.01, "lat_b": 49.95, "lon_b": 11.09, "frequency_ghz": 18}
HOP |= {"height_a_m": 25, "height_b_m": 25}
STEP = 1 / 12_000


@pytest.fixture
def cover(tmp_path, folder, monkeypatch):
    """A folder for clutter, inside that of a bare plain."""
    monkeypatch.setenv("HOPSHEET_HOME", str(tmp_path / "home"))
    write_grid(folder / "plain_dtm.tif", np.full((121, 121), 100, "i2"), 50, 11, 1 / 1200)
    (folder / "cover").mkdir()
    return folder / "cover"


def terrain(*arguments):
    done = CliRunner().invoke(app, ["terrain", *map(str, arguments)])
    assert done.exit_code == 0, done.output
    return done.output


def write_strip(path, value, rest=0, dtype="u1"):
    """One column of cells, 6 m wide, across the middle of the hop."""
    cells = np.full((1200, 1200), rest, dtype)
    cells[:, 600] = value
    write_grid(path, cells, 50, 11, STEP)


def result(**changes):
    columns = ["clearance_m", "assumptions", "notes", "verdict"]
    return [column[0] for column in hs.plan(HOP | changes, columns).values()]


@pytest.mark.parametrize(
    ("name", "value", "rest", "dtype", "lost_m"),
    [
        ("canopy.tif", 20, 0, "u1", 20),
        ("buildings.tif", 31.5, np.nan, "f4", 31.5),
        ("ESA_WorldCover_10m_Map.tif", 10, 30, "u1", 15),
        ("unnamed.tif", 50, 40, "u1", 15),
        ("unnamed.tif", 20, 0, "u1", 20),
        ("Forest_height_2019_NAFR.tif", 20, 101, "u1", 20),
    ],
)
def test_one_cell_takes_its_height_off_the_clearance(cover, name, value, rest, dtype, lost_m):
    clear_m, assumptions, *_ = result()
    assert "no clutter data" in assumptions
    write_strip(cover / name, value, rest, dtype)
    terrain("add", cover, "--clutter")
    found_m, assumptions, *_ = result()
    assert clear_m - found_m == pytest.approx(lost_m, abs=0.05)
    assert "clutter is from" in assumptions and "no clutter" not in assumptions
    assert name in terrain("list") and "no longer" in terrain("remove", cover)


def test_trees_never_count_twice(cover, folder):
    clear_m = result()[0]
    write_strip(cover / "canopy.tif", 20)
    terrain("add", cover, "--clutter")
    (folder / "plain_dtm.tif").rename(folder / "Copernicus_DSM.tif")
    found_m, assumptions, *_ = result()
    assert found_m == pytest.approx(clear_m, abs=0.05) and "over a surface model" in assumptions
    (folder / "Copernicus_DSM.tif").rename(folder / "plain.tif")
    assert "taken as bare earth" in result()[2]
    terrain("add", folder, "--kind", "surface")
    assert result()[0] == pytest.approx(clear_m, abs=0.05)


def test_the_heights_of_the_classes_can_be_changed(cover):
    clear_m = result()[0]
    write_strip(cover / "landcover.tif", 10, 30)
    assert str(table_file()) in terrain("add", cover, "--clutter")
    table_file().write_text("class;height_m\n10;22,5\n30;0\n")
    assert clear_m - result()[0] == pytest.approx(22.5, abs=0.05)
    table_file().write_text("class,height_m\n30,0\n")
    assert "has class 10" in result()[2]
    table_file().write_text("class,height_m\n10,tall\n")
    with pytest.raises(ValueError, match="must be a class and its height"):
        result()


@pytest.mark.parametrize(
    ("name", "forest", "elsewhere"),
    [
        ("n32_45_2020lc030.tif", 20, 80),  # GlobeLand30
        ("ESACCI-LC-L4-LCCS-Map.tif", 70, 190),
        ("GLOBCOVER_L4.tif", 70, 190),
        ("32U_20230101-20240101.tif", 2, 7),  # Esri's, known only by its colours
    ],
)
def test_another_legend_is_not_read_as_that_of_worldcover(cover, name, forest, elsewhere):
    clear_m = result()[0]
    cells = np.full((1200, 1200), forest, "u1")
    cells[0] = elsewhere
    with rasterio.open(write_grid(cover / name, cells, 50, 11, STEP), "r+") as file:
        if name.startswith("32U"):
            file.write_colormap(1, {forest: (0, 99, 0, 255)})
    terrain("add", cover, "--clutter")
    assert "is not ESA WorldCover" in result()[2]
    table_file().write_text(f"class,height_m\n{forest},18\n")
    assert clear_m - result()[0] == pytest.approx(18, abs=0.05)


def test_land_cover_with_no_data_is_not_open_ground(cover):
    cells = np.full((1200, 1200), 30, "u1")
    cells[:, 600:] = 0
    write_grid(cover / "ESA_WorldCover_Map.tif", cells, 50, 11, STEP, nodata=0)
    write_grid(cover / "ESA_WorldCover_InputQuality.tif", cells + 7, 50, 11, STEP)
    terrain("add", cover, "--clutter")
    _, assumptions, notes, _ = result()
    assert "2.87 km of the path has no clutter data" in assumptions and "class" not in notes


def test_a_path_that_leaves_the_raster_says_how_much(cover):
    write_grid(cover / "canopy.tif", np.zeros((1200, 600), "u1"), 50, 11, STEP)
    terrain("add", cover, "--clutter")
    assert "2.87 km of the path has no clutter data" in result()[1]


def test_a_typed_profile_with_no_clutter_says_so():
    for clutter_m, said in ((0, True), (5, False)):
        profile = [["x", 0, 100, 0], ["x", 2, 100, clutter_m], ["x", 5, 100, 0]]
        [text] = hs.plan({"name": "x"}, "assumptions", profile)["assumptions"]
        assert ("no clutter data" in text) == said


def test_the_profile_is_never_below_any_cell_on_the_path(cover, folder):
    random = np.random.default_rng(1)
    cells = random.integers(0, 30, (1200, 1200)).astype("u1")
    write_grid(cover / "canopy.tif", cells, 50, 11, STEP)
    ends = np.tile([49.91, 11.01], 2) + random.uniform(0, 0.08, (8, 4))
    ground, clutter = atlas.atlas_of([folder]), atlas.atlas_of([cover], clutter=True)
    sections, _ = with_clutter(cut(ground, ends, np.full(8, 100)), ends, ground, clutter)
    for path, start, count in zip(ends, sections.starts, sections.counts, strict=True):
        km, lat, lon = _kernels.trace_paths(path[None], np.array([20_000], "u4"))
        dense = cells[
            np.rint((50 - lat) / STEP).astype(int), np.rint((lon - 11) / STEP).astype(int)
        ]
        own_km, own_m = (
            series[start : start + count] for series in (sections.distance_km, sections.clutter_m)
        )
        assert (np.diff(own_km) > 0).all()
        after = np.searchsorted(own_km, km).clip(1, count - 1)
        # A place within 2 cm of an edge may be on either side of it.
        clear = np.minimum(own_km[after] - km, km - own_km[after - 1]) > 2e-5
        # So may one where the path grazes it, within the 4 mm to which a path is traced.
        to_edge_m = np.abs(np.array([50 - lat, lon - 11]) / STEP % 1 - 0.5) * STEP * 111_000
        clear &= to_edge_m.min(axis=0) > 0.004
        assert (np.minimum(own_m[after], own_m[after - 1]) >= dense)[clear].all()
