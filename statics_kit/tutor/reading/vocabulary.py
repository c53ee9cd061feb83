"""The names that a student may use, each with its spellings and its value in any state."""

from __future__ import annotations

import difflib
import math
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from ...errors import listing
from ...maths.notations import spelt_out, split_name
from ...values.kinds import RATIO, PhysicalQuantity
from ...values.magnitudes import Magnitude
from ...values.reading import Value, normalise
from ...values.sampling import approximate
from ..judging.states import Trial
from .parsing import FUNCTIONS, Node, walk

if TYPE_CHECKING:
    import sympy

# How sure a spelling is. Where two names could be spelt alike, the surer has it.
OWN, USUAL, LIKELY, LOOSE = range(4)


class Meaning(NamedTuple):
    """What a name stands for."""

    kind: PhysicalQuantity | None  # None for a symbol of the model's whose dimension nobody stated
    read: Callable[[Trial], float]  # its value in a trial state
    known: bool = False  # data rather than an unknown
    result: tuple[str, Value] | None = None  # the result that it is, such as ("force", "steel")
    varies: bool = False  # with x
    symmetric: bool = False  # it stands for either of two twins
    worked: bool = False  # a number that the working finds on its way, such as Δ_10
    of_a_case: bool = False  # such a number for one case of a superposition
    note: str = ""  # what to say when it is used

    def reversed(self) -> Meaning:
        """The same thing, counted positive in the opposite sense."""
        return self._replace(read=lambda state: -self.read(state))


class Diagram(NamedTuple):
    """Something that takes a position, such as M(x)."""

    kind: PhysicalQuantity
    read: Callable[[Trial, float], float]


def constant(value: Magnitude, kind: PhysicalQuantity | None, note: str = "") -> Meaning:
    """The meaning of one of the data, which is the same in every state."""
    return Meaning(kind, lambda state: approximate(value, state.sample), known=True, note=note)


def worked(value: Magnitude, kind: PhysicalQuantity) -> Meaning:
    """The meaning of a number that the working finds on its way, such as Δ_10."""
    return constant(value, kind)._replace(known=False, worked=True)


class Vocabulary:
    """All the names for one structure. Its methods add names, and find them in typed text.

    A name such as P_steel has a letter and an owner. Where several letters will do, they are given
    with spaces between, as in "P F N T".
    """

    def __init__(self) -> None:
        self.meanings: dict[str, Meaning] = {}
        self.second_meanings: dict[str, Meaning] = {}  # tried only if the first makes a line false
        self.diagrams: dict[str, Diagram] = {}
        self.printed: dict[str, tuple[str, str]] = {}  # each name's letter and subscript
        self.examples: list[str] = []  # the names to offer as help
        self.symbols: list[str] = []  # the model's own
        self.owners: dict[str, str] = {}  # the subscripts that a bracket may carry
        self.points: list[str] = []  # the joints, or the supports of a span
        self.spellings: dict[str, tuple[int, str]] = {}  # how sure each is, and its name
        self.by_letter: dict[str, list[str]] = {}  # the names that each letter can begin
        self._found: dict[tuple[str, str], tuple[str, int] | None] = {}  # by `name_at`, so far
        self.longest = 1  # the length of the longest spelling
        self.add("π", "", constant(math.pi, RATIO))

    def add(self, letters: str, owner: str, meaning: Meaning, rank: int = USUAL) -> str:
        """Add a name, which is printed with the first of its letters, and return it."""
        first = letters.split()[0]
        name = "_".join(filter(None, [spelt_out(first), owner]))
        if name not in self.meanings or rank == OWN:
            self.meanings[name], self.printed[name] = meaning, (first, owner)
            self.spell(name, letters, [owner], rank)
        return name

    def add_symbol(self, symbol: sympy.Symbol, kind: PhysicalQuantity | None) -> None:
        """Add one of the model's own symbols, which comes before any other name spelt alike."""
        self.symbols.append(symbol.name)
        letter, subscript = split_name(normalise(symbol.name).replace(" ", "_"))
        more = " dT Delta_T" if letter == "ΔT" else ""
        name = self.add(letter + more, subscript, constant(symbol, kind), OWN)
        self.spell(name, "", [normalise(symbol.name)], OWN)
        if name.swapcase() in ("l", "L"):
            self.spell(name, name.swapcase(), [""], LOOSE)

    def spell(self, name: str, letters: str, owners: Iterable[str], rank: int = LIKELY) -> None:
        """Add more ways to write a name: any of some letters, with any of some subscripts."""
        heads = {way for letter in letters.split() for way in _ways(letter)} or {""}
        for head in heads:
            self.by_letter.setdefault(head, []).append(name)
        for owner, head in product(map(normalise, owners), heads):
            spellings = [f"{head}_{owner}", head + owner] if head and owner else [head + owner]
            for spelling in spellings:
                if spelling not in self.spellings or rank < self.spellings[spelling][0]:
                    self.spellings[spelling] = rank, name
                    self.longest = max(self.longest, len(spelling))
        self._found.clear()

    def _name(self, spelling: str, scope: str) -> str:
        """The name that has exactly this spelling, or nothing if none has."""
        if scope and f"{spelling}_{scope}" in self.spellings:
            return self.spellings[f"{spelling}_{scope}"][1]
        rank, name = self.spellings.get(spelling, (OWN, ""))
        may_be_product = rank > OWN and len(spelling) == 2
        return "" if may_be_product and self._is_product(spelling, name) else name

    def _is_product(self, letters: str, name: str) -> bool:
        """Whether EA or Pa is two of the data run together, rather than a letter and subscript."""
        found = [self.spellings.get(letter) for letter in letters]
        if not self.printed[name][1] or not all(f and self.meanings[f[1]].known for f in found):
            return False
        return self.meanings[name].known or all(f and f[0] == OWN for f in found)

    def name_at(self, text: str, scope: str = "") -> tuple[str, int] | None:
        """The longest name that begins some text, and how many characters it takes up.

        Letters may run together, as in qL or AE, if the rest of the word is made of names too.
        Within a bracket such as (PL/AE)_steel, the `scope` is the subscript of every letter.
        """
        if len(self._found) > 5000:
            self._found.clear()
        word = re.match(r"\w*", text)
        # From the end of the word backwards, so that each place is tried once.
        for start in reversed(range(max(word.end() if word else 0, 1))):
            if (text[start:], scope) not in self._found:
                self._found[text[start:], scope] = self._longest_at(text[start:], scope)
        return self._found[text, scope]

    def _longest_at(self, text: str, scope: str) -> tuple[str, int] | None:
        """Find what `name_at` gives, once that is known for each later place in the word."""
        for size in range(min(len(text), self.longest), 0, -1):
            typed, rest = text[:size], text[size:]
            name = self._name(typed, scope)
            if not name:
                continue
            if (typed[-1].isdigit() or "_" in typed) and re.match(r"\.?\d", rest):
                continue  # the subscript goes on
            if rest[:1].isdigit() and not self.printed[name][1]:
                continue  # P7 is a force that does not exist, and not 7P
            if not re.match(r"[^\W\d]", rest) or rest.startswith((*FUNCTIONS, *self.calls)):
                return name, size  # no other name follows
            if (rest, scope) not in self._found and not typed.isidentifier():
                return name, size  # what follows is another word, as after a prime
            following = self._found.get((rest, scope))
            if following and self._may_run_on(name, typed, rest[: following[1]], scope):
                return name, size
        return None

    def _may_run_on(self, name: str, typed: str, following: str, scope: str) -> bool:
        """Whether a name and the next are a product, as in R_BL, and not one word, as in M_ba."""
        other = self.meanings[self._name(following, scope)]
        if not (self.meanings[name].known or other.known or other.worked):
            return self.meanings[name].worked  # no equation multiplies two unknowns
        is_letter = len(following) == 1 and following.isascii()
        if not (is_letter and self.printed[name][1] and len(typed) > 1 and typed[-1].isalpha()):
            return True
        if typed[-1].islower() != following.islower():
            return True
        if following in self.points or following.upper() in self.points:
            return False
        # A small letter continues a subscript, as in delta_stel, unless it is x or a symbol.
        return following.isupper() or following in ("x", *self.symbols)

    def whole_name(self, text: str) -> str:
        """The name that the whole of some text spells, or nothing if it spells none."""
        found = self.name_at(text)
        return found[0] if found and found[1] == len(text) else ""

    @property
    def calls(self) -> tuple[str, ...]:
        """The names that take a position, each with its opening bracket."""
        return tuple(f"{name}(" for name in self.diagrams)

    def owner_at(self, text: str) -> tuple[str, int] | None:
        """The member that a bracket's subscript names, and the length of that subscript."""
        match = re.match(r"_?(\w+)", text)
        return (self.owners[match[1]], match.end()) if match and match[1] in self.owners else None

    def suggest(self, word: str) -> str:
        """A sentence that offers the names near to a word, or nothing if none is near.

        They have the same letter, so that a length is never offered for an elongation.
        """
        letter, _, owner = word.partition("_")
        if not owner:
            heads = [head for head in self.by_letter if head and word.startswith(head)]
            letter = max(heads, key=len, default="")
            owner = word[len(letter) :]
        names = dict.fromkeys(self.by_letter.get(letter, []) if letter else [])
        owners = {self.printed[name][1].lower(): name for name in names if self.printed[name][1]}
        near = [other for other in owners if other.startswith(owner.lower())]
        near = near or difflib.get_close_matches(owner.lower(), owners, n=1)
        choices = listing((repr(owners[other]) for other in near), "or", most=4)
        return f"Did you mean {choices}? " if 0 < len(near) <= 4 else ""

    def help(self) -> str:
        """A sentence that gives a few of the names."""
        by_letter: dict[str, list[str]] = {}
        for name in self.examples:
            by_letter.setdefault(name.split("_")[0], []).append(name)
        few = [name for names in by_letter.values() for name in names[:4]]
        diagrams = ", and M(x), V(x), v(x) and v'(x)" if self.diagrams else ""
        return f"Names here include {listing(few)}{diagrams}."

    def names_in(self, terms: Sequence[Node]) -> list[str]:
        return [node.name for node in walk(terms, "name")]

    def meanings_in(self, terms: Sequence[Node]) -> list[Meaning]:
        return [self.meanings[name] for name in self.names_in(terms)]

    def varies_along(self, terms: Sequence[Node]) -> bool:
        """Whether some terms depend on the position x along a span."""
        return any(meaning.varies for meaning in self.meanings_in(terms))

    def unknowns_in(self, terms: Sequence[Node]) -> list[str]:
        """The diagrams and the names other than data in some terms, as often as each is there."""
        nodes = walk(terms, "name", "call")
        return [n.name for n in nodes if n.op == "call" or not self.meanings[n.name].known]

    def kind_of(self, node: Node) -> PhysicalQuantity | None:
        """The physical quantity of a name or a call."""
        return (self.diagrams if node.op == "call" else self.meanings)[node.name].kind


def _ways(letter: str) -> set[str]:
    """The ways to type a letter: Δ may be typed as Delta, and ΔL as Delta L."""
    ways = {letter, spelt_out(letter)}
    if len(letter) == 2 and spelt_out(letter[0]) != letter[0]:
        ways |= {f"{letter[0]} {letter[1]}", f"{spelt_out(letter[0])} {letter[1]}"}
    return ways
