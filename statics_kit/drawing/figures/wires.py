"""Which members are wires or cables, and so are drawn as thin lines."""

from __future__ import annotations

import re

from ...models.members import Member, Rod
from ...models.model import Model
from ...models.rigid_body import RigidBodyModel
from ...values.scalars import is_exact

_WIRES = re.compile(r"(?<![a-z])(wire|cable|rope|cord|string|guy)s?(?![a-z])")
_BARS = re.compile(r"(?<![a-z])(rod|bar|bolt|post|strut|tube|pipe)s?(?![a-z])")
SLENDER = 150  # a length over the root of an area: 2 m of 15 mm wire


def wire_names(model: Model) -> set[str]:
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


def _is_slender_hanger(model: Model, member: Member) -> bool:
    """A rod with no size in numbers has no thickness to draw, so it passes for slender."""
    hangs = isinstance(member.part, Rod) and member.part.anchored == "above"
    if not (hangs or isinstance(model, RigidBodyModel)):
        return False
    sizes = (member.length, member.area)
    if any(size is None or (is_exact(size) and not size.is_number) for size in sizes):
        return hangs
    return round(float(member.length) / float(member.area) ** 0.5, 6) > SLENDER
