"""The product's schemas are sound, and each kind of mistake in one is found."""

import numpy as np
import pytest

from hopsheet.catalog import Number, Schema
from hopsheet.engine.results import compute_columns
from hopsheet.planning.earth_stations import STATIONS
from hopsheet.planning.hops import HOPS
from support.rows import rows_from_arrays


@pytest.mark.parametrize("schema", [HOPS, STATIONS], ids=lambda schema: schema.row)
def test_the_schema_has_no_problem(schema):
    assert list(schema.problems()) == []


@pytest.fixture
def schema():
    schema = Schema("item", ("twice",), row_kinds=("large", "odd"), blank_notes={"large": "no"})
    schema.input("size", Number("Size"))

    @schema.step
    def large(size):
        return size > 2

    @schema.step
    def odd(size):
        return size % 2 == 1

    @schema.column(0)
    def twice(size):
        return 2 * size

    assert list(schema.problems()) == []
    return schema


def test_an_unknown_parameter(schema):
    schema.instead("twice", only="odd")(lambda sise: sise)
    assert list(schema.problems()) == ["twice has the unknown parameter sise"]


def test_a_cycle(schema):
    schema.instead("large", only="odd")(lambda twice: twice)
    schema.instead("twice", only="large")(lambda size: size)
    [problem] = schema.problems()
    assert problem in (
        "a cycle: twice needs large needs twice",
        "a cycle: large needs twice needs large",
    )


def test_an_override_of_nothing(schema):
    schema.instead("thrice", only="odd")(lambda size: size)
    [problem] = schema.problems()
    assert problem.endswith("overrides thrice, which is not declared")


def test_two_overrides_of_one_row(schema):
    schema.instead("twice", only="odd")(lambda size: size)
    schema.instead("twice", only="odd")(lambda size: -size)
    assert list(schema.problems()) == ["twice is overridden twice for odd"]


def test_a_kind_of_row_with_no_stated_priority(schema):
    schema.instead("twice", only="size")(lambda size: size)
    assert list(schema.problems()) == ["twice is overridden for size, which is not among row_kinds"]


def test_the_first_kind_of_row_wins_whatever_the_order_of_declaration(schema):
    schema.instead("half", only="odd")(lambda size: -size)

    @schema.column(0, blank_for=("large",))
    def half(size):
        return size / 2

    rows = rows_from_arrays(schema, {"size": [1, 2, 3, 4]})
    np.testing.assert_equal(compute_columns(rows, ["half"])["half"], [-1, 1, np.nan, np.nan])
    assert [line.split(":")[0] for line in schema.describe("half").splitlines()] == [
        "if large",
        "if odd",
        "else",
    ]
