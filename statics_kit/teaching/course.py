"""The lessons and homework templates that come with the kit, and JupyterLab to open them in."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from ..errors import InputError, suggest

FIRST_LESSON = "01-determinate-or-not.ipynb"

_PACKAGE = Path(__file__).parent.parent
# A wheel holds the lessons inside the package; a checkout holds them beside it.
LESSONS = _PACKAGE / "lessons" if (_PACKAGE / "lessons").is_dir() else _PACKAGE.parent / "lessons"
TEMPLATES = LESSONS / "homework"

# Jupyter's defaults for the lessons. They hold for one run, and change no file of the user's.
DEFAULTS = Path(__file__).with_name("jupyter")


def lesson_files() -> dict[str, bytes]:
    """Return the files that a learner gets, by name. Homework templates hold solutions, so stay."""
    files = {}
    for path in sorted(LESSONS.rglob("*")):
        name = path.relative_to(LESSONS)
        is_hidden = any(step.startswith((".", "__")) for step in name.parts)
        if path.is_file() and not is_hidden and not path.is_relative_to(TEMPLATES):
            files[name.as_posix()] = path.read_bytes()
    return files


def is_for_lessons(folder: Path) -> bool:
    """Say whether a folder is new, holds nothing but the lessons, or was given them before."""
    names = [Path(name) for name in lesson_files()]
    # Only a numbered lesson or figure is proof, since anyone may have a review.ipynb.
    if any(name.name[0].isdigit() and (folder / name).exists() for name in names):
        return True
    return all(Path(path.name) in names for path in folder.glob("[!.]*"))


def template_names() -> list[str]:
    return sorted(path.stem for path in TEMPLATES.glob("*.ipynb"))


def find_template(name: str) -> Path:
    """Return the path of the kit's template of this name, or else of a teacher's own file."""
    if name in template_names():
        return TEMPLATES / f"{name}.ipynb"
    if Path(name).is_file():
        return Path(name)
    advice = suggest(name, template_names())
    raise InputError(f"{name!r} is neither a file nor one of the kit's templates. {advice}")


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
    """Return a PATH that finds this environment's programs, even if it was never activated."""
    return os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)])
