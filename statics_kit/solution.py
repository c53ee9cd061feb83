"""What every solution offers: results by name, a drawing, and the working."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar, cast

from .drawing.page import Displayed, Drawing
from .drawing.scene import Pictures, Progress, Scales, Scene
from .drawing.tables import TOO_LONG, Table, answer_tables
from .errors import ArgumentError, InputError, calls_on, checked, listing, suggest
from .results import Results, are_several, force_at
from .solver.analysis import Analysis
from .solver.omitted import PlaceholderUnits
from .values.extent import TooLong
from .values.figures import plain
from .values.kinds import MOMENT, RATIO, STRESS, PhysicalQuantity
from .values.magnitudes import Magnitude, sign
from .values.reading import Value
from .values.types import Input, Item, Result
from .working.asked import Sequel
from .working.five_steps import five_steps
from .working.sheet import Working
from .working.shortening import shortened
from .working.stiffness import by_stiffness
from .working.writer import Writer

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .tutor.judging.equations import EquationFeedback
    from .tutor.judging.report import Feedback
    from .tutor.kinds.problem import TutoredProblem


def tutor_door() -> ModuleType:
    """Load the tutor. This is the only way from the core to it, so the core runs without it."""
    return import_module(".tutor.door", __package__)


Method = tuple[Callable[..., Working], tuple[str, ...]]  # a function, and the options that it takes
Solved = TypeVar("Solved")  # the kind of structure
AtPoint = TypeVar("AtPoint")  # a reaction or a displacement: one result, or its components


class Solution(Displayed, Generic[Solved, AtPoint]):
    """A solved structure. It displays as a drawing and a table of answers.

    Results are quantities if the model has units, floats if it has plain numbers, and SymPy
    expressions if it has symbols. Tension, and anything upward or to the right, is positive.

    >>> post = sk.Bar("post", ends=("A", "B"), length="2 m", area="500 mm^2", E="200 GPa")
    >>> solution = sk.Axial([post], fixed=["A"], loads={"B": "-30 kN"}).solve()
    >>> solution.stress["post"], solution.displacement["B"], solution.reaction["A"]
    (−60 MPa, −0.6 mm, 30 kN)
    """

    _METHODS: ClassVar[dict[str, Method]]  # the first is the default
    _SEQUEL: ClassVar[type[Sequel]] = Sequel
    _DRAWING_OPTIONS: ClassVar[tuple[str, ...]] = ()
    _USUAL_PICTURES: ClassVar[tuple[str, ...] | None] = None  # all, unless fewer are named

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._law = analysis, analysis.model.LAW

    @property
    def model(self) -> Solved:
        """The structure that was solved."""
        return cast(Solved, self._analysis.described)

    def _calls_elsewhere(self) -> dict[str, str]:
        return calls_on(type(self.model), "solution.model")

    @cached_property
    def _tutored(self) -> TutoredProblem:
        """The same solution, as the tutor sees it."""
        return tutor_door().problem_for(self, self._analysis)

    def _results(
        self, what: str, magnitudes: Mapping[str, Magnitude], kind: PhysicalQuantity
    ) -> Results:
        return Results(what, magnitudes, kind, self._analysis.unit_system)

    def _of_members(
        self, what: str, magnitudes: Mapping[str, Magnitude], kind: PhysicalQuantity
    ) -> Results[Result]:
        """Return members' results, which also answer to aliases and explain a missing one."""
        analysis, model = self._analysis, self._analysis.model

        def lacking(name: str) -> str:
            return "".join(analysis.lacks(what, m) for m in analysis.members if m.name == name)

        return Results(what, magnitudes, kind, model.unit_system, lacking, lambda: model.aliases)

    @property
    def force(self) -> Results[Result]:
        """The force in each member, tension positive. Where it varies, the greatest in size."""
        return self._of_members("force", self._analysis.sure_forces, self._law.force.kind)

    @checked
    def force_at(self, name: str, x: Input | Iterable[Item]) -> Result:
        """The force in a member at `x` from its first end: a position, an array or a symbol.

        >>> rope = sk.Bar("rope", length="20 m", load="5 N/m")
        >>> sk.Axial([rope], fixed=["A"], loads={"B": "300 N"}).solve().force_at("rope", "15 m")
        325 N
        """
        return force_at(self._analysis, name, x)

    @property
    def stress(self) -> Results[Result]:
        """The stress in each member that has an area. Where it varies, the greatest in size."""
        return self._of_members("stress", self._analysis.stresses, STRESS)

    @property
    def elongation(self) -> Results[Result]:
        """The change in each member's length that its force and heat cause."""
        return self._of_members(
            "elongation", self._analysis.elongations, self._law.deformation.kind
        )

    @property
    def reaction(self) -> Results[AtPoint]:
        """The force that each support exerts on the structure."""
        return self._results("reaction", self._analysis.reactions, self._law.force.kind)

    @property
    def reaction_moment(self) -> Results[Result]:
        """The moment that each support exerts, anticlockwise positive."""
        return self._results("reaction moment", self._analysis.reaction_moments, MOMENT)

    @property
    def displacement(self) -> Results[AtPoint]:
        """How far each named point moves."""
        self._analysis.need_stiffness()
        return self._results(
            "displacement", self._analysis.displacements, self._law.displacement.kind
        )

    @property
    def clearance(self) -> Results[Result]:
        """For each slack wire and open gap, how far it still is from acting."""
        return self._results("clearance", self._analysis.clearances, self._law.deformation.kind)

    def _clearances(self, released: Iterable[str]) -> tuple[Results[Result], Results[Result]]:
        """Return those that are open or `released`, and the same with 0 for every other contact."""
        system = self._analysis.system
        acting = {force.key[1]: 0 for force in system.forces if force.sense}
        opened = dict.fromkeys(released, system.size) | self._analysis.clearances
        listed = self._results("clearance", opened, self._law.deformation.kind)
        return listed, self._results("clearance", acting | opened, self._law.deformation.kind)

    def _utilisations(self) -> dict[str, Magnitude]:
        if not self._analysis.utilisations:
            raise InputError(
                "No member has an allowable stress. Give one with allowable='120 MPa'."
            )
        return self._analysis.utilisations

    @property
    def utilisation(self) -> Result:
        """The largest |stress| / allowable, as a plain number: above 1 is overstressed."""
        used, unit_system = list(self._utilisations().values()), self._analysis.unit_system
        if all(map(unit_system.is_numeric, used)):
            return plain(float(max(used)))
        import sympy

        return unit_system.result(sympy.Max(*used), RATIO)

    @property
    def governing(self) -> str:
        """The name of the member that is nearest its allowable stress."""
        used = self._utilisations()
        name = max(used, key=lambda n: round(self._analysis.unit_system.approx(used[n]), 11))
        if any(sign(used[name] - other) is None for other in used.values()):
            raise InputError("Which member governs depends on the values of the symbols.")
        return name

    @property
    def overstressed(self) -> list[str]:
        """The names of the members that are past their allowable stress."""
        return [m.name for m in self._analysis.members if m.name in self._analysis.overstressed]

    @property
    def caution(self) -> str:
        """Anything that could mislead: a symbol taken as a constant, values left out and taken
        as equal, a gap taken as closed, a loose structure, or lengths that hint at a misfit.
        """
        return self._analysis.caution

    @checked
    def working(
        self,
        method: str | None = None,
        redundants: str | Iterable[str] | None = None,
        *,
        start: str | None = None,
        cut: str | Iterable[str] | None = None,
        joint: str | None = None,
        direction: str | None = None,
        at: Input | None = None,
        brief: bool = False,
        asked: Mapping[str, Any] | None = None,
    ) -> Working:
        """The worked solution, by the usual method for this structure unless another is named.

        A beam's integration can `start` from the "moment", EIv″ = M, or the "load", EIv⁗ = −q:

        >>> beam = sk.Beam(2, supports=[sk.Fixed("A", at=0)], loads=[sk.DistributedLoad(3)])
        >>> beam.solve().working("integration", start="load").steps[1].title
        '2. Integrate four times'

        `at` is a position or a support of a beam, whose deflection and slope are found by table:

        >>> beam.solve().working(at=2).steps[1].title
        '2. Deflection and slope at C'

        Naming `redundants` chooses the flexibility method, and naming a `cut` that of sections.
        `joint` and `direction` say which movement of a truss the unit-load method finds.
        `brief` gives what a good student hands in: the sketch, the key equations and the answers.

        >>> rod = sk.Bar("rod", ends=("A", "B"))
        >>> solution = sk.Axial([rod], fixed=["A"], loads={"B": "5 kN"}).solve()
        >>> [step.title for step in solution.working(brief=True).steps]
        ['Equilibrium', 'Solve']

        `asked` carries it on to a "force", "stress", "elongation", "displacement" or "rotation",
        each with a name or a list of names.

        >>> rod = sk.Bar("rod", ends=("A", "B"), length=2, EA=100)
        >>> solution = sk.Axial([rod], fixed=["A"], loads={"B": 5}).solve()
        >>> solution.working(asked={"displacement": "B"}).steps[-2].equations[0]
        Eq(u_B, delta_rod)
        """
        if brief not in (True, False):
            raise InputError(f"working, brief: give True or False, not {brief!r}.")
        given = {"redundants": redundants, "cut": cut, "joint": joint, "direction": direction}
        options = {**given, "start": start, "at": at}
        options = {name: value for name, value in options.items() if value is not None}
        methods = self._METHODS
        if method is None:
            able = [name for name, (_, takes) in methods.items() if set(options) <= set(takes)]
            method = (able or list(methods))[0]
        if not isinstance(method, str) or method not in methods:
            kind = type(self.model).__name__
            raise InputError(
                f"working: {kind} has no method {method!r}. {suggest(method, methods)}"
            )
        write, takes = methods[method]
        extra = [name for name in options if name not in takes]
        if extra:
            raise ArgumentError(f"working: the method {method!r} takes no {listing(extra, 'or')}.")
        with self._analysis.model.drawing_mechanisms():
            full = write(self._analysis, **options)
            if asked is not None:
                full = self._SEQUEL(full._writer).write(self._read_asked(asked))
        return Working(shortened(full.steps) if brief else full.steps)

    def _read_asked(self, asked: Mapping[str, Any]) -> list[tuple[str, Value]]:
        """Return each result that is asked for, with its name."""
        if not isinstance(asked, Mapping):
            raise InputError("working, asked: give a dict, as in asked={'stress': 'steel'}.")
        found, offered = [], self._SEQUEL.RESULTS
        for what, keys in asked.items():
            if what not in offered:
                advice = suggest(what, offered)
                raise InputError(f"working, asked: it cannot go on to {what!r}. {advice}")
            for key in map(str, keys if are_several(keys) else [keys]):
                result = getattr(self, what)
                if isinstance(result, Results):
                    result[key]  # which raises an error if there is none
                found.append((what, key))
        return found

    @checked
    def check(self, **answers: Mapping[Value, Item]) -> Feedback:
        """Check your own answers, by result and name (or position). `...` means not yet answered.

        Any units will do, and 1 % is allowed for rounding. A wrong answer gets only a hint.

        >>> rod = sk.Bar("rod", ends=("A", "B"), area=sk.circle("10 mm"))
        >>> solution = sk.Axial([rod], fixed=["A"], loads={"B": "5 kN"}).solve()
        >>> solution.check(force={"rod": "5000 N"}, stress={"rod": "15.9 MPa"})
        ... # doctest: +ELLIPSIS
        ✓ Force in rod: right.
        ✗ Stress in rod: not right. That is what you get if you use a diameter as a radius. ...
        """
        return tutor_door().check_answers(self._tutored, answers)

    @checked
    def check_equation(
        self, text: object = None, *more: object, signs: str | None = None
    ) -> EquationFeedback:
        """Judge your own equation, typed as text. Given several, it also says whether they suffice.

        The unknowns may all have the kit's signs, or all be sizes. `signs` insists on "signed" or
        on "sizes".

        >>> alike = {"ends": ("A", "B"), "length": 1, "area": 1}
        >>> bars = [sk.Bar("a", E=1, **alike), sk.Bar("b", E=2, **alike)]
        >>> solution = sk.Axial(bars, fixed=["A"], loads={"B": 9}).solve()
        >>> solution.check_equation("P_a + P_b = 9", "delta_a = delta_b")
        ✓ (1) A valid equation of equilibrium.
        ✓ (2) A valid equation of compatibility.
        ✓ Together they are enough to find the forces.
        """
        texts = list(text) if isinstance(text, list | tuple) and text else [text]
        return tutor_door().check_equations(self._tutored, [*texts, *more], signs)

    @property
    def _usual_pictures(self) -> tuple[str, ...] | None:
        return self._USUAL_PICTURES

    def _pictures(self, scales: Scales, progress: Progress | None = None) -> Pictures:
        """Return a way to draw each picture. `progress` lets one keep pace with the working."""
        raise NotImplementedError

    def _scenes(
        self,
        scales: Scales,
        show: Iterable[str] | None = None,
        progress: Progress | None = None,
        **options: Value,
    ) -> list[Scene]:
        """Draw the pictures named in `show`, or else the usual ones."""
        extra = [name for name in options if name not in self._DRAWING_OPTIONS]
        if extra:
            kind = type(self.model).__name__
            raise ArgumentError(f"A drawing of a {kind} has no option {listing(map(repr, extra))}.")
        try:
            pictures = self._pictures(scales, progress, **options)
        except TooLong:
            return [Scene("Solution", f"{TOO_LONG}.", TOO_LONG)]
        if show is None:
            names = [name for name in self._usual_pictures or pictures if name in pictures]
        elif isinstance(show, str) or not isinstance(show, Iterable):
            names = [show]
        else:
            names = list(show)
        scenes = []
        for name in names:
            if not isinstance(name, str) or name not in pictures:
                raise InputError(f"show: there is no picture {name!r}. {suggest(name, pictures)}")
            try:
                scenes.append(pictures[name]())
            except TooLong:
                scenes.append(Scene(name.capitalize(), f"{TOO_LONG}.", TOO_LONG))
        return scenes

    def _tables(self) -> list[Table]:
        try:
            return answer_tables(self._analysis)
        except TooLong:
            return [Table(["Answers"], [[TOO_LONG]])]

    @checked
    def drawing(self, show: Iterable[str] | None = None) -> Drawing:
        """The structure, its free body and its deformed shape, with the table of answers.

        `show` picks among "structure", "free body", "deformed" and, for a beam or an `Axial`,
        "diagrams".
        """
        return self._drawing(show)

    @checked
    def plot(self, show: Iterable[str] | None = None) -> Figure:
        """The same pictures as a Matplotlib figure."""
        return self.drawing(show).plot()

    def _drawing(self, show: Iterable[str] | None, **options: Value) -> Drawing:
        unit_system = self._analysis.unit_system
        naming = unit_system.naming if isinstance(unit_system, PlaceholderUnits) else ""
        notes = [unit_system.symbol_units, naming, self.caution]
        return Drawing(self._scenes(Scales(), show, **options), self._tables(), notes)


def member_methods(
    writer: Callable[[Analysis], Writer], by_flexibility: Callable[..., Working]
) -> dict[str, Method]:
    """The methods for a structure of members, from its writer and its flexibility method."""
    return {
        "compatibility": (lambda analysis: five_steps(writer(analysis)), ()),
        "flexibility": (by_flexibility, ("redundants",)),
        "superposition": (by_flexibility, ("redundants",)),
        "stiffness": (lambda analysis: by_stiffness(writer(analysis)), ()),
    }
