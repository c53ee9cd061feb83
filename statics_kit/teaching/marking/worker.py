"""Another process, for whatever touches a student's file. It is stopped if it passes a limit."""

from __future__ import annotations

import contextlib
import json
import os
import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import psutil

from ...errors import InputError

_LONGEST_REPLY = 20 * 2**20
_PATIENCE = 5  # by the clock it may take this many times its seconds, as on a busy computer
_SETTINGS = ("PATH", "SYSTEMROOT", "LANG", "LC_ALL", "LD_LIBRARY_PATH")  # all else may be private
_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class Limits(NamedTuple):
    """What marking one student may use."""

    seconds: float = 20  # of the processor's time
    megabytes: int = 1000


class Stopped(InputError):
    """The worker passed a limit, or died. The next call starts another."""


class Worker:
    """A process that runs functions for this one, within limits.

    Calls go to it as pickles, but replies come back as JSON, which can do no harm. It works in
    an empty folder of its own. A `private` one has none of the user's settings.
    """

    def __init__(self, limits: Limits, private: bool = False) -> None:
        self.limits, self._private = limits, private
        self._process: subprocess.Popen[bytes] | None = None
        self._resources = contextlib.ExitStack()
        self._since: tuple[float, float] | None = None  # by the clock, and by the processor

    def __enter__(self) -> Worker:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    @property
    def is_running(self) -> bool:
        return self._process is not None

    def start_clock(self) -> None:
        """Start the time that is allowed, which the calls from now on share."""
        self._since = time.monotonic(), self._used()[0]

    def call(self, function: Callable, *arguments: object) -> Any:
        """Return what a function returns in the worker, as JSON has it. An error is InputError."""
        process = self._process or self._start()
        reply = self._thread.submit(_exchange, process, pickle.dumps((function, arguments)))
        while True:
            try:
                done, result = reply.result(timeout=0.02)
            except TimeoutError:
                fault = self._passed_limit()
                if not fault:
                    continue
            except (OSError, ValueError, TypeError, RecursionError):
                fault = "it made Python stop"
            else:
                if done:
                    return result
                raise InputError(str(result))
            self._stop()
            raise Stopped(fault)

    def _start(self) -> subprocess.Popen[bytes]:
        """Start the process in an empty folder, with a thread here to wait for its replies."""
        enter = self._resources.enter_context
        scratch = enter(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        settings = dict(os.environ)
        if self._private:
            settings = {name: settings[name] for name in _SETTINGS if name in settings}
            settings |= dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP"), scratch)
        settings |= dict.fromkeys(_ONE_THREAD, "1") | {"MPLBACKEND": "agg"}
        settings["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, sys.path))
        self._process = subprocess.Popen(
            [sys.executable, "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=scratch,
            env=settings,
            start_new_session=True,  # Ctrl+C is for the command, and is no fault of a student's
        )
        self._resources.callback(_close, self._process)
        self._thread = enter(ThreadPoolExecutor(1))
        return self._process

    def _family(self, whole: bool = True) -> list[psutil.Process]:
        """Return the worker's process and, for the `whole` family, any that it has started."""
        with contextlib.suppress(psutil.Error):
            if self._process:
                first = psutil.Process(self._process.pid)
                return [first, *first.children(recursive=True)] if whole else [first]
        return []

    def _used(self) -> tuple[float, float]:
        """Return the processor's seconds that it has used, and the megabytes that it holds."""
        seconds = megabytes = 0.0
        # To find children is slow, but on Windows a virtual environment's Python only starts one.
        for member in self._family(whole=sys.platform == "win32"):
            with contextlib.suppress(psutil.Error):
                seconds += sum(member.cpu_times()[:2])
                megabytes += member.memory_info().rss / 2**20
        return seconds, megabytes

    def _passed_limit(self) -> str:
        """Say which limit it has passed. If none, the text is empty."""
        if self._since is None:
            return ""
        seconds, megabytes = self._used()
        (began, before), most = self._since, self.limits
        if megabytes > most.megabytes:
            return f"it used more than {most.megabytes} MB of memory"
        if max(seconds - before, (time.monotonic() - began) / _PATIENCE) > most.seconds:
            return f"it ran past the time limit of {most.seconds:g} s"
        return ""

    def _stop(self) -> None:
        for member in self._family():
            with contextlib.suppress(psutil.Error):
                member.kill()
        self._resources.close()
        self._process = self._since = None


def _close(process: subprocess.Popen[bytes]) -> None:
    """Close a process's pipes, and wait for it to end."""
    with contextlib.suppress(OSError), process:
        pass


def _exchange(process: subprocess.Popen[bytes], request: bytes) -> tuple[bool, object]:
    """Send one call. Return whether it succeeded, and its result or else the reason."""
    assert process.stdin and process.stdout
    process.stdin.write(request)
    process.stdin.flush()
    done, result = json.loads(process.stdout.readline(_LONGEST_REPLY))
    return done, result


def serve() -> None:
    """Answer calls, in the worker. Whatever they print or read goes nowhere near the replies."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    while requests.peek(1):
        function, arguments = pickle.load(requests)
        try:
            reply = json.dumps([True, function(*arguments)])
        except InputError as error:
            reply = json.dumps([False, str(error)])
        except Exception as error:
            reply = json.dumps([False, f"it could not be marked ({type(error).__name__})"])
        replies.write(reply.encode() + b"\n")
        replies.flush()
