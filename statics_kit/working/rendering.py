"""Steps as plain text, Markdown, LaTeX, and HTML with MathML."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from ..drawing.page import html_table, html_text, text_table
from ..drawing.scene import Scales
from ..drawing.svg import alternative, to_image, to_svg
from ..drawing.tables import Table
from ..maths.algebra import Expr, symbols_in
from ..maths.notations import LATEX, MATHML, PLAIN, WIDTH, Plain, latex_prose, merged
from ..maths.typeset import typeset, typeset_terms
from .document import EquationLine, Figure, Line, Sentence, Step

_LONGEST_RUN = 140  # characters of MathML that fit across a narrow pane
_LONGEST_LINE = 76  # typeset characters that fit across a notebook


def _relations(equation: EquationLine) -> list[tuple[str, Expr]]:
    """Each side after the first, with the sign that comes before it."""
    return [("=", side) for side in equation.sides[1:]] + (
        [equation.bound] if equation.bound else []
    )


def _chain(equation: EquationLine, notation: Plain) -> str:
    rest = (
        notation.operator(sign) + typeset(side, notation) for sign, side in _relations(equation)
    )
    return typeset(equation.sides[0], notation) + "".join(rest)


def _mixed(prose: Callable[[str], str], maths: Callable[[Expr], str]) -> Callable[[Any], str]:
    """A function that shows text, an expression, or a tuple of both."""

    def show(part: Any) -> str:
        if isinstance(part, tuple):
            return "".join(map(show, part))
        return prose(part) if isinstance(part, str) else maths(part)

    return show


def _plain(line: Sentence | EquationLine) -> str:
    if isinstance(line, Sentence):
        return _mixed(str, typeset)(line.parts)
    after = [line.note, f"({line.tag})" if line.tag else ""]
    return "   ".join(filter(None, [_chain(line, PLAIN), *after]))


def _laid_out(step: Step) -> Sequence[Line | Row]:
    return in_rows(step, lambda line: len(_plain(line))) if step.brief else step.lines


def _run(
    row: Row,
    title: Callable[[str], str],
    line: Callable[[Sentence | EquationLine], str],
    link: Callable[[str], str],
) -> str:
    """A row in some notation, given how that sets a title, a line, and the link between two."""
    parts = [title(f"{row.title}.") + " "] if row.title else []
    for i, item in enumerate(row.lines):
        parts += [link(row.link(i)), line(item)]
    return "".join(parts).rstrip()


def as_text(steps: Sequence[Step]) -> str:
    blocks = []
    for step in steps:
        lines = [] if step.brief else [step.title]
        for line in _laid_out(step):
            if isinstance(line, Row):
                indent = "" if line.is_headed else "    "
                lines.append(indent + _run(line, str, _plain, str))
            elif isinstance(line, Sentence):
                lines.append(_plain(line))
            elif isinstance(line, EquationLine):
                lines.append("    " + _plain(line))
            elif isinstance(line, Table):
                lines.append(text_table(line, _mixed(str, typeset)))
        blocks.append("\n".join(lines))
    return ("\n" if any(step.brief for step in steps) else "\n\n").join(blocks)


def _display(equation: EquationLine) -> str:
    """One displayed equation in LaTeX, broken over lines if it is long."""
    rows, used = [""], 0
    sides = [("", equation.sides[0]), *_relations(equation)]
    for i, (sign, side) in enumerate(sides):
        terms, sizes = typeset_terms(side, LATEX), list(map(len, typeset_terms(side, WIDTH)))
        if equation.answer and i == len(sides) - 1 and sum(sizes) < _LONGEST_LINE:
            terms, sizes = [rf"\boxed{{{''.join(terms)}}}"], [sum(sizes)]
        for k, (term, size) in enumerate(zip(terms, sizes, strict=True)):
            if used > 15 and used + (size if k else sum(sizes)) > _LONGEST_LINE:
                rows.append(r"\quad {}")
                used = 0
            rows[-1] += (LATEX.operator(sign) if i and not k else "") + term
            used += size if k else size + 3
    text = rows[0]
    if len(rows) > 1:
        text = r"\begin{aligned}&" + r" \\ &".join(rows) + r"\end{aligned}"
    if equation.note:
        text += r"\quad " + LATEX.text(equation.note)
    return text + (rf"\qquad\text{{({equation.tag})}}" if equation.tag else "")


def markdown_text(words: str) -> str:
    """Text that Markdown, HTML and MathJax will all leave alone."""
    return re.sub(
        r"[$\\<>&*_`\[\]|#~]|(?<=\w):(?=//)|@|(?<=www)\.",
        lambda m: f"<span>&#{ord(m[0])};</span>" if m[0] in "$\\" else f"&#{ord(m[0])};",
        words,
    )


def _spaced(link: str) -> str:
    """A link for a browser, which would run its spaces into one."""
    return link.replace("  ", " &ensp;")


def as_markdown(steps: Sequence[Step], figures: bool = True) -> str:
    show = _mixed(markdown_text, lambda expr: f"${typeset(expr, LATEX).strip()}$")

    def bold(title: str) -> str:
        return f"**{markdown_text(title)}**"

    def inline(line: Sentence | EquationLine) -> str:
        if isinstance(line, EquationLine):
            return rf"$\displaystyle {_display(line).strip()}$"
        return f"**{show(line.parts)}**" if line.warning else show(line.parts)

    blocks = []
    for step in steps:
        blocks += [] if step.brief else [bold(step.title)]
        for line in _laid_out(step):
            if isinstance(line, Row):
                blocks.append(_run(line, bold, inline, _spaced))
            elif isinstance(line, Sentence):
                blocks.append(inline(line))
            elif isinstance(line, EquationLine):
                blocks.append(f"$${_display(line)}$$")
            elif isinstance(line, Table):
                rows = [list(map(show, line.header))]
                rows += [
                    [show(cell).replace(r"\frac", r"\dfrac") for cell in row] for row in line.rows
                ]
                rows.insert(1, ["---"] * len(line.header))
                blocks.append("\n".join(f"| {' | '.join(row)} |" for row in rows))
            elif figures:
                blocks.append(f'<div align="center"><p>{to_image(line.draw(Scales()))}</p></div>')
    return "\n\n".join(blocks) + "\n"


def as_latex(steps: Sequence[Step]) -> str:
    show = _mixed(latex_prose, lambda expr: f"\\({typeset(expr, LATEX)}\\)")

    def inline(line: Sentence | EquationLine) -> str:
        if isinstance(line, EquationLine):
            return rf"\(\displaystyle {_display(line)}\)"
        return show(line.parts)

    def link(text: str) -> str:
        return latex_prose(text).replace("  ", r"\enspace{} ")

    blocks = []
    for step in steps:
        blocks += [] if step.brief else [rf"\subsection*{{{latex_prose(step.title)}}}"]
        for line in _laid_out(step):
            if isinstance(line, Row):
                run = _run(line, lambda title: rf"\textbf{{{latex_prose(title)}}}", inline, link)
                blocks.append(rf"\smallskip\noindent {run}" + "\n")
            elif isinstance(line, Sentence):
                blocks.append(show(line.parts) + "\n")
            elif isinstance(line, EquationLine):
                blocks.append(rf"\[ {_display(line)} \]")
            elif isinstance(line, Table):
                head, *rows = (
                    "{}" + " & ".join(map(show, row)) for row in (line.header, *line.rows)
                )
                body = " \\\\\n".join(rows)
                columns = "l" * len(line.header)
                blocks.append(
                    f"\\begin{{center}}\\begin{{tabular}}{{{columns}}}\n{head} \\\\ \\hline\n"
                    f"{body}\n\\end{{tabular}}\\end{{center}}"
                )
            else:
                blocks.append(f"% Figure. {latex_prose(alternative(line.draw(Scales())))}")
    # \lt and \gt are MathJax's spellings, which keep < and > away from HTML.
    return re.sub(r"\\([lg])t\b", lambda m: "<" if m[1] == "l" else ">", "\n".join(blocks)) + "\n"


def _html_equation(equation: EquationLine, inline: bool = False) -> str:
    chunks = typeset_terms(equation.sides[0], MATHML)
    for sign, side in _relations(equation):
        first, *others = typeset_terms(side, MATHML)
        chunks += [MATHML.operator(sign) + first, *others]
    # A browser breaks lines between <math> elements but never inside one.
    runs = [""]
    for chunk in map(merged, chunks):
        if len(runs[-1]) + len(chunk) > _LONGEST_RUN and runs[-1]:
            runs.append("")
        runs[-1] += chunk
    maths = f"<math>{'</math><math>'.join(runs)}</math>"
    note = f" <small>{html_text(equation.note)}</small>" if equation.note else ""
    tag = f"<u>({equation.tag})</u>" if equation.tag else ""
    kind = "eq answer" if equation.answer else "eq"
    if inline:
        return f'<span class="{kind}">{maths}{note}{tag}</span>'
    return f'<div class="{kind}">{tag}{maths}{note}</div>'


def as_html(steps: Sequence[Step], scales: Scales | None = None, zoom: float = 1.0) -> str:
    """HTML for a page that carries `STYLE_SHEET`. Figures are drawn only if `scales` is given."""
    show = _mixed(html_text, lambda expr: f"<math>{merged(typeset(expr, MATHML))}</math>")

    def inline(line: Sentence | EquationLine) -> str:
        if isinstance(line, EquationLine):
            return _html_equation(line, inline=True)
        return (
            f"<span class=warning>{show(line.parts)}</span>" if line.warning else show(line.parts)
        )

    parts = []
    for step in steps:
        parts += [] if step.brief else [f"<h4>{html_text(step.title)}</h4>"]
        for line in _laid_out(step):
            if isinstance(line, Row):
                run = _run(line, lambda title: f"<b>{html_text(title)}</b>", inline, _spaced)
                # A stop that follows an equation stays with it, or it might begin a line.
                run = run.replace("</span>; ", ";</span> ").replace("</span>. ", ".</span> ")
                parts.append(f"<p>{run}</p>")
            elif isinstance(line, Sentence):
                parts.append(
                    f"{'<p class=warning>' if line.warning else '<p>'}{show(line.parts)}</p>"
                )
            elif isinstance(line, EquationLine):
                parts.append(_html_equation(line))
            elif isinstance(line, Table):
                parts.append(html_table(line, show, styled=False))
            elif isinstance(line, Figure) and scales:
                parts.append(to_svg([line.draw(scales).finish()], inline=True, zoom=zoom))
    return "".join(parts)


STYLE_SHEET = """
.sk { line-height: 1.45; }
.sk h4 { margin: .9em 0 .2em; font-size: 1.05em; font-weight: 600; }
.sk p { margin: .3em 0; }
.sk .warning { color: #d9482b; font-weight: 600; }
.sk math { font-size: 1.12em; font-family: 'Latin Modern Math', 'STIX Two Math', 'Cambria Math',
  'STIX Math', 'DejaVu Math TeX Gyre', math, serif; }
.sk .eq { margin: .2em 0; padding: 0 .3em 0 1em; border-left: 3px solid transparent; }
.sk .eq math { math-style: normal; margin: .15em 0; }
.sk .eq u { float: right; margin: .25em 0 0 .6em; text-decoration: none; }
.sk span.eq { display: inline-block; margin: 0; padding: 0 .3em; }
.sk span.eq u { float: none; }
.sk .eq small { margin-left: .8em; font-size: .95em; }
.sk .answer { border-left-color: #2f7bd6; background: #2f7bd614; }
.sk table { border-collapse: collapse; margin: .4em 0; font-size: .92em; }
.sk td:not(:last-child) { white-space: nowrap; }
.sk th, .sk td { padding: 1px 4px; text-align: left; border-bottom: 1px solid #85858555; }
.sk svg { display: block; }
"""

WIDEST_ROW = 100  # characters of plain text, which typeset to the width of a page


@dataclass
class Row:
    """Sentences and equations side by side. The first row of a step starts with its `title`."""

    title: str = ""
    lines: list[Sentence | EquationLine] = field(default_factory=list)
    used: int = 0

    @property
    def is_headed(self) -> bool:
        """Whether it starts with words, rather than carrying on from the row above."""
        return bool(self.title) or isinstance(self.lines[0], Sentence)

    def has_room(self, line: Sentence | EquationLine, size: int) -> bool:
        if not self.lines:
            return True
        if any(isinstance(other, Sentence) and other.warning for other in (line, self.lines[-1])):
            return False
        return self.used + len(_link(self.lines[-1], line)) + size <= WIDEST_ROW

    def takes(self, first: Sentence | EquationLine, whole: int, size: int) -> bool:
        """Whether a passage of `whole` width may start here, with a `first` line of that `size`."""
        if all(isinstance(line, Sentence) for line in self.lines):
            return self.has_room(first, size if whole > WIDEST_ROW else whole)
        return self.is_headed and self.has_room(first, whole)

    def add(self, line: Sentence | EquationLine, size: int) -> None:
        self.lines.append(line)
        self.used += len(self.link(len(self.lines) - 1)) + size

    def link(self, i: int) -> str:
        """What stands between line i and the one before it."""
        return _link(self.lines[i - 1], self.lines[i]) if i else ""


def _link(before: Sentence | EquationLine, after: Sentence | EquationLine) -> str:
    if isinstance(before, Sentence):
        return " " if isinstance(after, Sentence) else "  "
    if isinstance(after, Sentence):
        return ".  "
    return "  ⇒  " if _solves(before, after) else ";  "


def _solves(before: EquationLine, after: EquationLine) -> bool:
    """Whether a line is the answer for an unknown of the equation before it."""
    unknowns = {symbol for side in before.sides for symbol in symbols_in(side)}
    return after.answer and not before.answer and after.sides[0] in unknowns


def _passages(lines: Sequence[Line]) -> list[list[Line]]:
    """The lines, with each sentence that ends in a colon joined to the equations that follow."""
    passages: list[list[Line]] = []
    leading = False
    for line in lines:
        if not (leading and isinstance(line, EquationLine)):
            passages.append([])
            leading = isinstance(line, Sentence) and line.leads_on
        passages[-1].append(line)
    return passages


def in_rows(step: Step, width: Callable[[Sentence | EquationLine], int]) -> list[Line | Row]:
    """A step's lines in rows. Its sketches come first, so as to part no two lines."""
    rows: list[Line | Row] = [line for line in step.lines if isinstance(line, Figure)]
    rows.append(Row(step.title, used=len(step.title) + 2))
    for passage in _passages([line for line in step.lines if not isinstance(line, Figure)]):
        written = [line for line in passage if isinstance(line, Sentence | EquationLine)]
        if not written:
            rows += passage
            continue
        sizes, last = list(map(width, written)), rows[-1]
        whole = sum(sizes) + sum(len(_link(*pair)) for pair in pairwise(written))
        # A reason starts a row of its own, unless it and all its equations fit on the last.
        if not (isinstance(last, Row) and last.takes(written[0], whole, sizes[0])):
            rows.append(last := Row())
        for line, size in zip(written, sizes, strict=True):
            if not last.has_room(line, size):
                rows.append(last := Row())
            last.add(line, size)
    return rows
