"""Scenes and tables together, as a notebook shows them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from html import escape
from typing import TYPE_CHECKING, Any

from ..errors import InputError, Signposted, checked
from .scene import Scales, Scene, Text, unmarked
from .styles import RED
from .svg import alternative, to_image, to_svg
from .tables import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_CELL = "padding:2px 8px;text-align:left"


@lru_cache(maxsize=4096)
def html_text(text: str) -> str:
    """Escape text for HTML. MathJax looks for $ and backslashes, but not across elements."""
    escaped = escape(text, quote=False)
    return escaped.replace("$", "<span>&#36;</span>").replace("\\", "<span>&#92;</span>")


def html_table(table: Table, show: Callable[[Any], str] = html_text, styled: bool = True) -> str:
    """A table as HTML, with each cell written by `show` and any row that warns in red.

    In a live view it is not `styled` cell by cell, since the view has a style sheet.
    """

    def row(cells: Sequence[object], tag: str, warns: bool = False) -> str:
        look = f' style="{_CELL}"' if styled else ""
        inner = "".join([f"<{tag}{look}>{show(cell)}</{tag}>" for cell in cells])
        return f'<tr style="color:{RED}">{inner}</tr>' if warns else f"<tr>{inner}</tr>"

    body = "".join([row(cells, "td", i in table.warnings) for i, cells in enumerate(table.rows)])
    look = ' style="margin:6px 0"' if styled else ""
    return f"<table{look}><thead>{row(table.header, 'th')}</thead><tbody>{body}</tbody></table>"


def text_table(table: Table, show: Callable[[Any], str] = str) -> str:
    """A table as plain text in aligned columns. `show` writes each cell."""
    rows = [list(map(show, row)) for row in (table.header, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _hidden_texts(scene: Scene, twin: Scene, instead: Callable[[str], str]) -> list[Text]:
    """A scene's texts, with those that its twin lacks replaced by a name from `instead`."""
    shared = Counter(text.text for text in twin.texts)
    texts: list[Text] = []
    for text in scene.texts:
        shared[text.text] -= 1
        if shared[text.text] < 0:
            text = text._replace(text=instead(text.text))
            before = unmarked(texts[-1].text) if texts and texts[-1].y == text.y else None
            if before and before.removesuffix(" =") == unmarked(text.text):  # "k = k" says nothing
                text = text._replace(x=(texts.pop().x + text.x) / 2)
        texts.append(text)
    return texts


class Drawing(Signposted):
    """Pictures, with any tables and notes that go beneath them. It displays in a notebook."""

    def __init__(
        self,
        scenes: Iterable[Scene],
        tables: Iterable[Table] = (),
        notes: Iterable[str] = (),
        scales: Scales | None = None,
    ) -> None:
        self._scenes = [scene.finish(scales) for scene in scenes]
        self._tables, self._notes = list(tables), [note for note in notes if note]

    @checked
    def to_svg(self) -> str:
        """The pictures as one SVG document."""
        return to_svg(self._pictures("to_svg"))

    @checked
    def plot(self) -> Figure:
        """The pictures as a Matplotlib figure."""
        from .mpl import to_figure

        return to_figure(self._pictures("plot"))

    def _pictures(self, where: str) -> list[Scene]:
        if not self._scenes:
            raise InputError(
                f"{where}: this drawing has no pictures. Name at least one, as in "
                "show=['structure'], or leave show out."
            )
        return self._scenes

    def _repr_html_(self) -> str:
        pictures = " ".join(map(to_image, self._scenes))
        notes = "".join(f"<p>{html_text(note)}</p>" for note in self._notes)
        return f"<div>{pictures}</div>{''.join(map(html_table, self._tables))}{notes}"

    def _inline(self) -> str:
        """The drawing as HTML for a widget, where the pictures can follow the theme."""
        pictures = " ".join(to_svg([scene], inline=True) for scene in self._scenes)
        tables = "".join(html_table(table, styled=False) for table in self._tables)
        notes = "".join(f"<p>{html_text(note)}</p>" for note in self._notes)
        return f'<div class="sk-figure">{pictures}<div>{tables}{notes}</div></div>'

    def _hide(self, other: Drawing, instead: Callable[[str], str]) -> None:
        """Replace every label and cell that differs in a drawing made with another value."""
        for scene, twin in zip(self._scenes, other._scenes, strict=True):
            scene.texts = _hidden_texts(scene, twin, instead)
            if scene.description != twin.description:
                scene.description = ""
        for k, (table, same) in enumerate(zip(self._tables, other._tables, strict=True)):
            rows = []
            for row, other_row in zip(table.rows, same.rows, strict=True):
                cells = zip(row, other_row, strict=True)
                rows.append([a if a == b else unmarked(instead(a)) for a, b in cells])
            self._tables[k] = table._replace(rows=rows)

    def __repr__(self) -> str:
        pictures = "\n".join(map(alternative, self._scenes))
        return "\n\n".join([pictures, *map(text_table, self._tables), *self._notes])


class Displayed(Signposted):
    """Something that a notebook displays as its `drawing()`."""

    def drawing(self) -> Drawing:
        """Its pictures and tables; `to_svg()` on the result gives the pictures as a file's text."""
        raise NotImplementedError

    @checked
    def plot(self) -> Figure:
        """Its pictures as a Matplotlib figure."""
        return self.drawing().plot()

    def _repr_html_(self) -> str:
        return self.drawing()._repr_html_()

    def __repr__(self) -> str:
        return repr(self.drawing())
