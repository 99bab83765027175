"""Whether positions on another datum can be brought to WGS 84."""

from typing import Any

import numpy as np


def datum_doubt(crs: Any, lat: float, lon: float) -> str:
    """A note if PROJ knows no shift from this grid's datum here. It then makes none, silently.

    `crs` is an EPSG code, or one of rasterio's.
    """
    from rasterio.crs import CRS
    from rasterio.warp import transform

    grid = CRS.from_epsg(crs) if isinstance(crs, int) else crs
    terms = grid.to_dict()
    # Maps on a sphere, such as Web Mercator, take the coordinates of WGS 84 as they are.
    sphere = "R" in terms or terms.get("a", 0) == terms.get("b")
    if not terms or sphere or "datum" in terms or terms.get("ellps") in ("GRS80", "WGS84"):
        return ""
    terms.pop("towgs84", None)
    shifted, plain = (
        np.ravel(transform("EPSG:4326", target, [lon], [lat]))
        for target in (grid, CRS.from_dict(terms))
    )
    if not np.allclose(shifted, plain, rtol=1e-9, atol=0):
        return ""
    datum = f"the datum of EPSG:{crs}" if isinstance(crs, int) else "its datum"
    return (
        f"no shift from {datum} to WGS 84 is known here, "
        "so positions may be some hundred metres off"
    )
