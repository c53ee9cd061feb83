"""Reading a line of a learner's equations. It needs a structure's names, but not its values."""

from __future__ import annotations

import re
from collections.abc import Callable

from ...errors import InputError
from .parsing import Node, Parser, UnknownWord
from .senses import Senses, sign_of, split_sense
from .spelling import plain, without_heading
from .vocabulary import Vocabulary


class EquationReader:
    """`senses` gives the sense words that suit a name, and `us` says which base units."""

    def __init__(
        self, vocabulary: Vocabulary, us: bool | None, senses: Callable[[str], Senses]
    ) -> None:
        self.vocabulary, self.us, self.senses = vocabulary, us, senses

    def read(self, text: object) -> tuple[list[str], bool]:
        """The equations in a line, which may follow from each other; and if a sense was given."""
        parts = [without_heading(part.strip()) for part in without_heading(plain(text)).split("⇒")]
        rest, sense = split_sense(parts[-1])
        bare = re.fullmatch(r"([^=]+)=(.*=)?([^=]+)", rest) if sense else None
        name = self.vocabulary.whole_name(bare[1].strip()) if bare else ""
        if not (bare and name):
            return parts, False
        size = bare[3].strip()
        agrees = (sign_of(size, sense, self.senses(name)) < 0) == size.startswith("-")
        return [f"{bare[1]} = {'' if agrees else '-'}({size})"], True

    def sides(self, text: str) -> list[list[Node]]:
        """The usual reading of one equation."""
        return Parser(text, self.vocabulary, self.us).sides()

    def terms(self, text: str) -> list[Node]:
        """The terms on every side of an equation, which must have an unknown among them."""
        sides = self.sides(text)
        if len(sides) < 2:
            raise InputError("an equation needs an = sign")
        terms = [term for side in sides for term in side]
        if not self.vocabulary.unknowns_in(terms):
            raise InputError("it has no unknown in it")
        return terms

    def complaint(self, problem: InputError) -> str:
        """Why a line cannot be read."""
        if not isinstance(problem, UnknownWord):
            return f"This cannot be read: {problem}."
        near = self.vocabulary.suggest(str(problem))
        return f"{str(problem)!r} means nothing here. {near}{self.vocabulary.help()}"
