"""handbook.xlsx: the examples of the handbook's section 5.3 as live formulas, and its figures."""

from pathlib import Path
from typing import Any

from examples import example_book

from hopsheet.files.styles import INPUT_HEAD, MUTED, SERIES, Book, put, put_spill

_MILE, _FOOT = "1.609344", "0.3048"
_LOSS, _BULGE = "HOP_FREE_SPACE_LOSS", "HOP_EARTH_BULGE"
# What, the inputs in B and C, the formula of those, the printed figure, and its decimals.
_LOSSES = [
    ("The worked example", 40, 6000, f"={_LOSS}(B#,C#/1000)", 140.046),
    ("Constant of eq 5.1A (km, MHz)", 1, 1, f"={_LOSS}(B#,C#/1000)", 32.44),
    ("Constant of eq 5.1B (miles, MHz)", 1.609344, 1, f"={_LOSS}(B#,C#/1000)", 36.6),
    ("At one wavelength", "=0.299792458/C#", 6000, f"={_LOSS}(B#,C#/1000)", 22),
    ("At two wavelengths", "=2*0.299792458/C#", 6000, f"={_LOSS}(B#,C#/1000)", 28),
    ("At four wavelengths", "=4*0.299792458/C#", 6000, f"={_LOSS}(B#,C#/1000)", 34),
]
_BULGES = [
    ("Constant of eq 5.3B (metres, km)", 1, 1, f"={_BULGE}(B#,C#,1)", 0.078),
    (
        "Constant of eq 5.2 (feet, miles)",
        1,
        1,
        f"={_BULGE}(B#*{_MILE},C#*{_MILE},1)/{_FOOT}",
        0.667,
    ),
]


def build(path: Path) -> None:
    with example_book(path) as book:
        _examples(book)
        _figure_5_1(book)
        _figure_5_2(book)


def _start(book: Book, name: str, title: str, remark: str) -> Any:
    sheet = book.sheet(name)
    sheet.fit_to_pages(1, 1)
    sheet.write_string(0, 0, title, book.title())
    sheet.write_string(1, 0, remark, book.remark())
    return sheet


def _examples(book: Book) -> None:
    sheet = _start(
        book,
        "Examples",
        "Freeman's Telecommunication Transmission Handbook, section 5.3",
        "The print rounds its constants; hopsheet takes c = 299,792,458 m/s and R = 6371 km.",
    )
    sheet.set_column(0, 0, 36)
    sheet.set_column(1, 5, 17)
    heads = "Free-space loss", "Distance (km)", "Frequency (MHz)", "hopsheet (dB)", "Printed (dB)"
    _block(book, sheet, 3, heads, _LOSSES, decimals=3)
    _block(book, sheet, 11, ("Earth bulge at K = 1", "d1", "d2", "hopsheet", "Printed"), _BULGES, 5)


def _block(
    book: Book, sheet: Any, top: int, heads: tuple[str, ...], lines: list[Any], decimals: int
) -> None:
    for column, head in enumerate((*heads, "Difference")):
        put(sheet, top, column, head, book.header(result=column in (3, 5), text=column == 0))
    for row, (what, *cells) in enumerate(lines, top + 1):
        put(sheet, row, 0, what, book.cell(text=True))
        for column, cell in enumerate((*cells, "=D#-E#"), 1):
            if isinstance(cell, str):
                look = book.cell(7) if column == 1 else book.cell(decimals, result=True)
                sheet.write_formula(row, column, cell.replace("#", str(row + 1)), look)
            else:
                put(sheet, row, column, cell, book.cell())


def _family(
    book: Book, sheet: Any, head: str, xs: list[float], curves: list[Any], unit: str, formula: str
) -> None:
    """A column of x against a row of parameters, both from row 5, and one formula for the grid."""
    sheet.set_column(0, 0, 14)
    sheet.set_column(1, len(curves), 10.5)
    put(sheet, 4, 0, head, book.header())
    look = book.format(
        bold=True, font_size=10, font_color="#FFFFFF", bg_color=INPUT_HEAD, num_format=unit
    )
    for column, parameter in enumerate(curves, 1):
        sheet.write(4, column, parameter, look)
    for row, x in enumerate(xs, 5):
        sheet.write(row, 0, x, book.cell())
    looks = [book.cell(1, result=True)] * len(curves)
    put_spill(sheet, 5, 1, formula, [[""] * len(curves)] * len(xs), looks)


def _draw(sheet: Any, chart: Any, curves: int, points: int) -> None:
    for column in range(1, curves + 1):
        chart.add_series(
            {
                "name": [sheet.name, 3, column],
                "categories": [sheet.name, 5, 0, 4 + points, 0],
                "values": [sheet.name, 5, column, 4 + points, column],
                "line": {"color": SERIES[column - 1], "width": 1.75},
            }
        )
    chart.set_size({"width": 720, "height": 470})
    sheet.insert_chart(3, curves + 2, chart)


def _names(book: Book, sheet: Any, count: int, formula: str) -> None:
    """The curves' names, which follow their parameters."""
    look = book.format(font_size=9, font_color=MUTED, align="right")
    for column in range(1, count + 1):
        sheet.write_formula(3, column, formula.replace("@", f"{chr(65 + column)}5"), look)


def _figure_5_1(book: Book) -> None:
    title = "Free-space loss against distance"
    sheet = _start(book, "Figure 5.1", title, "Loss in dB. Change a frequency in row 5, in MHz.")
    distances = [1, 1.5, 2, 3, 4, 5, 7, 10, 15, 20, 30, 40, 50, 70, 100]
    frequencies = [450, 900, 2000, 4000, 6000, 8000, 14000]
    _family(
        book, sheet, "Distance (km)", distances, frequencies, "0", f"={_LOSS}(A6:A20,B5:H5/1000)"
    )
    _names(book, sheet, len(frequencies), '=@&" MHz"')
    x = {"name": "Distance (km)", "log_base": 10, "min": 1, "max": 100}
    x["minor_gridlines"] = {"visible": True, "line": {"color": "#ECEFF2"}}
    chart = book.chart(title, x, {"name": "Loss (dB)", "min": 80, "num_format": "0"})
    _draw(sheet, chart, len(frequencies), len(distances))


def _figure_5_2(book: Book) -> None:
    title = "Earth bulge for several K"
    sheet = _start(book, "Figure 5.2", title, "Bulge in m. Change the length, or a K in row 5.")
    put(sheet, 2, 0, "Length (km)", book.header())
    put(sheet, 2, 1, 50, book.cell())
    places = [f"=$B$3*{step}/20" for step in range(21)]
    factors = [0.5, "=2/3", 1, "=4/3", 2, 10]
    formula = f"={_BULGE}(A6:A26,B3-A6:A26,B5:G5)"
    _family(book, sheet, "From A (km)", places, factors, "0.00", formula)
    sheet.write_formula(25, 0, "=B3", book.cell())
    _names(book, sheet, len(factors), '="K = "&ROUND(@,2)')
    chart = book.chart(
        title, {"name": "Distance from A (km)"}, {"name": "Bulge (m)", "num_format": "0"}
    )
    _draw(sheet, chart, len(factors), len(places))
