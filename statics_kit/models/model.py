"""What every structure's description shares."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ..errors import InputError, suggest
from .measures import Measures
from .members import Member


class Model:
    """An immutable description. `__init__` fills `__dict__`; nothing changes it afterwards."""

    measures: Measures
    members: tuple[Member, ...]

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(
            f"A {type(self).__name__} cannot be changed. Make a new one with the {name} you want."
        )

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)


class FrozenDict(dict[str, Any]):
    """A dictionary that a model can hand out without being changed through it."""

    def _refuse(self, *args: Any, **kwargs: Any) -> Any:
        raise TypeError("A model cannot be changed. Make a new one with the values you want.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


def check_points(names: Iterable[Any], points: Iterable[str], where: str) -> None:
    known = dict.fromkeys(points)
    for name in names:
        if not isinstance(name, str) or name not in known:
            raise InputError(f"{where}: there is no point {name!r}. {suggest(name, known)}")


def by_point(given: Any, points: Iterable[str], where: str, example: str) -> Mapping[str, Any]:
    """A dictionary keyed by the model's points; None is an empty one."""
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise InputError(f"{where}: give a dictionary keyed by point, like {example}.")
    check_points(given, points, where)
    return given
