"""Steps as plain text, Markdown, LaTeX, and HTML with MathML."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ..drawing.page import html_table, html_text, text_table
from ..drawing.scene import Scales
from ..drawing.svg import alternative, to_image, to_svg
from ..drawing.tables import Table
from ..maths.algebra import Expr, symbols_in
from ..maths.notations import LATEX, MATHML, PLAIN, WIDTH, latex_prose, merged
from ..maths.typeset import typeset, typeset_terms
from .document import EquationLine, Figure, Line, Parts, Sentence, Step

_LONGEST_RUN = 140  # characters of MathML that fit across a narrow pane
_LONGEST_LINE = 76  # typeset characters that fit across a notebook
_WIDEST_ROW = 100  # characters of plain text, which typeset to the width of a page

Cell = str | Expr | Parts  # what a table may hold
Written = Sentence | EquationLine


def as_text(steps: Sequence[Step]) -> str:
    """The steps as plain text, without their figures."""
    between = "\n" if any(step.brief for step in steps) else "\n\n"
    return between.join("\n".join(_Text().blocks([step])) for step in steps)


def as_markdown(steps: Sequence[Step], figures: bool = True) -> str:
    """The steps as Markdown with LaTeX mathematics, and any figures as embedded images."""
    return "\n\n".join(_Markdown().blocks(steps, figures)) + "\n"


def as_latex(steps: Sequence[Step]) -> str:
    """The steps as the body of a LaTeX document. Each figure becomes a comment."""
    text = "\n".join(_Latex().blocks(steps, figures=True)) + "\n"
    # \lt and \gt are MathJax's spellings, which keep < and > away from HTML.
    return re.sub(r"\\([lg])t\b", lambda m: "<" if m[1] == "l" else ">", text)


def as_html(steps: Sequence[Step], scales: Scales | None = None, zoom: float = 1.0) -> str:
    """HTML for a page that carries `STYLE_SHEET`. Figures are drawn only if `scales` is given."""
    return "".join(_Html(scales, zoom).blocks(steps, figures=bool(scales)))


@dataclass
class _Text:
    """Sets steps in plain text. Each other format changes these templates and methods."""

    scales: Scales | None = None  # these two are for figures
    zoom: float = 1.0

    HEADING = ROW_TITLE = PARAGRAPH = WARNING = ROW = "{}"
    WIDE_SPACE = "  "
    INDENT = "    "

    def blocks(self, steps: Sequence[Step], figures: bool = False) -> Iterator[str]:
        """The text of each heading and line. A brief step has its title in its first row."""
        for step in steps:
            if not step.brief:
                yield self.HEADING.format(self.words(step.title))
            for line in _in_rows(step) if step.brief else step.lines:
                if isinstance(line, _Row):
                    yield self.row(line)
                elif isinstance(line, Sentence):
                    yield self.paragraph(line)
                elif isinstance(line, EquationLine):
                    yield self.equation(line, inline=False)
                elif isinstance(line, Table):
                    yield self.table(line)
                elif figures:
                    yield self.figure(line)

    def show(self, part: Cell | int) -> str:
        """Set words, an expression, an equation's number, or a tuple of these."""
        if isinstance(part, tuple):
            return "".join(map(self.show, part))
        return self.maths(part) if isinstance(part, Expr) else self.words(str(part))

    def inline(self, line: Written) -> str:
        """Set a sentence or an equation so that others may stand beside it."""
        if isinstance(line, EquationLine):
            return self.equation(line, inline=True)
        return self.WARNING.format(self.show(line.parts)) if line.warning else self.show(line.parts)

    def row(self, row: _Row) -> str:
        text = "" if row.is_headed else self.INDENT
        if row.title:
            text = self.ROW_TITLE.format(self.words(f"{row.title}.")) + " "
        for link, line in zip(row.links, row.lines, strict=True):
            text += self.words(link).replace("  ", self.WIDE_SPACE) + self.inline(line)
        return self.ROW.format(text.rstrip())

    def paragraph(self, sentence: Sentence) -> str:
        return self.PARAGRAPH.format(self.inline(sentence))

    def words(self, text: str) -> str:
        return text

    def maths(self, expr: Expr) -> str:
        return typeset(expr)

    def equation(self, line: EquationLine, inline: bool) -> str:
        text = "" if inline else self.INDENT
        for sign, side in line.signed_sides():
            text += (sign and PLAIN.operator(sign)) + typeset(side)
        return "   ".join(filter(None, [text, line.note, f"({line.tag})" if line.tag else ""]))

    def table(self, table: Table) -> str:
        return text_table(table, self.show)

    def figure(self, figure: Figure) -> str:
        raise NotImplementedError


def markdown_text(words: str) -> str:
    """Text that Markdown, HTML and MathJax will all leave alone."""
    return re.sub(
        r"[$\\<>&*_`\[\]|#~]|(?<=\w):(?=//)|@|(?<=www)\.",
        lambda m: f"<span>&#{ord(m[0])};</span>" if m[0] in "$\\" else f"&#{ord(m[0])};",
        words,
    )


class _Markdown(_Text):
    HEADING = ROW_TITLE = WARNING = "**{}**"
    WIDE_SPACE, INDENT = " &ensp;", ""

    def words(self, text: str) -> str:
        return markdown_text(text)

    def maths(self, expr: Expr) -> str:
        return f"${typeset(expr, LATEX).strip()}$"

    def equation(self, line: EquationLine, inline: bool) -> str:
        latex = _latex_equation(line)
        return rf"$\displaystyle {latex.strip()}$" if inline else f"$${latex}$$"

    def table(self, table: Table) -> str:
        rows = [[self.show(cell) for cell in table.header], ["---"] * len(table.header)]
        for row in table.rows:
            rows.append([self.show(cell).replace(r"\frac", r"\dfrac") for cell in row])
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)

    def figure(self, figure: Figure) -> str:
        return f'<div align="center"><p>{to_image(figure.draw(Scales()))}</p></div>'


class _Latex(_Text):
    HEADING, ROW_TITLE = r"\subsection*{{{}}}", r"\textbf{{{}}}"
    PARAGRAPH, ROW = "{}\n", "\\smallskip\\noindent {}\n"
    WIDE_SPACE, INDENT = r"\enspace{} ", ""

    def words(self, text: str) -> str:
        return latex_prose(text)

    def maths(self, expr: Expr) -> str:
        return rf"\({typeset(expr, LATEX)}\)"

    def equation(self, line: EquationLine, inline: bool) -> str:
        latex = _latex_equation(line)
        return rf"\(\displaystyle {latex}\)" if inline else rf"\[ {latex} \]"

    def table(self, table: Table) -> str:
        head, *rows = ("{}" + " & ".join(map(self.show, r)) for r in (table.header, *table.rows))
        body = f"{head} \\\\ \\hline\n" + " \\\\\n".join(rows)
        begin = r"\begin{center}\begin{tabular}{" + "l" * len(table.header) + "}"
        return "\n".join([begin, body, r"\end{tabular}\end{center}"])

    def figure(self, figure: Figure) -> str:
        return f"% Figure. {latex_prose(alternative(figure.draw(Scales())))}"


def _latex_equation(equation: EquationLine) -> str:
    """One equation in LaTeX, with an answer boxed. If it is long it is broken over lines.

    It breaks before a side that will not fit whole, and then before any term that will not fit.
    """
    rows, used = [""], 0
    sides = equation.signed_sides()
    for i, (sign, side) in enumerate(sides):
        terms, widths = typeset_terms(side, LATEX), list(map(len, typeset_terms(side, WIDTH)))
        if equation.answer and i == len(sides) - 1 and sum(widths) < _LONGEST_LINE:
            terms, widths = [rf"\boxed{{{''.join(terms)}}}"], [sum(widths)]
        terms = [(sign and LATEX.operator(sign)) + terms[0], *terms[1:]]
        for k, (term, width) in enumerate(zip(terms, widths, strict=True)):
            if used > 15 and used + (width if k else sum(widths)) > _LONGEST_LINE:
                rows.append(r"\quad {}")
                used = 0
            rows[-1] += term
            used += width if k else width + 3  # the first has the = sign too
    text = rows[0]
    if len(rows) > 1:
        text = r"\begin{aligned}&" + r" \\ &".join(rows) + r"\end{aligned}"
    if equation.note:
        text += r"\quad " + LATEX.text(equation.note)
    return text + (rf"\qquad\text{{({equation.tag})}}" if equation.tag else "")


class _Html(_Text):
    HEADING, ROW_TITLE, ROW = "<h4>{}</h4>", "<b>{}</b>", "<p>{}</p>"
    WARNING = "<span class=warning>{}</span>"
    WIDE_SPACE, INDENT = " &ensp;", ""

    def row(self, row: _Row) -> str:
        # A stop that follows an equation stays with it, or it might begin a line.
        return super().row(row).replace("</span>; ", ";</span> ").replace("</span>. ", ".</span> ")

    def paragraph(self, sentence: Sentence) -> str:
        text = self.show(sentence.parts)
        return f"<p class=warning>{text}</p>" if sentence.warning else f"<p>{text}</p>"

    def words(self, text: str) -> str:
        return html_text(text)

    def maths(self, expr: Expr) -> str:
        return f"<math>{merged(typeset(expr, MATHML))}</math>"

    def equation(self, line: EquationLine, inline: bool) -> str:
        # A browser breaks lines between <math> elements but never inside one.
        runs = [""]
        for sign, side in line.signed_sides():
            first, *others = typeset_terms(side, MATHML)
            for term in map(merged, [(sign and MATHML.operator(sign)) + first, *others]):
                if runs[-1] and len(runs[-1]) + len(term) > _LONGEST_RUN:
                    runs.append("")
                runs[-1] += term
        maths = f"<math>{'</math><math>'.join(runs)}</math>"
        note = f" <small>{html_text(line.note)}</small>" if line.note else ""
        tag = f"<u>({line.tag})</u>" if line.tag else ""
        classes = "eq answer" if line.answer else "eq"
        if inline:
            return f'<span class="{classes}">{maths}{note}{tag}</span>'
        return f'<div class="{classes}">{tag}{maths}{note}</div>'

    def table(self, table: Table) -> str:
        return html_table(table, self.show, styled=False)

    def figure(self, figure: Figure) -> str:
        scene = figure.draw(self.scales or Scales())
        return to_svg([scene.finish()], inline=True, zoom=self.zoom)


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


# A brief working sets short lines side by side.


@dataclass
class _Row:
    """Sentences and equations side by side. The first row of a step starts with its `title`."""

    title: str = ""
    used: int = 0  # its width so far
    lines: list[Written] = field(default_factory=list)
    links: list[str] = field(default_factory=list)  # what stands before each line

    @property
    def is_headed(self) -> bool:
        """Whether it starts with words, rather than carrying on from the row above."""
        return bool(self.title) or isinstance(self.lines[0], Sentence)

    def has_room(self, line: Written, width: int) -> bool:
        """Whether a line of this width fits. A warning has a row to itself."""
        if not self.lines:
            return True
        if any(isinstance(other, Sentence) and other.warning for other in (line, self.lines[-1])):
            return False
        return self.used + len(_link(self.lines[-1], line)) + width <= _WIDEST_ROW

    def may_start(self, passage: Sequence[Written], widths: Sequence[int]) -> bool:
        """Whether a passage may start here. It must fit whole, if it can fit any row whole."""
        whole = sum(widths) + sum(len(_link(*pair)) for pair in pairwise(passage))
        if all(isinstance(line, Sentence) for line in self.lines):
            return self.has_room(passage[0], widths[0] if whole > _WIDEST_ROW else whole)
        return self.is_headed and self.has_room(passage[0], whole)

    def add(self, line: Written, width: int) -> None:
        self.links.append(_link(self.lines[-1], line) if self.lines else "")
        self.lines.append(line)
        self.used += len(self.links[-1]) + width


def _link(before: Written, after: Written) -> str:
    """The punctuation between two lines. An arrow leads from an equation to what it gives."""
    if isinstance(before, Sentence):
        return " " if isinstance(after, Sentence) else "  "
    if isinstance(after, Sentence):
        return ".  "
    unknowns = {symbol for side in before.sides for symbol in symbols_in(side)}
    solves = after.answer and not before.answer and after.sides[0] in unknowns
    return "  ⇒  " if solves else ";  "


def _passages(lines: Sequence[Line]) -> list[list[Written] | Table]:
    """Group each sentence that leads on with the equations after it. Figures are left out."""
    passages: list[list[Written] | Table] = []
    passage: list[Written] = []
    for line in lines:
        is_led = passage and isinstance(passage[0], Sentence) and passage[0].leads_on
        if isinstance(line, EquationLine) and is_led:
            passage.append(line)
        elif isinstance(line, Table):
            passage = []
            passages.append(line)
        elif not isinstance(line, Figure):
            passage = [line]
            passages.append(passage)
    return passages


def _in_rows(step: Step) -> list[Line | _Row]:
    """A step's lines in rows. Its sketches come first, so as to part no two lines."""
    rows: list[Line | _Row] = [line for line in step.lines if isinstance(line, Figure)]
    rows.append(_Row(step.title, used=len(step.title) + 2))
    text = _Text()
    for passage in _passages(step.lines):
        if isinstance(passage, Table):
            rows.append(passage)
            continue
        widths, row = [len(text.inline(line)) for line in passage], rows[-1]
        if not (isinstance(row, _Row) and row.may_start(passage, widths)):
            row = _Row()
            rows.append(row)
        for line, width in zip(passage, widths, strict=True):
            if not row.has_room(line, width):
                row = _Row()
                rows.append(row)
            row.add(line, width)
    return rows
