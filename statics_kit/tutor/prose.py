"""A teacher's plain text as Markdown and as HTML."""

from __future__ import annotations

import re
from collections.abc import Callable
from html import escape

from ..working.sheet.rendering import markdown_text


def inline(text: str, plain: Callable[[str], str]) -> str:
    """One paragraph of a teacher's text, in which only `backticks` mean anything."""
    pieces = re.split("`([^`]+)`", " ".join(re.split(r"[ \t\r\n]+", text.strip())))
    return "".join(f"<code>{plain(p)}</code>" if i % 2 else plain(p) for i, p in enumerate(pieces))


def _paragraphs(text: str) -> list[str]:
    return [block for block in re.split(r"\n\s*\n", text) if block.strip()]


def markdown(text: str) -> str:
    def unlisted(block: str) -> str:  # a leading "-" or "1." would start a list
        return re.sub(r"^(\d*)([-+.)=])", lambda m: f"{m[1]}&#{ord(m[2])};", block)

    return "\n\n".join(unlisted(inline(block, markdown_text)) for block in _paragraphs(text))


def html_paragraphs(text: str, plain: Callable[[str], str] = escape) -> str:
    return "".join(f"<p>{inline(block, plain)}</p>" for block in _paragraphs(text))
