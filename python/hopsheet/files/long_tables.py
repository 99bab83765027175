"""XlsxWriter, made quick for long tables: Rust writes their cells, and the zip is packed lightly.

All use of XlsxWriter's private methods is here. A test compares the result with its own.
"""

import io
import zipfile
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.packager import Packager
from xlsxwriter.utility import xl_range
from xlsxwriter.worksheet import Worksheet

from .. import _kernels
from ..reader.cell import letters

#: A larger part is packed four times as fast, and comes out a quarter larger.
_LARGE_BYTES = 2_000_000


class _Cells(NamedTuple):
    """The XML of a row's cells, from this one on."""

    xml: str


class Sheet(Worksheet):  # type: ignore[misc]
    def write_rows(
        self, top: int, left: int, rows: Sequence[Sequence[Any]], looks: Sequence[Any]
    ) -> list[int]:
        """Write the rows of blanks, numbers and ordinary texts. Returns the others' indices.

        A chart does not see these cells, and none of them may be written again.
        """
        columns = [(letters(at), look._get_xf_index()) for at, look in enumerate(looks, left)]
        written = _kernels.xlsx_rows(rows, top, columns, self.str_table._get_shared_string_index)
        for row, xml in enumerate(written, top):
            if xml:
                self.table[row][left] = _Cells(xml)
        self._check_dimensions(top, left)
        self._check_dimensions(top + len(rows) - 1, left + len(looks) - 1)
        return [at for at, xml in enumerate(written) if not xml]

    def write_spill(self, area: tuple[int, int, int, int], formula: str, *rest: Any) -> None:
        """As `write_dynamic_array_formula`, which would fill the whole area with zeros."""
        top, left = area[:2]
        self.write_dynamic_array_formula(top, left, top, left, formula, *rest)
        self.table[top][left] = self.table[top][left]._replace(range=xl_range(*area))

    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        if isinstance(cell, _Cells):
            self.fh.write(cell.xml)
        else:
            super()._write_cell(row, col, cell)

    def _calculate_spans(self) -> None:
        """They are an optional hint, and would not count the cells that Rust wrote."""


class _Part(io.StringIO):
    """A part's XML as the pieces that were written, since copies of the whole take longer."""

    def __init__(self) -> None:
        self.pieces: list[str] = []
        self.write = self.pieces.append  # type: ignore[method-assign, assignment]

    def chunks(self) -> Iterator[bytes]:
        for start in range(0, len(self.pieces), 200):
            yield "".join(self.pieces[start : start + 200]).encode()


class _Packager(Packager):  # type: ignore[misc]
    """Keeps the parts, so that XlsxWriter does not pack them."""

    def _filename(self, name: str) -> _Part:
        self.filenames.append((part := _Part(), name, False))
        return part

    def _create_package(self) -> list[Any]:
        self.parts = super()._create_package()
        return []


class QuickWorkbook(Workbook):  # type: ignore[misc]
    worksheet_class = Sheet

    def __init__(self) -> None:
        # In memory, since on a full disk XlsxWriter leaves files behind and prints a traceback.
        super().__init__(io.BytesIO(), {"strings_to_urls": False, "in_memory": True})
        self._parts_of = _Packager()

    def _get_packager(self) -> _Packager:
        return self._parts_of

    def content(self) -> bytes:
        """Close the workbook, and give its file."""
        self.close()
        with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            for part, name, binary in self._parts_of.parts:
                size = 0 if binary else sum(map(len, part.pieces))
                archive.compresslevel = 1 if size > _LARGE_BYTES else None
                with archive.open(name, "w", force_zip64=size > 2**30) as file:
                    file.writelines([part.getvalue()] if binary else part.chunks())
        return packed.getvalue()
