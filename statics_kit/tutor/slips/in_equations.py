"""Finding the slips that would explain a false equation.

There are three ways to find one. The equation may be true of the structure as a slip would solve
it. It may come true once one of its terms is mended. Or it may be one of the usual equations of
equilibrium, with a slip in it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...beam.results import RIGIDITY
from ...errors import InputError
from ...values.kinds import FORCE, LENGTH, MODULUS, MOMENT, STRESS
from ..judging.student_equation import StudentEquation, times, unknowns_used, unsigned
from ..kinds.problem import TutoredProblem
from ..reading.parsing import Node, Parser, walk
from .catalogue import Role, Slip, explained, ratio_slips
from .solving import Balance, Term, factors, residual, slipped

MOST_READINGS = 4
_TIGHTER = 0.6  # a slip must fit better than rounding allows at worst, or many would by chance
_ALIKE = 0.006  # factors typed to three figures
_FAINT = 0.01  # a term that is this much of the largest is all but lost in the rounding
_DIVISORS = (2, 3, 4, 5, 6, 12, 24, 3 / 2, 4 / 3, 1 / 2)  # by which a wrong integral is too large
_MISPLACED = (1 / 2, 2, 1 / 3, 2 / 3, 3 / 2)  # ratios of a resultant's true arm to a wrong one
_EQUATED = {"force": "equal forces", "stress": "equal stresses", "elongation": "equal elongations"}

Readings = Sequence[StudentEquation]  # the ways to read one equation, in various units and signs


class Mend(NamedTuple):
    """An equation with a slip undone. The `culprit` is the text of the one term that changed."""

    slip: Slip
    equation: StudentEquation
    culprit: str = ""


def diagnose(
    problem: TutoredProblem, readings: Readings, accepted: Sequence[StudentEquation]
) -> tuple[str, tuple[str, ...]]:
    """Return what to say of a false equation, and the names of the rules that fit it.

    The student's `accepted` equations of compatibility rule out the slips that would break them.
    """
    likely = _likeliest(readings)
    mends = [mend for each in likely for mend in _changed_terms(problem, each) if _works(mend)]
    mends += [mend for each in readings for mend in _as_forces(problem, each) if _works(mend)]
    if not mends and _varies(readings[0]):
        mends = [mend for each in likely for mend in _added_terms(problem, each) if _works(mend)]
    slips, favoured = _surest(problem, likely, [mend.slip for mend in mends], accepted)
    if all(map(_has_a_faint_term, likely)):  # what seems left out is there, but far too small
        slips = [slip for slip in slips if not slip.has(Role.VANISHING)]
    is_number = _is_answer(likely[0]) and all(likely[0].sizes)
    hint, rules = explained(slips, favoured=favoured, bare=is_number)
    culprits = {mend.culprit for mend in mends} or _suspect_terms(likely[0])
    if len(culprits) == 1 and all(culprits) and "units mixed" not in rules:
        hint = f"The term {culprits.pop()!r} looks wrong. {hint}"
    return hint.strip(), rules


def _likeliest(readings: Readings) -> Readings:
    """Keep the readings whose terms are most alike in size, as they are in the right units."""

    def spread(equation: StudentEquation) -> int:
        sizes = [abs(size) for size in equation.sizes if size] or [1.0]
        return round(math.log10(max(sizes) / min(sizes)) / 2.5)

    distinct: dict[object, StudentEquation] = {}  # without those that differ only in scale
    for equation in readings:
        total = sum(map(abs, equation.sizes)) or 1.0
        shares = tuple(round(size / total, 9) for size in equation.sizes)
        distinct.setdefault((shares, equation.xs[0], len(equation.xs)), equation)
    least = min(map(spread, distinct.values()))
    kept = [equation for equation in distinct.values() if spread(equation) == least]
    return kept[: MOST_READINGS * (3 if _varies(readings[0]) else 1)]


def _surest(
    problem: TutoredProblem, likely: Readings, mended: list[Slip], accepted: Readings
) -> tuple[list[Slip], list[str]]:
    """Return the slips that suit the equation's form, and the rules that give it term for term."""
    first = likely[0]
    is_answer = _is_answer(first)
    others = accepted if is_answer else ()  # a new relation may bring in a slip of its own
    whole = [slip for equation in likely for slip in _slipped_solutions(problem, equation, others)]
    sure: list[Slip] = []  # those that turn a usual equation into this one
    loose: list[Slip] = []  # those that only account for its one odd term
    if _holds_stiffness(first):
        whole = [slip for slip in whole if not slip.has(Role.NO_STIFFNESS)]
    else:
        matches: list[tuple[int, Slip]] = []
        for comparison in map(Comparison, likely):
            for balance in comparison.candidates(problem):
                matches += comparison.slips(balance)
                loose += comparison.odd_term(balance)
        nearest = min((remoteness for remoteness, _ in matches), default=0)
        sure = [slip for remoteness, slip in matches if remoteness == nearest]
        # If it is plainly one of equilibrium, any other rule that fits does so by chance.
        several = _has_several_unknowns(first)
        if several and _varies(first):
            whole = [s for s in whole if s.has(Role.EQUILIBRIUM) or s.rule == "simple span"]
        elif several and sure:
            whole = [s for s in whole if s.rule == "simple span"]
        elif (sure or loose) and not (several or is_answer):
            whole = [s for s in whole if sure and s.rule in ("simple span", "redundant ignored")]
    if equated := _equated(first):
        whole = [equated, *(s for s in whole if s.has(Role.DROPS_A_FACTOR | Role.IN_DEFORMATIONS))]
    found = sure + whole
    if found and not _varies(first):  # these say why a term is wrong, which is better
        mended = [slip for slip in mended if not slip.has(Role.GENERAL)]
    named = {slip.rule for slip in found}
    found += [slip for slip in mended if slip.rule not in named]
    if not (found or loose) and any(_has_another_coefficient(problem, each) for each in likely):
        return [Slip("wrong formula", "one term")], []
    shows_no_working = is_answer or (equated and problem.degree)
    return found or loose, [] if shows_no_working else [slip.rule for slip in sure]


# The form of an equation.


def _varies(equation: StudentEquation) -> bool:
    """Whether it holds the position x."""
    return len(equation.xs) > 1


def _has_several_unknowns(equation: StudentEquation) -> bool:
    return len(set(equation.vocabulary.unknowns_in(equation.terms))) > 1


def _is_answer(equation: StudentEquation) -> bool:
    """Whether it only gives the value of one unknown, and so does not show how it was found."""
    terms = [unsigned(term) for term in equation.terms]
    unknown = [term for term in terms if equation.vocabulary.unknowns_in([term])]
    return len(terms) <= 2 and [term.op for term in unknown] == ["name"] and not _varies(equation)


def _has_a_faint_term(equation: StudentEquation) -> bool:
    """Whether a term is so much smaller than another that it might as well be missing."""
    largest = max(map(abs, equation.sizes))
    is_faint = any(1e-9 * largest < abs(size) < _FAINT * largest for size in equation.sizes)
    return is_faint and not _varies(equation)


def _holds_stiffness(equation: StudentEquation) -> bool:
    """Whether it has the marks of compatibility: a modulus, or a length to the power 3 or 4."""
    nodes = list(walk(equation.terms))
    kinds = {equation.vocabulary.kind_of(node) for node in nodes if node.op == "name"}
    powers = sum(node.op == "^" and _is_number(node.parts[1], 3, 4) for node in nodes)
    tens = sum(_is_number(node, 10) for node in nodes)  # 10^3 is no length
    return not _varies(equation) and (powers > tens or MODULUS in kinds or RIGIDITY in kinds)


def _is_number(node: Node, *sizes: int) -> bool:
    return node.op == "number" and node.parts[0].size in sizes


def _equated(equation: StudentEquation) -> Slip | None:
    """Return the slip, if one unknown is simply set equal to another of its kind."""
    terms = [unsigned(term) for term in equation.terms]
    if [term.op for term in terms] != ["name", "name"]:
        return None
    first, second = (equation.vocabulary.meanings[term.parts[0]].result for term in terms)
    a, b = map(abs, equation.sizes)
    if not (first and second) or first[0] != second[0] or math.isclose(a, b, rel_tol=0.01):
        return None
    return Slip(_EQUATED[first[0]]) if first[0] in _EQUATED else Slip("false symmetry", "structure")


# The structure as a slip would solve it.


def _slipped_solutions(
    problem: TutoredProblem, equation: StudentEquation, others: Readings
) -> Iterator[Slip]:
    """Yield the slips that lead to a solution in which the equation and the `others` are true."""
    terms, sizes = equation.terms, equation.sizes
    sought = [i for i, t in enumerate(terms) if sizes[i] and equation.vocabulary.unknowns_in([t])]
    several = _has_several_unknowns(equation) or equation.in_deformations
    law = ""  # that which it would be, with the right constant term
    if several and problem.degree and not _varies(equation):
        law = equation.with_terms([*terms, times(-sum(sizes))]).law[0]
    spoils_the_constant = "load left out" if law == "equilibrium" else "cause ignored"
    for slip, state in problem.slipped_states:
        if law == "equilibrium" and not slip.has(Role.EQUILIBRIUM | Role.AREA):
            continue
        if equation.in_deformations and not slip.has(Role.IN_DEFORMATIONS):
            continue
        if several and slip.has(Role.EQUILIBRIUM) and slip.rule != "load left out":
            continue  # a `Comparison` looks for those, term by term
        if not equation.holds([state], _TIGHTER):
            continue
        if not slip.has(Role.AREA) and not all(other.holds([state]) for other in others):
            continue
        # A slip that makes an unknown zero fits any equation in it, so it needs more evidence.
        values = equation.values(state, equation.xs[0])
        zeroes_an_unknown = any(abs(values[i][0]) <= 1e-9 * abs(sizes[i]) for i in sought)
        explains_the_zero = len(sought) == 1 and slip.has(Role.LEAVES_ZERO)
        if not zeroes_an_unknown or explains_the_zero or (law and slip.rule == spoils_the_constant):
            yield slip


# Mending a term.


def _works(mend: Mend) -> bool:
    try:
        return bool(mend.equation.sizes) and mend.equation.is_true()
    except InputError:
        return False


def _with_term(equation: StudentEquation, i: int, term: Node) -> StudentEquation:
    return equation.with_terms([*equation.terms[:i], term, *equation.terms[i + 1 :]])


def _scaled(equation: StudentEquation, i: int, factor: float) -> StudentEquation:
    return _with_term(equation, i, times(factor, equation.terms[i]))


def _mending_factors(equation: StudentEquation) -> Iterator[tuple[int, float]]:
    """Yield the place of each term that some factor would mend, with that factor."""
    for i, size in enumerate(equation.sizes):
        if size:
            factor = 1 - sum(equation.sizes) / size
            if _scaled(equation, i, factor).is_true():
                yield i, factor


def _suspect_terms(equation: StudentEquation) -> set[str]:
    """Return the text of each term on which a factor would give equilibrium or compatibility."""
    found = _mending_factors(equation)
    return {equation.terms[i].text for i, factor in found if _scaled(equation, i, factor).valid()}


def _has_another_coefficient(problem: TutoredProblem, equation: StudentEquation) -> bool:
    """Whether a term has the coefficient of some other case in the table of deflections."""
    if not problem.degree or not any(node.op == "^" for node in walk(equation.terms)):
        return False
    found = [factor for _, factor in _mending_factors(equation)]
    return any(math.isclose(a, b, rel_tol=1e-3) for a in found for b in problem.table_ratios())


def _changed_terms(problem: TutoredProblem, equation: StudentEquation) -> Iterator[Mend]:
    """Yield the equation with each known slip undone, whether or not that makes it true."""
    terms, vocabulary = equation.terms, equation.vocabulary
    unit = equation.evaluate.reading.size_of(LENGTH)
    lengths = [length / unit for length in problem.numeric.lengths()]
    for i, factor in _mending_factors(equation):
        found = ratio_slips(factor, 0.004, problem.us, lengths)
        if abs(factor + 1) < 0.01:
            found[Slip("term reversed", "one term")] = -1
        if _varies(equation) and equation.has_deformation:  # a slope or a deflection
            found |= {Slip("integration"): 1 / n for n in _DIVISORS if _alike(factor, 1 / n)}
        elif _varies(equation) and any(math.isclose(factor, f) for f in _MISPLACED):
            found[Slip("resultant misplaced", "a distributed load")] = factor
        is_fourfold = math.isclose(abs(math.log2(abs(factor) or 1)), 2, rel_tol=0.003)
        if is_fourfold and "pi" in vocabulary.names_in([terms[i]]):
            found[Slip("diameter as radius")] = factor
        for slip, exact in found.items():
            yield Mend(slip, _scaled(equation, i, exact), terms[i].text)

    swapped = [_throughout(term, _other_function) for term in terms]
    bracketed = [_throughout(term, _all_below) for term in terms]
    for i, term in enumerate(terms):
        changes = [(Slip("sine for cosine", "a sloping force"), swapped[i])]
        changes.append((Slip("brackets"), bracketed[i]))
        if _varies(equation):
            moment, no_arm = Node("*", (term, Node("name", ("x",)))), "lever arm missing"
            changes += [(Slip(no_arm, "a force"), new) for new in (moment, times(0.5, moment))]
        for slip, new in changes:
            if new != term:
                yield Mend(slip, _with_term(equation, i, new), term.text)
    if swapped != terms:
        yield Mend(Slip("sine for cosine", "the sloping forces"), equation.with_terms(swapped))
    if bracketed != terms:
        yield Mend(Slip("brackets"), equation.with_terms(bracketed))

    # If a wall's moment is the only unknown, no other sign can show which convention is meant.
    names = vocabulary.unknowns_in(terms)
    meaning = vocabulary.meanings.get(names[0]) if len(names) == 1 else None
    if meaning and meaning.result and meaning.result[0] == "reaction_moment":
        i = next(i for i, term in enumerate(terms) if vocabulary.unknowns_in([term]))
        yield Mend(Slip("wall moment's sense", names[0]), _scaled(equation, i, -1), terms[i].text)


def _as_forces(problem: TutoredProblem, equation: StudentEquation) -> Iterator[Mend]:
    """Yield an equation in several stresses with each of them standing for its member's force."""
    kinds = {m.kind for m in equation.vocabulary.meanings_in(equation.terms) if not m.known}
    if kinds == {STRESS} and _has_several_unknowns(equation) and not _equated(equation):
        size_of = equation.evaluate.reading.size_of
        for i, j in enumerate(equation.forces_by_term()):
            if j in problem.members:
                area = problem.numeric.members[j].area or 0
                equation = _scaled(equation, i, area * size_of(STRESS) / size_of(FORCE))
        yield Mend(Slip("stresses added"), equation)


def _throughout(node: Node, change: Callable[[Node], Node]) -> Node:
    """Apply a change to every part of a term, from the inside out."""
    parts = [_throughout(part, change) if isinstance(part, Node) else part for part in node.parts]
    return change(node._replace(parts=tuple(parts)))


def _other_function(node: Node) -> Node:
    return node._replace(op={"sin": "cos", "cos": "sin"}.get(node.op, node.op))


def _all_below(node: Node) -> Node:
    """Read a/b*c as a/(b*c)."""
    if node.op == "*" and node.parts[0].op == "/":
        above, below = node.parts[0].parts
        return Node("/", (above, Node("*", (below, node.parts[1]))), node.text)
    return node


def _added_terms(problem: TutoredProblem, equation: StudentEquation) -> Iterator[Mend]:
    """Yield an equation in x with each term that is often left out, on either side."""
    for slip, text in problem.usual_terms():
        try:
            ((term,),) = Parser(text, equation.vocabulary, None).sides()
        except InputError:
            continue
        for sign in (1, -1):
            yield Mend(slip, equation.with_terms([*equation.terms, times(sign, term)]))


# The usual equations of equilibrium.


class Comparison:
    """A student's equation, to be set beside the usual equations of equilibrium.

    `typed` is its factor on each unknown force, and is empty if it is not in forces alone. `left`
    is what is left over with the true forces put in, of which rounding could explain `doubt`.
    """

    def __init__(self, equation: StudentEquation) -> None:
        self.equation = equation
        states, row = equation.admissible, equation.gradient()
        used = unknowns_used(row)
        if equation.in_deformations or _varies(equation) or max(used, default=0) >= states.count:
            used = []
        self.typed = {j: float(row[j] / (states.reach * states.scale[j])) for j in used}
        self.left, self.doubt = equation.residual(states.true_state, equation.xs[0])

    def candidates(self, problem: TutoredProblem) -> list[Balance]:
        """Return the usual equations that hold all of its unknowns."""
        usual = problem.numeric.balances(list(self.typed)) if self.typed else []
        return [balance for balance in usual if self.typed.keys() <= factors(balance.terms).keys()]

    def slips(self, balance: Balance) -> Iterator[tuple[int, Slip]]:
        """Yield the slips that turn a usual equation into the student's, each after its remoteness.

        That is 1 for a section and not a joint, and 2 more if numbers must stand for unknowns.
        """
        terms, paired = self.equation.terms, balance._replace(terms=self._with_twins(balance.terms))
        variants = list(slipped(paired)) if paired.terms != list(balance.terms) else []
        # A bare value for one force could have come from anywhere.
        is_bare = len(self.typed) == 1 and len(terms) <= 2
        if not is_bare or balance.moments or min(self.typed) in balance.gives:
            variants += slipped(balance)
        sizes = zip(self.equation.sizes, self.equation.forces_by_term(), strict=True)
        numbers = sum(1 for size, force in sizes if size and force is None)
        for slip, variant in variants:
            is_ruled_out = slip.rule == "lever arm missing" and all(map(self._has_an_arm, terms))
            if not is_ruled_out and self._is_multiple_of(variant):
                # The loads (None) and each unnamed force need a number, or the two agree by chance.
                lacking = {t.force for t in variant if t.size * t.factor} - self.typed.keys()
                if lacking == {None} or len(lacking) <= numbers:
                    yield balance.is_section + 2 * bool(lacking - {None}), slip

    def _has_an_arm(self, term: Node) -> bool:
        """Whether a term is an unknown times a number."""
        parts = sorted(part.op for part in walk([unsigned(term)]))
        is_product = parts == ["*", "name", "number"]
        return is_product and bool(self.equation.vocabulary.unknowns_in([term]))

    def _is_multiple_of(self, terms: Sequence[Term]) -> bool:
        """Whether the student's equation is the sum of these terms, times something."""
        true = factors(terms)
        if not self.typed.keys() <= true.keys():
            return False
        scale, *others = (factor / true[j] for j, factor in self.typed.items())
        allowed = _TIGHTER * self.doubt + 1e-9 * abs(self.left)
        same_constant = abs(self.left - scale * residual(terms)) <= allowed
        return same_constant and all(_alike(scale, other) for other in others)

    def _with_twins(self, usual: Sequence[Term]) -> list[Term]:
        """Return some terms with one name standing for two equal forces, as in 2 N cos θ."""
        terms = list(usual)
        for i, term in enumerate(terms):
            if term.force not in self.typed:
                continue
            for k, twin in enumerate(terms):
                is_unnamed = twin.force is not None and twin.force not in self.typed
                pairs = (twin.size, twin.factor), (term.size, term.factor)
                if is_unnamed and np.allclose(*pairs, rtol=1e-9, atol=0):
                    doubled = [(rule, 2 * factor) for rule, factor in term.mistaken]
                    terms[i] = term._replace(factor=2 * term.factor, mistaken=doubled)
                    terms[k] = twin._replace(factor=0.0)
                    break
        return terms

    def odd_term(self, balance: Balance) -> Iterator[Slip]:
        """Yield a slip for the one term of a usual equation that is not among the student's."""
        equation, own = self.equation, factors(balance.terms)
        true = [term for term in balance.terms if term.size * term.factor]
        if len(true) < 2 or len(true) != np.count_nonzero(equation.sizes):
            return
        # It may be as it is first written down, or multiplied through by anything.
        natural = 1 / equation.evaluate.reading.size_of(MOMENT if balance.moments else FORCE)
        others = [factor / own[j] for j, factor in self.typed.items()] if len(true) > 2 else []
        for scale in (natural, -natural, *others):
            odd = self._unmatched(true, scale)
            if len(odd) != 1:
                continue
            term = odd[0]
            if term.force in self.typed and _alike(self.typed[term.force], scale * term.factor):
                continue
            if balance.moments and term.missing != "moment left out":
                if term.force is not None or self._shows_another_arm(term, true, scale):
                    rule = "resultant misplaced" if term.is_distributed else "wrong lever arm"
                    yield Slip(rule, term.label)
            elif "not resolved" in dict(term.mistaken):
                yield Slip("resolved wrongly", term.label)

    def _unmatched(self, true: Sequence[Term], scale: float) -> list[Term]:
        """Return the true terms that none of the student's equals, once multiplied by `scale`."""
        left = list(true)
        for size, force in zip(self.equation.sizes, self.equation.forces_by_term(), strict=True):
            for term in left:
                # A number may stand for an unknown that has already been found.
                if force in (None, term.force) and _alike(scale * term.size * term.factor, size):
                    left.remove(term)
                    break
        return left

    def _shows_another_arm(self, load: Term, true: Sequence[Term], scale: float) -> bool:
        """Whether a load's moment is typed as a product, with the right arm not among its factors.

        Otherwise it could as well be the load that is wrong, or the multiplication.
        """
        equation, arm = self.equation, abs(load.factor)
        others = [scale * term.size * term.factor for term in true if term is not load]
        unit, state = equation.evaluate.reading.size_of(LENGTH), equation.admissible.true_state
        for node, size in zip(equation.terms, equation.sizes, strict=True):
            parts = [part for part in walk([node]) if part.op in ("number", "name")]
            if len(parts) > 1 and not any(_alike(size, other) for other in others):
                values = [abs(equation.evaluate(part, state)[0]) for part in parts]
                if not any(_alike(arm, value) or _alike(arm, value * unit) for value in values):
                    return True
        return False


def _alike(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_ALIKE)
