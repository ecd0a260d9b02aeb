"""A reader's own copy of the course: brought up to date, and never at the cost of an edit."""

import json
import os
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

from tspkit_lab import clone
from tspkit_lab.editions import FIRST_RELEASE, edition

PARTS = ("notebooks", "data", "docs")
RECORD = ".tspkit-course.json"


class Copy:
    """`given` has the edition of each file as it was copied, and `carried` that of each edit."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.given: dict[str, str] = {}
        self.carried: dict[str, str] = {}
        with suppress(OSError, ValueError, KeyError, TypeError):  # Then whatever differs is kept.
            record = json.loads((folder / RECORD).read_bytes())
            self.given, self.carried = dict(record["given"]), dict(record["carried"])

    def update(self, root: Path) -> Iterator[str]:
        """Copy from the course in `root`, and say what was done."""
        edits = clone.edits(root, *PARTS[:2])
        originals = {name: (root / name).read_bytes() for name in _files(root) if name not in edits}
        originals |= {name: original for name, (_, original) in edits.items() if original}
        new = sum(not os.path.lexists(self.folder / name) for name in originals)
        for name, (content, original) in edits.items():
            if edition(content) not in (self.carried.get(name), original and edition(original)):
                yield self._carry(name, content, original)
        for name, content in originals.items():
            yield from self._offer(name, content)
        self._write(RECORD, json.dumps({"given": self.given, "carried": self.carried}).encode())
        yield f"Copied {new} file{'s' * (new != 1)} to {self.folder}."
        if changed := sorted({name.split("/")[0] for name in edits if edits[name][1]}):
            yield (
                "The clone has changes of its own, and your copy has all that you wrote. Before a pull, "
                f"clear them with `git checkout HEAD -- {' '.join(changed)}`."
            )

    def _edition(self, name: str) -> str | None:
        path = self.folder / name
        return edition(path.read_bytes()) if path.is_file() and not path.is_symlink() else None

    def _untouched(self, name: str, own: str | None) -> bool:
        if not os.path.lexists(self.folder / name):
            return True
        return own == self.given[name] if name in self.given else own in FIRST_RELEASE

    def _offer(self, name: str, content: bytes) -> Iterator[str]:
        path, own, newest = self.folder / name, self._edition(name), edition(content)
        if own == newest:
            self.given[name] = newest
        elif self._untouched(name, own):
            self._write(name, content)
            self.given[name] = newest
            if own and path.suffix == ".ipynb":
                yield f"Updated {path}, which you had not changed."
        elif self.given.get(name) == newest:
            yield f"Kept your {path}."
        else:
            yield f"Kept your {path}. To get the course's newer one, rename yours and start again."

    def _carry(self, name: str, content: bytes, original: bytes | None) -> str:
        self.carried[name], path = edition(content), Path(name)
        if self._untouched(name, own := self._edition(name)):
            self.given[name] = edition(original or b"")
        elif own != edition(content):  # It has been changed in both places.
            names = (path.with_stem(f"{path.stem}-from-the-clone-{k}") for k in count(1))
            path = next(other for other in names if not os.path.lexists(self.folder / other))
        self._write(str(path), content)
        return f"Carried your {name} over to {self.folder / path}."

    def _write(self, name: str, content: bytes) -> None:
        """Half a file would be taken for the reader's own next time."""
        (path := self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (draft := path.with_name(f".{path.name}.{os.getpid()}")).write_bytes(content)
        draft.replace(path)


def _files(root: Path) -> Iterator[str]:
    for path in sorted(path for part in PARTS for path in (root / part).rglob("*")):
        inside = path.relative_to(root)
        if path.is_file() and not any(name.startswith((".", "__")) for name in inside.parts):
            yield inside.as_posix()
