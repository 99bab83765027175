"""The columns of a kind of table, each declared once."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from .docstrings import first_paragraph
from .kinds import Choice, Number, Text, kind_of
from .units import split_unit

F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True)
class Input:
    """A column that a planner types."""

    name: str
    kind: Number | Text
    help: str
    #: Stands where neither the cell nor `defaults` gives a value. A choice's is its code.
    default: float | None = None
    #: Other words for the quantity, with no end and no unit: "mast height", "agl".
    aliases: tuple[str, ...] = ()
    decimals: int = 2


@dataclass(frozen=True)
class Formula:
    """A function whose parameters name the columns that it needs, or `rows` for the table."""

    compute: Callable[..., Any]
    #: The step that says which rows it is for, or "" for those that no other formula takes.
    only: str = ""

    @cached_property
    def needs(self) -> tuple[str, ...]:
        return tuple(inspect.signature(self.compute).parameters)


@dataclass(frozen=True)
class Result:
    """A computed column; `Schema.column` explains the fields."""

    name: str
    formulas: list[Formula]
    public: bool
    decimals: int | None = None
    worse: str = ""
    source: str = ""
    aliases: tuple[str, ...] = ()
    choice: Choice | None = None
    each_way: bool = False

    @property
    def help(self) -> str:
        return first_paragraph(self.formulas[0].compute)


@dataclass
class Schema:
    """The inputs, results and checks of one kind of table."""

    #: What a row is, for messages.
    row: str
    default_columns: tuple[str, ...]
    inputs: dict[str, Input] = field(default_factory=dict)
    results: dict[str, Result] = field(default_factory=dict)
    checks: list[str] = field(default_factory=list)
    #: For each input that differs on the way from B to A, the input that replaces it if given.
    way_back: dict[str, str] = field(default_factory=dict)
    #: Further inputs that, where given, make a row's two directions differ.
    two_way_inputs: list[str] = field(default_factory=list)

    def input(
        self,
        name: str,
        kind: Any,
        help: str = "",
        *,
        default: float | None = None,
        aliases: tuple[str, ...] = (),
        decimals: int = 2,
    ) -> None:
        """Declare an input column. `kind` may be an argument's annotation, whose help it shares."""
        assert name not in self.inputs, name
        kind = kind_of(kind) or kind
        self.inputs[name] = Input(name, kind, help or kind.help, default, aliases, decimals)

    def column(
        self,
        decimals: int | None = None,
        *,
        worse: str = "",
        source: str = "",
        aliases: tuple[str, ...] = (),
        choice: Choice | None = None,
        each_way: bool = False,
    ) -> Callable[[F], F]:
        """Declare a result column, named as its function. It hides an input of the same name.

        decimals: how many to show; None for text.
        worse: for a result that depends on the direction, which one to give: "min", "max", "ab"
            for always that from A to B, or the name of the column whose choice it follows.
        choice: the column holds this choice's codes, which are shown as words.
        each_way: the directions differ even between like radios, so both are always computed.
        """

        def declare(compute: F) -> F:
            details = decimals, worse, source, aliases, choice, each_way
            self._add(Result(compute.__name__, [Formula(compute)], True, *details))
            return compute

        return declare

    def step(self, compute: F) -> F:
        """Declare a value that columns share, and that no planner asks for. Any object will do."""
        self._add(Result(compute.__name__, [Formula(compute)], public=False))
        return compute

    def rank(self, worse: str) -> Callable[[F], F]:
        """Declare a step that says, by its "min" or "max", which direction a column gives."""

        def declare(compute: F) -> F:
            self._add(Result(compute.__name__, [Formula(compute)], public=False, worse=worse))
            return compute

        return declare

    def check(self, compute: F) -> F:
        """Declare a condition of the verdict OK. It returns where it passed, or does not apply."""
        self.checks.append(compute.__name__)
        return self.step(compute)

    def instead(self, name: str, *, only: str) -> Callable[[F], F]:
        """Declare another formula of the column, step or check `name`, for one kind of row.

        `only` names the step that marks those rows. The usual formula says nothing about them.
        """

        def declare(compute: F) -> F:
            self.results[name].formulas.append(Formula(compute, only))
            return compute

        return declare

    def _add(self, result: Result) -> None:
        assert result.name not in self.results, result.name
        self.results[result.name] = result

    def one_way_columns(self) -> dict[str, tuple[str, bool]]:
        """Each direction's own name, as "rx_level_ba_dbm": its result, and whether from B to A."""
        names = {}
        for result in self.results.values():
            if result.public and result.worse:
                stem, unit = split_unit(result.name)
                for way in ("ab", "ba"):
                    names["_".join(filter(None, (stem, way, unit)))] = result.name, way == "ba"
        return names

    def columns(self) -> dict[str, Input | Result]:
        """Everything that can be asked for."""
        results = {name: result for name, result in self.results.items() if result.public}
        one_way = {name: self.results[of] for name, (of, _) in self.one_way_columns().items()}
        return {**self.inputs, **results, **one_way}
