"""Every answer of every template, worked without the kit.

Each function takes a question's numbers as issued.json holds them, in the units of their ranges.
"""

from math import hypot, pi


def hinged_bar(P, a, b, L, steel_area, bronze_area):
    steel, bronze = 200 * steel_area / 1.5, 100 * bronze_area / 2
    turn = P * L / (steel * a**2 + bronze * b**2)
    return {"P_steel": steel * a * turn, "sigma_bronze": 1e3 * bronze * b * turn / bronze_area}


def hanger_and_post(P, a, b, L, hanger_area, post_area):
    hanger, post = 200 * hanger_area / 900, 70 * post_area / 600
    turn = P * L / (hanger * a**2 + post * b**2)
    pull, push = hanger * a * turn, post * b * turn
    return {"P_post": -push, "P_max": P * min(0.15 * hanger_area / pull, 0.09 * post_area / push)}


def three_wires(P, a, b, L, area):
    centre = (b + L) / 3
    tilt = P * (a - centre) / sum((x - centre) ** 2 for x in (0, b, L))
    far = P / 3 + tilt * (L - centre)
    return {"P_A": P / 3 - tilt * centre, "delta_C": far * 2000 / (area * 200)}


def filled_tube(P, L, d, D):
    core, tube = 105 * pi * d**2 / 4, 200 * pi * (D**2 - d**2) / 4
    strain = P / (core + tube)
    return {"P_core": -core * strain, "sigma_tube": -200e3 * strain, "shortening": strain * L}


def reinforced_column(P, side, steel_area, E_concrete, f_concrete):
    stiffness = E_concrete * (side**2 - steel_area) + 200 * steel_area
    strain = min(f_concrete / E_concrete, 100 / 200) / 1e3
    return {"sigma_steel": -200e3 * P / stiffness, "P_max": stiffness * strain}


def plated_post(P, side, t, E_timber):
    timber, steel = E_timber * side**2, 29000 * 2 * side * t
    return {
        "sigma_timber": -1e3 * E_timber * P / (timber + steel),
        "share": steel / (timber + steel),
    }


def bolt_and_tube(advance, L, d, D):
    bolt, tube = pi * d**2 / 4, pi * (D**2 - 26**2) / 4
    force = advance / (L / (200 * bolt) + L / (120 * tube))
    return {"P_bolt": force, "sigma_tube": -1e3 * force / tube}


def short_post(P, gap, steel_area, brass_area):
    steel, brass = 200 * steel_area / 300, 100 * brass_area / 300
    shared = (P - steel * gap) / (steel + brass)
    assert shared > 0
    return {"P_close": steel * gap, "sigma_brass": -100e3 * shared / 300}


def heated_bars(rise, gap, L_aluminium, L_steel, area):
    excess = rise * (23e-6 * L_aluminium + 12e-6 * L_steel) - gap
    assert excess > 0.59 * gap
    force = -excess / (L_aluminium / (70 * area) + L_steel / (200 * 600))
    return {"P_steel": force, "sigma_aluminium": 1e3 * force / area}


def propped_cantilever(q, P, a, L):
    prop = 3 * q * L / 8 + P * a**2 * (3 * L - a) / (2 * L**3)
    return {"R_B": prop, "M_A": q * L**2 / 2 + P * a - prop * L}


def two_spans(q, a, L):
    b = L - a
    hogging = q * (a**3 + b**3) / (8 * L)  # the three-moment equation
    return {"R_B": q * L / 2 + hogging / a + hogging / b, "moment_B": -hogging}


def settled_prop(q, L, I, sink):
    lost = 3 * (2 * I) * (sink / 1e3) / L**3
    assert 0.02 < lost / (3 * q * L / 8) < 0.7
    return {"R_B": 3 * q * L / 8 - lost, "M_A": q * L**2 / 8 + lost * L}


def roof(P, H, a, h, L):
    right = (P * a + H * h) / L
    return {
        "N_AC": -(P - right) * hypot(a, h) / h,
        "N_BC": -right * hypot(L - a, h) / h,
        "N_AB": right * (L - a) / h,
    }


def bracket(P, Q, a, h):
    return {"N_BC": (P + Q) * hypot(a, h) / h, "N_AC": -(Q + 2 * P) * a / h}


def three_bars(P, a, h, area):
    c = hypot(a, h)
    diagonal = P * h**2 * c / (a**3 + h**3 + c**3)  # least work
    return {"N_BD": diagonal, "drop": (P - diagonal * h / c) * h * 1e3 / (200 * area)}


TEMPLATES = {
    "rigid-bar": [hinged_bar, hanger_and_post, three_wires],
    "composite-columns": [filled_tube, reinforced_column, plated_post],
    "misfit-bars": [bolt_and_tube, short_post, heated_bars],
    "beams": [propped_cantilever, two_spans, settled_prop],
    "trusses": [roof, bracket, three_bars],
}
