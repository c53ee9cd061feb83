"""A learner's answers and equations."""

import contextlib
import random
import re

import pytest
import sympy

import statics_kit as sk

from .. import random_models as models
from ..syllabus import c1, m2, m4, panel, propped, r1, roof

q, L, E, I, P, a = sympy.symbols("q L E I P a")


@pytest.mark.parametrize("answer", ["80.8 kN", "80792 N", "18.2 kip", "81 kN", 80.5 * sk.units.kN])
def test_right_answers_in_any_units(answer):
    assert r1().solve().check(force={"steel": answer})


@pytest.mark.parametrize(
    ("model", "answer", "hint"),
    [
        (r1(), {"force": {"steel": "-80.8 kN"}}, "sign"),
        (r1(), {"force": {"steel": "80.8 N"}}, "power of ten"),
        (r1(), {"force": {"steel": "37.1 kN"}}, "swapped"),
        (r1(), {"force": {"steel": "48 kN"}}, "without regard to stiffness"),
        (r1(), {"force": {"steel": "81.7 kN"}}, "Close"),
        (r1(), {"force": {"steel": 80.8}}, "needs a unit"),
        (r1(), {"force": {"steel": "80.8 MPa"}}, "not a force"),
        (c1(), {"force": {"copper": "-7.5 kN"}}, "without regard to stiffness"),
        (c1(), {"stress": {"copper": "-0.746 MPa"}}, "diameter as a radius"),
        (c1(), {"displacement": {"plate": "-0.0199 mm"}}, "diameter as a radius"),
        (c1(), {"displacement": {"plate": "-0.796 mm"}}, "power of ten"),
        (m2(), {"force": {"steel": "-296.3 kN"}}, "the gap at aluminium is ignored"),
        (m2(), {"force": {"steel": "-400 kN"}}, "which gaps close"),
        (m4("500 lb"), {"force": {"long": "-26.7 lb"}}, "wires stay taut"),
        (propped(gap="50 mm"), {"reaction": {"B": "22.5 kN"}}, "the gap at B is ignored"),
        (roof(), {"reaction": {"B": (3, 7.87)}}, "sign"),
    ],
)
def test_a_wrong_answer_is_diagnosed_and_not_revealed(model, answer, hint):
    solution = model.solve()
    feedback = solution.check(**answer)
    assert not feedback and hint in repr(feedback)
    ((what, given),) = answer.items()
    if "unit" not in hint and "not a" not in hint:
        assert not re.search(r"\d\d|\d\.\d", repr(feedback)), (what, given)


def test_unanswered_never_raises_and_never_passes():
    solution = r1().solve()
    for feedback in (
        solution.check(force={"steel": ...}),
        solution.check(),
        solution.check_equation("..."),
        solution.check_equation(),
        sk.check(None, 3),
    ):
        assert not feedback and "○" in repr(feedback)
    assert not solution.check(force={"steel": "80.8 kN", "bronze": ...})


def test_formulas_are_checked_as_formulas():
    solution = propped(q, L, E, I).solve()
    assert solution.check(reaction={"B": q * L - 5 * L * q / 8, "A": 0.625 * q * L})
    assert not solution.check(reaction={"B": 3 * q * L**2 / 8})
    assert not solution.check(reaction={"B": sympy.Rational(376, 1000) * q * L})


def two_loads():
    loads = [sk.PointLoad("100 kN", "3 m"), sk.PointLoad("1 kN", "1 m")]
    return sk.Beam("6 m", supports=[sk.Pin("A", 0), sk.Roller("B", "6 m")], loads=loads)


def walls():
    bars = [
        sk.Bar(name, name, length=length, area=1, E=1) for name, length in (("AC", 1), ("CB", 3))
    ]
    return sk.Axial(bars, ["A", "B"], {"C": 8})


def test_a_formula_in_x_must_hold_all_along():
    x = sympy.Symbol("x")
    assert propped().solve().check(moment={x: 37.5 * x - 45 - 5 * x**2})
    solution = two_loads().solve()
    assert solution.check(moment={x: solution.moment(x)})
    assert "only part of the span" in repr(solution.check(moment={x: 50.83 * x}))
    assert "just left of a jump" in repr(solution.check(shear={"1 m": "50.8 kN"}))


EQUATIONS = [
    (r1, "P_steel(0.8 m) + P_bronze(2.4 m) = (48 kN)(3.2 m)", "equilibrium"),
    (r1, "Ps + 3 Pb = 192 000", "equilibrium"),
    (r1, "3.2 R_A + 2.4 F_steel + 0.8 T_bronze = 0", "equilibrium"),
    (r1, "850 mm² × σ_steel + 3 × 650 mm² × σ_bronze = 192 kN", "equilibrium"),
    (r1, "δ_steel/0.8 = δ_bronze/2.4", "compatibility"),
    (r1, "Ps/Pb = 2.18", "compatibility"),
    (
        r1,
        "3*Ps*L_steel/(A_steel*E_steel) = Pb*2400/(650*82x10^3)*1e-6*1000*1000/1000",
        "compatibility",
    ),
    (r1, "P_steel = 80.8 kN", "true"),
    (r1, "Ps + Pb = 117.9 kN", "true"),
    (r1, "delta_s = Ps L_s/(A_s E_s)", "true"),
    (r1, "Ps + 3 Pb = 192 m", "false"),
    (r1, "Ps + 1e9 = 1e9", "false"),
    (r1, "Ps = Pb", "false"),
    (r1, "ΣM_A = 0: 0.8Ps + 2.4Pb = 48 x 3.2", "equilibrium"),
    (r1, "ΣF_y = Ay + Ps + Pb - P = 0", "equilibrium"),
    (r1, "δs = 1/3 δb", "compatibility"),
    (r1, "δs = ⅓δb", "compatibility"),
    (r1, "0.8Ps + 2.4Pb = 153.6 N m", "false"),
    (c1, "ε_copper = ε_iron", "compatibility"),
    (propped, "M_A + R_B L = 1/2qL^2", "equilibrium"),
    (propped, "M = R_A x - M_A - q<x - 0>^2/2", "equilibrium"),
    (propped, "EI v'' = R_B (L - x) - q (L - x)^2/2", "equilibrium"),
    (propped, "δ_B = 0", "compatibility"),
    (two_loads, "6 R_B = 100*3 + 1*1", "equilibrium"),
    (two_loads, "6 R_B = 100*3", "false"),
    (two_loads, "6 R_B = 100*3 + 1*2", "false"),
    (m2, "delta_steel = delta_aluminium - 0.1 mm", "compatibility"),
    (m2, "delta_steel = delta_aluminium", "false"),
    (m2, "u_plate = delta_steel", "compatibility"),
    (propped, "M_A + R_B*6 m = 10 kN/m * 6 m * 3 m", "equilibrium"),
    (propped, "M(x) = R_B (6 - x) - 10 (6 - x)^2/2", "equilibrium"),
    (propped, "M(6 m) = 0", "equilibrium"),
    (propped, "v_B = 0", "compatibility"),
    (propped, "v'(0) = 0", "compatibility"),
    (propped, "R_B*6^3/3EI = 10*6^4/8EI", "compatibility"),
    (propped, "R_B - 22.5 kN = 0", "true"),
    (propped, "v(3 m) = 0", "false"),
    (roof, "N_AC + N_AD cos(30°) = 0", "equilibrium"),
    (roof, "R_A + F_DA*sin(30) = 0", "equilibrium"),
    (roof, "N_DC = 0", "equilibrium"),
    (roof, "N_AC + N_AD sin(30°) = 0", "false"),
    (panel, "d_AB + d_BC + d_CD + d_DA = sqrt(2) (d_AC + d_BD)", "compatibility"),
    (panel, "N_AC = -N_BD", "true"),
]


@pytest.mark.parametrize(("problem", "text", "kind"), EQUATIONS)
def test_the_kind_of_an_equation(problem, text, kind):
    feedback = problem().solve().check_equation(text)
    assert feedback.kind == kind, feedback
    assert bool(feedback) == (kind != "false")


def test_the_slips_in_circulation_are_caught():
    fixed = [sk.Fixed("A", 0), sk.Fixed("B", L)]
    for model, text, words in [
        (r1(), "Ps + 3 Pb = 19200", "'19200' looks wrong. It is out by a power of ten"),
        (r1(), "Ps - 3Pb = 192", "bronze is given the wrong sign"),
        (r1(), "Ps + 2 Pb = 192 kN", "'2 Pb' looks wrong"),
        (r1(P), "Ps + 3 Pb = P", "'P' looks wrong"),
        (
            propped(q, L, E, I),
            "M(x) = qLx - R_B x - qL^2/2 - R_B L - qx^2/2",
            "'R_B L' looks wrong. That is what you get if one term is given the wrong sign",
        ),
        (
            sk.Beam(L, E, I, fixed, [sk.DistributedLoad(q, 0, a)]),
            "M_B = -q a^3 (4L^2 - 3a)/(12 L^2)",
            "not true",
        ),
        (roof(), "N_AC*1.55 = R_A*2", "AC has the wrong lever arm"),
        (m2(), "P_steel - P_aluminium = 400 kN", "wrong sign"),
    ]:
        feedback = model.solve().check_equation(text)
        assert feedback.kind == "false" and words in repr(feedback), feedback


@pytest.mark.parametrize(
    ("problem", "texts", "sufficient", "repeated"),
    [
        (r1, ["Ps + 3Pb = 192", "3 ds = db"], True, ()),
        (r1, ["Ps + 3Pb = 192", "0.8Ps + 2.4Pb = 153.6"], False, (1,)),
        (r1, ["Ps + 3Pb = 192", "R_A + Ps + Pb = 48", "0.8 R_A - 1.6 Pb + 115.2 = 0"], False, (2,)),
        (r1, ["3 ds = db", "Pb = 0.459 Ps"], False, (1,)),
        (propped, ["R_A + R_B = 60", "M_A + 6 R_B = 180", "v_B = 0"], True, ()),
        (propped, ["R_A + R_B = 60", "M_A + 6 R_B = 180"], False, ()),
        (r1, ["Ps + 3Pb = 192; 3 ds = db"], True, ()),
        (walls, ["R_A + R_B + P = 0", "R_A*1/EA = R_B*3/EA"], True, ()),
        (propped, ["R_A + R_B = 60", "v_B = 0"], False, ()),
        (propped, ["v'(0) = 0", "theta_A = 0"], False, (1,)),
        (
            lambda: m4("500 lb"),
            ["P_short + P_middle = 500 lb", "d_short = d_middle + 0.12 in"],
            True,
            (),
        ),
    ],
)
def test_several_equations(problem, texts, sufficient, repeated):
    feedback = problem().solve().check_equation(*texts)
    assert all(verdict.kind in ("equilibrium", "compatibility") for verdict in feedback.verdicts), (
        feedback
    )
    assert (feedback.sufficient, feedback.repeated, bool(feedback)) == (
        sufficient,
        repeated,
        sufficient,
    )


def true_equations(solution):
    """Terms that sum to zero, written from the model's data: (law, [(coefficient, name)])."""
    model = solution.model
    if isinstance(model, sk.Axial):
        for point in model.points:
            terms = [
                (1 if bar.ends[0] == point else -1, f"P_{bar.name}")
                for bar in model.bars
                if point in bar.ends
            ]
            yield (
                "equilibrium",
                [
                    *terms,
                    *[(1, f"R_{point}")] * (point in solution.reaction),
                    (model.loads[point], "1"),
                ],
            )
        for bar in model.bars:
            yield (
                "compatibility",
                [
                    (1, f"delta_{bar.name}"),
                    (bar.misfit or 0, "1"),
                    (1, f"u_{bar.ends[0]}"),
                    (-1, f"u_{bar.ends[1]}"),
                ],
            )
    elif isinstance(model, sk.Truss):
        for joint in model.joints.keys() - model.supports.keys():
            for axis in range(2):
                terms = [(model.loads.get(joint, (0, 0))[axis], "1")]
                for bar in (bar for bar in model.bars if joint in bar.ends):
                    here, there = model.joints[joint], model.joints[bar.ends[bar.ends[0] == joint]]
                    length = ((there[0] - here[0]) ** 2 + (there[1] - here[1]) ** 2) ** 0.5
                    terms.append(((there[axis] - here[axis]) / length, f"N_{bar.name}"))
                yield "equilibrium", terms
    else:
        for origin in (0.3, 2.1):
            terms = [(s.at - origin, f"R_{s.name}") for s in model.supports]
            terms += [(1, f"M_{name}") for name in solution.reaction_moment]
            yield "equilibrium", [*terms, (-model.loads[0].P * (model.loads[0].at - origin), "1")]
        for rod in (s for s in model.supports if isinstance(s, sk.Rod)):
            yield (
                "compatibility",
                [
                    (1, f"delta_{rod.name}"),
                    (rod.misfit or 0, "1"),
                    (1 if rod.anchored == "above" else -1, f"v_{rod.name}"),
                ],
            )


def value_of(solution, name):
    letter, _, owner = name.partition("_")
    source = {
        "P": "force",
        "N": "force",
        "R": "reaction",
        "M": "reaction_moment",
        "delta": "elongation",
    }
    return 1 if name == "1" else getattr(solution, source.get(letter, "displacement"))[owner]


def one_load(make, seed):
    model = make(seed)
    if isinstance(model, sk.Beam):
        return sk.Beam(8, model.E, model.I, model.supports, model.loads[:1], model.hinges)
    return (
        sk.RigidBar(4, model.supports, model.loads[:1]) if isinstance(model, sk.RigidBar) else model
    )


@pytest.mark.parametrize(
    "make", [models.axial, models.rigid_bar, models.beam, lambda s: models.truss(s, spare=1)]
)
def test_rescaled_and_recombined_equations_pass_and_perturbed_ones_fail(make):
    rng, tried = random.Random(5), 0

    def typed(terms):
        cut = rng.randint(1, len(terms))
        sides = [
            [f"({sign * c:.5g})*{name}" for c, name in side]
            for sign, side in ((1, terms[:cut]), (-1, terms[cut:]))
        ]
        return " = ".join(" + ".join(side) or "0" for side in sides)

    for seed in range(14):
        with contextlib.suppress(sk.MechanismError):
            solution = one_load(make, seed).solve()
            equations = list(true_equations(solution))
            for law in sorted({law for law, _ in equations}):
                group = sorted((terms for other, terms in equations if other == law), key=str)
                scale = 10 ** rng.uniform(-3, 3)
                weights = [scale * rng.choice([-2, 1, 3]), scale * rng.choice([0, 0.37])]
                terms = [
                    (w * c, name)
                    for w, eq in zip(weights, rng.sample(group * 2, 2), strict=True)
                    for c, name in eq
                    if w * c
                ]
                rng.shuffle(terms)
                assert solution.check_equation(typed(terms)).kind == law, typed(terms)
                sizes = [abs(c * value_of(solution, name)) for c, name in terms]
                if max(sizes) > 0:
                    k = sizes.index(max(sizes))
                    terms[k] = (terms[k][0] * rng.choice([-1, 0.9, 1.1, 10]), terms[k][1])
                    assert solution.check_equation(typed(terms)).kind == "false", typed(terms)
                    tried += 1
    assert tried >= 10


@pytest.mark.parametrize(
    "text",
    [
        "Ps = 9**9**9",
        "Ps = 10^(10^10)",
        "(" * 200 + "Ps" + ")" * 200 + "=1",
        "-" * 500 + "Ps=1",
        "Ps=" + "1+" * 9999,
        "Ps/0 = 1",
        "Ps = (-1)^0.5",
        "Ps",
        "1 = 1",
        "Ps = lambda: 0",
        "Ps.__class__ = 1",
        "Ps = 1e999",
        "v(99) = 0 m",
        42,
        "Ps = \x00",
        "Ps = 1 2",
    ],
)
def test_unreadable_text_gets_a_message(text):
    feedback = r1().solve().check_equation(text)
    assert feedback.kind in ("unreadable", "false") and not feedback
    assert feedback.kind == "unreadable" or text == "v(99) = 0 m"  # that can be read in millimetres


def test_text_is_never_run(tmp_path):
    mark = tmp_path / "ran"
    for text in (f"Ps = __import__('pathlib').Path('{mark}').touch()", f"open('{mark}', 'w') = Ps"):
        assert r1().solve().check_equation(text).kind == "unreadable"
        assert not r1().solve().check(force={"steel": text})
    assert not mark.exists()
    assert "<script>" not in r1().solve().check(force={"steel": "<script>"})._repr_html_()


@pytest.mark.parametrize("problem", [r1, propped])
def test_random_text_never_raises(problem):
    rng, solution = random.Random(2), problem().solve()
    pieces = [
        *"0123 ()+-*/^=.,x√[]'°²",
        "R_A",
        "Ps",
        "v(",
        "M(",
        "kN",
        " m",
        "sin",
        "sqrt(",
        "e9",
        "10^",
        "_",
        "EI",
    ]
    kinds = {
        solution.check_equation(
            "R_A" + "".join(rng.choices(pieces, k=rng.randint(1, 6))) + rng.choice(["", "=1"])
        ).kind
        for _ in range(600)
    }
    assert {"unreadable", "false"} <= kinds
