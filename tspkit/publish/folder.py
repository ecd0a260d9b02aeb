"""Writing an export into a folder: whole or not at all, and without harm to anybody else's files."""

import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

from tspkit.core.errors import InputError

FORMAT = 1  # Of the record of what an export wrote.


def write_export(
    files: Mapping[str, bytes],
    folder: Path,
    kind: str,
    *,
    overwrite: bool,
    unrecorded: Callable[[Path], list[str]] = lambda folder: [],
) -> list[str]:
    """Returns the names of the stale files that were removed.

    A file is stale if an earlier export of this `kind` wrote it, nobody has changed it since, and
    this export has no such file. `unrecorded` finds those of releases that kept no record.
    """
    record_name = f".tspkit-{kind}.json"
    earlier = (
        _recorded(folder, record_name) if (folder / record_name).exists() else unrecorded(folder)
    )
    stale = [name for name in earlier if name not in files]
    changed = {
        name: content for name, content in files.items() if not _holds(folder / name, content)
    }
    _check_the_way(folder, list(changed), stale, overwrite=overwrite)

    checksums = {name: _checksum(content) for name, content in files.items()}
    changed[record_name] = json.dumps({"format": FORMAT, "files": checksums}, indent=0).encode()
    try:
        _swap(folder, changed, stale)
    except OSError as error:
        raise InputError(
            f"{folder} could not be written ({error.strerror or error}), so it is as it was."
        ) from None
    return stale


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.read_bytes() == content


def _recorded(folder: Path, record_name: str) -> list[str]:
    """The files of the last export that are still as it wrote them. A damaged record names none."""
    with suppress(ValueError, KeyError, TypeError, AttributeError):
        checksums = json.loads((folder / record_name).read_bytes())["files"]
        return [
            name
            for name, checksum in checksums.items()
            if _is_inside(folder, name) and _checksum((folder / name).read_bytes()) == checksum
        ]
    return []


def _is_inside(folder: Path, name: str) -> bool:
    path = folder / name
    return path.is_file() and path.resolve().is_relative_to(folder.resolve())


def _check_the_way(folder: Path, names: list[str], stale: list[str], *, overwrite: bool) -> None:
    """Raise InputError if writing `names`, or removing `stale`, is impossible or needs --overwrite."""
    for path in (folder / name for name in names):
        if path.is_dir():
            raise InputError(
                f"{path} is a folder, where a file must go. Move it, or use another OUT."
            )
        if os.path.lexists(path) and not overwrite:
            raise InputError(f"{path} exists and differs. Use another folder, or --overwrite.")
    if stale and not overwrite:
        raise InputError(
            f"{folder / stale[0]} is from an earlier export, and is no part of this one. Use another "
            "folder, or --overwrite to remove it."
        )


def _swap(folder: Path, new: Mapping[str, bytes], stale: list[str]) -> None:
    """Put the `new` files into the folder and remove the `stale` ones, or else change nothing.

    The new files are first written into a draft folder, and the old ones are moved into it. So the
    folder itself changes only by renaming, which can be undone if anything fails.
    """
    made: list[Path] = []  # Folders.
    moved: list[tuple[Path, Path]] = []

    def move(source: Path, target: Path) -> None:
        _make_folder(target.parent, made)
        moved.append((source, target))
        source.replace(target)

    _make_folder(folder, made)
    draft = Path(tempfile.mkdtemp(prefix=".tspkit-draft-", dir=folder))
    try:
        for k, content in enumerate(new.values()):
            (draft / f"new-{k}").write_bytes(content)
        for k, name in enumerate([*new, *stale]):
            if os.path.lexists(folder / name):
                move(folder / name, draft / f"old-{k}")
            if name in new:
                move(draft / f"new-{k}", folder / name)
    except BaseException:
        _move_back(moved)
        # If a file could not be put back, this line is not reached, and the file is kept.
        shutil.rmtree(draft)
        _remove_if_empty(made[::-1])
        raise
    shutil.rmtree(draft, ignore_errors=True)
    for name in stale:
        subfolders = PurePosixPath(name).parents[:-1]  # The last parent is the folder itself.
        _remove_if_empty([folder / subfolder for subfolder in subfolders])


def _move_back(moved: list[tuple[Path, Path]]) -> None:
    """Undo these moves, latest first. If a source is still there, its move never happened."""
    for source, target in reversed(moved):
        if not os.path.lexists(source):
            target.replace(source)


def _make_folder(folder: Path, made: list[Path]) -> None:
    """Make a folder and any missing parents. Add each to `made`, so that a failure can remove them."""
    if not folder.is_dir():
        _make_folder(folder.parent, made)
        folder.mkdir()
        made.append(folder)


def _remove_if_empty(folders: list[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()
