"""The sheets of a workbook that list results, such as Routes and Frequencies."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from rich.cells import cell_len
from xlsxwriter.utility import xl_range

from ..engine.rows import Rows
from ..planning.hops.network.routes import SUMMARY_COLUMNS, summary_of
from ..planning.tables import results_of
from ..reader.cell_values import LONGEST_TEXT
from ..reader.headers.requested_columns import read_requested_columns
from .styles import RULE, Book, put, put_results

#: The row of headers, from 0.
HEADER_ROW = 3
#: Two lines of a note's small type hold the longest text that a formula gives. No program grows
#: a row when a formula's text does, so every row has that height.
NOTES_WIDTH, ROW_HEIGHT, _NOTES_LINE = 98, 26, 130
_FREQUENCIES = {
    "Frequency (GHz)": 11,
    "Frequency B (GHz)": 12,
    "Bandwidth (MHz)": 11,
    "Polarization": 13,
    "Channel name": 24,
    "High end": 8,
    "High low conflict": 22,
    "Worst interferer": 60,
    "Carrier to interference (dB)": 16,
    "Threshold degradation (dB)": 16,
}
_ROUTES = {
    "Route": 18,
    "Hops": 7,
    "Length (km)": 10,
    "Availability (%)": 13,
    "Outage (min/year)": 12,
    "Weakest hop": 29,
    "With equipment failures (%)": 16,
    "Noise (pW0p)": 9,
    "Noise objective (pW0p)": 15,
    "Verdict": 14,
    "Notes": NOTES_WIDTH,
}
#: The rows that fill a printed page, and so leave room for hops that are added.
_PAGE_ROWS = 26


@dataclass(frozen=True)
class Source:
    """The hops, or earth stations, that a sheet shows."""

    rows: Rows
    #: The sheet that they are on, and the cell function that plans them.
    title: str
    function: str
    #: The arguments that follow the hops in a formula, each after a comma.
    tables: str
    live: bool
    #: The rows that a list has for hops.
    room: int

    def formula(self, function: str, *second: str) -> str:
        """A call on the workbook's tables, or "" in a workbook of values."""
        return f"={function}({','.join(['Hops', *second])}{self.tables})" if self.live else ""

    def results(self, headers: Sequence[str]) -> list[Any]:
        """As the formula gives them; with no formula, no note is shortened."""
        found = results_of(self.rows, list(headers))
        return [found.within(h, LONGEST_TEXT) if self.live else found[h] for h in found.labels]

    @property
    def name_width(self) -> int:
        return min(max(16, max(map(cell_len, self.rows["name"][:500])) or 26) + 2, 50)


def add_frequencies(book: Book, source: Source) -> None:
    remark = "Each hop's channel, and what the other hops do to its receivers."
    if np.isnan(source.rows["noise_figure_db"]).all():
        remark += " The degradation needs noise_figure_db."
    sheet = titled_sheet(book, "Frequencies", "Frequency plan", remark)
    add_list(book, sheet, source, {"Name": source.name_width} | _FREQUENCIES)
    sheet.set_row(2, 6)


def add_routes(book: Book, source: Source) -> None:
    remark = "Hops that share a route, end to end."
    remark += " Give mtbf_h and mttr_h, or voice_channels, for the blank columns." * source.live
    sheet = titled_sheet(book, "Routes", "Routes", remark)
    summary = summary_of(source.rows, SUMMARY_COLUMNS)
    looks = _add_headers(book, sheet, HEADER_ROW - 1, _ROUTES, [*SUMMARY_COLUMNS, "notes"], source)
    # The formula gives its own headers, which are names and not words.
    sheet.set_row(HEADER_ROW, None, None, {"hidden": True})
    columns = [[name, *column.tolist()] for name, column in summary.items()]
    formula = source.formula("HOP_ROUTE_SUMMARY")
    put_results(book, sheet, HEADER_ROW, 0, formula, columns, looks, source.room + 1)
    _finish(book, sheet, source, list(summary.values()))


def titled_sheet(book: Book, name: str, title: str, remark: str = "") -> Any:
    sheet = book.sheet(name)
    put(sheet, 0, 0, title, book.title())
    put(sheet, 1, 0, remark, book.remark())
    return sheet


def fit_rows(sheet: Any, top: int, notes: Sequence[str]) -> None:
    """Make room for the notes, which in a workbook of values may have any length."""
    sheet.set_default_row(ROW_HEIGHT)
    for row, note in enumerate(notes, top):
        if len(note) > 2 * _NOTES_LINE:
            sheet.set_row(row, min(2 + 12 * math.ceil(len(note) / _NOTES_LINE), 409))


def add_list(book: Book, sheet: Any, source: Source, widths: dict[str, Any]) -> list[Any]:
    """The plan under typed headers. Returns its columns."""
    names = [column.name for column in read_requested_columns(list(widths), source.rows.schema)]
    looks = _add_headers(book, sheet, HEADER_ROW, widths, names, source)
    columns = source.results(list(widths))
    formula = source.formula(source.function, xl_range(HEADER_ROW, 0, HEADER_ROW, len(widths) - 1))
    put_results(book, sheet, HEADER_ROW + 1, 0, formula, columns, looks, source.room)
    _finish(book, sheet, source, columns)
    return columns


def _add_headers(
    book: Book, sheet: Any, row: int, widths: dict[str, Any], names: list[str], source: Source
) -> list[Any]:
    """Returns the format of each column's cells."""
    known, looks = source.rows.schema.columns(), []
    for at, ((header, width), name) in enumerate(zip(widths.items(), names, strict=True)):
        decimals = None if name in ("route", "polarization") else known[name].decimals
        looks.append(book.result(name, decimals, decimals is None, plain=True))
        sheet.set_column(at, at, width)
        put(sheet, row, at, header, book.header(result=True, text=decimals is None, wrap=True))
    sheet.set_row(row, 30)
    sheet.repeat_rows(row)
    return looks


def _finish(book: Book, sheet: Any, source: Source, columns: list[Any]) -> None:
    top, right, count = HEADER_ROW + 1, len(columns) - 1, len(columns[0])
    area = top, 0, HEADER_ROW + max(source.room, 1), right
    book.colour_verdicts(sheet, *area)
    # Rows that wait for a hop stay out of sight.
    ruled = book.format(bottom=1, bottom_color=RULE)
    rule = {"type": "formula", "criteria": f'=$A{top + 1}<>""', "format": ruled}
    sheet.conditional_format(*area, rule)
    fit_rows(sheet, top, columns[-1] if columns[-1].dtype == object and not source.live else ())
    sheet.freeze_panes(top, 1)
    sheet.print_area(0, 0, HEADER_ROW + max(count, _PAGE_ROWS * source.live), right)
