"""The placemarks of a KML or KMZ file. No entity is expanded, and no link is followed."""

import html
import math
import re
from collections.abc import Iterator
from zipfile import ZipFile

from lxml import etree

from ..reader.cell import Cell, quoted
from ..reader.limits import MOST_MAP_BYTES, refuse_beyond
from .features import Feature, property_cell

#: On land, the sea floor is the ground.
_HEIGHTS = {
    "relativeToGround": "height",
    "relativeToSeaFloor": "height",
    "absolute": "antenna_amsl",
}
#: ArcGIS and QGIS put the attributes in the description, as a table of two columns.
_TABLE_ROW = re.compile(
    r"<t[dh][^<>]*>([^<>]{1,100})</t[dh]>\s*<td[^<>]*>([^<>]{0,200})</td>\s*</tr>", re.I
)


def kmz_documents(archive: ZipFile) -> list[bytes]:
    parts = [part for part in archive.infolist() if part.filename.lower().endswith(".kml")]
    refuse_beyond(
        MOST_MAP_BYTES, sum(part.file_size for part in parts), "it", "bytes of KML when unpacked"
    )
    return [archive.read(part) for part in parts if not part.filename.startswith("__MACOSX")]


def kml_features(data: bytes, remarks: list[str]) -> Iterator[Feature]:
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True
    )
    # Real files often use xsi: with no declaration.
    if b"xsi:" in data and b"xmlns:xsi" not in data:
        data = re.sub(rb"<(?:\w+:)?kml\b", rb'\g<0> xmlns:xsi="urn:xsi"', data, count=1)
    try:
        root = etree.fromstring(data.lstrip(), parser)
    except etree.XMLSyntaxError as error:
        raise ValueError(f"it is damaged KML: {error.msg:.100}") from None
    if getattr(root.getroottree().docinfo, "internalDTD", None) is not None:
        raise ValueError("it has a DOCTYPE, which KML has no use for: entities are never expanded")
    if root.find(".//{*}NetworkLink") is not None:
        remarks.append("network links are not followed")
    for tag, kind in (("Polygon", "polygons"), ("Track", "tracks"), ("Model", "3D models")):
        if root.find(f".//{{*}}{tag}") is not None:
            remarks.append(f"{kind} are not read")
    for placemark in root.iter("{*}Placemark"):
        name = (placemark.findtext("{*}name") or "").strip()
        # A line's placemark may also hold a point, for its label.
        shapes = [*placemark.iter("{*}LineString")] or [*placemark.iter("{*}Point")]
        found: dict[tuple[tuple[float, float], ...], Feature] = {}
        for shape in shapes:
            vertices = _vertices(shape.findtext("{*}coordinates") or "", name)
            heights = _HEIGHTS.get((shape.findtext("{*}altitudeMode") or "").strip(), "")
            if heights and (offset := shape.findtext("{*}altitudeOffset")):
                if not isinstance(raised := property_cell(offset), float):
                    raise ValueError(f"{quoted(name)} has the altitude offset {quoted(offset)}")
                # A height that is left out is 0.
                vertices = [(x, y, raised + (0 if math.isnan(z) else z)) for x, y, z in vertices]
            # One path may be drawn both on the ground and in the air.
            track = tuple((lon, lat) for lon, lat, _ in vertices)
            if vertices and (heights or track not in found):
                found[track] = Feature(name, vertices, _properties(placemark), heights)
        for number, feature in enumerate(found.values(), 1):
            feature.name += f" {number}" if name and len(found) > 1 else ""
            yield feature


def _vertices(text: str, name: str) -> list[tuple[float, float, float]]:
    vertices = []
    for vertex in re.sub(r"\s*,\s*", ",", text).split():
        try:
            lon, lat, height, *_ = *map(float, vertex.rstrip(",").split(",")), math.nan
        except ValueError:
            raise ValueError(f"{quoted(name)} has the coordinates {quoted(vertex)}") from None
        vertices.append((lon, lat, height))
    return vertices


def _properties(placemark: etree._Element) -> dict[str, Cell]:
    pairs = [
        (data.get("name", ""), data.findtext("{*}value") or "")
        for data in placemark.iter("{*}Data")
    ]
    pairs += [(data.get("name", ""), data.text or "") for data in placemark.iter("{*}SimpleData")]
    if not pairs:
        description = (placemark.findtext("{*}description") or "")[:100_000]
        pairs = [
            (html.unescape(key), html.unescape(text))
            for key, text in _TABLE_ROW.findall(description)
        ]
    return {key.strip(" :"): property_cell(text) for key, text in pairs if key.strip(" :")}
