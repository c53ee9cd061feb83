"""Living among a notebook's cells: knowing when they run, keeping quiet, and closing old views."""

from __future__ import annotations

import math
import sys
import threading
import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

import IPython

if TYPE_CHECKING:
    from ipywidgets import DOMWidget

_BETWEEN_CELLS = 0.3  # seconds; Run All sends its next cell sooner than this

# For each cell, the number of its last run and the views that it made then.
_views: dict[str, tuple[int, list[DOMWidget]]] = {}


def script(*names: str) -> str:
    """Return the text of some files in the `browser` folder, joined."""
    folder = Path(__file__).with_name("browser")
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)


KERNEL_SCRIPT = script("kernel.js")


def adopt(view: DOMWidget) -> None:
    """Note a view that the running cell has made, and close those from that cell's last run.

    Otherwise ipywidgets would keep them all.
    """
    shell = IPython.get_ipython()
    request = getattr(shell, "parent_header", None) or {}
    # Front ends that send no cell id are told apart by the cell's code.
    cell = request.get("metadata", {}).get("cellId") or request.get("content", {}).get("code")
    if not (shell and cell):
        return
    run, views = _views.get(cell, (None, []))
    if run != shell.execution_count:
        for old in views:
            old.close()
        views = []
    _views[cell] = shell.execution_count, [*views, view]


def close_all(widgets: Iterable[DOMWidget]) -> None:
    """Close some widgets, with all that they hold."""
    for widget in widgets:
        children = getattr(widget, "children", ())
        for part in (widget, widget.layout, getattr(widget, "style", None)):
            if part is not None:
                part.close()
        close_all(children)


class Cells:
    """Knows whether the notebook is running cells, any of which may change what a problem reads."""

    def __init__(self) -> None:
        self._free_from = 0.0
        self.count = 0  # of those begun
        events = getattr(IPython.get_ipython(), "events", None)
        if events:
            events.register("pre_run_cell", self._begin)
            events.register("post_run_cell", self._end)

    def _begin(self, _cell: object) -> None:
        self._free_from = math.inf
        self.count += 1

    def _end(self, _result: object) -> None:
        self._free_from = time.monotonic() + _BETWEEN_CELLS

    @property
    def running(self) -> bool:
        return time.monotonic() < self._free_from


cells = cache(Cells)  # gives the one that all views share


class _Muted:
    """A stream that drops what this thread writes. A cell may be printing in another."""

    def __init__(self, stream: TextIO) -> None:
        self._stream, self._thread = stream, threading.get_ident()
        self.muted = True

    def write(self, text: str) -> int:
        if self.muted and threading.get_ident() == self._thread:
            return len(text)
        return self._stream.write(text)

    def __getattr__(self, name: str) -> object:
        return getattr(self._stream, name)


@contextmanager
def quietly() -> Iterator[None]:
    """Drop whatever is printed, displayed or warned of."""

    def drop(_message: object) -> None:
        return None

    with ExitStack() as stack:
        for redirect, stream in ((redirect_stdout, sys.stdout), (redirect_stderr, sys.stderr)):
            muted: Any = _Muted(stream)
            stack.enter_context(redirect(muted))
            stack.callback(setattr, muted, "muted", False)  # a logger may have kept it
        publisher = getattr(IPython.get_ipython(), "display_pub", None)
        if publisher and hasattr(publisher, "register_hook"):
            publisher.register_hook(drop)
            stack.callback(publisher.unregister_hook, drop)
        yield
    with warnings.catch_warnings():
        pass  # which forgets the warnings given, so that each still shows when it matters
