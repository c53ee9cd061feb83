"""A symbol meant as the position along a member is never silently solved as a constant."""

import pytest
import sympy
from sympy import pi, sin

import statics_kit as sk

x, z, a, d, k, q, t, A, E, I, L, P, T, W, alpha = sympy.symbols("x z a d k q t A E I L P T W alpha")


def walled(**fields):
    bar = sk.Bar("AB", **{"length": L, "area": A, "E": E, "alpha": alpha, "heat": T, **fields})
    return sk.Axial([bar], fixed=["A", "B"])


def propped(*loads, **fields):
    supports = [sk.Fixed("A", at=0), sk.Roller("B", at=L)]
    loads = loads or [sk.DistributedLoad(q)]
    return sk.Beam(L, supports=supports, loads=loads, **{"E": E, "I": I, **fields})


def triangle(**fields):
    joints = {"A": (0, 0), "B": (L, 0), "C": (0, L)}
    return sk.Truss(joints, ["AB", "BC", "CA"], **fields)


def hung(area):
    rod = sk.Rod("B", at=L, length=L, area=area, E=E)
    return sk.RigidBar(L, [sk.Pin("A", at=0), rod])


FIELDS = [
    ("Bar 'AB', heat", lambda v: walled(heat=v)),
    ("Bar 'AB', area", lambda v: walled(area=v)),
    ("Bar 'AB', E", lambda v: walled(E=v)),
    ("Bar 'AB', alpha", lambda v: walled(alpha=v)),
    ("Bar 'AB', allowable", lambda v: walled(allowable=v)),
    ("Bar 'AB', area|Circle, diameter", lambda v: walled(area=sk.circle(v))),
    ("Rod 'B', area", hung),
    ("Truss, E", lambda v: triangle(E=v)),
    ("Beam, I", lambda v: propped(I=v)),
    ("Beam, E", lambda v: propped(E=v)),
    ("Beam, area", lambda v: propped(area=v)),
    ("Beam, I|Rectangle, depth", lambda v: propped(I=sk.rectangle(t, v))),
    ("Segment, I", lambda v: propped(segments=[sk.Segment(0, L / 2, I=v)])),
    ("DistributedLoad, q", lambda v: propped(sk.DistributedLoad(v))),
    ("DistributedLoad, q", lambda v: propped(sk.DistributedLoad((0, v)))),
    ("TemperatureGradient, difference", lambda v: propped(sk.TemperatureGradient(v, alpha, d))),
    ("TemperatureGradient, depth", lambda v: propped(sk.TemperatureGradient(T, alpha, v))),
]
SHAPES = [k * x**3 / L**3, k * (2 - x / L), k * sympy.exp(-x), 20 + 5 * x, 2 - x / 6, d + k * x]


@pytest.mark.parametrize("value", [lambda x: 2 - x, sympy.Lambda(x, 2 - x), sin])
def test_a_function_is_refused_where_a_value_cannot_vary(value):
    with pytest.raises(sk.InputError, match=r"alpha: .*function of position.*area, EA or heat"):
        walled(alpha=value)


@pytest.mark.parametrize(("where", "build"), FIELDS)
def test_every_field_refuses_a_symbol_for_the_position(where, build):
    for value in SHAPES:
        with pytest.raises(sk.InputError, match=f"^({where}): .*function of position"):
            build(value)


def test_the_refusal_says_what_to_write():
    with pytest.raises(sk.InputError, match=r"lambda x:.*another letter"):
        sk.DistributedLoad(q * x / L)
    with pytest.raises(sk.InputError, match=r"lambda x:.*another letter"):
        walled(heat=30 * x)


def test_it_is_refused_with_units_too():
    with pytest.raises(sk.InputError, match="function of position"):
        walled(length="2 m", heat=(20 + 5 * x) * sk.units.delta_degC)


@pytest.mark.parametrize(
    ("given", "area"),
    [
        *((area, area) for area in (x, 2 * x, A - x, 100 - x, (A - x) / 2, A * x, pi * x**2 / 4)),
        (sk.circle(x), pi * x**2 / 4),
        (sk.rectangle(x, 2 * x), 2 * x**2),
        (sk.tube(d, x), pi * (d**2 - x**2) / 4),
        (sk.tube(d, d - 2 * x), pi * x * (d - x)),
        (sk.tube(80, 80 - 2 * x), pi * x * (80 - x)),
    ],
)
def test_x_may_be_an_unknown_size(given, area):
    assert sympy.simplify(walled(area=given).solve().force["AB"] + E * area * alpha * T) == 0


def test_x_may_be_an_unknown_temperature_or_position():
    assert walled(heat=x).solve().stress["AB"] == -E * alpha * x
    assert walled(heat=-x).solve().stress["AB"] == E * alpha * x
    prop = propped(sk.PointLoad(P, at=x)).solve()
    assert sympy.simplify(prop.reaction["B"] - P * x**2 * (3 * L - x) / (2 * L**3)) == 0
    bars = [sk.Bar("AC", length=x, area=A, E=E), sk.Bar("CB", length=L - x, area=A, E=E)]
    split = sk.Axial(bars, fixed=["A", "B"], loads={"C": P}).solve()
    assert sympy.simplify(split.force["CB"] + P * x / L) == 0
    assert "constant" not in repr(prop) + repr(split)


def test_a_model_that_shows_x_to_be_an_unknown_may_use_it_anywhere():
    solution = propped(sk.PointLoad(P, at=x), I=I * (2 - x / L)).solve()
    assert sympy.simplify(solution.reaction["B"] - P * x**2 * (3 * L - x) / (2 * L**3)) == 0
    assert "x is taken as a constant" in repr(solution)


@pytest.mark.parametrize(
    ("model", "letter"),
    [
        (propped(sk.DistributedLoad(q * sin(pi * z / L))), "z"),
        (propped(sk.DistributedLoad(q * z / L)), "z"),
        (propped(I=I * (2 - a / L)), "a"),
        (walled(heat=T * z**3 / L**3), "z"),
        (walled(area=1 + x), "x"),
    ],
    ids=range(5),
)
def test_a_doubtful_symbol_is_said_to_be_a_constant(model, letter):
    solution = model.solve()
    working = solution.working()
    for text in (repr(model), repr(solution), solution._repr_html_(), repr(working)):
        assert text.count(f"{letter} is taken as a constant") == 1
    assert f"{letter} is taken as a constant" in working.to_markdown(figures=False)


def test_ordinary_symbols_draw_no_remark():
    loads = [sk.DistributedLoad(w) for w in (W / L, q + W / L, q * sympy.cos(a), z)]
    for model in (*map(propped, loads), walled(area=x), walled(heat=2 * t)):
        assert "taken as a constant" not in repr(model.solve())
