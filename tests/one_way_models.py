"""Structures with `n` one-way parts, in plain numbers."""

import itertools
import math
import random

import statics_kit as sk

UNIT = {"length": 1, "area": 1, "E": 1}


def _beam(n, loads, gap=lambda i: 0, ends=True):
    supports = [sk.Roller(f"S{i}", i, gap=gap(i)) for i in range(1, n + 1)]
    if ends:
        supports += [sk.Pin("A", 0), sk.Roller("B", n + 1)]
    return sk.Beam(n + 1, 1, 1, supports, loads)


def _scattered(rng, n, least=-0.5):
    return [sk.PointLoad(rng.uniform(least, 1), rng.uniform(1, n)) for _ in range(n // 8)]


def one_load(n, seed=0):
    """Unit spans, of which all but the loaded one lift off their rollers."""
    return _beam(n, [sk.PointLoad(1, n // 2 + 0.4)])


def end_load(n, seed=0):
    return _beam(n, [sk.PointLoad(1, 1.5)])


def many_loads(n, seed=0):
    return _beam(n, _scattered(random.Random(seed), n))


def uneven_gaps(n, seed=0):
    rng = random.Random(seed)
    return _beam(n, [sk.DistributedLoad(1e-3)], lambda i: rng.uniform(0, 1))


def even_gaps(n, seed=0):
    """A beam that sags until its middle half or so lies on the rollers."""
    return _beam(n, [sk.DistributedLoad(24 / (n / 4) ** 4)], lambda i: 1)


def lifted_pipe(n, seed=0):
    """A heavy beam that only rests on its rollers, picked up near one end."""
    return _beam(n, [sk.DistributedLoad(1), sk.PointLoad(-n / 4, 0.5)], ends=False)


def resting_beam(n, seed=0):
    return _beam(n, _scattered(random.Random(seed), n, least=0), ends=False)


def assorted_beam(n, seed):
    """Any spacing, bed, ends, loads and hinges. It may collapse."""
    rng = random.Random(seed)
    scale = rng.choice([1, 1, 5, 1000])
    spans = [rng.choice([1, rng.uniform(0.2, 3)]) if seed % 2 else 1 for _ in range(n + 2)]
    x = [scale * at for at in itertools.accumulate(spans[1:], initial=0)]
    gap = rng.choice(
        [
            lambda i: 0,
            lambda i: 1,
            lambda i: rng.uniform(0, 1),
            lambda i: (2 * i / n - 1) ** 2,
            lambda i: 1 + math.sin(i / 7),
            lambda i: i % 2,
        ]
    )
    rollers = [sk.Roller(f"S{i}", x[i], gap=gap(i)) for i in range(1, n + 1)]
    ends = rng.choice(
        [
            [],
            [sk.Fixed("A", 0)],
            [sk.Pin("A", 0), sk.Roller("B", x[-1])],
            [sk.Fixed("A", 0), sk.Fixed("B", x[-1])],
            [sk.Spring("A", 0, stiffness=1e-3)],
        ]
    )
    count = rng.choice([1, 1, 3, 30])
    loads = [sk.PointLoad(rng.uniform(-0.3, 1), rng.uniform(0, x[-1])) for _ in range(count)]
    weight = sk.DistributedLoad(10 ** rng.uniform(-6, 1) / scale)
    loads += rng.choice([[], [], [weight], [sk.Couple(5, x[n * 7 // 20] + 0.01)]])
    hinged = range(10, n - 10, rng.choice([5, 13, 40, 90])) if seed % 3 else []
    hinges = [x[i] + 0.1 * scale for i in hinged]
    return sk.Beam(x[-1], 10 ** rng.uniform(0, 7) * scale**3, 1, rollers + ends, loads, hinges)


def _posts(rng, n):
    return [
        sk.Rod(f"S{i}", i, anchored="below", only="compression", misfit=rng.uniform(0, 0.1), **UNIT)
        for i in range(1, n + 1)
    ]


def elastic_bed(n, seed=0):
    rng = random.Random(seed)
    springs = [sk.Spring("A", 0, stiffness=3), sk.Spring("B", n + 1, stiffness=0.1)]
    return sk.Beam(n + 1, 50, 1, [*springs, *_posts(rng, n)], _scattered(rng, n))


def bar_on_wires(n, seed=0):
    rng = random.Random(seed)
    wires = [
        sk.Rod(f"S{i}", i, only="tension", misfit=rng.uniform(0, 0.5), **UNIT) for i in range(n)
    ]
    return sk.RigidBar(n, wires, [sk.PointLoad(1, 0.3 * n)])


def bar_on_a_hump(n, seed=0):
    """Everything is rigid, so only two rollers can touch."""
    rollers = [sk.Roller(f"S{i}", i, gap=(i / n - 0.5) ** 2) for i in range(n)]
    return sk.RigidBar(n, rollers, [sk.PointLoad(1, n // 3 + 0.5)])


def _chain(rng, n):
    bars = [sk.Bar(f"b{i}", (f"L{i}", f"R{i}"), **UNIT) for i in range(n)]
    gaps = [sk.Gap(f"g{i}", (f"R{i}", f"L{i + 1}"), rng.uniform(0, 1)) for i in range(n)]
    return bars + gaps


def loose_chain(n, seed=0):
    """Blocks between two walls, held by nothing but each other."""
    rng = random.Random(seed)
    loads = {f"R{i}": rng.uniform(-1, 1) for i in range(n)}
    return sk.Axial(_chain(rng, n), ["L0", f"L{n}"], loads)


def sprung_chain(n, seed=0):
    """Each block is tied to the wall, and a push closes the gaps one after another."""
    ties = [sk.Bar(f"t{i}", ("W", f"L{i}"), length=n**2, area=1, E=1) for i in range(n)]
    return sk.Axial([*ties, *_chain(random.Random(seed), n)], ["W", f"L{n}"], {"L0": 0.05})


def _braced(n, loads, misfit, supports):
    panels = n // 2
    joints = {f"{row}{i}": (i, y) for i in range(panels + 1) for y, row in enumerate("LU")}
    frame = [(f"L{i}", f"U{i}") for i in range(panels + 1)]
    frame += [(f"{row}{i}", f"{row}{i + 1}") for i in range(panels) for row in "LU"]
    braces = [(f"{a}{i}", f"{b}{i + 1}") for i in range(panels) for a, b in ("LU", "UL")]
    bars = [sk.Bar("-".join(ends), ends) for ends in frame]
    bars += [sk.Bar("-".join(ends), ends, only="tension", misfit=misfit()) for ends in braces]
    return sk.Truss(joints, bars, {"L0": "pin", **supports}, loads, area=1, E=1e4)


def braced_girder(n, seed=0):
    rng = random.Random(seed)
    loads = {f"U{i}": (rng.uniform(-1, 1), rng.uniform(-3, 1)) for i in range(n // 2 + 1)}
    piers = {f"L{i}": "roller" for i in range(n // 2, 0, -10)}
    return _braced(n, loads, lambda: rng.uniform(-1e-3, 3e-3), piers)


def loose_girder(n, seed=0):
    """Every brace is too long and no panel carries shear, so all are free to rack."""
    return _braced(n, {"U0": (0, -1)}, lambda: 1e-3, {f"L{n // 2}": "roller"})


LAYOUTS = [
    one_load,
    end_load,
    many_loads,
    uneven_gaps,
    even_gaps,
    lifted_pipe,
    resting_beam,
    elastic_bed,
    bar_on_wires,
    bar_on_a_hump,
    loose_chain,
    sprung_chain,
    braced_girder,
    loose_girder,
]
