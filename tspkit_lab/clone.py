"""What a reader has changed in a clone's own files, as git sees it."""

import json
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from tspkit_lab.stills import keep_stills


class Edit(NamedTuple):
    content: bytes
    original: bytes | None  # None if the reader made the file.


def edits(root: Path, *folders: str) -> dict[str, Edit]:
    """By path. With no git, nothing is known to be edited."""
    if not (root / ".git").exists():
        return {}
    status = _git(root, "status", "--porcelain", "--no-renames", "-z", "-uall", "--", *folders)
    found = {}
    for entry in filter(None, (status or b"").decode(errors="surrogateescape").split("\0")):
        state, name = entry[:2], entry[3:]
        if (root / name).is_file():
            # After `git stash pop` has clashed with an update, git still has the reader's side whole.
            side = _git(root, "show", f":3:{name}") if state == "UU" else None
            content = _reopenable(side or (root / name).read_bytes())
            found[name] = Edit(content, _git(root, "show", f"HEAD:{name}"))
    return found


def _git(root: Path, *arguments: str) -> bytes | None:
    with suppress(OSError, subprocess.CalledProcessError):
        return subprocess.check_output(["git", *arguments], cwd=root, stderr=subprocess.DEVNULL)
    return None


def _reopenable(content: bytes) -> bytes:
    with suppress(ValueError, TypeError, AttributeError):
        if keep_stills(notebook := json.loads(content)):
            return json.dumps(notebook, indent=1).encode()
    return content
