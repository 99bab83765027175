"""A table's inputs as arrays, which is what the engine computes from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from numpy.typing import NDArray

from ..catalog import Finding, Indices, Mask, Texts
from ..catalog.arrays import compact
from .masks import broadcast

EARLIER_RESULT = "results of an earlier run"


@dataclass(frozen=True)
class Column:
    """How one column of the source was understood."""

    #: With the words of a row above it and of a row of units, where there are such.
    header: str
    #: The inputs that it gives: none, one, or two, as for both ends or both coordinates.
    inputs: tuple[str, ...] = ()
    #: The unit in which its bare numbers were taken.
    unit: str = ""
    remark: str = ""
    #: Of a column that is neither read nor to be ignored, for a table that is made from this one.
    cells: Any = field(default=None, compare=False, repr=False)

    @property
    def is_result(self) -> bool:
        """Whether it lies among the results of an earlier run, or is their marker."""
        return self.remark == EARLIER_RESULT


@dataclass(frozen=True)
class Table:
    """The inputs of the rows below the header, in the schema's units."""

    count: int
    #: The inputs that the table or its defaults give: floats with NaN, or texts with "", where a
    #: cell is blank or wrong. A choice is its code. An input's own default is not filled in.
    values: dict[str, NDArray[Any]]
    #: Each names its input in `column`. An error blanks all that depends on that cell.
    findings: list[Finding]
    #: Rows that hold no hop: blank ones and totals.
    blank: Mask
    #: The header's index among the rows given, and how many rows come before the first hop's.
    header_at: int = 0
    lead: int = 1
    #: One for each column of the source, in order.
    columns: tuple[Column, ...] = ()
    #: What was guessed about the table as a whole, such as its shape or its encoding.
    guesses: tuple[str, ...] = ()
    #: For a table such as the modes: the texts of each column that is not read, by its header.
    unread: Mapping[str, Texts] = field(default_factory=dict)
    #: For each input that `defaults` gives, the rows that take it.
    defaulted: Mapping[str, Mask] = field(default_factory=dict)
    #: For each input that a library of equipment gives, the rows that take it.
    from_library: Mapping[str, Mask] = field(default_factory=dict)

    def take(self, rows: Indices) -> "Table":
        """A table of these rows, which may repeat."""

        def taken(columns: Mapping[str, Any]) -> dict[str, Any]:
            return {name: _take(column, self.count, rows) for name, column in columns.items()}

        findings = [
            replace(finding, where=where, values=taken(finding.values))
            for finding in self.findings
            if (where := _take(finding.where, self.count, rows)).any()
        ]
        return Table(
            rows.size,
            taken(self.values),
            findings,
            self.blank[rows],
            defaulted=taken(self.defaulted),
            from_library=taken(self.from_library),
        )


def _take(column: Any, count: int, rows: Indices) -> NDArray[Any]:
    few = compact(broadcast(column, count))
    return broadcast(few, rows.size) if few.size == 1 else few[rows]
