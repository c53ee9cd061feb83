"""Small random structures in symbols, with the fractions that make a working's lines tall."""

import random

import sympy

import statics_kit as sk

P, q, L, A, E, I, k = sympy.symbols("P q L A E I k", positive=True)
SHARES = [sympy.Rational(*pair) for pair in [(1, 2), (1, 3), (2, 3), (3, 4), (3, 2), (1, 1)]]


def _sizes(rng):
    return {"length": rng.choice(SHARES) * L, "area": rng.choice(SHARES) * A, "E": E}


def axial(seed):
    rng = random.Random(seed)
    ends = [("A", "B"), ("B", "C")]
    bars = [sk.Bar("".join(pair), ends=pair, **_sizes(rng)) for pair in ends]
    return sk.Axial(bars, fixed=["A", "C"], loads={"B": rng.choice(SHARES) * P})


def rigid_bar(seed):
    rng = random.Random(seed)
    near, far = sorted(rng.sample(SHARES[:4], 2))
    other = rng.choice(
        [sk.Rod("C", at=far * L, **_sizes(rng)), sk.Spring("C", far * L, stiffness=k / 2)]
    )
    supports = [sk.Pin("A", at=0), sk.Rod("B", at=near * L, **_sizes(rng)), other]
    return sk.RigidBar(L, supports, [sk.PointLoad(P, at=L)])


def beam(seed):
    rng = random.Random(seed)
    at = rng.choice(SHARES[:4]) * L
    load = rng.choice([sk.PointLoad(P, at=at), sk.DistributedLoad((0, q))])
    prop = rng.choice([sk.Roller("B", at=L), sk.Spring("B", L, stiffness=k / 3)])
    return sk.Beam(L, E, rng.choice(SHARES) * I, [sk.Fixed("A", at=0), prop], [load])
