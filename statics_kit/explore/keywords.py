"""The check on a call of a tool, whose keywords are part its own and part the problem's."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Collection, Mapping
from typing import Any, ParamSpec, TypeVar

from ..errors import ArgumentError, InputError, suggest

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
