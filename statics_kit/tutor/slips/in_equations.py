"""Finding the slips that would explain a false equation."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...beam.results import RIGIDITY
from ...errors import InputError
from ...values.kinds import FORCE, LENGTH, MODULUS, MOMENT
from ..judging.readings import StudentEquation, times, unknowns_used, unsigned
from ..kinds.problem import TutoredProblem
from ..reading.parsing import Node, Parser, walk
from .balances import Balance, Term, factors, residual, slipped
from .catalogue import EQUILIBRIUM, OF_FIT, Slip, explained, ratio_slips

MOST_READINGS = 4
_TIGHTER = 0.6  # a slip must fit better than rounding allows at worst, or many would by chance
_OF_STATICS = {*EQUILIBRIUM, "simple span", "false symmetry"} - {"load left out", "sine for cosine"}
_OF_AREA = ("diameter as radius", "gross area", "tube area")
_EQUATED = {
    "force": Slip("equal forces"),
    "stress": Slip("equal stresses"),
    "elongation": Slip("equal elongations"),
}


def diagnose(
    subject: TutoredProblem, claims: Sequence[StudentEquation]
) -> tuple[str, tuple[str, ...]]:
    """What to say of a false equation, given each way of reading it, and the rules that fit."""
    likely = _likeliest(claims)
    mends = [mend for claim in likely for mend in _telling_mends(subject, claim)]
    if not mends and _varies(claims[0]):
        mends = [mend for claim in likely for mend in _left_out(subject, claim)]
    hint, rules = explained(_slips(subject, likely, [slip for _, slip in mends]))
    culprits = {term.text for term, _ in mends} or {term.text for term in _mendable(likely[0])}
    pointer = f"The term {min(culprits)!r} looks wrong." if len(culprits) == 1 else ""
    return f"{pointer if all(culprits) else ''} {hint}".strip(), rules


def _slips(
    subject: TutoredProblem, likely: Sequence[StudentEquation], of_one_term: list[Slip]
) -> list[Slip]:
    """The surest accounts that there are. A rule that suits the equation's form comes first."""
    first = likely[0]
    of_fit = _is_about_stiffness(first)
    written = [] if of_fit else [against_balances(subject, claim) for claim in likely]
    sure = [slip for found, _ in written for slip in found]
    whole = [slip for claim in likely for slip in _in_slipped_states(subject, claim)]
    if of_fit:
        whole = [slip for slip in whole if slip.rule not in _OF_STATICS]
    elif len(set(first.vocabulary.unknowns_in(first.terms))) > 1 and (sure or _varies(first)):
        # It is plainly an equation of equilibrium, so any other rule that fits does so by chance.
        whole = [slip for slip in whole if slip.rule in (*EQUILIBRIUM, "simple span")]
    if equated := list(_equated(first)):
        whole = [*equated, *(s for s in whole if s.rule.endswith("dropped") or s.rule in OF_FIT)]
    found = [*sure, *whole]
    # A general account of one term adds nothing to a rule that says why it is wrong.
    general = ("term reversed", "power of L") if found and not _varies(first) else ()
    found += [s for s in of_one_term if s.rule not in (*general, *(slip.rule for slip in found))]
    found = found or [slip for _, loose in written for slip in loose]
    return found or [slip for claim in likely for slip in _wrong_case(subject, claim)]


def _is_about_stiffness(claim: StudentEquation) -> bool:
    """Whether it has the marks of compatibility: a modulus, or a length cubed."""
    nodes = list(walk(claim.terms))
    kinds = {claim.vocabulary.kind_of(node) for node in nodes if node.op == "name"}
    powers = [n.parts[1].parts[0] for n in nodes if n.op == "^" and n.parts[1].op == "number"]
    tens = sum(n.op == "number" and n.parts[0].size == 10 for n in nodes)
    cubed = sum(power.size in (3, 4) for power in powers) > tens
    return not _varies(claim) and (cubed or bool(kinds & {MODULUS, RIGIDITY}))


def _equated(claim: StudentEquation) -> Iterator[Slip]:
    """One unknown simply set equal to another of its kind."""
    alone = list(map(unsigned, claim.terms))
    if len(alone) == 2 and all(term.op == "name" for term in alone):
        first, second = (claim.vocabulary.meanings[term.parts[0]].result for term in alone)
        a, b = map(abs, claim.sizes)
        if first and second and first[0] == second[0] and not math.isclose(a, b, rel_tol=0.01):
            yield _EQUATED.get(first[0], Slip("false symmetry", "structure"))


def _likeliest(claims: Sequence[StudentEquation]) -> list[StudentEquation]:
    """The readings that come nearest to being true, without those that differ only in scale."""

    def shares(claim: StudentEquation) -> tuple[float, ...]:
        total = sum(map(abs, claim.sizes)) or 1.0
        return tuple(round(size / total, 9) for size in claim.sizes)

    def distance(claim: StudentEquation) -> float:
        sizes = [abs(size) for size in claim.sizes if size] or [1.0]
        return round(math.log10(max(sizes) / min(sizes)) / 2.5)

    distinct: dict[tuple[object, ...], StudentEquation] = {}
    for claim in claims:
        distinct.setdefault((shares(claim), *claim.xs[:1], len(claim.xs)), claim)
    nearest = min(map(distance, distinct.values()))
    kept = [claim for claim in distinct.values() if distance(claim) == nearest]
    return kept[: MOST_READINGS * (3 if len(claims[0].xs) > 1 else 1)]


def _in_slipped_states(subject: TutoredProblem, claim: StudentEquation) -> Iterator[Slip]:
    """The slips that lead to a solution in which it is true."""
    completed = claim.with_terms([*claim.terms, times(-sum(claim.sizes))])
    # If only its constant is wrong, the fault is in the loads or in the misfits.
    several = len(set(claim.vocabulary.unknowns_in(claim.terms))) > 1 or claim.in_deformations
    law = completed.law[0] if several and subject.degree and not _varies(claim) else ""
    sought = [i for i, term in enumerate(claim.terms) if claim.vocabulary.unknowns_in([term])]
    sought = [i for i in sought if claim.sizes[i]]
    for slip, state in subject.slipped_states:
        if law == "equilibrium" and slip.rule not in (*EQUILIBRIUM, *_OF_AREA):
            continue
        if claim.in_deformations and slip.rule not in OF_FIT:
            continue
        # Slips within an equation of equilibrium are looked for term by term.
        if several and slip.rule in EQUILIBRIUM and slip.rule != "load left out":
            continue
        if claim.holds([state], _TIGHTER):
            sizes = claim.values(state, claim.xs[0])
            # Any factor at all would do on an unknown that the slip makes zero.
            idle = [abs(sizes[i][0]) <= 1e-9 * abs(claim.sizes[i]) for i in sought]
            expected = "load left out" if law == "equilibrium" else "cause ignored"
            bare = len(sought) == 1 and slip.rule in ("wrong contact", "cause ignored")
            if not any(idle) or bare or (law and slip.rule == expected):
                yield slip


def _varies(claim: StudentEquation) -> bool:
    return len(claim.xs) > 1


def _with_term(claim: StudentEquation, i: int, term: Node) -> StudentEquation:
    return claim.with_terms([*claim.terms[:i], term, *claim.terms[i + 1 :]])


def _factors(claim: StudentEquation) -> Iterator[tuple[int, float]]:
    """For each term, the factor on it that would make the equation true."""
    for i, size in enumerate(claim.sizes):
        if size:
            factor = 1 - sum(claim.sizes) / size
            if _with_term(claim, i, times(factor, claim.terms[i])).is_true():
                yield i, factor


def _mendable(claim: StudentEquation) -> Iterator[Node]:
    for i, factor in _factors(claim):
        if _with_term(claim, i, times(factor, claim.terms[i])).valid():
            yield claim.terms[i]


def _telling_mends(subject: TutoredProblem, claim: StudentEquation) -> Iterator[tuple[Node, Slip]]:
    """Changes to one term that make the equation true, and that a known slip would call for."""
    numeric, varies = subject.numeric, _varies(claim)
    unit = claim.evaluate.reading.size_of(LENGTH)
    lengths = [length / unit for length in numeric.lengths()]
    for i, factor in _factors(claim):
        term = claim.terms[i]
        found = list(ratio_slips(abs(factor), 0.004, subject.us, lengths))
        if factor < 0:
            found = [Slip("term reversed", "one term")] if abs(factor + 1) < 0.01 else []
        if varies and any(math.isclose(factor, f) for f in (1 / 2, 2, 1 / 3, 2 / 3, 3 / 2)):
            found.append(Slip("resultant misplaced", "a distributed load"))
        if "pi" in claim.vocabulary.names_in([term]) and math.isclose(
            abs(math.log2(abs(factor) or 1)), 2, rel_tol=0.003
        ):
            found.append(Slip("diameter as radius"))
        for slip in found:
            exact = round(factor) if slip.rule == "term reversed" else _nearest(factor, slip)
            if _with_term(claim, i, times(exact, term)).is_true():
                yield term, slip
    for i, term in enumerate(claim.terms):
        changes = [(Slip("sine for cosine", "a sloping force"), _other_function(term))]
        changes.append((Slip("brackets"), _all_below(term)))
        if varies:
            x = Node("name", ("x",))
            arms = Node("*", (term, x)), times(0.5, Node("*", (term, x)))
            changes += [(Slip("lever arm missing", "a force"), arm) for arm in arms]
        for slip, changed in changes:
            if changed != term and _is_true(_with_term(claim, i, changed)):
                yield term, slip
    for slip, change in (
        (Slip("sine for cosine", "the sloping forces"), _other_function),
        (Slip("brackets"), _all_below),
    ):
        terms = list(map(change, claim.terms))
        if terms != claim.terms and _is_true(claim.with_terms(terms)):
            yield Node("+", ()), slip
    yield from _walls_as_bending(claim)


def _nearest(factor: float, slip: Slip) -> float:
    base = {"power of ten": 10, "feet for inches": 12}.get(slip.rule)
    return base ** round(math.log(factor, base)) if base else factor


def _is_true(claim: StudentEquation) -> bool:
    try:
        return bool(claim.sizes) and claim.is_true()
    except InputError:
        return False


def _changed(node: Node, parts: Sequence[object]) -> Node:
    return node._replace(parts=tuple(parts))


def _other_function(node: Node) -> Node:
    inner = (_other_function(part) if isinstance(part, Node) else part for part in node.parts)
    return _changed(node, list(inner))._replace(
        op={"sin": "cos", "cos": "sin"}.get(node.op, node.op)
    )


def _all_below(node: Node) -> Node:
    """a/b*c as a/(b*c)."""
    node = _changed(node, [_all_below(p) if isinstance(p, Node) else p for p in node.parts])
    if node.op == "*" and node.parts[0].op == "/":
        above, below = node.parts[0].parts
        return Node("/", (above, Node("*", (below, node.parts[1]))), node.text)
    return node


def _left_out(subject: TutoredProblem, claim: StudentEquation) -> Iterator[tuple[Node, Slip]]:
    for slip, text in subject.usual_terms():
        try:
            ((term,),) = Parser(text, claim.vocabulary, None).sides()
        except InputError:
            continue
        if any(_is_true(claim.with_terms([*claim.terms, times(s, term)])) for s in (1, -1)):
            yield Node("+", ()), slip


def _walls_as_bending(claim: StudentEquation) -> Iterator[tuple[Node, Slip]]:
    """M_A with its sign changed, in an equation that has nothing else to have a sign."""
    names = claim.vocabulary.unknowns_in(claim.terms)
    results = [getattr(claim.vocabulary.meanings.get(name), "result", None) for name in names]
    if len(names) == 1 and results[0] and results[0][0] == "reaction_moment":
        for i, term in enumerate(claim.terms):
            mended = _with_term(claim, i, times(-1, term))
            if claim.vocabulary.unknowns_in([term]) and mended.is_true():
                yield term, Slip("wall moment's sense", names[0])


def _wrong_case(subject: TutoredProblem, claim: StudentEquation) -> Iterator[Slip]:
    """A term of superposition that has another standard case's coefficient."""
    if not any(node.op == "^" for node in walk(claim.terms)) or not subject.degree:
        return
    ratios = subject.table_ratios()
    for _, factor in _factors(claim):
        if any(math.isclose(factor, ratio, rel_tol=1e-3) for ratio in ratios):
            yield Slip("wrong formula", "one term")


_ALIKE = 0.006  # factors typed to three figures


def against_balances(
    subject: TutoredProblem, claim: StudentEquation
) -> tuple[list[Slip], list[Slip]]:
    """The slips that turn a usual equation into this one; and looser accounts of one term."""
    space, row = claim.admissible, claim.gradient()
    used = unknowns_used(row)
    if not used or max(used) >= space.count or claim.in_deformations or len(claim.xs) > 1:
        return [], []
    typed = {j: float(row[j] / (space.reach * space.scale[j])) for j in used}
    left, doubt = claim.residual(space.true_state, claim.xs[0])
    sure: list[Slip] = []
    loose: list[Slip] = []
    for balance in subject.numeric.balances(used):
        if not typed.keys() <= factors(balance.terms).keys():
            continue
        sure += _with_twins(balance, typed, left, doubt)
        if len(used) > 1 or used[0] in balance.gives or len(claim.terms) > 2 or balance.moments:
            sure += [slip for slip, terms in slipped(balance) if _fits(terms, typed, left, doubt)]
        loose += _odd_term(claim, balance, typed)
    if all(_is_unknown_times_number(claim, term) for term in claim.terms):  # each shows an arm
        sure = [slip for slip in sure if slip.rule != "lever arm missing"]
    return sure, loose


def _is_unknown_times_number(claim: StudentEquation, term: Node) -> bool:
    parts = sorted(part.op for part in walk([unsigned(term)]))
    return parts == ["*", "name", "number"] and bool(claim.vocabulary.unknowns_in([term]))


def _fits(terms: Sequence[Term], typed: Mapping[int, float], left: float, doubt: float) -> bool:
    scale = _scale(typed, factors(terms))
    return bool(scale) and abs(left - scale * residual(terms)) <= 0.6 * doubt + 1e-9 * abs(left)


def _with_twins(
    balance: Balance, typed: Mapping[int, float], left: float, doubt: float
) -> Iterator[Slip]:
    """The same, where one name stands for two equal forces, as in 2 N cos θ."""
    terms = list(balance.terms)
    for i, term in enumerate(terms):
        others = (t for t in terms if t.force is not None and t.force not in typed)
        twin = next((t for t in others if np.allclose(t[1:3], term[1:3], 1e-9, 0)), None)
        if twin and term.force in typed:
            doubled = [(rule, 2 * factor) for rule, factor in term.mistaken]
            terms[i] = term._replace(factor=2 * term.factor, mistaken=doubled)
            terms[terms.index(twin)] = twin._replace(factor=0.0)
    if terms != list(balance.terms):
        variants = slipped(balance._replace(terms=terms))
        yield from (slip for slip, variant in variants if _fits(variant, typed, left, doubt))


def _scale(typed: Mapping[int, float], true: Mapping[int, float]) -> float:
    """What one equation's factors must be multiplied by to give the other's, if anything."""
    if not typed.keys() <= true.keys():
        return 0.0
    first, *others = (factor / true[j] for j, factor in typed.items())
    return first if all(math.isclose(first, other, rel_tol=_ALIKE) for other in others) else 0.0


def _odd_term(
    claim: StudentEquation, balance: Balance, typed: Mapping[int, float]
) -> Iterator[Slip]:
    """If every term but one is a term of this equation, the one that is left has a wrong factor."""
    true = [term for term in balance.terms if term.size * term.factor]
    sizes = [pair for pair in zip(claim.sizes, claim.forces_by_term(), strict=True) if pair[0]]
    if len(sizes) != len(true) or len(true) < 2:
        return
    # As it is first written down, or else multiplied through by anything.
    natural = 1 / claim.evaluate.reading.size_of(MOMENT if balance.moments else FORCE)
    own = factors(balance.terms)
    others = [factor / own[j] for j, factor in typed.items()] if len(true) > 2 else []
    for scale in (natural, -natural, *others):
        odd = _unmatched([(size / scale, force) for size, force in sizes], true)
        if len(odd) != 1:
            continue
        term = odd[0]
        factor = 0.0 if term.force is None else typed.get(term.force, 0.0)
        if math.isclose(factor, scale * term.factor, rel_tol=_ALIKE):
            continue
        if balance.moments and term.missing != "moment left out":
            if term.force is None and not _shows_another_arm(claim, term, true, scale):
                continue
            spread = "distributed" in term.label
            yield Slip("resultant misplaced" if spread else "wrong lever arm", term.label)
        elif any(rule == "not resolved" for rule, _ in term.mistaken):
            yield Slip("resolved wrongly", term.label)


def _shows_another_arm(
    claim: StudentEquation, load: Term, true: Sequence[Term], scale: float
) -> bool:
    """Whether a load's moment is typed as a product, with the right arm not among its factors.

    Otherwise it could as well be the load that is wrong, or the multiplication.
    """
    others = [scale * term.size * term.factor for term in true if term is not load]
    arm, unit = abs(load.factor), claim.evaluate.reading.size_of(LENGTH)
    for node, size in zip(claim.terms, claim.sizes, strict=True):
        if any(math.isclose(size, other, rel_tol=_ALIKE) for other in others):
            continue
        parts = [part for part in walk([node]) if part.op in ("number", "name")]
        values = [abs(claim.evaluate(part, claim.admissible.true_state)[0]) for part in parts]
        arms = (value * times for value in values for times in (1, unit))
        if len(parts) > 1 and not any(math.isclose(arm, a, rel_tol=_ALIKE) for a in arms):
            return True
    return False


def _unmatched(typed: Sequence[tuple[float, int | None]], terms: Sequence[Term]) -> list[Term]:
    """The true terms that no typed one equals. A number may stand for an unknown already found."""
    left = list(terms)
    for size, force in typed:
        own = (term for term in left if force is None or term.force == force)
        same = (term for term in own if math.isclose(term.size * term.factor, size, rel_tol=_ALIKE))
        if match := next(same, None):
            left.remove(match)
    return left
