"""What every kind of structure labels, or draws as a wire, in the same way."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from ..parts.members import Member, Rod
from ..parts.unit_system import UnitSystem
from ..solver.analysis import Analysis
from ..values.figures import figure, round_down
from ..values.kinds import DISPLACEMENT, FORCE, STIFFNESS, TEMPERATURE, PhysicalQuantity
from ..values.magnitudes import Magnitude, is_symbolic, sign
from ..values.reading import Value
from .scene import Phrase, amount, subscripted, symbol

if TYPE_CHECKING:
    from ..structure import Structure

_STYLES = {
    "tension": "tension",
    "compression": "compression",
    "closed": "compression",
    "varies": "member",
    "": "member",
}
VARYING_HEAT = f"Δ{symbol('T')}({symbol('x')})"


def size_and_sense(
    unit_system: UnitSystem, value: Magnitude, kind: PhysicalQuantity = FORCE
) -> tuple[str, bool]:
    """What to write beside an arrow, and whether the arrow points the positive way."""
    negative = unit_system.reads_negative(value)
    return amount(unit_system, -value if negative else value, kind), not negative


def given_size(
    unit_system: UnitSystem, value: Value, kind: PhysicalQuantity
) -> tuple[str, bool] | None:
    """The same for one of the model's own values, as its author wrote it. None if it is nothing."""
    scalar = unit_system.magnitude(value, kind)
    if scalar is None or scalar == 0:
        return None
    return signed_as_given(unit_system, value, kind)


def signed_as_given(
    unit_system: UnitSystem, value: Value, kind: PhysicalQuantity
) -> tuple[str, bool]:
    """The size of a given value in its author's unit, and whether the value is positive."""
    negative = unit_system.reads_negative(unit_system.magnitude(value, kind))
    return subscripted(unit_system.as_written(-value if negative else value, kind)), not negative


def spring_and_pretension(unit_system: UnitSystem, member: Member) -> list[Phrase]:
    notes: list[Phrase] = []
    if stiffness := given_size(unit_system, member.part.stiffness, STIFFNESS):
        notes.append(("stiffness", stiffness[0]))
    if force := given_size(unit_system, member.part.pretension, FORCE):
        notes.append(("pretension" if force[1] else "precompression", force[0]))
    return notes


def member_causes(unit_system: UnitSystem, member: Member) -> list[Phrase]:
    """What strains a bar or a rod besides the loads."""
    causes = spring_and_pretension(unit_system, member)
    if misfit := given_size(unit_system, member.part.misfit, DISPLACEMENT):
        causes.append((misfit[0], "too long" if misfit[1] else "too short"))
    if member.along.heat:
        causes.append((VARYING_HEAT,))
    elif heat := given_size(unit_system, member.part.heat, TEMPERATURE):
        causes.append(("heated" if heat[1] else "cooled", heat[0]))
    return causes


def member_style(analysis: Analysis, member: Member) -> str:
    """Ties are thin and blue, struts thick and red, and idle members dotted."""
    return _STYLES.get(analysis.condition(member), "idle")


def member_force(analysis: Analysis, member: Member) -> str:
    """A member's force, marked T or C, and flagged if its stress is past the allowable."""
    if member.along.load:
        return "varies"
    force = analysis.forces[member.name]
    direction = sign(force)
    if direction == 0:
        return f"0 ({analysis.condition(member)})" if member.name in analysis.clearances else "0"
    text = amount(analysis.unit_system, force * (direction or 1), FORCE)
    text += {1: " (T)", -1: " (C)", None: ""}[direction]
    return text + (" ⚠" if member.name in analysis.overstressed else "")


def magnified(
    unit_system: UnitSystem, pixels: float, peak: float, scale: float
) -> tuple[float, str]:
    """Pixels per unit of movement, so that `peak` fills about `pixels`, and the note that says so.

    `scale` is the drawing's pixels per unit of length.
    """
    if peak == 0:
        return 0.0, "nothing moves"
    if unit_system.is_symbolic and unit_system.sample:
        return pixels / peak, "not to scale"
    wanted = pixels / (peak * scale)
    times = max(round_down(wanted), 3 * round_down(wanted / 3))
    return times * scale, f"movements ×{figure(times)}"


_WIRES = re.compile(r"(?<![a-z])(wire|cable|rope|cord|string|guy)s?(?![a-z])")
_BARS = re.compile(r"(?<![a-z])(rod|bar|bolt|post|strut|tube|pipe)s?(?![a-z])")
SLENDER = 150  # a length over the root of an area: 2 m of 15 mm wire


def wire_names(model: Structure) -> set[str]:
    """Members that are named as wires or act only in tension, unless they are named as bars.

    Hangers count too if all of them are slender, so that one picture treats like members alike.
    """
    all_slender = all(_is_slender_hanger(model, member) for member in model.members)
    wires = set()
    for member in model.members:
        name = member.name.lower()
        if member.sense < 0 or member.is_spring or member.tapers or _BARS.search(name):
            continue
        if member.sense > 0 or all_slender or _WIRES.search(name):
            wires.add(member.name)
    return wires


def _is_slender_hanger(model: Structure, member: Member) -> bool:
    """A rod with no size in numbers has no thickness to draw, so it passes for slender."""
    hangs = isinstance(member.part, Rod) and member.part.anchored == "above"
    if not (hangs or model.HANGS_ON_BARS):
        return False
    sizes = (member.length, member.area)
    if any(size is None or (is_symbolic(size) and not size.is_number) for size in sizes):
        return hangs
    return round(float(member.length) / float(member.area) ** 0.5, 6) > SLENDER
