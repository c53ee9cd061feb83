"""The names that a learner may use for one structure, and what each is worth in any state."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.beam import BeamAnalysis
from ..analysis.span import SpanAnalysis
from ..errors import listing
from ..expressions.greek import split_name
from ..values import kinds
from ..values.kinds import Kind
from ..values.numerals import normalise
from .parsing import Node, walk
from .states import Trial

CALLS = {
    "M": ("moment", kinds.MOMENT),
    "V": ("shear", kinds.FORCE),
    "v": ("deflection", kinds.MOVEMENT),
    "v''": ("curvature", kinds.RATIO / kinds.LENGTH),
    "v'": ("slope", kinds.ANGLE),
    "theta": ("slope", kinds.ANGLE),
    "θ": ("slope", kinds.ANGLE),
}


class Meaning(NamedTuple):
    kind: Kind | None  # None for the model's own symbols, whose dimensions nobody stated
    read: Callable[[Trial], float]
    known: bool = False  # data rather than an unknown


def _force(j: int, kind: Kind, slope: float = 1.0, offset: float = 0.0) -> Meaning:
    """A force, or something that follows it in a straight line."""
    return Meaning(kind, lambda state: slope * state.forces[j] + offset)


def _movement(i: int, kind: Kind) -> Meaning:
    return Meaning(kind, lambda state: state.movements[i])


def _along(call: str, x: float) -> Meaning:
    what, kind = CALLS[call]
    return Meaning(kind, lambda state: state.along(what, x))


class Vocabulary:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.meanings: dict[str, Meaning] = {}
        self._spellings: dict[str, str] = {}
        self._groups: dict[str, list[tuple[str, str]]] = {}  # letter → each owner and its name
        self.examples: list[str] = []
        self.calls = tuple(sorted(CALLS, key=len, reverse=True)) if self.spanning else ()
        self._add_forces()
        self._add_members()
        self._add_movements()
        self._add_data()
        self._add_initials()
        self._longest_first = sorted(self._spellings, key=len, reverse=True)

    @property
    def spanning(self) -> bool:
        return isinstance(self.analysis, SpanAnalysis)

    def _add(self, letters: str, owner: str, meaning: Meaning, example: bool = False) -> None:
        name = "_".join(filter(None, [letters.split()[0], owner]))
        self.meanings[name] = meaning
        owner = normalise(owner)
        for letter in letters.split():
            for joint in ("_", "") if owner else ("",):
                self._spellings.setdefault(letter + joint + owner, name)
            self._spellings.setdefault(f"{letter}_{{{owner}}}", name)
            self._groups.setdefault(letter, []).append((owner, name))
        if example:
            self.examples.append(name)

    def _constant(self, letters: str, owner: str, value: object, kind: Kind | None) -> None:
        if value is not None:
            size = self.analysis.measures.approx(value)
            self._add(letters, owner, Meaning(kind, lambda _: size, known=True))

    def _add_forces(self) -> None:
        for j, force in enumerate(self.analysis.system.forces):
            what, owner = force.key
            kind = kinds.MOMENT if force.turning else kinds.FORCE
            letters = {
                "force": self.analysis.FORCE_LETTERS,
                "reaction": "R",
                "reaction_moment": "M",
            }
            if what in letters:
                self._add(letters[what], owner, _force(j, kind), example=True)
            for spelling in self.analysis.other_names(force.key):
                self._spellings.setdefault(normalise(spelling), self.examples[-1])

    def _add_members(self) -> None:
        approx = self.analysis.measures.approx
        for member in self.analysis.members:
            j, name = self.analysis.index["force", member.name], member.name

            if member.area:
                self._add("sigma σ", name, _force(j, kinds.STRESS, approx(1 / member.area)))
            if member.flexibility:
                stretch = _force(
                    j, kinds.MOVEMENT, approx(member.flexibility), approx(member.thermal)
                )
                self._add("delta δ d e Δ", name, stretch, example=True)
                strain = (approx(v / member.length) for v in (member.flexibility, member.thermal))
                self._add("epsilon eps ε", name, _force(j, kinds.RATIO, *strain))
                self._constant("k", name, 1 / member.flexibility, kinds.STIFFNESS)
            if self.spanning:
                self._add(
                    "R", name, _force(j, kinds.FORCE, 1 if member.part.anchored == "above" else -1)
                )
            self._constant("L", name, member.length, kinds.LENGTH)
            self._constant("A", name, member.area, kinds.AREA)
            self._constant("E", name, member.E, kinds.MODULUS)
            for letters, field in (("alpha α", "alpha"), ("DeltaT ΔT dT", "heat")):
                if (given := getattr(member.part, field, None)) is not None:
                    kind = member.part.FIELDS[field][0]
                    self._constant(letters, name, self.analysis.measures.scalar(given, kind), kind)

    def _add_movements(self) -> None:
        analysis = self.analysis
        if isinstance(analysis, SpanAnalysis):
            for name, at in analysis.model.places.items():
                x = analysis.measures.approx(at)
                for letters, call in (
                    ("v" if name in analysis.forces else "v delta δ Δ", "v"),
                    ("theta θ", "θ"),
                ):
                    self._add(letters, name, _along(call, x))
            if len(analysis.system.freedoms) == 2:
                self._add("theta θ", "", _movement(1, kinds.ANGLE))
            for call in ("M", "V", "v", "v'", "v''"):  # with no position, they are at x
                what, kind = CALLS[call]
                self._add(call, "", Meaning(kind, partial(Trial.along, what=what)))
            self._add("x", "", Meaning(kinds.LENGTH, lambda state: state.x, known=True))
        elif not analysis.unknown_stiffness:
            for i, ((axis, point), _) in enumerate(analysis.system.freedoms):
                self._add("uvw"["xyz".index(axis)], point, _movement(i, kinds.MOVEMENT))

    def _add_data(self) -> None:
        self._constant("pi π", "", math.pi, kinds.RATIO)
        for letters, (value, kind) in self.analysis.constants().items():
            if not self.analysis.measures.has_symbol(letters.split()[0]):
                self._constant(letters, "", value, kind)
        for symbol in self.analysis.measures.sample:  # the user's own symbols come before ours
            name = normalise(symbol.name)
            self._spellings.pop(name, None)
            self._constant(name.replace(" ", "_"), "", symbol, None)
            self._spellings["_".join(filter(None, split_name(symbol.name)))] = name
            if split_name(symbol.name) == ("ΔT", ""):
                self._spellings |= dict.fromkeys(("DeltaT", "Delta_T", "dT"), name)

    def _add_initials(self) -> None:
        """Ps and P_st stand for P_steel, unless they could also stand for something else."""
        for letter, group in self._groups.items():
            for owner, name in group:
                for size in range(1, len(owner) if owner.islower() else 0):
                    if sum(other.startswith(owner[:size]) for other, _ in group) == 1:
                        for joint in ("_", ""):
                            self._spellings.setdefault(letter + joint + owner[:size], name)

    def name_at(self, text: str) -> tuple[str, int] | None:
        """The longest name that begins some text. Letters may run together, as in qL or AE."""
        for spelling in self._longest_first:
            if text.startswith(spelling):
                rest = text[len(spelling) :]
                if not re.match(r"[^\W\d]", rest) or self.name_at(rest):
                    return self._spellings[spelling], len(spelling)
        return None

    def varies_along(self, terms: Sequence[Node]) -> bool:
        """Whether some terms depend on the position x along a span."""
        names = {node.parts[0] for node in walk(terms) if node.op == "name"}
        along = names & {"x", *CALLS} - {"theta"}
        return self.spanning and not all(map(self.analysis.measures.has_symbol, along))

    def unknowns_in(self, terms: Sequence[Node]) -> list[str]:
        meanings = self.meanings
        return [
            node.parts[0]
            for node in walk(terms)
            if node.op == "call" or (node.op == "name" and not meanings[node.parts[0]].known)
        ]

    def help(self) -> str:
        functions = (
            ", and M(x), V(x), v(x) and v'(x)" if isinstance(self.analysis, BeamAnalysis) else ""
        )
        return f"Names here include {listing(self.examples, most=10)}{functions}."
