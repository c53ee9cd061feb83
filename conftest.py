"""Lets every docstring example begin as a lesson does, with `import statics_kit as sk`."""

import pytest

import statics_kit


@pytest.fixture(autouse=True)
def _kit_in_doctests(doctest_namespace):
    doctest_namespace["sk"] = statics_kit
