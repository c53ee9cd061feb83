"""Keeping a student's code to its own empty folder. None of this can be undone in a process."""

from __future__ import annotations

import contextlib
import ctypes
import mimetypes
import os
import struct
import sys
from collections.abc import Sequence
from pathlib import Path

from .worker import Limits

_FORBIDDEN = (
    *("subprocess.", "os.system", "os.exec", "os.fork", "os.spawn", "os.posix_spawn"),
    *("os.startfile", "os.kill", "signal.pthread_kill", "os.link", "os.symlink", "os.chown"),
    *("socket.connect", "socket.bind", "socket.send", "socket.getaddrinfo", "socket.gethostby"),
    *("sqlite3.", "winreg.Set", "winreg.Create", "winreg.Delete", "_winapi."),
    *("resource.setrlimit", "resource.prlimit", "webbrowser."),
)
# Each of these changes the files that its first arguments name: how many of them.
_CHANGING = dict.fromkeys(
    ("os.remove", "os.rmdir", "os.mkdir", "os.chmod", "os.truncate", "os.utime", "shutil.rmtree"), 1
) | {"os.rename": 2}
_WRITING = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC | os.O_APPEND
_LARGEST_FILE = 50 * 2**20
_NOTHING, _READ, _WRITE = range(3)  # what may be done in a folder
# Fonts, time zones and the like, which libraries read.
_SYSTEM_FILES = ("/usr/share", "/System/Library", "/dev/urandom", *mimetypes.knownfiles)


def confine(limits: Limits, private: Sequence[str]) -> None:
    """Allow the working folder, and reading Python's libraries, but nothing that is `private`."""
    sys.dont_write_bytecode = True
    if sys.platform != "win32":
        import _posixsubprocess

        # multiprocessing starts Python afresh through this, which has no audit event of its own.
        _posixsubprocess.fork_exec = lambda *_: sys.audit("os.spawn")  # type: ignore[assignment]
        _limit(limits)
    if sys.platform == "linux":
        _landlock()
    _audit(private)


def _limit(limits: Limits) -> None:
    """Set the system's own limits, for a sudden demand or in case the command is killed."""
    import resource

    most = {
        resource.RLIMIT_CPU: int(limits.seconds) + 30,
        resource.RLIMIT_DATA: 2 * limits.megabytes * 2**20,
        resource.RLIMIT_FSIZE: _LARGEST_FILE,
        resource.RLIMIT_CORE: 0,
    }
    for kind, size in most.items():
        with contextlib.suppress(ValueError, OSError):  # it is lower already, or macOS lacks it
            resource.setrlimit(kind, (size, size))


def _landlock() -> None:
    """Have Linux itself refuse, where it can, since Python's own checks can be got round."""
    create, add_rule, restrict_self, no_new_privileges = 444, 445, 446, 38
    library = ctypes.CDLL(None)

    def call(*arguments: int | bytes | None) -> int:
        wide = (ctypes.c_long(each) if isinstance(each, int) else each for each in arguments)
        return int(library.syscall(*wide))

    version = call(create, None, 0, 1)
    if version < 3:  # the first that can forbid cutting a file short
        return
    write_file, truncate = 1 << 1, 1 << 14
    changes = write_file | sum(1 << bit for bit in range(4, 14)) | truncate  # remove, make, move
    tcp = 0b11 if version >= 4 else 0
    other_processes = 0b11 if version >= 6 else 0
    rules = call(create, struct.pack("QQQ", changes, tcp, other_processes), 24, 0)
    for path, allowed in ((".", changes), (os.devnull, write_file | truncate)):
        call(add_rule, rules, 1, struct.pack("=Qi", allowed, os.open(path, os.O_RDONLY)), 0)
    library.prctl(no_new_privileges, *map(ctypes.c_long, (1, 0, 0, 0)))
    call(restrict_self, rules, 0)


def _libraries() -> list[str]:
    """Return the folders of Python's own modules, of the kit, and of installed packages."""
    folders = [os.path.dirname(os.__file__), str(Path(__file__).parents[2])]
    for folder in sys.path:
        if folder.endswith(("-packages", "-dynload", "DLLs")) or any(Path(folder).glob("*.dist-*")):
            folders.append(folder)
    return folders


def _audit(private: Sequence[str]) -> None:
    """Have Python refuse from now on whatever is forbidden, or touches a file out of bounds."""

    def real(path: str | bytes | os.PathLike) -> Path:
        """Return a path without links, and without capitals, which macOS and Windows ignore."""
        return Path(os.path.realpath(os.fsdecode(path or ".")).casefold())

    places = {real(path): _READ for path in (*_libraries(), *_SYSTEM_FILES)}
    places |= {real(path): _NOTHING for path in private}
    places |= {real("."): _WRITE, real(os.devnull): _WRITE}

    def access(path: str | bytes | os.PathLike) -> int:
        """Say what may be done to a file. Folders may hold each other, so the innermost decides."""
        file = real(path)
        return next((places[each] for each in (file, *file.parents) if each in places), _NOTHING)

    def is_refused(event: str, arguments: tuple) -> bool:
        if event.startswith("ctypes.dl"):
            # A library may call the system as it is imported. IPython does so on Windows.
            caller = sys._getframe()
            while caller.f_back and caller.f_code.co_filename in (__file__, ctypes.__file__):
                caller = caller.f_back
            return access(caller.f_code.co_filename) != _READ
        named, needed = arguments[: _CHANGING.get(event, 0)], _WRITE
        if event in ("open", "os.listdir", "os.scandir"):
            named = arguments[:1]
            needed = _WRITE if event == "open" and arguments[2] & _WRITING else _READ
        paths = [path for path in named if not isinstance(path, int)]
        return event.startswith(_FORBIDDEN) or any(access(path) < needed for path in paths)

    def check(event: str, arguments: tuple) -> None:
        if is_refused(event, arguments):
            raise PermissionError(f"{event} is not allowed while a notebook is marked")

    sys.addaudithook(check)
