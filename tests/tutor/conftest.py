import pytest


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    """Exercises keep their answers in the working folder."""
    monkeypatch.chdir(tmp_path)
