from statics_kit.cli import main
from statics_kit.teaching.course import FIRST_LESSON


def test_a_tilde_that_no_shell_has_expanded_means_the_home_folder(tmp_path, monkeypatch):
    """JupyterHub hands over `notebook_dir = "~/work"` as it was written."""
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    assert main(["lessons", "~/work"]) == 0
    assert (tmp_path / "home" / "work" / FIRST_LESSON).is_file()
