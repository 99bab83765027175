"""Columns of results as the rows that a formula fills."""

import numpy as np

from hopsheet.reader.cell import CellError
from hopsheet.sheet.spill import table_spill


def test_every_kind_of_value_becomes_a_cell_that_excel_takes():
    numbers = np.array([1.5, 0, np.nan, 0, -np.inf, 0, 2.0, 0])[::2]
    texts = np.array(["é" * 255, "a" * 256, "😀" * 128, None], dtype=object)
    assert table_spill((numbers, texts, np.arange(4), np.array(list("wxyz")))) == [
        [1.5, "é" * 255, 0.0, "w"],
        ["", "a" * 254 + "…", 1.0, "x"],
        [CellError.NUM, "😀" * 127 + "…", 2.0, "y"],
        [2.0, "", 3.0, "z"],
    ]
