"""A question as Markdown, for a notebook."""

from __future__ import annotations

from ...errors import listing
from ...tutor.prose import markdown
from ...working.rendering import markdown_text
from .checking import starting_text
from .parts import Choice, Part, marks_text
from .variant import Variant


def in_full(variant: Variant, part: Part) -> str:
    """A prompt for a page with no boxes: with its choices, or its line to mend."""
    prompt, wrong = variant.prompt(part), starting_text(variant, part)
    if isinstance(part, Choice):
        return f"{prompt} Choose {listing(part.options, 'or')}."
    return f"{prompt} `{wrong}`" if wrong else prompt


def question_markdown(variant: Variant, heading: str, solved: bool = False) -> str:
    parts = []
    for letter, part in variant.lettered:
        shown = [f"<br>**{markdown_text(text)}**" for text in variant.solved(part) if solved]
        shown += [f"<br>{markdown(note)}" for note in variant.notes(part) if solved]
        prompt = markdown(in_full(variant, part))
        parts.append(f"**({letter})** {prompt} *({marks_text(part.marks)})*{''.join(shown)}")
    return "\n\n".join([heading, markdown(variant.text), variant.figure, *parts])


def solved_markdown(variant: Variant) -> str:
    question = question_markdown(variant, f"### {markdown(variant.question.title)}", solved=True)
    working = variant.working().to_markdown()
    return f"{question}\n\n<details><summary>Worked solution</summary>\n\n{working}\n</details>\n"
