"""Writing files so that nobody's work is lost, even if the run is cut short."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple


class Written(NamedTuple):
    new: list[str]
    kept: list[str]  # already there with other contents, and left alone


def replace(path: Path, data: bytes) -> None:
    """Write a file whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        draft.write_bytes(data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def differs(path: Path, data: bytes) -> bool:
    """Whether something other than `data` is already at `path`."""
    return os.path.lexists(path) and not (path.is_file() and path.read_bytes() == data)


def add_missing(folder: Path, files: Mapping[str, bytes]) -> Written:
    """Write the files that `folder` lacks, and touch no other."""
    written = Written([], [])
    for name, data in files.items():
        if differs(folder / name, data):
            written.kept.append(name)
        elif not (folder / name).exists():
            replace(folder / name, data)
            written.new.append(name)
    return written
