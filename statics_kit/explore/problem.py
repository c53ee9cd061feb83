"""A problem is a plain function that returns a structure. This is how every tool calls one."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import ParamSpec, TypeVar

from ..errors import ArgumentError, InputError, suggest
from ..solution import Solution
from ..structure import Structure
from ..values.reading import Value, is_quantity, read
from .ranges import Choices, Range, read_choices, read_range

Solved = TypeVar("Solved", bound=Solution)  # so that a type checker knows the kind of solution
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def as_argument(value: Value) -> Value:
    """Turn text that is a value with a unit into a quantity, and leave anything else as it is."""
    if not isinstance(value, str):
        return value
    try:
        found = read(value, None, "")
    except InputError:
        return value
    return found if is_quantity(found) else value


class Problem:
    """A problem function, with the parameters that a tool varies and those that it holds fixed.

    In `settings` a tuple is a range, a list (or a dict of labelled values) is a set of choices,
    and anything else is a fixed value. `tool` names the caller in error messages.
    """

    def __init__(
        self, function: Callable[..., object], settings: Mapping[str, Value], tool: str
    ) -> None:
        if not callable(function):
            raise InputError(
                f"{tool}: give the function that makes the model, without calling it: "
                f"{tool}(my_problem, P=('0 kN', '50 kN'))."
            )
        self.function, self.tool = function, tool
        self.name = getattr(function, "__name__", "the problem")
        self.defaults: dict[str, Value] = {}
        self.varied: dict[str, Range | Choices] = {}
        parameters, takes_any = _keywords(function)
        for name, parameter in parameters.items():
            if parameter.default is not parameter.empty:
                self.defaults[name] = as_argument(parameter.default)
        for name, setting in settings.items():
            if name not in parameters and not takes_any:
                advice = suggest(name, parameters)
                raise InputError(f"{tool}: {self.name} has no parameter {name!r}. {advice}")
            where = f"{tool}, {name}"
            if isinstance(setting, tuple):
                self.varied[name] = read_range(setting, self.defaults.get(name), where)
            elif isinstance(setting, list | dict | range) or getattr(setting, "ndim", 0) > 0:
                self.varied[name] = read_choices(setting, where, as_argument)
            else:
                self.defaults[name] = as_argument(setting)
        for name in parameters:
            if name not in self.defaults and name not in self.varied:
                raise InputError(f"{tool}: {self.name} needs {name!r}. Give it a value or a range.")

    @property
    def ranges(self) -> dict[str, Range]:
        """The parameters that vary over a range, and not over a list of choices."""
        return {name: span for name, span in self.varied.items() if isinstance(span, Range)}

    def only_range(self) -> tuple[str, Range]:
        """Return the name and range of the one parameter that `find` or `sweep` moves."""
        if len(self.varied) != 1 or not self.ranges:
            raise InputError(f"{self.tool}: give exactly one range, like P=('0 kN', '50 kN').")
        return next(iter(self.ranges.items()))

    def model(self, values: Mapping[str, Value]) -> Structure | Solution:
        """Call the function with these values. It may return its structure already solved."""
        made = self.function(**{**self.defaults, **values})
        if not isinstance(made, Structure | Solution):
            raise InputError(
                f"{self.tool}: {self.name} returned {type(made).__name__}. It must return a model, "
                "such as sk.RigidBar(...)."
            )
        return made

    def solve(self, values: Mapping[str, Value]) -> Solution:
        made = self.model(values)
        return made if isinstance(made, Solution) else made.solve()


def _keywords(function: Callable[..., object]) -> tuple[dict[str, inspect.Parameter], bool]:
    """Return the parameters that a function takes by name, and whether it takes any other name."""
    listed = inspect.signature(function).parameters.values()
    named = {p.name: p for p in listed if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)}
    return named, any(p.kind == p.VAR_KEYWORD for p in listed)


def checked_tool(
    *passed_on: str,
) -> Callable[[Callable[_Arguments, _Result]], Callable[_Arguments, _Result]]:
    """Explain wrong calls of a tool. `passed_on` are options that its signature does not name."""

    def decorate(tool: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        where = tool.__name__
        own = inspect.signature(tool).parameters.values()
        leading = [p.name for p in own if p.kind == p.POSITIONAL_ONLY]

        @functools.wraps(tool)
        def call(*given: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
            if len(given) != len(leading):
                raise ArgumentError(
                    f"{where}: call it as {where}({', '.join(leading)}, name=value, ...), "
                    f"with the {' and the '.join(leading)} unnamed and everything else by name."
                )
            if callable(given[0]):
                _check_keywords(named, tool, given[0], passed_on)
            return tool(*given, **named)

        return call

    return decorate


def _check_keywords(
    names: Iterable[str],
    tool: Callable[..., object],
    problem: Callable[..., object],
    passed_on: Iterable[str],
) -> None:
    """Refuse a keyword that belongs to both the tool and the problem, or to neither."""
    where, title = tool.__name__, getattr(problem, "__name__", "the problem")
    options, _ = _keywords(tool)
    parameters, takes_any = _keywords(problem)
    known = [*parameters, *options, *passed_on]
    for name in names:
        if name in options and name in parameters:
            raise InputError(
                f"{where}: {name!r} is both a parameter of {title} and an option of {where}, so "
                "it is not clear which is meant. Rename the parameter."
            )
        if name not in known and not takes_any:
            raise ArgumentError(
                f"{where}: {title} has no parameter {name!r}, and {where} has no such option. "
                + suggest(name, known)
            )
