"""The defaults, which stand wherever a cell is blank or its column absent."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..catalog import Finding, Level, Schema
from ..catalog.arrays import is_blank
from .cell import Cell, quoted
from .claim import Claim
from .headers import Sense, sense_of
from .hints import did_you_mean
from .inputs import Inputs
from .layout import Layout
from .lexicon import Lexicon, lexicon_of
from .pairs import read_pairs
from .vocabulary import Mark


def add_defaults(inputs: Inputs, source: Any) -> None:
    defaults, notes = read_defaults(source, inputs.schema)
    count = inputs.layout.count
    for name, default in defaults.items():
        if name in inputs.values:
            used = is_blank(inputs.values[name]) & ~inputs.wrong(name)
            if used.any():
                inputs.values[name] = np.where(used, default, inputs.values[name])
        else:
            used = np.broadcast_to(True, count)
            inputs.values[name] = np.broadcast_to(default.reshape(()), count)
        inputs.findings += [replace(it, where=used) for it in notes if it.column == name]


def read_defaults(source: Any, schema: Schema) -> tuple[dict[str, NDArray[Any]], list[Finding]]:
    """Each default as an array of one value, and the notes on them. A bad one raises ValueError."""
    lexicon = lexicon_of(schema)
    values: dict[str, NDArray[Any]] = {}
    notes: dict[str, list[Finding]] = {}
    given: dict[tuple[str, ...], tuple[str, Cell]] = {}
    named = [(*_named(text, lexicon), text, cell) for text, cell in read_pairs(source, schema)]
    # One end's own default outranks that for both.
    for sense, names, text, cell in sorted(named, key=lambda it: -len(it[1])):
        if given.setdefault(names, (text, cell)) != (text, cell):
            both = f"{quoted(given[names][0])} and {quoted(text)}"
            raise ValueError(f"defaults: {both} both set {names[0]}")
        layout = Layout([text], [[cell]], 1, addressed=False)
        inputs = Inputs(layout, [Claim(0, sense, names)], schema)
        for name in names:
            if not is_blank(inputs.values[name]).all():
                values[name], notes[name] = inputs.values[name], []
        for finding in inputs.findings:
            said = finding.texts((1,), slice(None))[0].removeprefix(f"row 1 ({quoted(text)}): ")
            if finding.level is Level.ERROR:
                raise ValueError(f"defaults: {quoted(text)}: {said}")
            remark = {"remark": f"default {quoted(text)}: {said}"}
            notes[finding.column].append(replace(finding, template="{remark}", values=remark))
    return values, [it for found in notes.values() for it in found]


def merged_defaults(
    source: Any, overrides: Iterable[tuple[str, Cell]], schema: Schema
) -> list[tuple[str, Cell]]:
    """The pairs of `source` and `overrides`, less those that a later one replaces."""
    lexicon = lexicon_of(schema)
    merged = read_pairs(source, schema)
    for name, value in overrides:
        replaced = set(_named(name, lexicon)[1])
        merged = [it for it in merged if not replaced.issuperset(_named(it[0], lexicon)[1])]
        merged.append((name, value))
    return merged


def _named(text: str, lexicon: Lexicon) -> tuple[Sense, tuple[str, ...]]:
    sense = sense_of(text, lexicon)
    if sense and sense.doubt:
        hint = "" if Mark.REFUSED in sense.marks else f"; did you mean {sense.family.first}?"
        raise ValueError(f"defaults: {quoted(text)} is not read: {sense.doubt}{hint}")
    if sense and sense.family.typed and not sense.part and Mark.POSITION not in sense.marks:
        names = sense.family.names
        end = sense.lone_end
        if Mark.BY_RX in sense.marks and "" in names:
            end = "a"
        if name := sense.family.name_at(end):
            return sense, (name,)
        if not end:
            return sense, tuple(names.values())
    hint = did_you_mean(text, lexicon, typed=True)
    raise ValueError(f"defaults: no input is named {quoted(text)}{hint}")
