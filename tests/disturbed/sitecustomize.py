"""Disturbs the last digits of the kit's data and of NumPy's linear algebra, in every process.

Nothing that is tested or stored may depend on those digits, so all the tests must still pass:

    DISTURB=1 PYTHONPATH=$PWD/tests/disturbed .venv/bin/pytest -n 2

Each value of DISTURB disturbs them differently. Python loads this file by its name at start-up.
"""

import functools
import importlib.abc
import importlib.machinery
import os
import sys
import zlib

SEED = int(os.environ.get("DISTURB", "0"))
LAST_DIGIT = 2.0**-52


def disturb_data(module):
    """Equal data stay equal, as they would on any processor."""
    scalar = module.UnitSystem.magnitude

    def disturbed(self, value, kind):
        size = scalar(self, value, kind)
        if type(size) is not float:
            return size
        steps = zlib.crc32(f"{SEED} {abs(size)}".encode()) % 5 - 2
        return size * (1 + steps * LAST_DIGIT)

    module.UnitSystem.magnitude = disturbed


def disturb_linear_algebra(linalg):
    import numpy as np

    def disturbed(function, matrix, *others, **options):
        matrix = np.asarray(matrix, dtype=float)
        steps = np.random.default_rng(SEED).integers(-2, 3, matrix.shape)
        return function(matrix * (1 + steps * LAST_DIGIT), *others, **options)

    for name in ("inv", "pinv", "solve", "lstsq", "svd", "qr", "det"):
        setattr(linalg, name, functools.partial(disturbed, getattr(linalg, name)))


CHANGES = {
    "statics_kit.parts.unit_system": disturb_data,
    "numpy": lambda numpy: disturb_linear_algebra(numpy.linalg),
}


class AfterImport(importlib.abc.MetaPathFinder):
    """Changes a module once it is imported, so that nothing is loaded sooner than usual."""

    def find_spec(self, name, path, target=None):
        if name not in CHANGES:
            return None
        spec = importlib.machinery.PathFinder.find_spec(name, path)
        load = spec.loader.exec_module

        def load_and_change(module):
            load(module)
            CHANGES[name](module)

        spec.loader.exec_module = load_and_change
        return spec


if SEED:
    sys.meta_path.insert(0, AfterImport())
