"""Pick one radio's modes, for one band and bandwidth, from a table that may hold many."""

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ....catalog import Texts
from ....reader.cell import quoted
from ....reader.values.number_text import is_number
from ....reader.values.words import words_of
from ...common.labels import label_key
from .antenna_table import nearest_names

#: A channel may lie this far from a nominal band, as 6.9 GHz does from "6", by ratio.
NOMINAL_RATIO = 1.2
#: Makers and regulators name one channel 27.5, 28 or 30 MHz.
_BANDWIDTH_RATIO = 1.1
#: Bands that are named by a letter, in GHz.
_NAMED_BANDS = {
    r"l ?6|6 ?l|lower 6": (5.925, 6.425),
    r"u ?6|6 ?[uh]|upper 6": (6.425, 7.125),
    r"e[ -]?(band)?": (71.0, 86.0),
    r"v[ -]?(band)?": (57.0, 71.0),
}
#: Words of a column that tells one radio's modes apart, and not one radio from another.
_OF_A_MODE = frozenset(
    words_of(
        "coding code fec rate profile mcs acm mode modulation class efficiency "
        "note notes remark remarks comment comments description"
    )
)


class Selection(NamedTuple):
    #: Rows of the table, from the least capacity to the greatest.
    modes: list[int]
    #: An input that the hop lacks, or another reason why it has no modes.
    missing: str = ""
    problem: str = ""
    assumption: str = ""
    #: The problem is that the table lacks the radio, or has it in other bands only.
    unknown: bool = False


class Catalogue:
    """`values` are the columns of a table of modes, and `unread` its other columns."""

    def __init__(self, values: dict[str, Any], unread: Mapping[str, Texts]) -> None:
        self.values, self.unread = values, unread
        self.low_ghz, self.high_ghz, self.nominal = _bands(values)
        radios = _radio_keys(values)
        self.by_radio: dict[str, list[int]] = {}
        for row in np.lexsort((-values["threshold_dbm"], values["capacity_mbit_s"])).tolist():
            self.by_radio.setdefault(radios[row], []).append(row)
        #: The radio of each name as it is written, which may also hold a mode.
        self.radio_of = dict(zip(map(label_key, values["radio_model"]), radios, strict=True))

    def knows(self, radio: str) -> bool:
        return label_key(radio) in self.radio_of or _without_gaps(radio) in self.by_radio

    def select(self, radio: str, frequency_ghz: float, bandwidth_mhz: float) -> Selection:
        """A hop has the modes of its radio; failing those, the modes that name no radio."""
        unnamed = self.by_radio.get("", [])
        if key := label_key(radio):
            modes = self.by_radio.get(self.radio_of.get(key, _without_gaps(radio)), unnamed)
            if not modes:
                hint = nearest_names(radio, self.values["radio_model"].tolist())
                problem = f"the table of modes has no radio {radio!r:.40}{hint}"
                return Selection([], problem=problem, unknown=True)
        else:
            modes = unnamed or [row for rows in self.by_radio.values() for row in rows]
        widths = self.values["bandwidth_mhz"]
        band_ratios = np.where(self.nominal, NOMINAL_RATIO, 1)
        for name, value, unit, low, high, ratios in (
            ("frequency_ghz", frequency_ghz, "GHz", self.low_ghz, self.high_ghz, band_ratios),
            ("bandwidth_mhz", bandwidth_mhz, "MHz", widths, widths, _BANDWIDTH_RATIO),
        ):
            if math.isnan(value):
                if len(np.unique(low[modes][~np.isnan(low[modes])])) > 1:
                    several = not key and not unnamed and len(self.by_radio) > 1
                    return Selection([], missing="radio_model" if several else name)
            elif fitting := _nearest(modes, value, low, high, ratios):
                modes = fitting
            else:
                spans = dict.fromkeys(zip(low[modes], high[modes], strict=True))
                has = ", ".join(
                    " to ".join(dict.fromkeys(map("{:g}".format, span))) for span in spans
                )
                others = _nearest(list(range(len(low))), value, low, high, ratios)
                hint = (
                    nearest_names(radio, self.values["radio_model"][others].tolist()) if key else ""
                )
                problem = (
                    f"the table of modes has none for the hop's {name}, only {has} {unit}{hint}"
                )
                return Selection([], problem=problem, unknown=True)
        # A table with one radio for this band serves the hops that name none.
        if sum(not set(modes).isdisjoint(rows) for rows in self.by_radio.values()) > 1:
            return Selection([], missing="radio_model")
        return self._of_one_radio(modes)

    def _of_one_radio(self, modes: list[int]) -> Selection:
        """Never pool the modes of radios that a column under an unknown header tells apart."""
        figures = ("modulation", "threshold_dbm", "capacity_mbit_s")
        distinct = {tuple(self.values[name][row] for name in figures) for row in modes}
        names = [label_key(name) for name, *_ in distinct]
        repeated = next(
            (name for name, *_ in sorted(distinct) if names.count(label_key(name)) > 1), ""
        )
        assumption, explained = "", False
        for header, column in self.unread.items():
            cells = column[modes].tolist()
            if len(set(cells)) == 1:
                continue
            pairs = set(zip(cells, self.values["modulation"][modes], strict=True))
            separates = bool(repeated) and len(pairs) >= len(distinct)
            if _OF_A_MODE.intersection(words_of(header[:100])):
                explained |= separates
                continue
            grouped = len(set(cells)) < len(cells)
            textual = not all(is_number(cell) for cell in cells if cell)
            # Where the radio is named, other columns may well group its modes.
            textual &= not self.values["radio_model"][modes[0]]
            if grouped and (separates or textual) and len(distinct) > 1:
                advice = f'rename it radio_model, or give --meaning "modes:{header:.50}=ignore"'
                problem = f"in the modes, {quoted(header)} may name several radios"
                return Selection([], problem=f"{problem}; {advice}")
            if textual:
                assumption = f"the modes are taken as one radio's, though {quoted(header)} differs"
        if repeated and not explained:
            problem = f"the modes list {quoted(repeated)} twice for one radio"
            return Selection([], problem=f"{problem}; give each its own name or radio_model")
        return Selection(modes, assumption=assumption)


def _nearest(modes: list[int], value: float, low: Any, high: Any, most: Any) -> list[int]:
    """The modes whose range is nearest to `value`, within the ratio `most`, or that have none."""
    ratios = np.fmax(np.fmax(low / value, value / high), 1)[modes]
    general = np.isnan(low[modes])
    ratios[general | (ratios > np.broadcast_to(most, low.shape)[modes])] = np.inf
    kept = general | (np.isfinite(ratios) & (ratios == ratios.min()))
    return [row for row, keep in zip(modes, kept, strict=True) if keep]


def _bands(values: dict[str, Any]) -> tuple[Any, Any, Any]:
    """Each mode's lowest and highest frequency, and whether those are only nominal."""
    nominal = np.isnan(values["band_low_ghz"]) & np.isnan(values["band_high_ghz"])
    named = np.array([band_range(text) for text in values["band"]]).reshape(-1, 2)
    low = np.where(nominal, named[:, 0], np.nan_to_num(values["band_low_ghz"], nan=1e-3))
    high = np.where(nominal, named[:, 1], np.nan_to_num(values["band_high_ghz"], nan=1e4))
    return low, high, nominal


def band_range(text: str) -> tuple[float, float]:
    name = text.lower().replace("ghz", "").strip()
    for pattern, limits in _NAMED_BANDS.items():
        if re.fullmatch(pattern, name):
            return limits
    numbers = [float(part.replace(",", ".")) for part in re.findall(r"\d+(?:[.,]\d+)?", name[:80])]
    ghz = [number / 1000 if number > 300 else number for number in numbers if number]
    return (min(ghz), max(ghz)) if ghz else (math.nan, math.nan)


def _radio_keys(values: dict[str, Any]) -> list[str]:
    """Each mode's radio. A catalogue may put the mode in the name, as "ZR6_28M_QPSK"."""
    radios = list(values["radio_model"])
    named = [radio for radio in radios if radio]
    if radios[0] and len(set(named)) == len(named) and len(radios) >= 2 * len(named):
        # Each radio is named on its first row only.
        for row in range(1, len(radios)):
            radios[row] = radios[row] or radios[row - 1]
    keys = []
    for radio, mode, width in zip(
        radios, values["modulation"], values["bandwidth_mhz"], strict=True
    ):
        key, mode = _without_gaps(radio), _without_gaps(mode)
        if len(mode) > 2 and mode in key and mode != key:
            bare = re.sub(rf"(?i)(?<![\d.]){width:g} ?m(hz)?(?![a-z])", "", radio)
            key = _without_gaps(bare).replace(mode, "")
        keys.append(key)
    return keys


def _without_gaps(name: str) -> str:
    return re.sub(r"[\s_-]+", "", name.casefold())
