"""The pane of a live view, whose script paints from frames that the kernel has sent ahead."""

from __future__ import annotations

import asyncio
import json
import math
import sys
import threading
import time
import warnings
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from ..working.rendering import STYLE_SHEET
from .cells import KERNEL_SCRIPT

_SLOW = 0.07  # seconds for a frame; a cell could not start promptly behind a slower one
_GATHER = 0.08  # seconds of frames in one message
_BREATH = 0.002  # seconds between frames, in which the kernel reads its messages
_DONE = object()


def _read(*names: str) -> str:
    folder = Path(__file__).with_name("browser")
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)


class Pane(anywidget.AnyWidget):
    """Loads the script, and tells it which widgets to follow."""

    _esm = KERNEL_SCRIPT + _read("frames.js", "fitting.js", "touching.js", "pane.js")
    _css = STYLE_SHEET + _read("pane.css")
    setup = traitlets.Dict().tag(sync=True)


def _json(content: object) -> bytes:
    return json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"


class Feed(widgets.Widget):
    """Carries the frames. It is apart from the pane, since anywidget drops every message to a
    widget whose script a busy browser took two seconds to load.

    Frames differ little, so each message is deflated as if it followed the `first`.
    """

    first = traitlets.Bytes().tag(sync=True)
    shown = traitlets.Bytes().tag(sync=True)  # the kernel's own frame, which always wins

    def __init__(self, ahead: Callable[[Any], Iterator[Any]], first: object, quickest: float):
        """`ahead` takes the browser's request, and yields after each small piece of work."""
        self._first = _json(first)
        packer = zlib.compressobj(wbits=-zlib.MAX_WBITS)
        super().__init__(
            first=packer.compress(self._first) + packer.flush(zlib.Z_SYNC_FLUSH),
            shown=self._packed([first]),
        )
        self._ahead: Callable[[Any], Iterator[Any]] | None = ahead
        self._work: Iterator[Any] = iter(())
        self._worker: asyncio.Task[None] | None = None
        self._taken = deque([quickest], maxlen=3)
        self._cells = cells()
        self.on_msg(self._asked)

    def _packed(self, items: list[Any]) -> bytes:
        packer = zlib.compressobj(wbits=-zlib.MAX_WBITS, zdict=self._first)
        return packer.compress(_json(items)) + packer.flush()

    def show(self, frame: object, taken: float) -> None:
        self._taken.append(taken)
        self.shown = self._packed([frame])

    def _asked(self, _widget: object, request: Any, _buffers: object) -> None:
        """Each request takes the place of the last."""
        if self._ahead:
            self._work = self._ahead(request)
            if not self._worker or self._worker.done():
                self._worker = asyncio.get_running_loop().create_task(self._work_ahead())

    async def _work_ahead(self) -> None:
        ready: list[Any] = []
        due, finished, count = time.perf_counter() + _GATHER / 4, False, self._cells.count
        while self._ahead and not finished:
            await asyncio.sleep(0.2 if self._cells.running else _BREATH)
            if self._cells.running:
                continue
            if count != self._cells.count:  # these may be of the problem as it was
                ready, count = [], self._cells.count
            began = time.perf_counter()
            with quietly():
                made = next(self._work, _DONE) if min(self._taken) < _SLOW else _DONE
            now, finished = time.perf_counter(), made is _DONE
            if made and not finished:
                ready.append(made)
                self._taken.append(now - began)
            if ready and (finished or now > due) and count == self._cells.count:
                self.send({}, [self._packed(ready)])
                ready, due = [], now + _GATHER

    def close(self) -> None:
        self._ahead, self._work = None, iter(())
        super().close()


_BETWEEN_CELLS = 0.3  # seconds; Run All sends its next cell sooner than this


class _Muted:
    """A stream that drops what this thread writes. A cell may be printing in another."""

    def __init__(self, stream: Any) -> None:
        self._stream, self._thread = stream, threading.get_ident()
        self.muted = True

    def write(self, text: str) -> int:
        if self.muted and threading.get_ident() == self._thread:
            return len(text)
        return self._stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def _shell() -> Any:
    from IPython import get_ipython

    return get_ipython()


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
        publisher = getattr(_shell(), "display_pub", None)
        if publisher and hasattr(publisher, "register_hook"):
            publisher.register_hook(drop)
            stack.callback(publisher.unregister_hook, drop)
        yield
    with warnings.catch_warnings():
        pass  # which forgets the warnings given, so that each still shows when it matters


class Cells:
    """Knows whether the notebook is running cells, any of which may change what a problem reads."""

    def __init__(self) -> None:
        self._free_from = 0.0
        self.count = 0  # of those begun
        if events := getattr(_shell(), "events", None):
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


cells = cache(Cells)
