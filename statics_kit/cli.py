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
from .teaching.course import find_template, is_for_lessons, lesson_files, template_names
from .teaching.homework.issuing import CLASS, KEY, SHEETS, issue
from .teaching.homework.record import EVERYONE, add_export, roster_for
from .teaching.homework.roster import Roster
from .teaching.homework.submissions.collecting import Collection, MarkingOptions
from .teaching.homework.submissions.worker import Limits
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
    if is_for_lessons(options.folder):
        _lessons(options)
    else:
        print(f"{options.folder} holds other work, so no lessons were copied into it.")
        print("For the lessons, run `statics-kit lab` with no folder.")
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


def _progress(done: int, total: int, what: str = "made") -> None:
    if sys.stderr.isatty():
        end = "\n" if done == total else ""
        print(f"\r{done} of {total} {what}", end=end, file=sys.stderr, flush=True)
    elif done * 10 // total > (done - 1) * 10 // total:  # a log gets ten lines at most
        print(f"{done} of {total} {what}", file=sys.stderr, flush=True)


def _roster(options: argparse.Namespace) -> Roster | None:
    if options.id_column and not options.roster:
        raise InputError("--id-column names a column of the roster, so give --roster too.")
    if not options.roster:
        return None
    roster = roster_for(options.out, options.roster, options.id_column)
    print(*roster.notes, sep="\n", flush=True)
    return roster


def _homework(options: argparse.Namespace) -> int:
    template, roster = find_template(options.template), _roster(options)
    students = roster.students if roster else [EVERYONE]
    written, notes = issue(template, students, options.out, options.secret, _progress)
    if roster and roster.export:
        add_export(options.out, roster.export)
    _report(written, options.out)
    for name in written.new:
        if name.startswith(("key-", "sheets-")):
            print(f"The whole class is now in {name}.")
    if (options.out / CLASS).exists():
        print(f"Post the notebook in {options.out / CLASS} for the whole class.")
        print(f"Or hand out the folders in {options.out / 'students'}, or print {SHEETS}.")
    else:
        print("With no --roster, there is one version for everyone.")
        print(f"Hand out the folder in {options.out / 'students'}, or print {SHEETS}.")
    print(f"Keep the rest to yourself: solutions, {KEY} and what marking needs.")
    print(*notes, sep="\n")
    return 0


def _mark(options: argparse.Namespace) -> int:
    if not (options.seconds > 0 and options.memory > 0) or options.seconds > 86400:
        raise InputError("--seconds and --memory are limits, such as 20 and 1000.")
    limits = Limits(options.seconds, options.memory)
    chosen = MarkingOptions(_roster(options), options.column, limits, not options.no_run)
    report = Collection(options.out, chosen, _progress).mark(options.submissions)
    print(*report.notes, sep="\n")
    print("\nFor you to look at:" if report.for_a_person else "\nNothing needs you.")
    for item in report.for_a_person:
        print(f"- {item}")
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
        "Run it again with a longer roster to add students, or with the template corrected.",
    )
    add = homework.add_argument
    add("template", metavar="TEMPLATE", help=f"{names}; or the path of your own")
    add("--roster", metavar="FILE", type=_path, help="the class, as CSV, TSV or .xlsx")
    add("--out", metavar="DIR", type=_path, required=True, help="a folder for this homework alone")
    add("--secret", metavar="TEXT", default="", help="changes everyone's numbers; is not stored")
    id_column = "the roster's column of ids, if not the usual one"
    add("--id-column", metavar="HEADING", help=id_column)
    mark = command(
        "mark",
        _mark,
        "Mark what the class handed in, and write marks, feedback and a file to import.",
        "Run it again for late work: marks that you altered are kept.",
    )
    add, limits = mark.add_argument, Limits()
    add("out", metavar="DIR", type=_path, help="the folder that the homework was issued in")
    add("submissions", metavar="SUBMISSIONS", type=_path, help="the platform's zip, or a folder")
    add("--roster", metavar="FILE", type=_path, help="the platform's class list, if DIR lacks it")
    add("--id-column", metavar="HEADING", help=id_column)
    add("--column", metavar="HEADING", default="", help="the assignment's name in the gradebook")
    add("--seconds", type=float, default=limits.seconds, help="for each student (%(default)s)")
    add("--memory", metavar="MB", type=int, default=limits.megabytes, help="likewise (%(default)s)")
    add("--no-run", action="store_true", help="run no student's code, even for a computed answer")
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
