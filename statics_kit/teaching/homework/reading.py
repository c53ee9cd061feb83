"""Finding the answers and the stamp in a notebook that was handed in, without running it.

Only the text of the cells counts, so it does not matter what an editor did to their metadata.
"""

from __future__ import annotations

import ast
import contextlib
import json
import re
import warnings
from collections.abc import Collection, Iterator, Mapping, Sequence
from html import unescape
from itertools import chain
from typing import NamedTuple

from ...errors import InputError, listing
from .assignment import CLASS_STAMP, FINDING, STAMP, TYPED_ID, Form, without_magics
from .proofreading import as_typed, is_blank
from .spreadsheets import decode

LONGEST_ANSWER = 2000
_LONGEST_CELL = 100_000  # characters; anything longer is data
_MOST_LINES = 20  # that one answer may run over, in a cell that is not good Python
MOST_RIVALS = 5  # of the other answers to one part, or of a student's other notebooks
_OUR_CALLS = ("proofread(", "show_question(")
_QUOTES = "\"'“”„‘’«»"


Answers = dict[str, object]  # what is given for each variable: text, a number or a list of them
Rival = tuple[str, Answers]  # where there are answers that do not count, and what they are


class Transcript(NamedTuple):
    """All that is read in a notebook. It is stored as a list, so its fields keep their order."""

    answers: Answers  # for one that is computed, the text of its formula
    computed: list[str]
    program: list[tuple[str, list[str]]]  # statements to run, each with the answers that it sets
    ids: list[str]  # whose it says that it is
    stamp: str  # the digest of its numbers
    class_stamp: str
    notes: list[str]  # what was repaired
    doubts: list[str]  # what a person should look at
    rivals: Sequence[Rival] = ()


_Cells = list[tuple[str, str]]  # the kind and the text of each


class _Statement(NamedTuple):
    node: ast.stmt
    typed: str = ""  # what follows the first = sign
    mended: bool = False


def read_notebook(data: bytes, forms: Mapping[str, Form]) -> Transcript:
    """Read a notebook's file. `forms` holds what is wanted of each answer, by its variable."""
    cells, printed = _cells(data)
    cells, renamed = _with_names_restored(cells, forms)
    # A slip of a key turns a cell into text. It goes first, so that any answer in code prevails.
    sources = [text for kind, text in cells if kind != "code" and _opening(forms).search(text)]
    sources += [text for kind, text in cells if kind == "code"]
    found: dict[str, list[object]] = {}  # every answer given to each variable, in order
    computed: dict[str, bool] = {}
    program, mended = [], []
    for statement in chain.from_iterable(_statements(source, forms) for source in sources):
        names = [name for name in _set_by(statement.node) if name in forms]
        for name in names:
            is_plain, value = _value(statement, forms[name])
            found.setdefault(name, [])
            if is_plain and is_blank(value):
                continue
            found[name].append(value)
            computed[name] = not is_plain
            if statement.mended or _is_unquoted(statement.node, forms[name]):
                mended.append(name)
        code = ast.unparse(statement.node)
        if not code.startswith(_OUR_CALLS):
            program.append((code, names))
    if not found:
        raise InputError("it has none of this homework's answer cells")

    answers = {name: values[-1] for name, values in found.items() if values}
    to_run = [name for name in computed if computed[name]]
    differing = [name for name in answers if any(v != answers[name] for v in found[name])]
    twice = [name for name in differing if not computed[name]]
    lost = [name for name in forms if name not in found]
    astray = [name for name in _typed_beside(sources, forms) if name not in answers]
    blank = [name for name in found if name not in answers and name not in astray]
    notes = [f"mended the quotes in {listing(dict.fromkeys(mended))}"] if mended else []
    notes += [f"mended the name of {listing(renamed)}"] if renamed else []
    notes += [f"took the last of several answers to {listing(twice)}"] if twice else []
    doubts = []
    if lost:
        doubts.append(f"the lines for {listing(lost, most=4)} were deleted, and earn nothing")
    if astray:
        doubts.append(f"no answer to {listing(astray)}, but something is typed beside the quotes")
    if answers and blank and any(_is_added(*cell, forms) for cell in cells):
        doubts.append(f"no answer to {listing(blank, most=4)}, but see what is in other cells")
    program, rivals = program if to_run else [], _rivals(found, printed, forms)
    return Transcript(answers, to_run, program, *_stamps(cells), notes, doubts, rivals)


def _without_forms(source: str) -> str:
    """Remove the checking cell's `q1_P='kN',`, which is no answer even if that cell is damaged."""
    before, call, rest = source.partition("globals(),")
    return before + call + re.sub(r"(?m)^[ \t]*q\d+_\w+=\S.*, *$", "", rest)


def _with_names_restored(cells: _Cells, names: Collection[str]) -> tuple[_Cells, list[str]]:
    """Take `Q1_RB =` or `q1_R_B ==` for `q1_R_B =`, if that line is nowhere to be found.

    Return the mended cells, and the names that were restored.
    """
    restored = []
    for name in names:
        spelling = re.compile("_?".join(name.replace("_", "")), re.IGNORECASE)
        is_lost = not any(_opening([name]).search(source) for _, source in cells)
        if is_lost and sum(bool(spelling.fullmatch(other)) for other in names) == 1:
            line = re.compile(rf"(?im)^[ \t]*{spelling.pattern}[ \t]*==?")
            mended = [(kind, line.sub(f"{name} =", source)) for kind, source in cells]
            restored += [name] if mended != cells else []
            cells = mended
    return cells, restored


def _is_added(kind: str, source: str, names: Collection[str]) -> bool:
    """Say whether a cell has words or numbers of the student's, which may be meant as an answer."""
    if kind == "code":
        ours = (FINDING, STAMP, TYPED_ID, *_OUR_CALLS, *names)
        return not any(word in source for word in ours) and bool(re.search(r"\d", source))
    if re.match(r"#.* marks?\b", source, re.DOTALL):  # the title or a question
        return bool(re.search(r"marks?\)\*\s*(?!\*\*\()\S", source))
    return bool(source.strip()) and not _opening(names).search(source)


def _typed_beside(sources: Sequence[str], names: Collection[str]) -> Iterator[str]:
    """Name the answers that have a number or an equation on their line, or loose on the next."""
    for source in sources:
        for piece in _opening(names).split(source)[1:]:
            name, _, rest = piece.partition("=")
            line, below, *_ = *filter(str.strip, rest.split("\n")), "", ""
            if re.search(r"[\d=]", line + below):
                yield name.strip()


def _rivals(found: Mapping[str, list[object]], printed: str, names: Collection[str]) -> list[Rival]:
    """Return a notebook's other answers: those on earlier lines, and in its saved output.

    Cells need not have been run from top to bottom, so the student may have seen these count.
    """
    rivals = []
    for back in range(2, MOST_RIVALS + 2):
        earlier = {name: values[-back] for name, values in found.items() if len(values) >= back}
        rivals.append(("an earlier line", earlier))
    read = re.findall(r"(?m)^(\w+): read as (.{1,100})\.$", printed)
    shown = {name: as_response(value) for name, value in read if name in names}
    return [rival for rival in (*rivals, ("its saved output", shown)) if rival[1]]


def as_response(value: object) -> object:
    """Return text, a number or a list of them: all that a response may be outside its notebook."""
    if isinstance(value, list | tuple):
        items = [as_response(item) for item in value[:_MOST_LINES]]
        return items[0] if isinstance(value, tuple) and len(items) == 1 else items
    if value is None or value is ...:
        return ""
    if (type(value) is int or type(value) is float) and abs(value) < 1e300:  # so not NaN either
        return value
    return str(as_typed(value))[:LONGEST_ANSWER].encode(errors="replace").decode()


def _cells(data: bytes) -> tuple[_Cells, str]:
    """Return a notebook's cells, and all that they printed."""
    try:
        cells = json.loads(decode(data)[0], strict=False)["cells"]
        sources = [(cell.get("cell_type"), "".join(cell.get("source") or "")) for cell in cells]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError("it is damaged, or is not a notebook") from None
    printed = ""
    with contextlib.suppress(TypeError, AttributeError):  # answers can be read without it
        outputs = (output for cell in cells for output in cell.get("outputs") or ())
        printed = "".join("".join(output.get("text", "")) for output in outputs)
    return [(kind, _without_forms(re.sub(r"\r\n?", "\n", text))) for kind, text in sources], printed


def _stamps(cells: _Cells) -> tuple[list[str], str, str]:
    """Return the ids in a notebook's stamp, its box and its title; and then its two digests."""
    text = "\n".join(source for _, source in cells)
    ids, digest = [], ""
    for line in re.findall(rf"(?m)^{STAMP} *= *(\(.{{0,400}})", text):
        match _literal(line):
            case (str(id_), str(digest)):
                ids.append(id_)
    issue = re.search(rf"(?m)^{CLASS_STAMP} = .([0-9a-f]{{8}})", text)
    for line in re.findall(rf"(?m)^ *{TYPED_ID} *=(.{{0,200}})", text)[-1:]:
        ids.append(re.sub(r"(?<=\S) +#.*", "", line).strip(f" {_QUOTES}"))
    for line in re.findall(r"(?m)^\*\*(.{1,2000}) · [\d.]+ marks?\*\*$", text)[:1]:
        ids.append(unescape(re.sub("</?span>", "", line)).split(" · ")[-1])
    ids = [str(as_response(id_)) for id_ in ids if id_]
    return ids, str(as_response(digest)), issue[1] if issue else ""


def _parsed(source: str) -> list[ast.stmt] | None:
    """Return the statements in some code, or None if it is not good Python."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about the backslash in "\delta"
            return ast.parse(source).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _literal(source: str | ast.expr) -> object:
    """Return the value of a literal, or `NotImplemented` for anything else."""
    try:
        return ast.literal_eval(source)
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        return NotImplemented


def _opening(names: Collection[str]) -> re.Pattern[str]:
    """Return a pattern for the start of a line that sets one of these variables."""
    return re.compile(rf"(?m)^[ \t]*(?=(?:{'|'.join(names)})[ \t]*=(?!=))")


def _statements(source: str, names: Collection[str]) -> Iterator[_Statement]:
    """Yield a cell's statements. If it is not good Python, each answer is read by itself."""
    is_ours = source.startswith(FINDING) and not _opening(names).search(source)
    if is_ours or len(source) > _LONGEST_CELL:
        return
    source = without_magics(source).replace("\xa0", " ")
    if _parsed(source) is not None:
        yield from _whole(source)
        return
    before, *pieces = _opening(names).split(source)
    yield from _whole(before)
    for piece in pieces:
        lines = piece.split("\n")
        ends = range(1, min(len(lines), _MOST_LINES) + 1)
        end = next((n for n in ends if _parsed("\n".join(lines[:n]))), 0)
        if end:
            yield from _whole("\n".join(lines[:end]))
        else:
            name, _, typed = piece.partition("=")
            (node,) = ast.parse(f"{name.strip()} = {_unquoted(typed)!r}").body
            yield _Statement(node, mended=True)
        yield from _whole("\n".join(lines[end or 1 :]))


def _whole(source: str) -> Iterator[_Statement]:
    """Yield the statements in some code, if all of it is good Python."""
    for node in _parsed(source) or ():
        target = getattr(node.targets[0], "id", "") if isinstance(node, ast.Assign) else ""
        text = ast.get_source_segment(source, node) if re.match(r"q\d+_", target) else ""
        yield _Statement(node, (text or "").partition("=")[2])


def _unquoted(typed: str) -> str | list[str]:
    """Return what was meant by a line whose quotes are missing, curly, doubled or not closed."""
    text = re.sub("#.*", "", typed).strip()
    if not text.startswith("["):
        return _bare(text.split("\n")[0])
    end = text.rindex("]") if "]" in text else len(text)
    items = re.split(r"(?<!\d),|,(?!\d)", text[1:end])  # not at the comma of 1,200
    return [_bare(item) for item in items if item.strip()]


def _bare(text: str) -> str:
    """Return one answer without the quotes, dots and commas that are left around it."""
    text = re.sub(r"^\.\.\.|\.\.\.$", "", text.strip(" \t\n,;")).strip()
    if text[:1] not in _QUOTES and not text.endswith('""'):
        return text.rstrip('"”') if re.search(r'[^\d\s]["”]$', text) else text  # but 6" is inches
    return re.sub('["“”]', " ", text.strip(_QUOTES)).strip()


def _set_by(node: ast.stmt) -> list[str]:
    """Name the variables that a statement sets, or changes a part of."""
    names = []
    for each in ast.walk(node):
        if isinstance(getattr(each, "ctx", None), ast.Store):
            target = each.value if isinstance(each, ast.Subscript) else each
            names += [target.id] if isinstance(target, ast.Name) else []
        elif isinstance(each, ast.Attribute) and each.attr in ("append", "extend"):
            names += [each.value.id] if isinstance(each.value, ast.Name) else []
    return list(dict.fromkeys(names))


def _is_unquoted(node: ast.stmt, form: Form) -> bool:
    """Say whether good Python means text, as `q1_fit = d_a = d_b` and `q1_which = steel` do."""
    if not isinstance(node, ast.Assign):
        return False
    if isinstance(form, list):
        return isinstance(node.value, ast.Name) and node.value.id in form
    is_text = isinstance(_literal(node.value), str | list)
    return isinstance(form, int) and len(node.targets) > 1 and not is_text


def _value(statement: _Statement, form: Form) -> tuple[bool, object]:
    """Say whether an answer can be had without running anything; and give it, or else its text."""
    node = statement.node
    if not isinstance(node, ast.Assign) or not isinstance(node.targets[0], ast.Name):
        return False, ""
    value, is_unquoted = _literal(node.value), _is_unquoted(node, form)
    if is_unquoted or value is NotImplemented:
        return is_unquoted, as_response(_unquoted(statement.typed))
    if isinstance(form, int) and isinstance(value, list) and len(value) < form:
        # Python joins two texts that have no comma between them.
        parted = _literal(re.sub(r'"\s+"', '", "', statement.typed.strip()))
        value = parted if isinstance(parted, list) and len(parted) == form else value
    return True, as_response(value)
