"""Getting the course: run.py, the conda file, the wheel, and nbval's strictness."""

import importlib.util
import os
import re
import subprocess
import sys
import tomllib
from importlib.metadata import distributions, packages_distributions
from pathlib import Path

import nbformat
import pytest
import yaml
from kinds import ROOT, thorough

import tspkit
from tspkit.cli.main import main


def test_conda_lists_what_pip_does():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    extra = ["pip", "-e .", "python=3.12"]  # repo2docker looks for = or ==, and passes over >=.
    assert sorted(conda + pip["pip"]) == sorted(project["dependencies"] + extra)


def test_whatever_the_package_imports_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = {re.match(r"[\w-]+", each)[0] for each in project["dependencies"]}
    sources = "\n".join(path.read_text("utf-8") for path in ROOT.glob("tspkit*/**/*.py"))
    imports = r"^ *(?:import (\w+)[\w. ]*$|from (\w+)[\w.]* import )"
    modules = {plain or source for plain, source in re.findall(imports, sources, re.MULTILINE)}
    packages = packages_distributions()
    for module in modules - {*sys.stdlib_module_names, "tspkit", "tspkit_lab"}:
        assert declared & {name.lower().replace("_", "-") for name in packages[module]}, module


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    assert main(["lab", "~/course", "--copy-only"]) == 0
    assert os.listdir(tmp_path) == ["home"] and (tmp_path / "home/course/notebooks").is_dir()


@pytest.mark.parametrize("command", [["lab", "Łódź", "--copy-only"], ["worksheet", "Łódź"]])
def test_a_console_that_lacks_a_letter_is_no_reason_to_crash(command, tmp_path):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, "-m", "tspkit", *command]
    said = subprocess.check_output(command, cwd=tmp_path, env=environment)
    assert "?ód?" in said.decode("cp1252") and (tmp_path / "Łódź").is_dir()


def test_the_version_is_one(capsys):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"tspkit {project['version']}\n"
    assert tspkit.__version__ == project["version"]


@pytest.fixture
def runner(tmp_path, monkeypatch):
    """run.py with the installers replaced by a list of the calls made to them. `fails` raise."""
    monkeypatch.setenv("TSPKIT_VENV", str(tmp_path / "venv"))
    spec = importlib.util.spec_from_file_location("run", ROOT / "run.py")
    spec.loader.exec_module(run := importlib.util.module_from_spec(spec))
    run.calls, run.fails = [], {}

    def fake(command, **options):
        tool = "fetch" if command[-1] == "uv" else "config" if "config" in command else command[2]
        if tool != "config":
            run.calls.append(tool)
        run.BIN.mkdir(exist_ok=True)
        run.PYTHON.touch()
        if tool in run.fails:
            (run.VENV / "half-a-package").touch()
            raise run.fails[tool]
        return subprocess.CompletedProcess(command, 0, "")

    monkeypatch.setattr(subprocess, "run", fake)
    return run


def test_run_installs_once_and_recovers_from_an_interruption(runner, capsys):
    runner.fails = {"uv": KeyboardInterrupt}
    with pytest.raises(SystemExit, match="did not finish"):
        runner.main([])
    assert re.findall(r"\[(\d)/3]", capsys.readouterr().out) == ["1", "2", "3"]
    runner.fails = {}
    runner.install("")
    assert runner.calls == ["venv", "fetch", "uv"] * 2
    assert not (runner.VENV / "half-a-package").exists()
    for extras in ("", "[dev]", "[dev]", ""):
        runner.install(extras)
    assert runner.calls[6:] == ["fetch", "uv"]


@pytest.mark.parametrize("tool", ["fetch", "uv"])
def test_run_falls_back_on_pip(runner, tool):
    runner.fails = {tool: subprocess.CalledProcessError(1, tool)}
    assert runner.install("") and not runner.install("")
    assert runner.calls[-3:] == [tool, "venv", "pip"]
    assert not (runner.VENV / "half-a-package").exists()


def test_run_hands_a_mirror_on_and_keeps_paths_short_on_windows(runner, tmp_path, monkeypatch):
    monkeypatch.delenv("UV_DEFAULT_INDEX", raising=False)
    settings = runner.settings_for_uv("global.timeout='5'\nglobal.index-url='file:///mirror'\n")
    assert settings["UV_DEFAULT_INDEX"] == "file:///mirror"
    both = ":env:.index-url='file:///variable'\nglobal.index-url='file:///file'\n"
    assert runner.settings_for_uv(both)["UV_DEFAULT_INDEX"] == "file:///variable"
    near, deep = Path("/tspkit"), Path("/", "OneDrive" * 12)
    assert runner.default_environment(near, windows=True) == near / ".venv"
    assert runner.default_environment(deep, windows=False) == deep / ".venv"
    assert deep not in runner.default_environment(deep, windows=True).parents
    inside = (len(f"Lib/site-packages/{x}") for each in distributions() for x in each.files or ())
    assert max(inside) < runner.DEEPEST


def test_run_leaves_a_folder_that_it_did_not_make(runner):
    runner.VENV.mkdir()
    (runner.VENV / "mine").touch()
    with pytest.raises(SystemExit, match="not made by run.py"):
        runner.install("")
    assert (runner.VENV / "mine").exists()


def test_nbval_fails_when_a_result_changes(tmp_path):
    lesson = nbformat.read(ROOT / "notebooks" / "01-assignments-and-subtours.ipynb", 4)
    lesson.cells = [cell for cell in lesson.cells if cell.cell_type == "code"][:4]
    lesson.cells += [nbformat.from_dict(cell | {"id": f"{cell.id}-2"}) for cell in lesson.cells]
    lesson.cells[5].source = lesson.cells[5].source.replace('1")', '1").with_costs({(0, 2): 2})')
    nbformat.write(lesson, tmp_path / "same-then-changed.ipynb")
    settings = ["-c", ROOT / "pyproject.toml", "--rootdir=."]
    command = [sys.executable, "-m", "pytest", *settings, "-v", "."]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8").stdout
    # The picture's description, the HTML table and the printed cost each give the change away.
    assert re.findall(r"::Cell \d+ ([A-Z]+)", report) == ["PASSED"] * 5 + ["FAILED"] * 3, report


@thorough
def test_lessons_00_to_08_need_neither_highs_nor_process_pools(tmp_path):
    absent = ["highspy", "concurrent.futures.process", "multiprocessing.pool"]
    (tmp_path / "sitecustomize.py").write_text(
        f"import sys; sys.modules |= dict.fromkeys({absent})", "utf-8"
    )

    def nbval(pattern):
        command = [sys.executable, "-m", "pytest", "-q", *ROOT.glob(f"notebooks/{pattern}.ipynb")]
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True)

    assert (done := nbval("0[0-8]-*")).returncode == 0, done.stdout
    assert b"highspy" in nbval("10-*").stdout  # It does need HiGHS.


def test_lab_copies_the_course_and_keeps_a_readers_edits(tmp_path, capsys):
    assert main(["lab", str(tmp_path), "--copy-only"]) == 0
    first, second, *others = sorted((tmp_path / "notebooks").glob("*.ipynb"))
    assert len(others) == 11 and (tmp_path / "data" / "papers" / "ones-1.csv").exists()
    assert len(list(tmp_path.glob("notebooks/slides/*.ipynb"))) == 13
    for lesson in [first, second, *others]:
        for link in re.findall(r"\]\(([^)#:]+)[)#]", lesson.read_text("utf-8")):
            assert "." not in link or (lesson.parent / link).exists(), link
    first.write_text("mine")
    second.unlink()
    assert main(["lab", str(tmp_path), "--copy-only"]) == 0
    assert first.read_text() == "mine" and second.exists()
    assert f"Kept your {first}" in capsys.readouterr().out
    assert main(["lab", str(first), "--copy-only"]) == 1
    assert first.read_text() == "mine" and capsys.readouterr().err.count("\n") == 1


@thorough
def test_the_wheel_brings_the_whole_course(tmp_path):
    def run(*command):
        subprocess.run(command, cwd=tmp_path, check=True, env=os.environ | {"PATH": path})

    programs = tmp_path / "venv" / ("Scripts" if os.name == "nt" else "bin")
    path = f"{programs}{os.pathsep}{os.environ['PATH']}"
    uv = [sys.executable, "-m", "uv", "-q"]
    run(*uv, "build", "--out-dir", "dist", ROOT)
    run(*uv, "venv", "--python", sys.executable, "venv")
    run(*uv, "pip", "install", "--python", "venv", *tmp_path.glob("dist/*.whl"))
    assert (tmp_path / "venv/etc/jupyter/jupyter_server_config.d/tspkit.json").exists()
    run(programs / "tspkit", "lab", "course", "--copy-only")
    lessons = sorted(tmp_path.glob("course/notebooks/*.ipynb"))
    assert len(lessons) == 13
    run(programs / "python", "-m", "pytest", "-q", "--nbval", *lessons[:2], lessons[-1])
    run(programs / "tspkit", "book", "book")
    assert len(list(tmp_path.glob("book/[01]*.html"))) == 13
