"""The package as a newcomer meets it."""

import ast
import graphlib
import inspect
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import grimp
import pytest

import statics_kit as sk

PACKAGE = Path(sk.__file__).parent


def modules():
    for path in PACKAGE.rglob("*.py"):
        if path.name != "__init__.py":
            name = ".".join(path.relative_to(PACKAGE).with_suffix("").parts)
            yield name, ast.parse(path.read_text(encoding="utf-8"))


def test_imports_run_one_way():
    command = [Path(sys.executable).with_name("lint-imports"), "--no-cache"]
    linted = subprocess.run(command, cwd=PACKAGE.parent, capture_output=True, text=True)
    assert linted.returncode == 0 and "0 broken" in linted.stdout, linted.stdout


def test_no_files_import_each_other_in_a_circle():
    found = grimp.build_graph("statics_kit", exclude_type_checking_imports=True, cache_dir=None)
    graph = {name: found.find_modules_directly_imported_by(name) for name in found.modules}
    assert sum(map(len, graph.values())) > 500
    assert set(graphlib.TopologicalSorter(graph).static_order()) >= set(graph)


def test_no_two_classes_share_a_name():
    trees = (tree for _, tree in modules())
    names = Counter(n.name for tree in trees for n in tree.body if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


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


@pytest.mark.parametrize("page", sorted(PACKAGE.parent.glob("docs/*.md")), ids=lambda p: p.name)
def test_the_files_that_a_page_names_exist(page):
    text = page.read_text(encoding="utf-8")
    for link in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / link).exists(), link
    if page.stem in ("how-it-works", "developing", "live-views"):
        files = [*PACKAGE.rglob("*.py"), *PACKAGE.parent.glob("tests/**/*.py")]
        for name in re.findall(r"`([a-z_/]+\.py)`", text):
            assert any(file.match(name) for file in files), name
