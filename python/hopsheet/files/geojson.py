"""The points and lines of a GeoJSON file."""

import json
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..geodata.datums import datum_doubt
from ..reader.cell import Cell, as_cell, text_of
from ..reader.values.words import words_of
from .features import Feature, property_cell

_NAMES = (("name",), ("hop", "name"), ("site", "name"), ("title",), ("label",), ("site",))


def geojson_features(text: str, remarks: list[str]) -> list[Feature]:
    try:
        root = json.loads(text)
    except (json.JSONDecodeError, RecursionError) as error:
        raise ValueError(f"it is damaged JSON: {error!s:.100}") from None
    if not isinstance(root, dict) or "type" not in root:
        raise ValueError("it is JSON, but not GeoJSON")
    try:
        items = root["features"] if root["type"] == "FeatureCollection" else [root]
        features = [feature for item in items for feature in _features(item, remarks)]
        crs = ((root.get("crs") or {}).get("properties") or {}).get("name", "")
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError, RecursionError):
        raise ValueError("it is not GeoJSON: a feature or its coordinates are malformed") from None
    if any(vertex[2] > 0 for feature in features for vertex in feature.vertices):
        remarks.append("the third coordinate is not read: it may be above ground or sea level")
    # Before RFC 7946 a file could name its own grid, and a GIS still writes one.
    # Of two codes, the second is that of the heights.
    code = re.search(r"EPSG[:/]+(?:[\d.]*[:/])?(\d{4,6})\b", str(crs))
    if code and code[1] != "4326" and features:
        remarks.append(f"positions are converted from EPSG:{code[1]}")
        return _in_degrees(features, int(code[1]), remarks)
    return features


def _features(item: dict[str, Any], remarks: list[str]) -> Iterator[Feature]:
    geometry = item["geometry"] if item["type"] == "Feature" else item
    properties = {str(key): _cell(value) for key, value in (item.get("properties") or {}).items()}
    named = {words_of(key[:100]): key for key in properties}
    key = next((named[words] for words in _NAMES if words in named), None)
    name = text_of(properties.pop(key) if key else item.get("id", properties.get("id")))
    shapes = list(_shapes(geometry, remarks))
    shapes = [shape for shape in shapes if len(shape) > 1] or shapes
    for number, shape in enumerate(shapes, 1):
        vertices = [
            (float(lon), float(lat), float(rest[0]) if rest and rest[0] is not None else math.nan)
            for lon, lat, *rest in shape
        ]
        if vertices:
            yield Feature(
                f"{name} {number}" if name and len(shapes) > 1 else name, vertices, properties
            )


def _shapes(geometry: dict[str, Any] | None, remarks: list[str]) -> Iterator[list[Any]]:
    # RFC 7946 allows empty coordinates for no geometry.
    if not geometry or geometry.get("coordinates") == []:
        return
    if (kind := geometry["type"]).endswith("Polygon"):
        remarks.append("polygons are not read")
        return
    if kind == "GeometryCollection":
        for part in geometry["geometries"]:
            yield from _shapes(part, remarks)
        return
    parts = geometry["coordinates"] if kind.startswith("Multi") else [geometry["coordinates"]]
    if (
        kind == "MultiLineString"
        and len(parts) == 2
        and abs(parts[0][-1][0]) == 180 == abs(parts[1][0][0])
    ):
        parts = [parts[0][:-1] + parts[1][1:]]  # one line, cut at the antimeridian
    yield from ([part] if kind.endswith("Point") else part for part in parts)


def _cell(value: Any) -> Cell:
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    return property_cell(value) if isinstance(value, str) else as_cell(value)


def _in_degrees(features: list[Feature], epsg: int, remarks: list[str]) -> list[Feature]:
    import rasterio
    from rasterio.warp import transform

    east, north, heights = zip(
        *(vertex for feature in features for vertex in feature.vertices), strict=True
    )
    try:
        with rasterio.Env():
            lon, lat = transform(f"EPSG:{epsg}", "EPSG:4326", east, north)
            remarks += filter(None, [datum_doubt(epsg, lat[0], lon[0])])
    except Exception:  # GDAL's errors have no public class.
        raise ValueError(f"its coordinates cannot be converted from EPSG:{epsg}") from None
    vertices = zip(lon, lat, heights, strict=True)
    return [
        replace(feature, vertices=[next(vertices) for _ in feature.vertices])
        for feature in features
    ]
