"""The stored record, and how what is observed differs from it."""

import json
import lzma
import re
from functools import cache
from pathlib import Path

from .corrections import CORRECTED
from .sections import RELEASE

PATH = Path(__file__).parent / f"{RELEASE}.json.xz"
TOLERANCE = 1e-7  # of a number's size. The record keeps nine digits


@cache
def recorded():
    """The release's facts, by section, case and name."""
    return json.loads(lzma.decompress(PATH.read_bytes()))


def store(sections):
    PATH.write_bytes(lzma.compress(json.dumps(sections, ensure_ascii=False).encode()))


def agree(old, new):
    """Whether two stored values are the same, but for round-off."""
    if isinstance(old, dict) and isinstance(new, dict):
        return old.keys() == new.keys() and all(agree(old[key], new[key]) for key in old)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(agree, old, new))
    if isinstance(old, float) and isinstance(new, float):
        return abs(old - new) <= TOLERANCE * abs(old)
    return type(old) is type(new) and old == new


def _shared_symbols(old, new):
    """A working may bring in other symbols, but those that it keeps must keep their values."""
    if not (isinstance(old, dict) and isinstance(new, dict) and old.keys() & new.keys()):
        return old, new
    # The table's letters get serial numbers, as in a_v7, which say nothing of what they stand for.
    shared = [name for name in old if name in new and not re.search(r"v\d+$", name)]
    changed = [name for name in shared if not agree(old[name], new[name])]
    return {name: old[name] for name in changed}, {name: new[name] for name in changed}


def differences(section, facts, corrected=CORRECTED):
    """A line for each of a section's facts that is not as recorded, or as corrected since."""
    found, record = [], recorded()[section]
    for case in record | facts:
        expected = record.get(case, {}) | corrected.get((section, case), {})
        for name in expected | facts.get(case, {}):
            old, new = expected.get(name), facts.get(case, {}).get(name)
            if name == "working":
                old, new = _shared_symbols(old, new)
            if not agree(old, new):
                found.append(f"{section} / {case} / {name}: was {old!r}, is {new!r}")
    return found
