"""Faults to plant in the release, one at a time: a file, some text in it, and what replaces that.

They are the kind that moving code about brings, and each leaves the package running.
"""

FAULTS = {
    "a support moves the wrong way": (
        "mechanics/axial.py",
        "initial_deformation=-u",
        "initial_deformation=u",
    ),
    "a bar's load goes to its other end": (
        "mechanics/axial.py",
        "bar.part.ends[1], []",
        "bar.part.ends[0], []",
    ),
    "a rigid bar ignores couples": (
        "mechanics/rigid_bar.py",
        "total([*couples, ",
        "total([",
    ),
    "a body's spread load has the wrong arm": (
        "mechanics/rigid_body.py",
        "net([x, -origin])",
        "net([x, -origin]) * 2",
    ),
    "a truss's wires can push": (
        "mechanics/truss.py",
        "bar.initial_deformation, bar.sense)",
        "bar.initial_deformation, 0)",
    ),
    "a rectangle bends the other way": ("models/sections.py", "b * h**3 / 12", "h * b**3 / 12"),
    "an elongation leaves out heat": ("analysis/analysis.py", "m.thermal, m.drawn", "m.drawn"),
    "compression is never an overstress": (
        "analysis/analysis.py",
        "else direction * ratio",
        "else ratio",
    ),
    "an error has another class": (
        "analysis/analysis.py",
        "error = MechanismError(message, unstable.motion)",
        "error = MechanismError(message, unstable.motion)\n"
        "        if unstable.slack:\n"
        "            return InputError(message)",
    ),
    "a case in the deflection table is wrong": (
        "working/statements/standard_cases.py",
        '"L": "P*a**2*(3*L - a)/(6*EI)"',
        '"L": "P*a**2*(3*L + a)/(6*EI)"',
    ),
    "a figure swaps T and C": (
        "drawing/figures/wording.py",
        '{1: " (T)", -1: " (C)"',
        '{1: " (C)", -1: " (T)"',
    ),
    "a figure leaves out a pretension": (
        "drawing/figures/wording.py",
        "member.part.pretension, FORCE",
        "None, FORCE",
    ),
    "a figure misstates its magnification": (
        "drawing/figures/wording.py",
        "figure(times)",
        "figure(wanted)",
    ),
    "answers pass within 1.5 %": ("feedback/values.py", "TOLERANCE = 0.01 ", "TOLERANCE = 0.015 "),
    "slips are matched too loosely": ("feedback/diagnosing.py", "_TIGHTER = 0.6", "_TIGHTER = 6.0"),
    "fewer slips are named": ("feedback/slips/catalogue.py", "MOST_SAID = 3", "MOST_SAID = 2"),
    "sliders have coarser steps": ("explore/ranges.py", "_FEWEST_STEPS = 40", "_FEWEST_STEPS = 30"),
    "students get other numbers": ("explore/variants.py", '"big"', '"little"'),
    "saved answers have other keys": ("tutor/exercise.py", "repr(parts)", "repr(list(parts))"),
    "a tutor's key follows its boxes": ("tutor/exercise.py", "MOST_BOXES = 12", "MOST_BOXES = 8"),
}
