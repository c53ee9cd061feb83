"""The files in a zip or a folder of submissions. Nothing is unpacked to the disk, or changed."""

from __future__ import annotations

import contextlib
import io
import os
import re
import stat
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from ...errors import InputError

_MOST_MEGABYTES = 50  # for one file, and for all that is in a student's own zip
_MOST_BYTES, _MOST_ENTRIES = _MOST_MEGABYTES * 2**20, 200
_TOO_LARGE = f"it unpacks to more than {_MOST_MEGABYTES} MB"
_LINK = "it is a link, not a file"
_CLUTTER = re.compile(
    r"(?i)(^|/)(__MACOSX/|\.ipynb_checkpoints/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)"
)


class Upload(NamedTuple):
    """One file in a download, which is read only when it is needed."""

    name: str  # its path in the download
    modified: str
    open: Callable[[], IO[bytes]]
    refused: str = ""  # why it must not be read

    def start(self) -> bytes:
        return self._read(2000)

    def data(self) -> bytes:
        """Return all of it. A zip may lie about a size, so it is what comes out that counts."""
        data = self._read(_MOST_BYTES + 1)
        if len(data) > _MOST_BYTES:
            raise InputError(_TOO_LARGE)
        return data

    def _read(self, most: int) -> bytes:
        if self.refused:
            raise InputError(self.refused)
        try:
            with self.open() as file:
                return file.read(most)
        except Exception:  # zipfile lets through whatever its decompressors raise
            raise InputError("it is damaged, or has a password") from None


def shown(name: str) -> str:
    """Return a name that a student chose, made safe for a spreadsheet or a terminal."""
    return re.sub(r"[^\w .,()/'@#-]", "?", name)[-150:]


@contextlib.contextmanager
def opened(path: Path) -> Iterator[list[Upload]]:
    """Give the files in a zip or a folder, in order of name. A lone file stands for itself."""
    inside = [each for each in path.glob("*") if not _CLUTTER.search(each.name)]
    if len(inside) == 1 and inside[0].suffix == ".zip":  # the download, in a folder by itself
        path = inside[0]
    with contextlib.ExitStack() as stack:
        if path.is_dir():
            found = list(_in_folder(path))
        elif zipfile.is_zipfile(file := stack.enter_context(path.open("rb"))):
            try:
                found = list(_in_zip(stack.enter_context(zipfile.ZipFile(file))))
            except (zipfile.BadZipFile, ValueError):
                raise InputError(f"{path} is damaged. Download it again.") from None
        elif path.suffix.casefold() == ".zip":
            raise InputError(f"{path} is not a whole zip file. Download it again.")
        else:
            found = [_on_disk(path.resolve(), path.name)]
        found.sort(key=lambda upload: (upload.name, upload.modified))
        yield [upload for upload in found if not _CLUTTER.search(upload.name)]


def unpacked(upload: Upload) -> list[Upload]:
    """Return the files in a student's own zip. Any other file stands for itself."""
    if not upload.name.casefold().endswith(".zip"):
        return [upload]
    try:
        archive = zipfile.ZipFile(io.BytesIO(upload.data()))
    except InputError as error:
        return [upload._replace(refused=str(error))]
    except Exception:
        return [upload]  # perhaps a notebook under another name
    if sum(entry.file_size for entry in archive.infolist()) > _MOST_BYTES:
        return [upload._replace(refused=_TOO_LARGE)]
    inside = [each for each in _in_zip(archive) if not _CLUTTER.search(each.name)]
    if len(inside) > _MOST_ENTRIES:
        return [upload._replace(refused=f"it holds more than {_MOST_ENTRIES} files")]
    return [each._replace(name=f"{upload.name}/{each.name}") for each in inside] or [upload]


def _composed(name: str) -> str:
    """Join each accent to its letter, since macOS writes them apart."""
    return unicodedata.normalize("NFC", name.encode(errors="replace").decode())


def _in_folder(folder: Path) -> Iterator[Upload]:
    for parent, _, names in os.walk(folder):
        for path in (Path(parent, name) for name in names):
            yield _on_disk(path.absolute(), path.relative_to(folder).as_posix())


def _on_disk(path: Path, name: str) -> Upload:
    status = path.lstat()
    modified = datetime.fromtimestamp(max(status.st_mtime, 86400)).isoformat()
    refused = "" if stat.S_ISREG(status.st_mode) else _LINK
    return Upload(_composed(name), modified, lambda: path.open("rb"), refused)


def _in_zip(archive: zipfile.ZipFile) -> Iterator[Upload]:
    """Yield each file in a zip, with the reason to refuse any that is unsafe to unpack."""
    for entry in archive.infolist():
        name = entry.filename.replace("\\", "/")
        if not entry.flag_bits & 0x800:  # many programs write UTF-8 without saying so
            with contextlib.suppress(UnicodeError):
                name = name.encode("cp437").decode()
        refused = ""
        if re.search(r"^/|^[A-Za-z]:|(^|/)\.\.(/|$)", name):
            refused = "its path leads out of the folder"
        elif stat.S_ISLNK(entry.external_attr >> 16):
            refused = _LINK
        elif entry.file_size > _MOST_BYTES:
            refused = _TOO_LARGE
        elif entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            refused = "it is packed in an unusual way"  # which zipfile cannot unpack bit by bit
        modified = "{:04}-{:02}-{:02}T{:02}:{:02}:{:02}".format(*entry.date_time)
        if not name.endswith("/"):
            yield Upload(_composed(name), modified, partial(archive.open, entry), refused)
