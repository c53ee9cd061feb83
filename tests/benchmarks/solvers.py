"""Solving, beside other libraries. Each pair of answers is checked to agree."""

import subprocess
import sys

import numpy as np
import sympy
from sympy.core.cache import clear_cache

import statics_kit as sk

from ..peers import pynite_truss
from .timing import faster, race


def continuous_beams():
    from pycba import BeamAnalysis

    for count, fixed, times, calls in ((1, True, 1, 50), (100, False, 2, 3)):

        def ours(count=count, fixed=fixed):
            supports = [sk.Roller(f"S{i}", 6.0 * i) for i in range(fixed, count + 1)] + [
                sk.Fixed("A", 0)
            ] * fixed
            solution = sk.Beam(
                6.0 * count, 200e6, 8e-5, supports, [sk.DistributedLoad(10.0)]
            ).solve()
            x = np.linspace(0, 6.0 * count, 200 * count)
            return solution.shear(x), solution.moment(x), solution.slope(x), solution.deflection(x)

        def theirs(count=count, fixed=fixed):
            held = [-1, -1 if fixed else 0] + [-1, 0] * count
            analysis = BeamAnalysis(
                [6.0] * count, 16000.0, held, [[i + 1, 1, 10.0] for i in range(count)]
            )
            analysis.analyze(200)
            return analysis.beam_results.results

        shear, moment, _, deflection = ours()
        peer = theirs()
        # The two libraries sample at different points, so their peaks differ a little.
        found = [shear.max(), moment.max(), deflection.min()]
        assert np.allclose(found, [peer.V.max(), peer.M.max(), peer.D.min()], rtol=1e-2)
        name = (
            "Propped cantilever: build, solve, four 200-point diagrams"
            if fixed
            else "100 spans, 200 points each"
        )
        a, b = race(ours, theirs, rounds=25, calls=calls)
        yield faster(name, a, "PyCBA", b, times)


def symbolic_beams():
    from sympy.physics.continuum_mechanics.beam import Beam

    q, P, L, E, I = sympy.symbols("q P L E I", positive=True)
    x = sympy.Symbol("x")
    for propped in (True, False):

        def ours(propped=propped):
            far = sk.Roller("B", L) if propped else sk.Fixed("B", L)
            load = sk.DistributedLoad(q) if propped else sk.PointLoad(P, L / 2)
            solution = sk.Beam(L, E, I, [sk.Fixed("A", 0), far], [load]).solve()
            return (
                solution.reaction["B"],
                solution.shear(x),
                solution.moment(x),
                solution.deflection(x),
            )

        def theirs(propped=propped):
            beam = Beam(L, E, I)
            near, far = (
                beam.apply_support(0, "fixed"),
                beam.apply_support(L, "roller" if propped else "fixed"),
            )
            far = [far] if propped else far
            beam.apply_load(*((-q, 0, 0) if propped else (-P, L / 2, -1)))
            beam.solve_for_reaction_loads(*near, *far)
            return (
                beam.reaction_loads[far[0]],
                beam.shear_force(),
                beam.bending_moment(),
                beam.deflection(),
            )

        mine, peer = ours(), theirs()
        assert mine[0] == peer[0] and sympy.simplify((mine[3] - peer[3]).subs(x, L / 3)) == 0
        a, b = race(ours, theirs, rounds=7, before=clear_cache)
        yield faster(
            f"Symbolic {'propped' if propped else 'fixed-end'} beam with V, M and v",
            a,
            "SymPy",
            b,
            10,
        )


def truss():
    import trussme

    def build():
        return sk.pratt(250, 750.0, 4.0, load=1e4, area=0.01, E=200e9)

    def ours():
        return dict(build().solve().force)

    model = build()

    def with_trussme():
        frame, index = trussme.Truss(gravity=(0, 0, 0)), {}
        for name, point in model.joints.items():
            add = {"pin": frame.add_pinned_joint, "roller": frame.add_roller_joint}
            index[name] = add.get(model.supports.get(name), frame.add_free_joint)([*point, 0.0])
        frame.add_out_of_plane_support("z")
        for bar in model.bars:
            frame.add_member(*(index[end] for end in bar.ends))
        for name, load in model.loads.items():
            frame.set_load(index[name], [*load, 0.0])
        frame.analyze()
        return [member.force for member in frame.members]

    def with_pynite():
        return list(pynite_truss(model, sparse=True)[0].values())

    forces = np.array(list(ours().values()))
    for peer in (with_trussme, with_pynite):
        assert abs(forces - peer()).max() < 1e-6 * abs(forces).max()
    a, b = race(ours, with_trussme, rounds=7)
    (c,) = race(with_pynite, rounds=1)
    yield faster("Pratt truss, 997 bars", a, "trussme" if b < c else "PyNiteFEA", min(b, c), 20)


OURS = """
import statics_kit as sk
supports = [sk.Fixed("A", at=0), sk.Roller("B", at="6 m")]
solution = sk.Beam("6 m", "200 GPa", "80e6 mm^4", supports, [sk.DistributedLoad("10 kN/m")]).solve()
assert solution._repr_html_() and abs(solution.reaction["B"].magnitude - 22.5) < 1e-9
"""
THEIRS = """
import io, matplotlib
matplotlib.use("Agg")
import matplotlib.pyplot as plt, pycba
analysis = pycba.BeamAnalysis([6.0], 16000.0, [-1, -1, -1, 0], [[1, 1, 10.0]])
analysis.analyze()
analysis.plot_results(show=False)
plt.gcf().savefig(io.BytesIO(), format="png")
assert abs(analysis.beam_results.R[-1] - 22.5) < 1e-9
"""


def first_answer():
    runs = [
        lambda s=script: subprocess.run([sys.executable, "-c", s], check=True)
        for script in (OURS, THEIRS)
    ]
    a, b = race(*runs, rounds=5)
    yield faster("New process to first drawn answer", a, "PyCBA", b, 1)
