"""The labels of rows, such as a name, a site or a route."""

import numpy as np

from ... import _kernels
from ...catalog import Indices, Texts
from ...catalog.arrays import is_blank


def fill_with_row_numbers(names: Texts) -> Texts:
    """`names`, with the row's number from 1 in each blank."""
    blank = np.flatnonzero(is_blank(names))
    numbers: Texts = _kernels.numerals(blank + 1)
    if blank.size == names.size:
        return numbers
    names = names.copy()
    names[blank] = numbers
    return names


def label_key(label: str) -> str:
    """The label without case and spaces, for comparison."""
    return "".join(label.casefold().split())


def group_numbers(labels: Texts) -> Indices:
    """A number for each label in order of appearance, or -1 for a blank.

    Case and spacing make no difference.
    """
    numbers = {"": -1}
    spellings = {
        label: numbers.setdefault(label_key(label), len(numbers) - 1)
        for label in dict.fromkeys(labels.tolist())
    }
    return np.fromiter(map(spellings.__getitem__, labels.tolist()), np.int64, labels.size)


def first_row_of_groups(groups: Indices, order: Indices, count: int) -> Indices:
    """For each of `count` groups, its first row among `order`, or -1."""
    order = order[groups[order] >= 0]
    found, at = np.unique(groups[order], return_index=True)
    first = np.full(count, -1)
    first[found] = order[at]
    return first
