"""The spelling of mathematics in each output: plain text, drawing labels, LaTeX and MathML."""

from __future__ import annotations

import re
from html import escape

from ..values.figures import MINUS, THIN_SPACE, raised

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
_SMALL = dict(zip(_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
LETTERS = _SMALL | {name.title(): letter.upper() for name, letter in _SMALL.items()}
NAMES = {letter: name for name, letter in LETTERS.items()} | {"ς": "varsigma"}
LETTERS |= {"lamda": "λ", "Lamda": "Λ"}  # as SymPy spells them


def spelt_out(text: str) -> str:
    """Replace each Greek letter by its name: ΔT becomes DeltaT."""
    return "".join(NAMES.get(letter, letter) for letter in text)


def split_name(name: str) -> tuple[str, str]:
    """Split a symbol's name, such as E_b, L1 or alpha_s, into its letter and its subscript."""
    match = re.fullmatch(r"\\?([^_]+?)(?:_\{?(.+?)\}?|(\d+))?", name)
    letter, subscript = (match[1], match[2] or match[3] or "") if match else (name, "")
    if letter in ("dT", "DeltaT") or (letter, subscript) == ("Delta", "T"):
        return "ΔT", "" if subscript == "T" else subscript
    return LETTERS.get(letter, letter), subscript


# In a drawing's label these mark italics and subscripts; users' names can hold none of them.
ITALIC, SUBSCRIPT, END = "\x01", "\x02", "\x03"
_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "₀₁₂₃₄₅₆₇₈₉"
_MEASURED = re.compile(r"\d[^ (]* [^ ()]*·[^ ()/]*")
_LETTERS = re.compile(r"[A-Za-z]+(_\w+)?")


class Plain:
    """Plain text. Each method takes parts that are already written, and returns them joined.

    The other notations override only what they spell differently.
    """

    linear = True  # fractions are written on one line, so their parts may need brackets
    times = " "
    slash = "/"  # for a fraction within another
    powers_of_ten_bind = False  # whether 35×10⁶ needs no brackets in a product

    def symbol(self, letter: str, subscript: str, primes: int) -> str:
        return letter + "′" * primes + (f"_{subscript}" if subscript else "")

    def number(self, digits: str, exponent: int) -> str:
        return digits + (f"×10{raised(exponent)}" if exponent else "")

    def unit(self, label: str) -> str:
        return f" {label}"

    def text(self, words: str) -> str:
        return words

    def words(self, words: str) -> str:
        """Write text that stands beside mathematics, and whose outer spaces must show."""
        return self.text(words)

    def operator(self, sign: str) -> str:
        return f" {sign} "

    def negative(self, inner: str) -> str:
        return MINUS + inner

    def brackets(self, inner: str, tall: bool) -> str:
        return f"({inner})"

    def product(self, factors: list[tuple[str, bool]]) -> str:
        """Write factors side by side. Each comes with whether it is in brackets."""
        later = (text if bracketed else self.times + text for text, bracketed in factors[1:])
        return factors[0][0] + "".join(later)

    def fraction(self, above: str, below: str) -> str:
        return f"{above}/{below}"

    def reads_unbracketed(self, above: str, below: str) -> bool:
        """Say whether a fraction on one line is clear with no brackets, whatever its parts are."""
        return False

    def power(self, base: str, power: int) -> str:
        return base + raised(power)

    def root(self, inner: str) -> str:
        return f"√{inner}"

    def case(self, letter: str, number: int) -> str:
        """Mark a letter with the number of its load case, as in (δ_B)₁."""
        return f"({letter})" + "".join(_LOWERED[int(digit)] for digit in str(number))

    def integral(self, start: str, end: str, inner: str, x: str) -> str:
        return f"∫[{start} to {end}] {inner} d{x}"


class Compact(Plain):
    """For tables and drawings: 5qL/8, with spaces only where letters could be misread."""

    powers_of_ten_bind = True

    def product(self, factors: list[tuple[str, bool]]) -> str:
        bare = (text for text, bracketed in factors if not bracketed)
        crowded = any(re.search("[_√×]|[A-Za-z]{2}", text) for text in bare)
        has_unit = re.match(r"\(\d[^ ]* [^+−]", factors[0][0])  # P a must not read as Pa
        return (" " if crowded or has_unit else "").join(text for text, _ in factors)

    def reads_unbracketed(self, above: str, below: str) -> bool:
        return bool(_MEASURED.fullmatch(above) and _LETTERS.fullmatch(below))  # 5 kN·m³/EI


class Label(Plain):
    """For a drawing's labels: plain text, with marks round its italics and subscripts."""

    def symbol(self, letter: str, subscript: str, primes: int) -> str:
        below = f"{SUBSCRIPT}{subscript}{END}" if subscript else ""
        return f"{ITALIC}{letter}{'′' * primes}{END}{below}"

    def case(self, letter: str, number: int) -> str:
        return f"({letter}){SUBSCRIPT}{number}{END}"


class Width(Plain):
    """Filler about as long as the typeset mathematics is wide, for deciding where lines break."""

    linear = False
    times = ""

    def symbol(self, letter: str, subscript: str, primes: int) -> str:
        return letter + "." * round(0.3 + 0.7 * len(subscript))

    def fraction(self, above: str, below: str) -> str:
        return max(above, below, key=len) + "."


_BACKSLASHED = {c: f"\\{c}" for c in "#$%&_{}"}
_IN_TEXT = _BACKSLASHED | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "–": "--"}
_IN_TEXT |= {"^": r"\textasciicircum{}", "<": r"\textless{}", ">": r"\textgreater{}"}
_IN_TEXT |= {"|": r"\textbar{}"}
_SIGNS = {MINUS: "-", "≥": r"\ge", "≤": r"\le", "≈": r"\approx", "×": r"\times", "·": r"\cdot"}
_SIGNS |= {"°": r"{}^\circ", "⚠": "!", "⌀": r"\varnothing", "√": r"\surd", "′": "'", "∫": r"\int"}
_SIGNS |= {"✓": r"\checkmark", "⇒": r"\Rightarrow"}
_DIGITS = str.maketrans(_RAISED + _LOWERED, "0123456789-0123456789")
_SPECIAL = re.compile(f"([{_RAISED}]+|[{_LOWERED}]+|[α-ωΓΔΘΛΞΠΣΦΨΩ{''.join(_SIGNS)}])")
# In maths mode these mean the same to MathJax, KaTeX and LaTeX, and nothing to Markdown or HTML.
_IN_MATHS = _BACKSLASHED | {"\\": r"\backslash ", "~": r"{\sim}", "^": r"{\wedge}"}
_IN_MATHS |= {"<": r"{\lt}", ">": r"{\gt}", "|": r"{\vert}", "`": r"{\grave{}}", "*": r"{\ast}"}


def _command(sign: str) -> str:
    """Return the LaTeX for a Greek letter, a sign, or a run of raised or lowered digits."""
    if sign[0] in _RAISED + _LOWERED:
        script = "^" if sign[0] in _RAISED else "_"
        return "{}" + script + "{" + sign.translate(_DIGITS) + "}"
    if sign in _SIGNS:
        return _SIGNS[sign]
    return "o" if NAMES[sign] == "omicron" else "\\" + NAMES[sign]


def latex_prose(words: str) -> str:
    """Write running text for a LaTeX document."""
    escaped = words.replace(THIN_SPACE, " ").translate(str.maketrans(_IN_TEXT))
    return _SPECIAL.sub(lambda match: f"${_command(match[0])}$", escaped).replace("$$", "${}$")


class Latex(Plain):
    """LaTeX's mathematics, in a form that MathJax and KaTeX also read."""

    linear = False
    times = r"\,"

    def symbol(self, letter: str, subscript: str, primes: int) -> str:
        if re.fullmatch("[A-Za-zα-ωΔ]+", letter):
            letter = _SPECIAL.sub(lambda match: _command(match[0]) + " ", letter).strip()
        else:
            letter = f"{{{self.text(letter)}}}"
        below = ""
        if subscript:
            simple = re.fullmatch(r"[A-Za-z]|[A-Z\d]+", subscript)
            below = f"_{{{subscript if simple else self.text(subscript)}}}"
        return letter + "'" * primes + below + ("" if below or primes or letter[0] != "\\" else " ")

    def number(self, digits: str, exponent: int) -> str:
        power = rf"\times 10^{{{exponent}}}" if exponent else ""
        return digits.replace(THIN_SPACE, r"\,") + power

    def unit(self, label: str) -> str:
        return r"\;" + self.text(label)

    def text(self, words: str) -> str:
        parts = []
        for i, piece in enumerate(_SPECIAL.split(words)):
            if i % 2:  # the split puts what it matched in the odd places
                parts.append(_command(piece) if piece[0] in _RAISED else f"{{{_command(piece)}}}")
                continue
            for run in re.split(r"([#$%&_{}\\~^<>|`*])", piece):
                parts.append(_IN_MATHS.get(run) or (rf"\text{{{run}}}" if run else ""))
        return "".join(parts)

    def operator(self, sign: str) -> str:
        return f" {_SIGNS.get(sign) or _IN_MATHS.get(sign, sign).strip('{}')} "

    def negative(self, inner: str) -> str:
        return f"-{inner}"

    def brackets(self, inner: str, tall: bool) -> str:
        return rf"\left({inner}\right)" if tall else f"({inner})"

    def fraction(self, above: str, below: str) -> str:
        return rf"\frac{{{above}}}{{{below}}}"

    def power(self, base: str, power: int) -> str:
        return f"{{{base}}}^{{{power}}}"

    def root(self, inner: str) -> str:
        return rf"\sqrt{{{inner}}}"

    def case(self, letter: str, number: int) -> str:
        return f"({letter})_{{{number}}}"

    def integral(self, start: str, end: str, inner: str, x: str) -> str:
        return rf"\int_{{{start}}}^{{{end}}} {inner}\,d{x}"


def merged(mathml: str) -> str:
    """Join the runs of upright text in some MathML, since a browser's time goes by the element."""
    return mathml.replace("</mn><mn>", "")


def _row(mathml: str) -> str:
    """Make some MathML one element, which `merged` cannot join to its neighbour in a fraction."""
    mathml = merged(mathml)
    if mathml.count("<") > 2:
        return f"<mrow>{mathml}</mrow>"
    return mathml.replace("mn>", "mtext>")


class MathML(Plain):
    """What browsers typeset by themselves, and so quickly enough for a slider."""

    linear = False
    times = "<mn>\u2009</mn>"
    slash = "<mn>/</mn>"

    def symbol(self, letter: str, subscript: str, primes: int) -> str:
        italic = "".join(f"<mi>{escape(c)}</mi>" for c in letter)
        base = italic if len(letter) < 3 else self.text(letter)
        if primes:
            # The glyph is raised already. As a superscript it would all but vanish.
            marks = "″" if primes == 2 else "′" * primes
            base = f"<mrow>{base}<mtext>{marks}</mtext></mrow>"
        if not subscript:
            return base
        base = f"<mrow>{base}</mrow>" if len(letter) == 2 else base
        return f"<msub>{base}<mi>{escape(subscript)}</mi></msub>"

    def number(self, digits: str, exponent: int) -> str:
        return f"<mn>{super().number(digits, exponent)}</mn>"

    def unit(self, label: str) -> str:
        return f"<mn>\u00a0{escape(label)}</mn>"

    def text(self, words: str) -> str:
        return f"<mtext>{escape(words)}</mtext>"

    def words(self, words: str) -> str:
        return self.text(words.replace(" ", "\u00a0"))

    def operator(self, sign: str) -> str:
        return f"<mo form=infix>{escape(sign)}</mo>"

    def negative(self, inner: str) -> str:
        return f"<mn>{MINUS}</mn>{inner}"

    def brackets(self, inner: str, tall: bool) -> str:
        if tall:
            return f"<mrow><mo>(</mo>{inner}<mo>)</mo></mrow>"
        return f"<mn>(</mn>{inner}<mn>)</mn>"

    def fraction(self, above: str, below: str) -> str:
        return f"<mfrac>{_row(above)}{_row(below)}</mfrac>"

    def power(self, base: str, power: int) -> str:
        return f"<msup>{_row(base)}<mn>{str(power).replace('-', MINUS)}</mn></msup>"

    def root(self, inner: str) -> str:
        return f"<msqrt>{inner}</msqrt>"

    def case(self, letter: str, number: int) -> str:
        return f"<msub>{_row(self.brackets(letter, False))}<mn>{number}</mn></msub>"

    def integral(self, start: str, end: str, inner: str, x: str) -> str:
        sign = f"<msubsup><mo>∫</mo>{_row(start)}{_row(end)}</msubsup>"
        return f"{sign}{inner}{self.times}<mi>d</mi>{x}"


PLAIN, COMPACT, LABEL, WIDTH = Plain(), Compact(), Label(), Width()
LATEX, MATHML = Latex(), MathML()
