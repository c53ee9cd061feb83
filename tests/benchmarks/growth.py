"""How time and memory grow with size, and with use."""

import gc
import inspect
import subprocess
import tracemalloc

import nbformat
import psutil
from jupyter_client.manager import start_new_kernel

import statics_kit as sk

from .. import one_way_models, syllabus
from ..beam.test_beam_syllabus import spans
from ..refresh import LESSONS
from .timing import Row, race

AHEAD = """
wanted = [[random.uniform(0, 100), 3.2, 0] for _ in range(100)]
for frame in view._ahead({"frames": wanted}):
    view._feed._packed([frame])
"""


def _peak(run):
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def size():
    for work, solve, small in (
        ("Beam, 100 to 1,000 spans", lambda n: spans(n).solve().moment(5.0), 100),
        (
            "Pratt truss, 997 to 9,997 bars",
            lambda n: sk.pratt(n, 3.0 * n, 4.0, 1.0, area=1, E=1).solve(),
            250,
        ),
    ):
        runs = [lambda n=n, solve=solve: solve(n) for n in (small, 10 * small)]
        for what, unit, (a, b) in (
            ("time", "ms", race(*runs, rounds=7, before=gc.collect)),
            ("Python's peak memory", "MB", map(_peak, runs)),
        ):
            yield Row(
                f"{work}: {what}",
                f"{b:.3g} {unit}",
                f"{a:.3g} {unit}",
                f"{b / a:.1f}×",
                "about 10×",
                b / a < 15,
            )


def one_way():
    for work, layout in (
        ("one load", one_way_models.one_load),
        ("a heavy beam lifted at one end", one_way_models.lifted_pipe),
    ):
        (taken,) = race(layout(200).solve, rounds=5)
        yield Row(
            f"200 one-way rollers, {work}",
            f"{taken / 1000:.2f} s",
            "1 s",
            f"{taken / 1000:.1f}×",
            "about 1×",
            taken < 1500,
        )


class Kernel:
    """A real kernel, with the output of each cell thrown away as a front end would take it."""

    def __enter__(self):
        self.manager, self.client = start_new_kernel(stderr=subprocess.DEVNULL)
        return self

    def __exit__(self, *error):
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)

    def run(self, source):
        reply = self.client.execute_interactive(
            source, timeout=600, output_hook=lambda message: None
        )
        assert reply["content"]["status"] == "ok", reply["content"]

    @property
    def megabytes(self):
        self.run("import gc; _ = gc.collect()")
        return psutil.Process(self.manager.provisioner.pid).memory_info().rss / 1e6


def _cells(path):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


def lesson_memory():
    used = {}
    for path in sorted(LESSONS.glob("[0-9]*.ipynb")):
        with Kernel() as kernel:
            for source in _cells(path):
                kernel.run(source)
            used[path.name[:2]] = kernel.megabytes
    worst = max(used, key=used.get)
    yield Row(
        f"Kernel after the hungriest lesson ({worst})",
        f"{used[worst]:.0f} MB",
        "300 MB",
        f"{used[worst] / 300:.2f}×",
        "under 1×",
        used[worst] < 300,
    )


def view_memory():
    live = 'sk.live(r1, P=("0 kN", "100 kN"), a=("0 m", "3.2 m"))'
    with Kernel() as kernel:
        kernel.run(inspect.getsource(syllabus) + f"\nimport random\nview = {live}")
        move = 'for _ in range({}): view.controls["P"].value = random.uniform(0, 100)'.format
        for work, warm, sources in (
            ("2,000 slider moves", [move(100)] * 10, [move(100)] * 20),
            ("2,000 frames made ahead", [AHEAD] * 5, [AHEAD] * 20),
            ("50 re-runs of a live cell", [live] * 5, [live] * 50),
        ):
            for source in warm:
                kernel.run(source)
            before = kernel.megabytes
            for source in sources:
                kernel.run(source)
            after = kernel.megabytes
            yield Row(
                f"Kernel after {work}",
                f"{after:.1f} MB",
                f"before {before:.1f} MB",
                f"{after / before:.3f}×",
                "flat, under 300 MB",
                after / before < 1.02 and after < 300,
            )
