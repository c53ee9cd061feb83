"""A beam: supports and loads as for a rigid bar, with stiffness, hinges and temperature."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, NamedTuple

from ..errors import InputError, checked
from ..values.kinds import AREA, EXPANSION, INERTIA, LENGTH, MODULUS, TEMPERATURE
from ..values.reading import Value, read
from ..values.scalars import Scalar
from ..values.types import Input, Item, Result
from .given import Given
from .part import Part, parts_of
from .sections import Section, section_scalar
from .span import SpanModel

MOST_PARTS = 20_000  # supports and loads together


@checked
@dataclass(frozen=True)
class TemperatureGradient(Part):
    """The bottom face of a beam warmer than the top by `difference`, across its `depth`.

    >>> sk.TemperatureGradient("20 °C", alpha="12e-6 /°C", depth="300 mm").difference
    20 °C
    """

    difference: Input
    alpha: Input
    depth: Input
    start: Input | None = None
    end: Input | None = None

    FIELDS: ClassVar = {
        "difference": (TEMPERATURE, "any"),
        "alpha": (EXPANSION, "any"),
        "depth": (LENGTH, "positive"),
        "start": (LENGTH, "any"),
        "end": (LENGTH, "any"),
    }
    REQUIRED: ClassVar = ("difference", "alpha", "depth")
    ACROSS: ClassVar = ("depth",)


@checked
@dataclass(frozen=True)
class Segment(Part):
    """A stretch of a beam with its own `E`, `I` or both.

    >>> sk.Segment(0, "2 m", I="80e6 mm^4").end
    2 m
    """

    start: Input
    end: Input
    _: KW_ONLY
    E: Input | None = None
    I: Input | Section | None = None

    FIELDS: ClassVar = {
        "start": (LENGTH, "any"),
        "end": (LENGTH, "any"),
        "E": (MODULUS, "positive"),
        "I": (INERTIA, "positive"),
    }
    REQUIRED: ClassVar = ("start", "end")


class Material(NamedTuple):
    """What a piece of beam is made of, in scalars; None where it was left out."""

    E: Scalar
    I: Scalar
    area: Scalar
    depth: Scalar


class BeamModel(SpanModel):
    LOADS: ClassVar = (*SpanModel.LOADS, TemperatureGradient)

    # As they were given: a value, a section or None. Any lets a script calculate with its own.
    E: Result | Any
    I: Result | Any
    area: Result | Any
    hinges: tuple[Result, ...]
    segments: tuple[Segment, ...]
    hinged_at: tuple[Scalar, ...]
    material: Material
    stepped: tuple[tuple[Scalar, Scalar, Material], ...]
    warmed: tuple[tuple[Scalar, Scalar, Scalar], ...]  # start, end and curvature

    @checked
    def __init__(
        self,
        length: Input,
        E: Input | None = None,
        I: Input | Section | None = None,
        supports: Iterable[Part] | Part = (),
        loads: Iterable[Part] | Part = (),
        hinges: Iterable[Item] | Input = (),
        segments: Iterable[Segment] | Segment = (),
        *,
        area: Input | Section | None = None,
    ) -> None:
        givens: list[Given] = []
        fields: dict[str, Any] = {}
        for field, value, kind in (("E", E, MODULUS), ("I", I, INERTIA), ("area", area, AREA)):
            where = f"Beam, {field}"
            if isinstance(value, Section):
                value.check_stands_for(kind, where)
                givens += [given._replace(where=where, across=True) for given in value.givens()]
            elif value is not None:
                value = read(value, kind, where, "positive")
                givens.append(Given(where, value, kind, "positive"))
            fields[field] = value
        listed: Any = hinges
        if isinstance(hinges, str) or not isinstance(
            getattr(hinges, "magnitude", hinges), Iterable
        ):
            listed = [hinges]
        joints = tuple(read(at, LENGTH, "Beam, hinges") for at in listed)
        steps = parts_of(segments, (Segment,), "Beam, segments")
        givens += [Given("Beam, hinges", at, LENGTH) for at in joints]
        givens += [given for step in steps for given in step.givens()]
        ends = [end for step in steps for end in (step.start, step.end)]
        self._describe(length, supports, loads, givens, [*joints, *ends])
        if len(self.supports) + len(self.loads) > MOST_PARTS:
            raise InputError(f"Beam: the limit is {MOST_PARTS} supports and loads together.")

        scalar = self.measures.scalar
        material = self._material(fields["E"], fields["I"], Material(None, None, None, None))
        if fields["area"] is not None:
            material = material._replace(area=section_scalar(fields["area"], AREA, self.measures))
        self.__dict__.update(
            fields,
            hinges=joints,
            segments=steps,
            hinged_at=tuple(self._place(at, "Beam, hinges") for at in joints),
            material=material,
            stepped=tuple((*self._stretch(s), self._material(s.E, s.I, material)) for s in steps),
            warmed=tuple(
                (
                    *self._stretch(g),
                    scalar(g.alpha, EXPANSION)
                    * scalar(g.difference, TEMPERATURE)
                    / scalar(g.depth, LENGTH),
                )
                for g in self.loads
                if isinstance(g, TemperatureGradient)
            ),
        )
        self._check_layout()

    def _material(self, E: Value, I: Value, usual: Material) -> Material:
        measures = self.measures
        if E is not None:
            usual = usual._replace(E=measures.scalar(E, MODULUS))
        if isinstance(I, Section):
            area, inertia, depth = I.properties(measures)
            return Material(usual.E, inertia, area, depth)
        return usual if I is None else usual._replace(I=measures.scalar(I, INERTIA), depth=None)

    def _check_layout(self) -> None:
        if not self.hinges and not self.segments:
            return
        _, index = self.order.arrange(self.positions)
        turning = {index[r.at]: r.part.title for r in self.restraints if r.turning}
        turning |= {index[load.at]: "a Couple" for load in self.concentrated if load.turning}
        for given, at in zip(self.hinges, self.hinged_at, strict=True):
            where = f"Beam, hinges: {self.measures.as_written(given, LENGTH)}"
            if at == 0 or at == self.span:
                raise InputError(f"{where} is an end of the beam. Use a Pin or a Roller there.")
            if index[at] in turning:
                raise InputError(
                    f"{where} is also the place of {turning[index[at]]}, which could then act on "
                    "either side of the hinge. Move one of them a little."
                )
        taken = [i for start, end, _ in self.stepped for i in range(index[start], index[end])]
        if len(set(taken)) < len(taken):
            raise InputError("Beam, segments: two segments overlap. Give each stretch only once.")

    @property
    def stretches(self) -> list[tuple[Scalar, Scalar]]:
        more = [(start, end) for start, end, _ in (*self.stepped, *self.warmed)]
        return super().stretches + more

    @property
    def positions(self) -> list[Scalar]:
        return [*super().positions, *self.hinged_at]
