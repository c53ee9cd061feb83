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
