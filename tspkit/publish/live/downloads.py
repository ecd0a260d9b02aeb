"""Getting Pyodide, its wheels and the editor, through the user's own npm and pip.

pins.json has each package's version and checksum. What has been fetched once is kept in a cache.
"""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

import platformdirs

from tspkit.core.text import plural

PINS = Path(__file__).with_name("pins.json")
FOR_PYODIDE = ["--platform=pyemscripten_2026_0_wasm32", "--python-version=3.14"]
MOST_SECONDS = 300


class Unavailable(Exception):
    """Its message says what is missing, and how to get it."""


def cache_folder() -> Path:
    return Path(os.environ.get("TSPKIT_CACHE") or platformdirs.user_cache_dir("tspkit"))


def packages(report: Callable[[str], object]) -> dict[str, Path]:
    """The archive of each package, by name. Every one has been checked against its pin."""
    cache = cache_folder()
    found: dict[str, Path] = {}
    for tool, pins in json.loads(PINS.read_bytes()).items():
        paths = {name: cache / pin["sha256"] for name, pin in pins.items()}
        missing = {name: pins[name] for name, path in paths.items() if _checksum(path) != path.name}
        if missing:
            report(f"Fetching {plural(len(missing), 'package')} with {tool}. This is done once.")
            _fetch(tool, missing, cache)
        found |= paths
    return found


def _checksum(path: Path) -> str | None:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None


def _fetch(tool: str, pins: dict[str, dict[str, str]], cache: Path) -> None:
    versions = {name: pin["version"] for name, pin in pins.items()}
    try:
        cache.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=cache) as scratch:
            _run(tool, _npm(versions, scratch) if tool == "npm" else _pip(versions, scratch))
            arrived = {_checksum(path): path for path in Path(scratch).iterdir()}
            for name, pin in pins.items():
                if pin["sha256"] not in arrived:
                    raise Unavailable(
                        f"What {tool} fetched for {name} {pin['version']} does not have the checksum "
                        f"that we pinned, so it was not used. Check which mirror {tool} is set to."
                    )
                arrived[pin["sha256"]].replace(cache / pin["sha256"])
    except OSError as error:
        raise Unavailable(
            f"The cache {cache} cannot be written ({error.strerror}). Set TSPKIT_CACHE to a folder "
            "that can."
        ) from None


def _npm(versions: dict[str, str], folder: str) -> list[str]:
    npm = shutil.which("npm")
    if npm is None:
        raise Unavailable(
            "npm was not found, and Python for the page is fetched with it. Install Node.js, which "
            "brings npm."
        )
    wanted = [f"{name}@{version}" for name, version in versions.items()]
    options = ["--ignore-scripts", "--fetch-retries=1", "--loglevel=error"]
    return [npm, "pack", *options, "--pack-destination", folder, *wanted]


def _pip(versions: dict[str, str], folder: str) -> list[str]:
    """An environment that uv made has no pip of its own, so any other will do."""
    other_pip = shutil.which("pip") or shutil.which("pip3")
    if find_spec("pip"):
        pip = [sys.executable, "-m", "pip"]
    elif other_pip:
        pip = [other_pip]
    else:
        raise Unavailable("pip was not found. Install it with `python -m ensurepip`.")
    wanted = [f"{name}=={version}" for name, version in versions.items()]
    options = ["--no-deps", "--only-binary=:all:", "--retries=1", "--disable-pip-version-check"]
    return [*pip, "download", *options, *FOR_PYODIDE, "--dest", folder, *wanted]


def _run(tool: str, command: list[str]) -> None:
    advice = f"Check that {tool} can reach its packages from this machine."
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=MOST_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise Unavailable(f"{tool} did not finish in {MOST_SECONDS} seconds. {advice}") from None
    except OSError as error:
        raise Unavailable(f"{tool} could not be started: {error.strerror}.") from None
    if done.returncode:
        said = " ".join(done.stderr.decode(errors="replace").split())[:300]
        raise Unavailable(f"{tool} could not fetch them, and said: {said} {advice}")
