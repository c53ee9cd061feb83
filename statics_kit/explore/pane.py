"""The pane of a live view, whose script paints from frames that the kernel has sent ahead."""

from __future__ import annotations

import asyncio
import json
import time
import zlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import NotRequired, TypedDict

import anywidget
import ipywidgets as widgets
import traitlets

from ..straight.sketch import LEFT_END, SupportSketch
from ..straight.structure import Straight
from ..values.kinds import DISPLACEMENT, FORCE, LENGTH, MOMENT
from ..working.rendering import STYLE_SHEET
from .cells import cells, quietly, script
from .frames import Frame

_SLOW = 0.07  # seconds for a frame; a cell could not start promptly behind a slower one
_GATHER = 0.08  # seconds of frames in one message
_BREATH = 0.002  # seconds between frames, in which the kernel reads its messages
_DONE = object()


class Request(TypedDict):
    """What the browser asks for: frames at some settings, and the links for dragging from one."""

    frames: list[list[float]]
    links: NotRequired[list[float] | None]


class Pane(anywidget.AnyWidget):
    """Loads the script, and tells it which widgets to follow."""

    _esm = script("kernel.js", "frames.js", "fitting.js", "touching.js", "pane.js")
    _css = STYLE_SHEET + script("pane.css")
    setup = traitlets.Dict().tag(sync=True)


def _json(content: object) -> bytes:
    return json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"


class Feed(widgets.Widget):
    """Carries the frames to the browser.

    It is apart from the pane, since anywidget drops every message to a widget whose script a busy
    browser took two seconds to load. Frames differ little, so each message is deflated as if it
    followed the `first`.
    """

    first = traitlets.Bytes().tag(sync=True)
    shown = traitlets.Bytes().tag(sync=True)  # the kernel's own frame, which always wins

    def __init__(
        self, ahead: Callable[[Request], Iterator[object]], first: object, quickest: float
    ) -> None:
        """`ahead` yields after each small piece of work: something to send, or else None."""
        self._first = _json(first)
        packer = zlib.compressobj(wbits=-zlib.MAX_WBITS)
        deflated = packer.compress(self._first) + packer.flush(zlib.Z_SYNC_FLUSH)
        super().__init__(first=deflated, shown=self._packed([first]))
        self._ahead: Callable[[Request], Iterator[object]] | None = ahead
        self._work: Iterator[object] = iter(())
        self._worker: asyncio.Task[None] | None = None
        self._taken = deque([quickest], maxlen=3)  # seconds for each of the last frames
        self._cells = cells()
        self.on_msg(self._asked)

    def _packed(self, items: list[object]) -> bytes:
        packer = zlib.compressobj(wbits=-zlib.MAX_WBITS, zdict=self._first)
        return packer.compress(_json(items)) + packer.flush()

    def show(self, frame: object, taken: float) -> None:
        """Send the kernel's own frame, which took so many seconds to make."""
        self._taken.append(taken)
        self.shown = self._packed([frame])

    def _asked(self, _widget: object, request: Request, _buffers: object) -> None:
        """Start on a request, which takes the place of the last."""
        if self._ahead:
            self._work = self._ahead(request)
            if not self._worker or self._worker.done():
                self._worker = asyncio.get_running_loop().create_task(self._work_ahead())

    async def _work_ahead(self) -> None:
        """Make frames one at a time while no cell is running, and send them a few together."""
        ready: list[object] = []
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


_CURVES = (("V", "shear", FORCE), ("M", "moment", MOMENT), ("v", "deflection", DISPLACEMENT))
_MOST_PIECES = 400


def readings(frame: Frame, has_chart: bool) -> dict[str, object] | None:
    """Return each curve as polynomials in the units shown, and the pictures that share its x axis.

    Only a rigid bar or a beam, in numbers, has any.
    """
    if not (frame.solution and frame.scales):
        return None
    model, analysis = frame.solution.model, frame.solution._analysis
    scenes = frame.scenes[:-1] if has_chart else frame.scenes
    pictures = [i for i, scene in enumerate(scenes) if scene.role != "shortening"]
    if not (isinstance(model, Straight) and pictures) or model.unit_system.sample:
        return None
    _, length_unit, length = model.unit_system.unit(LENGTH)
    curves = []
    for letter, what, kind in _CURVES[:2] if analysis.unknown_stiffness else _CURVES:
        _, unit, size = model.unit_system.unit(kind)
        curve = analysis.curve(what).floats
        # A row is a piece's round-off, and then its coefficients from the highest power down.
        stations, rows = curve.table
        if len(rows) > _MOST_PIECES:
            return None
        xs, noise = _short(at / length for at in stations), _short(row[0] / size for row in rows)
        pieces = [_short(c * length**k / size for k, c in enumerate(row[:0:-1])) for row in rows]
        curves.append(
            {"letter": letter, "unit": unit, "stations": xs, "pieces": pieces, "noise": noise}
        )
    return {
        "pictures": pictures,
        "ends": [LEFT_END, SupportSketch(model, frame.scales).end],
        "unit": length_unit,
        "stations": _short(at / length for at in curve.stations),
        "curves": curves,
    }


def _short(numbers: Iterable[float]) -> list[float]:
    return [float(f"{number:.14g}") for number in numbers]
