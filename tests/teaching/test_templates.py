"""The five templates, each drawn for a class of 200."""

import hashlib
import json
import re
from math import hypot

import pytest

from statics_kit.teaching.course import template_names
from statics_kit.teaching.homework.assignment import code_of, load_homework
from statics_kit.teaching.homework.judging import mark_for

from .by_hand import TEMPLATES
from .helpers import homework, issued_notebook, read_key, right_answers, stamp

IDS = [f"{n:04}" for n in range(200)]
ISSUED = IDS[:12]

# Digests of the numbers that those ids get. Issued homework depends on them: never change one.
PINNED = {
    "rigid-bar": "bd6aa0a407802773",
    "composite-columns": "400d3421b5c54943",
    "misfit-bars": "2d5e8485c747389b",
    "beams": "506e09120c02f6d0",
    "trusses": "33af904b5660c765",
}


@pytest.fixture(scope="module", params=TEMPLATES)
def issued(request, tmp_path_factory):
    out = tmp_path_factory.mktemp("class") / request.param
    assert homework(request.param, out, ISSUED) == 0
    return out


@pytest.fixture(scope="module")
def drawn(issued):
    """Everyone's questions, without proving their examples, which takes most of the time."""
    template = load_homework(code_of((issued / "master.ipynb").read_bytes(), ""), "")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("statics_kit.teaching.questions.question.fault_in_examples", lambda _: None)
        return {id_: template._draw(id_, "") for id_ in IDS}


def numbers(out):
    return [s["numbers"] for s in json.loads((out / "issued.json").read_bytes())["students"]]


def test_every_template_is_tested():
    assert template_names() == sorted(TEMPLATES)


def test_every_answer_in_the_key_agrees_with_a_hand_solution(issued, drawn):
    expected = {}
    for id_, variants in drawn.items():
        for number, (solve, variant) in enumerate(
            zip(TEMPLATES[issued.name], variants, strict=True), 1
        ):
            by_hand = solve(**variant.numbers)
            found = {
                part.name: getattr(value := variant.asked(part).expected, "magnitude", value)
                for part in variant.question.parts
                if part.name in by_hand
            }
            assert found == pytest.approx(by_hand, rel=5.1e-6)
            expected |= {(id_, str(number), n): v for n, v in by_hand.items() if id_ in ISSUED}
    values = [row for row in read_key(issued) if "=" not in row["answer"]]
    key = {(row["id"], row["question"], row["part"]): float(row["answer"]) for row in values}
    assert key == pytest.approx(expected, rel=5.1e-6)  # the key has six figures


def test_the_numbers_are_round_personal_and_never_change(issued, drawn):
    drawn = [[variant.numbers for variant in variants] for variants in drawn.values()]
    assert numbers(issued) == drawn[: len(ISSUED)]
    sizes = {size for questions in drawn for given in questions for size in given.values()}
    assert all(size == float(f"{size:.4g}") for size in sizes)
    assert len(set(map(str, drawn))) == len(IDS)
    digest = hashlib.sha256(json.dumps(drawn, sort_keys=True).encode()).hexdigest()[:16]
    assert digest == PINNED[issued.name]


def test_the_key_earns_full_marks_and_so_does_a_careful_hand(issued):
    def by_hand(answer):
        value = isinstance(answer, str) and "=" not in answer
        return re.sub(r"^[-\d.]+", lambda m: f"{float(m[0]):.3g}", answer) if value else answer

    for id_ in IDS[:8]:
        right = right_answers(issued, id_)
        assert all(f"q{n}_equilibrium" in right for n in (1, 2, 3))
        names = {name: by_hand(answer) for name, answer in right.items()} | stamp(issued, id_)
        assert [mark_for(issued, id_, names, n) for n in (1, 2, 3)] == [8, 8, 8]


def test_a_student_s_copy_gives_nothing_away(issued):
    for id_ in IDS[:8]:
        notebook = issued_notebook(issued, id_)
        assert set(notebook.metadata) == {"kernelspec"}
        assert not any(cell.get("outputs") for cell in notebook.cells)
        answers = [row["answer"].split("; ") for row in read_key(issued) if row["id"] == id_]
        equations = [text for texts in answers for text in texts if "=" in text]
        solution = (issued / "solutions" / f"{id_}.html").read_text("utf-8")
        solved = re.findall('<div class="solved">(.*?)</div>', solution)
        assert len(solved) == sum(map(len, answers)) and set(equations) <= set(solved)
        # A round answer may equal a given by chance; one with four figures does not.
        telling = [text for text in solved if "=" in text or re.search(r"[\d.]{5}", text)]
        notes = re.findall(r"</div>\s*<p>([^<]*)</p>\s*</li>", solution)
        assert notes or issued.name == "beams"
        for path in (issued / "students" / id_).rglob("*.*"):
            text = path.read_text("utf-8")
            words = [
                *telling,
                *notes,
                "HIDDEN",
                "mark(",
                "solve(",
                "<math",
                "Free body",
                "Deformed",
            ]
            assert not [word for word in words if word in text]


def in_own_words(template, first, second, third):
    """Equations for each question as students write them, with rounded numbers and few units."""
    if template == "rigid-bar":
        a, b, one, two = first["a"], first["b"], first["steel_area"], first["bronze_area"]
        stretches = f"{1.5 / (one * 200):.4g}*P_steel/{a} = {2 / (two * 100):.4g}*P_bronze/{b}"
        P, at, b, L = (third[name] for name in ("P", "a", "b", "L"))
        about_ends = [
            f"{L}*P_A + {L - b:.4g}*P_B = {P * (L - at):.4g}",
            f"{b}P_B + {L}P_C = {P * at:.4g}",
        ]
        return {"q1_compatibility": stretches, "q3_equilibrium": about_ends}
    if template == "composite-columns":
        return {
            "q2_compatibility": f"sigma_steel = {200 / second['E_concrete']:.4g} sigma_concrete"
        }
    if template == "misfit-bars":
        return {"q1_compatibility": f"delta_bolt = {first['advance']} + delta_tube"}
    if template == "beams":
        q, P, a, L = (first[name] for name in ("q", "P", "a", "L"))
        drop = q * L**4 / 8 + P * a**2 * (3 * L - a) / 6
        q, span, EI, sink = third["q"], third["L"], 2 * third["I"], third["sink"] / 1e3
        return {
            "q1_compatibility": f"{L**3 / 3:.4g}*R_B - {drop:.4g} = 0",
            "q3_compatibility": f"R_B*{span}^3/(3*{EI}) - {q}*{span}^4/(8*{EI}) = -{sink}",
        }
    P, Q, a, h = (second[name] for name in ("P", "Q", "a", "h"))
    cos, sin = (f"{side / hypot(a, h):.4g}" for side in (a, h))
    cut = [f"N_BD + {cos} N_BC + N_AC = 0", f"{sin} N_BC = {P + Q}", f"{h} N_BD = {P * a:.4g}"]
    cos, sin = (f"{third[side] / hypot(third['a'], third['h']):.4g}" for side in "ah")
    return {
        "q2_equilibrium": cut,
        "q3_compatibility": f"delta_BD = {cos} delta_AD + {sin} delta_CD",
    }


def test_equations_in_a_student_s_own_words_earn_their_marks_unless_wrong(issued):
    for id_, given in zip(ISSUED, numbers(issued), strict=True):
        right = right_answers(issued, id_) | stamp(issued, id_)
        for name, own in in_own_words(issued.name, *given).items():
            number = int(name[1])
            assert mark_for(issued, id_, right | {name: own}, number) == 8, own
            wrong = f"1.1*{own}" if isinstance(own, str) else [f"1.1*{own[0]}", *own[1:]]
            assert mark_for(issued, id_, right | {name: wrong}, number) < 8, wrong
