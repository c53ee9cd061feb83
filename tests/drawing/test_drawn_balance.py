"""Every free body balances as it is drawn: by its own arrows, where they are, with their labels."""

import contextlib
import math
import re
from itertools import pairwise

import numpy as np
import pytest

import statics_kit as sk
from statics_kit.beam.sketch import CUT_AT
from statics_kit.drawing.scene import Dot, text_width, unmarked

from .. import random_models
from ..random_models import si
from .test_drawn_forces import arrows, figures, paths, picture

STYLES = ("load", "reaction", "pull", "push")
ROUNDING = 5.01e-4  # of a label with four figures


def asked(scene, style):
    """The labels of one style, each with the points that it belongs to."""
    return [
        (unmarked(phrase[0]), np.array(anchors) * (1, -1))
        for phrase, anchors, _, pen, _ in scene._wanted
        if pen == style
    ]


def size(text, letters):
    if text in letters:
        return float(letters[text])
    return sk.quantity(re.sub(r" \([TC]\)$", "", text)).to_base_units().magnitude


def cross(a, b):
    return a[0] * b[1] - a[1] * b[0]


def drawn(scene, letters):
    """The forces as (point, vector), and the couples, anticlockwise positive."""
    forces, couples = [], []
    for style in STYLES:
        labels = asked(scene, style)
        heads = [points[0] for points in paths(scene, f"{style} filled")]
        for shaft, tip in zip(paths(scene, style), heads, strict=True):
            ends = [shaft[0], tip] if len(shaft) == 2 else [shaft[6]]
            label = next(
                label for label in labels if min(math.dist(label[1][0], e) for e in ends) < 1e-6
            )
            labels = [other for other in labels if other is not label]
            value = size(label[0], letters)
            if len(shaft) == 2:
                forces.append((tip, value * (tip - shaft[0]) / math.dist(tip, shaft[0])))
            else:
                couples.append(value * np.sign(cross(shaft[1] - shaft[0], shaft[2] - shaft[1])))
    return forces, couples


def spread(scene, metres):
    """A spread load as two triangles, from its outline, its labels and the arrows at its ends."""
    if not (lines := paths(scene, "spread")):
        return []
    marks = [(size(text, {}), at) for text, at in asked(scene, "load") if text.endswith("/m")]
    start, end = lines[-1][0][0], lines[-1][-1][0]
    found = []
    for x, centroid in ((start, (2 * start + end) / 3), (end, (start + 2 * end) / 3)):
        for q, anchors in marks:
            if len(anchors) > 1 or abs(anchors[0][0] - x) < 1e-6:
                (head,) = (a for a in arrows(scene, "spread") if abs(a.tip[0] - x) < 1e-6)
                force = q * (end - start) * metres / 2
                found.append((np.array([centroid, 0]), force * head.direction))
    return found


def assert_balanced(forces, couples=(), metres=1.0):
    origin = forces[0][0]
    moments = [cross(at - origin, force) * metres for at, force in forces] + list(couples)
    total = sum(np.linalg.norm(force) for _, force in forces)
    assert np.linalg.norm(sum(force for _, force in forces)) <= ROUNDING * total
    assert abs(sum(moments)) <= ROUNDING * sum(map(abs, moments)) + 1e-9 * total


def assert_span_balances(scene, length, letters):
    xs = paths(scene, "body")[0][:, 0]
    metres = length / np.ptp(xs)
    forces, couples = drawn(scene, letters)
    # The shear is drawn just off the face that it acts on.
    forces = [(np.array([min(at[0], xs.max()), 0]), force) for at, force in forces]
    if forces := forces + spread(scene, metres):
        assert_balanced(forces, couples, metres)


def solved(make, seeds, **options):
    for seed in seeds:
        with contextlib.suppress(sk.MechanismError):
            yield make(seed, si, **options).solve()


def values(working):
    return {str(symbol): value for symbol, value in working.values.items()}


@pytest.mark.parametrize("make", [random_models.rigid_bar, random_models.beam])
def test_the_free_body_of_a_span_balances(make):
    for solution in solved(make, range(40), one_way=0.2):
        length = solution.model.span
        assert_span_balances(picture(solution), length, {})
        working = solution.working("integration" if make is random_models.beam else None)
        assert_span_balances(figures(working)[0], length, values(working))


def test_the_part_left_of_a_cut_balances():
    count = 0
    for solution in solved(random_models.beam, range(25)):
        working = solution.working("integration")
        cuts = [scene for scene in figures(working) if scene.title.startswith("Left of the cut")]
        for scene, (a, b) in zip(
            cuts, pairwise(solution._analysis.model.layout.stations), strict=False
        ):
            if any("at the cut" in text for text, _ in asked(scene, "load")):
                continue  # its intensity there is a letter
            x = a + CUT_AT * (b - a)
            inner = {"V": solution.shear(f"{x} m"), "M": solution.moment(f"{x} m")}
            inner = {letter: value.to_base_units().magnitude for letter, value in inner.items()}
            assert_span_balances(scene, x, values(working) | inner)
            count += 1
    assert count > 50


def truss_workings(seeds):
    for solution in solved(random_models.truss, seeds):
        yield solution.working("joints")
        for bar in solution.model.bars[::2]:
            with contextlib.suppress(sk.InputError):  # no single cut gives it
                yield solution.working(cut=bar.name)


def test_every_joint_and_section_of_a_truss_balances():
    titles = set()
    for solution in solved(random_models.truss, range(12)):
        letters = values(solution.working("joints"))
        assert_balanced(drawn(picture(solution), {})[0])
        workings = [solution.working("joints")]
        for bar in solution.model.bars:
            with contextlib.suppress(sk.InputError):  # no single cut gives it
                workings.append(solution.working(cut=bar.name))
        for scene in (scene for working in workings for scene in figures(working)):
            assert_balanced(drawn(scene, letters)[0])
            titles.add(scene.title.split()[0])
    assert titles == {"Whole", "Joint", "One"}


def test_a_marked_angle_is_that_of_an_arrow():
    count = 0
    for working in truss_workings(range(8)):
        for scene in figures(working):
            marked = [float(t.text[:-1]) for t in scene.texts if t.text.endswith("°")]
            if scene.title.startswith("Joint") and not scene.note:
                directions = [a.direction for s in ("pull", "reaction") for a in arrows(scene, s)]
                angles = [math.degrees(math.atan2(abs(y), abs(x))) for x, y in directions]
                sloping = sorted(angle for angle in angles if 1e-6 < angle < 90 - 1e-6)
                assert sorted(marked) == pytest.approx(sloping, rel=ROUNDING)
                count += len(marked)
    assert count > 30


def test_the_lever_arms_marked_are_the_distances_drawn():
    count = 0
    for working in truss_workings(range(8)):
        for scene in (scene for scene in figures(working) if "lever arms" in scene.note):
            (ring,) = (s for s in scene.shapes if isinstance(s, Dot) and s.style == "guide")
            pixels = [
                abs(cross(arrow.tip - (ring.x, -ring.y), arrow.direction))
                for style in STYLES
                for arrow in arrows(scene, style)
            ]
            pixels = sorted({round(arm, 5) for arm in pixels} - {0})
            marked = sorted(size(t, {}) for t, _ in asked(scene, "guide") if t.endswith(" m"))
            scale = marked[-1] / pixels[-1]
            assert marked == pytest.approx([scale * arm for arm in pixels], rel=2 * ROUNDING)
            count += len(marked)
    assert count > 30


@pytest.mark.parametrize("make", [random_models.rigid_bar, random_models.beam, random_models.truss])
def test_no_arrow_runs_through_a_name(make):
    for solution in solved(make, range(25)):
        for scene in solution.drawing(["structure", "free body"])._scenes:
            shafts = [path for style in STYLES for path in paths(scene, style)]
            along = [np.linspace(a, b, 40) for path in shafts for a, b in pairwise(path)]
            for name in (text for text in scene.texts if re.fullmatch("[A-Z]", text.text)):
                offsets = abs(np.concatenate(along) - (name.x, -name.y))
                assert not (offsets < (text_width(name.text) / 2 - 1, 4.5)).all(axis=1).any()
