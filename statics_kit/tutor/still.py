"""An exercise as it reads with no kernel. It never depends on what a student has typed."""

from __future__ import annotations

from ..working.rendering import as_markdown, markdown_text
from .exercise import Exercise
from .hints import hints_for, solution_of
from .prose import markdown

_RUN = "*To get boxes for your answers, choose* Run ▸ Run All Cells."


def details(summary: str, body: str, style: str = "") -> str:
    """Return some Markdown folded away under a summary."""
    look = f' style="{style}"' if style else ""
    return f"<details{look}><summary>{summary}</summary>\n\n{body}\n</details>"


def still_markdown(exercise: Exercise) -> str:
    """Return the question and its figure, with the hints and the solution folded away."""
    blocks = [markdown(exercise.text), exercise.drawing._repr_html_()]
    for letter, task in exercise.lettered:
        given = [f"<br><code>{markdown_text(text)}</code>" for text in task.start if text]
        choices = f" ({markdown_text(' / '.join(task.choices))})" if task.choices else ""
        blocks.append(f"**{letter}** {markdown(task.prompt)}{choices}{''.join(given)}")
    blocks.append(_RUN)
    for number, hint in enumerate(hints_for(exercise), 1):
        blocks.append(details(f"Hint {number}", as_markdown([hint])))
    blocks.append(details("Solution", as_markdown(solution_of(exercise), figures=False)))
    return "\n\n".join([f"### {markdown(exercise.title)}", *blocks])


def still_text(exercise: Exercise) -> str:
    """Return the question alone, as plain text."""
    parts = (f"{letter} {task.prompt}" for letter, task in exercise.lettered)
    return "\n".join([exercise.title, exercise.text, *parts]).replace("`", "")
