"""The flexibility method: release the redundants, then make the cuts close."""

from __future__ import annotations

from collections.abc import Iterable

from ...expressions.algebra import add, substitute
from ...mechanics.release import Release
from ...models.members import Gap
from ..sheet.elimination import Elimination
from ..sheet.relations import state
from ..sheet.writing import Working
from ..statements.axial import AxialWriter
from ..statements.redundants import member_release
from ..statements.released import ReleasedAxial, ReleasedRigidBar
from ..statements.rigid_bar import RigidBarWriter
from ..statements.writer import Writer, in_words
from .cases import Cases
from .compatibility import five_steps
from .one_redundant import by_two_cases


def by_flexibility(writer: Writer, redundants: str | Iterable[str] | None = None) -> Working:
    release = member_release(writer, redundants)
    if len(release.redundants) == 1:
        if isinstance(writer, AxialWriter):
            if redundants is None:
                release = _at_a_gap(writer, release)
            return by_two_cases(ReleasedAxial(writer, release))
        if isinstance(writer, RigidBarWriter) and ReleasedRigidBar.suits(writer, release):
            return by_two_cases(ReleasedRigidBar(writer, release))
    return _in_general(writer, release)


def _at_a_gap(writer: Writer, release: Release) -> Release:
    """A closed gap is the natural release: the bars first pass each other, and are pushed back."""
    for j, member in writer.members.items():
        if isinstance(member.part, Gap) and release.unit[0].forces[j] != 0:
            return member_release(writer, [writer.force[j].name])
    return release


def by_unit_cases(writer: Writer, redundants: str | Iterable[str] | None = None) -> Working:
    """The general form, with Δ_10 and f_11, however few the redundants."""
    return _in_general(writer, member_release(writer, redundants))


def _in_general(writer: Writer, release: Release) -> Working:
    return by_cases(Cases(writer, release)) if release.redundants else five_steps(writer)


def by_cases(cases: Cases) -> Working:
    writer, sheet, unknowns = cases.writer, cases.sheet, cases.unknowns
    plural = "s" if len(unknowns) > 1 else ""
    sheet.step(f"Choose the redundant{plural}")
    writer.assume()
    balance = writer.count_redundants()
    sheet.say(
        "Take ",
        *in_words(unknowns),
        f" as the redundant{plural}. Release {'them' if plural else 'it'}, and what is left is "
        "stable and determinate.",
    )
    if cases.cancels():
        sheet.say(
            "It is close to being a mechanism, though, so large numbers will nearly cancel. By "
            "hand, keep more figures than are shown here, or release something else."
        )
    sheet.step("Solve the released structure")
    cases.tabulate()
    sheet.step(f"Displacement{plural} at the release{plural}")
    conditions = cases.conditions()

    sheet.step("Compatibility")
    sheet.say(
        f"Together, the loads and the redundant{plural} must restore what was released:", briefly=()
    )
    relations = []
    for letters, right, kind in conditions:
        numbers = substitute(
            letters, lambda s: None if s in unknowns else cases.shown(s.value, s.kind)
        )
        sheet.equation(letters, right)
        relations.append(cases.cleared(state(sheet, numbers, right, kind, unknowns)))
    Elimination(sheet, writer.announce).solve(relations)

    sheet.step("Superpose")
    sheet.say(
        "Every other force is its value under the loads, plus its share of each redundant:",
        briefly=(),
    )
    for j in cases.forces:
        if j not in cases.release.redundants:
            P = writer.force[j]
            shares = [
                sheet.signed(unit.forces[j], P.kind / X.kind) * sheet.number(X.value, X.kind)
                for X, unit in zip(unknowns, cases.release.unit, strict=True)
            ]
            summed = add([sheet.signed(cases.release.loaded.forces[j], P.kind), *shares])
            writer.announce(P, [summed, sheet.number(sheet.evaluate(summed), P.kind)])
    writer.stresses()
    cases.conclude()
    writer.check(balance)
    if not writer.conditions():
        writer.check_fit(relations[0])
    return sheet.finish()
