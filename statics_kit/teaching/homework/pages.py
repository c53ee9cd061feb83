"""The classroom's pages, which are made from the Jinja templates in `teaching/templates`.

Whatever a template shows is escaped. The filters here return markup, and each escapes the words
in it for itself. So a name, a title or an answer always stays text.
"""

from __future__ import annotations

import statistics
from collections.abc import Sequence
from html import escape
from pathlib import Path

import jinja2
from markupsafe import Markup

from ...drawing.scene import Scales
from ...tutor.prose import html_paragraphs, inline, markdown
from ...working.rendering import STYLE_SHEET, as_html, as_markdown, markdown_text
from ..questions.parts import marks_text

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parents[1] / "templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters |= {
    "number": "{:g}".format,
    "marks": marks_text,
    "mean": statistics.mean,
    "median": statistics.median,
    # A teacher's text, with its formulas typeset:
    "inline": lambda text: Markup(inline(text, escape)),
    "paragraphs": lambda text: Markup(html_paragraphs(text)),
    "markdown": lambda text: Markup(markdown(text)),
    # Text in which not even Markdown or MathJax may find a meaning:
    "literal": lambda text: Markup(markdown_text(text)),
    # The steps of a working:
    "steps_html": lambda steps: Markup(as_html(steps, Scales())),
    "steps_markdown": lambda steps: Markup(as_markdown(steps)),
}


def rendered(template: str, **values: object) -> Markup:
    """Fill in the template of this name. The result can go into another with no more escaping."""
    return Markup(_TEMPLATES.get_template(template).render(values))


def page(title: str, articles: Sequence[Markup]) -> bytes:
    """Return an HTML file of some rendered articles, each of which is printed on a new sheet."""
    text = rendered("page.html", title=title, articles=articles, style_of_working=STYLE_SHEET)
    return text.encode()
