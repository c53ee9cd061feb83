"""Starting JupyterLab on a folder of lessons."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from .course import FIRST_LESSON

# Jupyter's defaults for the lessons. They hold for one run, and change no file of the user's.
DEFAULTS = Path(__file__).with_name("jupyter")


def open_lab(folder: Path, flags: Sequence[str]) -> int:
    """Run JupyterLab until it is stopped. Its token and its address are left to its defaults."""
    folder = folder.resolve()
    opened = folder / FIRST_LESSON if (folder / FIRST_LESSON).exists() else folder
    command = [sys.executable, "-m", "jupyterlab", str(opened), *flags]
    # Without this, the address printed for a user who has no browser at hand opens no lesson.
    if opened != folder and not any("default_url" in flag for flag in flags):
        command.append(f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}")
    environment = {**os.environ, "PATH": activated_path()}  # for terminals and `!pip`
    searched = [os.environ.get("JUPYTER_CONFIG_PATH"), str(DEFAULTS)]
    environment["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, searched))
    sys.stdout.flush()
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for Jupyter to answer
    return subprocess.call(command, env=environment)


def activated_path() -> str:
    """A PATH that finds this environment's programs, even if it was never activated."""
    return os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)])
