"""Columns in dB that are not read. Each may be a loss, which must not count as 0."""

from typing import Any

import numpy as np

from ...catalog import Level, Mask
from ..cell import text_of
from ..headers.lexicon import ENDS, Lexicon
from ..headers.parse import known_words
from ..headers.vocabulary import HARMLESS_DB, LOSS_WORDS, RECORD_WORDS, UNSUPPORTED
from ..layout.locate import Layout
from ..limits import LONGEST_ENTRY
from ..values.number_text import BLANKS, is_number, numeral_in
from ..values.units import DB, UNIT_SPELLINGS, unit_named
from ..values.words import words_of
from .column_match import ColumnMatch

_HARMLESS = [frozenset(words_of(phrase)) for phrase in HARMLESS_DB]
_UNSUPPORTED = [frozenset(words_of(phrase)) for phrase in UNSUPPORTED]


def flag_unknown_loss(
    match: ColumnMatch, layout: Layout, lexicon: Lexicon, given: set[str]
) -> None:
    """Make the hops INCOMPLETE if this unread column is in dB, and could matter."""
    header = layout.headers[match.at]
    words = set(known_words(header[:LONGEST_ENTRY], lexicon))
    if match.parsed and not match.parsed.objection:
        return  # a result, or an input that has a note of its own
    unsupported = any(phrase <= words for phrase in _UNSUPPORTED)
    if words & RECORD_WORDS or (not unsupported and any(phrase <= words for phrase in _HARMLESS)):
        return
    if {"total", "loss"} <= words and given & {"loss_a_db", "loss_b_db"}:
        return
    if not _in_db(words, layout.columns[match.at], unsupported):
        return
    shown = " ".join(header.split())[:50]
    ends = {ENDS[word] for word in words & ENDS.keys()}
    example = f"loss_{ends.pop()}_db" if ends in ({"a"}, {"b"}) else "other_loss_db"
    advice = f'to count it, rename it {example}; else clear it, or give --meaning "{shown}=ignore"'
    hint = match.remark.removeprefix("is not read") if "did you mean" in match.remark else ""
    why = match.remark if unsupported else f"is not read, and may be a loss{hint}"
    match.remark = f"{why}{' ' if why.endswith('?') else '; '}{advice}"
    match.show_in_notes, match.always_note, match.level = True, False, Level.INCOMPLETE


def _in_db(words: set[str], cells: Any, unsupported: bool) -> bool:
    if "db" in words:
        return True
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "fiu":
        numbers, units = True, set()
    else:
        texts = {cell for cell in cells[:1000] if isinstance(cell, str)}
        units = {unit_named(number.unit) for number in map(numeral_in, texts) if number}
        numbers = not words.isdisjoint(LOSS_WORDS) and any(map(is_number, cells[:1000]))
    other_unit = any(((word,) in UNIT_SPELLINGS and len(word) > 1) or word == "m" for word in words)
    named = numbers and not words.isdisjoint(LOSS_WORDS) and not other_unit
    return DB in units or named or (unsupported and "margin" in words)


def nonzero_rows(cells: Any) -> Mask:
    """The rows that hold anything but a blank or 0 dB."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "fiu":
        return np.asarray(np.nan_to_num(cells) != 0)
    texts = list(map(text_of, cells))
    nothing = {
        text
        for text in set(texts)
        if text.lower() in BLANKS | {"no"}
        or (is_number(text) and (number := numeral_in(text)) and not any(number[:2]))
    }
    return np.fromiter((text not in nothing for text in texts), dtype=bool, count=len(texts))
