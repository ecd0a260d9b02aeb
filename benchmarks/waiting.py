"""How long a reader waits: `python benchmarks/waiting.py [PART ...] [--against COMMIT]`.

It times a fresh clone of HEAD, which installs with no cache.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable
from functools import partial
from pathlib import Path

from commits import add_against, cloned

ENVIRONMENT = {k: v for k, v in os.environ.items() if k not in ("TSPKIT_VENV", "PYTHONPATH")}
ENVIRONMENT |= {"PIP_NO_CACHE_DIR": "1", "UV_NO_CACHE": "1"}


def first_lesson(clone: Path) -> None:
    """From `python run.py` until its server hands over lesson 00."""
    port = 18_888
    options = ["--no-browser", "--allow-root", f"--port={port}", "--IdentityProvider.token=timed"]
    address = f"http://127.0.0.1:{port}/api/contents/notebooks/00-tours.ipynb?token=timed"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    command, nowhere = [sys.executable, "run.py", *options], subprocess.DEVNULL
    server = subprocess.Popen(command, cwd=clone, env=ENVIRONMENT, stdout=nowhere, stderr=nowhere)
    try:
        while server.poll() is None:
            try:
                direct.open(address).close()
                return
            except OSError:
                time.sleep(0.1)
        sys.exit(f"run.py failed in {clone}.")
    finally:
        server.terminate()
        server.wait()


def test(clone: Path, *arguments: str) -> None:
    command = [sys.executable, "run.py", "test", "-q", *arguments]
    done = subprocess.run(command, cwd=clone, env=ENVIRONMENT, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stdout[-3000:] + done.stderr)


def prepare(clone: Path) -> None:
    """Install the test tools, and compile them: pip does that as it installs, and uv at first use."""
    test(clone, "--collect-only")
    command = [sys.executable, "-m", "compileall", "-qq", "-j0", ".venv"]
    subprocess.run(command, cwd=clone, env=ENVIRONMENT, capture_output=True)


PARTS: dict[str, tuple[str, Callable[[Path], None]]] = {
    "install": ("From `python run.py` to the first lesson", first_lesson),
    "lessons": ("`python run.py test notebooks`", lambda clone: test(clone, "notebooks")),
    "tests": ("`python run.py test`", test),
}


def seconds(work: Callable[[], None]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(PARTS), help=", ".join(PARTS))
    add_against(parser)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        commits = filter(None, ["HEAD", arguments.against])
        clones = {name: cloned(Path(scratch, str(k)), name) for k, name in enumerate(commits)}
        for part in arguments.parts:
            words, work = PARTS[part]
            for commit, clone in clones.items():
                if part != "install":
                    prepare(clone)
                print(f"{words}, at {commit}: {seconds(partial(work, clone)):.0f} s", flush=True)
