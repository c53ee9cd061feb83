"""What was typed, typeset as it was read, so that a learner can see a misplaced bracket."""

from __future__ import annotations

from collections.abc import Sequence

from ...maths.notations import MATHML, Plain, split_name
from ...maths.typeset import Binding, Piece, printer_for
from .parsing import Node
from .vocabulary import Vocabulary


def echo(sides: Sequence[Sequence[Node]], vocabulary: Vocabulary, notation: Plain = MATHML) -> str:
    set_in = printer_for(notation)

    def function(name: str, argument: Node) -> Piece:
        inner = set_in.bracket(piece(argument))
        return Piece(name + inner.text, Binding.POWER, inner.tall)

    def factors(node: Node) -> list[Node]:
        return [f for part in node.parts for f in factors(part)] if node.op == "*" else [node]

    def product(node: Node) -> Piece:
        *others, last = factors(node)
        if last.op == "number" and last.parts[0].typed is None:  # a unit, which needs no brackets
            size = set_in.product([piece(factor) for factor in others])
            size = set_in.bracket(size) if size.binding <= Binding.SIGNED else size
            return Piece(size.text + piece(last).text, Binding.MEASURED, size.tall, size.numeral)
        return set_in.product([piece(factor) for factor in (*others, last)])

    def piece(node: Node) -> Piece:
        op, parts = node.op, node.parts
        if op == "number":
            size, unit = parts[0].typed, parts[0].unit
            if size is None:
                return Piece(notation.unit(unit), Binding.ATOM)
            return set_in.decimal(size, unit, 10)
        if op == "name":
            return set_in.symbol(*vocabulary.printed[parts[0]], 0, "")
        if op == "call":
            return function(notation.symbol(*split_name(parts[0].replace("'", "′")), 0), parts[1])
        if op == "+":
            return piece(parts[0]) if len(parts) == 1 else set_in.sum(list(map(piece, parts)))
        if op == "*":
            return product(node)
        if op == "/":
            return set_in.fraction(*map(piece, parts))
        if op == "neg":
            return set_in.negative(piece(parts[0]))
        if op == "^":
            base = piece(parts[0])
            if parts[1].op == "number" and parts[1].parts[0].size in range(-99, 100):
                return set_in.power(base, int(parts[1].parts[0].size))
            return function(set_in.bracket(base).text + notation.text("^"), parts[1])
        if op == "sqrt":
            inner = piece(parts[0])
            inner = set_in.bracket(inner) if notation.linear else inner
            return Piece(notation.root(inner.text), Binding.POWER, inner.tall)
        if op == "ramp":
            inner = piece(parts[0])
            return Piece(notation.text("⟨") + inner.text + notation.text("⟩"), Binding.ATOM)
        return function(notation.text(op), parts[0])

    return notation.operator("=").join(piece(Node("+", tuple(side))).text for side in sides)
