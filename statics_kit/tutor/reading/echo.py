"""What was typed, typeset as it was read, so that a student can see a misplaced bracket."""

from __future__ import annotations

from collections.abc import Sequence

from ...maths.notations import MATHML, split_name
from ...maths.typeset import Binding, Piece, printer_for
from .parsing import Node
from .vocabulary import Vocabulary


def echo(sides: Sequence[Sequence[Node]], vocabulary: Vocabulary) -> str:
    """The MathML for an equation, given the terms of each side."""
    printer = printer_for(MATHML)

    def piece(node: Node) -> Piece:
        match node.op, node.parts:
            case "number", [number] if number.typed is None:
                return Piece(MATHML.unit(number.unit), Binding.ATOM)
            case "number", [number]:
                return printer.decimal(number.typed, number.unit, 10)
            case "name", [name]:
                return printer.symbol(*vocabulary.printed[name], 0, "")
            case "call", [name, position]:
                return applied(MATHML.symbol(*split_name(name.replace("'", "′")), 0), position)
            case "+", [term]:
                return piece(term)
            case "+", terms:
                return printer.sum([piece(term) for term in terms])
            case "*", _:
                return product(_factors(node))
            case "/", [above, below]:
                return printer.fraction(piece(above), piece(below))
            case "neg", [inner]:
                return printer.negative(piece(inner))
            case "^", [base, Node("number", [power])] if power.size in range(-99, 100):
                return printer.power(piece(base), int(power.size))
            case "^", [base, power]:
                return applied(printer.bracket(piece(base)).text + MATHML.text("^"), power)
            case "sqrt", [inner]:
                return printer.applied("√", [piece(inner)])
            case "ramp", [inner]:
                return Piece(MATHML.text("⟨") + piece(inner).text + MATHML.text("⟩"), Binding.ATOM)
        return applied(MATHML.text(node.op), node.parts[0])

    def applied(function: str, argument: Node) -> Piece:
        inner = printer.bracket(piece(argument))
        return Piece(function + inner.text, Binding.POWER, inner.tall)

    def product(factors: list[Node]) -> Piece:
        pieces = [piece(factor) for factor in factors]
        if factors[-1].op != "number" or factors[-1].number.typed is not None:
            return printer.product(pieces)
        # The last factor is a unit, which needs no brackets.
        size = printer.product(pieces[:-1])
        size = printer.bracket(size) if size.binding <= Binding.SIGNED else size
        return Piece(size.text + pieces[-1].text, Binding.MEASURED, size.tall, size.numeral)

    return MATHML.operator("=").join(piece(Node("+", tuple(side))).text for side in sides)


def _factors(node: Node) -> list[Node]:
    return _factors(node.parts[0]) + _factors(node.parts[1]) if node.op == "*" else [node]
