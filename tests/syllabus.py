"""Problems that several test files use. Ids are those of docs/syllabus.md."""

import statics_kit as sk


def r1(P="48 kN", a="3.2 m"):
    return sk.RigidBar(
        "3.2 m",
        supports=[
            sk.Pin("A", at=0),
            sk.Rod("steel", at="0.8 m", length="1.2 m", area="850 mm^2", E="205 GPa"),
            sk.Rod("bronze", at="2.4 m", length="2.4 m", area="650 mm^2", E="82 GPa"),
        ],
        loads=[sk.PointLoad(P, at=a)],
    )


def side_by_side(load, **bars):
    """Bars in parallel from a base to a plate; each is given as a dict of fields."""
    parts = [sk.Bar(name, ends=("base", "plate"), **fields) for name, fields in bars.items()]
    return sk.Axial(parts, fixed=["base"], loads={"plate": load})


def c1(P="30 kN"):
    return side_by_side(
        -sk.quantity(P),
        copper={"length": "2 m", "area": sk.circle("40 mm"), "E": "75 GPa"},
        iron={"length": "2 m", "area": sk.tube("80 mm", "40 mm"), "E": "175 GPa"},
    )


def m2(P="400 kN"):
    short = {"misfit": "-0.1 mm", "only": "compression"}
    return side_by_side(
        -sk.quantity(P),
        steel={"length": "250 mm", "area": "2400 mm^2", "E": "200 GPa"},
        aluminium={"length": "249.9 mm", "area": "2400 mm^2", "E": "70 GPa", **short},
    )


def m4(W="1500 lb"):
    wire = {"area": "0.05 in^2", "E": "29e6 psi", "only": "tension"}
    return side_by_side(
        W,
        short={"length": "74.98 ft", **wire},
        middle={"length": "74.99 ft", "misfit": "0.01 ft", **wire},
        long={"length": "75 ft", "misfit": "0.02 ft", **wire},
    )


def propped(q="10 kN/m", L="6 m", E="200 GPa", I="80e6 mm^4", **prop):
    supports = [sk.Fixed("A", at=0), sk.Roller("B", at=L, **prop)]
    return sk.Beam(L, E, I, supports, [sk.DistributedLoad(q)])


def roof(F=6, rise=2 / 3**0.5, **stiffness):
    """T2, in kN and metres."""
    return sk.Truss(
        {"A": (0, 0), "C": (4, 0), "B": (8, 0), "D": (2, rise), "F": (6, rise), "E": (4, 2 * rise)},
        ["AC", "AD", "DC", "DE", "CE", "EF", "CF", "BF", "BC"],
        {"A": "roller", "B": "pin"},
        {"E": (3, -5), "F": (0, -F)},
        **stiffness,
    )


def panel(P=10, side=1, area=1, E=1000, **diagonals):
    """A square with both diagonals, pushed sideways at the top."""
    braces = [sk.Bar(name, ends=name, **diagonals) for name in ("AC", "BD")]
    return sk.Truss(
        {"A": (0, 0), "B": (side, 0), "C": (side, side), "D": (0, side)},
        ["AB", "BC", "CD", "DA", *braces],
        {"A": "pin", "B": "roller"},
        {"D": (P, 0)},
        area=area,
        E=E,
    )
