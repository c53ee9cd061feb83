"""Whatever is typed gets a message: no exception, no hang, no markup and nothing run."""

import random
import re
import subprocess
import sys

import pytest

import statics_kit as sk
from statics_kit.tutor.exercise import exercise_on, preview_equation

from ..syllabus import r1, roof
from .test_reading import L, in_symbols, q, two_spans

WORDS = r"""
    0 1 2.5 1e308 1e-308 999999999999 10^3 ½ ² ³ ° ' '' " % .
    + - * / ^ ** = ( ) [ ] { } , ; _ | ⇒ · × − √ \ $ < > &
    R_A R_B Ra M_A P_steel Ps δ_b dL N_AC AC EI E I L q w x v y M V theta Delta_10 f_11
    kN m mm ft kip MPa °C rad up down (C) tension hogging ← ΣM_A at
    sin cos^2 tan sqrt pi \frac \left( \right) \cdot \text{ <b> __import__
"""
PIECES = [*WORDS.split(), " ", "\n", "\x00", "\u202e"]
LONG = [
    "EI" * 20 + "z",
    "q" * 520,
    "(2 m)^" + "9" * 400,
    "q*L^1000",
    "9^9^9^9",
    "(" * 400 + "1" + ")" * 400,
    "-" * 900 + "1",
    "1/" * 400 + "1",
    r"\frac{" * 200,
    "1 " * 50_000,
    "1/0",
    "0^-1",
    "sqrt(-1)",
]
PROBLEMS = [r1, roof, two_spans, in_symbols]


def scraps(seed, count):
    rng = random.Random(seed)
    for _ in range(count):
        yield rng.choice(["", " "]).join(rng.choices(PIECES, k=rng.randint(1, 9)))


def everything_said(solution, text):
    """The HTML of both readers' verdicts, and of how each box shows the text."""
    problem = solution._tutored
    task = exercise_on(problem).tasks[0]
    yield solution.check(reaction={"A": text})._repr_html_()
    yield task.preview(text)
    for line in (text, f"R_A = {text}"):
        yield solution.check_equation(line)._repr_html_()
        yield preview_equation(problem, line)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_random_text_gets_a_message_and_stays_text(problem):
    solution = problem().solve()
    for text in scraps(problem.__name__, 150):
        for html in everything_said(solution, text):
            assert html and "<b>" not in html, text


def read_the_long_ones():
    for problem in PROBLEMS:
        solution = problem().solve()
        for text in LONG:
            assert all(everything_said(solution, text))
            assert not solution.check_equation(f"R_A = {text}")
            assert not solution.check(reaction={"A": text})
    assert not solution.check(reaction={"B": q * L**1000})
    assert not sk.check(q * L**1000, 3 * q * L / 8)


def test_long_and_huge_text_ends_with_a_message():
    """In a process of its own, which can be stopped. The limit is there only for a hang."""
    code = f"from {__name__} import read_the_long_ones as run; run()"
    subprocess.run([sys.executable, "-c", code], check=True, timeout=300)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_typed_text_is_neither_run_nor_shown_as_markup(problem, tmp_path):
    trap = tmp_path / "ran"
    attacks = [f"__import__('pathlib').Path('{trap}').touch()", f"open('{trap}', 'w')"]
    for text in [*attacks, "<img src=x onerror=alert(1)>", "1 </math><script>x</script>"]:
        for html in everything_said(problem().solve(), text):
            assert not re.search("<img|<script", html)
    assert not trap.exists()
