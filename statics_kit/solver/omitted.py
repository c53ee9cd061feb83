"""A length, area or modulus that a problem leaves out because it cancels.

A letter stands for it, and the structure is solved in that letter. So the working shows it cancel,
and a result that still holds it is refused.
"""

from __future__ import annotations

import inspect
import itertools
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from ..errors import InputError, listing
from ..parts.members import Elastic
from ..parts.unit_system import Senses, UnitSystem
from ..values.kinds import AREA, FORCE, STRESS, PhysicalQuantity
from ..values.magnitudes import Magnitude
from ..values.types import DisplayUnit, Formula
from .analysis import Analysis, Described, solved

if TYPE_CHECKING:
    from ..structure import Structure

MOST_MEMBERS = 60
_BEAM = ""  # stands among the names of members, none of which is empty
_LETTERS = {"length": "L", "area": "A", "E": "E"}


class OmittedValue(NamedTuple):
    """One value that was left out, of one member or of several that share it."""

    field: str
    owners: Sequence[str]
    assumed: bool  # that they share it


Placeholders = dict[Formula, OmittedValue]  # each letter, and what it stands for


def _sentences(letters: Placeholders) -> list[str]:
    """Say what each letter stands for, and name any members that are taken to share it."""
    groups: dict[tuple[str, bool], dict[str, str]] = {}
    for letter, each in letters.items():
        names = listing(name or "the beam" for name in each.owners)
        called = groups.setdefault((names, each.assumed), {})  # these members' letters, by noun
        called["modulus" if each.field == "E" else each.field] = letter.name
    sentences = []
    for (names, assumed), called in groups.items():
        nouns, symbols = listing(called, "or"), listing(called.values())
        end = f", so call {'it' if len(called) == 1 else 'them'} {symbols}"
        if assumed:
            end = f", so they are taken to have the same {symbols}"
        sentences.append(f"No {nouns} is given for {names}{end}.")
    return sentences


class PlaceholderUnits(UnitSystem):
    """The unit system of a model in which letters stand for what was left out.

    It shows its results as the model that was typed would: in decimals, if that had no symbols.
    """

    def __init__(self, filled: UnitSystem, letters: Placeholders, typed: UnitSystem) -> None:
        """`filled` belongs to the model with the letters in it, and `typed` to the one without."""
        super().__init__([])
        self.letters, self._typed, self.is_symbolic = letters, typed, True
        self.has_units, self.us, self._display = filled.has_units, filled.us, filled._display
        self.sample, self.approx, self.kinds = filled.sample, filled.approx, filled.kinds
        self._resizable, self._typed_numbers = filled._resizable, filled._typed_numbers
        self._typed_decimals = filled._typed_decimals or not typed.is_symbolic
        assumed = {letter: each for letter, each in letters.items() if each.assumed}
        self.constants = " ".join([*_sentences(assumed), typed.constants]).strip()
        self.naming = " ".join(_sentences({s: letters[s] for s in letters if s not in assumed}))

    def needs(self, magnitude: Magnitude) -> list[OmittedValue]:
        """Return the omitted values that a magnitude depends on."""
        used = getattr(magnitude, "free_symbols", ())
        return [each for letter, each in self.letters.items() if letter in used]

    def are_known(self, magnitudes: Iterable[Magnitude]) -> bool:
        return not any(map(self.needs, magnitudes))

    def is_numeric(self, magnitude: Magnitude) -> bool:
        return self._typed.is_numeric(magnitude) and not getattr(magnitude, "free_symbols", None)

    def unit(self, kind: PhysicalQuantity) -> DisplayUnit:
        """Show a force for each unit of area as a stress, so that it reads as a stress times A."""
        return super().unit(STRESS if kind == FORCE / AREA else kind)

    def formula(self, formula: Formula, kind: PhysicalQuantity, senses: Senses = None) -> Formula:
        """Refuse a result that still holds a placeholder."""
        needed = self.needs(formula)
        if needed:
            owners: list[str] = []
            for each in needed:
                owners += ["the beam" if name == _BEAM else repr(name) for name in each.owners]
            names = listing(dict.fromkeys(owners))
            fields = listing(dict.fromkeys(each.field for each in needed))
            raise InputError(f"That result needs the {fields} of {names}, which was left out.")
        return super().formula(formula, kind, senses)

    @property
    def symbol_units(self) -> str:
        return self._typed.symbol_units

    @property
    def notes(self) -> list[str]:
        return [*self._typed.notes, *_sentences(self.letters)]


def analysed(model: Described) -> Analysis[Described]:
    """Solve a structure, with placeholders for omitted values if it needs them and they cancel."""
    try:
        analysis = solved(model)
    except InputError:
        with_placeholders = _with_placeholders(model)
        if not with_placeholders:
            raise
        analysis = with_placeholders
    else:
        if analysis.unknown_stiffness and _moves_freely(analysis):
            analysis = _with_placeholders(model, forceless=True) or analysis
    analysis.check_closed()
    return analysis


def _moves_freely(analysis: Analysis) -> bool:
    """Say whether heat or a misfit moves a structure with no force, whatever its stiffness."""
    strained = any(member.initial_deformation != 0 for member in analysis.members)
    return strained and all(force == 0 for force in analysis.forces.values())


def _with_placeholders(model: Described, forceless: bool = False) -> Analysis[Described] | None:
    """Solve with a letter for each omitted value. Return None if that fails or none cancels.

    They must cancel from the forces or from the stresses. A `forceless` structure needs letters
    only for its areas and moduli, and nothing is assumed about them.
    """
    omitted = _omitted_values(model) if len(model.members) <= MOST_MEMBERS else []
    if forceless:
        omitted = [each._replace(assumed=False) for each in omitted if each.field != "length"]
    if not omitted:
        return None
    letters = _letters(omitted, model.unit_system)
    try:
        twin = filled_in(model, letters)
        unit_system = PlaceholderUnits(twin.unit_system, letters, model.unit_system)
        analysis = _solved(twin.replaced(unit_system=unit_system), model.unit_system.is_symbolic)
    except InputError:
        return None
    answers: list[Iterable[Magnitude]] = [analysis.forces.values(), analysis.stresses.values()]
    if any(force.sense for force in analysis.system.forces) or forceless:
        answers.append(analysis.state.displacements)  # when a gap closes is an answer too
    is_answered = any(map(unit_system.are_known, filter(None, answers)))
    if not (is_answered and unit_system.are_known(analysis.utilisations.values())):
        return None
    return Analysis(analysis.model, analysis.system, analysis.state, described=model)


def _solved(twin: Described, typed_in_symbols: bool) -> Analysis[Described]:
    """Solve a model in letters. A truss in numbers may give up its surds, if it has too many."""
    try:
        return solved(twin)
    except InputError:
        if typed_in_symbols:
            raise
        return solved(twin.without_surds())


def _omitted_values(model: Structure) -> list[OmittedValue]:
    """List what was left out, and which members share each value.

    Bars side by side have one length, but seldom one section or material. Bars end to end seldom
    have one length. Otherwise, a problem that gives no value means that all are the same.
    """
    places = [member.part.ends if model.IN_LINE else None for member in model.members]
    groups: dict[tuple[str, object], list[str]] = {}
    for field in _LETTERS:
        for member, place in zip(model.members, places, strict=True):
            if field in member.missing:
                apart = member.name if place and places.count(place) > 1 else None
                sharing = place if field == "length" else apart
                groups.setdefault((field, sharing), []).append(member.name)
    if model.lacks_only_modulus and ("E", None) in groups:
        groups["E", None].insert(0, _BEAM)
    return [
        OmittedValue(field, names, sharing is None and len(names) > 1)
        for (field, sharing), names in groups.items()
    ]


def _letters(omitted: Sequence[OmittedValue], unit_system: UnitSystem) -> Placeholders:
    """Choose a symbol for each omitted value, such as A or E_1, that the user has not used."""
    import sympy

    taken, letters = {symbol.name for symbol in unit_system.sample}, {}
    for each in omitted:
        letter = _LETTERS[each.field]
        alone = [letter] if sum(other.field == each.field for other in omitted) == 1 else []
        names = itertools.chain(alone, (f"{letter}_{i}" for i in itertools.count(1)))
        name = next(name for name in names if name not in taken)
        taken.add(name)
        letters[sympy.Symbol(name, positive=True)] = each
    return letters


def filled_in(model: Described, letters: Placeholders) -> Described:
    """Make the model again, with those letters in its members' fields."""
    fields: dict[str, dict[str, Formula]] = {}
    for letter, each in letters.items():
        for name in each.owners:
            fields.setdefault(name, {})[each.field] = letter
    arguments = {name: getattr(model, name) for name in inspect.signature(type(model)).parameters}
    for name, parts in arguments.items():
        if isinstance(parts, tuple):
            arguments[name] = [
                replace(part, **fields.get(part.name, {})) if isinstance(part, Elastic) else part
                for part in parts
            ]
    return type(model)(**arguments | fields.get(_BEAM, {}))
