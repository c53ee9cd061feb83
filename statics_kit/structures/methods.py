"""The methods that serve any structure of axial members."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..working.methods.compatibility import five_steps
from ..working.methods.flexibility import by_flexibility
from ..working.methods.stiffness import by_stiffness
from ..working.statements.writer import Writer
from .solution import Method


def member_methods(writer: Callable[[Any], Writer]) -> dict[str, Method]:
    flexibility: Method = (
        lambda analysis, redundants=None: by_flexibility(writer(analysis), redundants),
        ("redundants",),
    )
    return {
        "compatibility": (lambda analysis: five_steps(writer(analysis)), ()),
        "flexibility": flexibility,
        "superposition": flexibility,
        "stiffness": (lambda analysis: by_stiffness(writer(analysis)), ()),
    }
