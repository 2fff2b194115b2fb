"""run.py, in a folder of its own with a stand-in app and requirements that need no network."""

import os
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import requires

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import run
from tests.commands.support import HUNG, ROOT


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("with space")
    shutil.copy(ROOT / "run.py", folder)
    (folder / "app.py").write_text("import sys; print(sys.prefix, *sys.argv[1:]); sys.exit(7)")
    (folder / "pytest.py").write_text("import sys; print('pytest', *sys.argv[1:]); sys.exit(5)")
    (folder / "requirements.txt").write_text("pip\n")
    (folder / "commands").mkdir()
    (folder / "commands" / "precompile.py").write_text("print('Compiling')")
    (folder / ".venv").mkdir()
    return folder


def launch(folder, *words):
    return subprocess.run(
        [sys.executable, folder / "run.py", *words],
        cwd=folder.parent,
        env=os.environ | {"PIP_NO_INDEX": "1"},
        capture_output=True,
        text=True,
        timeout=HUNG,
    )


@pytest.fixture
def ready(folder):
    """The folder, set up, with a file that is lost if the environment is made again."""
    (folder / "requirements.txt").write_text("pip\n")
    assert launch(folder).returncode == 7
    (folder / ".venv" / "witness").touch()
    return folder


def test_arguments_and_status_pass_through_with_no_second_set_up(ready):
    done = launch(ready, "--port", "0")
    assert (done.returncode, done.stdout, done.stderr) == (7, f"{ready / '.venv'} --port 0\n", "")
    done = launch(ready, "test", "-k", "cache")
    assert (done.returncode, done.stdout, done.stderr) == (5, "pytest -k cache\n", "")


def test_changed_requirements_are_tried_until_they_install(ready):
    (ready / "requirements.txt").write_text("./missing.whl\n")
    for _ in range(2):
        done = launch(ready)
        assert (done.returncode, done.stdout) == (1, "")
        assert "Could not install the requirements" in done.stderr
    (ready / "requirements.txt").write_text("pip>=1\n")
    assert launch(ready).returncode == 7
    assert (ready / ".venv" / "witness").exists()


def test_only_the_tests_need_the_rest_and_the_engine_is_compiled_during_set_up(ready):
    (ready / "requirements.txt").write_text(f"pip\n{run.THE_REST}\n./missing.whl\n")
    done = launch(ready)
    assert (done.returncode, done.stderr) == (7, "Compiling\n")
    assert "Could not install" in launch(ready, "test").stderr


def test_an_installation_that_was_cut_short_starts_again(ready):
    (ready / ".venv" / run.INSTALLING.name).touch()
    assert launch(ready).returncode == 7
    assert not (ready / ".venv" / "witness").exists()


@pytest.mark.parametrize("version", [(3, 10, 13), (3, 30, 0)])
def test_a_python_that_the_pins_do_not_support_is_told_so(monkeypatch, version):
    monkeypatch.setattr(run, "prepare", lambda **_: pytest.fail("began to set up"))
    monkeypatch.setattr(sys, "version_info", version)
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 to 3\.\d+, not"):
        run.main()


def test_an_intel_mac_is_told_why_it_cannot_install_and_what_to_do(monkeypatch, tmp_path):
    monkeypatch.setattr(run, "INSTALLED", tmp_path / "nothing")
    monkeypatch.setattr(run, "works", lambda *_: False)
    monkeypatch.setattr(run, "create_environment", lambda: pytest.fail("began to set up"))
    monkeypatch.setattr(run.platform, "machine", lambda: "x86_64")
    monkeypatch.setattr(run.sys, "platform", "darwin")
    with pytest.raises(SystemExit, match=r"Numba.*no wheel.*Rosetta.*published site") as refusal:
        run.prepare(everything=False)
    assert "try again" not in str(refusal.value)


@pytest.mark.parametrize("everything", [False, True])
def test_the_pins_are_exact_complete_and_within_the_projects_ranges(everything):
    text = (ROOT / "requirements.txt").read_text()
    lines = (text if everything else text.split(run.THE_REST)[0]).splitlines()
    pins = [Requirement(line) for line in lines if line and not line.startswith("#")]
    assert {tuple(part.operator for part in pin.specifier) for pin in pins} == {("==",)}
    versions = {canonicalize_name(pin.name): str(pin.specifier)[2:] for pin in pins}
    assert ("pytest" in versions) == ("distributed" in versions) == everything

    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needs = project["dependencies"] + project["optional-dependencies"]["test"] * everything
    needs += [need for pin in pins if not pin.marker for need in requires(pin.name) or []]
    for need in map(Requirement, needs):
        if not need.marker or need.marker.evaluate({"extra": ""}):
            assert versions[canonicalize_name(need.name)] in need.specifier
