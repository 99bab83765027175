"""Read a delimited text file (CSV and the like) into rows of cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import islice, pairwise, zip_longest
from typing import Any

from .. import _kernels
from ..reader.cell import ERRORS, Cell
from ..reader.headers.vocabulary import PHRASES
from ..reader.limits import MOST_COLUMNS, MOST_FILE_CELLS, MOST_TITLE_ROWS, refuse_beyond
from ..reader.values.number_text import Numeral, decimal_mark, numeral
from ..reader.values.words import words_of
from .sheets import Rows
from .spaced import split_at_spaces

#: Gives the row that names the most inputs, and how many it names.
FindHeader = Callable[[list[Any]], tuple[int, int]]

_CODE = re.compile(r"0\d|\d{16}|\d+[eE]\d+$")
_GROUPED = re.compile(r"[1-9]\d{0,2}\.\d{3}")
#: Words of a column whose numbers often run into thousands, and of one whose numbers do not.
_LARGE = {"m", "ft", "mhz", "elevation", "altitude", "ground"}
_SMALL = {"diameter", "size", "dish", "lat", "lon", "deg", "angle"}
_LABELS = {"name", "id", "site", "hop", "code", "profile"}
_LABEL_WORDS = _LABELS | {"a", "b", "0", "1", "2", "tx", "rx", "near", "far", "from", "to", "cml"}
_LABEL_WORDS |= {"no", "number"}
_QUANTITY_WORDS = set(words_of(",".join([*PHRASES, *PHRASES.values(), "lat lon"]))) - _LABEL_WORDS
_QUANTITY_WORDS -= set(words_of(PHRASES["name"] + "," + PHRASES["site"]))


def read_delimited(text: str, most_rows: int, find_header: FindHeader) -> Rows:
    """The header tells the delimiter, and where the titles end."""
    if text.startswith("```"):
        text = re.sub(r"(?m)^```\w*[ \t]*(?=\r?$)", "", text)  # pasted from Markdown
    if declared := re.match(r'"?sep=(.)"?[^\w\r\n]*(\r\n?|\n)', text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text[:65_536], find_header)
    lines = max(text.count("\n"), text.count("\r"))
    refuse_beyond(most_rows, lines, "it", "rows")
    if delimiter == " ":
        refuse_beyond(MOST_FILE_CELLS, sum(1 for _ in re.finditer(r"\S+", text)), "it", "cells")
    else:
        refuse_beyond(MOST_FILE_CELLS, text.count(delimiter) + lines, "it", "cells")
    rows = split_at_spaces(text) if delimiter == " " else _split(text, delimiter)
    _refuse_open_quote(rows, delimiter)
    width = max(map(len, rows), default=0)
    refuse_beyond(MOST_COLUMNS, width, "it", "columns")
    refuse_beyond(MOST_FILE_CELLS, width * len(rows), "it", "cells")
    header_at, score = find_header(rows)
    _refuse_overlong_rows(rows, delimiter, header_at if score > 2 else 0)
    return _typed(rows, commas_likely=delimiter != ",")


def _reader(text: str, delimiter: str) -> Any:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _split(text: str, delimiter: str) -> list[list[str]]:
    if delimiter == "|":
        # The frame of a Markdown table, or of a database's listing.
        text = re.sub(r"(?m)^[ |+:=-]*(?:--|==)[ |+:=-]*(\r?\n|\Z)", "", text)
        if not re.search(r"(?m)^ *[^ |\r\n].*\|", text):
            text = re.sub(r"(?m)^ *\||\| *(?=\r?$)", "", text)
    reader = _reader(text, delimiter)
    try:
        return list(reader)
    except csv.Error as error:
        raise ValueError(f"line {reader.line_num}: {error}") from None


def _delimiter(sample: str, find_header: FindHeader) -> str:
    """The one that reveals the most headers. Titles and decimal commas then cannot mislead."""
    top = "\n".join(sample.splitlines()[: MOST_TITLE_ROWS + 10])
    scores: dict[str, int] = {}
    for delimiter in ";\t,| ":
        if delimiter in top and (delimiter != " " or max(scores.values(), default=0) < 2):
            with suppress(ValueError):
                rows: list[Any] = (
                    split_at_spaces(top, strict=False)
                    if delimiter == " "
                    else _split(top, delimiter)
                )
                scores[delimiter] = find_header(rows)[1]
    best = [delimiter for delimiter in scores if scores[delimiter] == max(scores.values()) > 1]
    usual = _most_regular(sample)
    # "Site A;Site B" has known words between its spaces too.
    if (
        best == [" "]
        and usual != " "
        and _widths(sample, usual).total() > len(top.splitlines()) // 2
    ):
        return usual if usual != "," or not re.search(r"\d,\d+ +-?\d+,\d", top) else " "
    return best[0] if best and usual not in best else usual


def _most_regular(sample: str) -> str:
    """The one that cuts the most lines. Commas must win clearly, since they may be decimal."""
    widths = {delimiter: _widths(sample, delimiter) for delimiter in ";\t,|"}
    other = max(";\t", key=lambda delimiter: widths[delimiter].total())
    lines, comma_lines = widths[other].total(), widths[","].total()
    alike, comma_alike = (max(widths[delimiter].values(), default=0) for delimiter in (other, ","))
    if comma_lines > lines and (comma_lines >= 2 * lines or comma_alike > alike):
        return ","
    if lines or widths["|"]:
        return other if lines else "|"
    return " " if re.search(r"(?m)(^| )-?[\d.]+ +-?[\d.]+( |\r?$)", sample) else ","


def _widths(sample: str, delimiter: str) -> Counter[int]:
    """How many of the first lines it cuts into each number of cells."""
    try:
        rows = list(islice(_reader(sample, delimiter), 2 * MOST_TITLE_ROWS))
    except csv.Error:
        return Counter()
    return Counter(len(row) for row in rows if len(row) > 1)


def _refuse_open_quote(rows: list[list[str]], delimiter: str) -> None:
    """A quote that is never closed swallows the rest of the file into one cell."""
    last = rows[-1][-1] if rows and rows[-1] else ""
    if re.search(rf"[\r\n].*{re.escape(delimiter)}.*[\r\n]+$", last):
        raise ValueError(f"row {len(rows)} opens a quote that is never closed")


def _refuse_overlong_rows(rows: list[list[str]], delimiter: str, header_at: int) -> None:
    """A delimiter inside a cell, such as a decimal comma, moves the cells after it."""
    below = enumerate(islice(rows, header_at, None), header_at)
    first = next((at for at, row in below if sum(map(_is_numeral, row[:200])) > 1), 0)
    width = max(map(len, rows[max(header_at - 1, 0) : first]), default=0)
    if width > 2:
        for at, row in enumerate(rows[first:], first + 1):
            if len(row) > width and not any(map(_is_numeral, row)):
                width = len(row)  # the header of a further table
            elif len(row) > width and any(row[width:]):
                raise ValueError(
                    f"row {at} has {len(row)} cells, but the header {width}: "
                    f"put quotes round a cell that holds {delimiter!r}"
                )


def _is_numeral(text: str) -> bool:
    return _numeral(text) is not None


def _numeral(text: str) -> Numeral | None:
    number = numeral(text.strip()) if len(text) < 40 else None
    return number if number and not number.unit else None


def _typed(rows: list[list[str]], commas_likely: bool) -> Rows:
    """Texts to the cells that a spreadsheet would make of them, in rows of one length."""
    columns = list(zip_longest(*rows, fillvalue=""))
    labels = [_holds_labels(column) for column in columns]
    marks = ["" if label else _mark(column) for column, label in zip(columns, labels, strict=True)]
    # A column that proves no mark follows the rest of the file.
    proven = set(marks) - {""}
    usual = proven.pop() if len(proven) == 1 else ""
    usual = "" if usual == "," and not commas_likely else usual
    if commas_likely and not any(marks):
        columns = [
            column if label else _mark_ambiguous_thousands(column)
            for column, label in zip(columns, labels, strict=True)
        ]
    cells = [
        _cells(column, mark or usual, label)
        for column, mark, label in zip(columns, marks, labels, strict=True)
    ]
    return list(map(list, zip(*cells, strict=True)))


def _mark_ambiguous_thousands(column: tuple[str, ...]) -> tuple[str, ...]:
    """Between semicolons, 1.250 m may well be 1250. As 1,250 it is left to the table's reader."""
    heads = {word for text in column[:10] if len(text) < 50 for word in words_of(text)}
    if heads.isdisjoint(_LARGE) or not heads.isdisjoint(_SMALL):
        return column
    return tuple(text.replace(".", ",") if _GROUPED.fullmatch(text) else text for text in column)


def _holds_labels(column: tuple[str, ...]) -> bool:
    """Under "Name" or "Site A", 1.10 is not 1.1; unless "Site A" is a group over "Ground"."""
    heads = [
        set(words_of(text)) for text in column[:10] if len(text) < 50 and not _is_numeral(text)
    ]
    for head, below in pairwise([*filter(None, heads), set()]):
        if head & _LABELS and head <= _LABEL_WORDS:
            # Further down, "Tower Hill" is a name.
            return not below & _QUANTITY_WORDS
    return False


def _mark(column: tuple[str, ...]) -> str:
    commas = [text for text in column if "," in text] if "," in "".join(column) else []
    points = (text for text in column if "." in text and (number := _numeral(text)) and number.mark)
    # With no comma at all, one number settles it.
    some = [*commas[:1000], *islice(points, 1000 if commas else 1)]
    return decimal_mark(map(_numeral, some))


def _cells(column: tuple[str, ...], mark: str, label: bool) -> list[Cell]:
    cell = partial(_cell, mark=mark, label=label)
    if mark == "," or label:
        return [text if text[:1].isalpha() else cell(text) for text in column]
    return _kernels.plain_numbers(column, cell)


def _cell(text: str, mark: str, label: bool) -> Cell:
    bare = text.strip()
    if not bare:
        return None
    if bare[0] == "'" and text.lstrip("'")[:1] in tuple("=+-@\t\r"):
        return text[1:]
    if bare[0] not in "0123456789+-.,":
        return ERRORS.get(bare, text)
    if label:
        return float(bare) if re.fullmatch(r"0|[1-9][0-9]{0,14}", bare) else text
    if _CODE.match(bare) or not (number := _numeral(bare)):
        return text
    if number.mark:
        mark = number.mark
    elif not mark and "," in bare:
        return text  # 1,234: the table's reader settles it, or says that it cannot
    value = number.with_comma if mark == "," else number.with_point
    return text if value is None or abs(value) == float("inf") else value
