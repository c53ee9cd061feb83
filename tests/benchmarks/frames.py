"""Live views: what a frame costs the kernel, how soon JupyterLab paints it, and what is sent."""

import inspect
import itertools
import statistics
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import numpy as np
from IPython.core.pylabtools import print_figure
from matplotlib.figure import Figure

import statics_kit as sk

from .. import syllabus
from ..browser import lab
from .timing import Row, faster, race

ROUTES = {"loopback": 0.0, "100 ms relay": 0.1}
# Each problem, its slider, and the same slider's argument as a plain number for `interact`.
CASES = {
    "rigid bar": ("r1", "P", ("10 kN", "100 kN", "1 kN"), "f'{value} kN'"),
    "beam": ("propped", "q", ("5 kN/m", "95 kN/m", "1 kN/m"), "f'{value} kN/m'"),
    "truss": ("roof", "F", (1.0, 91.0, 1.0), "value"),
}
# What must change before a frame counts as shown.
OURS, THEIRS = [".sk-pictures", ".sk-working"], ["img", "mjx-container"]
PRESSES = 70  # in a steady drag
PARTS = ("Task", "Script", "RecalcStyle", "Layout")  # Chromium's names; the first is the whole

FLOOR = """
import ipywidgets
slider, text = ipywidgets.IntSlider(10, 0, 100), ipywidgets.HTML("<p>10</p>")
slider.observe(lambda change: setattr(text, "value", f"<p>{change.new}</p>"), "value")
ipywidgets.VBox([slider, text])
"""
INTERACT = """
import ipywidgets
from IPython.display import Math, display
from statics_kit.working.document import EquationLine
from statics_kit.working.rendering import _latex_equation

@ipywidgets.interact(value=(10, 100))
def show(value=10):
    solution = {problem}({parameter}={argument}).solve()
    display(solution.plot())
    lines = [line for step in solution.working().steps for line in step.lines]
    equations = [line for line in lines if isinstance(line, EquationLine)]
    rows = r" \\\\ ".join(map(_latex_equation, equations))
    display(Math(r"\\begin{{gathered}}" + rows + r"\\end{{gathered}}"))
"""
# From the key press until every watched part has changed, and a frame has then been painted.
PRESS = """
async (handle, selectors) => {
  const area = handle.closest(".jp-OutputArea");
  const read = () => selectors.map((s) => {
    const node = area.querySelector(s);
    return node && (node.src ?? node.textContent + node.querySelectorAll("*").length + (
      node.matches("mjx-container") ? node.innerHTML : ""));
  });
  const before = read();
  const start = performance.now();
  const done = new Promise((resolve) => {
    const watcher = new MutationObserver(() => {
      if (!read().every((now, i) => now && now !== before[i])) return;
      watcher.disconnect();
      // A change made within an animation frame is painted with it; any other, with the next.
      const finish = () => setTimeout(() => resolve(performance.now() - start));
      window.animating ? finish() : requestAnimationFrame(finish);
    });
    watcher.observe(area, { childList: true, characterData: true, subtree: true });
  });
  handle.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
  return await done;
}
"""
MARK_ANIMATION = """() => {
  const request = window.requestAnimationFrame;
  window.requestAnimationFrame = (action) => request((time) => {
    window.animating = true;
    action(time);
    queueMicrotask(() => (window.animating = false));
  });
}"""
# A key press for each of the display's frames, counting those in which the picture is new.
DRAG = """
async (handle, presses) => {
  const picture = handle.closest(".jp-OutputArea").querySelector(".sk-pictures");
  let [shown, frames] = [picture.textContent, 0];
  const start = performance.now();
  for (let i = 0; i < presses; i++) {
    handle.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
    await new Promise(requestAnimationFrame);
    frames += picture.textContent !== shown;
    shown = picture.textContent;
  }
  return (1000 * frames) / (performance.now() - start);
}
"""
# From asking the kernel to run some code until it says that it has begun.
CELL_START = """async () => {
  const kernel = window.jupyterapp.shell.currentWidget.sessionContext.session.kernel;
  const start = performance.now();
  const future = kernel.requestExecute({ code: "pass" });
  const begun = new Promise((resolve) => {
    future.onIOPub = (m) => m.header.msg_type === "execute_input" && resolve(performance.now());
  });
  return (await begun) - start;
}"""


def _until_quiet(page, relay):
    before = None
    while before != relay.received:
        before = relay.received
        page.wait_for_timeout(700)


def _presses(page, handle, selectors):
    for k in range(8):
        taken = handle.evaluate(PRESS, selectors)
        if k > 0:
            yield taken
        page.wait_for_timeout(203 + 7 * k)  # uneven, so as not to keep step with the display


def _in_sight(page, index):
    handle = page.locator(".noUi-handle").nth(index)
    handle.evaluate("node => node.scrollIntoView({block: 'start'})")
    return handle


def _busy(session):
    """The processor time of a page's main thread so far, in milliseconds."""
    metrics = {m["name"]: m["value"] for m in session.send("Performance.getMetrics")["metrics"]}
    return 1000 * np.array([metrics[f"{part}Duration"] for part in PARTS])


def _try_view(page, relay, index):
    """Each figure of one live view, from an approach with no frame held."""
    page.locator(".jp-Cell").first.evaluate("node => node.scrollIntoView({block: 'start'})")
    page.wait_for_timeout(300)  # out of sight, it drops its frames
    handle = _in_sight(page, index)
    _until_quiet(page, relay)
    yield "first", handle.evaluate(PRESS, OURS)
    handle.focus()
    page.wait_for_timeout(150)
    yield "cell", page.evaluate(CELL_START)
    before = relay.received  # that cell drops every frame, so all are sent from here
    _until_quiet(page, relay)
    yield "sent", (relay.received - before) / 1000
    yield from (("press", taken) for taken in _presses(page, handle, OURS))
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})
    before = _busy(session)
    yield "drag", handle.evaluate(DRAG, PRESSES)
    yield from zip(PARTS, (_busy(session) - before) / PRESSES, strict=True)
    session.detach()
    handle.press("Home")
    handle.blur()


def _measure(ours, theirs, relay):
    """Every figure of three rounds, by what was measured, on which route and of which case."""
    found = defaultdict(list)
    for page in (ours, theirs):
        page.evaluate(MARK_ANIMATION)
    for route in [*ROUTES] * 3:
        relay.delay = ROUTES[route]
        if relay.delay:
            found["floor"] += _presses(ours, _in_sight(ours, 0), [".widget-html-content p"])
        for i, name in enumerate(CASES):
            for what, figure in _try_view(ours, relay, i + 1):
                found[what, route, name].append(figure)
            if not relay.delay:
                found["interact", name] += _presses(theirs, _in_sight(theirs, i), THEIRS)
    return found


def _under(work, size, limit, unit):
    ratio = f"{size / limit:.2f}×"
    return Row(work, f"{size:.0f} {unit}", f"{limit} {unit}", ratio, "under 1×", size < limit)


def _run():
    """`interact` has its own notebook, since its MathJax slows the painting of a whole page."""
    views, peers = [FLOOR], []
    for problem, parameter, span, argument in CASES.values():
        views.append(f"sk.live({problem}, {parameter}={span!r})")
        peers.append(INTERACT.format(problem=problem, parameter=parameter, argument=argument))
    with tempfile.TemporaryDirectory() as folder:
        for name, sources in (("ours", views), ("theirs", peers)):
            lab.write_notebook(
                Path(folder, f"{name}.ipynb"), [inspect.getsource(syllabus), *sources]
            )
        with (
            lab.server(folder, windowing=True) as served,
            lab.Relay(served) as relay,
            lab.browser() as browser,
            lab.notebook(browser, relay.served, "ours.ipynb") as ours,
            lab.notebook(browser, served, "theirs.ipynb", "lab/workspaces/theirs/tree") as theirs,
        ):
            ours.locator('[data-state="agreed"]').nth(len(CASES) - 1).wait_for(state="attached")
            for i in range(len(CASES)):
                _in_sight(theirs, i)
                theirs.locator("mjx-container").nth(i).wait_for(state="attached")
            return _measure(ours, theirs, relay)


def to_the_screen():
    found = _run()
    median = {key: statistics.median(figures) for key, figures in found.items()}
    near, far = ROUTES
    for name in CASES:
        work, peer = f"Key press to painted frame, {name}", median["interact", name]
        yield faster(f"{work}, {near}", median["press", near, name], "interact", peer, 12)
        yield faster(f"{work}, {far}", median["press", far, name], "the floor", median["floor"], 4)
        yield faster(f"{work}, {near}, none held", median["first", near, name], "interact", peer, 1)
        for route in ROUTES:
            rate = median["drag", route, name]
            work, ratio = f"Steady drag, {name}, {route}", f"{rate / 45:.2f}×"
            yield Row(work, f"{rate:.0f} frames/s", "45", ratio, "over 1×", rate >= 45)
        whole, script, style, layout = (median[part, near, name] for part in PARTS)
        parts = f"script {script:.1f}, style and layout {style + layout:.1f}"
        yield _under(f"Browser's processor time for a frame, {name} ({parts})", whole, 22, "ms")
        sent = max(size for route in ROUTES for size in found["sent", route, name])
        yield _under(f"Sent for a whole slider, {name}", sent, 150, "kB")
    slowest = max(taken for name in CASES for taken in found["cell", near, name])
    yield _under("A cell's start while frames are made, slowest of 9", slowest, 100, "ms")


def _four_diagrams(solution):
    """Shear, moment, slope and deflection on ordinary axes, made a PNG as a notebook makes one."""
    x, figure = np.linspace(0, 1, 200) * solution.model.length, Figure()
    names = ("shear", "moment", "slope", "deflection")
    for axes, name in zip(figure.subplots(4, sharex=True), names, strict=True):
        axes.plot(x.magnitude, getattr(solution, name)(x).magnitude)
        axes.set_ylabel(name)
    return print_figure(figure)


def in_the_kernel():
    """Processor time, from a slider's move until its frame is packed. It needs no browser."""
    problem, parameter, span, _ = CASES["beam"]
    view = sk.live(getattr(syllabus, problem), **{parameter: span})
    settings = itertools.count(11, 0.37)  # never the same twice, so that no cache flatters it

    def ten_moves():
        for _ in range(10):
            view.controls[parameter].value = next(settings)

    ten, theirs = race(ten_moves, lambda: _four_diagrams(view.solution), clock=time.process_time)
    yield faster("Kernel's time for a frame, beam", ten / 10, "Matplotlib", theirs, 15)
