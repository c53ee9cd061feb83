"""The recorded structures, as functions that build them, by family and name.

The record stands on these, and on the seeded makers that they call: add to them, but change none.
"""

import itertools
import math
import random
from functools import partial

import sympy

import statics_kit as sk

from .. import one_way_models, random_models, rigid_bodies, symbolic_models, varied_beams
from ..random_models import plain, rational, si, us

P, q, L, A, E, I, k, s, alpha, T = sympy.symbols("P q L A E I k s alpha T", positive=True)
SYSTEMS = {"si": si, "us": us, "plain": plain}


def seeded(make, count, systems=SYSTEMS, **options):
    """Structures from `count` seeds, which take turns at the systems of units."""
    cases = {}
    for seed, system in zip(range(count), itertools.cycle(systems)):
        name = " ".join([str(seed), system, *(f"{key}={value}" for key, value in options.items())])
        cases[name] = partial(make, seed, write=systems[system], **options)
    return cases


def rigid_body(seed, write, **options):
    kind = rigid_bodies.KINDS[seed % len(rigid_bodies.KINDS)]
    return sk.RigidBody(**rigid_bodies.arguments(seed, kind, write, **options))


def varied_beam(seed, write):
    return varied_beams.beam(seed, units=write is si, functions=seed % 3 != 0)


def partly_given(seed, write):
    """Bars with a value left out, a pretension, an allowable stress, or no support."""
    rng = random.Random(seed)
    left_out = rng.choice(["length", "area", "E", "", ""])
    bars = []
    for name in ("steel", "brass", "iron")[: rng.randint(2, 3)]:
        diameter = rng.randint(2, 6) * 10
        round_ = sk.circle(write(diameter, "mm"))
        hollow = sk.tube(write(diameter + 20, "mm"), write(diameter, "mm"))
        fields = {
            "length": write(rng.randint(2, 8) / 4, "m"),
            "area": rng.choice([round_, hollow]),
            "E": write(rng.choice([70, 100, 200]), "GPa"),
        }
        fields.pop(left_out, None)
        if not left_out:
            fields["allowable"] = write(rng.choice([0.02, 0.05, 0.15]), "GPa")
        if not left_out and name == "steel" and rng.random() < 0.6:
            fields["pretension"] = write(rng.randint(2, 9), "kN")
        bars.append((name, fields))
    load = write(rng.randint(10, 90), "kN")
    if seed % 4 == 0:
        rods = [sk.Rod(name, write(i + 1, "m"), **fields) for i, (name, fields) in enumerate(bars)]
        loads = [sk.PointLoad(load, write(3.5, "m"))]
        return sk.RigidBar(write(4, "m"), [sk.Pin("A", write(0, "m")), *rods], loads)
    if seed % 4 == 1:
        ends = itertools.pairwise("ABCD")
        chain = [sk.Bar(name, next(ends), **fields) for name, fields in bars]
        return sk.Axial(chain, ["A", "ABCD"[len(bars)]], {"B": load})
    side_by_side = [sk.Bar(name, **fields) for name, fields in bars]
    if seed % 4 == 2:
        return sk.Axial(side_by_side, ["A"], {"B": -load}, upright=True)
    return sk.Axial(side_by_side, loads={"A": -load, "B": load})


def girder(seed, write):
    make = (sk.warren, sk.pratt, sk.howe, sk.pratt)[seed % 4]
    sizes = write(12, "m"), write(2 + seed % 5 / 2, "m")
    stiffness = {"area": write(900, "mm^2"), "E": write(200, "GPa")} if seed % 5 else {}
    return make(2 + 2 * (seed % 3), *sizes, load=write(5 + seed, "kN"), **stiffness)


def symbolic_truss(seed):
    rng = random.Random(seed)
    width, height = rng.choice([(3, 4), (4, 3), (1, 1), (1, sympy.sqrt(3))])
    joints = {"A": (-width * L, height * L), "B": (0, height * L), "C": (width * L, height * L)}
    warm = {"heat": T, "alpha": alpha}
    middle = sk.Bar("BD", **rng.choice([{}, {"area": 2 * A}, {"misfit": -s}, warm]))
    bars = ["AD", middle, "CD"][: rng.choice([2, 3, 3])]
    supports = dict.fromkeys("ABC"[: len(bars)], "pin")
    joints = {name: joints[name] for name in supports} | {"D": (0, 0)}
    load = rng.choice([(0, -P), (P, 0), (P, -2 * P)])
    return sk.Truss(joints, bars, supports, {"D": load}, area=A, E=E)


def symbolic_body(seed):
    rng = random.Random(seed)
    joints = {"A": (0, 0), "B": (rng.choice([3, 4]) * L, 0), "C": (5 * L, 0), "D": (0, 12 * L)}
    joints["F"] = (joints["B"][0], rng.choice([-2, 3]) * L)
    loads = rng.choice([{"C": (0, -P)}, {"AC": sk.DistributedLoad(q)}])
    return sk.RigidBody(joints, "ABC", ["BF", "CD"], dict.fromkeys("ADF", "pin"), loads, EA=E * A)


def symbolic_causes(seed):
    """Heat, misfit, gaps and settlement in symbols."""
    rng = random.Random(seed)
    cause = rng.choice([{"heat": T, "alpha": alpha}, {"misfit": s}, {"load": q}])
    if seed % 2:
        first = sk.Bar("AB", length=L, area=rng.choice([1, 2, 3]) * A, E=E, **cause)
        others = [
            sk.Bar("BC", length=2 * L, area=A, E=E),
            sk.Bar("BC", stiffness=k),
            sk.Gap("gap", ("B", "C"), s / 2, closed=True),
            sk.Gap("gap", ("B", "C"), s / 2),
        ]
        return sk.Axial([first, rng.choice(others)], ["A", "C"], {"B": P})
    far = rng.choice([sk.Roller("B", L, settlement=s), sk.Fixed("B", L), sk.Guided("B", L)])
    loads = [sk.TemperatureGradient(T, alpha, L / 10), sk.Couple(P * L, L / 3)]
    load = rng.choice([*loads, sk.DistributedLoad(q, 0, L / 2)])
    return sk.Beam(L, E, I, [sk.Fixed("A", 0), far], [load])


def _bar(**changes):
    fields = {"length": "1 m", "area": "500 mm^2", "E": "200 GPa"} | changes
    return sk.Axial([sk.Bar("AB", **fields)], ["A"], {"B": "10 kN"})


def _loaded(load):
    bar = sk.Bar("AB", length="2 m", area="500 mm^2", E="200 GPa")
    return sk.Axial([bar], ["A"], {"B": load})


def _span(*supports, at="2 m", **more):
    return sk.Beam(
        "4 m", EI="2 MN m^2", supports=supports, loads=[sk.PointLoad("9 kN", at)], **more
    )


def _square(*bars, **supports):
    joints = {"A": (0, 0), "B": (1, 0), "C": (1, 1), "D": (0, 1)}
    return sk.Truss(joints, ["AB", "BC", "CD", "DA", *bars], supports, {"D": (1, 0)})


def as_typed():
    """Values as people type them, and descriptions that must be refused."""
    cases = {}
    lengths = ["1,2 m", "1,200 mm", "7/8 in", "1 1/2 in", "3 ft 6 in", "9**9**9 m", "0 m", "1 kN"]
    for field, texts in {
        "length": [*lengths, 2, math.nan],
        "area": ["850 mm2", "850 mm²", "1.0 in.^2", "-5 mm^2", "3 cm^2"],
        "E": ["205 Gpa", "29x10^6 psi", "29,000,000 psi", "200 000 MPa", "205 mm", "30e3 ksi"],
        "only": ["tension", "compression", "shear"],
        "heat": ["30 °C"],
        "colour": ["red"],
    }.items():
        for text in texts:
            cases[f"{field}={text}"] = partial(_bar, **{field: text})
    for text in ["30 °C", "50 degF", "-20 K"]:
        cases[f"warmed by {text}"] = partial(_bar, heat=text, alpha="11.7e-6 /°C")
    for text in ["−5 kN", "48 KN", "48 kn", "1500 lb", "1,500 lb", "2 kips", "500 kg", "12 kNm"]:
        cases[f"load={text}"] = partial(_loaded, text)
    ends = partial(sk.Pin, "A", 0), partial(sk.Roller, "B", "4 m")
    return cases | {
        "one support": lambda: _span(ends[0]()),
        "hinged simple span": lambda: _span(ends[0](), ends[1](), hinges=["1 m"]),
        "load off the span": lambda: _span(ends[0](), ends[1](), at="5 m"),
        "load on a support": lambda: _span(ends[0](), ends[1](), at="4000 mm"),
        "one name twice": lambda: _span(ends[0](), sk.Roller("A", "4 m")),
        "three pins": lambda: sk.RigidBar(2, [sk.Pin(name, i) for i, name in enumerate("ABC")]),
        "no diagonal": lambda: _square(A="pin", B="roller"),
        "one diagonal": lambda: _square("AC", A="pin", B="roller"),
        "two diagonals": lambda: _square("AC", "BD", A="pin", B="roller"),
        "misspelt joint": lambda: _square("AX", A="pin", B="roller"),
        "unbalanced": lambda: _square("AC"),
        "bore too wide": lambda: _bar(area=sk.tube("20 mm", "30 mm")),
    }


def _by_seed(make, count):
    return {str(seed): partial(make, seed) for seed in range(count)}


def _many_contacts():
    return {layout.__name__: partial(layout, 10) for layout in one_way_models.LAYOUTS}


EXACT = {"rational": rational}
FAMILIES = {
    "axial": seeded(random_models.axial, 75) | seeded(random_models.axial, 60, one_way=0.4),
    "axial, varying": seeded(random_models.described_axial, 45, {"si": si, "plain": plain}),
    "partly given": seeded(partly_given, 60),
    "rigid bar": seeded(random_models.rigid_bar, 75)
    | seeded(random_models.rigid_bar, 60, one_way=0.4),
    "rigid body": seeded(rigid_body, 60) | seeded(rigid_body, 30, one_way=0.3),
    "beam": seeded(random_models.beam, 105) | seeded(random_models.beam, 45, one_way=0.4),
    "beam, varying": seeded(varied_beam, 36, {"si": si, "plain": plain}),
    "truss": seeded(random_models.truss, 30)
    | seeded(random_models.truss, 30, spare=1)
    | seeded(random_models.truss, 24, spare=2, one_way=0.3)
    | seeded(random_models.truss, 12, dimensions=3)
    | seeded(random_models.truss, 12, dimensions=3, spare=1),
    "girder": seeded(girder, 12),
    "many contacts": _many_contacts(),
    "exact axial": seeded(random_models.axial, 8, EXACT),
    "exact rigid bar": seeded(random_models.rigid_bar, 8, EXACT),
    "exact beam": seeded(random_models.beam, 6, EXACT),
    "symbolic axial": _by_seed(symbolic_models.axial, 15),
    "symbolic rigid bar": _by_seed(symbolic_models.rigid_bar, 15),
    "symbolic beam": _by_seed(symbolic_models.beam, 12),
    "symbolic truss": _by_seed(symbolic_truss, 12),
    "symbolic body": _by_seed(symbolic_body, 6),
    "symbolic causes": _by_seed(symbolic_causes, 20),
    "as typed": as_typed(),
}
