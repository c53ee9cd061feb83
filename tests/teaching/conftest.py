import pytest

from .helpers import write_template


@pytest.fixture
def pair(tmp_path):
    """A template of one question."""
    return write_template(tmp_path / "pair.ipynb")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"
