"""Findings to one line of text for each row, the gravest first."""

from dataclasses import replace
from itertools import pairwise
from string import Formatter
from typing import Any

import numpy as np

from ..catalog import Finding, Indices, Texts
from .masks import spread
from .rows import Missing
from .verdict import alike


def notes_of(findings: list[Finding], count: int) -> Texts:
    """Each thing is said once, and all missing inputs in one sentence."""
    ordered = sorted(findings, key=lambda it: (-it.level, not isinstance(it, Missing)))
    distinct = _distinct(ordered, count)
    notes = np.full(count, "", dtype=object)
    for places in _alike_rows(distinct, count):
        template, fields = _joined([it for it in distinct if it.where[places[0]]])
        values = [spread(field, count)[places].tolist() for field in fields]
        notes[places] = list(map(template.format, *values)) if values else template.format()
    return notes


def _distinct(findings: list[Finding], count: int) -> list[Finding]:
    kept: list[Finding] = []
    # The checks and the columns that were asked for lead to many of the same findings.
    for finding in {id(it): it for it in findings}.values():
        where = spread(finding.where, count)
        for earlier in kept:
            if earlier.template == finding.template:
                where = where & ~alike(earlier, finding)
        if np.count_nonzero(where):
            kept.append(replace(finding, where=where))
    return kept


def _alike_rows(findings: list[Finding], count: int) -> list[Indices]:
    """The rows in groups that have the same findings, and so share one template."""
    if not findings:
        return []
    keys = np.zeros((-(-len(findings) // 16), count), dtype=np.uint16)
    for bit, finding in enumerate(findings):
        keys[bit // 16] |= finding.where.astype(np.uint16) << (bit % 16)
    order = np.lexsort(keys)
    starts = np.flatnonzero(np.diff(keys[:, order]).any(axis=0)) + 1
    return [order[start:end] for start, end in pairwise([0, *starts.tolist(), count])]


def _joined(findings: list[Finding]) -> tuple[str, list[Any]]:
    """One template with numbered fields for all of `findings`, and the values of each field."""
    template, fields, asking = "", [], False
    for finding in findings:
        joint = "; " if template else ""
        if isinstance(finding, Missing):
            joint = ", " if asking else f"{joint}add "
        asking = isinstance(finding, Missing)
        template += joint
        plain = [(finding.template, None, None, None)]
        for text, name, spec, how in (
            Formatter().parse(finding.template) if finding.values else plain
        ):
            template += text.replace("{", "{{").replace("}", "}}")
            if name:
                template += f"{{{f'!{how}' if how else ''}:{spec}}}"
                fields.append(finding.values[name])
    return template, fields
