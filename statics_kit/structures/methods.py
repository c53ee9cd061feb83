"""The methods that serve any structure of axial members."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..working.compatibility import five_steps
from ..working.flexibility import by_flexibility
from ..working.stiffness import by_stiffness
from ..working.writer import Writer
from .solution import Method


def member_methods(writer: Callable[[Any], Writer]) -> dict[str, Method]:
    flexibility: Method = (
        lambda answer, redundants=None: by_flexibility(writer(answer), redundants),
        ("redundants",),
    )
    return {
        "compatibility": (lambda answer: five_steps(writer(answer)), ()),
        "flexibility": flexibility,
        "superposition": flexibility,
        "stiffness": (lambda answer: by_stiffness(writer(answer)), ()),
    }
