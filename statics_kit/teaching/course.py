"""The lessons and homework templates that come with the kit."""

from __future__ import annotations

from pathlib import Path

from ..errors import InputError, suggest

FIRST_LESSON = "01-determinate-or-not.ipynb"

_PACKAGE = Path(__file__).parent.parent
# A wheel holds the lessons inside the package; a checkout holds them beside it.
LESSONS = _PACKAGE / "lessons" if (_PACKAGE / "lessons").is_dir() else _PACKAGE.parent / "lessons"
TEMPLATES = LESSONS / "homework"


def lesson_files() -> dict[str, bytes]:
    """What a learner gets. The homework templates hold their solutions, so they stay behind."""
    names = (path.relative_to(LESSONS) for path in sorted(LESSONS.rglob("*")) if path.is_file())
    return {
        name.as_posix(): (LESSONS / name).read_bytes()
        for name in names
        if name.parts[0] != TEMPLATES.name
        and not any(p.startswith((".", "__")) for p in name.parts)
    }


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
    """One of the kit's templates by its name, or a teacher's own by its path."""
    if name in template_names():
        return TEMPLATES / f"{name}.ipynb"
    if Path(name).is_file():
        return Path(name)
    raise InputError(
        f"{name!r} is neither a file nor one of the kit's templates. "
        + suggest(name, template_names())
    )
