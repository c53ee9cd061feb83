import os
import shutil
from pathlib import Path

import pytest

from ..refresh import LESSONS
from . import lab


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="module")
def launched():
    if not lab.chromium():
        reason = "no Chromium found: install it, or name it in the CHROMIUM variable"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with lab.browser() as browser:
        yield browser


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    copy = tmp_path_factory.mktemp("lessons")
    for lesson in LESSONS.glob("*.ipynb"):
        shutil.copy(lesson, copy)
    return copy


@pytest.fixture(scope="module")
def served(launched, folder):
    with lab.server(folder) as found:
        yield found
