"""The quick way through a call whose arguments are plainly in order. It never refuses anything:
whatever may need a word takes the full check, which gives the same numbers."""

import math
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .. import _kernels
from .evaluation import each
from .kinds import Choice, Number

if TYPE_CHECKING:
    from .functions import Function


class Plain(NamedTuple):
    """What one argument may be, for `_kernels.Shortcut`."""

    name: str
    #: None if it is required.
    default: Any
    #: A number within this closed range, or one of `among`, or a word.
    range: tuple[float, float]
    among: tuple[float, ...]
    from_word: Callable[[str], float | None]
    #: One profile, which its kernel checks.
    series: bool
    #: An array, whose range the kernel tests on its way through.
    watched: bool


def shortcut(declared: "Function", direct: bool) -> Callable[[Any, Any], Any]:
    """A function of a call's args and kwargs, which gives its result or None."""
    kinds = declared.numbers
    if declared.table or len(kinds) != len(declared.parameters):
        return lambda args, kwargs: None
    assert not (direct and declared.rules), "a rule would be passed by"
    watched = direct and not any(kind.along for kind in kinds.values())
    plain = [
        _plain(name, kind, declared.defaults.get(name), watched) for name, kind in kinds.items()
    ]
    run = declared.body if direct else partial(_one_hop, declared)
    return _kernels.Shortcut(run, plain).attempt


def _plain(name: str, kind: Number, default: Any, watched: bool) -> Plain:
    # A choice's code is no number that a caller may give.
    numeric = not isinstance(kind, Choice) and (kind.self_checked or not kind.along)
    quiet = kind.quiet if numeric else (math.inf, -math.inf)
    among = kind.among if numeric and not kind.traps else ()
    return Plain(name, default, quiet, among, kind.from_word, kind.self_checked, watched)


def _one_hop(declared: "Function", *arguments: Any) -> Any:
    values: dict[str, Any] = dict(zip(declared.numbers, map(np.float64, arguments), strict=True))
    with np.errstate(all="ignore"):
        if any("result" not in rule.names and rule.check(values) for rule in declared.rules):
            return None
        values["result"] = declared.body(**values)
        if any("result" in rule.names and rule.check(values) for rule in declared.rules):
            return None
    return each(lambda part: np.asarray(part).item(), values["result"])
