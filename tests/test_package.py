"""The package as a newcomer meets it."""

import ast
import inspect
import subprocess
import sys
from pathlib import Path

import pytest

import statics_kit as sk

PACKAGE = Path(sk.__file__).parent
LAYERS = [
    "errors",
    "values",
    "models",
    "mechanics",
    "answers",
    "drawing",
    "working",
    "feedback",
    "structures",
    "explore",
    "teaching",
    "cli",
]


def test_imports_run_one_way():
    checked = 0
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if (
                isinstance(node, ast.ImportFrom)
                and node.level == len(parts)
                and node.module
                and parts[0] in LAYERS
            ):
                assert LAYERS.index(node.module.split(".")[0]) <= LAYERS.index(parts[0]), (
                    parts,
                    node.module,
                )
                checked += 1
    assert checked > 100


@pytest.mark.parametrize("name", sk.__all__)
def test_every_public_name_has_an_example(name):
    assert ">>>" in inspect.getdoc(getattr(sk, name))


def test_a_numeric_answer_and_its_working_load_no_heavy_library():
    script = (
        "import sys, statics_kit as sk;"
        "s = sk.Beam(6, 1, 1, [sk.Fixed('A', 0), sk.Roller('B', 6)], "
        "[sk.DistributedLoad(1)]).solve();"
        "s._repr_html_(); s.working().to_markdown();"
        "print(sorted({'sympy', 'pint', 'scipy', 'matplotlib', 'ipywidgets'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_plots_are_not_kept_alive_by_pyplot():
    from matplotlib import pyplot
    from matplotlib.figure import Figure

    assert isinstance(sk.warren(2, 4, 1, load=1).solve().plot(), Figure)
    assert not pyplot.get_fignums()
