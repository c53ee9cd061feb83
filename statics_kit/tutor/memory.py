"""What a learner has typed, kept in one small file beside the notebook.

Nothing here raises: with a read-only folder or a damaged file, an exercise just starts afresh.
"""

from __future__ import annotations

import contextlib
import json
from pathlib import Path
from typing import Any

from ..files import replace

FILE = ".statics-answers.json"
FORMAT = 1
LARGEST = 2_000_000  # bytes; ours are a few thousand


def _path() -> Path:
    from IPython import get_ipython

    # The notebook's own folder, even if its code has since changed the working one.
    return Path(getattr(get_ipython(), "starting_dir", None) or Path.cwd()) / FILE


def _read(path: Path) -> dict[str, Any] | None:
    """The file's contents; None if they are not in any format of ours."""
    try:
        stored = json.loads(path.read_bytes()) if path.stat().st_size < LARGEST else None
    except (ValueError, RecursionError):
        return None
    if not isinstance(stored, dict) or not isinstance(stored.get("format"), int):
        return None
    return (
        stored if stored["format"] > FORMAT or isinstance(stored.get("exercises"), dict) else None
    )


def recall(key: str) -> dict[str, Any]:
    with contextlib.suppress(OSError):
        stored = _read(_path())
        if stored and stored["format"] == FORMAT:
            entry = stored["exercises"].get(key)
            return entry if isinstance(entry, dict) else {}
    return {}


def remember(key: str, entry: dict[str, Any]) -> None:
    """The file is read again each time, since other notebooks in the folder share it."""
    with contextlib.suppress(OSError):
        path = _path()
        stored = _read(path) if path.exists() else None
        if stored and stored["format"] > FORMAT:
            return  # a later release's, which must not be spoilt
        if stored is None and path.exists():
            path.replace(path.with_suffix(".damaged"))
        exercises = {**(stored or {}).get("exercises", {}), key: entry}
        replace(path, json.dumps({"format": FORMAT, "exercises": exercises}, indent=1).encode())
