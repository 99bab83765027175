"""A plan as a workbook: the planner's tables, their results, and the sheets that show them."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rich.cells import cell_len
from xlsxwriter.utility import quote_sheetname, xl_range_abs

from ..catalog import Level, all_functions
from ..catalog.arrays import is_blank
from ..engine.rows import Rows
from ..planning.hops import HOPS
from ..planning.hops.editions import EDITIONS, edition_defaults, unnamed_editions
from ..planning.hops.equipment.antenna_table import ANTENNAS
from ..planning.hops.equipment.modes import MODES
from ..planning.tables import read_rows
from ..reader.cell import Date, Grid, letters, text_of
from ..reader.cell_values import cells_of
from ..reader.headers.vocabulary import MARKER
from ..reader.layout.pairs import read_pairs
from ..reader.layout.title_block import title_block
from ..reader.limits import refuse_beyond
from ..reader.tables.bundle import Tables
from ..reader.tables.points import POINTS
from .planned import Planned, planned
from .styles import MUTED, VERDICTS, Book, new_book, put, put_columns, put_formula, put_results
from .workbook_inputs import Help, asked_for, explained_defaults, in_words
from .workbook_lists import (
    HEADER_ROW,
    NOTES_WIDTH,
    Source,
    add_frequencies,
    add_routes,
    fit_rows,
)
from .workbook_overview import add_overview
from .workbook_path import add_chart_data, add_path

_SHEET_ROWS, _SHEET_COLUMNS = 1_048_576, 16_384
#: Calc does not spill, so each range leaves room: blank rows, and blank result headers.
_SPARE_ROWS = {
    "hops": 220,
    "profiles": 5000,
    "defaults": 30,
    "sites": 440,
    "modes": 60,
    "antennas": 60,
    "meanings": 10,
}
_SPARE_RESULTS = 12
#: A longer table has one array beside it, since a formula in each cell is slow to write and load.
_MOST_ROWS_WITH_CELL_FORMULAS = 500
#: A longer table has no sheet Frequencies, since interference takes every pair of hops.
_MOST_ROWS_WITH_FREQUENCIES = 2000
#: Those that fill a printed page, and so leave room for rows that are added.
_PAGE_ROWS = 18
#: The most spare rows that are shaded.
_MOST_SHADED = 440
#: The other tables, in the order of their sheets.
_BESIDE = "sites", "modes", "antennas", "defaults", "profiles", "meanings"
_SCHEMAS = {"sites": HOPS, "modes": MODES, "antennas": ANTENNAS, "profiles": POINTS}
_TITLES = {"modes": "Radios"}
_TEXTS = "name", "Name", "Site", "site_a", "site_b"
_PROFILE_HEADERS = ["Name", "Distance (km)", "Ground (m)", "Clutter (m)"]
#: For the points of a profile that was cut from tiles.
_POINT_DECIMALS: dict[Any, int] = {"Distance (km)": 3, "Ground (m)": 1}
_SITE_HEADERS = ["Site", "Latitude", "Longitude", "Ground (m)", "Max height (m)"]
_NEW_HEADERS = [
    *("name", "site_a", "site_b", "lat_a", "lon_a", "lat_b", "lon_b", "height_a_m", "height_b_m"),
    *("frequency_ghz", "polarization", "tx_power_dbm", "threshold_dbm"),
    *("diameter_a_m", "diameter_b_m", "loss_a_db", "loss_b_db"),
]


def write_workbook(plan: Planned, path: Path, live: bool = True) -> None:
    with new_book(path) as book:
        add_plan(book, plan, live)


def write_empty_workbook(path: Path) -> None:
    """A workbook with the usual columns, the newest editions and no hops."""
    hops, sites = ([headers, [None] * len(headers)] for headers in (_NEW_HEADERS, _SITE_HEADERS))
    defaults = [("name", "value"), *edition_defaults(newest=True)]
    write_workbook(planned(read_rows(HOPS, Tables(hops, defaults=defaults, sites=sites))), path)


def add_plan(book: Book, plan: Planned, live: bool = True) -> None:
    """Add the sheets, for a table of hops or of earth stations."""
    schema, of_hops = plan.rows.schema, plan.rows.schema is HOPS
    title, function = ("Hops", "plan") if of_hops else ("Earth stations", "plan_satellite")
    tables = dict(plan.tables)
    if "meanings" in tables:
        tables["meanings"] = [["Header", "Value"], *read_pairs(tables["meanings"])]
    else:  # A meaning names a header as it was typed.
        for name in filter(tables.get, _SCHEMAS):
            headers, *cells = tables[name]
            tables[name] = [[in_words(header, _SCHEMAS[name]) for header in headers], *cells]
    pairs = [*read_pairs(tables.get("defaults"), schema)]
    pairs += unnamed_editions(plan.rows) if of_hops else []
    asked = asked_for(plan.results) if live else []
    tables["defaults"], default_names = explained_defaults(pairs, schema, asked)
    own = [plan.headers, *plan.cells]
    # Read as the sheet will hold it, unless that takes long and changes no result.
    reused = plan.rows.count > _MOST_ROWS_WITH_CELL_FORMULAS and _reads_the_same(plan)
    rows = plan.rows if reused else read_rows(schema, Tables(own, **tables))
    if live and of_hops and not tables.get("profiles"):
        tables["profiles"] = [_PROFILE_HEADERS]
    others = [parameter.name for parameter in all_functions()[function].parameters[2:]]
    arguments = "".join(f",{name.title() if tables.get(name) else ''}" for name in others)

    sheet, helper = book.sheet(title), Help(book, schema)
    last = _add_table(book, sheet, "hops", own, live)
    # With the marker, so that a column inserted after the planner's last one is in the range.
    _name_range(book, "Hops", sheet, 0, 0, last, len(plan.headers))
    for at, column in enumerate(rows.table.columns):
        if column.inputs and live:
            helper.add_for_input(sheet, (1, at, last, at), column.inputs[0], column.unit)
    source = Source(rows, title, f"HOP_{function.upper()}", arguments.rstrip(","), live, last)
    overview = add_overview(book, source, title_block(pairs))
    if not rows.table.blank.all():
        overview.activate()
    path = _add_views(book, source) if of_hops else None

    for name in filter(tables.get, _BESIDE):
        other, headers = book.sheet(_TITLES.get(name, name.title())), tables[name][0]
        bottom = _add_table(book, other, name, tables[name], live)
        _name_range(book, name.title(), other, 0, 0, bottom, len(headers) - 1)
        if name in _SCHEMAS and live:
            helper.add_for_table(other, headers, bottom, _SCHEMAS[name])
        for row, default in enumerate(default_names if name == "defaults" and live else (), 1):
            if default:
                helper.add_choices(other, (row, 1, row, 1), default)
    _add_results(book, sheet, plan, source, helper)
    if path:
        add_chart_data(book, source, path)
    helper.write_lists()


def _reads_the_same(plan: Planned) -> bool:
    """A note may name a cell that has moved, and the editions that Defaults gains may add one."""
    table = plan.rows.table
    moved = table.lead != 1 or len(table.columns) != len(plan.headers) or table.guesses
    named = len(plan.tables) and any(finding.level >= Level.NOTE for finding in table.findings)
    return not (moved or named or EDITIONS.keys() & table.values.keys())


def _add_views(book: Book, source: Source) -> Any:
    """Add the sheets that show hops, and return Path."""
    rows, path = source.rows, add_path(book, source)
    if _gives(rows, "route"):
        add_routes(book, source)
    if rows.count <= _MOST_ROWS_WITH_FREQUENCIES and _gives(rows, "frequency_b_ghz"):
        add_frequencies(book, source)
    return path


def _gives(rows: Rows, name: str) -> bool:
    values = rows.table.values
    return name in values and not (is_blank(values[name]) | rows.table.blank).all()


def _name_range(book: Book, name: str, sheet: Any, *area: int) -> None:
    book.raw.define_name(name, f"={quote_sheetname(sheet.name)}!{xl_range_abs(*area)}")


def _add_table(book: Book, sheet: Any, name: str, table: Grid, live: bool) -> int:
    """Returns the last row of its range, from 0."""
    most = _SHEET_ROWS - HEADER_ROW - 1
    refuse_beyond(most, len(table), f"the sheet {sheet.name}", "rows")
    last = min(len(table) + live * _SPARE_ROWS[name], most) - 1
    columns, looks, texts = [], [], []
    for column, (head, *cells) in enumerate(zip(*table, strict=True)):
        explains = name == "defaults" and column > 1
        sample = [cell.text if isinstance(cell, Date) else cell for cell in cells[:500]]
        sample = [cell for cell in sample if cell is not None]
        text = sum(isinstance(cell, str) for cell in sample) * 2 > len(sample)
        text = text or head in _TEXTS or name == "defaults"
        numbers = [cell for cell in sample if isinstance(cell, float)]
        look = book.cell(None if text else _decimals(numbers), text=text, typed=not explains)
        if name == "profiles" and head in _POINT_DECIMALS and _are_computed(numbers):
            look = book.cell(_POINT_DECIMALS[head], typed=True, rounded=True)
        longest = max(map(_length, sample), default=22 if text else 8)
        longest = max(longest, 28) if name == "defaults" and column == 1 else longest
        widest = 110 if explains else 40
        sheet.set_column(column, column, _width(text_of(head), min(longest, widest) + text))
        put(sheet, 0, column, head, book.header(text=text))
        columns.append(cells)
        looks.append(look)
        texts.append(text)

    def put_typed(sheet: Any, row: int, column: int, cell: Any, look: Any) -> None:
        dated = isinstance(cell, Date)
        put(sheet, row, column, cell, book.date(cell % 1 > 0, texts[column]) if dated else look)

    put_columns(sheet, 1, 0, columns, looks, put_typed)
    shaded = looks[: 2 if name == "defaults" else None]
    blanks = [None] * min(last + 1 - len(table), _MOST_SHADED + 1)
    put_columns(sheet, len(table), 0, [blanks] * len(shaded), shaded)
    sheet.freeze_panes(1, int(name == "hops"))
    sheet.set_row(0, 21)
    sheet.repeat_rows(0)
    if name == "profiles":
        sheet.set_portrait()
    # Of the hops, the inputs fit a page's width, and Overview has the results.
    printed = max(len(table) - 1, _PAGE_ROWS * (live and name != "defaults"))
    sheet.print_area(0, 0, printed, len(table[0]) - 1)
    return last


def _length(cell: Any) -> int:
    if isinstance(cell, str):
        return cell_len(cell)
    return len(f"{cell:.8g}" if type(cell) is float else "FALSE")


def _are_computed(numbers: list[float]) -> bool:
    return any(round(number, 6) != number for number in numbers)


def _decimals(numbers: list[float]) -> int | None:
    """As many as the typed numbers have, so that they line up and none is rounded from sight."""
    places = next(
        (n for n in range(7) if all(round(number, n) == number for number in numbers)), None
    )
    return places or None


def _width(head: str, longest: int) -> float:
    return max(cell_len(head) * 0.93 + 2.5, longest + 1.5)


def _add_results(book: Book, sheet: Any, plan: Planned, source: Source, helper: Help) -> None:
    """The results beside the planner's columns."""
    columns = source.results(plan.labels)
    left, last = len(plan.headers) + 1, max(source.room, 1)
    labels = [*plan.labels, *[""] * (_SPARE_RESULTS * source.live)]
    right = left + len(labels) - 1
    refuse_beyond(_SHEET_COLUMNS, right + 1, f"the sheet {sheet.name}", "columns")
    marker = book.format(font_color=MUTED, font_size=8, align="center", valign="vcenter")
    put(sheet, 0, left - 1, MARKER, marker)
    sheet.set_column(left - 1, left - 1, 6)
    looks = []
    for column, label in enumerate(labels, left):
        text = bool(label) and plan.decimals[label] is None
        longest = max(map(cell_len, columns[column - left][:500]), default=0) if text else 9
        width = _width(label, min(max(longest, 11 * text), 40) + text)
        sheet.set_column(
            column,
            column,
            {"notes": NOTES_WIDTH, "assumptions": NOTES_WIDTH, "": 30}.get(label, width),
        )
        put(sheet, 0, column, label, book.header(result=True, text=text))
        # A spare column may come to hold text, such as the name nearest to a mistyped header.
        spare = book.cell(result=True, wrap=True)
        looks.append(book.result(label, plan.decimals[label], text) if label else spare)
    if "notes" in labels:
        fit_rows(sheet, 1, () if source.live else columns[labels.index("notes")])
    if source.live:
        _name_range(book, "ResultHeaders", sheet, 0, left, 0, right)
        helper.add_for_results(sheet, left, labels)
        _round_added_results(book, sheet, left + len(plan.labels), right, last)
    formula = source.formula(source.function, "ResultHeaders")
    if source.live and source.rows.count <= _MOST_ROWS_WITH_CELL_FORMULAS:
        _add_calculation(book, formula, columns, looks, last)
        _look_up_results(book, sheet, left, columns, looks, last)
    else:
        put_results(book, sheet, 1, left, formula, columns, looks, last)
    book.colour_verdicts(sheet, 1, left, last, right)
    if "verdict" in labels:
        book.colour_by_verdict(sheet, last, left + labels.index("verdict"))


def _round_added_results(book: Book, sheet: Any, left: int, right: int, last: int) -> None:
    """Their kind is unknown, so what may be an outage or an availability keeps its digits."""
    cell = f"{letters(left)}2"
    test = f"=IF(ISNUMBER({cell}),AND(ABS({cell})>=0.01,OR({cell}<99,{cell}>100)))"
    rule = {"type": "formula", "criteria": test, "format": book.format(num_format="0.0###")}
    sheet.conditional_format(1, left, last, right, rule)


def _add_calculation(
    book: Book, formula: str, columns: list[Any], looks: Sequence[Any], height: int
) -> None:
    """The array has a sheet of its own, since rows that cross one cannot be inserted or sorted."""
    sheet = book.sheet("Calculation")
    sheet.hide()
    put(sheet, 0, 0, "The first sheet looks its results up here.", book.remark())
    put(sheet, 1, 0, "Rows")
    # Where the call fails as a whole, its error goes to every result.
    put_formula(sheet, 1, 1, "=IF(ISERROR(A3),A3,ROWS(Results))", height, None)
    put_results(book, sheet, 2, 0, formula, columns, looks, height)
    sheet.set_column(0, len(looks) - 1, 14)
    _name_range(book, "ResultRows", sheet, 1, 1, 1, 1)
    _name_range(book, "Results", sheet, 2, 0, height + 1, len(looks) - 1)


def _look_up_results(
    book: Book, sheet: Any, left: int, columns: list[Any], looks: Sequence[Any], last: int
) -> None:
    """Each formula goes by its own row and header, so it is right wherever it is moved."""
    for at, look in enumerate(looks):
        header = f"{letters(left + at)}$1"
        place = f"ROW()-ROW({header})"
        found = f"INDEX(Results,{place},MATCH({header},ResultHeaders,0))"
        formula = f'=IF({header}="","",IF({place}>ResultRows,"",{found}))'
        cells = cells_of(columns[at]).tolist() if at < len(columns) else []
        for row, cell in enumerate(cells + [""] * (last - len(cells)), 1):
            put_formula(sheet, row, left + at, formula, cell, look)
    # An inserted row has no formulas until they are filled down.
    rule = {"type": "formula", "criteria": f'=AND($A2<>"",ISBLANK(${letters(left)}2))'}
    rule["format"] = book.format(bg_color=VERDICTS["INCOMPLETE"][1])
    sheet.conditional_format(1, left - 1, last, left + len(looks) - 1, rule)
