"""The workbooks that hopsheet writes: their look, and how a value is put in a cell."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from ..reader.cell import CellError, letters
from ..reader.cell_values import cells_of
from .backup import save_workbook

INK, MUTED, RULE = "#1F3347", "#66727F", "#D5DBE1"
INPUT_HEAD, RESULT_HEAD, RESULT_FILL = "#1F3347", "#1E6B6B", "#F1F7F7"
INPUT_INK, INPUT_FILL = "#123F9C", "#FFFBE6"
SERIES = ("#1F5FA8", "#D1701B", "#2E8B57", "#B03A48", "#7450A0", "#8A6D3B", "#3D9BB5")
#: Text and fill.
VERDICTS = {
    "OK": ("#14602E", "#CDEBD3"),
    "INCOMPLETE": ("#7A5600", "#FFEDB8"),
    "FAIL": ("#9C1420", "#F9CDD0"),
    "ERROR": ("#FFFFFF", "#9C1420"),
}
#: More than any chart has, since a chart keeps a copy only of cells that are written one by one.
_MOST_ROWS_ONE_BY_ONE = 1000
_RULED = {"bottom": 1, "bottom_color": RULE, "valign": "vcenter"}
_WRAPPED = "notes", "assumptions", "worst_interferer", "high_low_conflict"
_TYPED = {"font_color": INPUT_INK, "bg_color": INPUT_FILL, "right": 1, "right_color": RULE}


class Book:
    """An XlsxWriter workbook (`raw`), with the formats and the habits that all of ours share."""

    def __init__(self, raw: Any) -> None:
        self.raw = raw
        self._formats: dict[tuple[Any, ...], Any] = {}

    def format(self, **properties: Any) -> Any:
        key = tuple(sorted(properties.items()))
        if key not in self._formats:
            self._formats[key] = self.raw.add_format(properties)
        return self._formats[key]

    def title(self) -> Any:
        return self.format(bold=True, font_size=15, font_color=INK, valign="vcenter")

    def remark(self) -> Any:
        return self.format(italic=True, font_color=MUTED)

    def header(self, result: bool = False, text: bool = False, wrap: bool = False) -> Any:
        return self.format(
            bold=True,
            font_size=10,
            font_color="#FFFFFF",
            bg_color=RESULT_HEAD if result else INPUT_HEAD,
            align="left" if text else "right",
            indent=int(text),
            text_wrap=wrap,
            valign="vcenter",
        )

    def cell(
        self,
        decimals: int | None = None,
        result: bool = False,
        text: bool = False,
        wrap: bool = False,
        typed: bool = False,
        rounded: bool = False,
    ) -> Any:
        """With no `decimals`, a number shows as it was typed."""
        properties: dict[str, Any] = dict(_RULED)
        if wrap:
            properties |= {"text_wrap": True, "font_size": 9}
        if decimals is not None:
            # A digit more that is typed later must not be rounded from sight.
            more = "###" * bool(typed and decimals and not rounded)
            properties["num_format"] = f"{0:.{decimals}f}{more}"
        if result:
            properties["bg_color"] = RESULT_FILL
        if typed:
            properties |= _TYPED
        # Among numbers, "18 GHz" lines up with them.
        properties |= {"align": "left", "indent": 1} if text else {"align": "right"}
        return self.format(**properties)

    def date(self, timed: bool, text: bool) -> Any:
        side = {"align": "left", "indent": 1} if text else {}
        return self.format(**_RULED, **_TYPED, **side, num_format="yyyy-mm-dd" + " hh:mm" * timed)

    def result(
        self, name: str, decimals: int | None, text: bool = False, plain: bool = False
    ) -> Any:
        """For the result column `name`; `plain` has no fill and no rule."""
        properties: dict[str, Any] = (
            {"valign": "vcenter"} if plain else _RULED | {"bg_color": RESULT_FILL}
        )
        properties |= {"align": "left", "indent": 1} if text else {"align": "right"}
        if name in _WRAPPED:
            properties |= {"text_wrap": True, "font_size": 9}
        if decimals is not None:
            properties["num_format"] = f"{0:.{decimals}f}"
        if decimals and "availability" in name:
            # It is never rounded up to 100 %.
            most = f"99.{'9' * decimals}"
            properties["num_format"] = f'[>{most}]">{most}";{0:.{decimals}f}'
        return self.format(**properties)

    def sheet(self, name: str) -> Any:
        sheet = self.raw.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.set_margins(0.4, 0.4, 0.5, 0.6)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet

    def colour_verdicts(self, sheet: Any, top: int, left: int, bottom: int, right: int) -> None:
        for verdict, (ink, fill) in VERDICTS.items():
            look = self.format(bold=True, font_color=ink, bg_color=fill)
            rule = {"type": "cell", "criteria": "==", "value": f'"{verdict}"', "format": look}
            sheet.conditional_format(top, left, bottom, right, rule)

    def colour_by_verdict(self, sheet: Any, bottom: int, verdict_at: int) -> None:
        """The first column stays in sight, and shows the verdict that lies far to its right."""
        for verdict, (ink, fill) in VERDICTS.items():
            look = self.format(font_color=ink, bg_color=fill)
            test = f'=${letters(verdict_at)}2="{verdict}"'
            rule = {"type": "formula", "criteria": test, "format": look}
            sheet.conditional_format(1, 0, bottom, 0, rule)

    def chart(self, title: str, x: dict[str, Any], y: dict[str, Any]) -> Any:
        """A scatter chart of lines. `x` and `y` are XlsxWriter's axis options, with a "name"."""
        chart = self.raw.add_chart({"type": "scatter", "subtype": "straight"})
        font = {"size": 10, "bold": False, "color": INK}
        axis = {
            "name_font": font,
            "num_font": font,
            "line": {"color": MUTED},
            "label_position": "low",
            "major_gridlines": {"visible": True, "line": {"color": RULE}},
        }
        chart.set_title({"name": title, "name_font": {"size": 13, "color": INK}})
        chart.set_x_axis(axis | x)
        chart.set_y_axis(axis | y)
        chart.set_legend({"position": "bottom", "font": font})
        chart.set_chartarea({"border": {"color": RULE}})
        return chart


@contextmanager
def new_book(path: Path, fixed_date: bool = False) -> Iterator[Book]:
    """A workbook that replaces `path` once it is whole. `fixed_date` makes builds repeatable."""
    from .long_tables import QuickWorkbook

    raw = QuickWorkbook()
    if fixed_date:
        raw.set_properties({"created": datetime(2026, 1, 1, tzinfo=UTC)})
    yield Book(raw)
    save_workbook(path, raw.content(), backup=not fixed_date)


def put(sheet: Any, row: int, column: int, value: Any, look: Any = None) -> None:
    """Write a value as itself: text that looks like a formula or a link stays text."""
    if value is None or value == "":
        sheet.write_blank(row, column, None, look)
    elif isinstance(value, str):
        # XlsxWriter would take "<r>...</r>" for markup of its own.
        if value.startswith("<r>") and value.endswith("</r>"):
            sheet.write_rich_string(
                row, column, value[:1], value[1:2], value[2:], *filter(None, [look])
            )
        else:
            sheet.write_string(row, column, value, look)
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value, look)
    elif isinstance(value, CellError):
        known = CellError.VALUE if value in (CellError.SPILL, CellError.CALC) else value
        sheet.write_formula(row, column, f"={known.value}", look, known.value)
    elif abs(value) < float("inf"):
        sheet.write_number(row, column, value, look)
    else:
        sheet.write_string(row, column, str(value), look)


class _EmptyText(str):
    """XlsxWriter saves "" as no value at all, and the formula would read as never calculated."""

    def __eq__(self, other: object) -> bool:
        return False

    __hash__ = str.__hash__


def put_formula(sheet: Any, row: int, column: int, formula: str, value: Any, look: Any) -> None:
    """A formula with its value saved or, if `formula` is "", the value alone."""
    if formula:
        saved = _saved(value)
        sheet.write_formula(row, column, formula, look, _EmptyText() if saved == "" else saved)
    else:
        put(sheet, row, column, value, look)


def put_columns(
    sheet: Any,
    top: int,
    left: int,
    columns: Iterable[Sequence[Any]],
    looks: Sequence[Any],
    put_cell: Callable[[Any, int, int, Any, Any], None] = put,
) -> None:
    """NaN is a blank. `put_cell` must write a number or a text as `put` does."""
    rows = list(zip_longest(*columns))
    long = len(rows) > _MOST_ROWS_ONE_BY_ONE
    for at in sheet.write_rows(top, left, rows, looks) if long else range(len(rows)):
        for column, (cell, look) in enumerate(zip(rows[at], looks, strict=True), left):
            put_cell(sheet, top + at, column, cell if cell == cell else None, look)


def put_results(
    book: Book,
    sheet: Any,
    top: int,
    left: int,
    formula: str,
    columns: Sequence[Any],
    looks: Sequence[Any],
    height: int,
) -> None:
    """A spill of `height` rows that begins with `columns` or, if `formula` is "", those alone."""
    if not formula:
        put_columns(sheet, top, left, (np.asarray(c, object).tolist() for c in columns), looks)
        return
    cells = [cells_of(np.asarray(c, getattr(c, "dtype", object))).tolist() for c in columns]
    padded = [c + [""] * (height - len(c)) for c in cells + [[]] * (len(looks) - len(cells))]
    _put_spill(sheet, top, left, formula, padded, looks)
    # Calc fills with #N/A the rows that deleted hops leave.
    corner = f"{letters(left)}{top + 1}"
    rule = {"type": "formula", "criteria": f"=ISNA({corner})"}
    rule["format"] = book.format(font_color="#FFFFFF")
    sheet.conditional_format(top, left, top + height - 1, left + len(looks) - 1, rule)


def put_spill(
    sheet: Any,
    top: int,
    left: int,
    formula: str,
    values: Sequence[Sequence[Any]],
    looks: Sequence[Any],
) -> None:
    """A spilling formula, with the rows `values` cached in its cells and a look for each column."""
    _put_spill(sheet, top, left, formula, list(zip(*values, strict=True)), looks)


def _put_spill(
    sheet: Any, top: int, left: int, formula: str, columns: Sequence[Any], looks: Sequence[Any]
) -> None:
    area = top, left, top + len(columns[0]) - 1, left + len(looks) - 1
    sheet.write_spill(area, formula, looks[0], _saved(columns[0][0]))
    put_columns(sheet, top, left + 1, [cells[:1] for cells in columns[1:]], looks[1:], _put_saved)
    put_columns(sheet, top + 1, left, [cells[1:] for cells in columns], looks, _put_saved)


def _saved(value: Any) -> Any:
    """An error as its text: written as a formula, it would break an array."""
    return value.value if isinstance(value, CellError) else value


def _put_saved(sheet: Any, row: int, column: int, value: Any, look: Any) -> None:
    put(sheet, row, column, _saved(value), look)
