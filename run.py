"""Open your own copy of the course with `python run.py`, or test it with `python run.py test`.

`python run.py edit` opens the originals, for authors. The first run makes an environment in .venv.
Further arguments go to JupyterLab or pytest.
"""

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
DEEPEST = 170  # Letters in the longest path inside the environment.
SIDE_BY_SIDE = ["-nauto", "--maxprocesses=4", "--dist=loadfile", "--no-loadscope-reorder"]


def default_environment(root: Path, *, windows: bool) -> Path:
    """Windows may refuse a path of 260 letters, so a clone that lies deep gets one elsewhere."""
    if windows and len(str(root / ".venv")) + DEEPEST >= 260:
        return Path.home() / ".tspkit" / hashlib.sha256(bytes(root)).hexdigest()[:8]
    return root / ".venv"


WINDOWS = os.name == "nt"
VENV = Path(os.environ.get("TSPKIT_VENV") or default_environment(ROOT, windows=WINDOWS)).resolve()
BIN = VENV / ("Scripts" if WINDOWS else "bin")
PYTHON = BIN / ("python.exe" if WINDOWS else "python")


def start_clean() -> None:
    """pip cannot mend a package that was half written. Only a folder that we marked is emptied."""
    mark = VENV / "tspkit-environment"
    if VENV.exists() and not mark.exists() and any(VENV.iterdir()):
        sys.exit(f"{VENV} was not made by run.py. Move it, or set TSPKIT_VENV to a new folder.")
    VENV.mkdir(parents=True, exist_ok=True)
    mark.touch()
    for entry in set(VENV.iterdir()) - {mark}:
        if entry.is_dir() and not entry.is_symlink():
            shutil.rmtree(entry)
        else:
            entry.unlink()
    subprocess.run([sys.executable, "-m", "venv", VENV], check=True)


def settings_for_uv(pip_config: str) -> dict[str, str]:
    """uv does not read pip's settings, so a mirror, a proxy or a certificate is handed on."""
    pip: dict[str, str] = {}
    for section in ("global", "install", ":env:"):  # As in pip, each overrules those before it.
        pip.update(re.findall(rf"^{section}\.([\w-]+)='(.*)'$", pip_config, re.MULTILINE))
    names = {"index-url": "UV_DEFAULT_INDEX", "proxy": "HTTPS_PROXY", "cert": "SSL_CERT_FILE"}
    names["no-index"] = "UV_OFFLINE"
    return {names[name]: value for name, value in pip.items() if name in names} | dict(os.environ)


def install_with_uv(package: str) -> None:
    pip: list[str | Path] = [PYTHON, "-m", "pip", "--disable-pip-version-check"]
    subprocess.run([*pip, "install", "-q", "--only-binary=uv", "uv"], check=True)
    config = subprocess.run([*pip, "config", "list"], capture_output=True, errors="replace")
    print("[3/3] Installing JupyterLab and the course.", flush=True)
    command: list[str | Path] = [PYTHON, "-m", "uv", "pip", "install", "--python", PYTHON]
    environment = settings_for_uv(config.stdout)
    subprocess.run([*command, "-e", package], cwd=ROOT, env=environment, check=True)


def install(extras: str) -> bool:
    """The stamp is written last, so an interrupted install is never taken for a finished one."""
    stamp = VENV / "tspkit-installed"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    found = stamp.read_text() if stamp.exists() and PYTHON.exists() else ""
    if found in (wanted + extras, wanted + "[dev]"):
        return False
    print(f"[1/3] Preparing {VENV}. This is done once.", flush=True)
    stamp.unlink(missing_ok=True)
    if not found.startswith(wanted):
        start_clean()
    print("[2/3] Fetching uv, a fast installer.", flush=True)
    try:
        install_with_uv(f".{extras}")
    except subprocess.CalledProcessError:
        print("uv cannot work here. Installing with pip, which takes a few minutes.", flush=True)
        start_clean()
        subprocess.run([PYTHON, "-m", "pip", "install", "-e", f".{extras}"], cwd=ROOT, check=True)
    stamp.write_text(wanted + extras)
    return True


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("tspkit needs Python 3.11 or later.")
    task = arguments.pop(0) if arguments[:1] in (["test"], ["edit"]) else "read"
    try:
        fresh = install("[dev]" if task == "test" else "")
    except (subprocess.CalledProcessError, KeyboardInterrupt):
        sys.exit("The install did not finish. Run the same command again to start it afresh.")
    os.environ["PATH"] = os.pathsep.join([str(BIN), os.environ.get("PATH", "")])
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # uv leaves compiling to the first import.
    if fresh:  # The first cell need not wait for that.
        warm_up = "import ipykernel.kernelapp, tspkit.course"
        subprocess.Popen([PYTHON, "-c", warm_up], cwd=ROOT, stderr=subprocess.DEVNULL)
    if task == "test":  # Each core has a process already.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    command = {
        "test": ["pytest", *SIDE_BY_SIDE],
        "edit": ["tspkit_lab", str(ROOT), str(ROOT)],
        "read": ["tspkit_lab", str(ROOT), str(ROOT / "my-course")],
    }[task]
    child = subprocess.Popen([PYTHON, "-m", *command, *arguments], cwd=ROOT)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the child, which decides.
    signal.signal(signal.SIGTERM, lambda *_: child.terminate())
    return child.wait()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
