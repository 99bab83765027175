"""DTED, ESRI ASCII grids and VRT mosaics, against the plane that they were written from."""

import zipfile

import numpy as np
import pytest
import rasterio
import rasterio.shutil
from rasterio.warp import transform

from hopsheet.geodata import atlas
from hopsheet.geodata.sampling import Sampler
from support.tiles import write_grid

#: 121 posts of 30 seconds, as DTED level 0 has; from 50 N, 11 E.
PLANE = (300 + np.add.outer(2 * np.arange(121), np.arange(121))).astype(np.int16)
PLACE, HEIGHT_M = (49.51, 11.31), 300 + 2 * 120 * 0.49 + 120 * 0.31


def height(folder, lat=PLACE[0], lon=PLACE[1]):
    found = atlas.atlas_of([folder])
    assert not found.faults
    return Sampler(found).heights(np.array([lat]), np.array([lon])).ground_m[0]


@pytest.mark.parametrize(("name", "driver"), [("N49.DT0", "DTED"), ("hills.asc", "AAIGrid")])
@pytest.mark.parametrize("packed", [False, True])
def test_a_format_gives_the_plane(tmp_path, folder, name, driver, packed):
    source = write_grid(tmp_path / "source.tif", PLANE, 50, 11, 1 / 120)
    rasterio.shutil.copy(source, folder / name, driver=driver)
    if packed:
        files = list(folder.iterdir())
        with zipfile.ZipFile(folder / "all.zip", "w") as archive:
            for file in files:
                archive.write(file, f"inner/{file.name}")
                file.unlink()
    assert height(folder) == pytest.approx(HEIGHT_M, abs=1e-3)


def test_an_ascii_grid_in_metres_needs_its_projection(folder):
    text = "ncols 2\nnrows 2\nxllcenter 500000\nyllcenter 5500000\ncellsize 100\n1 2\n3 4.5\n"
    (folder / "dgm.asc").write_text(text)
    assert ".prj" in atlas.atlas_of([folder]).faults[0]
    (folder / "dgm.prj").write_text("EPSG:25832")
    [lon], [lat] = transform("EPSG:25832", "EPSG:4326", [500050], [5500050])
    assert height(folder, lat, lon) == pytest.approx(2.625, abs=1e-3)


def test_an_ascii_grid_in_degrees_needs_none(folder):
    header = "ncols 2\nnrows 2\nxllcorner 11\nyllcorner 49\ncellsize 0.01\nNODATA_value -99\n"
    (folder / "grid.asc").write_text(header + "1 2\n3 -99\n")
    assert height(folder, 49.015, 11.01) == pytest.approx(1.5)
    assert np.isnan(height(folder, 49.01, 11.01))


def mosaic(*names, inner="", attributes=""):
    rects = '<SrcRect xOff="0" yOff="0" xSize="121" ySize="121"/><DstRect xOff="10" yOff="0" '
    rects += 'xSize="121" ySize="121"/>'
    sources = "".join(
        f'<ComplexSource><SourceFilename relativeToVRT="1">{name}</SourceFilename>{rects}{inner}'
        "</ComplexSource>"
        for name in names
    )
    place = f"{11 - 10.5 / 120}, {1 / 120}, 0, {50 + 0.5 / 120}, 0, {-1 / 120}"
    return (
        f'<VRTDataset rasterXSize="131" rasterYSize="121" {attributes}><SRS>EPSG:4326</SRS>'
        f'<GeoTransform>{place}</GeoTransform><VRTRasterBand dataType="Float32" band="1">'
        f"{sources}</VRTRasterBand></VRTDataset>"
    )


def test_a_mosaic_places_scales_and_stacks_its_files_as_gdal_does(tmp_path, folder):
    write_grid(tmp_path / "under.tif", PLANE, 10, 10, 1 / 120)
    write_grid(
        tmp_path / "over.tif", np.where(PLANE > 480, 7, PLANE + 50).astype("i2"), 10, 10, 1 / 120
    )
    inner = "<ScaleRatio>0.5</ScaleRatio><NODATA>7</NODATA>"
    (folder / "all.vrt").write_text(mosaic("../under.tif", "../over.tif", inner=inner))
    with rasterio.open(folder / "all.vrt") as file:
        for lat, lon in ((49.75, 11.25), (49.25, 11.5)):
            assert height(folder, lat, lon) == pytest.approx(next(file.sample([(lon, lat)]))[0])


@pytest.mark.parametrize(("band", "unit_m"), [("", 0.3048), ("<UnitType>m</UnitType>", 1)])
def test_a_mosaic_that_repeats_a_scale_keeps_the_unit(folder, band, unit_m):
    with rasterio.open(write_grid(folder / "a.tif", PLANE, 50, 11, 1 / 120), "r+") as file:
        file.units, file.scales = ("ft",), (0.1,)
    text = mosaic("a.tif").replace("<Complex", f"{band}<Scale>0.1</Scale><Complex")
    (folder / "all.vrt").write_text(text)
    assert height(folder) == pytest.approx(HEIGHT_M * 0.1 * unit_m, abs=1e-3)


def test_a_mosaic_may_state_feet_in_its_projection(folder):
    write_grid(folder / "a.tif", PLANE, 50, 11, 1 / 120)
    wkt = rasterio.CRS.from_user_input("EPSG:4326+6360").to_wkt()
    (folder / "all.vrt").write_text(mosaic("a.tif").replace("EPSG:4326", wkt))
    assert height(folder) == pytest.approx(HEIGHT_M * 1200 / 3937, abs=1e-3)


def test_a_side_file_gives_scale_unit_and_void(folder):
    write_grid(folder / "a.tif", PLANE, 50, 11, 1 / 120)
    assert height(folder) == pytest.approx(HEIGHT_M)
    band = "<NoDataValue>3.0E+02</NoDataValue><UnitType>ft</UnitType>"
    band += "<Offset>10</Offset><Scale>0.5</Scale>"
    text = f'<PAMDataset><PAMRasterBand band="1">{band}</PAMRasterBand></PAMDataset>'
    (folder / "a.tif.aux.xml").write_text(text)
    assert height(folder) == pytest.approx((HEIGHT_M * 0.5 + 10) * 0.3048, abs=1e-3)
    assert np.isnan(height(folder, 49.999, 11.001))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (mosaic("/vsicurl/tile.tif"), "local files only"),
        (mosaic("/./vsimem/tile.tif"), "local files only"),
        (mosaic("file:///tile.tif"), "local files only"),
        (mosaic("GTIFF_DIR:1:tile.tif"), "local files only"),
        (mosaic("all.vrt"), "not one of"),
        (mosaic("lost.tif"), "lost.tif cannot be used: it is missing"),
        (mosaic("tile.tif", attributes='subClass="VRTWarpedDataset"'), "plain mosaic"),
        ('<!DOCTYPE v [<!ENTITY e "tile.tif">]>' + mosaic("&e;"), "never expanded"),
        ("<VRTDataset>", "not a whole VRT"),
    ],
)
def test_a_mosaic_that_is_not_plain_and_local_is_refused(folder, text, words):
    (folder / "all.vrt").write_text(text)
    found = atlas.atlas_of([folder])
    assert not found.tiles and words in found.faults[0]
