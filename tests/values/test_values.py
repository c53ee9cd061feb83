"""What people type, and what must be refused."""

import math
import random

import numpy as np
import pint
import pytest
import sympy

import statics_kit as sk
from statics_kit.values.figures import figure

from ..syllabus import r1

TYPED = [
    ("−5 kN", -5, "kN"),
    ("–5 kN", -5, "kN"),
    ("- 5kN", -5, "kN"),
    ("1,2 m", 1.2, "m"),
    ("0,125 m", 0.125, "m"),
    ("1.200,5 mm", 1200.5, "mm"),
    ("1,200.5 mm", 1200.5, "mm"),
    ("29,000,000 psi", 29e6, "psi"),
    ("1,500 lb", 1500, "lbf"),
    ("200 000 MPa", 2e5, "MPa"),
    ("200\u202f000\u00a0MPa", 2e5, "MPa"),
    ("7/8 in", 0.875, "in"),
    ("1 1/2 in", 1.5, "in"),
    ("1-1/2 in", 1.5, "in"),
    ("1½ in", 1.5, "in"),
    ("-1 1/2 in", -1.5, "in"),
    ("3 ft 6 in", 42, "in"),
    ("-3 ft 6 1/2 in", -42.5, "in"),
    ("3'-6\"", 42, "in"),
    ("3′ 6″", 42, "in"),
    ("1500 lb", 1500, "lbf"),
    ("40 kips", 40, "kip"),
    ("2 k/ft", 2, "kip/ft"),
    ("500 plf", 500, "lbf/ft"),
    ("48 KN", 48, "kN"),
    ("48 kn", 48, "kN"),
    ("205 Gpa", 205, "GPa"),
    ("70 mpa", 70, "MPa"),
    ("70 N/mm2", 70, "MPa"),
    ("850 mm2", 850, "mm**2"),
    ("850 mm²", 850, "mm**2"),
    ("1.0 in.^2", 1, "in**2"),
    ("2 sq in", 2, "in**2"),
    ("40e6 mm⁴", 4e7, "mm**4"),
    ("12 kNm", 12, "kN*m"),
    ("12 kN-m", 12, "kN*m"),
    ("12 kN·m", 12, "kN*m"),
    ("12 kN.m", 12, "kN*m"),
    ("12 Nm", 12, "N*m"),
    ("12 kip-ft", 12, "kip*ft"),
    ("12 ft-lb", 12, "lbf*ft"),
    ("5 kNm2", 5, "kN*m**2"),
    ("29x10^6 psi", 29e6, "psi"),
    ("29 × 10⁶ psi", 29e6, "psi"),
    ("11.7×10⁻⁶ /°C", 11.7e-6, "1/K"),
    ("11.7e-6 /°C", 11.7e-6, "1/K"),
    ("6.5e-6 per deg F", 6.5e-6 * 1.8, "1/K"),
    ("30 °C", 30, "K"),
    ("30 ℃", 30, "K"),
    ("50 degF", 50 / 1.8, "K"),
    ("3 kilonewtons", 3, "kN"),
]


@pytest.mark.parametrize(("text", "size", "unit"), TYPED)
def test_typed_value(text, size, unit):
    assert sk.quantity(text).m_as(unit) == pytest.approx(size, rel=1e-12)


@pytest.mark.parametrize(
    "text",
    [
        "9**9**9 m",
        "1" * 5000 + " m",
        "2 50 mm",
        "1,2,3 m",
        "1 3/2 in",
        "1/0 m",
        "5 m + 3 m",
        "m",
        "",
        "nan m",
        "inf kN",
        "1e400 m",
        "1e-400 m",
        "5 mn",
        "4 kN/m m",
        "--5 kN",
        "5 m^99",
        "__import__('os')",
        "3 m 5 cm",
    ],
)
def test_unreadable_text_is_refused(text):
    with pytest.raises(sk.InputError):
        sk.quantity(text)


def test_a_lone_comma_group_in_si_offers_both_readings():
    with pytest.raises(sk.InputError, match=r"1200 or 1\.2;"):
        sk.quantity("1,200 mm")


def test_random_text_gives_a_value_or_an_input_error():
    rng = random.Random(1)
    pieces = [
        *"0129 .,/^*-+()e'\"°²⁶½xkNmM_",
        "in",
        "ft",
        "deg",
        "Pa",
        "10^",
        "lb",
        "per",
        "dB",
        "%",
    ]
    outcomes = set()
    for _ in range(4000):
        try:
            value = sk.quantity(
                rng.choice("1259") + "".join(rng.choices(pieces, k=rng.randint(0, 5)))
            )
            outcomes.add(math.isfinite(value.magnitude))
        except sk.InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"E": "205 mm"}, "Rod 'wire', E: .* not a modulus"),
        ({"area": "-5 mm^2"}, "Rod 'wire', area: .* greater than zero"),
        ({"area": 0}, "Rod 'wire', area: .* greater than zero"),
        ({"length": math.nan}, "Rod 'wire', length: .* not a finite"),
        ({"length": True}, "Rod 'wire', length: .* not a value"),
        ({"length": -sympy.Symbol("L")}, "Rod 'wire', length: .* greater than zero"),
        ({"length": sk.circle(1)}, "Rod 'wire', length"),
        ({"heat": "30 °C"}, "Rod 'wire', alpha"),
        ({"only": "tenson"}, "Did you mean 'tension'"),
        ({"anchored": "under"}, "Rod 'wire', anchored"),
    ],
)
def test_a_bad_field_is_named(fields, message):
    with pytest.raises(sk.InputError, match=message):
        sk.Rod("wire", at=0, **fields)


@pytest.mark.parametrize("load", ["500 kg", 500 * sk.units.kg, "2 tonne"])
def test_a_mass_is_not_a_load(load):
    with pytest.raises(sk.InputError, match="Multiply by g"):
        sk.PointLoad(load, at=0)


@pytest.mark.parametrize(("outer", "inner"), [("40 mm", "50 mm"), ("2 in", "50.8 mm"), (1, 2)])
def test_a_bore_must_be_smaller_than_its_tube(outer, inner):
    with pytest.raises(sk.InputError, match="Tube, inner"):
        sk.tube(outer, inner)


def test_a_bare_number_beside_units_is_named():
    with pytest.raises(sk.InputError, match="PointLoad, P: 48 has no unit"):
        r1(P=48)
    assert r1(P=0).solve().force["steel"].magnitude == 0


def test_quantities_from_another_registry_and_numpy_numbers():
    other = pint.UnitRegistry()
    assert sk.PointLoad(1500 * other.lb, at=0).P.m_as("N") == pytest.approx(6672.33, abs=0.01)
    assert sk.Rod("a", 0, heat=other.Quantity(30, "degC"), alpha="1e-5/K").heat.m_as("K") == 30
    assert sk.PointLoad(np.int64(3), at=np.float32(0.5)).at == 0.5


def test_results_come_in_the_system_that_was_written():
    def hanger(load, area):
        return sk.Axial([sk.Bar("a", "AB", area=area)], ["A"], {"B": load}).solve().stress["a"]

    assert str(hanger("2 kN", "10 mm^2")) == "200 MPa"
    assert str(hanger("2 kips", "0.5 in^2")) == "4 ksi"
    assert str(hanger("2000 lb", "0.5 in^2")) == "4000 psi"
    assert hanger(2, 0.5) == pytest.approx(4.0, rel=1e-12)


def test_a_symbol_may_carry_a_unit():
    P = sympy.Symbol("P")
    assert r1(P * sk.units.kN, "0.8 m").solve().force["steel"].subs(P, 48) == pytest.approx(
        80_792 / 4, rel=1e-5
    )


def test_sections():
    d = sympy.Symbol("d")
    assert sympy.pi * d**4 / 64 == sk.circle(d).I
    assert sk.tube(4, 2).area == pytest.approx(3 * math.pi)
    assert sk.rectangle("100 mm", "0.2 m").I.m_as("mm**4") == pytest.approx(100 * 200**3 / 12)


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (44999.98, "45\u202f000"),
        (1.0, "1"),
        (-0.0, "0"),
        (0.00068871, "0.0006887"),
        (999.96, "1000"),
        (999_999, "1×10⁶"),
        (-2.5e-7, "−250×10⁻⁹"),
        (1234.56, "1235"),
    ],
)
def test_figures(number, text):
    assert figure(number) == text


def test_a_printed_quantity_can_be_typed_back():
    for text in ("−13 870 psi", "11.7e-6 /°C", "2.5e9 kN·m²", "0.3 mm/kN"):
        assert sk.quantity(str(sk.quantity(text))) == sk.quantity(text)


def test_a_bare_symbol_in_a_sum_is_told_what_to_type():
    a, length = sympy.Symbol("a", positive=True), sk.quantity("4 m")
    for mixed in (lambda: a - length, lambda: length + 2 * a, lambda: length - a):
        with pytest.raises(sk.InputError, match=r"a = a \* sk.quantity\('1 m'\)"):
            mixed()
    with pytest.raises(sk.InputError, match=r"a = a \* sk.quantity\('1 kN'\)"):
        a * length + sk.quantity("3 kN·m")
    assert (a * sk.quantity("1 m") - length).m_as("m").subs(a, 6) == pytest.approx(2)


def test_only_a_stress_sets_the_unit_of_stress():
    def stress(**more):
        bar = sk.Bar("AB", length="1 m", area="100 mm^2", E="2e5 N/mm^2", **more)
        return str(sk.Axial([bar], fixed=["A"], loads={"B": "1 kN"}).solve().stress["AB"])

    assert (stress(), stress(allowable="100 N/mm^2")) == ("10 MPa", "10 N/mm²")
