"""Equations of equilibrium as a learner would write them, term by term, and with one slip each."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from .catalogue import Slip

SOUGHT = -1  # stands for the shear or moment at a cut, which is not among the system's forces

# The slips that a learner may make in every term, with the words for those terms.
_REPEATED = {
    "moment left out": "each wall's moment",
    "lever arm missing": "each force",
    "sine for cosine": "the sloping bars",
    "not resolved": "each sloping force",
    "moment not resolved": "each sloping force",
}


class Term(NamedTuple):
    """A force times its lever arm, its direction cosine, or just its sign."""

    label: str
    size: float  # the load, or the true value of the unknown
    factor: float
    force: int | None = None  # which unknown it is
    missing: str = "load left out"  # the rule that leaves it out
    mistaken: Sequence[tuple[str, float]] = ()  # rules, each with the factor that it gives
    is_distributed: bool = False  # it is the resultant of a distributed load


class Balance(NamedTuple):
    """Terms that sum to zero."""

    terms: Sequence[Term]
    gives: Collection[int]  # the unknowns that a learner would find from it, knowing the others
    moments: bool = False
    # If it is solved together with compatibility: a load that upsets this equation and no other.
    push: Mapping[int, float] | None = None


def factors(terms: Sequence[Term]) -> dict[int, float]:
    """Return the factor of each unknown that is in an equation."""
    return {term.force: term.factor for term in terms if term.force is not None and term.factor}


def residual(terms: Sequence[Term]) -> float:
    """Return what is left over with the true forces put in."""
    return sum(term.size * term.factor for term in terms)


def slipped(balance: Balance) -> Iterator[tuple[Slip, list[Term]]]:
    """Yield an equation with one slip: in one term, or in every term that invites it."""
    terms = [term for term in balance.terms if term.factor]
    everywhere: dict[str, dict[int, float]] = {}  # each rule's wrong factors, by term
    for i, term in enumerate(terms):
        for rule, factor in ((term.missing, 0.0), ("term reversed", -term.factor), *term.mistaken):
            if abs(factor - term.factor) > 1e-9 * abs(term.factor):
                yield Slip(rule, term.label), _changed(terms, {i: factor})
                everywhere.setdefault(rule, {}).setdefault(i, factor)
    for rule, label in _REPEATED.items():
        if len(everywhere.get(rule, {})) > 1:
            yield Slip(rule, label), _changed(terms, everywhere[rule])
    # The loads may keep their lever arms while the unknowns lose theirs.
    arms = everywhere.get("lever arm missing", {})
    of_unknowns = {i: factor for i, factor in arms.items() if terms[i].force is not None}
    if len(of_unknowns) > 1:
        yield Slip("lever arm missing", "each force"), _changed(terms, of_unknowns)


def _changed(terms: Sequence[Term], changes: Mapping[int, float]) -> list[Term]:
    return [t._replace(factor=changes[i]) if i in changes else t for i, t in enumerate(terms)]


def values_from(balance: Balance, force: int) -> Iterator[tuple[Slip, float]]:
    """Yield what each slip in an equation makes of one unknown, if the others are right."""
    for slip, terms in slipped(balance):
        own = next((term for term in terms if term.force == force), None)
        if own and own.factor:
            yield slip, own.size - residual(terms) / own.factor
