"""Store notebooks' outputs and draw their figures: `python -m tests.refresh [NOTEBOOK ...]`."""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from statics_kit.drawing.svg import to_svg

from .lessons.figures import described, drawn
from .lessons.running import LESSONS

WIDGET = "application/vnd.jupyter.widget-view+json"


def draw_figures(notebook, number):
    figures = drawn(number)
    for old in LESSONS.glob(f"figures/{number:02}-*"):
        old.unlink()
    for address, scenes in figures.items():
        (LESSONS / address).write_text(to_svg(scenes) + "\n", encoding="utf-8")
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = described(cell.source, figures)


def refresh(path):
    notebook = nbformat.read(path, as_version=4)
    if path.name[:2].isdigit():
        draw_figures(notebook, int(path.name[:2]))
    NotebookClient(
        notebook,
        kernel_name="python3",
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
    ).execute()
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            # A widget with no kernel behind it shows an error; its still picture shows instead.
            output.get("data", {}).pop(WIDGET, None)
    notebook.metadata["language_info"] = {"name": "python"}
    nbformat.write(notebook, path)


if __name__ == "__main__":
    found = [p for p in sorted(LESSONS.rglob("*.ipynb")) if ".ipynb_checkpoints" not in p.parts]
    for notebook_path in [Path(name) for name in sys.argv[1:]] or found:
        refresh(notebook_path)
        print("refreshed", notebook_path.name)
