"""The verdict of each row, and the findings that explain it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ..catalog import Finding, Level, Mask, Texts
from .graph import Node, said_under
from .masks import both
from .rows import Rows

_VERDICTS = np.array(["OK", "INCOMPLETE", "FAIL", "ERROR"], dtype=object)


def judge(rows: Rows) -> tuple[Texts, list[Finding]]:
    """Run every check in both directions. OK needs each of them to have passed."""
    ways: list[tuple[Rows, Mask | None]] = [(rows, None)]
    if np.count_nonzero(rows.two_way):
        ways.append((rows.backward, rows.two_way))
    roots = [(way.node(name), where) for name in rows.schema.checks for way, where in ways]
    findings = rows.table.findings + findings_under(rows, roots)
    levels = np.zeros(rows.count, dtype=np.int8)
    for finding in findings:
        if finding.level:
            np.maximum(levels, finding.where * np.int8(finding.level), out=levels)
    silent = levels == 0
    for node, where in roots:
        if np.count_nonzero(unexplained := both(silent & ~node.value, where)):
            what = node.name.removesuffix("_check").replace("_", " ")
            findings.append(Finding(Level.INCOMPLETE, unexplained, f"{what} could not be checked"))
            levels[unexplained], silent[unexplained] = Level.INCOMPLETE, False
    return _VERDICTS.take(levels), findings


def findings_under(rows: Rows, roots: Iterable[tuple[Node, Mask | None]]) -> list[Finding]:
    """What the `roots` and all that went into them say, with its direction where that matters."""
    said = said_under(roots)
    if not np.count_nonzero(rows.two_way):
        return [finding for _, finding in said]
    return [it for it in _by_direction(said, rows.two_way) if np.count_nonzero(it.where)]


def alike(one: Finding, other: Finding) -> Mask:
    """The rows where two findings of one template say the same."""
    same = one.where & other.where
    for name, value in one.values.items():
        same = same & (value == other.values[name])
    return same


def _by_direction(said: list[tuple[Node, Finding]], two_way: Mask) -> Iterator[Finding]:
    """Name the direction of what holds for one of them only."""
    for node, finding in said:
        if not node.directed or type(finding) is not Finding:
            yield finding
            continue
        own, plain = finding.where & two_way, finding.where & ~two_way
        for twin, other in said:
            if twin.back != node.back and other.template == finding.template:
                shared, told = _shared(finding, other, node.back)
                plain, own = plain | (own & told), own & ~shared
        way = "B to A" if node.back else "A to B"
        yield replace(finding, where=own, template=f"{way}: {finding.template}")
        yield replace(finding, where=plain)


def _shared(one: Finding, other: Finding, back: bool) -> tuple[Mask, Mask]:
    """The rows where both directions say the same thing, and those of them that `one` tells."""
    if one.level is not Level.FAIL or "short" not in one.values:
        same = alike(one, other)
        return same, same
    failed = one.where & other.where
    short, other_short = one.values["short"], other.values["short"]
    return failed, failed & (short > other_short if back else ~(other_short > short))
