"""The errors a user can meet."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Iterable
from typing import Any


class StaticsError(Exception):
    """The base of every error that the kit raises.

    >>> try:
    ...     sk.quantity("three metres")
    ... except sk.StaticsError:
    ...     print("not a value")
    not a value
    """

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


class UnknownNameError(InputError, KeyError):
    """A name that the model does not hold; also a KeyError, so that mappings behave."""

    def __str__(self) -> str:
        return str(self.args[0])


class MechanismError(StaticsError):
    """The structure can move without stretching anything. `plot()` draws the movement.

    >>> try:
    ...     sk.RigidBar(2, supports=[sk.Pin("A", at=0)]).solve()
    ... except sk.MechanismError as error:
    ...     print(error)
    The structure is a mechanism: the bar can turn about A. Add a support or a member.
    """

    def __init__(self, message: str, motion: Any = None) -> None:
        super().__init__(message)
        self.motion = motion  # how far each freedom moves, to any scale
        self.released: list[tuple[str, str]] = []  # the forces that were cut or had let go
        self._draw: Callable[[], Any] | None = None  # set by the structure that failed

    @property
    def drawing(self) -> Any:
        """The structure caught moving; it displays in a notebook."""
        return self._draw() if self._draw else None

    def plot(self) -> Any:
        """The same drawing as a Matplotlib figure."""
        if self._draw is None:
            raise InputError("This error carries no drawing.")
        return self._draw().plot()


def listing(words: Iterable[str], last: str = "and", most: int = 12) -> str:
    """Words joined as in a sentence: 'A, B and C'."""
    items = list(words)
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most} more"]
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def suggest(name: object, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or else lists them."""
    names = list(known)
    folded = {other.casefold(): other for other in names}
    close = difflib.get_close_matches(str(name).casefold(), folded, n=1)
    if close:
        return f"Did you mean {folded[close[0]]!r}?"
    return f"Choose from {listing(map(repr, names), 'or')}." if names else "There are none."
