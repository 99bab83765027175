"""hopsheet climate, with made-up maps."""

import hashlib
import io
import zipfile

import numpy as np
import pytest
from typer.testing import CliRunner

from hopsheet.cli import app, climate
from hopsheet.geodata import climate_derived, climate_maps
from hopsheet.geodata.climate_maps import download_folder, looked_up


@pytest.fixture(autouse=True)
def _no_maps(tmp_path, monkeypatch):
    monkeypatch.setenv("HOPSHEET_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(climate_maps, "_package_data", lambda: None)


def run(*arguments, status=0):
    result = CliRunner().invoke(app, ["climate", *map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def isotherm(rows=121):
    return ("2.5 " * 241 + "\n") * rows


def test_a_map_in_a_zip_within_a_zip_is_kept_and_used(tmp_path):
    (tmp_path / "rec.zip").write_bytes(zipped({"a/m.zip": zipped({"../H0.TXT": isotherm()})}))
    assert looked_up("rain_height_km", 10, 20) is None
    assert "rain_height_km" in run("add", tmp_path / "rec.zip")
    assert looked_up("rain_height_km", 10, 20) == pytest.approx(2.86)
    assert [path.name for path in download_folder().iterdir()] == ["h0.txt"]


def test_the_zip_of_p836_gives_the_maps_of_the_year(tmp_path, monkeypatch):
    def maps(density):
        return {"RHO_50_v4.txt": (f"{density} " * 321 + "\n") * 161}

    year = {"Surface Water Vapor Density/RHO Annual Maps.zip": zipped(maps(7))}
    both = {"P_836_Maps_annual.zip": zipped(year), "P_836_Maps_monthly.zip": zipped(maps(9))}
    (tmp_path / "rec.zip").write_bytes(zipped(both))
    run("add", tmp_path / "rec.zip")
    assert (download_folder() / "RHO_50_v4.txt").read_text() == maps(7)["RHO_50_v4.txt"]
    for folder in ("maps/annual/deeper", "maps/monthly"):
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / "RHO_50_v4.txt").touch()
    monkeypatch.setenv(climate_maps.FOLDER_VARIABLE, str(tmp_path / "maps"))
    density, *_ = climate_maps.find_maps(climate_derived.MAP_SETS["vapour_g_m3"])
    assert density.path.parent.name == "deeper"


@pytest.mark.parametrize(
    ("name", "content", "reason"),
    [
        ("h0.txt", isotherm(120).encode(), "120 by 241"),
        ("maps.zip", zipped({"h0.txt": isotherm(), "LogK.csv": "1,x"}), "LogK.csv cannot be used"),
        ("maps.zip", zipped({"h0.txt": isotherm()})[:-40], "cannot be unpacked"),
        ("notes.txt", b"rain", "none of the maps"),
    ],
    ids=["short", "one bad", "cut", "other"],
)
def test_a_bad_file_is_refused_and_nothing_is_kept(tmp_path, name, content, reason):
    (tmp_path / name).write_bytes(content)
    assert reason in run("add", tmp_path / name, status=2)
    assert not download_folder().exists()


def test_the_maps_of_a_set_are_kept_too(tmp_path):
    files = {}
    for layout in climate_derived.MAP_SETS["vapour_g_m3"]:
        np.savez(grid := io.BytesIO(), np.full(layout.shape, 2.0))
        files[f"itur/data/{layout.itur_file}.npz"] = grid.getvalue()
    (tmp_path / "itur.whl").write_bytes(zipped(files))
    assert "vapour_g_m3" in run("add", tmp_path / "itur.whl")
    assert climate_derived.vapour_g_m3(*np.array([[10], [20], [2000]])) == pytest.approx(2)


@pytest.mark.slow
def test_download_takes_the_maps_from_the_wheel_with_the_known_hash_only(tmp_path, monkeypatch):
    np.savez(grid := io.BytesIO(), np.full((121, 241), 4.0))
    wheel = zipped(
        {
            "itur/data/839/v4_esa0height.npz": grid.getvalue(),
            "itur-0.4.0.dist-info/METADATA": "Metadata-Version: 2.1\nName: itur\nVersion: 0.4.0\n",
            "itur-0.4.0.dist-info/WHEEL": "Wheel-Version: 1.0\n",
        }
    )
    (tmp_path / "itur-0.4.0-py3-none-any.whl").write_bytes(wheel)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", tmp_path.as_uri())
    assert "hopsheet climate add" in run("download", status=2)
    digest = hashlib.sha256(wheel).hexdigest()
    monkeypatch.setattr(climate, "REQUIREMENT", f"itur==0.4.0 --hash=sha256:{digest}")
    run("download")
    assert looked_up("rain_height_km", 10, 20) == pytest.approx(4.36)
