"""Judging a learner's equations together: do they suffice, and does one repeat the others?"""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ..analysis.analysis import Analysis
from ..errors import listing
from ..mechanics.linear import Array
from .judging import Judge, Verdict
from .report import Feedback, Remark
from .states import Space

_NEW = 0.01  # the part of an equation that must be new; less could be rounding


class EquationFeedback(Feedback):
    """A verdict on each equation. For several, `sufficient` and `repeated` judge them as a set.

    It is true in an `if` when every equation is true and, if there are several, they suffice.
    """

    def __init__(
        self,
        verdicts: Sequence[Verdict],
        sufficient: bool,
        repeated: Sequence[int],
        remarks: Sequence[Remark],
    ) -> None:
        super().__init__(remarks)
        self.verdicts, self.sufficient = tuple(verdicts), sufficient
        self.repeated = tuple(repeated)  # positions, from 0, of those that follow from earlier ones

    @property
    def kind(self) -> str:
        """The kind of the first equation."""
        return self.verdicts[0].kind


class _Span:
    """Independent rows, kept orthonormal."""

    def __init__(self, width: int) -> None:
        self.rows = np.zeros((0, width))

    def remainder(self, row: Array) -> Array:
        row = row / (np.linalg.norm(row) or 1)
        return np.asarray(row - self.rows.T @ (self.rows @ row))

    def lacks(self, row: Array, margin: float = _NEW) -> bool:
        return bool(np.linalg.norm(self.remainder(row)) > margin)

    def add(self, row: Array, margin: float = _NEW) -> bool:
        if new := self.lacks(row, margin):
            rest = self.remainder(row)
            self.rows = np.vstack([self.rows, rest / np.linalg.norm(rest)])
        return new


def check_equations(analysis: Analysis, texts: Sequence[object]) -> EquationFeedback:
    space = Space(analysis)
    judge = Judge(space)
    split = (
        re.split(r"[;\n]", text.strip(" ;\n")) if isinstance(text, str) else [text]
        for text in texts
    )
    texts = [text for lines in split for text in lines]
    verdicts = [judge.judge(text) for text in texts]
    known = _Span(len(space.true))
    for row in space.idle:
        known.add(row)
    remarks: list[Remark] = []
    repeated = []
    for i, verdict in enumerate(verdicts):
        right = {"false": False, "unreadable": False, "unanswered": None}.get(verdict.kind, True)
        message = verdict.message
        row = verdict._row
        if row is not None and row.any() and not known.add(_cleaned(space, verdict.kind, row)):
            repeated.append(i)
            message += " It only repeats the equations before it." if i else ""
        if right is None and any(v.kind == "unanswered" for v in verdicts[:i]):
            message = "No equation yet."
        remarks.append((right, f"({i + 1}) {message}" if len(texts) > 1 else message))
    missing = _undetermined(space, known, judge.vocabulary.examples)
    if len(texts) > 1 and any(verdict.kind != "unanswered" for verdict in verdicts):
        beam = any(force.internal for force in analysis.system.forces)
        given = ", with the conditions at the other supports" * beam
        lacking = (
            f"Together they do not yet fix {listing(missing)}. {_what_is_lacking(space, verdicts)}"
        )
        remarks.append(
            (
                not missing,
                lacking if missing else f"Together they are enough to find the forces{given}.",
            )
        )
    return EquationFeedback(verdicts, not missing, repeated, remarks)


def _cleaned(space: Space, kind: str, row: Array) -> Array:
    """An equation without its rounding, where it lies among those of one law."""
    rows = {"equilibrium": space.balance, "compatibility": space.geometry}.get(kind)
    nearest = row if rows is None else np.linalg.pinv(rows, rcond=1e-11) @ (rows @ row)
    return nearest if np.linalg.norm(nearest - row) < 0.02 * np.linalg.norm(row) else row


def _undetermined(space: Space, known: _Span, names: Sequence[str]) -> list[str]:
    """The forces still unknown, once what goes without saying has been added."""
    forces = space.analysis.system.forces
    inner = [j for j, force in enumerate(forces) if force.internal]
    named = [j for j in range(len(forces)) if j not in inner]
    held = [j for j in named if forces[j].flexibility == 0 and forces[j].key[0] != "force"]
    if inner:
        # For a beam that is its own bending, on just enough of the other supports to hold it.
        movements = list(range(space.count, len(space.true)))
        for rows, columns in ((space.balance, inner), (space.geometry[inner + named], movements)):
            defined = _Span(len(columns))
            for row in rows:
                if defined.lacks(row[columns], 1e-7) and known.add(row, 1e-4):
                    defined.add(row[columns], 1e-7)
    elif len(space.analysis.system.freedoms) > len(held):
        for row in (*space.geometry[held], *space.reacting):
            known.add(row)
    wanted = named if inner else [j for j in named if forces[j].key[0] == "force"] or named
    unit = np.eye(len(space.true))
    return [names[named.index(j)] for j in wanted if known.lacks(unit[j], 2e-3)]


def _what_is_lacking(space: Space, verdicts: Sequence[Verdict]) -> str:
    kinds = {verdict.kind for verdict in verdicts}
    if space.count > len(space.balance) and "compatibility" not in kinds:
        return "However many you write, equations of equilibrium cannot: add one of compatibility."
    return (
        "Add an equation of equilibrium." if "equilibrium" not in kinds else "Add another equation."
    )
