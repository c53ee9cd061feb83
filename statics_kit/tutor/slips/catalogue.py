"""Every slip that feedback can name. None is said unless it reproduces what was typed.

Each has the mistake, which follows "That is what you get if" unless it is empty, and the advice.
Neither holds a number, so neither can give an answer away. {} is where the part concerned is named.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...errors import listing

GEOMETRY = {
    "triangle inverted": (
        "the similar triangles are upside down",
        "The member further from the pivot moves further.",
    ),
    "triangle on forces": (
        "the similar triangles are applied to the {}",
        "They relate changes of length; δ = PL/AE then brings in each member's stiffness.",
    ),
    "triangle distances": (
        "the triangles' distances are not all measured from the pivot",
        "Both triangles have their point at the pivot.",
    ),
    "equal elongations": (
        "the members are taken to change length equally",
        "Sketch the displaced shape, and compare their movements on it.",
    ),
    "projection": (
        "the joint's movement is projected wrongly onto the sloping bars",
        "A bar stretches by the part of that movement which lies along it.",
    ),
    "not projected": (
        "the whole movement of its joint is taken as the change of length of {}",
        "The joint moves at right angles to its radius, and only the part of that which lies "
        "along a bar stretches it: a sine is missing.",
    ),
    "slope ignored": (
        "the sloping bars are treated as if each were at right angles to its radius",
        "The sine of that angle belongs in both the bar's moment and its change of length.",
    ),
    "equal forces": (
        "the load is shared equally, without regard to stiffness",
        "Compatibility decides the shares, and the stiffer member takes more.",
    ),
    "equal stresses": (
        "the stresses are taken as equal, without regard to stiffness",
        "It is the changes of length that must agree, and they depend on E and L too.",
    ),
    "false symmetry": (
        "the {} is taken to be symmetric",
        "Symmetry needs the supports, the stiffnesses and the loads all to mirror each other.",
    ),
    "lengths dropped": (
        "the members' lengths are left out, as if their strains were to match",
        "They differ in length, so keep L in δ = PL/AE.",
    ),
    "areas dropped": (
        "the members' areas are left out",
        "They differ in area, so keep A in δ = PL/AE.",
    ),
    "moduli dropped": (
        "the members' moduli are left out",
        "They differ in material, so keep E in δ = PL/AE.",
    ),
    "properties swapped": (
        "the members' {} are swapped, or their ratio is upside down",
        "Write δ = PL/AE for each member with its own data.",
    ),
    "stiffness inverted": (
        "stiffness AE/L and flexibility L/AE are mixed up",
        "The stiffer member takes more of the load, not less.",
    ),
    "diameter as radius": ("you use a diameter as a radius", "The area is πd²/4."),
    "gross area": (
        "the gross area of {} is used",
        "Take away the hole, or the part that the other material fills.",
    ),
    "tube area": (
        "the tube's diameters are subtracted before they are squared",
        "Its area is π(D² − d²)/4.",
    ),
    "other area": (
        "the force is divided by the wrong area",
        "A member's stress is its own force over its own area.",
    ),
    "series for parallel": (
        "members that lie side by side are treated as if end to end, each with the whole load",
        "Side by side they share the load and have one change of length.",
    ),
    "parallel for series": (
        "members that lie end to end are treated as if side by side",
        "End to end it is their changes of length that add up, and not their stiffnesses.",
    ),
    "redundant ignored": (
        "{} is taken to carry nothing",
        "It takes a share of the load, which compatibility gives.",
    ),
    "averaged": (
        "one value, such as that at the middle, is used for {}",
        "It varies along the bar, so integrate over the length.",
    ),
    "load at one end": (
        "the whole load along {} is put at one of its ends",
        "It is spread out, so the force changes along the bar: the elongation is ∫N dx/AE.",
    ),
    "taken as rigid": (
        "{} is taken as rigid, so that its own give is left out",
        "It deforms under its force too, and that belongs in compatibility.",
    ),
}
EQUILIBRIUM = {
    "load left out": ("{} is left out", "Draw the free body, and tick off every load on it."),
    "force left out": (
        "{} is left out of equilibrium",
        "Every support or member that you cut away leaves a force on the free body.",
    ),
    "moment left out": (
        "{} is left out of the moment equation",
        "A wall, or a cut through a beam, exerts a moment as well as a force.",
    ),
    "term reversed": (
        "{} is given the wrong sign",
        "Sketch it: which way does a force push or turn, and does a member get longer or shorter?",
    ),
    "lever arm missing": (
        "{} has no lever arm",
        "Each force in a moment equation is multiplied by its distance from the centre.",
    ),
    "wrong lever arm": (
        "{} has the wrong lever arm",
        "Measure every arm from the same centre, square to the force's line.",
    ),
    "resultant misplaced": (
        "the resultant of {} is put in the wrong place",
        "It acts at the centroid of the load: the middle of a rectangle, or a third of the way "
        "from the tall end of a triangle.",
    ),
    "resultant's size": (
        "{} is taken as a rectangle",
        "Its resultant is the area of the triangle.",
    ),
    "intensity as force": (
        "the intensity of {} is used as if it were a force",
        "Multiply it by the length that it covers.",
    ),
    "sine for cosine": (
        "sine and cosine are swapped for {}",
        "The component along an axis uses the bar's projection on that same axis.",
    ),
    "not resolved": (
        "{} is not resolved into components",
        "Only the part of a sloping force that lies along the axis belongs in the equation.",
    ),
    "moment not resolved": (
        "the whole of {} is multiplied by the distance to its joint",
        "Only its component at right angles to that distance has a moment: a sine is missing.",
    ),
    "resolved wrongly": (
        "{} is resolved with the wrong ratio",
        "A component is the force times the bar's projection over its length.",
    ),
}
CAUSES = {
    "cause ignored": (
        "{} is ignored",
        "A misfit, a gap, heat or a settlement belongs in the equation of compatibility.",
    ),
    "pretension ignored": (
        "the pretension is ignored",
        "Find the change in each force, and add the pretension to that.",
    ),
    "cause reversed": (
        "{} is taken the wrong way round",
        "Sketch what it would do with no force acting, and then what the forces must undo.",
    ),
    "heated alone": (
        "a heated member is treated as if alone between rigid walls",
        "The rest of the structure gives, so only part of its expansion is prevented.",
    ),
    "free expansion": (
        "the heated member is taken to expand freely",
        "Its force changes its length too: δ = PL/AE + αΔT·L.",
    ),
    "misfit in one": (
        "one member takes up the whole misfit",
        "The others deform too, and take their share of it.",
    ),
    "wrong contact": (
        "{}",
        "Check your assumption about which gaps close and which wires stay taut.",
    ),
    "wrong material": (
        "{} is taken to govern",
        "With it at its allowable stress, see what the stress in the other would be.",
    ),
    "all at allowable": (
        "every material is put at its allowable stress at once",
        "Compatibility fixes the ratio of the stresses, so only one reaches its limit.",
    ),
    "single shear": (
        "single and double shear are mixed up",
        "Count the cross-sections of the pin that share the force.",
    ),
}
BEAMS = {
    "simple span": (
        "the beam is treated as simply supported",
        "The moments at {} change its reactions and its bending.",
    ),
    "simple span's peak": (
        "you take the greatest moment that the beam would have if it were simply supported",
        "Its walls and inner supports change every moment. Find the redundants first.",
    ),
    "wrong case": (
        "you use the standard case for {}",
        "Match the supports and the load to the table's picture first.",
    ),
    "wrong formula": (
        "{} comes from the wrong row of the table of deflections",
        "Check the released beam's supports, the kind of load, and slope against deflection.",
    ),
    "load mirrored": (
        "the load is placed from the wrong end, as its mirror image",
        "Check which end each distance is measured from.",
    ),
    "uniform stiffness": (
        "the change of section is ignored",
        "Each stretch of the beam bends with its own EI.",
    ),
    "curve straightened": (
        "the curved load is taken as {}",
        "Integrate the load as it is: both its area and where that area lies matter.",
    ),
    "rigid part bent": (
        "the rigid part is taken to bend like the rest",
        "It stays straight, so it adds nothing to the integral of M/EI.",
    ),
    "guide mistaken": (
        "the guided support is taken as {}",
        "A guide holds the slope but lets the beam rise, so it exerts a moment and no force.",
    ),
    "power of L": ("a length has the wrong power", "Check the dimensions of each term."),
    "sagging for hogging": (
        "sagging and hogging are mixed up",
        "The size is right. A sagging moment is positive, and a hogging one is negative.",
    ),
    "wall moment's sense": (
        "{} is taken as the bending moment in the beam",
        "Here it is the wall's moment on the beam, anticlockwise positive; M(x) is the bending "
        "moment.",
    ),
    "other side": (
        "you take the value just left of a jump",
        "Give the one just to the right.",
    ),
}
ARITHMETIC = {
    "sign": ("", "The size is right, but check the sign. {}"),
    "signs mixed": ("sizes and signs are mixed", "One convention must serve for every line."),
    "feet for inches": ("feet and inches are mixed", "Put every length in one unit first."),
    "power of ten": (
        "",
        "It is out by a power of ten. Check your units and conversions{}.",
    ),
    "units mixed": (
        "{} are used without converting them",
        "Put all the data in one set of units first.",
    ),
    "swapped": ("you have swapped two results", "That value belongs to another {}."),
    "brackets": (
        "a divisor has no brackets",
        "As typed, what follows * is above the line. Write a/(b*c).",
    ),
    "rounding": ("", "Close. Keep four figures until the last line."),
    "own": ("", "{}"),  # a question's own slip, in its author's words
}
CATALOGUE = GEOMETRY | EQUILIBRIUM | CAUSES | BEAMS | ARITHMETIC
ALSO = "It is also"
MOST_SAID = 3  # a longer list of guesses would help nobody
# Where more than that fit, these rarer ones give way.
_RARER = {
    *("term reversed", "wrong formula", "load mirrored", "redundant ignored", "taken as rigid"),
    *("units mixed", "swapped", "other area", "resolved wrongly", "triangle distances"),
    *("power of L", "lever arm missing", "wrong case", "parallel for series", "wrong lever arm"),
}
# A misfit or a spring that is out by a thousand has all but vanished, so a slip of units fits too.
_VANISHING = {
    *("cause ignored", "pretension ignored", "taken as rigid", "redundant ignored", "wrong contact")
}
# The only ones that can spoil an equation between changes of length.
OF_FIT = {
    *(
        "triangle inverted",
        "triangle distances",
        "equal elongations",
        "projection",
        "not projected",
    ),
    *("false symmetry", "cause ignored", "cause reversed", "wrong contact", "free expansion"),
}


class Slip(NamedTuple):
    rule: str
    about: str = ""


def explained(slips: Iterable[Slip]) -> tuple[str, tuple[str, ...]]:
    """What to say of the slips that fit, and their rules: all of them, or if many then none."""
    abouts: dict[str, dict[str, None]] = {}
    for rule, about in slips:
        abouts.setdefault(rule, {})[about] = None
    if "feet for inches" in abouts:  # which says the same, and more plainly
        abouts.pop("units mixed", None)
    if "wrong contact" in abouts:  # likewise
        abouts.pop("redundant ignored", None)
    fitting = len(abouts)
    if abouts.keys() & _VANISHING:
        abouts.pop("units mixed", None)
    if len(abouts) > MOST_SAID:
        abouts = {rule: about for rule, about in abouts.items() if rule not in _RARER}
    if len(abouts) > MOST_SAID:
        return "", ()
    sentences: list[str] = []
    for rule, each in abouts.items():
        mistake, advice = (text.format(listing(each, "or", most=3)) for text in CATALOGUE[rule])
        opening = ALSO if sentences else "That is"
        sentences += [f"{opening} what you get if {mistake}.", advice] if mistake else [advice]
    if 0 < len(abouts) < fitting:
        sentences.append("Some rarer slips give it too.")
    return " ".join(sentences), tuple(abouts)


def ratio_slips(
    ratio: float, tolerance: float, us: bool | None, lengths: Sequence[float] = ()
) -> Iterator[Slip]:
    """`us` is None without units. `lengths` are those whose power could be wrong, as typed."""
    if not 1e-30 < ratio < 1e30:
        return

    def power_of(base: float, most: int) -> int:
        power = round(math.log(ratio, base))
        return power if abs(power) <= most and abs(ratio / base**power - 1) <= tolerance else 0

    if tens := power_of(10, 15):
        usual = ": kips against pounds, and ksi against psi" if us else ""
        if us is False and tens % 3 == 0:
            usual = ": m against mm, kN against N, and GPa against MPa"
        yield Slip("power of ten", usual)
    if us and power_of(12, 4):
        yield Slip("feet for inches")
    if any(abs(length - 1) > 0.02 and power_of(length, 1) for length in lengths):
        yield Slip("power of L")
