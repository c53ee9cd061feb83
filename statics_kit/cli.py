"""The `statics-kit` command."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from .errors import StaticsError, listing
from .teaching.course import lesson_files
from .teaching.files import Written, add_missing
from .teaching.lab import open_lab

LAB_FOLDER = "statics-lessons"


def _report(written: Written, folder: Path) -> None:
    count = len(written.new)
    print(f"Wrote {count} new file{'' if count == 1 else 's'} in {folder}.")
    if written.kept:
        print(f"Kept your own {listing(written.kept)}. Delete or rename a file to get it afresh.")


def _lessons(options: argparse.Namespace) -> int:
    _report(add_missing(options.folder, lesson_files()), options.folder)
    return 0


def _lab(options: argparse.Namespace) -> int:
    _lessons(options)
    return open_lab(options.folder, options.flags)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="statics-kit", description="Lessons on statically indeterminate structures."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: object, summary: str, more: str = "") -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=f"{summary} {more}")
        added.set_defaults(run=run)
        return added

    lab = command(
        "lab",
        _lab,
        "Copy the lessons where needed, and open the first in JupyterLab.",
        "Flags after DIR, such as --no-browser or --port 8890, go to JupyterLab.",
    )
    lab.add_argument(
        "folder", metavar="DIR", type=Path, nargs="?", default=LAB_FOLDER, help=f"({LAB_FOLDER})"
    )
    lessons = command("lessons", _lessons, "Copy the lessons to a folder.", "No file is replaced.")
    lessons.add_argument("folder", metavar="DIR", type=Path)
    return parser


def _split_flags(words: list[str]) -> tuple[list[str], list[str]]:
    """Our own words, and JupyterLab's: in `lab --port 8890`, 8890 is not the folder."""
    if words[:1] != ["lab"] or {"-h", "--help"} & set(words):
        return words, []
    ours = 2 if words[1:] and not words[1].startswith("-") else 1
    return words[:ours], words[ours:]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    ours, flags = _split_flags(list(sys.argv[1:] if arguments is None else arguments))
    options = _parser().parse_args(ours, argparse.Namespace(flags=flags))
    try:
        return int(options.run(options))
    except StaticsError as error:
        reason = str(error)
    except OSError as error:
        reason = f"{error.filename}: {error.strerror}." if error.filename else str(error)
    print(f"statics-kit: {reason}", file=sys.stderr)
    return 1
