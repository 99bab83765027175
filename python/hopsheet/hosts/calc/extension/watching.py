"""Guarding formulas against three faults of Calc's, where and when each would strike.

It hands an add-in a single blank cell as 0, and does not say which cell calls, so the add-in
cannot look. It refuses a range with an error in it. And it leaves an add-in's texts out of the
pool by which it compares texts, so that "OK" equals "FAIL" and neither equals itself typed.
"""

from __future__ import annotations

import contextlib
import functools
import re
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import uno  # type: ignore[import-not-found, import-untyped, unused-ignore]
import unohelper  # type: ignore[import-not-found, import-untyped, unused-ignore]
from com.sun.star.awt import XCallback  # type: ignore[import-not-found]
from com.sun.star.util import XModifyListener  # type: ignore[import-not-found]

from . import formulas
from .places import (
    ERROR_RESULT,
    OURS,
    TEXT_RESULT,
    Place,
    defined_names,
    named,
    places,
    referred,
    unnoticed,
)
from .readers import looked_at

#: How long a document may be looked at in all, before any of its cells has called.
_IDLE_LOOKS_S = 0.5
#: Each pass may bring the next formula of a chain to need a guard.
_MOST_PASSES = 20


class Watch(unohelper.Base, XModifyListener, XCallback):  # type: ignore[misc]
    """Looks at a document after each change. While Calc computes, it only takes notes."""

    def __init__(
        self, document: Any, service: str, ranges: dict[str, list[int]], forget: Callable[[], Any]
    ) -> None:
        self._document, self._service, self._ranges = document, service, ranges
        self._forget = forget
        #: The functions and positions that got a 0 since the last look.
        self._zeros: set[tuple[str, int]] = set()
        #: Those at which a protected formula may pass a blank as 0.
        self._doubtful: set[tuple[str, int]] = set()
        #: The functions that gave a text since the last look, and ever.
        self._new_texts: set[str] = set()
        self._texts: set[str] = set()
        self._time_left_s = _IDLE_LOOKS_S
        self._paused = False
        document.addModifyListener(self)

    def trusts(self, name: str, given: Sequence[Any]) -> bool:
        self._time_left_s = float("inf")
        zeros = {(name, position) for position, it in enumerate(given) if it == 0}
        if zeros:
            self._look_soon()
            self._zeros |= zeros
        return not zeros & self._doubtful

    def gave(self, name: str, rows: Sequence[Sequence[Any]]) -> None:
        if any(isinstance(it, str) for row in rows for it in row):
            self._look_soon()
            self._new_texts.add(name)
            self._texts.add(name)

    def _look_soon(self) -> None:
        """Not every calculation follows a change."""
        if not (self._zeros or self._new_texts or self._paused):
            services = uno.getComponentContext().ServiceManager
            services.createInstance("com.sun.star.awt.AsyncCallback").addCallback(self, None)

    def notify(self, _: Any) -> None:
        if self._zeros or self._new_texts:
            self.modified(None)

    def modified(self, _: Any) -> None:
        if self._time_left_s <= 0 or self._paused:
            return
        # A look would compute arrays, which one who calculates by hand does not want yet.
        if self._zeros or self._new_texts or self._document.isAutomaticCalculationEnabled():
            start = time.monotonic()
            self.look()
            self._time_left_s -= time.monotonic() - start

    def disposing(self, _: Any) -> None:
        self._time_left_s = 0
        self._forget()

    @contextlib.contextmanager
    def paused(self) -> Iterator[None]:
        self._paused = True
        try:
            yield
        finally:
            self._paused = False

    def look(self) -> None:
        with self.paused():
            for _ in range(_MOST_PASSES):
                if not (self._guard_errors() or self._guard_blanks() or self._guard_texts()):
                    break

    def _guard_errors(self) -> bool:
        # Calc computes a cell only when it is looked at, which may be while saving. Asking for
        # the errors looks at all of them, and so brings every call to our notice.
        failed = [it for it in places(self._document, OURS, ERROR_RESULT) if it.is_array]
        return self._guard(failed, self._error_guard)

    def _guard_blanks(self) -> bool:
        if not self._zeros:
            return False
        doubtful = set(self._doubtful)
        self._doubtful -= self._zeros
        found = places(self._document, _calling(name for name, _ in self._zeros))
        changed = self._guard(found, self._blank_guard)
        changed |= self._guard_names()
        if self._doubtful != doubtful:
            self._document.calculateAll()
        self._zeros.clear()
        return changed

    def _guard_names(self) -> bool:
        """A name's formula has no place of its own, so whatever may be a cell may be blank."""

        def guard_for(function: str, position: int, argument: str) -> str:
            return formulas.blank_guard(argument) if (function, position) in self._zeros else ""

        changed = False
        for name in defined_names(self._document):
            formula = name.getContent()
            text = formulas.guarded(formula, self._service, guard_for)
            if text != formula:
                with unnoticed(self._document):
                    name.setContent(text)
                changed = True
        return changed

    def _guard_texts(self) -> bool:
        document, new, self._new_texts = self._document, self._new_texts, set()
        found = places(document, _calling(new)) if new else []
        texts = (
            (it, formulas.with_comparable_calls(it.formula, self._service, new)) for it in found
        )
        if self._enter(texts):
            return True
        found = places(document, _calling(self._texts), TEXT_RESULT) if self._texts else []
        found = [it for it in found if formulas.with_comparable_result(it.formula) != it.formula]
        found = list(looked_at(document, found)) if found else []
        return self._enter((it, formulas.with_comparable_result(it.formula)) for it in found)

    def _guard(self, found: list[Place], guard_for: Callable[..., str]) -> bool:
        return self._enter(
            (it, formulas.guarded(it.formula, self._service, functools.partial(guard_for, it)))
            for it in found
        )

    def _enter(self, texts: Iterable[tuple[Place, str]]) -> bool:
        changes = [(place, text) for place, text in texts if text != place.formula]
        if not changes:
            return False
        with unnoticed(self._document):
            return sum(place.enter(text) for place, text in changes) > 0

    def _blank_guard(self, place: Place, name: str, position: int, argument: str) -> str:
        if (name, position) not in self._zeros:
            return ""
        if cells := referred(self._document, place.sheet, argument):
            blank = ":" not in argument and _is_cell(cells) and not cells.getFormula()
            guard = formulas.KEEP_BLANK if blank else ""
        else:
            defined = named(self._document, place.sheet, argument)
            guard = formulas.blank_guard(defined.getContent() if defined else argument)
        if guard and place.is_protected():
            self._doubtful.add((name, position))
        return guard

    def _error_guard(self, place: Place, name: str, position: int, argument: str) -> str:
        if position in self._ranges.get(name, ()):
            return ""
        cells = referred(self._document, place.sheet, argument)
        spoilt = cells and not _is_cell(cells) and cells.queryFormulaCells(ERROR_RESULT).Count
        return formulas.KEEP_RANGE if spoilt else ""


def _is_cell(cells: Any) -> bool:
    return bool(cells.supportsService("com.sun.star.sheet.SheetCell"))


def _calling(names: Iterable[str]) -> re.Pattern[str]:
    return re.compile("|".join({rf"\.{name}\(" for name in names}))
