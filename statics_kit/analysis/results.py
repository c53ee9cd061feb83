"""Results read by name."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar, cast

from ..errors import InputError, Signposted, UnknownNameError, suggest
from ..models.measures import Measures
from ..values.kinds import Kind
from ..values.scalars import Scalar

Each = TypeVar("Each")  # a `Result`, or a tuple of them


class Results(Mapping[str, Each], Signposted):
    """A read-only mapping that gives each scalar its unit, and explains a name it lacks."""

    def __init__(
        self,
        what: str,
        scalars: Mapping[str, Scalar],
        kind: Kind,
        measures: Measures,
        lacking: Callable[[str], str] = lambda name: "",
        aliases: Callable[[], Mapping[str, str]] = dict,
    ) -> None:
        self._what, self._scalars, self._kind = what, scalars, kind
        self._measures, self._lacking, self._aliases = measures, lacking, aliases

    def __getitem__(self, name: str) -> Each:
        name = name if name in self._scalars else self._aliases().get(name, name)
        if name not in self._scalars:
            reason = self._lacking(name) or suggest(name, self._scalars)
            raise UnknownNameError(f"There is no {self._what} for {name!r}. {reason}")
        scalar = self._scalars[name]
        if isinstance(scalar, tuple):
            return cast(Each, tuple(self._measures.result(part, self._kind) for part in scalar))
        return self._measures.result(scalar, self._kind)

    def _calls_elsewhere(self) -> dict[str, str]:
        calls, result = super()._calls_elsewhere(), self._what.replace(" ", "_")
        for name in self:
            calls[name] = f"solution.{result}[{name!r}]"
        return calls

    def __contains__(self, name: object) -> bool:
        return name in self._scalars or self._aliases().get(str(name)) in self._scalars

    def __iter__(self) -> Iterator[str]:
        return iter(self._scalars)

    def __len__(self) -> int:
        return len(self._scalars)

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{name!r}: {self._text(name)}" for name in self) + "}"

    def _text(self, name: str) -> str:
        try:
            return repr(self[name])
        except InputError as unknown:
            return f"({unknown})"
