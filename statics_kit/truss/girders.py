"""Builders for the three common girders. Joints are L0, L1, … below and U1, U2, … above."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any, TypedDict, Unpack

from ..errors import InputError, check_keywords, checked
from ..parts.sections import Section
from ..values.kinds import FORCE, LENGTH
from ..values.reading import Value, read
from ..values.types import Input, Item
from .framework import MOST_BARS
from .structure import Truss


class TrussOptions(TypedDict, total=False):
    """The arguments that a girder hands on to `Truss`."""

    supports: Mapping[str, Any] | None
    loads: Mapping[str, Iterable[Item]] | None
    moved: Mapping[str, Iterable[Item]] | None
    area: Input | Section | None
    E: Input | None
    EA: Input | None


def _girder(
    name: str, panels: int, span: Value, height: Value, load: Value, options: TrussOptions
) -> Truss:
    check_keywords(
        options, ["panels", "span", "height", "load", *TrussOptions.__annotations__], name
    )
    fewest = 1 if name == "warren" else 2
    if not isinstance(panels, Integral) or not fewest <= panels <= MOST_BARS // 4:
        raise InputError(
            f"{name}, panels: give a whole number from {fewest} to {MOST_BARS // 4}, not "
            f"{panels!r}."
        )
    span = read(span, LENGTH, f"{name}, span", "positive")
    height = read(height, LENGTH, f"{name}, height", "positive")
    joints = {f"L{i}": (span * i / panels, 0) for i in range(panels + 1)}
    bars = [f"L{i}-L{i + 1}" for i in range(panels)]
    if name == "warren":
        tops = range(1, panels + 1)
        joints |= {f"U{i}": (span * (2 * i - 1) / (2 * panels), height) for i in tops}
        bars += [bar for i in tops for bar in (f"L{i - 1}-U{i}", f"U{i}-L{i}")]
    else:
        tops = range(1, panels)
        joints |= {f"U{i}": (span * i / panels, height) for i in tops}
        bars += ["L0-U1", f"U{panels - 1}-L{panels}", *(f"L{i}-U{i}" for i in tops)]
        for i in tops[:-1]:
            falling = (2 * i < panels) == (name == "pratt")
            bars.append(f"U{i}-L{i + 1}" if falling else f"L{i}-U{i + 1}")
    bars += [f"U{i}-U{i + 1}" for i in tops[:-1]]
    if load is not None:
        if "loads" in options:
            raise InputError(
                f"{name}: give load= for every lower joint, or loads= by joint, not both."
            )
        down = (0, -read(load, FORCE, f"{name}, load"))
        options["loads"] = {f"L{i}": down for i in range(1, panels)}
    options.setdefault("supports", {"L0": "pin", f"L{panels}": "roller"})
    return Truss(joints, bars, **options)


@checked
def warren(
    panels: int,
    span: Input,
    height: Input,
    load: Input | None = None,
    **options: Unpack[TrussOptions],
) -> Truss:
    """A Warren girder on a pin and a roller, with `load` downward at each inner lower joint.

    Other arguments (`loads`, `supports`, `moved`, `area`, `E`, `EA`) go to `Truss`.

    >>> sk.warren(2, "8 m", "2 m", load="10 kN").solve().force["U1-U2"]
    −10 kN
    """
    return _girder("warren", panels, span, height, load, options)


@checked
def pratt(
    panels: int,
    span: Input,
    height: Input,
    load: Input | None = None,
    **options: Unpack[TrussOptions],
) -> Truss:
    """A Pratt girder, whose diagonals fall towards midspan. Its arguments are those of `warren`.

    >>> sk.pratt(4, "16 m", "3 m", load="12 kN").solve().force["U1-L2"]
    10 kN
    """
    return _girder("pratt", panels, span, height, load, options)


@checked
def howe(
    panels: int,
    span: Input,
    height: Input,
    load: Input | None = None,
    **options: Unpack[TrussOptions],
) -> Truss:
    """A Howe girder, whose diagonals rise towards midspan. Its arguments are those of `warren`.

    >>> sk.howe(4, "16 m", "3 m", load="12 kN").solve().force["L1-U2"]
    −10 kN
    """
    return _girder("howe", panels, span, height, load, options)
