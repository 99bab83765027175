"""self-test.xlsx: whether the add-in is really answering, in any spreadsheet program.

Every check depends on a random distance, so a program must compute it anew on opening, and the
values saved here say that nothing was tested.
"""

from pathlib import Path

from hopsheet.files.styles import RULE, VERDICTS, new_book, put_spill

UNTESTED = "NOT TESTED"
NAME = "Zürich – São Paulo"

_FIRST = 7
_DISTANCE = "Inputs!$A$2"


def _loss(distance):
    return f"=20*LOG10(4*PI()*{distance}*1000*6000000000/299792458)"


#: What is checked, what the add-in is asked, and what the spreadsheet itself expects.
_CHECKS = (
    ("A number comes back", f"HOP_FREE_SPACE_LOSS({_DISTANCE},6)", _loss(_DISTANCE)),
    (
        "An argument can be left out",
        f"HOP_FRESNEL_RADIUS({_DISTANCE},{_DISTANCE},6)",
        f"=SQRT(299792458/6000000000*{_DISTANCE}*1000/2)",
    ),
    ("A blank cell is not 0", f'"["&HOP_EARTH_BULGE(Inputs!$A$6,{_DISTANCE})&"]"', "[]"),
    ("#NUM! is a true error", "ERROR.TYPE(Inputs!$B$8)", 6),
    ("A range gives a range", "Inputs!$B$4", _loss("Inputs!$A$4")),
    ("An error in it is a true error", "ERROR.TYPE(Inputs!$B$3)", 6),
    ("A table in whole columns is read", "Inputs!$E$2", _loss(_DISTANCE)),
    ("Accents survive", "Inputs!$D$2", NAME),
)


def build(path: Path) -> None:
    with new_book(path, fixed_date=True) as book:
        _summary(book)
        _inputs(book)


def _summary(book):
    sheet = book.sheet("Self-test")
    sheet.set_column(0, 0, 36)
    sheet.set_column(1, 2, 24)
    sheet.set_column(3, 3, 16)
    sheet.write("A1", "Is hopsheet answering?", book.title())
    results = f"D{_FIRST}:D{_FIRST + len(_CHECKS) - 1}"
    passed = f'COUNTIF({results},"PASS")'
    banner = book.format(bold=True, font_size=20, align="center", valign="vcenter")
    sheet.set_row(1, 44)
    sheet.merge_range("A2:D2", "", banner)
    sheet.write_formula(
        "A2",
        f'=IF({passed}={len(_CHECKS)},"PASS: hopsheet is answering",'
        f'"FAIL: "&{passed}&" of {len(_CHECKS)} checks are met")',
        banner,
        f"{UNTESTED}: these are saved values",
    )
    advice = book.format(text_wrap=True, valign="vcenter", align="center")
    sheet.set_row(2, 48)
    sheet.merge_range("A3:D3", "", advice)
    sheet.write_formula(
        "A3",
        '=IF(ISERROR(Inputs!$G$2),"The add-in is not loaded. Run hopsheet install in a terminal,'
        ' and restart this program.",IF(Inputs!$G$2="kind","Python answers.",Inputs!$G$2))',
        advice,
        "Enable editing, then recalculate: Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in Calc.",
    )
    sheet.write("A4", "Each recalculation asks about a new random distance.", book.remark())
    for column, header in enumerate(("check", "answer", "expected", "result")):
        sheet.write(_FIRST - 2, column, header, book.header(column > 0, text=column in (0, 3)))
    value = book.format(bottom=1, bottom_color=RULE, align="right", num_format="0.000")
    for row, (check, asked, expected) in enumerate(_CHECKS, _FIRST):
        same = f"IF(ISNUMBER(C{row}),ABS(B{row}-C{row})<0.000001,EXACT(B{row},C{row}))"
        sheet.write(f"A{row}", check, book.cell(text=True))
        sheet.write_formula(f"B{row}", f"={asked}", value, "-")
        if str(expected).startswith("="):
            sheet.write_formula(f"C{row}", expected, value, "?")
        else:
            sheet.write(f"C{row}", expected, value)
        result = f'=IF(IFERROR({same},FALSE),"PASS","FAIL")'
        sheet.write_formula(f"D{row}", result, book.cell(text=True), UNTESTED)
    for start, verdict in (("PASS", "OK"), ("FAIL", "FAIL"), (UNTESTED, "INCOMPLETE")):
        ink, fill = VERDICTS[verdict]
        look = book.format(bold=True, font_color=ink, bg_color=fill)
        for cells, first in (("A2:D2", "$A$2"), (results, f"D{_FIRST}")):
            rule = f'=LEFT({first},{len(start)})="{start}"'
            sheet.conditional_format(cells, {"type": "formula", "criteria": rule, "format": look})


def _inputs(book):
    number, text = book.cell(3), book.cell(text=True)
    sheet = book.sheet("Inputs")
    sheet.set_column(0, 6, 20)
    sheet.write("A1", "distance_km", book.header())
    sheet.write("B1", "free_space_loss_db", book.header(result=True))
    for row, formula in enumerate(("=10+40*RAND()", "=-A2", "=2*A2"), 2):
        sheet.write_formula(f"A{row}", formula, number, "?")
    put_spill(sheet, 1, 1, "=HOP_FREE_SPACE_LOSS(A2:A4,6)", [["-"]] * 3, [number])
    sheet.write("B6", "Leave A6 blank.", book.remark())
    sheet.write_formula("B8", "=HOP_FREE_SPACE_LOSS(A3,6)", number, "-")
    sheet.write("D1", "name", book.header(result=True, text=True))
    sheet.write("E1", "free_space_loss_db", book.header(result=True))
    put_spill(sheet, 1, 3, "=HOP_PLAN(Hop!A:C,D1:E1)", [["-", "-"]], [text, number])
    sheet.write("G1", "first cell of the help", book.header(result=True, text=True))
    sheet.write_formula("G2", '=INDEX(HOP_HELP(IF(A2>0,"HOP_FREE_SPACE_LOSS")),1,1)', text, "-")

    hop = book.sheet("Hop")
    hop.set_column(0, 2, 20)
    hop.write("A1", "name", book.header(text=True))
    hop.write_row("B1", ("distance_km", "frequency_ghz"), book.header())
    hop.write("A2", NAME, text)
    hop.write_formula("B2", f"={_DISTANCE}", number, "?")
    hop.write("C2", 6, book.cell())
