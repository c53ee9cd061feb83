"""A problem is a plain function that returns a model. This is how every tool calls one."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Collection, Mapping
from typing import Any, ParamSpec, Protocol, TypeVar

from ..errors import ArgumentError, InputError, suggest
from ..solution import Solution
from ..structure import Structure
from ..values.reading import Value, is_quantity, read
from .ranges import Choices, Range, read_range

Solved = TypeVar("Solved", bound=Solution, covariant=True)


class Solvable(Protocol[Solved]):
    """A model. Through it a type checker learns which kind of solution a tool will have."""

    def solve(self) -> Solved: ...


def as_argument(value: Value) -> Value:
    """Text that is a value with a unit becomes a quantity; anything else stays as it is."""
    if isinstance(value, str):
        try:
            found = read(value, None, "")
        except InputError:
            return value
        return found if is_quantity(found) else value
    return value


def as_measure(measure: Any, tool: str) -> Callable[[Any], Value]:
    """A function of a solution. A dict of such functions becomes one that gives a dict."""
    if isinstance(measure, Mapping):
        parts = {label: as_measure(part, tool) for label, part in measure.items()}
        return lambda solution: {label: part(solution) for label, part in parts.items()}
    if not callable(measure):
        raise InputError(
            f"{tool}: a measure is a function of the solution, like lambda s: s.force['AB']."
        )
    return measure


def one_value(result: Value, where: str) -> Value:
    if isinstance(result, tuple | Mapping):
        part = "its .value" if hasattr(result, "value") else "one of them"
        raise InputError(f"{where}: the measure gives several values. Take {part}.")
    return result


class Problem:
    """A problem function, with the parameters that a tool varies and those that it holds fixed.

    In `settings` a tuple is a range, a list (or a dict of labelled values) is a set of choices,
    and anything else is a fixed value.
    """

    def __init__(
        self, function: Callable[..., Any], settings: Mapping[str, Any], tool: str
    ) -> None:
        if not callable(function):
            raise InputError(
                f"{tool}: give the function that makes the model, without calling it: "
                f"{tool}(my_problem, P=('0 kN', '50 kN'))."
            )
        self.function, self.tool = function, tool
        self.name = getattr(function, "__name__", "the problem")
        listed = inspect.signature(function).parameters.values()
        named = {p.name: p for p in listed if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)}
        takes_any = any(p.kind == p.VAR_KEYWORD for p in listed)
        self.defaults = {
            n: as_argument(p.default) for n, p in named.items() if p.default is not p.empty
        }
        self.varied: dict[str, Range | Choices] = {}
        for name, setting in settings.items():
            if name not in named and not takes_any:
                raise InputError(
                    f"{tool}: {self.name} has no parameter {name!r}. {suggest(name, named)}"
                )
            where = f"{tool}, {name}"
            if isinstance(setting, tuple):
                self.varied[name] = read_range(setting, self.defaults.get(name), where)
            elif isinstance(setting, range) or (hasattr(setting, "ndim") and setting.ndim):
                self.varied[name] = Choices.of(list(setting), as_argument, where)
            elif isinstance(setting, list | dict):
                self.varied[name] = Choices.of(setting, as_argument, where)
            else:
                self.defaults[name] = as_argument(setting)
        for name in named.keys() - self.defaults.keys() - self.varied.keys():
            raise InputError(f"{tool}: {self.name} needs {name!r}. Give it a value or a range.")

    def only_range(self) -> tuple[str, Range]:
        """The one parameter that `find` and `sweep` move."""
        found = list(self.varied.items())
        if len(found) != 1 or not isinstance(found[0][1], Range):
            raise InputError(f"{self.tool}: give exactly one range, like P=('0 kN', '50 kN').")
        return found[0][0], found[0][1]

    def model(self, values: Mapping[str, Value]) -> Any:
        made = self.function(**{**self.defaults, **values})
        if not isinstance(made, Structure | Solution):
            raise InputError(
                f"{self.tool}: {self.name} returned {type(made).__name__}. It must return a model, "
                "such as sk.RigidBar(...)."
            )
        return made

    def solve(self, values: Mapping[str, Value]) -> Any:
        made = self.model(values)
        return made if isinstance(made, Solution) else made.solve()


_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def checked_tool(
    *passed_on: str,
) -> Callable[[Callable[_Arguments, _Result]], Callable[_Arguments, _Result]]:
    """Explain wrong calls of a tool. `passed_on` are options that its signature does not name."""

    def decorate(tool: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        @functools.wraps(tool)
        def call(*given: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
            _check_call(tool, passed_on, given, named)
            return tool(*given, **named)

        return call

    return decorate


def _check_call(
    tool: Callable[..., Any],
    passed_on: Collection[str],
    given: tuple[Any, ...],
    named: Mapping[str, Any],
) -> None:
    signature, where = inspect.signature(tool), tool.__name__
    own = signature.parameters.values()
    leading = [p.name for p in own if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    if len(given) != len(leading):
        raise ArgumentError(
            f"{where}: call it as {where}({', '.join(leading)}, name=value, ...), "
            f"with the {' and the '.join(leading)} unnamed and everything else by name."
        )
    if callable(given[0]):
        _check_keywords(where, given[0], _keywords(tool), passed_on, named)
    try:
        signature.bind(*given, **named)
    except TypeError as error:
        raise ArgumentError(f"{where}: {error}.") from None


def _check_keywords(
    where: str,
    problem: Callable[..., Any],
    options: Collection[str],
    passed_on: Collection[str],
    named: Mapping[str, Any],
) -> None:
    title, parameters = getattr(problem, "__name__", "the problem"), _keywords(problem)
    takes_any = any(p.kind == p.VAR_KEYWORD for p in inspect.signature(problem).parameters.values())
    known = [*parameters, *options, *passed_on]
    for name in named:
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


def _keywords(function: Callable[..., Any]) -> list[str]:
    listed = inspect.signature(function).parameters.values()
    return [p.name for p in listed if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
