"""Users' names stay text in every output, and mathematics is bracketed so that it reads truly."""

import html
import random
import re
import warnings
from xml.etree import ElementTree

import pytest
import sympy
from sympy.parsing import sympy_parser

import statics_kit as sk
from statics_kit.drawing.scene import Scales
from statics_kit.maths.algebra import Number, Symbol, substitute
from statics_kit.maths.evaluation import to_sympy
from statics_kit.maths.notations import MATHML, merged
from statics_kit.maths.typeset import typeset
from statics_kit.values.kinds import RATIO
from statics_kit.working.rendering import as_html

from .. import random_models
from ..syllabus import c1, propped
from ..truth import assert_true

NAMES = ["<b>", "a_b$", "100%", "鋼", "}{\\x", "\"'&amp;", "$x^2$"]


def structures(name):
    stiff = {"length": 1, "area": 1, "E": 1}
    supports, load = (
        [sk.Pin("A", 0), sk.Rod(name, 1, **stiff), sk.Rod("C", 2, **stiff)],
        [sk.PointLoad(1, 2)],
    )
    yield sk.RigidBar(2, supports, load)
    yield sk.Beam(2, 1, 1, supports, load)
    yield sk.Axial(
        [sk.Bar(name, ("A", name), **stiff), sk.Bar("c", ("A", name), **stiff)], ["A"], {name: 1}
    )
    yield sk.Truss(
        {"A": (0, 0), "B": (2, 0), name: (1, 1)},
        ["AB", ("A", name), ("B", name)],
        {"A": "pin", "B": "roller"},
        {name: (0, -1)},
    )


@pytest.mark.parametrize("name", NAMES)
def test_a_name_is_shown_as_that_text(name):
    for model in structures(name):
        solution = model.solve()
        working = solution.working()
        assert_true(working)
        assert name in [
            node.text for node in ElementTree.fromstring(solution.drawing().to_svg()).iter()
        ]
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # a machine may have no CJK font
            figure = solution.plot()
            assert figure._repr_png_()
        assert name in [
            text.get_text()
            for axes in figure.axes
            for text in axes.texts
            if not text.get_parse_math()
        ]
        for page in (solution._repr_html_(), as_html(working.steps, Scales())):
            assert "<b>" not in page and name in html.unescape(re.sub("<[^>]*>", "", page))
        assert "<b>" not in working.to_markdown()
        latex = re.sub(r"(?m)^% Figure.*$|\\[\\{}$%&_#]", "", working.to_latex())
        assert (
            latex.count("{") == latex.count("}") and "%" not in latex and latex.count("$") % 2 == 0
        )


def test_working_symbols_never_clash_with_the_users():
    clash, P = sympy.Symbol("P_a"), sympy.Symbol("P")
    bars = [sk.Bar(name, "AB", length=1, area=1, E=E) for name, E in (("a", 1), ("b", 2))]
    working = sk.Axial(bars, ["A"], {"B": clash + P}).solve().working()
    assert_true(working, exact=True)
    assert clash not in working.values and "P′_a" in repr(working)


def test_brackets_keep_the_meaning():
    """Read the typeset text back with SymPy's parser. The text is ours, never a user's."""
    rng = random.Random(0)
    letters = [Symbol(letter, "", 1.0, RATIO, name=letter) for letter in "abc"]

    def build(depth):
        if not depth:
            size = rng.choice([2, -3, 5])
            return rng.choice([*letters, Number(size, RATIO, size)])
        first, second = build(depth - 1), build(rng.randrange(depth))
        return rng.choice(
            [
                lambda: first + second,
                lambda: first - second,
                lambda: first * second,
                lambda: first / second,
                lambda: -first,
                lambda: first**2,
            ]
        )()

    rules = (*sympy_parser.standard_transformations, sympy_parser.implicit_multiplication)
    for _ in range(300):
        swap = build(1)
        expr = substitute(
            build(3), lambda symbol, swap=swap: swap if symbol is letters[0] else None
        )
        at = dict(zip(sympy.symbols("a b c"), (7, 11, 17), strict=True))
        (mathml,) = _maths_in(f"<math>{merged(typeset(expr, MATHML))}</math>")
        for text in (typeset(expr), mathml):
            text = text.replace("−", "-").replace("²", "**2 ").replace("\u2009", " ")
            read = sympy_parser.parse_expr(
                re.sub(r"(?<=[abc]) *\(", "*(", text), transformations=rules
            )
            assert read.subs(at) == to_sympy(expr).subs(at), text


def _from_mathml(node):
    """Read MathML back as a browser lays it out: fractions and powers have exactly two parts."""
    parts = [_from_mathml(child) for child in node]
    if node.tag in ("mfrac", "msup", "msub", "msubsup"):
        assert len(parts) == (3 if node.tag == "msubsup" else 2), ElementTree.tostring(node)
        return {"mfrac": " (({})/({})) ", "msup": "{}**{} "}.get(node.tag, "{}_{}").format(*parts)
    return (node.text or "") + "".join(parts)


def _maths_in(page):
    found = re.findall(
        "<math>.*?</math>", page.replace("</math><math>", "").replace(" form=infix", "")
    )
    return [_from_mathml(ElementTree.fromstring(text)) for text in found]


def test_mathml_keeps_its_fractions_and_powers():
    text = " ".join(_maths_in(as_html(c1().solve().working().steps))).replace("\u00a0", " ")
    assert "((−3.75 kN)/(1257 mm²))" in text and "(40 mm)**2" in text
    for seed in range(6):
        for make in (random_models.axial, random_models.rigid_bar, random_models.truss):
            assert _maths_in(
                as_html(make(seed, random_models.si).solve().working("stiffness").steps)
            )
    for method in ("integration", "superposition"):
        assert _maths_in(as_html(propped().solve().working(method).steps))
