"""Heights from tiles, against GDAL's readings of real ones and planes laid over made ones."""

import os
import shutil
import zipfile

import numpy as np
import pytest
import rasterio
from geographiclib.geodesic import Geodesic
from rasterio.warp import transform

import hopsheet as hs
from hopsheet.geodata import atlas, rasters, tile_cache
from hopsheet.geodata.datums import datum_doubt
from hopsheet.geodata.sampling import Sampler
from support import reference
from support.tiles import write_grid, write_jacksboro


def heights(folder, lat, lon):
    places = np.atleast_1d(np.array(lat, float), np.array(lon, float))
    return Sampler(atlas.atlas_of([folder])).heights(*places).ground_m


def test_spot_heights_of_every_real_file(tmp_path):
    spots = reference.columns("elevation/spot_heights.csv")
    files = {path.name for path in reference.path("elevation").iterdir()} - {"spot_heights.csv"}
    assert set(spots["file"]) == files
    bilinear = spots["derived_bilinear_m"]
    expected = np.where(np.isnan(bilinear), spots["peer_nearest_m"], bilinear)
    for name in files:
        (folder := tmp_path / name).mkdir()
        shutil.copy(reference.path(f"elevation/{name}"), folder)
        at = spots["file"] == name
        found = heights(folder, spots["lat_deg"][at], spots["lon_deg"][at])
        np.testing.assert_allclose(found, expected[at], atol=0.001, rtol=0, err_msg=name)


def test_four_real_crops_give_the_profile_of_their_mosaic(folder):
    ends = 33.96, -118.04, 34.04, -117.96
    # With its mode, a read-only file could not be deleted on Windows.
    shutil.copyfile(
        reference.path("elevation/made_cog_los_angeles_predictor3.tif"), folder / "one.tif"
    )
    whole = hs.profile(*ends, 3).ground_m
    (folder / "one.tif").unlink()
    for part in range(4):
        shutil.copy(reference.path(f"elevation/cop30_los_angeles_{part}.tif"), folder)
    np.testing.assert_allclose(hs.profile(*ends, 3).ground_m, whole, atol=1e-3)


def plane(lat, lon, about):
    return 2000 + 700 * (lat - about[0]) + 300 * ((lon - about[1] + 180) % 360 - 180)


def lay(folder, about, skip=()):
    """Four tiles that meet at `about`, as Copernicus's: no shared posts, and wider to the north."""
    for south in (about[0] - 1, about[0]):
        for west in (about[1] - 1, (about[1] + 180) % 360 - 180):
            across = 40 if south == about[0] else 60
            lat, lon = south + 1 - np.arange(60)[:, None] / 60, west + np.arange(across) / across
            if (south, west) not in skip:
                grid = plane(lat, lon, about).astype(np.float32)
                write_grid(
                    folder / f"{south}_{west}.tif", grid, south + 1, west, 1 / 60, 1 / across
                )


@pytest.mark.parametrize("about", [(50, 11), (0, 0), (-17, 180), (0, 180), (-29, -72)])
def test_a_plane_stays_one_across_seams_the_equator_and_the_180th_meridian(folder, about):
    lay(folder, about)
    near = np.random.default_rng(1).uniform(-0.04, 0.04, (2, 3000)) + np.array(about)[:, None]
    np.testing.assert_allclose(heights(folder, *near), plane(*near, about), atol=2e-3)
    ends = about[0] - 0.3, about[1] - 0.4, about[0] + 0.3, (about[1] + 180.4) % 360 - 180
    x, z = hs.profile(*ends, 100)
    line = Geodesic.WGS84.InverseLine(*ends)
    places = np.array([[line.Position(1000 * km)[key] for key in ("lat2", "lon2")] for km in x])
    np.testing.assert_allclose(z, plane(*places.T, about), atol=2e-3)
    assert x[-1] == hs.path_length(*ends)
    np.testing.assert_allclose(hs.profile(*ends[2:], *ends[:2], 100).ground_m[::-1], z, atol=2e-3)


@pytest.mark.parametrize(
    ("crs", "lat", "lon"),
    [
        ("EPSG:32633", 48, 15),
        ("EPSG:27700", 53, -1),
        ("EPSG:3413", 80, -40),
        ("EPSG:32760", -17, 180),
        ("EPSG:4269", 40, -100),
    ],
)
def test_any_crs(folder, crs, lat, lon):
    (x,), (y,) = transform("EPSG:4326", crs, [lon], [lat])
    step = 0.001 if crs == "EPSG:4269" else 100
    grid = 500 + np.add.outer(3.0 * np.arange(101), np.arange(101))
    write_grid(folder / "a.tif", grid, y + 50 * step, x - 50 * step, step, crs=crs)
    lons, lats = transform(
        crs, "EPSG:4326", [x - 30.5 * step, x + 20 * step], [y, y - 10.25 * step]
    )
    section = hs.profile(lats[0], lons[0], lats[1], lons[1])
    assert section.ground_m[[0, -1]] == pytest.approx([669.5, 750.75], abs=0.01)
    assert section.distance_km[1] < 0.103


def test_a_missing_tile_is_named_and_is_no_height(folder):
    lay(folder, (-29, -72), skip=[(-30, -73)])
    with pytest.warns(hs.HopWarning, match=r"no terrain tile for S30W073 between 0\.00 and"):
        ground_m = hs.profile(-29.5, -72.5, -29.5, -71.5).ground_m
    assert np.isnan(ground_m[:5]).all() and (ground_m[-5:] > 1000).all()
    with pytest.raises(ValueError, match="no terrain tile for N10E020, N10E021"):
        hs.profile(10.5, 20.9, 10.5, 21.1)


def srtm(void=None):
    posts = np.full((1201, 1201), -7, dtype=">i2")
    posts[600, 600] = void or -7
    return posts.tobytes()


@pytest.mark.parametrize("void", [-32768, 32767])
def test_a_void_is_named_and_is_no_height_until_another_tile_fills_it(folder, void):
    with zipfile.ZipFile(folder / "any name.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("A30/S01W001.hgt", srtm(void))
    with pytest.warns(hs.HopWarning, match=r"S01W001\.hgt has a void (between|at) 1\."):
        km, ground_m = hs.profile(-0.5, -0.51, -0.5, -0.49)
    assert set(ground_m[~np.isnan(ground_m)]) == {-7}
    assert 0.1 < np.ptp(km[np.isnan(ground_m)]) < 2 * 0.093, "the two cells beside the void"
    write_grid(folder / "coarse.tif", np.full((3, 3), 12.0), 0, -1, 0.5)
    assert set(hs.profile(-0.5, -0.51, -0.5, -0.49).ground_m) == {-7, 12}


def test_the_step_is_no_coarser_than_the_data(folder):
    (folder / "N59E010.hgt").write_bytes(srtm())
    km = hs.profile(59.9, 10.1, 59.99, 10.9).distance_km
    columns = 0.8 * 1200
    assert np.diff(km).max() == pytest.approx(km[-1] / columns, rel=0.01)
    with pytest.warns(hs.HopWarning, match="peaks may be missed"):
        assert 0.49 < hs.profile(59.9, 10.1, 59.99, 10.9, 500).distance_km[1] <= 0.5
    with pytest.raises(ValueError, match="give a longer step_m"):
        hs.profile(59.9, 10.1, 59.99, 10.9, 1e-300)
    with pytest.raises(ValueError, match="one place"):
        hs.profile(59.9, 10.1, 59.9, 10.1)


def test_units_scale_and_no_data_are_the_files_own(folder):
    path = write_grid(
        folder / "a.tif", np.array([[1000, 1000, 77]] * 2, np.int16), 1, 0, 1, nodata=77
    )
    with rasterio.open(path, "r+") as file:
        file.scales, file.offsets, file.units = [0.5], [100], ["ft"]
    np.testing.assert_allclose(
        heights(folder, [0.5, 0.5], [0.5, 1.5]), [600 * 0.3048, np.nan], 1e-6
    )


def test_the_unit_of_a_compound_crs(folder):
    write_grid(folder / "a.tif", np.full((2, 2), 1000.0), 41, -101, 1, crs="EPSG:4269+6360")
    assert heights(folder, 40.5, -100.5) == pytest.approx(304.8006)


@pytest.mark.parametrize(
    ("crs", "lat", "lon", "noted"),
    [("EPSG:4610", 35, 110, True), ("EPSG:4230", 48, 2, False), ("EPSG:4269", 40, -100, False)],
)
def test_a_hop_is_told_of_a_tile_whose_datum_has_no_known_shift(folder, crs, lat, lon, noted):
    write_grid(folder / "old.tif", np.full((9, 9), 50.0), lat + 1, lon - 1, 0.25, crs=crs)
    hop = {"lat_a": [lat], "lon_a": [lon], "lat_b": [lat + 0.1], "lon_b": [lon]}
    planned = hs.plan(hop, ["ground_a_m", "notes"])
    assert planned["ground_a_m"][0] == 50
    assert ("old.tif: no shift from its datum to WGS 84" in planned["notes"][0]) == noted


def test_web_mercator_needs_no_shift():
    assert datum_doubt(3857, 50, 10) == ""


def test_what_is_not_a_height_grid_is_named_and_not_used(folder):
    grid = np.full((3, 3), 50.0)
    write_grid(folder / "shade.tif", grid.astype(np.uint8), 1, 0, 0.5)
    write_grid(folder / "nowhere.tif", grid, 1, 0, 0.5, crs=None)
    write_grid(folder / "mislabelled.tif", grid, 5e6, 4e5, 30)
    write_grid(folder / "feet.tif", grid, 2e6, 6e6, 30, crs="EPSG:2227")
    write_grid(folder / "Copernicus_DSM_COG_10_N00_00_E000_00_HEM.tif", grid, 1, 0, 0.5)
    write_grid(folder / "depths.tif", grid, 1, 0, 0.5, crs="EPSG:4326+5715")
    (folder / "N00E000.hgt").write_bytes(srtm()[:-2])
    (folder / "N00E001.hgt.zip").write_bytes(b"PK")
    (folder / "other.tif").write_text('<VRTDataset rasterXSize="1" rasterYSize="1"/>')
    (folder / "sea.txt").write_text("Atlantic")
    found = atlas.atlas_of([folder])
    assert not found.tiles and len(found.faults) == 9
    with pytest.raises(ValueError, match=r"N00E000\.hgt cannot be used: .* and 8 more"):
        hs.profile(0.1, 0.1, 0.2, 0.2)


def test_a_file_that_is_cut_short_is_no_height(folder):
    path = write_grid(folder / "cut.tif", np.full((300, 300), 50.0), 1, 0, 1 / 300)
    path.write_bytes(path.read_bytes()[:300_000])
    with pytest.warns(hs.HopWarning, match=r"cut\.tif cannot be used"):
        assert np.isnan(hs.profile(0.1, 0.1, 0.9, 0.9).ground_m).all()


def test_an_earlier_folder_outranks_a_finer_tile_even_at_its_seams(folder, tmp_path, monkeypatch):
    lay(folder, (50, 11))
    (later := tmp_path / "later").mkdir()
    write_grid(later / "fine.tif", np.zeros((400, 400)), 50.2, 10.8, 0.001)
    monkeypatch.setenv("HOPSHEET_TERRAIN", os.pathsep.join([str(folder), str(later)]))
    assert hs.profile(49.9, 10.9, 50.1, 11.1).ground_m.min() > 1800


def test_a_second_run_opens_no_file_until_one_changes(folder, monkeypatch):
    ends = 36.198, -84.23, 36.39, -84.11
    write_jacksboro(folder)
    first = hs.profile(*ends).ground_m
    with monkeypatch.context() as patch:
        patch.setattr(rasters, "_opened", None)
        np.testing.assert_array_equal(hs.profile(*ends).ground_m, first)
    write_grid(folder / "jacksboro_dtm.tif", np.full((2, 2), 5.0), 37, -85, 1)
    assert set(hs.profile(*ends).ground_m) == {5}


def test_a_large_file_is_read_in_blocks_within_the_bound(folder, monkeypatch):
    monkeypatch.setattr(tile_cache, "MOST_BYTES", 50_000)
    write_grid(folder / "long.tif", np.tile(np.arange(8193.0), (3, 1)), 0.001, 0, 0.001)
    lon = np.append(np.random.default_rng(0).uniform(0, 8.192, 500), [2.048, 2.0475, 2.0485, 8.192])
    np.testing.assert_allclose(heights(folder, 0 * lon, lon), 1000 * lon, atol=1e-3)
    assert 0 < tile_cache.held_bytes() <= 50_000
