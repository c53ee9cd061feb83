"""What a student has typed, kept in one small file beside the notebook.

Nothing here raises: with a read-only folder or a damaged file, an exercise just starts afresh.
"""

from __future__ import annotations

import contextlib
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..files import replace

FILE = ".statics-answers.json"
FORMAT = 1

# What is kept of one exercise: its "numbers", what is "typed" in each part's boxes, the parts that
# are "checked", and under "walk" the lines of its guided solution.
Entry = dict[str, Any]


def _path() -> Path:
    from IPython import get_ipython

    # The notebook's own folder, even if its code has since changed the working one.
    return Path(getattr(get_ipython(), "starting_dir", None) or Path.cwd()) / FILE


def _read(path: Path) -> dict[str, Any] | None:
    """Return the file's contents, or None if they are not in any format of ours."""
    try:
        stored = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        return None
    if not isinstance(stored, dict) or not isinstance(stored.get("format"), int):
        return None
    is_later = stored["format"] > FORMAT
    return stored if is_later or isinstance(stored.get("exercises"), dict) else None


def _texts(value: object) -> list[str]:
    return [text for text in value if isinstance(text, str)] if isinstance(value, list) else []


def _sound(entry: object) -> Entry:
    """Return a stored entry with anything damaged left out."""
    if not isinstance(entry, dict):
        return {}
    typed = entry["typed"] if isinstance(entry.get("typed"), dict) else {}
    return entry | {
        "typed": {part: _texts(texts) for part, texts in typed.items()},
        "checked": _texts(entry.get("checked")),
        "walk": _texts(entry.get("walk")),
    }


def recall(key: str) -> Entry:
    """Return an exercise's entry, which is empty if nothing has been kept for it."""
    with contextlib.suppress(OSError):
        stored = _read(_path())
        if stored and stored["format"] == FORMAT:
            return _sound(stored["exercises"].get(key))
    return {}


def remember(key: str, entry: Entry, before: Entry | None = None) -> str:
    """Store an exercise's entry. Return the reason if that cannot be done, and otherwise "".

    `before` is the entry as the same view last had it. Only what has changed since is stored,
    because the exercise may be open somewhere else too.
    """
    try:
        path = _path()
        with _locked(path):
            stored = _read(path) if path.exists() else None
            if stored and stored["format"] > FORMAT:
                return f"{FILE} was written by a later release of the kit"
            if stored is None and path.exists():
                _set_aside(path)
            exercises = stored["exercises"] if stored else {}
            exercises[key] = _merged(_sound(exercises.get(key)), before, entry) if before else entry
            replace(path, json.dumps({"format": FORMAT, "exercises": exercises}, indent=1).encode())
    except (OSError, InputError):
        return f"{FILE} cannot be written in this notebook's folder, which may be read-only or full"
    return ""


@contextlib.contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Make other kernels wait to change a file. The system frees the lock if this kernel dies."""
    with contextlib.ExitStack() as stack:
        # Where there are no locks, as on some network drives, the answers are still saved.
        with contextlib.suppress(OSError, ImportError):
            lock = stack.enter_context(path.with_suffix(".lock").open("ab"))
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(lock.fileno(), msvcrt.LK_LOCK, 1)
                stack.callback(msvcrt.locking, lock.fileno(), msvcrt.LK_UNLCK, 1)
            else:
                import fcntl

                fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def _set_aside(path: Path) -> None:
    """Rename a damaged file, to a name that no earlier one has."""
    aside, count = path.with_suffix(".damaged"), 1
    while aside.exists():
        count += 1
        aside = path.with_suffix(f".damaged-{count}")
    path.replace(aside)


def _merged(stored: Entry, before: Entry, now: Entry) -> Entry:
    """Return the stored entry with the changes that lead from `before` to `now`."""
    if not stored or stored.get("numbers", now["numbers"]) != now["numbers"]:
        return now  # answers for different numbers must not be mixed
    typed, checked = {}, []
    for part, texts in now["typed"].items():
        typed[part] = list(texts)
        for box, text in enumerate(stored["typed"].get(part, [])[: len(texts)]):
            if texts[box] == before["typed"][part][box]:
                typed[part][box] = text
        was_checked, is_checked = part in before["checked"], part in now["checked"]
        is_untouched = texts == before["typed"][part] and is_checked == was_checked
        if part in (stored if is_untouched else now)["checked"]:
            checked.append(part)
    walk = stored["walk"] if now["walk"] == before["walk"] else now["walk"]
    return now | {"typed": typed, "checked": sorted(checked), "walk": walk}
