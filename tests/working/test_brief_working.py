"""A brief working is short, is true, and stands without the full one."""

import re

import pytest

import statics_kit as sk
from statics_kit.maths.algebra import Expr, Symbol, symbols_in
from statics_kit.maths.typeset import typeset
from statics_kit.working.document import EquationLine, Figure, Sentence

from .. import random_models, symbolic_models
from ..live_views import text_of
from ..syllabus import c1, m2, m4, panel, propped, r1, roof, side_by_side
from ..truth import assert_true

BARS = ["compatibility", "flexibility", "stiffness"]
BEAMS = ["superposition", "flexibility", "integration"]


def lines(working, kind):
    return [line for step in working.steps for line in step.lines if isinstance(line, kind)]


def answers(working):
    chains = (chain for chain in lines(working, EquationLine) if chain.answer)
    return [(chain.sides[0], chain.sides[-1], chain.note) for chain in chains]


def letters(chain):
    return {symbol for side in chain.sides for symbol in symbols_in(side)}


def introduced(working):
    """The symbols that a sentence names, or that an equation gives a formula or a value for."""
    parts = (part for line in lines(working, Sentence) for part in line.parts)
    named = {symbol for part in parts if isinstance(part, Expr) for symbol in symbols_in(part)}
    firsts = (chain.sides[0] for chain in lines(working, EquationLine) if len(chain.sides) > 1)
    return named | {first for first in firsts if isinstance(first, Symbol)}


def assert_stands_alone(full, brief):
    chains, text = lines(brief, EquationLine), repr(brief)
    assert [chain.tag for chain in chains if chain.tag] == list(
        range(1, 1 + sum(bool(chain.tag) for chain in chains))
    )
    for words, cited in _citations(brief).items():  # a number points where it did in full
        assert cited <= _citations(full).get(words, cited)
    used = set().union(*map(letters, chains))
    before_check = type(full)([step for step in full.steps if step.title != "Check"])
    names = [
        {s.name for s in found} for found in (used, introduced(before_check), introduced(brief))
    ]
    assert names[0] & names[1] <= names[2]
    assert [_text(*a[:2]) for a in answers(brief)] == [_text(*a[:2]) for a in answers(full)]
    assert sum(bool(c.bound) for c in chains) == sum(
        bool(c.bound) for c in lines(full, EquationLine)
    )
    assert text.count("Assume") == repr(full).count("Assume")
    assert text.count("⚠") == repr(full).count("⚠")
    assert bool(lines(brief, Figure)) == bool(lines(full, Figure))
    assert not any(step.lines[-1].leads_on for step in brief.steps if _ends_in_words(step))
    if len(lines(brief, Figure)) < len(lines(full, Figure)):
        assert not re.search(r"[Pp]icture|dashed|sketch", text)


def _ends_in_words(step):
    return isinstance(step.lines[-1], Sentence)


def _text(*sides):
    return " = ".join(map(typeset, sides))


def _citations(working):
    """The equations that each wording refers to. One that is not yet written raises KeyError."""
    written, cited = {}, {}
    for line in lines(working, EquationLine | Sentence):
        if isinstance(line, EquationLine):
            written[line.tag] = _text(line.sides[0], line.sides[-1])
            continue
        words = "".join(part for part in line.parts if isinstance(part, str))
        assert not re.search(r" \(\d+\)", words)  # a number in the words could not be changed
        found = {written[part] for part in line.parts if isinstance(part, int)}
        cited.setdefault(re.sub(r"\d+", "", words), set()).update(found)
    return cited


def check(solution, *method, **options):
    brief = solution.working(*method, **options, brief=True)
    assert_stands_alone(solution.working(*method, **options), brief)
    assert_true(brief, exact=solution.model.unit_system.is_symbolic)
    return brief


USUAL = [
    *((problem, method, {}) for problem in (r1, c1) for method in BARS),
    (m2, "compatibility", {}),
    (m2, "stiffness", {}),
    *((propped, method, {}) for method in BEAMS),
    (roof, "joints", {}),
    (roof, "sections", {"cut": ["DE", "DC", "AC"]}),
    (panel, "unit load", {"joint": "D", "direction": "x"}),
]


@pytest.mark.parametrize(("problem", "method", "options"), USUAL)
def test_a_usual_problem_fits_in_25_lines(problem, method, options):
    assert len(repr(check(problem().solve(), method, **options)).splitlines()) <= 25


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    ("make", "methods"),
    [
        (random_models.axial, BARS),
        (random_models.rigid_bar, BARS),
        (random_models.beam, BEAMS),
        (random_models.truss, [None, "stiffness"]),
    ],
)
def test_random_structures(make, methods, seed):
    for attempt in range(seed * 100, seed * 100 + 50):
        try:
            solution = make(attempt, random_models.si, one_way=0.3 * (seed % 2)).solve()
        except sk.MechanismError:
            continue
        for method in methods:
            check(solution, method)
        return
    pytest.fail("no stable structure")


@pytest.mark.parametrize("make", [symbolic_models.axial, symbolic_models.beam])
def test_in_symbols(make):
    check(make(1).solve())


def test_a_slack_wire_is_assumed_and_then_proved_from_lines_that_are_there():
    brief = check(m4("500 lb").solve())
    proof = next(
        chain for chain in lines(brief, EquationLine) if chain.bound and chain.bound[0] == "≤"
    )
    worked_out = {c.sides[0] for c in brief.steps[-1].lines if isinstance(c, EquationLine)}
    assert "long is slack" in repr(brief).splitlines()[0]
    assert letters(proof) <= worked_out


def test_a_warning_is_kept_from_a_sentence_and_from_a_table():
    bar = {"length": "1 m", "area": "10 mm^2", "E": "200 GPa", "allowable": "100 MPa"}
    assert "⚠" in repr(check(side_by_side("5 kN", rod=bar).solve()))
    # AC and BD carry 7.07 and the sides 5, so a limit of 6 on the diagonals fails them alone.
    assert repr(check(panel(allowable=6).solve())).count("⚠") == 2


def test_every_notation_sets_it():
    brief = r1().solve().working(brief=True)
    assert brief.to_markdown().count("<img") in (1, 2)
    assert r"\Rightarrow" in brief.to_latex() and "⇒" in brief.to_markdown(figures=False)
    assert "Check" not in repr(brief)


def test_live_takes_it_as_an_option_or_a_menu():
    view = sk.live(r1, P=("10 kN", "60 kN"), brief=[False, True])
    assert "Check" in text_of(view)
    view.set(brief=True)
    assert "Check" not in text_of(view) and "80.79" in text_of(view)
    assert "Check" not in text_of(sk.live(r1, P=("10 kN", "60 kN"), brief=True))


def test_it_is_true_or_false():
    with pytest.raises(sk.InputError, match="brief: give True or False, not 'yes'"):
        r1().solve().working(brief="yes")
