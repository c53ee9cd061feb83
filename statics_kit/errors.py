"""The errors a user can meet, and the words for a wrong name or a wrong call."""

from __future__ import annotations

import difflib
import inspect
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import wraps
from typing import TYPE_CHECKING, TypeVar, cast

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .drawing.page import Drawing

Called = TypeVar("Called", bound=Callable[..., object])


class StaticsError(Exception):
    """The base of every error that the kit raises.

    >>> try:
    ...     sk.quantity("three metres")
    ... except sk.StaticsError:
    ...     print("not a value")
    not a value
    """

    def __init__(self, reason: str = "", *, where: str = "", advice: str = "") -> None:
        """The parts of the message are kept, so that no code has to cut them out of it again.

        `where` names what is at fault, and `advice` is for somebody who is writing Python.
        """
        message = f"{where}: {reason}" if where else reason
        super().__init__(f"{message} {advice}" if advice else message)
        self.reason, self.where, self.advice = reason, where, advice

    def _render_traceback_(self) -> list[str]:
        # In Jupyter the message is the help; a stack of our own frames would bury it.
        return [f"{type(self).__name__}: {self}"]


class InputError(StaticsError, ValueError):
    """Something typed cannot be used. The message names the part, the field and a remedy.

    >>> try:
    ...     sk.Rod("wire", at=0, E="205 mm")
    ... except sk.InputError as error:
    ...     print(error)
    Rod 'wire', E: '205 mm' is not a modulus. Write it like '200 GPa'.
    """


class ArgumentError(InputError, TypeError):
    """A wrong keyword, or too few or too many arguments; also a TypeError, as Python's own is."""


class UnknownNameError(InputError, KeyError):
    """A name that the model does not hold; also a KeyError, so that mappings behave."""

    def __str__(self) -> str:
        return str(self.args[0])


def checked(target: Called) -> Called:
    """Wrap a function so that a wrong keyword, or the wrong number of arguments, is explained.

    Such a call then raises `ArgumentError`. Given a class, this wraps its `__init__`. The signature
    stays as it was.
    """
    if isinstance(target, type):
        target.__init__ = checked(target.__init__)  # type: ignore[misc]
        return target

    @wraps(target)
    def call(*args: object, **keywords: object) -> object:
        try:
            return target(*args, **keywords)
        except TypeError:  # looking only now costs a right call nothing
            try:
                _check_call(target, args, keywords)
            except ArgumentError as error:
                raise error from None
            raise

    return cast(Called, call)


class MechanismError(StaticsError):
    """The structure can move without stretching anything. `plot()` draws the movement.

    >>> try:
    ...     sk.RigidBar(2, supports=[sk.Pin("A", at=0)]).solve()
    ... except sk.MechanismError as error:
    ...     print(error)
    The structure is a mechanism: the bar can turn about A. Add a support or a member.
    """

    def __init__(
        self, message: str, motion: list[float] | None = None, *, advice: str = ""
    ) -> None:
        super().__init__(message, advice=advice)
        self.motion = motion or []  # how far each degree of freedom moves, to any scale
        self.released: list[tuple[str, str]] = []  # the forces that were cut or had let go
        self._draw: Callable[[], Drawing] | None = None  # set by the structure that failed

    @property
    def drawing(self) -> Drawing | None:
        """The structure caught moving; it displays in a notebook."""
        return self._draw() if self._draw else None

    @checked
    def plot(self) -> Figure:
        """The same drawing as a Matplotlib figure."""
        if self._draw is None:
            raise InputError("This error carries no drawing.")
        return self._draw().plot()


def listing(words: Iterable[str], last: str = "and", most: int = 12) -> str:
    """Join words as a sentence would: 'A, B and C'. Any after the first `most` are only counted."""
    items = list(words)
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most} more"]
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def did_you_mean(name: object, known: Iterable[str]) -> str:
    """Return a question that offers the nearest known name, or "" if none is near."""
    folded = {other.casefold(): other for other in known}
    close = difflib.get_close_matches(str(name).casefold(), folded, n=1)
    return f"Did you mean {folded[close[0]]!r}?" if close else ""


def suggest(name: object, known: Iterable[str], most: int = 40) -> str:
    """Return a sentence that offers the nearest known name, or else lists them.

    No call has more than `most` arguments, so only the names in a large model are cut short.
    """
    names = list(known)
    if not names:
        return "There are none."
    return did_you_mean(name, names) or f"Choose from {listing(map(repr, names), 'or', most)}."


_SIZES = "diameter dia d radius r bore thickness width depth section"
_GAPS = "gap clearance slack"
_SECTIONS = "sk.circle(diameter), sk.tube(outer, inner) or sk.rectangle(width, depth)"
# A book's words, an argument that a call must have for the advice to suit it, and the advice.
_BOOK_WORDS = [
    (_SIZES, "I", f"Give the section as I={_SECTIONS}."),
    (_SIZES, "area", f"Give the section as area={_SECTIONS}."),
    (_GAPS, "anchored", "Give misfit= (+ if too long), with only='tension' or 'compression'."),
    (_GAPS, "upright", "List sk.Gap(name, ends, width) among the bars."),
    (_GAPS, "misfit", "Put sk.Gap(name, ends, width) next to it, or give misfit= and only=."),
    (_GAPS, "settlement", "A support with a gap is sk.Roller(name, at, gap=...)."),
    (_GAPS, "supports", "Give gap= to a sk.Roller, or misfit= and only= to a sk.Rod or sk.Bar."),
    (_GAPS, "closed", "Give it as width=."),
    ("temperature temp t dt", "heat", "Give the rise in temperature as heat=, with alpha=."),
    ("modulus", "E", "Give it as E=."),
    ("k spring", "stiffness", "Give it as stiffness=."),
    ("preload prestress", "pretension", "Give its force after assembly as pretension=."),
]


def _advice(keyword: str, known: Collection[str]) -> str:
    """Say what to write in place of a wrong keyword, which may hold a book's word: outer_radius."""
    typed = set(keyword.casefold().split("_"))
    for words, argument, advice in _BOOK_WORDS:
        if argument in known and typed.intersection(words.split()):
            return advice
    return suggest(keyword, known)


def check_keywords(given: Iterable[str], known: Collection[str], where: str) -> None:
    """Refuse any given keyword that is not known. `where` names the call in the message."""
    for keyword in given:
        if keyword not in known:
            raise ArgumentError(f"{where} has no argument {keyword!r}. {_advice(keyword, known)}")


def calls_on(owner: object, written: str) -> dict[str, str]:
    """Map each public name of an object or a class to the code that asks for it.

    `written` is the code for the owner itself, such as "structure.solve()".
    """
    calls = {}
    for name in dir(owner):
        if not name.startswith("_"):
            is_method = inspect.isfunction(getattr(owner, name, None))
            calls[name] = f"{written}.{name}()" if is_method else f"{written}.{name}"
    return calls


class Signposted:
    """A base for objects that name the right call when asked for another object's attribute."""

    def _calls_elsewhere(self) -> dict[str, str]:
        """Return the right call for each name that might be asked of it by mistake."""
        calls = {name: f"structure.{name}()" for name in ("solve", "tutor")}
        for name in ("working", "check", "check_equation", "drawing", "plot"):
            calls[name] = f"structure.solve().{name}()"
        for name in ("force", "stress", "elongation", "reaction", "displacement"):
            calls[name] = f"structure.solve().{name}"
        return calls

    if not TYPE_CHECKING:  # a type checker that saw this would let any name pass

        def __getattr__(self, name: str) -> object:
            if name.startswith("_") or hasattr(type(self), name):
                return object.__getattribute__(self, name)  # which raises Python's own error
            calls = self._calls_elsewhere() | calls_on(type(self), "")
            close = difflib.get_close_matches(name, calls, n=1, cutoff=0.8)
            advice = f" Use {calls[close[0]]} instead." if close else ""
            raise AttributeError(f"{type(self).__name__} has no attribute {name!r}.{advice}")


def _check_call(
    function: Callable[..., object], args: Sequence[object], keywords: Mapping[str, object]
) -> None:
    """Raise an `ArgumentError` that says why some arguments do not suit a function, if so."""
    parameters = list(inspect.signature(function).parameters.values())
    where = function.__name__
    if args and parameters and parameters[0].name == "self":
        if where == "__init__":  # the class that the user named, never one of its bases
            where = type(args[0]).__name__
        elif where == "__call__":  # an InfluenceLine is called an "influence line"
            where = re.sub(r"\B(?=[A-Z])", " ", type(args[0]).__name__).lower()
        parameters, args = parameters[1:], args[1:]
    kinds = {parameter.kind for parameter in parameters}
    placed = [p.name for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    named = [p.name for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
    by_place = dict(zip(placed, args, strict=False))
    by_name = [keyword for keyword in keywords if keyword in named]
    name_of_part = by_place.get("name", keywords.get("name"))
    if isinstance(name_of_part, str):
        where += f" {name_of_part!r}"

    if inspect.Parameter.VAR_KEYWORD not in kinds:
        check_keywords(keywords, named, where)
    if len(args) > len(placed) and inspect.Parameter.VAR_POSITIONAL not in kinds:
        raise ArgumentError(f"{where}: {_too_many(parameters, placed)}")
    for keyword in by_name:
        if keyword in by_place:
            raise ArgumentError(
                f"{where}, {keyword}: it is given twice, by position and by name. Without names, "
                f"the order is {', '.join(placed)}."
            )
    needed = [p.name for p in parameters if p.default is p.empty and p.name in (*placed, *named)]
    missing = [name for name in needed if name not in (*by_place, *by_name)]
    if missing:
        # Where any keyword is allowed, a misspelt one shows only as another that is missing.
        check_keywords((k for k in keywords if difflib.get_close_matches(k, missing)), named, where)
        raise ArgumentError(f"{where}, {missing[0]}: it is missing. Give {listing(needed)}.")


def _too_many(parameters: Sequence[inspect.Parameter], placed: Sequence[str]) -> str:
    """Explain that a call has too many arguments. Only those in `placed` may go by position."""
    if not parameters:
        return "it takes no arguments."
    if len(placed) == len(parameters):
        return f"too many arguments. It takes only {listing(placed)}."
    keywords = [f"{p.name}=" for p in parameters if p.kind == p.KEYWORD_ONLY]
    examples = f", as in {listing(keywords, 'or', len(keywords))}" if keywords else ""
    which = f"all but {listing(placed)}" if placed else "each"
    return f"too many arguments without a name. Give {which} by name{examples}."
