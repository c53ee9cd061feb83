"""What is noted of one structure: its facts, which must not change, and its words, which may."""

import base64
import contextlib
import json
import re
import tempfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from xml.etree import ElementTree

import ipywidgets
import sympy

import statics_kit as sk

ANSWERS = ".statics-answers.json"
RESULTS = [
    *("force", "stress", "elongation", "reaction", "reaction_moment", "displacement", "rotation"),
    *("clearance", "utilisation", "governing", "overstressed"),
]
DIAGRAMS = ["shear", "moment", "slope", "deflection"]
METHODS = {
    "Axial": [None, "flexibility", "stiffness"],
    "RigidBar": [None, "flexibility", "stiffness"],
    "RigidBody": [None, "flexibility", "stiffness"],
    "Beam": [None, "flexibility", "integration"],
    "Truss": [None, "stiffness", "flexibility", "joints"],
}
# A number in a label, with any unit, and any mark of tension or compression.
_UNIT = r"(?:[kMG]?(?:N|Pa)|[mc]?m|in|ft|lb|kip|[kp]si|rad|°[CF]?)(?![a-z])[^\s,;:)]*"
_NUMBER = re.compile(rf"(?<![\w.])−?\d[\d.\u202f]*(?:×10[⁻⁰¹²³⁴-⁹]+)?(?: ?{_UNIT})?(?: \([TC]\))?")


class Notes:
    """The facts and the words of one case. Words are gathered only when somebody will read them."""

    def __init__(self, with_words=False):
        self.facts, self.words, self.with_words = {}, {}, with_words

    def fact(self, name, find, keep=None):
        """Note what `find` returns, or the class of the kit's error. Return that result or None."""
        try:
            found = find()
            self.facts[name] = (keep or stored)(found)
        except sk.StaticsError as error:
            self.facts[name] = (
                "MechanismError" if isinstance(error, sk.MechanismError) else "InputError"
            )
            self.word(name, error.__str__)
            return None
        return found

    def word(self, name, find):
        if self.with_words:
            try:
                self.words[name] = find()
            except sk.StaticsError as error:
                self.words[name] = f"{type(error).__name__}: {error}"


def stored(value):
    """A result as JSON. A formula becomes its value at a sample, and its symbols' names."""
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, Mapping):
        return {str(name): stored(value[name]) for name in value}
    if isinstance(value, list | tuple):
        return [stored(part) for part in value]
    if hasattr(value, "magnitude"):
        return [stored(value.magnitude), f"{value.units:~}"]
    if isinstance(value, sympy.Basic):
        sample = {symbol: _sample(symbol.name) for symbol in value.free_symbols}
        return [stored(float(value.xreplace(sample))), " ".join(sorted(map(str, sample)))]
    return float(f"{value:.9g}")


def _sample(name):
    return 1 + sympy.Rational(zlib.crc32(name.encode()) % 997, 997)


def labels(svg):
    """The texts of a picture's labels."""
    return ["".join(text.itertext()) for text in ElementTree.fromstring(svg).findall(".//{*}text")]


def _described(svg):
    """A picture's labels, and a digest that changes if anything in it moves."""
    return " | ".join(labels(svg)) + f"\npicture {zlib.crc32(svg.encode()):08x}"


def _sketches(working):
    images = re.findall(r"data:image/svg\+xml;base64,([\w+/=]+)", working.to_markdown())
    return "\n".join(_described(base64.b64decode(image).decode()) for image in images)


def names_and_numbers(drawing, names):
    """Every number in a drawing, and those of `names` that it shows, in sorted order."""
    text = "\n".join(labels(drawing.to_svg()))
    shown = [name for name in names if re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text)]
    return "; ".join([*sorted(shown), *sorted(_NUMBER.findall(text))])


def verdict(feedback):
    """Whether an answer passed, an equation's kind, and the slips that were named."""
    kinds = [each.kind for each in getattr(feedback, "verdicts", [])]
    return ", ".join(["right" if feedback else "not right", *kinds, *feedback.slips])


def done(_):
    return "done"


def observe(build, notes, number=0):
    """Note a structure. Its `number` in its family spreads the costly looks over the family."""
    structure = notes.fact("described", build, done)
    if structure is None:
        return
    kind = type(structure).__name__
    notes.fact("degree", lambda: structure.degree)
    if kind == "Truss":
        notes.fact("classify", structure.classify, _counts)
    solution = notes.fact("solved", structure.solve, done)
    if solution is None:
        return
    _results(solution, notes)
    if kind in ("Beam", "RigidBar"):
        _diagrams(structure, solution, notes)
    if kind == "Beam":
        _beam_extras(structure, solution, notes)
    names = {*solution.force, *solution.reaction}
    if isinstance(notes.facts["displacement"], dict):
        names |= notes.facts["displacement"].keys()
    notes.fact("figure", solution.drawing, lambda drawing: names_and_numbers(drawing, names))
    notes.word("figure", lambda: _described(solution.drawing().to_svg()))
    notes.word("structure", structure.__repr__)
    notes.word("solution", solution.__repr__)
    method = METHODS[kind][number // 3 % len(METHODS[kind])]  # units change with every number
    working = notes.fact("working", lambda: solution.working(method), _values)
    if working:
        notes.word("working", working.__repr__)
        notes.word("sketches", lambda: _sketches(working))
        notes.word("brief working", lambda: repr(solution.working(method, brief=True)))
    if number % 4 == 0:
        _feedback(solution, notes)
    if number % 12 == 1:
        _tutor(structure, notes)


def _counts(classified):
    counts = classified.count, classified.redundancies, classified.mechanisms
    return stored([*counts, bool(classified.stable)])


def _values(working):
    return stored(working.values)


def _results(solution, notes):
    for name in RESULTS:
        if name != "rotation" or isinstance(solution.model, sk.RigidBody):
            notes.fact(name, lambda name=name: getattr(solution, name))
    notes.fact("cautioned", lambda: bool(solution.caution))
    notes.word("caution", lambda: solution.caution)


def _diagrams(structure, solution, notes):
    places = [structure.length * sixteenths / 16 for sixteenths in (0, 3, 8, 16)]
    for name in DIAGRAMS:
        notes.fact(name, lambda name=name: [getattr(solution, name)(x) for x in places])
    notes.fact("shear to the left", lambda: [solution.shear(x, side="left") for x in places[2:]])


def _beam_extras(beam, solution, notes):
    notes.fact("largest moment", lambda: solution.largest("moment"))
    notes.fact("smallest shear", lambda: solution.smallest("shear"))
    notes.fact("peak deflection", lambda: solution.peak("deflection"))
    notes.fact("inflection points", lambda: list(solution.inflection_points))
    notes.fact("shortening", lambda: solution.shortening)
    first = next(iter(solution.reaction))
    notes.fact("influence", lambda: beam.influence_line(reaction=first)(beam.length * 3 / 8))


def _feedback(solution, notes):
    """Check a right answer and some wrong ones, and equations that set two unknowns equal."""
    what, letter = ("force", "P") if len(solution.force) > 1 else ("reaction", "R")
    names = list(getattr(solution, what))[:2]
    checks = {}
    if isinstance(notes.facts[what], dict):
        value = getattr(solution, what)[names[0]]
        for factor in () if isinstance(value, tuple) else (1, -1, 2):
            checks[f"{factor} × {what}"] = lambda factor=factor: solution.check(
                **{what: {names[0]: factor * value}}
            )
    for letters in (letter, "delta") if len(names) == 2 else ():
        line = f"{letters}_{names[0]} = {letters}_{names[1]}"
        checks[line] = lambda line=line: solution.check_equation(line)
    for name, check in checks.items():
        feedback = notes.fact(name, check, verdict)
        notes.word(name, feedback.__repr__)


def widgets_in(view, kind):
    """The widgets of some class in a view, in reading order."""
    if isinstance(view, kind):
        yield view
    for child in getattr(view, "children", ()):
        yield from widgets_in(child, kind)


def press(view, words):
    """Press one of an exercise's buttons, and return all the text that the exercise then shows."""
    next(b for b in widgets_in(view, ipywidgets.Button) if b.description.startswith(words)).click()
    html = "\n".join(page.value for page in widgets_in(view, ipywidgets.HTML))
    html = re.sub(r"(?s)<style.*?</style>|<svg.*?</svg>", "", html)
    return re.sub(r"<[^>]*>", "", re.sub(r"</(div|p|li|h\d)>", "\n", html))


def help_in(view):
    """An exercise's text once its three hints and its solution are open."""
    for words in ("Hint", ("Another", "No more"), ("Another", "No more"), "Work it"):
        press(view, words)
    return press(view, "Solution")


def _tutor(structure, notes):
    """Note the key under which a structure's own exercise keeps what is typed."""

    def keys(view):
        next(widgets_in(view, ipywidgets.Text)).value = "1"
        return list(json.loads(Path(ANSWERS).read_bytes())["exercises"])

    with empty_folder():
        view = notes.fact("tutor's key", structure.tutor, keys)
        if view:
            notes.word("tutor", lambda: help_in(view))
            view.close()


@contextlib.contextmanager
def empty_folder():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        yield
