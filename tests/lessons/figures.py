"""The pictures in the lessons' prose. Each `test_lesson_NN.py` draws its own, in `figures`."""

import importlib
import re

from statics_kit.drawing.scene import Scales
from statics_kit.drawing.svg import alternative, to_svg
from statics_kit.working.document import Figure

from .running import names_in

WIDEST = 440  # so that there is room for text beside it
_IMAGE = re.compile(r'<img src="(figures/[^"]*)"[^>]*?( align="right")?>')


def pictures(drawing):
    """The scenes of a model's or a solution's drawing."""
    return drawing._scenes


def sketches(working):
    """The scenes of a working, in order."""
    lines = (line for step in working.steps for line in step.lines)
    return [line.draw(Scales()) for line in lines if isinstance(line, Figure)]


def drawn(number):
    """Each of a lesson's figures by its address, as finished scenes to stand one below another."""
    module = importlib.import_module(f"{__package__}.test_lesson_{number:02}")
    return {
        f"figures/{number:02}-{name}.svg": [scene.finish() for scene in scenes]
        for name, scenes in module.figures(names_in(number)).items()
    }


def described(prose, figures):
    """Prose in which each figure has a width, and its text alternative."""

    def tag(image):
        scenes = figures[image[1]]
        width = min(int(re.search(r' width="(\d+)', to_svg(scenes))[1]), WIDEST)
        words = " ".join(map(alternative, scenes)).replace('"', "&quot;")
        beside = ' style="max-width:50%" hspace="12" align="right"' if image[2] else ""
        return f'<img src="{image[1]}" width="{width}" alt="{words}"{beside}>'

    return _IMAGE.sub(tag, prose)
