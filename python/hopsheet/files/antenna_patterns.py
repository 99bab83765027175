"""Makers' pattern files as rows of the table of antennas: NSMA, in both generations, and Planet.

The content tells the formats apart. Only the horizontal cuts are kept.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from .. import _kernels
from ..catalog import Number
from ..planning.hops.equipment.antenna_table import ANTENNAS, CUTS
from ..radio.equipment.patterns import Curve, curve_text, folded, thinned, worst_of
from ..reader.limits import about, refuse_beyond
from ..reader.values.text_column import read_labels
from .decoding import decoded

MOST_BYTES, MOST_POINTS, MOST_CUTS = 10_000_000, 40_000, 400
_DIPOLE_DBI = 2.15
#: A file that gives one frequency is taken to serve this far to either side, by ratio.
_BAND_RATIO = 1.05
#: A level may stand this far above the stated peak, as at the upper edge of the band.
_OVER_PEAK_DB = 3.0
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_OLD_BLOCK = r"(?i)(EL)?([HV])/?([HV])[\s,]+(\d{1,9})[\s,]*"

#: A line's number, and its text.
Line = tuple[int, str]


@dataclass
class _Antenna:
    """What a file says, in the table's units."""

    model: str = ""
    maker: str = ""
    gain_dbi: float = math.nan
    band_mhz: list[float] = field(default_factory=list)
    beamwidths_deg: list[float] = field(default_factory=list)
    width_m: float = math.nan
    #: For each of CUTS, a curve for each frequency.
    cuts: dict[str, list[Curve]] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    def add_cut(self, name: str, line: int, angles_deg: Any, levels_db: Any) -> None:
        refuse_beyond(MOST_CUTS, 1 + sum(map(len, self.cuts.values())), "it", "horizontal cuts")
        with about(f"the cut at line {line}"):
            if levels_db.max() > _OVER_PEAK_DB:
                raise ValueError(f"it stands {levels_db.max():g} dB above the antenna's peak")
            if np.ptp(angles_deg) < 170 or np.abs((angles_deg + 180) % 360 - 180).max() < 170:
                raise ValueError("it does not reach from the axis to the antenna's back")
            curve = thinned(folded(angles_deg, levels_db.clip(-200, 0)))
        self.cuts.setdefault(name, []).append(curve)


def read_antenna(path: Path) -> dict[str, Any]:
    """A row of the table of antennas, with the maker, the file's name and remarks."""
    with about(str(path)), path.open("rb") as file:
        data = file.read(MOST_BYTES + 1)
        if len(data) > MOST_BYTES:
            raise ValueError(f"it is larger than the limit of {MOST_BYTES:,} bytes")
        return antenna_from(data, path.name)


def antenna_from(data: bytes, file_name: str) -> dict[str, Any]:
    text = decoded(data)[0]
    lines = [(n, line.strip()[:300]) for n, line in enumerate(re.split(r"\r\n?|\n", text), 1)]
    for mark, reader in (
        (r"(?i)\"?PATCUT\s*:.*", _nsma),
        (r"(?i)HORIZONTAL\b[\s\d,;]*(CO-POLAR)?", _planet),
        (_OLD_BLOCK, _old_nsma),
    ):
        if any(re.fullmatch(mark, line) for _, line in lines):
            return _row(reader(lines), file_name)
    raise ValueError("it is no NSMA or Planet pattern: it has no line PATCUT, HH or HORIZONTAL")


def _numbers(text: str) -> list[float]:
    """Of a header, where a hyphen joins a range and a comma may be the decimal mark."""
    text = re.sub(r"(?<=\d),(?=\d{3}\b)", "", text)
    return [float(word.replace(",", ".")) for word in re.findall(r"\d*[.,]?\d+", text)]


def _gain_dbi(text: str, unit: str, what: str) -> float:
    """`unit` applies where the text has none."""
    if not (found := re.search(_NUMBER, text.replace(",", "."))):
        raise ValueError(f"it has no gain: {what} is {text!r:.30}")
    unit = next((word for word in ("dbi", "dbd") if word in text.lower()), unit.lower())
    return float(found[0]) + _DIPOLE_DBI * (unit == "dbd")


def _is_point(line: str) -> bool:
    return bool(re.match(r"[-+.\d]", line))


def _points(lines: list[Line], start: int, stated: str) -> Any:
    """The angles and values of the cut that begins at line `start`, which `stated` counts."""
    refuse_beyond(MOST_POINTS, len(lines), f"the cut at line {start}", "points")
    points = []
    for number, line in lines:
        # Fields of fixed width may touch, as in "-180.00-100.00".
        spaced = re.sub(r"(?<=[\d.])-", " -", line)
        words = re.split(r"[\s;]+", spaced.strip("; \t"))
        if len(words) == 2 and "," not in (words[0][-1], words[1][0]):  # Any comma is decimal.
            words = [word.replace(",", ".") for word in words]
        else:
            words = re.split(r"[\s;]*,[\s;]*|[\s;]+", spaced.strip(",; \t"))
        sound = 2 <= len(words) <= 3 and all(re.fullmatch(_NUMBER, word) for word in words)
        if not sound or max(abs(float(word)) for word in words) > 1e6:
            raise ValueError(f"line {number} is not an angle and a level: {line!r:.40}")
        points.append((float(words[0]), float(words[1])))
    count = _numbers(stated)[:1]
    if len(points) < 2 or count not in ([], [len(points)]):
        raise ValueError(
            f"the cut at line {start} has {len(points)} points"
            + (f", and announces {count[0]:g}" if count else "")
        )
    return np.array(points).T


def _blocks(lines: list[Line], head: str) -> Iterator[list[Line]]:
    """The lines that are not blank, split before each that matches `head`."""
    lines = [line for line in lines if line[1]]
    starts = [at for at, (_, line) in enumerate(lines) if re.match(head, line)]
    for start, stop in zip([0, *starts], [*starts, len(lines)], strict=True):
        yield lines[start:stop]


def _nsma(lines: list[Line]) -> _Antenna:
    """WG16.99.050: lines of KEY:,value."""

    def keys(block: list[Line]) -> dict[str, str]:
        pairs = (line.partition(":") for _, line in reversed(block))
        return {key.strip().upper(): value.strip(",; \t") for key, colon, value in pairs if colon}

    lines = [(number, line.partition("!")[0].replace('"', "").strip()) for number, line in lines]
    # Amphenol's converter writes the last line with no colon.
    lines = [line for line in lines if not line[1].upper().startswith("ENDFIL")]
    head, *cuts = _blocks(lines, r"(?i)PATCUT\s*:")
    header, remarks = keys(head), []
    # Where commas part the fields, a second field is a tolerance, and no decimal fraction.
    if any(re.match(r"(?i)GUNITS\s*:\s*,", line) for _, line in head):
        for key in ("MDGAIN", "AZWIDT", "ELWIDT"):
            header[key], _, tolerance = header.get(key, "").partition(",")
            if header[key].isdigit() and tolerance.isdigit() and int(tolerance):
                remarks.append(f"{key} is taken as {header[key]}, with a tolerance of {tolerance}")
    units = re.fullmatch(r"(DB[ID])\s*/\s*(DB[IDR]|LIN)", header.get("GUNITS", "").upper())
    if not units:
        raise ValueError(f"GUNITS is {header.get('GUNITS', '')!r:.30}, not such as DBI/DBR")
    antenna = _Antenna(header.get("MODNUM", ""), header.get("ANTMAN", ""), remarks=remarks)
    antenna.gain_dbi = _gain_dbi(header.get("MDGAIN", ""), units[1], "MDGAIN")

    def numbers(*names: str) -> list[float]:
        return [number for name in names for number in _numbers(header.get(name, ""))[:1]]

    antenna.band_mhz = numbers("LOWFRQ", "HGHFRQ") or numbers("PATFRE")
    antenna.beamwidths_deg = numbers("AZWIDT", "ELWIDT")
    antenna.width_m = [*numbers("ANTWID", "ANTLEN"), math.nan][0]
    announced = sum(sum(_numbers(keys(block).get("NUMCUT", ""))[:1]) for block in (head, *cuts))
    if len(cuts) < announced:
        raise ValueError(f"it has {len(cuts)} cuts, and NUMCUT announces {announced:g}")
    for block in cuts:
        cut, start = keys(block), block[0][0]
        points = [line for line in block if ":" not in line[1]]
        angles_deg, values = _points(points, start, cut.get("NUPOIN", ""))
        if cut["PATCUT"].upper() not in ("AZ", "H"):
            continue
        own, _, wave = cut.get("POLARI", "").upper().replace(" ", "").partition("/")
        if not (own and wave):
            raise ValueError(f"the cut at line {start} has no POLARI, such as H/H or H/V")
        if units[2] == "LIN":
            if values.min() < 0:
                raise ValueError(f"the cut at line {start} is negative, though GUNITS says LIN")
            values = 20 * np.log10(np.maximum(values, 1e-10))
        elif units[2] != "DBR":
            values = values + _DIPOLE_DBI * (units[2] == "DBD") - antenna.gain_dbi
        # Slant and circular polarizations go under H, which serves for any if it is alone.
        name = ("vv", "vh")[own != wave] if own == "V" else ("hh", "hv")[own != wave]
        antenna.add_cut(name, start, angles_deg, values)
    if header.get("PATTYP", "").lower().startswith("typ"):
        antenna.remarks.append("the pattern is a typical one, not a guaranteed envelope")
    return antenna


def _old_nsma(lines: list[Line]) -> _Antenna:
    """WG16.89.003: ten lines with no keys, then the cuts."""
    first = next(at for at, (_, line) in enumerate(lines) if re.fullmatch(_OLD_BLOCK, line))
    header = [line for _, line in lines[:first]]
    while len(header) > 10 and "" in header:
        header.pop(0 if not header[0] else len(header) - 1 - header[::-1].index(""))
    if len(header) != 10:
        raise ValueError(f"it has {len(header)} lines before its first cut, where NSMA has 10")
    maker, model, *_, band, gain, beamwidth = ("" if h.upper() == "NONE" else h for h in header)
    antenna = _Antenna(model, maker, _gain_dbi(gain, "dBi", "line 9"), _band_mhz(band))
    antenna.beamwidths_deg = _numbers(beamwidth)[:1]
    for (start, head), *points in list(_blocks(lines[first:], _OLD_BLOCK + "$"))[1:]:
        found = re.fullmatch(_OLD_BLOCK, head)
        assert found
        if not points and not int(found[4]):  # Some readers want all eight cuts, even if empty.
            continue
        angles_deg, levels_db = _points(points, start, found[4])
        if not found[1]:
            antenna.add_cut((found[2] + found[3]).lower(), start, angles_deg, levels_db)
    return antenna


def _band_mhz(text: str) -> list[float]:
    return [number * (1000 if "ghz" in text.lower() else 1) for number in _numbers(text)]


def _planet(lines: list[Line]) -> _Antenna:
    """Lines of KEY value; the points are losses."""
    words = ([*line.split(None, 1), ""] for _, line in lines if line and not _is_point(line))
    header = {key.upper(): value for key, value, *_ in words}
    antenna = _Antenna(header.get("NAME", ""), header.get("MAKE", ""))
    gain = header.get("GAIN", "")
    antenna.gain_dbi = _gain_dbi(gain, "dBd", "GAIN")
    if not re.search("(?i)db[id]", gain):
        antenna.remarks.append("the gain has no unit, so it is dBd, and 2.15 dB is added")
    antenna.band_mhz = _band_mhz(header.get("FREQUENCY", ""))
    widths = (_numbers(header.get(key, ""))[:1] for key in ("H_WIDTH", "V_WIDTH"))
    antenna.beamwidths_deg = [width for found in widths for width in found]
    vertical = re.match("(?i)(POL.?)?V", header.get("POLARIZATION", ""))
    co_polar, cross_polar = ("vv", "vh") if vertical else ("hh", "hv")
    for (start, head), *points in list(_blocks(lines, r"(?i)(HORIZONTAL|VERTICAL)\b"))[1:]:
        if head.upper().startswith("H"):
            points = [line for line in points if _is_point(line[1])]
            angles_deg, losses_db = _points(points, start, head)
            name = cross_polar if "CROSS" in head.upper() else co_polar
            antenna.add_cut(name, start, angles_deg, -losses_db)
    if min(antenna.beamwidths_deg, default=360) < 3 or antenna.gain_dbi > 35:
        antenna.remarks.append("steps of one degree cannot draw this main lobe: prefer NSMA")
    return antenna


def _row(antenna: _Antenna, file_name: str) -> dict[str, Any]:
    curves = {name: worst_of(found) for name, found in antenna.cuts.items()}
    if not (co_polar := [curves[name] for name in ("hh", "vv") if name in curves]):
        raise ValueError("it has no co-polar cut in the horizontal plane")
    if not (band_mhz := [mhz for mhz in antenna.band_mhz if mhz > 0]):
        raise ValueError("it gives no frequency")
    low_ghz, high_ghz, remarks = min(band_mhz) / 1000, max(band_mhz) / 1000, antenna.remarks
    if low_ghz == high_ghz:
        remarks.append(f"it gives only {band_mhz[0]:g} MHz, so the band is taken as 5 % either way")
        low_ghz, high_ghz = low_ghz / _BAND_RATIO, high_ghz * _BAND_RATIO
    if any(len(found) > 1 for found in antenna.cuts.values()):
        remarks.append("each pattern is the worst of the file's frequencies")
    on_axis_db = min(curve.level_db[0] for curve in co_polar)
    if on_axis_db < -1:
        remarks.append(f"the pattern is {-on_axis_db:g} dB under its peak at 0 degrees")
    leaks_db = [curves[name].level_db[0] for name in ("hv", "vh") if name in curves]
    row: dict[str, Any] = {
        "band_low_ghz": low_ghz,
        "band_high_ghz": high_ghz,
        "diameter_m": _diameter_m(antenna, (low_ghz + high_ghz) / 2),
        "gain_dbi": antenna.gain_dbi,
        "beamwidth_deg": max(filter(None, antenna.beamwidths_deg), default=math.nan),
        "xpd_db": min(max(on_axis_db - max(leaks_db), 0), 100) if leaks_db else math.nan,
    }
    for name, value in row.items():
        row[name] = None if math.isnan(value) else round(float(value), 6)
        kind = ANTENNAS.inputs[name].kind
        assert isinstance(kind, Number)
        if row[name] is not None and not kind.limits[0] <= row[name] <= kind.limits[1]:
            raise ValueError(f"it gives {name} as {value:g}, which must be {kind.requirement}")
    # A name such as "n/a" would be read back as a blank.
    names = [_label(name) for name in (antenna.model, Path(file_name).stem, "antenna")]
    return {
        "antenna_model": next(filter(None, read_labels("antenna_model", names)[0])),
        **row,
        "cost": None,
        **{
            f"pattern_{name}": curve_text(curves[name]) if name in curves else None for name in CUTS
        },
        "maker": _label(antenna.maker),
        "file": _label(file_name),
        "remarks": "; ".join(remarks),
    }


def _label(text: str) -> str:
    """With no control character, which a terminal would obey."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def _diameter_m(antenna: _Antenna, frequency_ghz: float) -> float:
    """The antenna's width, if a dish of that size has its gain. A panel's is no diameter."""
    across = math.pi * antenna.width_m * frequency_ghz / _kernels.LIGHT_M_GHZ
    is_dish = across > 10 and -6 < antenna.gain_dbi - 20 * math.log10(across) < 0
    return antenna.width_m if is_dish else math.nan
