"""What fails and what would mend it; then every hop and every route, each in a line."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from ..formatting import VERDICT_COLOURS, markup
from ..notes import common_notes, split_notes
from ..summary import route_summary_of, summary_of
from .report import Report, badge, counted
from .table import Column, numbers, remark, table, words

_HEADINGS = {
    "FAIL": "What fails, and what would mend it",
    "ERROR": "Inputs to correct",
    "INCOMPLETE": "What could not be checked, and what to add",
    "OK": "Remarks on hops that pass",
}
#: Beyond this, hops that share their notes, or that pass, are listed by number.
_MOST_NAMED = 12


def attention(report: Report) -> Iterator[str]:
    verdicts = report["verdict"]
    counts = Counter(verdicts[i] for i in report.hops)
    length_km = np.nansum([report["distance_km"][i] for i in report.hops])
    noun = counted(len(report.hops)).partition(" ")[2]
    yield f'<ul class="tally"><li><b>{len(report.hops):,}</b>{noun}, {length_km:,.1f} km</li>'
    for verdict in reversed(VERDICT_COLOURS):
        yield f'<li class="{verdict}"><b>{counts[verdict]:,}</b>{verdict}</li>'
    yield "</ul>\n"
    if counts["OK"] == len(report.hops):
        noted = any(report["notes"][i] for i in report.hops)
        yield f"<p>Every hop passes every check{', but see the notes below' * noted}.</p>\n"
    for verdict, heading in _HEADINGS.items():
        if hops := [i for i in report.hops if verdicts[i] == verdict and report["notes"][i]]:
            yield f"<h3>{badge(verdict)} {heading}</h3>\n"
            if verdict == "OK" and len({report["notes"][i] for i in hops}) > _MOST_NAMED:
                yield f"<p>See the hops' own pages. {hop_numbers(report, hops)}.</p>\n"
            else:
                yield from _notes(report, hops)


def _notes(report: Report, hops: list[int]) -> Iterator[str]:
    """Each note in full. What all these hops share is said once, and so are like notes."""
    texts = [report["notes"][i] for i in hops]
    if len(hops) > _MOST_NAMED:
        # One download mends them all, and each hop's page names its tiles.
        texts = [re.sub("; no terrain tile for [^;]*", "", text) for text in texts]
    own, common = common_notes(texts)
    groups: dict[str, list[int]] = {}
    for i, notes in zip(hops, own, strict=True):
        groups.setdefault(notes, []).append(i)
    yield '<table class="list mend"><tbody>'
    if common:
        yield f"<tr><td>{_named(report, hops)}</td><td>{note_list(common)}</td></tr>\n"
    for notes, group in groups.items():
        if notes:
            yield f"<tr><td>{_named(report, group)}</td><td>{note_list(notes)}</td></tr>\n"
    yield "</tbody></table>\n"


def _named(report: Report, hops: list[int]) -> str:
    if len(hops) > _MOST_NAMED:
        return hop_numbers(report, hops)
    return "<br/>".join(f'<span class="quiet">{i + 1}</span> {report.links[i]}' for i in hops)


def hop_numbers(report: Report, hops: list[int]) -> str:
    """How many they are, and their numbers as ranges."""
    if len(hops) == len(report.hops):
        return "Every hop"
    runs = np.split(np.add(hops, 1), np.flatnonzero(np.diff(hops) > 1) + 1)
    listed = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)
    return f"{counted(len(hops))}: {listed}" if len(hops) > 1 else f"Hop {listed}"


def note_list(notes: str) -> str:
    return f"<ul>{''.join(f'<li>{markup(note)}</li>' for note in split_notes(notes))}</ul>"


def hop_table(report: Report) -> Iterator[str]:
    figures = [numbers(*column) for column in summary_of(report.rows)]
    verdicts = Column("Verdict", "", list(map(badge, report["verdict"])))
    yield from table([*report.hop_columns, verdicts, *figures], report.hops)
    yield remark(
        "Where the two directions differ, this table gives the worse. Needed is the least antenna "
        "height that clears, with the far end's as given; with no heights given, the two are a "
        "pair. F1 is the radius of the first Fresnel zone, and RSL the receive level."
    )


def route_table(report: Report) -> Iterator[str]:
    if report.rows["routes"].count:
        columns, routes = route_summary_of(report.rows)
        figures = [
            numbers(*column) if column.label != "Weakest hop" else words(column.label, column.texts)
            for column in columns
        ]
        verdicts = Column("Verdict", "", list(map(badge, routes["verdict"])))
        notes = Column("Notes", "", list(map(markup, routes["notes"])))
        yield from table([words("Route", routes["route"]), verdicts, *figures, notes])
