"""The `statics-kit` command."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from .errors import InputError, StaticsError, listing
from .files import Written, add_missing
from .teaching.course import find_template, lesson_files, template_names
from .teaching.homework.issuing import KEY, SHEETS, issue
from .teaching.homework.record import EVERYONE
from .teaching.homework.roster import Roster, read_roster
from .teaching.lab import open_lab
from .teaching.lecture import lecture_files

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


def _lecture(options: argparse.Namespace) -> int:
    _report(add_missing(options.folder, lecture_files()), options.folder)
    return 0


def _template(options: argparse.Namespace) -> int:
    template = find_template(options.name)
    copy = options.file or Path(template.name)
    copy = copy / template.name if copy.is_dir() else copy
    _report(add_missing(copy.parent, {copy.name: template.read_bytes()}), copy.parent.resolve())
    return 0


def _progress(done: int, total: int) -> None:
    if sys.stderr.isatty():
        end = "\n" if done == total else ""
        print(f"\r{done} of {total} made", end=end, file=sys.stderr, flush=True)
    elif done * 10 // total > (done - 1) * 10 // total:  # a log gets ten lines at most
        print(f"{done} of {total} made", file=sys.stderr, flush=True)


def _homework(options: argparse.Namespace) -> int:
    template = find_template(options.template)
    if options.roster:
        roster = read_roster(options.roster, options.id_column)
    elif options.id_column:
        raise InputError("--id-column names a column of the roster, so give --roster too.")
    else:
        roster = Roster([EVERYONE], ["With no --roster, there is one version for everyone."])
    print(*roster.notes, sep="\n", flush=True)
    written = issue(template, roster.students, options.out, options.secret, _progress)
    _report(written, options.out)
    for name in written.new:
        if name.startswith(("key-", "sheets-")):
            print(f"The whole class is now in {name}.")
    print(f"Hand out the folders in {options.out / 'students'}, or print {SHEETS}.")
    print(f"Keep the rest to yourself: solutions, {KEY} and what nbgrader needs.")
    return 0


def _path(text: str) -> Path:
    """A shell leaves ~ alone in quotes, which is how JupyterHub's root folder arrives."""
    return Path(os.path.expanduser(text))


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
        "folder", metavar="DIR", type=_path, nargs="?", default=LAB_FOLDER, help=f"({LAB_FOLDER})"
    )
    lessons = command("lessons", _lessons, "Copy the lessons to a folder.", "No file is replaced.")
    lessons.add_argument("folder", metavar="DIR", type=_path)
    lecture = command(
        "lecture", _lecture, "Write the lessons cut down for live coding.", "No file is replaced."
    )
    lecture.add_argument("folder", metavar="DIR", type=_path)

    names = listing(template_names(), "or")
    homework = command(
        "homework",
        _homework,
        "Write homework with its own numbers for each student.",
        "Run it again with a longer roster to add students.",
    )
    add = homework.add_argument
    add("template", metavar="TEMPLATE", help=f"{names}; or the path of your own")
    add("--roster", metavar="FILE", type=_path, help="the class, as CSV, TSV or .xlsx")
    add("--out", metavar="DIR", type=_path, required=True, help="a folder for this homework alone")
    add("--secret", metavar="TEXT", default="", help="changes everyone's numbers; is not stored")
    add("--id-column", metavar="HEADING", help="the roster's column of ids, if not the usual one")
    template = command("template", _template, "Copy a homework template, to make it your own.")
    template.add_argument("name", metavar="NAME", help=names)
    template.add_argument("file", metavar="FILE", type=_path, nargs="?", help="(NAME.ipynb)")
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
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a console may lack a name's letters
    try:
        return int(options.run(options))
    except KeyboardInterrupt:
        reason = "stopped. Run the same command again to finish."
    except StaticsError as error:
        reason = str(error)
    except OSError as error:
        reason = f"{error.filename}: {error.strerror}." if error.filename else str(error)
    print(f"statics-kit: {reason}", file=sys.stderr)
    return 1
