"""Writing a file whole or not at all, and over another only when told to."""

import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from tspkit.core.errors import InputError

TAKEN = "{} exists already. Choose another name, or give overwrite=True."


def check_free(path: str | os.PathLike[str], *, overwrite: bool) -> None:
    if not overwrite and os.path.lexists(os.path.expanduser(path)):
        raise InputError(TAKEN.format(path))


def write_whole(
    name: str | os.PathLike[str], text: Iterable[str], encoding: str, *, overwrite: bool
) -> None:
    """The text goes into a draft beside the file, which takes the file's name only when it is whole."""
    path = Path(os.path.expanduser(name))
    check_free(path, overwrite=overwrite)
    try:
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".tspkit-{secrets.token_hex(8)}")
        try:
            with draft.open("x", encoding=encoding, newline="") as file:
                file.writelines(text)
                file.flush()
                os.fsync(file.fileno())
            if not overwrite:
                _claim(draft, target)
            else:
                if target.is_file():
                    shutil.copymode(target, draft)
                draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except FileExistsError:
        raise InputError(TAKEN.format(path)) from None
    except (OSError, ValueError) as error:
        raise InputError(
            f"{path} cannot be written: {getattr(error, 'strerror', error)}."
        ) from None


def _claim(draft: Path, target: Path) -> None:
    """Give the draft the target's name, or raise FileExistsError if that name is taken.

    A link is used because, unlike a rename, it fails if someone else has just taken the name.
    """
    try:
        os.link(draft, target)
    except FileExistsError:
        raise
    except (OSError, AttributeError):  # Memory sticks, some drives and some Pythons have no links.
        target.touch(exist_ok=False)
        draft.replace(target)
