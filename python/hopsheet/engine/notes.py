"""Join each row's findings into one line of text, the most severe first."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from string import Formatter
from typing import Any, NamedTuple

import numpy as np

from .._kernels import filled_templates
from ..catalog import Finding, Floats, Indices, Level, Texts
from .masks import broadcast
from .rows import Missing
from .verdict import same_message

#: An aside of a failure, which its cure makes needless.
_ASIDE = re.compile(r" \([^()]*\)")


class _Field(NamedTuple):
    """A field of a template, as `{values!conversion:spec}`."""

    values: Any
    conversion: str | None
    spec: str

    def at(self, places: Indices, count: int) -> tuple[Floats, str] | list[str]:
        """As `filled_templates` takes it."""
        values = broadcast(self.values, count)[places]
        if values.dtype == np.float64 and not self.conversion:
            return values, self.spec
        conversion = f"!{self.conversion}" if self.conversion else ""
        return list(map(f"{{{conversion}:{self.spec}}}".format, values.tolist()))


def notes_of(findings: list[Finding], count: int, longest: int | None = None) -> Texts:
    """What calls for action. To fit `longest` characters, it gives up what matters least."""
    return _texts([one for one in findings if one.level >= Level.NOTE], count, longest)


def assumptions_of(findings: list[Finding], count: int, longest: int | None = None) -> Texts:
    """What was taken for granted."""
    return _texts([one for one in findings if one.level < Level.NOTE], count, longest)


def _texts(findings: list[Finding], count: int, longest: int | None) -> Texts:
    """Each message appears once, and all missing inputs share one sentence."""
    # Inputs that share a hint stand together, where the first of them is.
    hints = list(dict.fromkeys(map(_hint, findings)))
    ordered = sorted(
        findings, key=lambda finding: (-finding.level, finding.order, hints.index(_hint(finding)))
    )
    distinct = _distinct(ordered, count)
    notes = np.empty(count, dtype=object)
    for places in _rows_by_findings(distinct, count):
        own = [finding for finding in distinct if finding.where[places[0]]]
        for kept in _ever_shorter(own):
            parts, fields = _joined(kept)
            if left_out := len(own) - len(kept):
                parts[-1] += f"; +{left_out} more in the report"
            if longest and len(kept) > 1 and sum(map(len, parts)) > longest:
                continue
            values = [field.at(places, count) for field in fields]
            notes[places] = filled_templates(parts, values, places.size) if values else parts[0]
            if not longest or not (places := places[lengths(notes[places]) > longest]).size:
                break
    return notes


def lengths(texts: Texts) -> Indices:
    return np.fromiter(map(len, texts.tolist()), dtype=np.int64, count=len(texts))


def _ever_shorter(findings: list[Finding]) -> Iterator[list[Finding]]:
    """All of them, and then less and less. Errors, failures and their cures are the last to go."""
    yield findings
    # A cell that may be misread could be the cause of all the rest, so it moves to the front.
    doubts = [one for one in findings if one.level is Level.NOTE and _of_a_cell(one)][:1]
    errors = [one for one in findings if one.level is Level.ERROR]
    findings = list({id(one): one for one in (*errors, *doubts, *findings)}.values())
    kept = [
        replace(one, template=_ASIDE.sub("", one.template))
        if one.level is Level.FAIL and not one.order
        else one
        for one in findings
    ]
    yield kept
    while len(kept) > 1 and not isinstance(kept[-1], Missing) and kept[-1].level < Level.FAIL:
        if kept[-1].level is Level.INCOMPLETE and any(map(_hint, kept)):
            break
        yield (kept := kept[:-1])
    # The names of all the inputs to add matter more than their hints and alternatives.
    for hint in reversed(dict.fromkeys(filter(None, map(_hint, kept)))):
        kept = [
            replace(one, hint="") if isinstance(one, Missing) and one.hint == hint else one
            for one in kept
        ]
        yield kept
    kept = [
        replace(one, template=one.template.partition(" or ")[0])
        if isinstance(one, Missing)
        else one
        for one in kept
    ]
    yield kept
    while len(kept) > 1:
        last = max((at for at, one in enumerate(kept) if one.order <= 0), default=0)
        yield (kept := kept[:last] + kept[last + 1 :] if last else kept[:-1])


def _of_a_cell(finding: Finding) -> bool:
    return bool(finding.column) and "value" in finding.values


def _hint(finding: Finding | None) -> str:
    return finding.hint if isinstance(finding, Missing) else ""


def _distinct(findings: list[Finding], count: int) -> list[Finding]:
    kept: list[Finding] = []
    # The checks and the columns that were asked for lead to many of the same findings.
    for finding in {id(finding): finding for finding in findings}.values():
        where = broadcast(finding.where, count)
        for earlier in kept:
            if earlier.template == finding.template:
                where = where & ~same_message(earlier, finding)
        if np.count_nonzero(where):
            kept.append(replace(finding, where=where))
    return kept


def _rows_by_findings(findings: list[Finding], count: int) -> list[Indices]:
    """The rows in groups that have the same findings, and so share one template."""
    if not findings or not count:
        return [np.arange(count)] * bool(count)
    keys = np.zeros((-(-len(findings) // 16), count), dtype=np.uint16)
    for bit, finding in enumerate(findings):
        keys[bit // 16] |= finding.where.astype(np.uint16) << (bit % 16)
    order = np.lexsort(keys)
    starts = np.flatnonzero(np.diff(keys[:, order]).any(axis=0)) + 1
    return [order[start:end] for start, end in pairwise([0, *starts.tolist(), count])]


def _joined(findings: list[Finding]) -> tuple[list[str], list[_Field]]:
    """One line for all of `findings`: its fixed parts, and the fields between them."""
    fields: list[_Field] = []
    parts, after_missing = [""], False
    for finding, following in pairwise([*findings, None]):
        assert finding
        joint = "; " if fields or parts[0] else ""
        if isinstance(finding, Missing):
            joint = ", " if after_missing else f"{joint}add "
        after_missing = isinstance(finding, Missing)
        parts[-1] += joint
        hint = "" if _hint(finding) in ("", _hint(following)) else f" ({_hint(finding)})"
        plain = [(finding.template + hint, None, None, None)]
        for text, name, spec, how in (
            Formatter().parse(finding.template) if finding.values else plain
        ):
            parts[-1] += text
            if name:
                fields.append(_Field(finding.values[name], how, spec or ""))
                parts.append("")
    return parts, fields
