"""The names that any structure has: its members' forces, deformations and data, and its symbols.

Each `name_` function adds to a `Vocabulary`. Letters are given with spaces between them, and the
first is the one that is printed: "σ sig S" is typeset as σ however it is typed.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

from ...parts.given import Given, kind_of_unit
from ...parts.members import Gap, Member
from ...parts.part import Part
from ...parts.unit_system import UnitSystem
from ...solver.analysis import Analysis
from ...values import kinds
from ...values.kinds import ANGLE, DISPLACEMENT, FORCE, INTENSITY, LENGTH, PhysicalQuantity
from ...values.magnitudes import Magnitude
from ...values.reading import Value, is_expression, is_function, is_quantity
from ..judging.states import Trial
from ..reading.vocabulary import LIKELY, LOOSE, OWN, USUAL, Meaning, Vocabulary, constant, worked

Result = tuple[str, object]  # a result of the solution, and whose it is: ("force", "steel")
Meanings = dict[str, Meaning]  # all that can be said of one member, by its letters

_STRESS = "σ sig S"
_STRETCH = "δ d e Δ ΔL dL δL Δl DL dl"
_DATA = {
    "length": ("L l", LENGTH),
    "area": ("A", kinds.AREA),
    "E": ("E", kinds.MODULUS),
    "EA": ("EA AE", kinds.AXIAL_RIGIDITY),
    "load": ("q w", INTENSITY),
    "alpha": ("α", kinds.EXPANSION),
    "heat": ("ΔT dT Delta_T", kinds.TEMPERATURE),
}
_SHORT = {
    "aluminium": "aluminum alm",
    "aluminum": "aluminium alm",
    "brass": "brs",
    "bronze": "bz brz",
    "copper": "cu",
    "iron": "fe ci",
    "steel": "stl",
    "timber": "w wood",
    "wood": "t timber",
    "magnesium": "mg",
    "bolt": "blt",
    "sleeve": "slv",
}

# The structure's own symbols.


def _each_value(
    given: Any,
    kind: PhysicalQuantity | None,
    change: Callable[[Value, PhysicalQuantity], Value],
    length: Value = None,
) -> Any:
    """Return a copy of an argument with every value in it, however deep, passed through `change`.

    `length` is that of the member that any function of position lies along.
    """
    if isinstance(given, Part):
        own = {field: kind for field, (kind, _) in given.FIELDS.items()}
        if hasattr(given, "q"):
            own["q"] = INTENSITY
        length = getattr(given, "length", length)
        fields = {f: _each_value(getattr(given, f), own[f], change, length) for f in own}
        same = all(value is getattr(given, field) for field, value in fields.items())
        return given if same else replace(given, **fields)  # type: ignore[type-var]
    if isinstance(given, Mapping):
        return {key: _each_value(value, kind, change) for key, value in given.items()}
    if isinstance(given, tuple):
        return tuple(_each_value(value, kind, change, length) for value in given)
    if kind is None or given is None or isinstance(given, str):
        return given
    if not is_function(given):
        return change(given, kind)

    @cache  # every slip asks for the same places again
    def changed(x: Value) -> Value:
        if is_quantity(x) and is_expression(length):  # it was written for an x with no unit
            x = (x / change(length, LENGTH)).m_as("") * length
        return _each_value(given(x), kind, change)

    return changed


def in_numbers(
    given: object, kind: PhysicalQuantity | None, unit_system: UnitSystem, length: Value = None
) -> object:
    """Return an argument with typical numbers in place of its symbols."""

    def number(value: Value, own: PhysicalQuantity) -> Value:
        if not is_expression(value.magnitude if is_quantity(value) else value):
            return value
        size = unit_system.approx(unit_system.magnitude(value, own))
        if not unit_system.has_units or own == ANGLE:
            return size
        unit, _, scale = unit_system.unit(own)
        return size / scale * unit

    return _each_value(given, kind, number, length)


def name_symbols(
    vocabulary: Vocabulary,
    arguments: Mapping[str, object],
    argument_kinds: Mapping[str, PhysicalQuantity | None],
    unit_system: UnitSystem,
) -> None:
    """Add the symbols. One has a dimension if it is given for a field alone, or times a number."""
    if not unit_system.sample:
        return
    stated: dict[Magnitude, set[PhysicalQuantity]] = {}

    def note(value: Value, kind: PhysicalQuantity) -> Value:
        # In 48*EI/quantity("10 ft")**3, the unit is not that of a stiffness, and nor is EI one.
        is_whole = not is_quantity(value) or kind_of_unit(Given("", value, kind)) == kind
        if is_whole and hasattr(value, "as_ordered_terms"):
            for term in value.as_ordered_terms():
                stated.setdefault(term.as_coeff_Mul()[1], set()).add(kind)
        return value

    for name, argument in arguments.items():
        _each_value(argument, argument_kinds[name], note)
    for symbol in unit_system.sample:
        found = sorted(stated.get(symbol, ()))
        agreed = len({kind.dimension for kind in found}) == 1
        vocabulary.add_symbol(symbol, found[0] if agreed else None)


# What each kind of structure names its own parts with.


def force(j: int, kind: PhysicalQuantity, way: int = 1, result: Result | None = None) -> Meaning:
    """Return the meaning of an unknown force, or with a `way` of -1 that of its opposite."""
    return Meaning(kind, lambda state: way * state.forces[j], result=result)


def movement(
    i: int, kind: PhysicalQuantity = DISPLACEMENT, result: Result | None = None, note: str = ""
) -> Meaning:
    """Return the meaning of the displacement of a degree of freedom."""
    return Meaning(kind, lambda state: state.displacements[i], result=result, note=note)


def force_result(member: Member) -> Result:
    """Return the result that a member's unknown force is."""
    return ("force_at", (member.name, 0)) if member.along.load else ("force", member.name)


def name_shared(
    vocabulary: Vocabulary, letters: str, values: Iterable[Magnitude], kind: PhysicalQuantity
) -> None:
    """Add letters with no subscript, if every part has the same value for them."""
    found = list(set(values))
    if len(found) == 1 and found[0] is not None:
        for letter in letters.split():
            vocabulary.add(letter, "", constant(found[0], kind), LIKELY)


def name_support(
    vocabulary: Vocabulary, letters: str, owner: str, meaning: Meaning, place: int = 0
) -> str:
    """Add a name such as R_A, and return it. It may also be typed Ra, or by its `place` as R1."""
    name = vocabulary.add(letters, owner, meaning)
    counted = [str(place)] if place and str(place) not in vocabulary.points else []
    vocabulary.spell(name, letters.split()[0], [owner.lower(), *counted])
    vocabulary.spell(name, letters, [owner.lower(), owner.title()], LOOSE)
    return name


# The members.


def name_members(vocabulary: Vocabulary, analysis: Analysis) -> None:
    """Add each member's force, stress, elongation and data, under its name and its nicknames."""
    meanings = {member.name: _meanings(analysis, member) for member in analysis.members}
    nicknames = _nicknames(analysis.members)
    aliases: dict[str, list[str]] = {name: [] for name in meanings}
    for nickname, owners in nicknames.items():
        if len(owners) == 1:
            aliases[owners[0]].append(nickname)
    force_letters, stretches = analysis.model.LAW.force.letters, []
    for member in analysis.members:
        subscripts = [member.name, *aliases[member.name]]
        names = _name_member(vocabulary, meanings[member.name], subscripts)
        # AB by itself is the force in the bar from A to B.
        vocabulary.spell(names[force_letters], "", _by_ends(member) & set(subscripts), USUAL)
        _name_unforced(vocabulary, member, meanings[member.name])
        vocabulary.examples.append(names[force_letters])
        if member.stretches:
            stretches.append(names[_STRETCH])
    vocabulary.examples += stretches
    _name_twins(vocabulary, analysis, meanings, nicknames)
    _name_lone(vocabulary, analysis, meanings)


def _nicknames(members: Sequence[Member]) -> dict[str, list[str]]:
    """Return each other subscript that a member might get, with all the members that it suits."""
    found: dict[str, list[str]] = {}
    names = {member.name for member in members}
    may_be_counted = len(members) <= 9 and not any(re.search(r"\d", name) for name in names)
    for place, member in enumerate(members, 1):
        name, ends = member.name, _by_ends(member)
        own = _shortened(name) if re.search("[a-z]", name) else {name.lower()}
        own |= {re.sub(r"\s+", "", name), re.sub(r"\s+", "_", name), *ends, *map(str.lower, ends)}
        own.update(re.findall(r"^\D+(\d+)$", name))  # "rod 2" may be just 2
        if may_be_counted:
            own.add(str(place))
        for nickname in sorted(own - names):
            found.setdefault(nickname, []).append(name)
    return found


def _by_ends(member: Member) -> set[str]:
    """Return AB, BA, A-B and B-A for a member from A to B."""
    if not hasattr(member.part, "ends"):
        return set()
    first, second = member.part.ends
    return {first + second, second + first, f"{first}-{second}", f"{second}-{first}"}


def _shortened(name: str) -> set[str]:
    """Return the ways to shorten a name such as "steel rod 2": s, St, rod, sr2, STL_2 and so on."""
    words, number = re.findall(r"[^\W\d_]+", name.lower()), "".join(re.findall(r"\d", name))
    stems = {"".join(words), "".join(word[0] for word in words)}
    for word in words:
        stems |= {word[:size] for size in range(1, len(word) + 1)}
        stems |= set(_SHORT.get(word, "").split())
    if number:
        stems |= {stem + number for stem in stems} | {f"{stem}_{number}" for stem in stems}
    return {*stems, *map(str.title, stems), *map(str.upper, stems)}


def _datum(unit_system: UnitSystem, member: Member, field: str) -> Magnitude:
    """Return one of a member's data, or None if it has no single value for it."""
    if field == "EA" and member.E is not None:
        return None  # it is read as E times A
    if field in member._fields:
        return getattr(member, field)
    given = getattr(member.part, field, None)
    return None if is_function(given) else unit_system.magnitude(given, _DATA[field][1])


def _meanings(analysis: Analysis, member: Member) -> Meanings:
    j, approx = analysis.index["force", member.name], analysis.unit_system.approx
    fields = ("length", "area", "flexibility", "thermal", "load_elongation")
    sizes: dict[str, Magnitude] = {field: approx(getattr(member, field) or 0) for field in fields}
    true = member._replace(**sizes)

    # A slip may have given the member other data, which the state then holds.
    def stress(state: Trial) -> float:
        return float(state.forces[j] / state.members.get(j, true).area)

    def stretch(state: Trial) -> float:
        seen = state.members.get(j, true)
        return float(seen.flexibility * state.forces[j] + seen.thermal + seen.load_elongation)

    letters = analysis.model.LAW.force.letters
    found = {letters: force(j, FORCE, result=force_result(member))}
    if member.area and not member.along.load:
        found[_STRESS] = Meaning(kinds.STRESS, stress, result=("stress", member.name))
    if member.stretches:
        found[_STRETCH] = Meaning(DISPLACEMENT, stretch, result=("elongation", member.name))
        if member.length and not any(member.along):
            found["ε eps strain"] = Meaning(kinds.RATIO, lambda state: stretch(state) / true.length)
    if member.flexibility:
        found["k"] = constant(1 / member.flexibility, kinds.STIFFNESS)
        found["c f"] = constant(member.flexibility, kinds.FLEXIBILITY)
    if member.along.load:
        note = f"The force in {member.name} was read as that at {member.part.ends[0]}."
        found[letters] = found[letters]._replace(note=note)
        found["W"] = constant(member.whole_load, FORCE)
    for field, (letters, kind) in _DATA.items():
        value = _datum(analysis.unit_system, member, field)
        if value is not None:
            found[letters] = constant(value, kind)
    return found


def _name_member(vocabulary: Vocabulary, own: Meanings, subscripts: list[str]) -> dict[str, str]:
    """Add one member's names, and return them by their letters. Its own subscript comes first."""
    (owner, *aliases), names = subscripts, {}
    vocabulary.owners |= dict.fromkeys(subscripts, owner)
    for letters, meaning in own.items():
        name = names[letters] = vocabulary.add(letters.split()[0], owner, meaning)
        # As stress and flexibility, S and f are too easily something else.
        sure = " ".join(letter for letter in letters.split() if letter not in ("S", "f"))
        vocabulary.spell(name, sure, [owner], USUAL)
        vocabulary.spell(name, sure, [alias for alias in aliases if alias.islower()])
        vocabulary.spell(name, letters, subscripts, LOOSE)
    return names


def _name_unforced(vocabulary: Vocabulary, member: Member, own: Meanings) -> None:
    """Add the working's names for a member after assembly, and for its stretch with no force."""
    owner, sizes = member.name, {"T": member.thermal, "q": member.load_elongation}
    if member.assembled is not None:
        sizes["0"] = member.assembled * member.flexibility
        vocabulary.add("P F N T", f"{owner}0", constant(member.assembled, FORCE))
    for cause, size in sizes.items():
        if size:
            vocabulary.add("δ", owner + cause, constant(size, DISPLACEMENT), LOOSE)
    is_strained = member.initial_deformation != 0 and member.flexibility
    if is_strained and f"e_{owner}" not in vocabulary.meanings:
        note = (
            f"Here e_{owner} was read as in the flexibility method: the change of length with "
            f"no force acting. The whole change, delta_{owner}, has PL/AE in it too."
        )
        free = worked(member.initial_deformation, DISPLACEMENT)._replace(note=note)
        vocabulary.second_meanings[f"e_{owner}"] = free
        vocabulary.add("e", owner, own[_STRETCH], OWN)


def _mean(meanings: Sequence[Meaning], state: Trial) -> float:
    return sum(meaning.read(state) for meaning in meanings) / len(meanings)


def _name_twins(
    vocabulary: Vocabulary,
    analysis: Analysis,
    meanings: Mapping[str, Meanings],
    nicknames: Mapping[str, list[str]],
) -> None:
    """Add P_cu for the force in either of two copper wires, if the two are alike in everything."""
    approx = analysis.unit_system.approx
    flexibilities = {member.name: member.flexibility or 0 for member in analysis.members}

    def are_twins(first: str, second: str) -> bool:
        sizes = (analysis.forces, flexibilities)
        alike = (math.isclose(approx(of[first]), approx(of[second])) for of in sizes)
        return first[:2] == second[:2] and all(alike)

    groups: dict[tuple[str, ...], list[str]] = {}
    for nickname, (first, *others) in nicknames.items():
        if others and all(are_twins(first, other) for other in others):
            groups.setdefault((first, *others), []).append(nickname)
    for twins, spellings in groups.items():
        owner = max(sorted(spellings, reverse=True), key=len)
        vocabulary.owners |= dict.fromkeys(spellings, owner)
        for letters, meaning in meanings[twins[0]].items():
            each = [meanings[twin].get(letters, meaning) for twin in twins]
            mean = meaning._replace(read=partial(_mean, each), symmetric=not meaning.known)
            name = vocabulary.add(letters.split()[0], owner, mean, LIKELY)
            vocabulary.spell(name, letters, spellings, LOOSE)


def _name_lone(
    vocabulary: Vocabulary, analysis: Analysis, meanings: Mapping[str, Meanings]
) -> None:
    """Add the letters that need no subscript, because there is only one thing that each can be."""
    unit_system = analysis.unit_system
    elastic = [member for member in analysis.members if not isinstance(member.part, Gap)]
    stiffnesses = [1 / member.flexibility for member in elastic if member.is_spring]
    name_shared(vocabulary, "k", stiffnesses, kinds.STIFFNESS)
    is_beam = hasattr(analysis.model, "I")  # which has its own E, EI, q and heat
    for field in ["area"] if is_beam else ["area", "E", "EA", "load", "alpha", "heat"]:
        values = [_datum(unit_system, bar, field) for bar in elastic if not bar.is_spring]
        if field in ("load", "alpha", "heat"):  # only the bars that have one need agree
            values = [value for value in values if value is not None]
        name_shared(vocabulary, _DATA[field][0], values, _DATA[field][1])
    if len(elastic) == 1:
        owner = elastic[0].name
        for letters, bare in ((analysis.model.LAW.force.letters, "T N F P"), (_STRESS, "σ")):
            if letters in meanings[owner]:
                name = vocabulary.add(letters.split()[0], owner, meanings[owner][letters])
                vocabulary.spell(name, bare, [""], LOOSE)
    forces = [f for f in analysis.system.forces if not f.internal and not f.rotational]
    moved = [f.initial_deformation for f in forces if f.key[0] != "force"]
    made = [member.misfit for member in analysis.members if member.assembled is None]
    misfits = [size for size in moved + made if size != 0]
    if len(misfits) == 1:
        size = -misfits[0] if unit_system.reads_negative(misfits[0]) else misfits[0]
        name_shared(vocabulary, "Δ gap", [size], DISPLACEMENT)
