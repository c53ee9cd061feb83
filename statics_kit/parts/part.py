"""What every part shares: fields that are read and checked once, when it is made.

The checks here raise an `InputError` that begins with `where`, which names the part and field.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, ClassVar, NoReturn

from ..errors import InputError, listing, suggest
from ..values.kinds import PhysicalQuantity
from ..values.reading import Rule, Value, is_function, read
from .given import Function, Given

LONGEST_NAME = 60


class Part:
    """The base of the frozen dataclasses that describe members, supports, loads and sections.

    A subclass lists its measured fields in `FIELDS`, each with its kind and the rule for its sign.
    """

    FIELDS: ClassVar[dict[str, tuple[PhysicalQuantity, Rule]]] = {}
    REQUIRED: ClassVar[tuple[str, ...]] = ()  # the fields that may not be None
    ACROSS: ClassVar[tuple[str, ...]] = ()  # the fields that are sizes of the cross-section
    VARIES: ClassVar[tuple[str, ...]] = ()  # the fields that may be functions of position

    def __post_init__(self) -> None:
        if hasattr(self, "name"):
            check_name(self.name, type(self).__name__)
        for field in self.FIELDS:
            value = getattr(self, field)
            if value is None and field not in self.REQUIRED:
                continue
            kind, rule = self.FIELDS[field]
            if isinstance(value, Part):
                value.check_stands_for(kind, f"{self.title}, {field}")
            elif not (field in self.VARIES and is_function(value)):
                self._store(field, read(value, kind, f"{self.title}, {field}", rule))

    def _store(self, field: str, value: object) -> None:
        """Replace what was typed by what it was read as, while the frozen part is being made."""
        object.__setattr__(self, field, value)

    @property
    def title(self) -> str:
        """How messages name this part."""
        name = getattr(self, "name", None)
        return type(self).__name__ + ("" if name is None else f" {name!r}")

    def check_stands_for(self, kind: PhysicalQuantity, where: str) -> None:
        """Refuse to be given as the value of another part's field. Only a section may be."""
        raise InputError(f"{where}: a {self.title} cannot be used here.")

    def function(self, field: str) -> Function | None:
        """Return what a field holds if that is a function of position, or else None."""
        value, (kind, rule) = getattr(self, field), self.FIELDS[field]
        return Function(value, kind, f"{self.title}, {field}", rule) if is_function(value) else None

    def givens(self, length: Value = None) -> Iterator[Given]:
        """Yield its values, from which a model learns its units and its symbols.

        A function is tried along the part: to its own end or length, or else to `length`.
        """
        title = self.title
        for field, (kind, rule) in self.FIELDS.items():
            value = getattr(self, field)
            if value is None:
                continue
            function = self.function(field) if field in self.VARIES else None
            if function:
                ends = (getattr(self, "end", None), getattr(self, "length", None), length)
                end = next((end for end in ends if end is not None), None)
                yield from function.givens(getattr(self, "start", None), end)
            elif isinstance(value, Part):
                for given in value.givens():
                    yield given._replace(where=f"{title}, {field}", across=True)
            else:
                yield Given(f"{title}, {field}", value, kind, rule, field in self.ACROSS)


def check_name(name: object, where: str) -> None:
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"{where}: a name must be text, such as 'A', not {name!r}.")
    if len(name) > LONGEST_NAME or not name.isprintable():
        raise InputError(
            f"{where}: a name must be one printable line of at most {LONGEST_NAME} characters."
        )


def check_choice(value: object, choices: tuple[str, ...], where: str) -> None:
    if value not in choices:
        raise InputError(f"{where}: {value!r} is not known. {suggest(value, choices)}")


def check_flag(value: object, where: str) -> None:
    if not isinstance(value, bool):
        raise InputError(f"{where}: give True or False, not {value!r}.")


def check_unique(names: Iterable[str], where: str) -> None:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            raise InputError(f"{where}: the name {name!r} is used twice. Give each its own name.")
        seen.add(name)


def parts_of(items: object, allowed: tuple[type, ...], where: str) -> tuple[Any, ...]:
    """Return a list of parts, or one part alone, as a tuple. Each must be of an allowed class."""
    parts = (items,)
    if isinstance(items, Iterable) and not isinstance(items, (str, dict)):
        parts = tuple(items)
    for part in parts:
        if not isinstance(part, allowed):
            found = part.title if isinstance(part, Part) else repr(part)
            wanted = listing((kind.__name__ for kind in allowed), "or")
            raise InputError(f"{where}: {found} does not belong here. List {wanted} parts.")
    return parts


class FrozenDict(dict[str, Value]):
    """A dictionary that a model can hand out without being changed through it."""

    def _refuse(self, *args: object, **keywords: object) -> NoReturn:
        raise TypeError("A model cannot be changed. Make a new one with the values you want.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[object, ...]:
        return FrozenDict, (dict(self),)


def check_points(names: Iterable[object], points: Iterable[str], where: str) -> None:
    known = dict.fromkeys(points)
    for name in names:
        if not isinstance(name, str) or name not in known:
            raise InputError(f"{where}: there is no point {name!r}. {suggest(name, known)}")


def by_point(given: object, points: Iterable[str], where: str, example: str) -> Mapping[str, Value]:
    """Check that what was given is a dictionary keyed by points. None is an empty one."""
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise InputError(f"{where}: give a dictionary keyed by point, like {example}.")
    check_points(given, points, where)
    return given
