"""The components of a truss's reaction or displacement, by their names and their senses."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...errors import InputError
from .senses import HORIZONTAL, VERTICAL, split_sense
from .spelling import plain

_AXES = {"x": 0, "h": 0, "u": 0, "y": 1, "v": 1, "z": 2, "w": 2}
_SENSE_AXES = dict.fromkeys(HORIZONTAL, 0) | dict.fromkeys(VERTICAL, 1)
_LETTER = r"(?i:[RFPNudδ]|delta|reaction|displacement)??"
_AXIS = r"((?i:[xyzhuvw]|hor\w*|vert\w*))"
_BETWEEN = re.compile(r", (?=[-+\d.])|, ?(?=[^\W\d][\w ]*=)|; ?| and |(?<=\w) (?=\w+[xyz] ?=)")


def component(name: str, joints: Sequence[str]) -> tuple[str, int | None]:
    """The joint and the axis that a name gives. It may give either, both or neither.

    >>> [component(name, "AB") for name in ("R_Bx", "V_A", "dy", "R_A", "drop")]
    [('B', 0), ('A', 1), ('', 1), ('A', None), ('', None)]
    """
    letters = re.sub(r"[\W_]", "", name)
    # With a joint D, Dx is that joint's, but dx is anybody's.
    spellings = [(joint, joint) for joint in [*joints, ""]]
    spellings += [(joint.lower(), joint) for joint in joints]
    for spelling, joint in spellings:
        own = re.sub(r"[\W_]", "", spelling)
        found = re.fullmatch(rf"{_LETTER}(?:{own}{_AXIS}?|{_AXIS}{own})", letters)
        if found:
            mark = found[1] or found[2]
            return joint, _AXES[mark[0].lower()] if mark else None
    return "", None


def components(text: str, count: int, joints: Sequence[str]) -> list[str]:
    """The text of each of `count` components, in the order of the axes.

    Where names or senses give the axes, any order will do, and one that is left out is zero.
    """
    text = plain(text.strip(" ,;\n").replace("\n", ";"))
    listed = re.fullmatch(r"(?:([^=]*)= ?)?\(([^()]*[,;] [^()]*|[^()]*;[^()]*)\)([^=]*)", text)
    parts = _BETWEEN.split(text)
    if listed:  # as in R_A = (3, -8) kN, or (Ay, Ax) = (-8, 3) kN
        parts = [part + listed[3] for part in re.split(r", |; ?", listed[2])]
        names = (listed[1] or "").split(",")
        names = names if len(names) == len(parts) else names[:1] * len(parts)
        parts = [f"{n}= {part}" if n else part for n, part in zip(names, parts, strict=True)]
    placed = {}
    for part in parts:
        name = part.partition("=")[0].strip() if "=" in part else ""
        axis = component(name, joints)[1]
        axis = _SENSE_AXES.get(split_sense(part)[1]) if axis is None else axis
        if axis is None and name and not listed:
            raise InputError(f"{name} does not say which component it is")
        placed[axis] = part
    if len(placed) < len(parts) or not placed.keys() <= set(range(count)):
        return parts
    return [placed.get(axis, "0") for axis in range(count)]
