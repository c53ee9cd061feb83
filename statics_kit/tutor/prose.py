"""A teacher's text, with TeX between dollar signs, as Markdown and as HTML."""

from __future__ import annotations

import re
from collections.abc import Callable
from html import escape, unescape
from xml.etree.ElementTree import Element

from ..errors import InputError
from ..working.rendering import markdown_text

# Pandoc's rule, by which "from $5 to $10" is no formula. Backticks are matched to be passed over.
DOLLARS = re.compile(r"`[^`]+`|(?<![\w\\$])(\$\$[^$`]+\$\$|\$(?!\s)[^$`]+(?<!\s)\$(?!\d))")
# An invisible sign that a formula is the teacher's, since a member too may be named $x$.
TYPESET = "\N{WORD JOINER}"
FORMULA = re.compile(rf"{TYPESET}(\$\$[^$]+\$\$|\$[^$]+\$)")
_TWO_PARTS = ("mfrac", "msub", "msup", "mroot")


def with_formulas(text: str) -> str:
    """Return a teacher's text with each of its formulas marked to be typeset."""
    return DOLLARS.sub(lambda found: TYPESET + found[0] if found[1] else found[0], text)


def tex(formula: str) -> str:
    """Return a formula for Jupyter to typeset in Markdown, where a bare < could start a tag."""
    return formula.replace("<", r"\lt ").replace(">", r"\gt ")


def mathml(formula: str) -> str:
    """Return a formula typeset for a page with no scripts, or raise `InputError`."""
    from latex2mathml.converter import convert_to_element

    source, braces = formula.strip("$"), re.sub(r"\\.", "", formula)
    try:
        if braces.count("{") != braces.count("}"):
            raise InputError("its braces do not pair up")
        display = "block" if formula.startswith("$$") else "inline"
        return _written(convert_to_element(source, display=display))
    except Exception as error:  # the converter's errors have no common base
        reason = error if isinstance(error, InputError) else "a part of it is missing"
        raise InputError(f"{formula} cannot be typeset: {reason}.") from None


def _written(element: Element) -> str:
    """Return an element as safe MathML, or raise `InputError` if it has been misread.

    The converter's own writer lets markup through, and passes over what it does not know.
    """
    text = unescape(element.text or "")
    if re.search(r"\\[A-Za-z]", text):
        raise InputError(f"{text} is not known")
    if element.tag in _TWO_PARTS and len(element) != 2:
        raise InputError("a part of it is missing")
    kept = {name: value for name, value in element.items() if name not in ("href", "xmlns")}
    attributes = "".join(f' {name}="{escape(value)}"' for name, value in kept.items())
    inner = escape(text) + "".join(map(_written, element))
    return f"<{element.tag}{attributes}>{inner}</{element.tag}>"


def inline(text: str, plain: Callable[[str], str], maths: Callable[[str], str] = mathml) -> str:
    """Return one paragraph of a teacher's text, in which only `backticks` and formulas count.

    `plain` escapes its words, and `maths` typesets each of its formulas.
    """

    written = []
    # Splitting by a pattern with one group puts what it matched in the odd places.
    for i, piece in enumerate(re.split("`([^`]+)`", re.sub(r"[ \t\r\n]+", " ", text.strip()))):
        if i % 2:
            written.append(f"<code>{plain(piece)}</code>")
            continue
        for k, run in enumerate(FORMULA.split(piece)):
            try:
                written.append(maths(run) if k % 2 else plain(run))
            except InputError:  # a formula that cannot be typeset is shown as it was typed
                written.append(plain(run))
    return "".join(written)


def _paragraphs(text: str) -> list[str]:
    return [block for block in re.split(r"\n\s*\n", text) if block.strip()]


def markdown(text: str) -> str:
    """Return a teacher's text as Markdown that shows just what was typed."""

    def unlisted(block: str) -> str:  # a leading "-" or "1." would start a list
        return re.sub(r"^(\d*)([-+.)=])", lambda m: f"{m[1]}&#{ord(m[2])};", block)

    return "\n\n".join(unlisted(inline(block, markdown_text, tex)) for block in _paragraphs(text))


def html_paragraphs(text: str, plain: Callable[[str], str] = escape) -> str:
    """Return a teacher's text as HTML. `plain` escapes its words."""
    return "".join(f"<p>{inline(block, plain)}</p>" for block in _paragraphs(text))
