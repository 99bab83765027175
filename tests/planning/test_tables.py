"""Planning arrays without the reader, against `plan` of the same table."""

import numpy as np

import hopsheet
from hopsheet.engine.results import compute_columns
from hopsheet.planning.hops import HOPS
from hopsheet.reader.tables import profiles
from hopsheet.reader.tables.bundle import Tables
from support.hops import GOOD, PROFILE, table
from support.rows import rows_from_arrays

INPUTS = GOOD | {"polarization": 90.0}


def test_arrays_give_what_plan_gives():
    heights = [60, 5, np.nan]
    rows = rows_from_arrays(HOPS, INPUTS | {"height_a_m": heights}, Tables(profiles=PROFILE))
    typed = table(*(GOOD | {"height_a_m": height} for height in (60, 5, None)))
    np.testing.assert_equal(dict(compute_columns(rows)), dict(hopsheet.plan(typed, None, PROFILE)))


def test_an_impossible_value_is_an_error_of_its_own_row():
    rows = rows_from_arrays(HOPS, INPUTS | {"height_a_m": [60, -1]}, Tables(profiles=PROFILE))
    results = compute_columns(rows, ["verdict", "notes", "clearance_m"])
    assert results["verdict"].tolist() == ["OK", "ERROR"]
    assert results["notes"][1].startswith("height_a_m is -1: must be")
    assert np.isnan(results["clearance_m"]).tolist() == [False, True]


def test_the_profiles_are_parsed_once(monkeypatch):
    calls, read = [], profiles.read_profiles
    monkeypatch.setattr(profiles, "read_profiles", lambda source: calls.append(1) or read(source))
    tables = Tables(profiles=PROFILE)
    for _ in range(3):
        assert compute_columns(rows_from_arrays(HOPS, INPUTS, tables))["verdict"] == ["OK"]
    assert calls == [1]
