"""Seeded random structures. `write(number, unit)` decides how each value is given."""

import itertools
import random

import sympy

import statics_kit as sk

_IN_US = {
    "m": "ft",
    "mm": "in",
    "kN": "kip",
    "mm^2": "in^2",
    "GPa": "ksi",
    "°C": "°F",
    "/°C": "/°F",
}
_IN_US |= {
    "kN/m": "lb/in",
    "kN*m": "kip*ft",
    "kN*m/rad": "kip*in/rad",
    "mm^4": "in^4",
    "rad": "rad",
}


def si(number, unit):
    return sk.quantity(f"{number!r} {unit}")


def us(number, unit):
    return si(number, unit).to(sk.quantity(f"1 {_IN_US[unit]}").units)


def plain(number, unit):
    return float(f"{si(number, unit).to_base_units().magnitude:.13g}")


def rational(number, unit):
    return sympy.Rational(repr(plain(number, unit)))


def _member(rng, write, one_way, length=True):
    fields = {
        "area": write(rng.randint(2, 12) * 50, "mm^2"),
        "E": write(rng.choice([70, 100, 200]), "GPa"),
    }
    if length:
        fields["length"] = write(rng.randint(2, 12) / 4, "m")
    if rng.random() < 0.3:
        fields["misfit"] = write(rng.randint(-9, 9) / 10, "mm")
    if rng.random() < 0.25:
        fields |= {"heat": write(rng.randint(-4, 6) * 10, "°C"), "alpha": write(12e-6, "/°C")}
    if rng.random() < one_way:
        fields["only"] = rng.choice(["tension", "compression"])
    return fields


def axial(seed, write=plain, one_way=0.0):
    rng = random.Random(seed)
    points = "ABCDE"[: rng.randint(2, 5)]
    ends = list(itertools.pairwise(points))
    ends += [tuple(sorted(rng.sample(points, 2))) for _ in range(rng.randint(0, 3))]
    bars = [
        sk.Gap(f"g{i}", pair, write(rng.randint(1, 30) / 37, "mm"))
        if rng.random() < one_way / 2
        else sk.Bar(f"b{i}", pair, **_member(rng, write, one_way))
        for i, pair in enumerate(ends)
    ]
    fixed = rng.sample(points, rng.randint(1, 2))
    loads = {p: write(rng.choice([-1, 1]) * rng.randint(5, 90), "kN") for p in points}
    moved = {fixed[0]: write(rng.randint(-5, 5) / 10, "mm")} if rng.random() < 0.3 else {}
    return sk.Axial(bars, fixed, loads, moved, upright=rng.random() < 0.3)


def _described(rng, write):
    """One bar's fields: a spring, or a length with a section, each perhaps varying along it."""
    if rng.random() < 0.2:
        return {"stiffness": write(rng.randint(1, 9) * 5000, "kN/m")}
    length = write(rng.randint(2, 12) / 4, "m")

    def perhaps_varying(size, chance):
        rise, power = rng.choice([-0.5, 1, 2]), rng.choice([1, 2])
        varies = rng.random() < chance
        return (lambda x: size * (1 + rise * (x / length) ** power)) if varies else size

    fields = {"length": length}
    if rng.random() < 0.4:
        fields["EA"] = perhaps_varying(write(rng.randint(1, 9) * 8000, "kN"), 0.3)
    else:
        fields["area"] = perhaps_varying(write(rng.randint(2, 12) * 50, "mm^2"), 0.3)
        fields["E"] = write(rng.choice([70, 100, 200]), "GPa")
    if rng.random() < 0.3:
        fields["heat"] = perhaps_varying(write(rng.choice([-30, 20, 50]), "°C"), 0.5)
        fields["alpha"] = write(12e-6, "/°C")
    if rng.random() < 0.4:
        fields["load"] = perhaps_varying(write(rng.choice([-9, -4, 6, 15]), "kN/m"), 0.4)
    return fields


def described_axial(seed, write=plain):
    rng = random.Random(seed)
    points = "ABCD"[: rng.randint(2, 4)]
    ends = list(itertools.pairwise(points))
    ends += [tuple(sorted(rng.sample(points, 2))) for _ in range(rng.randint(0, 2))]
    bars = [sk.Bar(f"b{i}", pair, **_described(rng, write)) for i, pair in enumerate(ends)]
    loads = {p: write(rng.choice([-1, 1]) * rng.randint(5, 40), "kN") for p in points}
    return sk.Axial(bars, rng.sample(points, rng.randint(1, 2)), loads, upright=rng.random() < 0.3)


def _loads(rng, write, steps):
    def place():
        return write(rng.randint(0, steps) / 2, "m")

    loads = [sk.PointLoad(write(rng.randint(5, 60), "kN"), place())]
    if rng.random() < 0.3:
        loads.append(
            sk.Couple(
                write(rng.randint(-30, 30), "kN*m"), write(rng.randrange(steps) / 2 + 0.25, "m")
            )
        )
    if rng.random() < 0.6:
        start, end = (write(k / 2, "m") for k in sorted(rng.sample(range(steps + 1), 2)))
        q = [write(rng.randint(-2, 9), "kN/m") for _ in range(2)]
        loads.append(sk.DistributedLoad(q if rng.random() < 0.5 else q[0], start, end))
    return loads


def _support(rng, write, kind, name, at, one_way):
    settlement = {"settlement": write(rng.randint(-3, 3) / 2, "mm")} if rng.random() < 0.25 else {}
    if kind == "rod":
        return sk.Rod(
            name, at, anchored=rng.choice(["above", "below"]), **_member(rng, write, one_way)
        )
    if kind == "spring":
        turning = (
            {"rotational": write(rng.randint(1, 9) * 1000, "kN*m/rad")}
            if rng.random() < 0.3
            else {}
        )
        return sk.Spring(
            name, at, stiffness=write(rng.randint(1, 9) * 2000, "kN/m"), **turning, **settlement
        )
    if kind == "fixed":
        return sk.Fixed(name, at, rotation=write(rng.choice([0, 0, 0.001]), "rad"), **settlement)
    if rng.random() < one_way:
        return sk.Roller(name, at, gap=write(rng.randint(1, 30) / 7, "mm"), **settlement)
    return sk.Roller(name, at, **settlement) if kind == "roller" else sk.Pin(name, at, **settlement)


def rigid_bar(seed, write=plain, one_way=0.0):
    rng = random.Random(seed)
    kinds = rng.choice([[], [], ["pin"], ["pin"], ["pin", "roller"]])
    kinds += rng.choices(["rod", "rod", "rod", "spring"], k=rng.randint(2, 4))
    places = rng.sample(range(9), 2)
    places += rng.choices(range(9), k=len(kinds) - 2)
    supports = [
        _support(rng, write, kind, name, write(k / 2, "m"), one_way)
        for kind, name, k in zip(kinds, "ABCDEF", places, strict=False)
    ]
    if not {"pin"} & set(kinds) and rng.random() < 0.15:
        supports.append(sk.Fixed("W", write(0, "m")))
    return sk.RigidBar(write(4, "m"), supports, _loads(rng, write, 8))


def beam(seed, write=plain, one_way=0.0, heat=True, spans=4):
    """It may be a mechanism, when it has a hinge."""
    rng = random.Random(seed)
    places = sorted(rng.sample(range(17), rng.randint(2, spans)))
    kinds = rng.choices(["pin", "roller", "roller", "fixed", "spring", "rod"], k=len(places))
    supports = [
        _support(rng, write, kind, name, write(k / 2, "m"), one_way)
        for kind, name, k in zip(kinds, "ABCDEF", places, strict=False)
    ]
    loads = _loads(rng, write, 16)
    if rng.random() < 0.3 and heat:
        warm = (write(20, "°C"), write(12e-6, "/°C"), write(300, "mm"))
        loads.append(sk.TemperatureGradient(*warm, end=write(rng.randint(4, 16) / 2, "m")))
    free = [k for k in range(1, 16) if k not in places]
    hinges = [write(rng.choice(free) / 2, "m")] if rng.random() < 0.3 else []
    stepped = (
        [sk.Segment(write(1, "m"), write(3.5, "m"), I=write(150e6, "mm^4"))]
        if rng.random() < 0.3
        else []
    )
    return sk.Beam(
        write(8, "m"), write(200, "GPa"), write(60e6, "mm^4"), supports, loads, hinges, stepped
    )


def truss_data(seed, dimensions=2, spare=0):
    """A simple truss: each new joint hangs on as many bars as it has freedoms; then spare bars."""
    rng = random.Random(seed)
    names = "ABCDEFGH"[: rng.randint(dimensions + 2, 7)]
    joints = {name: tuple(round(rng.uniform(0, 6), 2) for _ in range(dimensions)) for name in names}
    bars = list(itertools.combinations(names[:dimensions], 2))
    for i, name in enumerate(names[dimensions:], dimensions):
        bars += [
            (other, name) for other in sorted(rng.sample(names[max(i - 4, 0) : i], dimensions))
        ]
    unused = [pair for pair in itertools.combinations(names, 2) if pair not in bars]
    bars += rng.sample(unused, min(spare, len(unused)))
    supports = {"A": "pin", "B": "roller"} if dimensions == 2 else {"A": "pin", "B": "yz", "C": "y"}
    loads = {
        name: tuple(rng.randint(-20, 20) for _ in range(dimensions))
        for name in rng.sample(names, 2)
    }
    return joints, bars, supports, loads


def truss(seed, write=plain, dimensions=2, spare=0, one_way=0.0, strained=True):
    rng = random.Random(-seed)
    joints, pairs, supports, loads = truss_data(seed, dimensions, spare)
    bars = []
    for pair in pairs:
        fields = _member(rng, write, one_way, length=False)
        bars.append(
            sk.Bar(
                "".join(pair),
                pair,
                **(fields if strained else {f: fields[f] for f in ("area", "E")}),
            )
        )
    moved = {}
    if strained and rng.random() < 0.4:
        supports["B"] = (1, 2) if dimensions == 2 else supports["B"]
        moved = {"A": tuple(write(rng.randint(-3, 3), "mm") for _ in range(dimensions))}
    if spare and rng.random() < 0.4:
        supports["B"] = "pin"
    return sk.Truss(
        {name: tuple(write(x, "m") for x in point) for name, point in joints.items()},
        bars,
        supports,
        {name: tuple(write(part, "kN") for part in load) for name, load in loads.items()},
        moved,
    )
