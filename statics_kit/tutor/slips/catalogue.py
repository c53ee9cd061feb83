"""Every slip that feedback can name. None is said unless it reproduces what was typed.

Adding a slip takes one entry and one `yield`. Put a `Rule` in the table below. Then, in members.py
or in the `own_faults` of a kind of structure, work the structure out wrongly in that way:

    yield Fault(Slip("gross area", member.name), with_members(analysis, {j: {"area": gross}}))

Wrong values and false equations are then both compared with that solution. The rule's `role` says
where the slip is worth looking for. Give it one kind, and add `IN_DEFORMATIONS` if it can show in
an equation with no forces in it. Lastly, add a case to `by_hand` in tests/tutor/test_slips.py.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from enum import Flag, auto
from typing import NamedTuple

from ...errors import listing

ALSO = "It is also"
MOST_SAID = 3  # a longer list of guesses would help nobody

RuleNames = Collection[str]


class Role(Flag):
    """The kind of fault that a slip is, and what else the search for it must know."""

    # Every rule is of one of these kinds.
    COMPATIBILITY = auto()  # the geometry of deformation, or the members' stiffnesses
    AREA = auto()
    EQUILIBRIUM = auto()
    CAUSE = auto()  # a gap, a misfit, heat or a settlement; or what limits the load
    BEAM = auto()
    ARITHMETIC = auto()

    # It may have any of these too.
    NO_STIFFNESS = auto()  # it is never what is wrong with an equation that holds stiffnesses
    IN_DEFORMATIONS = auto()  # it can spoil an equation that holds only deformations
    DROPS_A_FACTOR = auto()  # it leaves L, A or E out of every member's law
    VANISHING = auto()  # it takes something away, as being out by a thousand all but does too
    LEAVES_ZERO = auto()  # it is the likely reason for an answer of zero
    LIKE_A_GAP = auto()  # it is named even if a wrong contact gives the same forces
    GENERAL = auto()  # it says what is wrong with a term, but not why
    RARE = auto()  # it is left unsaid when too many slips fit


class Rule(NamedTuple):
    """One faulty rule, and what to say to a student who has followed it.

    Neither text holds a number, so neither can give an answer away. In either, {} is where the
    part concerned is named.
    """

    name: str  # as `feedback.slips` gives it
    role: Role
    mistake: str  # it follows "That is what you get if", unless it is empty
    advice: str
    replaces: str = ""  # a rule that says the same less plainly, and is left out if both fit


# fmt: off
_TABLE = [
    Rule("triangle inverted", Role.COMPATIBILITY | Role.IN_DEFORMATIONS,
         "the similar triangles are upside down",
         "The member further from the pivot moves further."),
    Rule("triangle on forces", Role.COMPATIBILITY,
         "the similar triangles are applied to the {}",
         "They relate changes of length; δ = PL/AE then brings in each member's stiffness."),
    Rule("triangle distances", Role.COMPATIBILITY | Role.IN_DEFORMATIONS | Role.RARE,
         "the triangles' distances are not all measured from the pivot",
         "Both triangles have their point at the pivot."),
    Rule("equal elongations", Role.COMPATIBILITY | Role.IN_DEFORMATIONS,
         "the members are taken to change length equally",
         "Sketch the displaced shape, and compare their movements on it."),
    Rule("projection", Role.COMPATIBILITY | Role.IN_DEFORMATIONS,
         "the joint's movement is projected wrongly onto the sloping bars",
         "A bar stretches by the part of that movement which lies along it."),
    Rule("not projected", Role.COMPATIBILITY | Role.IN_DEFORMATIONS,
         "the whole movement of its joint is taken as the change of length of {}",
         "The joint moves at right angles to its radius, and only the part of that which lies "
         "along a bar stretches it: a sine is missing."),
    Rule("slope ignored", Role.COMPATIBILITY,
         "the sloping bars are treated as if each were at right angles to its radius",
         "The sine of that angle belongs in both the bar's moment and its change of length."),
    Rule("equal forces", Role.COMPATIBILITY,
         "the load is shared equally, without regard to stiffness or position",
         "Where equilibrium does not decide the shares, the stiffer member takes more."),
    Rule("equal stresses", Role.COMPATIBILITY,
         "the stresses are taken as equal, without regard to stiffness",
         "It is the changes of length that must agree, and they depend on E and L too."),
    Rule("false symmetry", Role.COMPATIBILITY | Role.NO_STIFFNESS | Role.IN_DEFORMATIONS,
         "the {} is taken to be symmetric",
         "Symmetry needs the supports, the stiffnesses and the loads all to mirror each other. "
         "If you did not assume it, check each distance that you used."),
    Rule("lengths dropped", Role.COMPATIBILITY | Role.DROPS_A_FACTOR,
         "the members' lengths are left out, as if their strains were to match",
         "They differ in length, so keep L in δ = PL/AE."),
    Rule("areas dropped", Role.COMPATIBILITY | Role.DROPS_A_FACTOR,
         "the members' areas are left out",
         "They differ in area, so keep A in δ = PL/AE."),
    Rule("moduli dropped", Role.COMPATIBILITY | Role.DROPS_A_FACTOR,
         "the members' moduli are left out",
         "They differ in material, so keep E in δ = PL/AE."),
    Rule("length alone", Role.COMPATIBILITY | Role.RARE,
         "the load is shared by the members' lengths alone",
         "They differ in AE too, and their shares depend on the whole stiffness AE/L."),
    Rule("properties swapped", Role.COMPATIBILITY,
         "the members' {} are swapped, or their ratio is upside down",
         "Write δ = PL/AE for each member with its own data."),
    Rule("stiffness inverted", Role.COMPATIBILITY,
         "stiffness AE/L and flexibility L/AE are mixed up",
         "The stiffer member takes more of the load, not less."),
    Rule("series for parallel", Role.COMPATIBILITY,
         "members that lie side by side are treated as if end to end, each with the whole load",
         "Side by side they share the load and have one change of length."),
    Rule("parallel for series", Role.COMPATIBILITY | Role.RARE,
         "members that lie end to end are treated as if side by side",
         "End to end it is their changes of length that add up, and not their stiffnesses."),
    Rule("redundant ignored", Role.COMPATIBILITY | Role.VANISHING | Role.RARE,
         "{} is taken to carry nothing",
         "It takes a share of the load, which compatibility gives."),
    Rule("averaged", Role.COMPATIBILITY,
         "one value, such as that at the middle, is used for {}",
         "It varies along the bar, so integrate over the length."),
    Rule("load at one end", Role.COMPATIBILITY,
         "the whole load along {} is put at one of its ends",
         "It is spread out, so the force changes along the bar: the elongation is ∫N dx/AE."),
    Rule("taken as rigid", Role.COMPATIBILITY | Role.VANISHING | Role.RARE,
         "{} is taken as rigid, so that its own give is left out",
         "It deforms under its force too, and that belongs in compatibility."),
    Rule("stretch as movement", Role.COMPATIBILITY | Role.RARE,
         "the change of length of {} is given as this point's movement",
         "Sketch the displaced shape, and go on from that member to the point."),

    Rule("diameter as radius", Role.AREA,
         "you use a diameter as a radius",
         "The area is πd²/4."),
    Rule("gross area", Role.AREA,
         "the gross area of {} is used",
         "Take away the hole, or the part that the other material fills."),
    Rule("tube area", Role.AREA,
         "the tube's diameters are subtracted before they are squared",
         "Its area is π(D² − d²)/4."),
    Rule("other area", Role.AREA | Role.RARE,
         "the force is divided by the wrong area",
         "A member's stress is its own force over its own area."),

    Rule("load left out", Role.EQUILIBRIUM | Role.VANISHING,
         "{} is left out",
         "Draw the free body, and tick off every load on it."),
    Rule("force left out", Role.EQUILIBRIUM | Role.NO_STIFFNESS | Role.VANISHING,
         "{} is left out of equilibrium",
         "Every support or member that you cut away leaves a force on the free body."),
    Rule("moment left out", Role.EQUILIBRIUM | Role.NO_STIFFNESS | Role.VANISHING,
         "{} is left out of the moment equation",
         "A wall, or a cut through a beam, exerts a moment as well as a force."),
    Rule("term reversed", Role.EQUILIBRIUM | Role.NO_STIFFNESS | Role.GENERAL | Role.RARE,
         "{} is given the wrong sign",
         "Sketch it: which way does a force push or turn, and does a member get longer or "
         "shorter?"),
    Rule("lever arm missing", Role.EQUILIBRIUM | Role.NO_STIFFNESS | Role.RARE,
         "{} has no lever arm",
         "Each force in a moment equation is multiplied by its distance from the centre."),
    Rule("wrong lever arm", Role.EQUILIBRIUM | Role.NO_STIFFNESS | Role.RARE,
         "{} has the wrong lever arm",
         "Measure every arm from the same centre, square to the force's line."),
    Rule("resultant misplaced", Role.EQUILIBRIUM | Role.NO_STIFFNESS,
         "the resultant of {} is put in the wrong place",
         "It acts at the centroid of the load: the middle of a rectangle, or a third of the way "
         "from the tall end of a triangle."),
    Rule("resultant's size", Role.EQUILIBRIUM | Role.NO_STIFFNESS,
         "{} is taken as a rectangle",
         "Its resultant is the area of the triangle."),
    Rule("intensity as force", Role.EQUILIBRIUM | Role.NO_STIFFNESS,
         "the intensity of {} is used as if it were a force",
         "Multiply it by the length that it covers."),
    Rule("sine for cosine", Role.EQUILIBRIUM,
         "sine and cosine are swapped for {}",
         "The component along an axis uses the bar's projection on that same axis."),
    Rule("not resolved", Role.EQUILIBRIUM | Role.NO_STIFFNESS,
         "{} is not resolved into components",
         "Only the part of a sloping force that lies along the axis belongs in the equation."),
    Rule("moment not resolved", Role.EQUILIBRIUM | Role.NO_STIFFNESS,
         "the whole of {} is multiplied by the distance to its joint",
         "Only its component at right angles to that distance has a moment: a sine is missing."),
    Rule("resolved wrongly", Role.EQUILIBRIUM | Role.NO_STIFFNESS | Role.RARE,
         "{} is resolved with the wrong ratio",
         "A component is the force times the bar's projection over its length."),
    Rule("stresses added", Role.EQUILIBRIUM,
         "stresses are added as if they were forces",
         "Only forces balance, so multiply each stress by its own area."),

    Rule("cause ignored", Role.CAUSE | Role.IN_DEFORMATIONS | Role.VANISHING
         | Role.LEAVES_ZERO | Role.LIKE_A_GAP,
         "{} is ignored",
         "A cause of that kind belongs in the equation of compatibility.",
         replaces="heat without length"),
    Rule("pretension ignored", Role.CAUSE | Role.VANISHING,
         "the pretension is ignored",
         "Find the change in each force, and add the pretension to that."),
    Rule("cause reversed", Role.CAUSE | Role.IN_DEFORMATIONS,
         "{} is taken the wrong way round",
         "Sketch what it would do with no force acting, and then what the forces must undo."),
    Rule("heated alone", Role.CAUSE,
         "a heated member is treated as if alone between rigid walls",
         "The rest of the structure gives, so only part of its expansion is prevented."),
    Rule("free expansion", Role.CAUSE | Role.IN_DEFORMATIONS | Role.LIKE_A_GAP,
         "the heated member is taken to expand freely",
         "Its force changes its length too: δ = PL/AE + αΔT·L."),
    Rule("heat without length", Role.CAUSE | Role.IN_DEFORMATIONS,
         "the length is left out of the thermal expansion",
         "αΔT is only a strain. The change of length is αΔT·L."),
    Rule("misfit in one", Role.CAUSE | Role.VANISHING,
         "only one member is taken to deform under its force",
         "The others deform too, and that belongs in compatibility."),
    Rule("wrong contact", Role.CAUSE | Role.IN_DEFORMATIONS | Role.VANISHING
         | Role.LEAVES_ZERO | Role.LIKE_A_GAP,
         "{}",
         "Check your assumption about which gaps close and which wires stay taut.",
         replaces="redundant ignored"),
    Rule("wrong material", Role.CAUSE,
         "{} is taken to govern",
         "With it at its allowable stress, see what the stress in the other would be."),
    Rule("all at allowable", Role.CAUSE,
         "every material is put at its allowable stress at once",
         "Compatibility fixes the ratio of the stresses, so only one reaches its limit."),
    Rule("single shear", Role.CAUSE,
         "single and double shear are mixed up",
         "Count the cross-sections of the pin that share the force."),

    Rule("simple span", Role.BEAM | Role.NO_STIFFNESS,
         "the beam is treated as simply supported",
         "The moments at {} change its reactions and its bending."),
    Rule("simple span's peak", Role.BEAM,
         "you take the greatest moment that the beam would have if it were simply supported",
         "Its walls and inner supports change every moment. Find the redundants first."),
    Rule("wrong case", Role.BEAM | Role.RARE,
         "you use the standard case for {}",
         "Match the supports and the load to the table's picture first."),
    Rule("wrong formula", Role.BEAM | Role.RARE,
         "{} comes from the wrong row of the table of deflections",
         "Check the released beam's supports, the kind of load, and slope against deflection."),
    Rule("load mirrored", Role.BEAM | Role.RARE,
         "the load is placed from the wrong end, as its mirror image",
         "Check which end each distance is measured from."),
    Rule("uniform stiffness", Role.BEAM,
         "the change of section is ignored",
         "Each stretch of the beam bends with its own EI."),
    Rule("curve straightened", Role.BEAM,
         "the curved load is taken as {}",
         "Integrate the load as it is: both its area and where that area lies matter."),
    Rule("rigid part bent", Role.BEAM,
         "the rigid part is taken to bend like the rest",
         "It stays straight, so it adds nothing to the integral of M/EI."),
    Rule("guide mistaken", Role.BEAM,
         "the guided support is taken as {}",
         "A guide holds the slope but lets the beam rise, so it exerts a moment and no force."),
    Rule("integration", Role.BEAM,
         "a term is integrated with the wrong divisor",
         "Divide by the new power of x, and keep any divisor that the term had. If you did, look "
         "again at that term of M(x)."),
    Rule("power of L", Role.BEAM | Role.GENERAL | Role.RARE,
         "a length has the wrong power",
         "Check the dimensions of each term."),
    Rule("sagging for hogging", Role.BEAM,
         "sagging and hogging are mixed up",
         "The size is right. A sagging moment is positive, and a hogging one is negative."),
    Rule("wall moment's sense", Role.BEAM,
         "{} is taken as the bending moment in the beam",
         "Here it is the wall's moment on the beam, anticlockwise positive; M(x) is the bending "
         "moment."),
    Rule("other side", Role.BEAM,
         "you take the value just left of a jump",
         "Give the one just to the right."),

    Rule("sign", Role.ARITHMETIC, "",
         "The size is right, but check the sign. {}"),
    Rule("signs mixed", Role.ARITHMETIC,
         "sizes and signs are mixed",
         "One convention must serve for every line."),
    Rule("feet for inches", Role.ARITHMETIC,
         "feet and inches are mixed",
         "Put every length in one unit first.",
         replaces="units mixed"),
    Rule("power of ten", Role.ARITHMETIC, "",
         "It is out by a power of ten. Check your units and conversions{}."),
    Rule("units mixed", Role.ARITHMETIC | Role.RARE,
         "{} are used without converting them",
         "Put all the data in one set of units first."),
    Rule("swapped", Role.ARITHMETIC | Role.RARE,
         "you have swapped two results",
         "That value belongs to another {}."),
    Rule("brackets", Role.ARITHMETIC,
         "a divisor has no brackets",
         "As typed, what follows * is above the line. Write a/(b*c)."),
    Rule("rounding", Role.ARITHMETIC, "",
         "Close. Keep four figures until the last line."),
    Rule("own", Role.ARITHMETIC, "",
         "{}"),  # a question's own slip, in its author's words
]
# fmt: on
RULES = {rule.name: rule for rule in _TABLE}

# Each of these rules goes unsaid beside one that is the same mistake, and gives its cause too.
_IMPLIED_BY = {
    "force left out": {"heated alone", "misfit in one", "redundant ignored", "wrong contact"},
    "moment left out": {"simple span"},
    "power of ten": {"units mixed"},
}


class Slip(NamedTuple):
    """The name of a rule, with the words for the part of the structure that it was applied to."""

    rule: str
    about: str = ""

    def has(self, roles: Role) -> bool:
        """Whether its rule has any of these roles."""
        return bool(RULES[self.rule].role & roles)


def explained(
    slips: Iterable[Slip], unsigned: RuleNames = (), favoured: RuleNames = (), bare: bool = False
) -> tuple[str, tuple[str, ...]]:
    """Return what to say of the slips that fit, and the names of their rules.

    If too many fit, nothing is said. The `unsigned` rules give the size typed, but not its sign.
    If the evidence has `favoured` some rules, only those are put into words. A `bare` result
    shows no working, so it cannot tell what was left out from what is in the wrong units.

    >>> explained([Slip("diameter as radius")])[0]
    'That is what you get if you use a diameter as a radius. The area is πd²/4.'
    """
    parts: dict[str, list[str]] = {}
    for slip in dict.fromkeys(slips):
        parts.setdefault(slip.rule, []).append(slip.about)
    replaced = {RULES[name].replaces for name in parts}
    fitting = said = [RULES[name] for name in parts if name not in replaced]
    if any(Role.VANISHING in rule.role for rule in said):
        said = [rule for rule in said if rule.name != "units mixed"]
    if len(said) > MOST_SAID:
        said = [rule for rule in said if Role.RARE not in rule.role]
    if not 0 < len(said) <= MOST_SAID:
        return "", ()
    best = [rule for rule in said if rule.name in favoured] or said
    names = {rule.name for rule in best}
    best = [rule for rule in best if names.isdisjoint(_IMPLIED_BY.get(rule.name, ()))]
    opening = "Sign apart, that is" if any(rule.name in unsigned for rule in best) else "That is"
    sentences = ["More than one slip would give this."] if len(best) > 1 else []
    for rule in best:
        about = listing(parts[rule.name], "or", most=3)
        if rule.mistake:
            sentences.append(f"{opening} what you get if {rule.mistake.format(about)}.")
        sentences.append(rule.advice.format(about))
        opening = ALSO
    if bare and all(Role.VANISHING in rule.role for rule in best):
        sentences.append(
            "If you allowed for that, check your units: they can have the same effect."
        )
    if len(said) < len(fitting):
        sentences.append("Some rarer slips give it too.")
    return " ".join(sentences), tuple(rule.name for rule in said)


def ratio_slips(
    ratio: float, tolerance: float, us: bool | None, lengths: Sequence[float]
) -> dict[Slip, float]:
    """Return the slips that put a number out by about this ratio, each with its exact ratio.

    `us` is None without units. `lengths` are those whose power could be wrong, as they are typed.
    """
    if not 1e-30 < ratio < 1e30:
        return {}

    def power_of(base: float, most: int) -> int:
        power = round(math.log(ratio, base))
        return power if abs(power) <= most and abs(ratio / base**power - 1) <= tolerance else 0

    found: dict[Slip, float] = {}
    tens, twelves = power_of(10, 15), power_of(12, 4)
    if tens:
        usual = ": kips against pounds, and ksi against psi" if us else ""
        if us is False and tens % 3 == 0:
            usual = ": m against mm, kN against N, and GPa against MPa"
        found[Slip("power of ten", usual)] = 10**tens
    if us and twelves:
        found[Slip("feet for inches")] = 12**twelves
    if any(abs(length - 1) > 0.02 and power_of(length, 1) for length in lengths):
        found[Slip("power of L")] = ratio
    return found
