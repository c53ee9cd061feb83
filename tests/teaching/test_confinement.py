"""What a student's code may read and start, tried on harmless files in a temporary folder."""

import sys

import pytest

from statics_kit.teaching.marking.running import compute
from statics_kit.teaching.marking.worker import Limits

from .test_submissions import read


def allowed(attempts, private):
    """The names of the statements that run without an error."""
    cells = [f"exec({code!r}) or done.append({name!r})" for name, code in attempts.items()]
    reading = read("import os\ndone = ['']", *cells, "q1_P = ' '.join(done + ['.'])")
    return set(compute(reading, Limits(), list(map(str, private))).values["q1_P"].split()) - {"."}


def test_code_may_read_only_its_own_folder_and_the_libraries(tmp_path, monkeypatch):
    packages = tmp_path / "site-packages"
    homework = packages / "Week3"  # the worst place for it
    homework.mkdir(parents=True)
    (packages / "week3").mkdir(exist_ok=True)  # on macOS it is the same folder
    for path in (homework / "key.csv", packages / "week3/key.csv", tmp_path / "notes.txt"):
        path.write_text("private")
    # As IPython does on Windows, it finds a function through ctypes when it is imported.
    (packages / "native.py").write_text("import ctypes\nctypes.pythonapi.Py_GetVersion")
    monkeypatch.setattr(sys, "path", [*sys.path, str(packages), str(tmp_path)])
    fine = {
        "own": "open('mine.txt', 'w').close(); open('mine.txt').read(); os.listdir()",
        "native": "import native",
    }
    refused = {
        "key": f"open({str(homework / 'key.csv')!r}).read()",
        "lower": f"open({str(packages / 'week3/key.csv')!r}).read()",
        "outside": f"open({str(tmp_path / 'notes.txt')!r}).read()",
        "names": f"os.listdir({str(tmp_path)!r})",
        "ctypes": "import ctypes; ctypes.pythonapi.Py_GetPlatform",
        "spawn": "import multiprocessing as m; m.get_context('spawn').Process(target=int).start()",
    }
    assert allowed(fine | refused, [homework]) == set(fine)


@pytest.mark.slow
def test_the_usual_libraries_work_even_inside_a_private_folder():
    attempts = {
        "IPython": "from IPython.display import Image, Markdown, display; display(Markdown('a'))",
        "widgets": "import ipywidgets",
        "workbook": "import openpyxl; openpyxl.Workbook().save('a.xlsx')",
        "chart": "import matplotlib.pyplot as p; p.title('$x^2$'); p.savefig('a.png')",
        "scipy": "import scipy.integrate, scipy.stats, sympy; sympy.integrate('x')",
        "kit": "import statics_kit as sk; sk.quantity('3 ft').to('m'); sk.Beam, sk.live",
    }
    assert allowed(attempts, [sys.prefix]) == set(attempts)
