"""`hopsheet plan` against the Python function, and its files read back by other programs."""

import csv
import os
import subprocess
import sys

import numpy as np
import openpyxl
import pytest
from rich.cells import cell_len
from typer.testing import CliRunner

import hopsheet as hs
from hopsheet.cli import app
from hopsheet.recalc import recalc
from support import reference
from support.hops import GOOD, PROFILE, table

HOSTILE = [
    "=1+1",
    "+1",
    "-x",
    "@SUM(A1)",
    "'=1",
    "<b>x</b>",
    "<r>x</r>",
    "{=1}",
    "http://x",
    "北京",
]


def run(*args):
    return CliRunner().invoke(app, ["plan", *map(str, args)], catch_exceptions=False)


def write(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def sheet_rows(path, sheet="Hops", data_only=True):
    return list(openpyxl.load_workbook(path, data_only=data_only)[sheet].values)


def assert_same(results, expected):
    assert list(results) == list(expected)
    for name, values in expected.items():
        same = (
            np.testing.assert_array_equal if values.dtype == object else np.testing.assert_allclose
        )
        same(results[name][: len(values)], values, err_msg=name)


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "hops.csv", table(GOOD | {"Owner": "County"}, GOOD | {"name": "other"}))
    write(tmp_path / "profiles.csv", PROFILE)
    return tmp_path


def test_the_listing_fits_100_columns_and_ends_in_a_summary(files):
    write(
        files / "long.csv",
        table(*(GOOD | {"name": text * 30} for text in ("北京", "x", "\x1b[2J"))),
    )
    for args in (
        ["--example"],
        ["long.csv"],
        ["--example", "--columns", ",".join(hs.plan("long.csv"))],
    ):
        printed = run(*args).stdout
        assert max(map(cell_len, printed.splitlines())) <= 100
        assert "\x1b" not in printed
    assert printed.splitlines()[-1] == "4 hops: 2 OK, 2 FAIL"


def test_the_fcc_table_unedited():
    result = run(reference.path("geodesy/fcc_hops.csv"))
    assert (result.exit_code, result.stdout.splitlines()[-1]) == (0, "300 hops: 300 INCOMPLETE")
    assert max(map(len, result.stdout.splitlines())) <= 100


def test_columns_in_the_handbooks_units(files):
    printed = run("hops.csv", "--columns", "name,Length (mi),Frequency (MHz)").stdout
    assert printed.splitlines()[1].split() == ["hop", f"{20 / 1.609344:.3f}", "6000.000"]


@pytest.mark.parametrize("output", ["out.csv", "out.xlsx"])
def test_what_is_written_reads_back_the_same_again_and_again(files, output):
    expected = hs.plan("hops.csv", profiles="profiles.csv")
    assert run("hops.csv", "--profiles", "profiles.csv", "-o", output).exit_code == 0
    assert run(output, "--profiles", "profiles.csv", "-o", f"again-{output}").exit_code == 0
    assert_same(hs.plan(f"again-{output}", profiles="profiles.csv"), expected)
    if output.endswith("csv"):
        assert (files / output).read_bytes() == (files / f"again-{output}").read_bytes()
    else:
        assert sheet_rows(output) == sheet_rows(f"again-{output}")


@pytest.mark.parametrize("flags", [[], ["--values"]])
def test_a_workbook_holds_the_users_columns_and_the_right_values(files, flags):
    run("hops.csv", "--profiles", "profiles.csv", "--set", "k=1.2", "-o", "out.xlsx", *flags)
    expected = hs.plan("hops.csv", profiles="profiles.csv", defaults={"k": 1.2})
    heads, first, second, *spare = sheet_rows("out.xlsx")
    assert list(heads[: len(GOOD) + 2]) == [*GOOD, "Owner", "results"]
    for place, row in enumerate([first, second]):
        cached = dict(zip(heads, row, strict=True))
        for name, values in expected.items():
            # A formula's text has 255 characters at most.
            value = (values if flags else expected.within(name, 255))[place]
            assert cached[name] == (None if value != value or value == "" else pytest.approx(value))
    assert not any(map(any, spare))
    sheet = openpyxl.load_workbook("out.xlsx")["Hops"]
    cells = (cell for page in sheet.parent for row in page for cell in row)
    formulas = [getattr(cell.value, "text", cell.value) for cell in cells if cell.data_type == "f"]
    assert not formulas if flags else "=HOP_PLAN(Hops,ResultHeaders,Profiles,Defaults)" in formulas
    assert (sheet.parent.sheetnames[0], sheet.parent.active.title) == ("Hops", "Overview")
    assert sheet.freeze_panes == "B2"
    assert_same(hs.plan("out.xlsx"), expected)


def test_the_cached_values_are_those_of_the_formula(files):
    write(files / "titled.csv", [["Survey"], [], *table(GOOD, {}, GOOD | {"k": "soon"})])
    assert run("titled.csv", "-o", "out.xlsx").exit_code == 1
    before = sheet_rows("out.xlsx")
    assert not recalc(files / "out.xlsx").problems
    assert [[cell or None for cell in row] for row in sheet_rows("out.xlsx")] == [
        [pytest.approx(cell) if cell else None for cell in row] for row in before
    ]


@pytest.mark.parametrize("output", ["out.csv", "out.xlsx"])
def test_a_name_stays_text(files, output):
    write(files / "names.csv", table(*(GOOD | {"name": None, "Link": name} for name in HOSTILE)))
    text = (
        (files / "names.csv")
        .read_text("utf-8")
        .replace("name,", "spare,", 1)
        .replace("'=1", "''=1")
    )
    (files / "names.csv").write_text(text, "utf-8")
    assert run("names.csv", "--columns", "name,verdict", "-o", output).exit_code == 0
    assert hs.plan(output, ["name"])["name"].tolist()[: len(HOSTILE)] == HOSTILE
    if output.endswith("csv"):
        with (files / output).open(encoding="utf-8-sig") as file:
            cells = [cell for row in csv.reader(file) for cell in row]
        assert {cell for cell in cells if cell.startswith(("=", "+", "-", "@"))} == {"-72", "-300"}
    else:
        sheet = openpyxl.load_workbook(output)["Hops"]
        formulas = {cell.value for row in sheet for cell in row if cell.data_type == "f"}
        assert all("INDEX(Results," in formula for formula in formulas)
        assert not any(cell.hyperlink for row in sheet for cell in row)
        assert [row[len(GOOD)] for row in sheet_rows(output)[1 : len(HOSTILE) + 1]] == HOSTILE


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ([], "name a table"),
        (["none.csv"], "hopsheet: none.csv: "),
        (["hops.csv", "-o", "hops.csv"], "would be replaced"),
        (["hops.csv", "--profiles", "profiles.csv", "-o", "./profiles.csv"], "would be replaced"),
        (["--example", "-o", "hops.csv"], "would replace it"),
        (["hops.csv", "-o", "out.pdf"], "must end in one of"),
        (["hops.csv", "-o", "nowhere/out.csv"], "folder does not exist"),
        (["hops.csv", "--values"], "--values goes with"),
        (["hops.csv", "--set", "k"], "NAME=VALUE"),
        (["hops.csv", "--set", "target_pc=99"], "did you mean target_pct"),
        (["hops.csv", "--set", "k=0"], "must not be 0"),
        (["hops.csv", "--columns", "verdikt"], "did you mean verdict"),
        (["hops.csv", "--terrain", "nowhere"], "no such folder"),
    ],
)
def test_a_refusal_is_one_line_and_changes_nothing(files, args, message):
    before = {file: file.read_bytes() for file in files.iterdir()}
    result = run(*args)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr
    assert {file: file.read_bytes() for file in files.iterdir()} == before


def test_a_meaning_overrides_a_header_and_explain_shows_it(files):
    write(files / "odd.csv", [["Span", "Owner", "frequency_ghz"], [40, "County", 6]])
    printed = run("odd.csv", "--meaning", "Span=distance_km", "--explain").stdout.splitlines()
    assert [line.split()[:2] for line in printed[:2]] == [
        ["Span", "distance_km,"],
        ["Owner", "kept"],
    ]


def test_a_console_that_lacks_a_character_gets_no_traceback(files):
    write(files / "names.csv", table(GOOD | {"name": "北京"}))
    command = [sys.executable, "-m", "hopsheet", "plan", "names.csv"]
    done = subprocess.run(
        command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"??" in done.stdout


def test_each_row_of_a_long_csv_file_stands_beside_its_own_results(files):
    names = [f"Hop {number}" for number in range(450)] + ["Zürich"]
    rows = [[name, 1 + number / 10, 6] for number, name in enumerate(names)]
    text = "\n".join(f"{name},{km},{ghz}" for name, km, ghz in rows)
    (files / "long.csv").write_text(f"name,distance_km,frequency_ghz\n{text}", encoding="utf-8")
    run("long.csv", "-o", "out.csv")
    assert (files / "out.csv").read_bytes().startswith(b"\xef\xbb\xbfname")
    with (files / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        written = list(csv.DictReader(file))
    assert [row["name"] for row in written] == names
    losses_db = [float(row["free_space_loss_db"]) for row in written]
    assert losses_db == pytest.approx([hs.free_space_loss(km, 6) for _, km, _ in rows])
