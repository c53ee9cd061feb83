"""The names that any structure has: its members' forces, deformations and data, and its symbols."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from ...analysis.analysis import Analysis
from ...models.given import Given
from ...models.measures import Measures
from ...models.members import Gap, Member
from ...models.symbol_kinds import kind_of_unit
from ...values import kinds
from ...values.kinds import Kind
from ...values.reading import Value, is_function, is_quantity
from ...values.scalars import Scalar
from ..reading.nicknames import nicknames
from ..reading.vocabulary import LIKELY, LOOSE, OWN, USUAL, Meaning, Vocabulary, constant, worked
from ..states import Trial
from .numbers import each_value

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


def force(j: int, kind: Kind, way: int = 1, **more: Any) -> Meaning:
    return Meaning(kind, lambda state: way * state.forces[j], **more)


def movement(i: int, kind: Kind = kinds.MOVEMENT, **more: Any) -> Meaning:
    return Meaning(kind, lambda state: state.movements[i], **more)


def name_symbols(
    vocabulary: Vocabulary,
    arguments: Mapping[str, Any],
    argument_kinds: Mapping[str, Kind | None],
    measures: Measures,
) -> None:
    """A symbol has a dimension if it is given for a field by itself, or times a number."""
    stated: dict[Any, set[Kind]] = {}

    def note(value: Value, kind: Kind) -> Value:
        if is_quantity(value) and kind_of_unit(Given("", value, kind)) != kind:
            return value  # as in 48*EI/quantity("10 ft")**3, where EI is not the whole stiffness
        for term in value.as_ordered_terms() if hasattr(value, "as_ordered_terms") else ():
            stated.setdefault(term.as_coeff_Mul()[1], set()).add(kind)
        return value

    for name, argument in arguments.items() if measures.sample else ():
        each_value(argument, argument_kinds[name], note)
    for symbol in measures.sample:
        found = sorted(stated.get(symbol, ()))
        agreed = len({kind.dimension for kind in found}) == 1
        vocabulary.add_symbol(symbol, found[0] if agreed else None)


def name_shared(vocabulary: Vocabulary, letters: str, values: Iterable[Scalar], kind: Kind) -> None:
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


def _datum(measures: Measures, member: Member, field: str, kind: Kind) -> Scalar:
    if field == "EA" and member.E is not None:
        return None  # it is read as E times A
    if field in member._fields:
        return getattr(member, field)
    given = getattr(member.part, field, None)
    return None if is_function(given) else measures.scalar(given, kind)


def force_result(member: Member) -> tuple[str, Any]:
    """The result that a member's unknown is."""
    return ("force_at", (member.name, 0)) if member.along.load else ("force", member.name)


def _meanings(analysis: Analysis, member: Member) -> dict[str, Meaning]:
    """Everything that can be said of one member, by its letters."""
    j, approx = analysis.index["force", member.name], analysis.measures.approx
    note = ""
    if member.along.load:
        note = f"The force in {member.name} was read as that at {member.part.ends[0]}."
    found = {analysis.FORCE_LETTERS: force(j, kinds.FORCE, result=force_result(member), note=note)}
    sizes = ("length", "area", "flexibility", "thermal", "drawn_out")
    true = member._replace(**{size: approx(getattr(member, size) or 0) for size in sizes})

    def stress(state: Trial) -> float:
        return float(state.forces[j] / state.members.get(j, true).area)

    def stretch(state: Trial) -> float:
        seen = state.members.get(j, true)
        return float(seen.flexibility * state.forces[j] + seen.thermal + seen.drawn_out)

    if member.area and not member.along.load:
        found["σ sig S"] = Meaning(kinds.STRESS, stress, result=("stress", member.name))
    if member.stretches:
        found[STRETCH_LETTERS] = Meaning(
            kinds.MOVEMENT, stretch, result=("elongation", member.name)
        )
        if member.length and not any(member.along):
            found["ε eps strain"] = Meaning(kinds.RATIO, lambda state: stretch(state) / true.length)
    if member.flexibility:
        found["k"] = constant(1 / member.flexibility, kinds.STIFFNESS)
        found["c f"] = constant(member.flexibility, kinds.FLEXIBILITY)
    if member.along.load:
        found["W"] = constant(member.whole_load, kinds.FORCE)
    for letters, (field, kind) in _DATA.items():
        if (value := _datum(analysis.measures, member, field, kind)) is not None:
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
            free = worked(members[owner].initial_deformation, kinds.MOVEMENT)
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
    sizes = {"T": member.thermal, "q": member.drawn_out}
    if member.assembled is not None:
        sizes["0"] = member.assembled * member.flexibility
        vocabulary.add("P F N T", f"{member.name}0", constant(member.assembled, kinds.FORCE))
    for cause, size in sizes.items():
        if size:
            vocabulary.add("δ", member.name + cause, constant(size, kinds.MOVEMENT), LOOSE)


def _name_by_ends(
    vocabulary: Vocabulary, analysis: Analysis, member: Member, aliases: Sequence[str]
) -> None:
    """AB by itself is the force in the bar from A to B."""
    ends = getattr(member.part, "ends", ())
    spellings = {joint.join(way) for way in (ends, ends[::-1]) for joint in ("", "-")}
    name = f"{analysis.FORCE_LETTERS[0]}_{member.name}"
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
    approx, members = analysis.measures.approx, {m.name: m for m in analysis.members}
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
            values = [_datum(analysis.measures, bar, field, kind) for bar in bars]
            heated = [
                value for value in values if value is not None or field in ("area", "E", "EA")
            ]
            if not hasattr(analysis.model, "I") or field == "area":
                name_shared(vocabulary, letters, heated, kind)
    if len(elastic) == 1:
        for letters, meaning in meanings[elastic[0].name].items():
            if letters == analysis.FORCE_LETTERS or letters.startswith("σ"):
                name = vocabulary.add(letters.split()[0], elastic[0].name, meaning)
                vocabulary.spell(name, "σ" if letters[0] == "σ" else "T N F P", [""], LOOSE)
    forces = [f for f in analysis.system.forces if not f.internal and not f.turning]
    moved = [f.initial_deformation for f in forces if f.key[0] != "force"]
    made = [member.misfit for member in analysis.members if member.assembled is None]
    misfits = [size for size in (*moved, *made) if size != 0]
    if len(misfits) == 1:
        negative = analysis.measures.reads_negative(misfits[0])
        name_shared(vocabulary, "Δ gap", [-misfits[0] if negative else misfits[0]], kinds.MOVEMENT)
