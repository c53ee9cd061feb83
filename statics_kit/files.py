"""Writing files so that nobody's work is lost, even if the run is cut short."""

from __future__ import annotations

import contextlib
import errno
import hashlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from .errors import InputError


class Written(NamedTuple):
    """The names of the files that were written, and of those that were left alone."""

    new: list[str]
    kept: list[str]  # already there with other contents, and left alone


def digest(data: bytes) -> str:
    """Return a short fingerprint of a file's contents."""
    return hashlib.sha256(data).hexdigest()[:16]


def replace(path: Path, data: bytes) -> None:
    """Write a file whole or not at all."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(data)
        draft.replace(path)
    except OSError as error:
        if error.errno not in (errno.EACCES, errno.EPERM, errno.EROFS):
            raise
        if os.path.exists(draft):  # Windows cannot replace a file that Excel has open
            raise InputError(f"{path} is open in another program, or is read-only.") from None
        folder = next(parent for parent in path.absolute().parents if os.path.isdir(parent))
        raise InputError(
            f"The folder {folder} is read-only. Choose another, or ask for leave to write in it."
        ) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def differs(path: Path, data: bytes) -> bool:
    """Say whether something other than `data` is already at `path`."""
    return os.path.lexists(path) and not (path.is_file() and path.read_bytes() == data)


def is_as_written(folder: Path, name: str, digests: Mapping[str, str]) -> bool:
    """Say whether a file is one that the kit wrote, and that nobody has changed since."""
    path = folder / name
    return name in digests and path.is_file() and digest(path.read_bytes()) == digests[name]


def refresh(folder: Path, files: Mapping[str, bytes], digests: dict[str, str]) -> Written:
    """Write the files that are missing or are still as written, and update `digests`."""
    written = Written([], [])
    for name, data in files.items():
        changed = differs(folder / name, data)
        if changed and not is_as_written(folder, name, digests):
            written.kept.append(name)
            continue
        if changed or not (folder / name).exists():
            replace(folder / name, data)
            written.new.append(name)
        digests[name] = digest(data)
    return written


def add_missing(folder: Path, files: Mapping[str, bytes]) -> Written:
    """Write the files that `folder` lacks, and touch no other."""
    return refresh(folder, files, {})
