"""Statically indeterminate structures, solved and explained.

Describe a structure with `Axial`, `RigidBar`, `Beam` or `Truss`, call `solve()`, and ask the
solution for its `working()`. Wrap the description in a function to use `live`, `find` and `sweep`.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

from .errors import InputError, MechanismError, StaticsError

# Each name loads on first use, so that a script pays only for what it needs.
_HOMES = {
    "values.reading": ["quantity"],
    "values.registry": ["units"],
    "models.sections": ["circle", "tube", "rectangle"],
    "models.members": ["Bar", "Rod", "Gap"],
    "models.supports": ["Pin", "Roller", "Fixed", "Spring"],
    "models.loads": ["PointLoad", "Couple", "DistributedLoad"],
    "structures.axial": ["Axial"],
    "structures.rigid_bar": ["RigidBar"],
    "models.beam": ["Segment", "TemperatureGradient"],
    "structures.beam": ["Beam"],
    "structures.truss": ["Truss"],
    "structures.girders": ["warren", "pratt", "howe"],
    "explore.view": ["live"],
    "explore.finding": ["find"],
    "explore.sweeping": ["sweep"],
    "feedback.answers": ["check"],
    "explore.tabulating": ["table"],
    "explore.variants": ["practice"],
}
_MODULES = {name: module for module, names in _HOMES.items() for name in names}

__all__ = ["InputError", "MechanismError", "StaticsError"]
__all__ += _MODULES


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'statics_kit' has no attribute {name!r}")
    globals()[name] = value = getattr(import_module(f".{_MODULES[name]}", __name__), name)
    return value


def __dir__() -> list[str]:
    return sorted(__all__)
