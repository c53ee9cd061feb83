"""How a beam's working speaks of its rigidity, which may step, taper, be infinite or be unknown."""

from __future__ import annotations

from itertools import groupby
from typing import TYPE_CHECKING

from ..maths.algebra import ONE, ZERO, Expr, Number, Symbol, unsigned
from ..parts.profiles import Profile, position
from ..solver.analysis import Analysis
from ..straight.working import StraightWriter
from ..values import kinds
from ..values.kinds import FORCE, LENGTH, RATIO, PhysicalQuantity
from ..values.magnitudes import Magnitude
from .parts import Material, combined, value_at
from .results import RIGIDITY

if TYPE_CHECKING:
    from .structure import Beam


def _constant_factor(rigidity: Profile) -> Magnitude:
    """Return the constant factor of a rigidity that varies, such as the EI of EI(2 − x/L)."""
    import sympy

    formula = sympy.factor_terms(rigidity(position()), clear=False)
    factor = formula.as_independent(position(), as_Add=False)[0]
    return -factor if rigidity.unit_system.reads_negative(factor) else factor


class RigidityWriter(StraightWriter):
    """Writes every rigidity as a multiple of one, `rigidity`, which is shown as `EI`.

    That one is the rigidity where the beam first bends. If it is a formula in the user's own
    symbols, then `symbolic_rigidity` is set and it is shown as that formula.
    """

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
        is_given = not layout.missing  # neither E nor I was left out
        self.symbolic_rigidity = is_given and not self.unit_system.is_numeric(self.rigidity)
        if self.symbolic_rigidity and isinstance(rigidity, Profile):
            self.rigidity = _constant_factor(rigidity)

    def piece_name(self, first: int, last: int | None = None) -> str:
        """Name a piece, or a run of pieces, by its two ends, as in "A to 3 m"."""
        ends = first, (last or first) + 1
        return " to ".join(self.analysis.model.place_name(k).removeprefix("x = ") for k in ends)

    @property
    def EI(self) -> Expr:
        """The rigidity against which any other is measured."""
        if not self.bends:
            return ONE
        if self.symbolic_rigidity:
            return self.sheet.number(self.rigidity, RIGIDITY)
        EI = self.sheet.symbol("EI", "0" if self.tapers else "", self.rigidity, RIGIDITY)
        self.sheet.placeholders.add(EI)  # it may be standing in for a value that nobody gave
        return EI

    def _ratio(self, material: Material) -> Profile:
        return combined(lambda rigidity: rigidity / self.rigidity, RATIO, material.rigidity)

    def ratio(self, piece: int, x: Symbol) -> Expr:
        """Return a piece's rigidity as a multiple of EI: a number, or a function of x."""
        material = self.layout.materials[piece]
        if not material.varies:
            return self.sheet.number(material.rigidity / self.rigidity, RATIO)
        formula = self._ratio(material).written(x) if self.unit_system.is_symbolic else None
        number = str(self.tapers.index(material) + 1) if len(self.tapers) > 1 else ""
        return formula or self._ratio(material).named("r", number, x)

    def state_rigidity(self) -> None:
        """Say what EI is, and what the rigidity is wherever it differs from that."""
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
                sheet.say(f"{where} the rigidity is {self.rigidity_letter(material.rigidity)}.")

    def _state_reference(self, first: int) -> None:
        """Say where the rigidity is EI, and work out its value. `first` is the piece there."""
        sheet, layout, material = self.sheet, self.layout, self.layout.materials[first]
        several = len({layout.materials[i].rigidity for i in layout.bending}) > 1
        if (several or material.varies) and not (material.varies and self.symbolic_rigidity):
            where = f"At {self.analysis.model.place_name(first)}" if first else "At the left end"
            sheet.say(f"The rigidity changes along the beam. {where} it is {self.EI}.")
        if layout.missing or self.symbolic_rigidity:
            return
        number = sheet.number(self.rigidity, RIGIDITY)
        if material.EI is None:
            E = sheet.number(material.E, kinds.MODULUS, 6)
            I = sheet.number(value_at(material.I, layout.stations[first]), kinds.INERTIA)
            sheet.equation(self.EI, E * I, number)
        else:
            given = sheet.number(self.rigidity, kinds.BENDING_RIGIDITY, 6)
            sheet.equation(self.EI, given, *([] if given.unit == number.unit else [number]))

    def _state_taper(self, piece: int, where: str) -> None:
        """Say how the rigidity varies along a stretch that begins with this piece."""
        x, ratio = self.anywhere, self.ratio(piece, self.anywhere)
        opening = "With" if len(set(self.layout.materials)) == 1 else f"{where}, with"
        sentence = f"{opening} {x} from the left end, the rigidity is {self.EI * ratio}"
        if not self.unit_system.is_symbolic:
            formula = self._ratio(self.layout.materials[piece]).written(x)
            meaning = f"= {formula}" if formula else "follows from the function that was given"
            sentence += f", where {ratio} {meaning}"
        self.sheet.say(f"{sentence}.")

    def times_rigidity(self, kind: PhysicalQuantity) -> PhysicalQuantity:
        """Return what EI times a displacement of this kind measures, in force and length alone."""
        force, length, _ = (kind * RIGIDITY).dimension
        return FORCE**force * LENGTH**length if self.bends else kind

    def rigidity_letter(self, rigidity: Magnitude) -> Expr:
        """Return any piece's rigidity as a formula shows it, such as 2EI."""
        if self.symbolic_rigidity:
            return self.sheet.number(rigidity, RIGIDITY)
        return self.sheet.number(rigidity / self.rigidity, RATIO) * self.EI

    def over_rigidity(self, moment: Expr, piece: int, x: Symbol) -> Expr:
        """Return the curvature M/EI that a moment gives one piece."""
        material = self.layout.materials[piece]
        if material.rigid:
            return ZERO
        if not material.varies:
            return moment / self.rigidity_letter(material.rigidity)
        ratio = self.ratio(piece, x)
        return moment / (ratio * self.EI if isinstance(ratio, Number) else self.EI * ratio)

    def rigidity_number(self, rigidity: Magnitude) -> Expr:
        """Return a rigidity as a number, or in letters if E or I was left out."""
        if self.layout.missing:
            return self.rigidity_letter(rigidity)
        return self.sheet.number(rigidity, RIGIDITY)

    def displacement_shown(
        self, value: Magnitude, kind: PhysicalQuantity, unknown: Symbol | None = None
    ) -> Expr:
        """Write a displacement, or `value` times an unknown. It is over EI if that was left out."""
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
