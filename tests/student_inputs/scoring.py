"""How the checker does on a labelled set: `python -m tests.student_inputs.scoring set_1`."""

import sys
from functools import cache
from importlib import import_module
from typing import NamedTuple

_LEVER = {"lever arm missing", "wrong lever arm"}
# The catalogue's rules that name each label's slip. By default it is the rule of the same name.
RULES = {
    "triangle inverted": {"triangle inverted", "projection"},
    "equal forces": {"equal forces", "triangle on forces"},
    "equal stresses": {"equal stresses", "triangle on forces"},
    "properties swapped": {"properties swapped", "stiffness inverted"},
    "series for parallel": {"series for parallel", "parallel for series"},
    "reaction left out": {"force left out", "redundant ignored"},
    "force left out": {"force left out", "redundant ignored"},
    "wall moment left out": {"moment left out"},
    "lever arm": _LEVER | {"triangle distances", "load mirrored"},
    "sine for cosine": {"sine for cosine", "projection"},
    "sign": {"sign", "term reversed", "sagging for hogging", "wall moment's sense", "signs mixed"},
    "sagging for hogging": {"sagging for hogging", "wall moment's sense", "term reversed", "sign"},
    "wrong standard case": {"wrong case", "wrong formula", "load mirrored"},
    "power of ten": {"power of ten", "units mixed"},
    "feet for inches": {"feet for inches", "units mixed"},
    "heated alone": {"heated alone", "free expansion"},
    "taken as rigid": {"taken as rigid", "misfit in one"},
    "wrong area": {"tube area", "other area"},
    "triangle as rectangle": {"resultant's size"},
    "other": set(),
}


class Outcome(NamedTuple):
    typed: str
    label: str
    feedback: object
    structure: str

    @property
    def verdict(self):
        if self.label == "right":
            return "accepted" if self.feedback else "refused"
        if self.feedback:
            return "wrongly accepted"
        if RULES.get(self.label, {self.label}) & set(self.feedback.slips):
            return "named"
        return "misdiagnosed" if self.feedback.slips else "unnamed"


def outcomes(name):
    inputs = import_module(f"{__package__}.{name}")
    solved = cache(lambda structure: structure().solve())
    for structure, what, key, typed, label in inputs.VALUES:
        feedback = solved(structure).check(**{what: {key: typed}})
        yield Outcome(f"{what} {key}: {typed}", label, feedback, structure.__name__)
    for structure, typed, label in inputs.EQUATIONS:
        yield Outcome(typed, label, solved(structure).check_equation(typed), structure.__name__)


def counts(found):
    verdicts = [outcome.verdict for outcome in found]
    kinds = ("accepted", "refused", "wrongly accepted", "named", "unnamed", "misdiagnosed")
    return {kind: verdicts.count(kind) for kind in kinds}


if __name__ == "__main__":
    for name in sys.argv[1:]:
        found = list(outcomes(name))
        for outcome in found:
            if outcome.verdict not in ("accepted", "named"):
                said = getattr(outcome.feedback, "slips", None) or outcome.feedback
                print(f"{outcome.verdict} [{outcome.label}] {outcome.structure}", end=" | ")
                print(outcome.typed, "|", said)
        print(name, counts(found))
