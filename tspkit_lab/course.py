"""A reader's own copy of the course: brought up to date, and never at the cost of an edit."""

import json
import os
import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

from tspkit_lab import clone
from tspkit_lab.editions import FIRST_RELEASE, edition

PARTS = ("notebooks", "data", "docs")
RECORD = ".tspkit-course.json"


class Copy:
    """A copy in a `folder`, with a record of what was put there. An edition is a file's fingerprint.

    `given` has the edition of each file as we copied it, by name. `carried` has that of each file
    that the reader edited in the clone itself, so that the same edit is carried over only once.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.given: dict[str, str] = {}
        self.carried: dict[str, str] = {}
        with suppress(OSError, ValueError, KeyError, TypeError):  # Then whatever differs is kept.
            record = json.loads((folder / RECORD).read_bytes())
            self.given, self.carried = dict(record["given"]), dict(record["carried"])

    def update(self, root: Path) -> Iterator[str]:
        """Copy from the course in `root`, and say what was done."""
        edits = clone.edits(root, "notebooks", "data")
        originals = {name: (root / name).read_bytes() for name in _files(root) if name not in edits}
        originals |= {name: edit.original for name, edit in edits.items() if edit.original}
        originals |= _linked_sources(originals.values())
        new = sum(not os.path.lexists(self.folder / name) for name in originals)

        for name, edit in edits.items():
            was_only_run = edit.original and edition(edit.original) == edition(edit.content)
            if not was_only_run and edition(edit.content) != self.carried.get(name):
                yield self._carry(name, edit)
        for name, content in originals.items():
            yield from self._offer(name, content)
        yield from self._retire(current={*originals, *edits})
        self._write(RECORD, json.dumps({"given": self.given, "carried": self.carried}).encode())

        yield f"Copied {new} {'file' if new == 1 else 'files'} to {self.folder}."
        changed_parts = sorted({name.split("/")[0] for name in edits if edits[name].original})
        if changed_parts:
            yield (
                "The clone has changes of its own, and your copy has all that you wrote. Before a pull, "
                f"clear them with `git checkout HEAD -- {' '.join(changed_parts)}`."
            )

    def _edition(self, name: str) -> str | None:
        """Of the reader's file of this name, if there is one."""
        path = self.folder / name
        return edition(path.read_bytes()) if path.is_file() and not path.is_symlink() else None

    def _may_be_replaced(self, name: str) -> bool:
        """Whether the reader's file is missing, or is still as we gave it."""
        if not os.path.lexists(self.folder / name):
            return True
        if name in self.given:
            return self._edition(name) == self.given[name]
        return self._edition(name) in FIRST_RELEASE

    def _offer(self, name: str, content: bytes) -> Iterator[str]:
        """Give the reader the course's file, unless they have changed their own."""
        path, own, newest = self.folder / name, self._edition(name), edition(content)
        if own == newest:
            self.given[name] = newest
        elif self._may_be_replaced(name):
            self._write(name, content)
            self.given[name] = newest
            if own and path.suffix == ".ipynb":
                yield f"Updated {path}, which you had not changed."
        elif self.given.get(name) == newest:
            yield f"Kept your {path}."
        else:
            yield f"Kept your {path}. To get the course's newer one, rename yours and start again."

    def _carry(self, name: str, edit: clone.Edit) -> str:
        """Bring an edit from the clone. If the copy was changed as well, it gets another name."""
        self.carried[name] = edition(edit.content)
        path = Path(name)
        if self._may_be_replaced(name):
            self.given[name] = edition(edit.original or b"")
        elif self._edition(name) != edition(edit.content):
            names = (path.with_stem(f"{path.stem}-from-the-clone-{k}") for k in count(1))
            path = next(other for other in names if not os.path.lexists(self.folder / other))
        self._write(str(path), edit.content)
        return f"Carried your {name} over to {self.folder / path}."

    def _retire(self, current: Collection[str]) -> Iterator[str]:
        """Remove each lesson that the course has renamed, unless the reader changed or links to it."""
        for path in sorted(self.folder.glob("notebooks/*.ipynb")):
            name = path.relative_to(self.folder).as_posix()
            if name in current or name not in self.given or not self._may_be_replaced(name):
                continue
            others = (other for other in path.parent.glob("*.ipynb") if other != path)
            if not any(path.name.encode() in other.read_bytes() for other in others):
                path.unlink()
                del self.given[name]
                yield f"Removed {path}, which you had not changed. The course has renamed it."

    def _write(self, name: str, content: bytes) -> None:
        """Half a file would be taken for the reader's own next time."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{path.name}.{os.getpid()}")
        draft.write_bytes(content)
        draft.replace(path)


def _linked_sources(contents: Iterable[bytes]) -> dict[str, bytes]:
    """The files of the package that lessons link to. In a copy they are only there to be read."""
    links = {
        link for each in contents for link in re.findall(rb"\]\(\.\./(tspkit/[\w/]+\.py)", each)
    }
    paths = {link.decode(): Path(__file__).parent.parent / link.decode() for link in sorted(links)}
    return {name: path.read_bytes() for name, path in paths.items() if path.is_file()}


def _files(root: Path) -> Iterator[str]:
    for path in sorted(path for part in PARTS for path in (root / part).rglob("*")):
        inside = path.relative_to(root)
        if path.is_file() and not any(name.startswith((".", "__")) for name in inside.parts):
            yield inside.as_posix()
