"""The numbers that a working names on its way, such as Δ_10, f_11 and C_1."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence

from ...errors import StaticsError
from ..reading.vocabulary import OWN, constant
from .subject import Subject

_LETTERS = {"Δ": "Δ δ", "f": "f", "C": "C c", "s": "s"}


def name_working(subject: Subject, redundants: Sequence[str] | None) -> None:
    """Add them to the vocabulary, for these redundants if they will do, or else the usual ones."""
    for method in subject.WORKED:
        for chosen in (None, redundants) if redundants else (None,):
            with contextlib.suppress(StaticsError):
                for symbol in subject.working(method, chosen)._symbols():
                    if symbol.letter in _LETTERS and symbol.subscript:
                        meaning = constant(symbol.value, symbol.kind)._replace(
                            known=False, worked=True
                        )
                        subject.vocabulary.add(
                            _LETTERS[symbol.letter], symbol.subscript, meaning, OWN
                        )
