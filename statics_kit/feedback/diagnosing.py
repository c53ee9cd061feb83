"""Finding the slip that would explain a false equation."""

from __future__ import annotations

import math

from .claims import Claim
from .parsing import Node, Numeral


def diagnose(claim: Claim) -> str:
    """The one change that would make a false equation a valid one, if there is just one."""
    true, vocabulary = claim.space.true_state, claim.evaluate.vocabulary
    names = [name for name in vocabulary.unknowns_in(claim.terms) if name in vocabulary.meanings]
    negative = frozenset(n for n in names if vocabulary.meanings[n].read(true) < 0)
    claim.evaluate.flipped = negative
    sizes_only = bool(negative) and claim.with_terms(claim.terms).is_true()
    claim.evaluate.flipped = frozenset()
    if sizes_only:
        return (
            "It fits the sizes of the unknowns but not their signs: here tension, elongation, "
            "upward forces and anticlockwise moments are positive."
        )
    values = [value for value, _ in claim.values(true, claim.xs[0])]
    mends: list[tuple[Node, float]] = []
    for i, (term, value) in enumerate(zip(claim.terms, values, strict=True)):
        if value:
            factor = 1 - sum(values) / value
            if claim.with_terms(
                [*claim.terms[:i], _times(factor, term), *claim.terms[i + 1 :]]
            ).valid():
                mends.append((term, factor))
    telling = [(term, slip) for term, factor in mends if (slip := _slip(factor))]
    if len(telling) == 1 or (len(mends) == 1 and not telling):
        term, slip = telling[0] if telling else (mends[0][0], "Check its size.")
        return f"The term {term.text!r} looks wrong. {slip}"
    if telling:
        return f"One term looks wrong. {telling[0][1]}"
    if mends and not vocabulary.unknowns_in([term for term, _ in mends]):
        return "The unknowns' terms are right, so look at the loads."
    unloaded = all(
        vocabulary.unknowns_in([t]) for t, v in zip(claim.terms, values, strict=True) if v
    )
    completed = claim.with_terms([*claim.terms, _times(-sum(values))])
    spare = claim.space.count > len(claim.space.balance)  # otherwise any true equation is valid
    if spare and len(set(names)) > 1 and unloaded and completed.valid():
        return "A term is missing: a load, a misfit or a change of temperature."
    if sum(map(bool, values)) == 2 and (mends or not unloaded):
        return "One term has the wrong size: check the distances and stiffnesses."
    for name in vocabulary.examples[:20]:
        term = Node("name", (name,))
        size = claim.evaluate(term, true)[0]
        if (
            size
            and name not in names
            and claim.with_terms([*claim.terms, _times(-sum(values) / size, term)]).valid()
        ):
            return "A force or a deformation may have been left out."
    return ""


def _times(factor: float, *terms: Node) -> Node:
    number = Node("number", (Numeral(factor, None, 0.0, False),))
    return Node("*", (number, *terms)) if terms else number


def _slip(factor: float) -> str:
    if abs(factor + 1) < 0.01:
        return "Check its sign."
    if abs(factor) < 1e-4 and abs(math.log10(abs(factor) or 1e-99) % 1) > 0.01:
        return "Does it belong in this equation?"
    return "It is out by a power of ten." if is_power_of_ten(factor) else ""


def is_power_of_ten(ratio: float) -> bool:
    power = math.log10(ratio) if ratio > 0 else 0
    return 0 < abs(round(power)) <= 12 and abs(power - round(power)) < 0.003
