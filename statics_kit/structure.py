"""What every structure can do, and what each kind must supply for that."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from typing import TYPE_CHECKING, ClassVar, Generic, Self, TypeVar

from .drawing.page import Displayed, Drawing
from .drawing.scene import Scene
from .errors import MechanismError, calls_on, checked
from .parts.members import Member
from .parts.unit_system import UnitSystem
from .solution import Solution, tutor_door
from .solver.analysis import Analysis
from .solver.equilibrium import Equilibrium
from .solver.law import AXIAL, MemberLaw
from .solver.omitted import analysed
from .solver.refusals import MemberChain
from .solver.solving import classify
from .solver.system import Force, Key, State, System, Undetermined
from .values.magnitudes import Magnitude

if TYPE_CHECKING:
    from .straight.curves import Curve
    from .tutor.view import ExerciseView


Answer = TypeVar("Answer", bound=Solution)  # the class of a structure's solution


class Structure(Displayed, Generic[Answer]):
    """A description that cannot be changed. It keeps what it was given, and that in magnitudes.

    A subclass reads its arguments in `__init__`, and ends by setting `_is_complete`. Only the
    names in docs/reference.md are public: the rest serve the solver, the working and the tutor.
    """

    SOLUTION: type[Answer]
    LAW: ClassVar[MemberLaw] = AXIAL
    IN_LINE: ClassVar[bool] = False  # its members lie on one line, end to end or side by side
    HANGS_ON_BARS: ClassVar[bool] = False  # its slender bars are drawn as wires
    lacks_only_modulus = False  # it bends, and has an I but no E

    unit_system: UnitSystem
    members: tuple[Member, ...]
    _is_complete = False

    def __setattr__(self, name: str, value: object) -> None:
        if self._is_complete:
            self.__delattr__(name)
        object.__setattr__(self, name, value)

    def __delattr__(self, name: str) -> None:
        raise AttributeError(
            f"A {type(self).__name__} cannot be changed. Make a new one with the {name} you want."
        )

    def replaced(self, **changes: object) -> Self:
        """Return a copy with some attributes changed, which are not read or checked again."""
        other = copy(self)
        for name, value in changes.items():
            object.__setattr__(other, name, value)
        return other

    def _calls_elsewhere(self) -> dict[str, str]:
        return calls_on(self.SOLUTION, "structure.solve()")

    @checked
    def solve(self) -> Answer:
        """Find every force, reaction and displacement."""
        with self.drawing_mechanisms():
            return self.SOLUTION(self.analyse())

    @property
    def degree(self) -> int:
        """The degree of indeterminacy, with every gap closed and every wire taut."""
        return classify(self.system())[0]

    @checked
    def tutor(self) -> ExerciseView:
        """Boxes for its forces, with hints, and a way through the method one line at a time.

        >>> beam = sk.Beam(6, supports=[sk.Fixed("A", 0), sk.Roller("B", 6)], loads=[])
        >>> beam.tutor()
        Your structure
        Find the forces. Type each as you would write it, and press Enter.
        (a) Reaction at A
        (b) Reaction moment at A
        (c) Reaction at B
        """
        return tutor_door().tutor_for(self.solve()._tutored)

    @contextmanager
    def drawing_mechanisms(self) -> Iterator[None]:
        """Let any MechanismError raised inside draw this structure moving."""
        try:
            yield
        except MechanismError as raised:
            error = raised
            error._draw = lambda: Drawing([self.draw_mechanism(error)], notes=[str(error)])
            raise

    # What each kind of structure must supply.

    def equilibrium(self) -> Equilibrium:
        """Return its table of equilibrium: the forces on its pieces, and the equations to solve."""
        raise NotImplementedError

    def unknowns(self) -> list[Force]:
        """Return the unknown forces in that table, each with its law."""
        raise NotImplementedError

    def displacements_in(self, state: State) -> dict[str, Magnitude]:
        """Return how far each named point moves in a solved state."""
        raise NotImplementedError

    def describe_motion(self, motion: list[float]) -> str:
        """Say what moves in a mechanism, as a clause: 'the bar can turn about A'."""
        raise NotImplementedError

    def draw_mechanism(self, error: MechanismError) -> Scene:
        """Draw the structure moving as an error describes."""
        raise NotImplementedError

    # What a kind may change.

    @property
    def typical_length(self) -> float:
        """A length that makes its moments comparable with its forces, if it has any moments."""
        return 1.0

    def system(self) -> System:
        """Return its equations, as the solver takes them."""
        return self.equilibrium().system(self.unknowns(), self.unit_system, self.typical_length)

    def analyse(self) -> Analysis[Self]:
        """Solve the structure, with placeholders for any omitted values that cancel."""
        return analysed(self)

    def with_members(self, members: tuple[Member, ...]) -> Self:
        """Return a copy whose members have other misfits, as they do after pretensioning."""
        return self.replaced(members=members)

    def without_surds(self) -> Self:
        """Return a copy whose lengths are decimals, if they came from square roots."""
        return self

    def check_loads(self) -> None:
        """Refuse any loads that its equations cannot see to be unbalanced."""

    def reactions_in(self, state: State, system: System) -> dict[str, Magnitude]:
        """Return the force that each support exerts in a solved state."""
        return system.named("reaction", state.forces)

    def diagrams_in(self, state: State, what: str) -> dict[str, Curve]:
        """Return the diagram called `what`, with any others that are found along with it."""
        raise NotImplementedError

    @property
    def aliases(self) -> Mapping[str, str]:
        """The other names under which a member's results may be read."""
        return {}

    def other_names(self, key: Key) -> list[str]:
        """Return further spellings that a user may give an unknown force."""
        return []

    def side_by_side(self) -> Iterator[tuple[Hashable, MemberChain]]:
        """Yield members or chains of them, each with its place. Those in one place fit one gap."""
        return iter(())

    def omitted_stiffness(self) -> str:
        """Say what stiffness is missing, other than a member's, if any is."""
        return ""

    def explain(self, undetermined: Undetermined) -> str:
        """Say why some forces cannot be found, if this kind has a reason of its own."""
        return ""

    def advise_on_mechanism(self, motion: list[float]) -> str:
        """Return any advice to add to the error for a mechanism."""
        return ""
