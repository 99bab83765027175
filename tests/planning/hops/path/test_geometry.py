"""A table's lengths and azimuths, which short hops get from a quicker kernel than long ones."""

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic

import hopsheet as hs

ENDS = "lat_a", "lon_a", "lat_b", "lon_b"


@pytest.mark.parametrize("others", [[], [(10, 20, 14, 23), (88, 0, 88.1, 30)]])
def test_they_are_those_of_geographiclib(others):
    random = np.random.default_rng(0)
    lat, lon = random.uniform(-84, 84, 300), random.uniform(-180, 180, 300)
    north, east = random.uniform(-0.5, 0.5, (2, 300)) * 10 ** random.uniform(-2, 0, 300)
    near = np.column_stack([lat, lon, lat + north, (lon + east + 180) % 360 - 180])
    hops = np.array([*near, (45, 179.9, 45, -179.9), (0, 1, 0, 1.2), (44.9, 7, 45.1, 7), *others])
    columns = ["distance_km", "azimuth_a_deg", "azimuth_b_deg"]
    planned = np.column_stack([*hs.plan(dict(zip(ENDS, hops.T, strict=True)), columns).values()])
    for hop, (length_km, at_a, at_b) in zip(hops, planned, strict=True):
        line = Geodesic.WGS84.Inverse(*hop)
        assert length_km == pytest.approx(line["s12"] / 1000, rel=0, abs=1e-11)
        for turn_deg in (at_a - line["azi1"], at_b - line["azi2"] - 180):
            assert abs(np.sin(np.radians(turn_deg) / 2)) * 2 * length_km < 1e-11
        assert 0 <= at_a < 360 and 0 <= at_b < 360
