"""VRT mosaics. GDAL never sees one, since it would open whatever a VRT names, on any server."""

import os
import re
from pathlib import Path
from typing import Any, NamedTuple

from .rasters import FORMATS, Placement

MOST_BYTES = 50_000_000
_SOURCES = ("SimpleSource", "ComplexSource", "AveragedSource")
#: An address, one of GDAL's own file systems or prefixes, or a share on another computer.
_NOT_LOCAL = re.compile(r"[\\/]{2}|[\\/]vsi|\w\w+:|.*://|.*<", re.I | re.S)


class Source(NamedTuple):
    """One file of a mosaic, with what the mosaic says about it."""

    path: Path
    placement: Placement
    void: float | None
    #: A height is [0] times what is stored, plus [1].
    scale: tuple[float, float]
    #: Whether that is said to give metres, and not the file's own unit.
    in_metres: bool


def sources_of(file: Path) -> list[Source]:
    """The files of a mosaic, the uppermost first. A VRT of any other kind raises ValueError."""
    from lxml import etree

    if file.stat().st_size > MOST_BYTES:
        raise ValueError(f"a VRT may have at most {MOST_BYTES:,} bytes")
    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)
    try:
        root = etree.fromstring(file.read_bytes(), parser)
    except etree.XMLSyntaxError:
        raise ValueError("it is not a whole VRT") from None
    if getattr(root.getroottree().docinfo, "internalDTD", None) is not None:
        raise ValueError("it has a DOCTYPE, and entities are never expanded")
    bands = [
        band for band in root.findall("VRTRasterBand") if band.findtext("ColorInterp") != "Alpha"
    ]
    plain = root.tag == "VRTDataset" and len(bands) == 1 and not root.get("subClass")
    if (
        not plain
        or bands[0].get("subClass")
        or [*root.iter("LUT", "Exponent", "KernelFilteredSource")]
    ):
        raise ValueError("only a plain mosaic of one band is read, as gdalbuildvrt writes it")
    if (bands[0].findtext("UnitType") or "m").lower() not in ("m", "metre", "meter"):
        raise ValueError("a mosaic must be in metres")
    try:
        return [_source(file, root, bands[0], part) for part in bands[0] if part.tag in _SOURCES][
            ::-1
        ]
    except (TypeError, ArithmeticError):
        raise ValueError("it is not a whole VRT") from None


def _source(file: Path, root: Any, band: Any, part: Any) -> Source:
    element = part.find("SourceFilename")
    name = "" if element is None else (element.text or "").strip()
    # A mosaic that was built on Windows has backslashes.
    path = Path(os.path.normpath(file.parent / name.replace("\\", "/")))
    if _NOT_LOCAL.match(name) or _NOT_LOCAL.match(os.path.normpath(name)):
        raise ValueError(f"it names {name!r:.80}, and a VRT may name local files only")
    if path.suffix.lower() not in FORMATS or (part.findtext("SourceBand") or "1").strip() != "1":
        raise ValueError(f"it names {name!r:.80}, which is not one of {', '.join(FORMATS)}")
    void = part.findtext("NODATA") or band.findtext("NoDataValue")
    times, plus = float(band.findtext("Scale") or 1), float(band.findtext("Offset") or 0)
    ratio, offset = (
        float(part.findtext("ScaleRatio") or 1),
        float(part.findtext("ScaleOffset") or 0),
    )
    placement = Placement((root.findtext("SRS") or "").strip(), _transform(root, part))
    void_value = float(void) if void and void.strip().lower() != "nan" else None
    scale = ratio * times, offset * times + plus
    return Source(path, placement, void_value, scale, bool(band.findtext("UnitType")))


def _transform(root: Any, part: Any) -> Any:
    """From the source's own pixels to the map, through its place in the mosaic."""
    own, placed = part.find("SrcRect"), part.find("DstRect")
    if not (text := root.findtext("GeoTransform")) or own is None or placed is None:
        return None
    c, a, b, f, d, e = map(float, text.split(","))
    (left, top, width, height), (column, row, across, down) = (
        [float(rect.get(key)) for key in ("xOff", "yOff", "xSize", "ySize")]
        for rect in (own, placed)
    )
    x_scale, y_scale = across / width, down / height
    column, row = column - left * x_scale, row - top * y_scale
    return (
        a * x_scale,
        b * y_scale,
        c + a * column + b * row,
        d * x_scale,
        e * y_scale,
        f + d * column + e * row,
    )
