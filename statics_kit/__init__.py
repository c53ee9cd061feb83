"""Statically indeterminate structures, solved and explained.

Describe a structure with `Axial`, `RigidBar`, `RigidBody`, `Beam` or `Truss`, call `solve()`, and
ask the solution for its `working()`. Wrap the description in a function to use `live`, `find` and
`sweep`.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import InputError as InputError
from .errors import MechanismError as MechanismError
from .errors import StaticsError as StaticsError

# Each name loads on first use, so that a script pays only for what it needs.
_HOMES = {
    "values.reading": ["quantity"],
    "values.registry": ["units"],
    "parts.sections": ["circle", "tube", "rectangle"],
    "parts.members": ["Bar", "Rod", "Gap"],
    "parts.supports": ["Pin", "Roller", "Fixed", "Guided", "Spring"],
    "parts.loads": ["PointLoad", "Couple", "DistributedLoad"],
    "axial.structure": ["Axial"],
    "rigid_bar.structure": ["RigidBar"],
    "rigid_body.structure": ["RigidBody"],
    "beam.parts": ["Segment", "TemperatureGradient"],
    "beam.structure": ["Beam"],
    "beam.table_figures": ["deflection_table"],
    "truss.structure": ["Truss"],
    "truss.girders": ["warren", "pratt", "howe"],
    "explore.view": ["live"],
    "explore.finding": ["find"],
    "explore.sweeping": ["sweep"],
    "tutor.judging.values": ["check"],
    "explore.tabulating": ["table"],
    "explore.practice": ["practice"],
}
_MODULES = {name: module for module, names in _HOMES.items() for name in names}

# A type checker sees the same names. It must not see `__getattr__`, or any name would pass.
if TYPE_CHECKING:
    from .axial.structure import Axial as Axial
    from .beam.parts import Segment as Segment
    from .beam.parts import TemperatureGradient as TemperatureGradient
    from .beam.structure import Beam as Beam
    from .beam.table_figures import deflection_table as deflection_table
    from .explore.finding import find as find
    from .explore.practice import practice as practice
    from .explore.sweeping import sweep as sweep
    from .explore.tabulating import table as table
    from .explore.view import live as live
    from .parts.loads import Couple as Couple
    from .parts.loads import DistributedLoad as DistributedLoad
    from .parts.loads import PointLoad as PointLoad
    from .parts.members import Bar as Bar
    from .parts.members import Gap as Gap
    from .parts.members import Rod as Rod
    from .parts.sections import circle as circle
    from .parts.sections import rectangle as rectangle
    from .parts.sections import tube as tube
    from .parts.supports import Fixed as Fixed
    from .parts.supports import Guided as Guided
    from .parts.supports import Pin as Pin
    from .parts.supports import Roller as Roller
    from .parts.supports import Spring as Spring
    from .rigid_bar.structure import RigidBar as RigidBar
    from .rigid_body.structure import RigidBody as RigidBody
    from .truss.girders import howe as howe
    from .truss.girders import pratt as pratt
    from .truss.girders import warren as warren
    from .truss.structure import Truss as Truss
    from .tutor.judging.values import check as check
    from .values.reading import quantity as quantity
    from .values.registry import units as units
else:
    __all__ = ["InputError", "MechanismError", "StaticsError"]
    __all__ += _MODULES

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'statics_kit' has no attribute {name!r}")
        globals()[name] = value = getattr(import_module(f".{_MODULES[name]}", __name__), name)
        return value

    def __dir__() -> list[str]:
        return sorted(__all__)
