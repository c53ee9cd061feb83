"""The names that any structure has: its members' forces, deformations and data, and its symbols."""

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
from ...values.kinds import ANGLE, INTENSITY, LENGTH, PhysicalQuantity
from ...values.magnitudes import Magnitude
from ...values.reading import Value, is_expression, is_function, is_quantity
from ..judging.states import Trial
from ..reading.vocabulary import LIKELY, LOOSE, OWN, USUAL, Meaning, Vocabulary, constant, worked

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


def nicknames(names: Sequence[str]) -> dict[str, list[str]]:
    """Each nickname, with all of the names that it could stand for."""
    found: dict[str, list[str]] = {}
    numbered = any(re.search(r"\d", name) for name in names)
    for place, name in enumerate(names, 1):
        own = _shortened(name) if re.search("[a-z]", name) else {name.lower()}
        own |= {re.sub(r"\s+", joint, name) for joint in ("", "_")}
        if number := re.fullmatch(r"[^\d]+(\d+)", name):
            own.add(number[1])
        if not numbered and len(names) <= 9:
            own.add(str(place))
        for nickname in sorted(own - {name}):
            found.setdefault(nickname, []).append(name)
    return {nickname: owners for nickname, owners in found.items() if nickname not in names}


def _shortened(name: str) -> set[str]:
    words, number = re.findall(r"[^\W\d_]+", name.lower()), "".join(re.findall(r"\d", name))
    stems = {"".join(words), "".join(word[0] for word in words)}
    for word in words:
        stems |= {word[:size] for size in range(1, len(word) + 1)}
        stems |= set(_SHORT.get(word, "").split())
    stems |= {stem + joint + number for stem in stems for joint in ("", "_") if number}
    return {form for stem in stems for form in (stem, stem.title(), stem.upper())}


def each_value(
    given: Any,
    kind: PhysicalQuantity | None,
    change: Callable[[Value, PhysicalQuantity], Value],
    length: Value = None,
) -> Any:
    """A copy of an argument with every value in it, however deep, passed through `change`.

    `length` is that of the member that any function of position lies along.
    """
    if isinstance(given, Part):
        kinds = {field: own for field, (own, _) in given.FIELDS.items()}
        if hasattr(given, "q"):
            kinds["q"] = INTENSITY
        length = getattr(given, "length", length)
        fields = {f: each_value(getattr(given, f), own, change, length) for f, own in kinds.items()}
        same = all(value is getattr(given, field) for field, value in fields.items())
        return given if same else replace(given, **fields)  # type: ignore[type-var]
    if kind is not None and is_function(given):

        @cache  # every slip asks for the same places again
        def changed(x: Value) -> Value:
            if is_quantity(x) and is_expression(length):  # it was written for an x with no unit
                x = (x / change(length, LENGTH)).m_as("") * length
            return each_value(given(x), kind, change)

        return changed
    if isinstance(given, Mapping):
        return {key: each_value(value, kind, change) for key, value in given.items()}
    if isinstance(given, tuple):
        return tuple(each_value(value, kind, change, length) for value in given)
    return given if kind is None or given is None or isinstance(given, str) else change(given, kind)


def in_numbers(
    given: Any, kind: PhysicalQuantity | None, unit_system: UnitSystem, length: Value = None
) -> Any:
    """An argument with typical numbers in place of its symbols."""

    def number(value: Value, own: PhysicalQuantity) -> Value:
        if not is_expression(value.magnitude if is_quantity(value) else value):
            return value
        size = unit_system.approx(unit_system.magnitude(value, own))
        if not unit_system.has_units or own == ANGLE:
            return size
        unit, _, scale = unit_system.unit(own)
        return size / scale * unit

    return each_value(given, kind, number, length)


STRETCH_LETTERS = "δ d e Δ ΔL dL δL Δl DL dl"
_DATA = {
    "L l": ("length", kinds.LENGTH),
    "A": ("area", kinds.AREA),
    "E": ("E", kinds.MODULUS),
    "EA AE": ("EA", kinds.AXIAL_RIGIDITY),
    "q w": ("load", kinds.INTENSITY),
    "α": ("alpha", kinds.EXPANSION),
    "ΔT dT Delta_T": ("heat", kinds.TEMPERATURE),
}


def force(j: int, kind: PhysicalQuantity, way: int = 1, **more: Any) -> Meaning:
    return Meaning(kind, lambda state: way * state.forces[j], **more)


def movement(i: int, kind: PhysicalQuantity = kinds.DISPLACEMENT, **more: Any) -> Meaning:
    return Meaning(kind, lambda state: state.displacements[i], **more)


def name_symbols(
    vocabulary: Vocabulary,
    arguments: Mapping[str, Any],
    argument_kinds: Mapping[str, PhysicalQuantity | None],
    unit_system: UnitSystem,
) -> None:
    """A symbol has a dimension if it is given for a field by itself, or times a number."""
    stated: dict[Any, set[PhysicalQuantity]] = {}

    def note(value: Value, kind: PhysicalQuantity) -> Value:
        if is_quantity(value) and kind_of_unit(Given("", value, kind)) != kind:
            return value  # as in 48*EI/quantity("10 ft")**3, where EI is not the whole stiffness
        for term in value.as_ordered_terms() if hasattr(value, "as_ordered_terms") else ():
            stated.setdefault(term.as_coeff_Mul()[1], set()).add(kind)
        return value

    for name, argument in arguments.items() if unit_system.sample else ():
        each_value(argument, argument_kinds[name], note)
    for symbol in unit_system.sample:
        found = sorted(stated.get(symbol, ()))
        agreed = len({kind.dimension for kind in found}) == 1
        vocabulary.add_symbol(symbol, found[0] if agreed else None)


def name_shared(
    vocabulary: Vocabulary, letters: str, values: Iterable[Magnitude], kind: PhysicalQuantity
) -> None:
    """A letter with no subscript, for data on which every part agrees."""
    found = set(values)
    if len(found) == 1 and None not in found:
        value = found.pop()
        for letter in letters.split():
            vocabulary.add(letter, "", constant(value, kind), LIKELY)


def name_support(
    vocabulary: Vocabulary, letters: str, owner: str, meaning: Meaning, place: int = 0
) -> str:
    """R_A, and also Ra and R1."""
    name = vocabulary.add(letters, owner, meaning)
    counted = [str(place)] if place and str(place) not in vocabulary.points else []
    vocabulary.spell(name, letters.split()[0], [owner.lower(), *counted])
    vocabulary.spell(name, letters, [owner.lower(), owner.title()], LOOSE)
    return name


def _datum(
    unit_system: UnitSystem, member: Member, field: str, kind: PhysicalQuantity
) -> Magnitude:
    if field == "EA" and member.E is not None:
        return None  # it is read as E times A
    if field in member._fields:
        return getattr(member, field)
    given = getattr(member.part, field, None)
    return None if is_function(given) else unit_system.magnitude(given, kind)


def force_result(member: Member) -> tuple[str, Any]:
    """The result that a member's unknown is."""
    return ("force_at", (member.name, 0)) if member.along.load else ("force", member.name)


def _meanings(analysis: Analysis, member: Member) -> dict[str, Meaning]:
    """Everything that can be said of one member, by its letters."""
    j, approx = analysis.index["force", member.name], analysis.unit_system.approx
    note = ""
    if member.along.load:
        note = f"The force in {member.name} was read as that at {member.part.ends[0]}."
    found = {
        analysis.model.FORCE_LETTERS: force(j, kinds.FORCE, result=force_result(member), note=note)
    }
    fields = ("length", "area", "flexibility", "thermal", "load_elongation")
    sizes: dict[str, Magnitude] = {field: approx(getattr(member, field) or 0) for field in fields}
    true = member._replace(**sizes)

    def stress(state: Trial) -> float:
        return float(state.forces[j] / state.members.get(j, true).area)

    def stretch(state: Trial) -> float:
        seen = state.members.get(j, true)
        return float(seen.flexibility * state.forces[j] + seen.thermal + seen.load_elongation)

    if member.area and not member.along.load:
        found["σ sig S"] = Meaning(kinds.STRESS, stress, result=("stress", member.name))
    if member.stretches:
        found[STRETCH_LETTERS] = Meaning(
            kinds.DISPLACEMENT, stretch, result=("elongation", member.name)
        )
        if member.length and not any(member.along):
            found["ε eps strain"] = Meaning(kinds.RATIO, lambda state: stretch(state) / true.length)
    if member.flexibility:
        found["k"] = constant(1 / member.flexibility, kinds.STIFFNESS)
        found["c f"] = constant(member.flexibility, kinds.FLEXIBILITY)
    if member.along.load:
        found["W"] = constant(member.whole_load, kinds.FORCE)
    for letters, (field, kind) in _DATA.items():
        if (value := _datum(analysis.unit_system, member, field, kind)) is not None:
            found[letters] = constant(value, kind)
    return found


def name_members(vocabulary: Vocabulary, analysis: Analysis) -> None:
    members = {member.name: member for member in analysis.members}
    meanings = {name: _meanings(analysis, member) for name, member in members.items()}
    others = nicknames(list(members))
    for name, member in members.items():
        first, second = getattr(member.part, "ends", ("", ""))
        for ends in {first + second, second + first, f"{first}-{second}", f"{second}-{first}"}:
            for spelling in {ends, ends.lower()} - {"", "-", *members}:
                if name not in (owners := others.setdefault(spelling, [])):
                    owners.append(name)
    aliases: dict[str, list[str]] = {name: [] for name in members}
    for nickname, owners in others.items():
        if len(owners) == 1:
            aliases[owners[0]].append(nickname)
    for owner, own in meanings.items():
        vocabulary.owners |= dict.fromkeys([owner, *aliases[owner]], owner)
        for letters, meaning in own.items():
            # As stress and flexibility, S and f are too easily something else.
            name = vocabulary.add(letters.split()[0], owner, meaning)
            sure = " ".join(letter for letter in letters.split() if letter not in "Sf")
            vocabulary.spell(name, sure, [owner], USUAL)
            vocabulary.spell(name, sure, [alias for alias in aliases[owner] if alias.islower()])
            vocabulary.spell(name, letters, [owner, *aliases[owner]], LOOSE)
            if meaning.result and meaning.result[0] != "stress":
                vocabulary.examples.append(name)
        _name_by_ends(vocabulary, analysis, members[owner], aliases[owner])
        _name_unforced(vocabulary, members[owner])
        strained = members[owner].initial_deformation != 0 and members[owner].flexibility
        if strained and f"e_{owner}" not in vocabulary.meanings:
            free = worked(members[owner].initial_deformation, kinds.DISPLACEMENT)
            note = (
                f"Here e_{owner} was read as in the flexibility method: the change of length with "
                f"no force acting. The whole change, delta_{owner}, has PL/AE in it too."
            )
            vocabulary.second_meanings[f"e_{owner}"] = free._replace(note=note)
            vocabulary.add("e", owner, own[STRETCH_LETTERS], OWN)
    vocabulary.examples.sort(key=lambda name: name.startswith("delta"))
    _name_twins(vocabulary, analysis, meanings, others)
    _name_lone(vocabulary, analysis, meanings)


def _name_unforced(vocabulary: Vocabulary, member: Member) -> None:
    """What the working calls a member's state after assembly, and the parts of its elongation."""
    sizes = {"T": member.thermal, "q": member.load_elongation}
    if member.assembled is not None:
        sizes["0"] = member.assembled * member.flexibility
        vocabulary.add("P F N T", f"{member.name}0", constant(member.assembled, kinds.FORCE))
    for cause, size in sizes.items():
        if size:
            vocabulary.add("δ", member.name + cause, constant(size, kinds.DISPLACEMENT), LOOSE)


def _name_by_ends(
    vocabulary: Vocabulary, analysis: Analysis, member: Member, aliases: Sequence[str]
) -> None:
    """AB by itself is the force in the bar from A to B."""
    ends = getattr(member.part, "ends", ())
    spellings = {joint.join(way) for way in (ends, ends[::-1]) for joint in ("", "-")}
    name = f"{analysis.model.FORCE_LETTERS[0]}_{member.name}"
    vocabulary.spell(name, "", spellings & {member.name, *aliases}, USUAL)


def _mean(reads: Sequence[Callable[[Trial], float]], state: Trial) -> float:
    return sum(read(state) for read in reads) / len(reads)


def _name_twins(
    vocabulary: Vocabulary,
    analysis: Analysis,
    meanings: Mapping[str, Mapping[str, Meaning]],
    others: Mapping[str, list[str]],
) -> None:
    """P_cu is the force in either of two copper wires, if the two are alike in everything."""
    approx, members = analysis.unit_system.approx, {m.name: m for m in analysis.members}
    groups: dict[tuple[str, ...], list[str]] = {}
    for nickname, owners in others.items():
        sizes = [(analysis.forces[o], members[o].flexibility or 0) for o in owners[:6]]
        alike = all(
            math.isclose(approx(a), approx(b), rel_tol=1e-9)
            for pair in sizes
            for a, b in zip(pair, sizes[0], strict=True)
        )
        if len(owners) > 1 and alike and len({o[:2] for o in owners}) == 1:
            groups.setdefault(tuple(owners), []).append(nickname)
    for group, spellings in groups.items():
        owner = max(sorted(spellings, reverse=True), key=len)
        vocabulary.owners |= dict.fromkeys(spellings, owner)
        for letters, first in meanings[group[0]].items():
            reads = [meanings[o].get(letters, first).read for o in group]
            mean = first._replace(read=partial(_mean, reads), symmetric=not first.known)
            name = vocabulary.add(letters.split()[0], owner, mean, LIKELY)
            vocabulary.spell(name, letters, spellings, LOOSE)


def _name_lone(
    vocabulary: Vocabulary, analysis: Analysis, meanings: Mapping[str, Mapping[str, Meaning]]
) -> None:
    """Letters that need no subscript, because there is only one thing that they could be."""
    elastic = [member for member in analysis.members if not isinstance(member.part, Gap)]
    bars = [member for member in elastic if not member.is_spring]
    name_shared(
        vocabulary, "k", [1 / m.flexibility for m in elastic if m.is_spring], kinds.STIFFNESS
    )
    for letters, (field, kind) in _DATA.items():
        if field != "length":  # a beam has a length of its own
            values = [_datum(analysis.unit_system, bar, field, kind) for bar in bars]
            heated = [
                value for value in values if value is not None or field in ("area", "E", "EA")
            ]
            if not hasattr(analysis.model, "I") or field == "area":
                name_shared(vocabulary, letters, heated, kind)
    if len(elastic) == 1:
        for letters, meaning in meanings[elastic[0].name].items():
            if letters == analysis.model.FORCE_LETTERS or letters.startswith("σ"):
                name = vocabulary.add(letters.split()[0], elastic[0].name, meaning)
                vocabulary.spell(name, "σ" if letters[0] == "σ" else "T N F P", [""], LOOSE)
    forces = [f for f in analysis.system.forces if not f.internal and not f.rotational]
    moved = [f.initial_deformation for f in forces if f.key[0] != "force"]
    made = [member.misfit for member in analysis.members if member.assembled is None]
    misfits = [size for size in (*moved, *made) if size != 0]
    if len(misfits) == 1:
        negative = analysis.unit_system.reads_negative(misfits[0])
        name_shared(
            vocabulary, "Δ gap", [-misfits[0] if negative else misfits[0]], kinds.DISPLACEMENT
        )
