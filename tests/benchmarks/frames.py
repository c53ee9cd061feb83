"""One frame of a live view: the kernel's share, and the whole way to the screen."""

import inspect
import itertools
import json
import statistics
import tempfile
from pathlib import Path

import nbformat

import statics_kit as sk

from .. import syllabus
from ..browser import lab
from .timing import Row, faster, race

# Each problem, its slider, and the same slider's argument as a plain number for `interact`.
CASES = {
    "rigid bar": ("r1", "P", ("10 kN", "100 kN", "1 kN"), "f'{value} kN'"),
    "beam": ("propped", "q", ("5 kN/m", "95 kN/m", "1 kN/m"), "f'{value} kN/m'"),
    "truss": ("roof", "F", (1.0, 91.0, 1.0), "value"),
}


def kernel_share():
    for name, (problem, parameter, span, _) in CASES.items():
        view = sk.live(getattr(syllabus, problem), **{parameter: span})
        slider, values = view.controls[parameter], itertools.count(11, 0.37)

        def drag(slider=slider, values=values):
            for _ in range(10):
                slider.value = next(values)

        a, b = race(drag, lambda view=view: view.solution.plot()._repr_png_())
        a /= 10
        yield faster(f"Kernel's share of a frame, {name}", a, "Matplotlib", b, 25)
        sent = len(json.dumps(view._page.value, ensure_ascii=False).encode())
        yield Row(
            f"Sent for a frame, {name}",
            f"{sent / 1000:.1f} kB",
            "30 kB",
            f"{sent / 30000:.2f}×",
            "under 1×",
            sent < 30000,
        )


FLOOR = """
import ipywidgets
slider, text = ipywidgets.IntSlider(10, 0, 100), ipywidgets.HTML("<p>10</p>")
slider.observe(lambda change: setattr(text, "value", f"<p>{change.new}</p>"), "value")
ipywidgets.VBox([slider, text])
"""
INTERACT = """
import ipywidgets
from IPython.display import Math, display
from statics_kit.working.sheet.document import Chain
from statics_kit.working.sheet.rendering import _display

@ipywidgets.interact(value=(10, 100))
def show(value=10):
    solution = {problem}({parameter}={argument}).solve()
    display(solution.plot())
    lines = [line for step in solution.working().steps for line in step.lines]
    rows = r" \\\\ ".join(_display(line) for line in lines if isinstance(line, Chain))
    display(Math(r"\\begin{{gathered}}" + rows + r"\\end{{gathered}}"))
"""
# From the key press until every watched part has changed, and a frame has then been painted.
MEASURE = """
async ([handle, selectors]) => {
  const area = handle.closest(".jp-OutputArea");
  const read = () => selectors.map((s) => area.querySelector(s)?.outerHTML);
  const nodes = () => selectors.map((s) => area.querySelector(s));
  const [old, before] = [nodes(), read()];
  const start = performance.now();
  const done = new Promise((resolve) => {
    const watcher = new MutationObserver(() => {
      if (nodes().every((node, i) => node && node !== old[i])) {
        watcher.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
      }
    });
    watcher.observe(area, { childList: true, subtree: true });
  });
  handle.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
  const taken = await done;
  if (read().some((html, i) => html === before[i])) throw new Error("the frame did not change");
  return taken;
}
"""


def to_the_screen():
    cells = {
        "floor": (
            FLOOR,
            [".widget-html-content p"],
        )
    }
    for name, (problem, parameter, span, argument) in CASES.items():
        cells[name] = (
            f"sk.live({problem}, {parameter}={span!r})",
            [".sk-pictures", ".sk-text"],
        )
        source = INTERACT.format(problem=problem, parameter=parameter, argument=argument)
        cells[f"{name} by interact"] = (source, ["img", "mjx-container"])
    sources = [inspect.getsource(syllabus), *(source for source, _ in cells.values())]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    times = {name: [] for name in cells}
    with tempfile.TemporaryDirectory() as folder:
        book = nbformat.v4.new_notebook(
            cells=list(map(nbformat.v4.new_code_cell, sources)), metadata=kernel
        )
        nbformat.write(book, Path(folder, "frames.ipynb"))
        with (
            lab.server(folder) as served,
            lab.browser() as browser,
            lab.notebook(browser, served, "frames.ipynb") as page,
        ):
            for _ in range(3):
                for i, (name, (_, selectors)) in enumerate(cells.items()):
                    handle = page.locator(".noUi-handle").nth(i)
                    handle.evaluate("node => node.scrollIntoView({block: 'start'})")
                    page.wait_for_timeout(1000)
                    for k in range(8):
                        taken = page.evaluate(MEASURE, [handle.element_handle(), selectors])
                        if k > 0:
                            times[name].append(taken)
                        page.wait_for_timeout(
                            203 + 7 * k
                        )  # uneven, so as not to keep step with the display
    median = {name: statistics.median(taken) for name, taken in times.items()}
    for name in CASES:
        ours, floor = median[name], median["floor"]
        yield faster(
            f"Slider to painted frame, {name}", ours, "interact", median[f"{name} by interact"], 12
        )
        yield Row(
            "The same",
            f"{ours:.3g} ms",
            f"the floor {floor:.3g} ms",
            f"{ours / floor:.2f}×",
            "within 1.5×",
            ours <= 1.5 * floor,
        )
