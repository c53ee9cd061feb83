"""How a beam's working speaks of its rigidity, which may step, taper, be infinite or be unknown."""

from __future__ import annotations

from itertools import groupby
from typing import TYPE_CHECKING

from ..maths.algebra import ONE, ZERO, Expr, Number, Symbol, unsigned
from ..parts.profiles import Profile, position
from ..solver.analysis import Analysis
from ..straight.working import StraightWriter
from ..values.kinds import (
    BENDING_RIGIDITY,
    FORCE,
    INERTIA,
    LENGTH,
    MODULUS,
    RATIO,
    PhysicalQuantity,
)
from ..values.magnitudes import Magnitude
from .parts import Material, combined, value_at
from .results import RIGIDITY

if TYPE_CHECKING:
    from .structure import Beam


def _constant_factor(rigidity: Profile) -> Magnitude:
    """The EI of EI(2 − x/L)."""
    import sympy

    formula = sympy.factor_terms(rigidity(position()), clear=False)
    factor = formula.as_independent(position(), as_Add=False)[0]
    return -factor if rigidity.unit_system.reads_negative(factor) else factor


class RigidityWriter(StraightWriter):
    analysis: Analysis[Beam]

    def __init__(self, analysis: Analysis[Beam]) -> None:
        self.layout = layout = analysis.model.layout
        super().__init__(analysis)
        # With no piece that bends, equations are not multiplied by any rigidity.
        self.bends = bool(layout.bending)
        self.tapers = list(dict.fromkeys(m for m in layout.materials if m.varies))
        first = layout.bending[0] if self.bends else 0
        rigidity = layout.materials[first].rigidity if self.bends else self.sheet.magnitude(1)
        self.rigidity = value_at(rigidity, layout.stations[first])
        self.symbolic_rigidity = (
            not self.unit_system.is_numeric(self.rigidity) and not layout.missing
        )
        if self.symbolic_rigidity and isinstance(rigidity, Profile):
            self.rigidity = _constant_factor(rigidity)

    def piece_name(self, first: int, last: int | None = None) -> str:
        ends = first, (last or first) + 1
        return " to ".join(self.analysis.model.place_name(k).removeprefix("x = ") for k in ends)

    @property
    def EI(self) -> Expr:
        """The rigidity against which any other is measured."""
        if not self.bends:
            return ONE
        if self.symbolic_rigidity:
            return self.sheet.number(self.rigidity, RIGIDITY)
        return self.sheet.symbol("EI", "0" if self.tapers else "", self.rigidity, RIGIDITY)

    def _ratio(self, material: Material) -> Profile:
        return combined(lambda rigidity: rigidity / self.rigidity, RATIO, material.rigidity)

    def ratio(self, piece: int, x: Symbol) -> Expr:
        """How many times as stiff a piece is: a number, or a function of x."""
        material = self.layout.materials[piece]
        if not material.varies:
            return self.sheet.number(material.rigidity / self.rigidity, RATIO)
        formula = self._ratio(material).written(x) if self.unit_system.is_symbolic else None
        number = str(self.tapers.index(material) + 1) if len(self.tapers) > 1 else ""
        return formula or self._ratio(material).named("r", number, x)

    def state_rigidity(self) -> None:
        sheet, layout = self.sheet, self.layout
        if self.bends:
            self._state_reference(layout.bending[0])
        for material, run in groupby(enumerate(layout.materials), key=lambda item: item[1]):
            pieces = [i for i, _ in run]
            where = f"From {self.piece_name(pieces[0], pieces[-1])}"
            if material.rigid:
                sheet.say(f"{where} the beam is rigid, so no moment can bend it there.")
            elif material.varies:
                self._state_taper(pieces[0], where)
            elif material.rigidity != self.rigidity:
                sheet.say(f"{where} the rigidity is ", self.rigidity_letter(material.rigidity), ".")

    def _state_reference(self, first: int) -> None:
        sheet, layout, material = self.sheet, self.layout, self.layout.materials[first]
        several = len({layout.materials[i].rigidity for i in layout.bending}) > 1
        if (several or material.varies) and not (material.varies and self.symbolic_rigidity):
            where = f"At {self.analysis.model.place_name(first)}" if first else "At the left end"
            sheet.say(f"The rigidity changes along the beam. {where} it is ", self.EI, ".")
        if layout.missing or self.symbolic_rigidity:
            return
        number = sheet.number(self.rigidity, RIGIDITY)
        if material.EI is None:
            I = value_at(material.I, layout.stations[first])
            sheet.equation(
                self.EI, sheet.number(material.E, MODULUS, 6) * sheet.number(I, INERTIA), number
            )
        else:
            given = sheet.number(self.rigidity, BENDING_RIGIDITY, 6)
            sheet.equation(self.EI, given, *([] if given.unit == number.unit else [number]))

    def _state_taper(self, piece: int, where: str) -> None:
        x, ratio = self.anywhere, self.ratio(piece, self.anywhere)
        meaning: tuple[str | Expr, ...] = ()
        if not self.unit_system.is_symbolic:
            formula = self._ratio(self.layout.materials[piece]).written(x)
            words = " follows from the function that was given"
            meaning = (", where ", ratio, *((" = ", formula) if formula else (words,)))
        whole = len(set(self.layout.materials)) == 1
        self.sheet.say(
            "With " if whole else f"{where}, with ",
            x,
            " from the left end, the rigidity is ",
            self.EI * ratio,
            *meaning,
            ".",
        )

    def times_rigidity(self, kind: PhysicalQuantity) -> PhysicalQuantity:
        """The kind of EI times a movement, in units of force and length alone."""
        force, length, _ = (kind * RIGIDITY).dimension
        return FORCE**force * LENGTH**length if self.bends else kind

    def rigidity_letter(self, rigidity: Magnitude) -> Expr:
        """Any piece's rigidity, for a formula."""
        if self.symbolic_rigidity:
            return self.sheet.number(rigidity, RIGIDITY)
        return self.sheet.number(rigidity / self.rigidity, RATIO) * self.EI

    def over_rigidity(self, moment: Expr, piece: int, x: Symbol) -> Expr:
        """The curvature that a moment gives one piece."""
        material = self.layout.materials[piece]
        if material.rigid:
            return ZERO
        if not material.varies:
            return moment / self.rigidity_letter(material.rigidity)
        ratio = self.ratio(piece, x)
        return moment / (ratio * self.EI if isinstance(ratio, Number) else self.EI * ratio)

    def rigidity_number(self, rigidity: Magnitude) -> Expr:
        """The same with its value put in, if it has one."""
        if self.layout.missing:
            return self.rigidity_letter(rigidity)
        return self.sheet.number(rigidity, RIGIDITY)

    def movement_shown(
        self, value: Magnitude, kind: PhysicalQuantity, unknown: Symbol | None = None
    ) -> Expr:
        """A displacement, or `value` times an unknown; over EI where nobody said what that is."""
        sheet, below, times = self.sheet, ONE, unknown or ONE
        if self.layout.missing:
            value, kind, below = value * self.rigidity, self.times_rigidity(kind), self.EI
        shown = sheet.signed(value, kind / unknown.kind if unknown else kind)
        negative, size = unsigned(shown)
        assert isinstance(size, Number)
        if size.size is not None or size.decimals or times is below:
            return shown * times / below
        # A formula is one fraction, as in 2RL³/3EI.
        top, bottom = size.value.as_numer_denom()
        whole, rest = (sheet.number(part, RATIO) for part in top.as_coeff_Mul())
        fraction = whole * times * rest / (sheet.number(bottom, RATIO) * below)
        return -fraction if negative else fraction
