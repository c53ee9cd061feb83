"""A student's questions and their solutions as printable HTML."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from ...drawing.scene import Scales
from ...tutor.prose import html_paragraphs, inline
from ...working.rendering import STYLE_SHEET, as_html
from ..questions.parts import marks_text
from ..questions.showing import in_full
from ..questions.variant import Variant
from .assignment import Homework
from .roster import Student

_STYLE = """
@page { margin: 16mm; }
body { font: 10.5pt/1.4 Arial, Helvetica, 'Liberation Sans', sans-serif; color: #1c1c1c;
  background: #fff; max-width: 178mm; margin: 0 auto; }
article + article { break-before: page; }
h1 { font-size: 1.5em; margin: .6em 0 .2em; }
h2 { font-size: 1.15em; margin: 1.2em 0 .3em; padding-top: .5em; border-top: 1px solid #858585; }
h2 small, .marks { float: right; margin-left: 1em; font-size: 10.5pt; font-weight: normal; }
h2, h3, h4 { break-after: avoid; }
section, .eq, table { break-inside: avoid; }
p { margin: .4em 0; }
img, svg { max-width: 100%; }
table { border-collapse: collapse; }
th, td { border-bottom: 1px solid #85858555; }
li { margin: .4em 0; }
li::marker { content: '(' counter(list-item, lower-alpha) ') '; }
.line { height: 1.9em; border-bottom: 1px dotted #858585; }
.sk p:has(+ svg) { break-after: avoid; }
math { font-size: 1.12em; }
:is(article, section) > p > math, li > math { math-style: normal; }
math[display=block] { margin: .5em 0; }
blockquote { margin: .2em 0 .7em 1.6em; overflow-wrap: anywhere; break-inside: avoid; }
.solved { margin: .15em 0; font-weight: 600; }
"""


def byline(homework: Homework, student: Student) -> str:
    """Whose copy it is, as plain text."""
    return " · ".join(filter(None, [student.name, student.id, marks_text(homework.marks)]))


def _working_html(variant: Variant) -> str:
    return f'<h3>Working</h3><div class="sk">{as_html(variant.working().steps, Scales())}</div>'


def _question_html(number: int, variant: Variant, student: Student, solved: bool) -> str:
    items = []
    for _, part in variant.lettered:
        lines = [
            f'<div class="solved">{escape(text)}</div>' if solved else '<div class="line"></div>'
            for text in variant.solved(part)
        ]
        lines += [html_paragraphs(note) for note in variant.notes(part) if solved]
        prompt = inline(in_full(variant, part), escape)
        items.append(
            f'<li><span class="marks">[{part.marks:g}]</span>{prompt}{"".join(lines)}</li>'
        )
    title = inline(variant.question.title, escape)
    # Printed pages come apart, so each question says whose it is.
    marks = escape(" · ".join(filter(None, [student.id, marks_text(variant.question.marks)])))
    return (
        f"<section><h2>{number}. {title} <small>{marks}</small></h2>{html_paragraphs(variant.text)}"
        f"{variant.figure}<ol>{''.join(items)}</ol></section>"
    ) + (_working_html(variant) if solved else "")


def article(homework: Homework, student: Student, variants: Sequence[Variant], solved: bool) -> str:
    """One student's sheet, or their worked solution."""
    title = inline(homework.title, escape) + (": worked solution" if solved else "")
    questions = (_question_html(n, v, student, solved) for n, v in enumerate(variants, 1))
    return (
        f"<article><h1>{title}</h1><p><b>{escape(byline(homework, student))}</b></p>"
        f"{html_paragraphs(homework.text)}{''.join(questions)}</article>\n"
    )


def page(title: str, articles: Sequence[str]) -> bytes:
    """A page that needs no network. It has no closing tags, so more articles only lengthen it."""
    head = (
        f'<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>{escape(title)}</title>\n'
        f"<style>{_STYLE}{STYLE_SHEET}</style>\n"
    )
    return "".join([head, *articles]).encode()
