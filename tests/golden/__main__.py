"""Tools for the golden record. Each takes earlier code from git, so run them in a clone.

python -m tests.golden wording [SECTION ...] [--since COMMIT]   what is worded or drawn differently
python -m tests.golden faults                                   whether planted faults are caught
python -m tests.golden record                                   record the release again
"""

import argparse
import difflib
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from .faults import FAULTS
from .record import differences, store
from .sections import RELEASE, SECTIONS, observed

ROOT = Path(__file__).parents[2]


def unpack(commit, folder):
    archive = subprocess.check_output(
        ["git", "archive", commit, "statics_kit", "lessons"], cwd=ROOT
    )
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")


def started(folder, *arguments):
    """This program, run on the package in another folder."""
    command = [sys.executable, "-B", "-m", "tests.golden", *arguments]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}  # which comes after the working folder
    return subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE)


def gathered(sections, what):
    """The "facts" or the "words" of some sections, by section and case."""
    found = {}
    for section in sections:
        cases = observed(section, with_words=what == "words")
        found[section] = {case: getattr(notes, what) for case, notes in cases.items()}
    return found


def wording(sections, since, folder):
    unpack(since, folder)
    earlier = started(folder, "words", *sections)
    now, before = gathered(sections, "words"), json.loads(earlier.communicate()[0])
    for section, cases in now.items():
        for case, words in cases.items():
            old = before[section].get(case, {})
            for name in old | words:
                lines = old.get(name, "").splitlines(), words.get(name, "").splitlines()
                changes = list(difflib.unified_diff(*lines, n=0, lineterm=""))[2:]
                if changes:
                    changed = [line for line in changes if not line.startswith("@@")]
                    print(f"== {section} / {case} / {name}", *changed, sep="\n")


def first_difference():
    for section in SECTIONS:
        found = differences(section, gathered([section], "facts")[section], corrected={})
        if found:
            return found[0]
    return ""


def faults(folder):
    """Plant each fault in the release, and say where the record first differs."""
    unpack(RELEASE, folder)
    caught = 0
    for name, (file, right, wrong) in FAULTS.items():
        path = Path(folder, "statics_kit", file)
        source = path.read_text(encoding="utf-8")
        assert source.count(right) == 1, name
        path.write_text(source.replace(right, wrong), encoding="utf-8")
        trial = started(folder, "first")
        found = trial.communicate()[0].decode().strip()
        path.write_text(source, encoding="utf-8")
        caught += bool(found)
        missed = "CRASHED, which does not count" if trial.returncode else "MISSED"
        print(f"{name}: {found[:150] or missed}", flush=True)
    print(f"{caught} of {len(FAULTS)} caught")


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("job", choices=["wording", "faults", "record", "facts", "words", "first"])
    parser.add_argument("sections", nargs="*", default=list(SECTIONS))
    parser.add_argument("--since", default=RELEASE)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if given.job == "wording":
            wording(given.sections, given.since, folder)
        elif given.job == "faults":
            faults(folder)
        elif given.job == "record":
            unpack(RELEASE, folder)
            store(json.loads(started(folder, "facts").communicate()[0]))
        elif given.job == "first":
            print(first_difference())
        else:
            print(json.dumps(gathered(given.sections, given.job)))


if __name__ == "__main__":
    main()
