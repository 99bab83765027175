"""A public function, declared once. Its cell function, help and reference entry derive from it."""

import inspect
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np

from .coercion import coerce
from .docstrings import first_paragraph
from .evaluation import Outcome, each, evaluate
from .findings import Finding, HopWarning
from .kinds import Kind, Number, kind_of
from .rules import Rule
from .shortcuts import shortcut

P = ParamSpec("P")
R = TypeVar("R")

_DECLARED: dict[str, "Function"] = {}


@dataclass(frozen=True)
class Parameter:
    """One argument. A default of None makes it optional: its body then gets NaN for "not given"."""

    name: str
    kind: Kind
    required: bool
    default: Any


@dataclass(frozen=True)
class Function:
    """What is known about a public function; `function` explains the fields."""

    body: Callable[..., Any]
    source: str
    example: tuple[Any, ...]
    rules: Sequence[Rule]
    table: bool
    provisional: bool
    in_cells: bool

    @property
    def name(self) -> str:
        return self.body.__name__

    @property
    def help(self) -> str:
        first = first_paragraph(self.body)
        return f"{first} Provisional." if self.provisional else first

    @property
    def docstring(self) -> str:
        """For Python's `help()`."""
        arguments = "\n".join(f"{it.name}: {it.kind.help}" for it in self.parameters)
        source = f"Source: {self.source}." + " Provisional." * self.provisional
        return "\n\n".join(filter(None, (inspect.getdoc(self.body), arguments, source)))

    @cached_property
    def signature(self) -> inspect.Signature:
        return inspect.signature(self.body)

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        return tuple(
            Parameter(it.name, kind_of(it.annotation), it.default is it.empty, it.default)
            for it in self.signature.parameters.values()
        )

    @cached_property
    def numbers(self) -> dict[str, Number]:
        return {it.name: it.kind for it in self.parameters if isinstance(it.kind, Number)}

    @cached_property
    def defaults(self) -> dict[str, Any]:
        """What the body gets for each argument that is left out."""
        return {
            it.name: coerce(it.name, it.kind, it.default)[0][()]
            if isinstance(it.kind, Number)
            else it.default
            for it in self.parameters
            if not it.required
        }

    @property
    def fields(self) -> tuple[str, ...]:
        """The names of several results, or () for one."""
        return tuple(getattr(self.signature.return_annotation, "_fields", ()))

    def evaluate(self, values: Mapping[str, Any], known: Iterable[Finding] = ()) -> Outcome:
        """Run on numbers that are already float arrays, and choices that are codes.

        An argument that is left out takes its default.
        """
        full = self.defaults | dict(values)
        return evaluate(self.body, self.numbers, self.rules, full, known, self.table)

    def call(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        """Run as Python's callers expect: raise for a scalar, and warn once for an array."""
        try:
            values = self.signature.bind(*args, **kwargs).arguments
        except TypeError as error:
            raise TypeError(f"{self.name}: {error}") from None
        known: list[Finding] = []
        for name in filter(self.numbers.__contains__, values):
            values[name], found = coerce(name, self.numbers[name], values[name])
            known += found
        outcome = self.evaluate(values, known)
        for fault in outcome.errors:
            if self.table or fault.where.ndim == 0:
                raise ValueError(f"{self.name}: {fault.summary(fault.where.shape)}")
        if outcome.findings and 0 not in outcome.shape:
            said = "; ".join(finding.summary(outcome.shape) for finding in outcome.findings)
            tail = "; impossible elements are NaN" if outcome.errors else ""
            warnings.warn(f"{self.name}: {said}{tail}", HopWarning, stacklevel=3)
        if self.table or outcome.shape:
            return outcome.value
        return each(lambda part: np.asarray(part).item(), outcome.value)


def function(
    *,
    source: str,
    example: tuple[Any, ...],
    rules: Sequence[Rule] = (),
    table: bool = False,
    provisional: bool = False,
    in_cells: bool = True,
    direct: bool = False,
) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Declare a public function, whose arguments are annotated with their kinds.

    The body gets float arrays, with NaN for what is missing or impossible. It returns an array of
    floats or texts, or a named tuple of them.

    source: the method and its edition.
    example: arguments that give a result with no warning and need no outside data.
    table: the result is not elementwise but a dict or a named tuple of columns, or any object
        where `in_cells` is false. The body may raise ValueError.
    provisional: the method's formula has not been confirmed from a source.
    direct: the body only hands its arguments to one kernel, so that arguments in good order can
        go there with no other work.
    """

    def declare(body: Callable[P, R]) -> Callable[P, R]:
        declared = Function(body, source, example, rules, table, provisional, in_cells)
        _DECLARED[declared.name] = declared
        attempt = shortcut(declared, direct)

        @wraps(body)
        def public(*args: Any, **kwargs: Any) -> Any:
            result = attempt(args, kwargs)
            return declared.call(args, kwargs) if result is None else result

        public.__doc__ = declared.docstring
        # Spelt out, the annotations would fill a screen of `help()`.
        bare = [it.replace(annotation=it.empty) for it in declared.signature.parameters.values()]
        public.__dict__["__signature__"] = inspect.Signature(bare)
        return cast("Callable[P, R]", public)

    return declare


def declaration(public: Callable[..., Any]) -> Function:
    """The declaration behind a public function."""
    return _DECLARED[public.__name__]


def all_functions() -> dict[str, Function]:
    """Every public function's declaration, by name. This loads them all."""
    package = sys.modules[__name__.partition(".")[0]]
    names = sorted(set(package.__all__) - {HopWarning.__name__})
    return {name: declaration(getattr(package, name)) for name in names}
