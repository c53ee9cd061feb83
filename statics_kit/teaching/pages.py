"""A student's questions and their solutions as printable HTML, and as Markdown for notebooks."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from html import escape

from ..drawing.scene import Scales
from ..working.rendering import STYLE_SHEET, as_html, markdown_text
from .homework import Homework
from .parts import marks_text
from .questions import Variant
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
.solved { margin: .15em 0; font-weight: 600; }
"""


def _inline(text: str, plain: Callable[[str], str]) -> str:
    """One paragraph of a teacher's text, in which only `backticks` mean anything."""
    pieces = re.split("`([^`]+)`", " ".join(re.split(r"[ \t\r\n]+", text.strip())))
    return "".join(f"<code>{plain(p)}</code>" if i % 2 else plain(p) for i, p in enumerate(pieces))


def _paragraphs(text: str) -> list[str]:
    return [block for block in re.split(r"\n\s*\n", text) if block.strip()]


def markdown(text: str) -> str:
    def unlisted(block: str) -> str:  # a leading "-" or "1." would start a list
        return re.sub(r"^(\d*)([-+.)=])", lambda m: f"{m[1]}&#{ord(m[2])};", block)

    return "\n\n".join(unlisted(_inline(block, markdown_text)) for block in _paragraphs(text))


def _html(text: str) -> str:
    return "".join(f"<p>{_inline(block, escape)}</p>" for block in _paragraphs(text))


def byline(homework: Homework, student: Student) -> str:
    """Whose copy it is, as plain text."""
    return " · ".join(filter(None, [student.name, student.id, marks_text(homework.marks)]))


def question_markdown(variant: Variant, heading: str, solved: bool = False) -> str:
    parts = []
    for letter, part in variant.lettered:
        shown = [f"<br>**{markdown_text(text)}**" for text in variant.solved(part) if solved]
        shown += [f"<br>{markdown(note)}" for note in variant.notes(part) if solved]
        prompt = markdown(variant.prompt(part))
        parts.append(f"**({letter})** {prompt} *({marks_text(part.marks)})*{''.join(shown)}")
    return "\n\n".join([heading, markdown(variant.text), variant.figure, *parts])


def solved_markdown(variant: Variant) -> str:
    question = question_markdown(variant, f"### {markdown(variant.question.title)}", solved=True)
    working = variant.working().to_markdown()
    return f"{question}\n\n<details><summary>Worked solution</summary>\n\n{working}\n</details>\n"


def _working_html(variant: Variant) -> str:
    return f'<h3>Working</h3><div class="sk">{as_html(variant.working().steps, Scales())}</div>'


def _question_html(number: int, variant: Variant, student: Student, solved: bool) -> str:
    items = []
    for _, part in variant.lettered:
        lines = [
            f'<div class="solved">{escape(text)}</div>' if solved else '<div class="line"></div>'
            for text in variant.solved(part)
        ]
        lines += [_html(note) for note in variant.notes(part) if solved]
        prompt = _inline(variant.prompt(part), escape)
        items.append(
            f'<li><span class="marks">[{part.marks:g}]</span>{prompt}{"".join(lines)}</li>'
        )
    title = _inline(variant.question.title, escape)
    # Printed pages come apart, so each question says whose it is.
    marks = escape(" · ".join(filter(None, [student.id, marks_text(variant.question.marks)])))
    return (
        f"<section><h2>{number}. {title} <small>{marks}</small></h2>{_html(variant.text)}"
        f"{variant.figure}<ol>{''.join(items)}</ol></section>"
    ) + (_working_html(variant) if solved else "")


def article(homework: Homework, student: Student, variants: Sequence[Variant], solved: bool) -> str:
    """One student's sheet, or their worked solution."""
    title = _inline(homework.title, escape) + (": worked solution" if solved else "")
    questions = (_question_html(n, v, student, solved) for n, v in enumerate(variants, 1))
    return (
        f"<article><h1>{title}</h1><p><b>{escape(byline(homework, student))}</b></p>"
        f"{_html(homework.text)}{''.join(questions)}</article>\n"
    )


def page(title: str, articles: Sequence[str]) -> bytes:
    """A page that needs no network. It has no closing tags, so more articles only lengthen it."""
    head = (
        f'<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>{escape(title)}</title>\n'
        f"<style>{_STYLE}{STYLE_SHEET}</style>\n"
    )
    return "".join([head, *articles]).encode()
