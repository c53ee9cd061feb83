"""The `statics-kit` command. Each of its commands is one function here, given the options."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from .errors import InputError, StaticsError, listing
from .files import Written, add_missing
from .teaching.course import find_template, is_for_lessons, lesson_files, open_lab, template_names
from .teaching.homework.issuing import CLASS, KEY, SHEETS, issue
from .teaching.homework.platforms import add_export
from .teaching.homework.record import EVERYONE
from .teaching.homework.roster import Roster, roster_for
from .teaching.lecture import lecture_files
from .teaching.marking.collecting import MarkingRun
from .teaching.marking.worker import Limits

LAB_FOLDER = "statics-lessons"


def _report(written: Written, folder: Path) -> None:
    count = len(written.new)
    print(f"Wrote {count} new file{'' if count == 1 else 's'} in {folder}.")
    if written.kept:
        print(f"Kept your own {listing(written.kept)}. Delete or rename a file to get it afresh.")


def _lessons(options: argparse.Namespace) -> None:
    _report(add_missing(options.folder, lesson_files()), options.folder)


def _lab(options: argparse.Namespace) -> int:
    if is_for_lessons(options.folder):
        _lessons(options)
    else:
        print(f"{options.folder} holds other work, so no lessons were copied into it.")
        print("For the lessons, run `statics-kit lab` with no folder.")
    return open_lab(options.folder, options.flags)


def _lecture(options: argparse.Namespace) -> None:
    _report(add_missing(options.folder, lecture_files()), options.folder)


def _template(options: argparse.Namespace) -> None:
    template = find_template(options.name)
    copy = options.file or Path(template.name)
    copy = copy / template.name if copy.is_dir() else copy
    _report(add_missing(copy.parent, {copy.name: template.read_bytes()}), copy.parent.resolve())


def _progress(done: int, total: int, what: str) -> None:
    if sys.stderr.isatty():
        end = "\n" if done == total else ""
        print(f"\r{done} of {total} {what}", end=end, file=sys.stderr, flush=True)
    elif done * 10 // total > (done - 1) * 10 // total:  # a log gets ten lines at most
        print(f"{done} of {total} {what}", file=sys.stderr, flush=True)


def _roster(options: argparse.Namespace) -> Roster | None:
    """Read the roster, if one is given, and print the choices that were made in reading it."""
    if options.id_column and not options.roster:
        raise InputError("--id-column names a column of the roster, so give --roster too.")
    if not options.roster:
        return None
    roster = roster_for(options.out, options.roster, options.id_column)
    print(*roster.notes, sep="\n", flush=True)
    return roster


def _homework(options: argparse.Namespace) -> None:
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


def _mark(options: argparse.Namespace) -> None:
    if not (options.seconds > 0 and options.memory > 0) or options.seconds > 86400:
        raise InputError("--seconds and --memory are limits, such as 20 and 1000.")
    run = MarkingRun(options.out, _roster(options), _progress)
    limits = Limits(options.seconds, options.memory)
    report = run.mark(options.submissions, limits, not options.no_run, options.column)
    print(*report.notes, sep="\n")
    print("\nFor you to look at:" if report.for_a_person else "\nNothing needs you.")
    for item in report.for_a_person:
        print(f"- {item}")


def _path(text: str) -> Path:
    """Expand a ~, which a shell leaves alone in quotes. JupyterHub's root folder arrives so."""
    return Path(os.path.expanduser(text))


def _parser() -> argparse.ArgumentParser:
    about = "Lessons on statically indeterminate structures."
    parser = argparse.ArgumentParser(prog="statics-kit", description=about)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    names, limits, kept = listing(template_names(), "or"), Limits(), "No file is replaced."
    id_column = "the roster's column of ids, if not the usual one"

    def command(name: str, run: Callable, summary: str, more: str = "") -> Callable:
        """Add a command, and return the function that adds its arguments."""
        added = commands.add_parser(name, help=summary, description=f"{summary} {more}")
        added.set_defaults(run=run)
        return added.add_argument

    summary = "Copy the lessons where needed, and open the first in JupyterLab."
    more = "Flags after DIR, such as --no-browser or --port 8890, go to JupyterLab."
    add = command("lab", _lab, summary, more)
    add("folder", metavar="DIR", type=_path, nargs="?", default=LAB_FOLDER, help=f"({LAB_FOLDER})")

    add = command("lessons", _lessons, "Copy the lessons to a folder.", kept)
    add("folder", metavar="DIR", type=_path)

    add = command("lecture", _lecture, "Write the lessons cut down for live coding.", kept)
    add("folder", metavar="DIR", type=_path)

    summary = "Write homework with its own numbers for each student."
    more = "Run it again with a longer roster to add students, or with the template corrected."
    add = command("homework", _homework, summary, more)
    add("template", metavar="TEMPLATE", help=f"{names}; or the path of your own")
    add("--roster", metavar="FILE", type=_path, help="the class, as CSV, TSV or .xlsx")
    add("--out", metavar="DIR", type=_path, required=True, help="a folder for this homework alone")
    add("--secret", metavar="TEXT", default="", help="changes everyone's numbers; is not stored")
    add("--id-column", metavar="HEADING", help=id_column)

    summary = "Mark what the class handed in, and write marks, feedback and a file to import."
    more = "Run it again for late work: marks that you altered are kept."
    add = command("mark", _mark, summary, more)
    add("out", metavar="DIR", type=_path, help="the folder that the homework was issued in")
    add("submissions", metavar="SUBMISSIONS", type=_path, help="the platform's zip, or a folder")
    add("--roster", metavar="FILE", type=_path, help="the platform's class list, if DIR lacks it")
    add("--id-column", metavar="HEADING", help=id_column)
    add("--column", metavar="HEADING", default="", help="the assignment's name in the gradebook")
    add("--seconds", type=float, default=limits.seconds, help="for each student (%(default)s)")
    add("--memory", metavar="MB", type=int, default=limits.megabytes, help="likewise (%(default)s)")
    add("--no-run", action="store_true", help="run no student's code, even for a computed answer")

    add = command("template", _template, "Copy a homework template, to make it your own.")
    add("name", metavar="NAME", help=names)
    add("file", metavar="FILE", type=_path, nargs="?", help="(NAME.ipynb)")
    return parser


def _split_flags(words: list[str]) -> tuple[list[str], list[str]]:
    """Part our own words from JupyterLab's: in `lab --port 8890`, 8890 is not the folder."""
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
        return options.run(options) or 0
    except KeyboardInterrupt:
        reason = "stopped. Run the same command again to finish."
    except StaticsError as error:
        reason = str(error)
    except OSError as error:
        reason = f"{error.filename}: {error.strerror}." if error.filename else str(error)
    print(f"statics-kit: {reason}", file=sys.stderr)
    return 1
