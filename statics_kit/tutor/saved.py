"""How a Jupyter server opens and saves notebooks under `statics-kit lab` and on Binder.

A widget lives in its kernel, and JupyterLab shows an error for one whose kernel has gone. The
kit's outputs also hold a still version, which JupyterLab shows once the widget is left out.
"""

from __future__ import annotations

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager
from nbformat import NotebookNode

WIDGET = "application/vnd.jupyter.widget-view+json"


def leave_stills(notebook: NotebookNode) -> None:
    """Remove the widget from each of a notebook's outputs that has a still version."""
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            forms = output.get("data", {})
            if "text/html" in forms or "text/markdown" in forms:
                forms.pop(WIDGET, None)


class StillContents(AsyncLargeFileManager):
    """Jupyter's usual manager of files, named in `teaching/jupyter/jupyter_config.json`."""

    def check_and_sign(self, nb: NotebookNode, path: str = "", **options: bool) -> None:
        """Jupyter calls this as it saves. The file then reads well in any other program too."""
        leave_stills(nb)
        super().check_and_sign(nb, path, **options)

    def mark_trusted_cells(self, nb: NotebookNode, path: str = "") -> None:
        """Jupyter calls this as it opens a notebook, which another program may have saved."""
        super().mark_trusted_cells(nb, path)  # first, since the signature is of the whole file
        leave_stills(nb)
