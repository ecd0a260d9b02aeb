"""Putting Python, the editor and our scripts into an export, and the tags that load them."""

import hashlib
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from tspkit.board.page import SCRIPT, json_script
from tspkit.publish.live import downloads, runtime
from tspkit.publish.live.compiling import compiled
from tspkit.publish.site import Site

WEB = Path(__file__).with_name("web")
AT_THE_ROOT = "offline.js"  # A service worker serves only the folder that it stands in.
# These are fetched before Python can start, so they are what the progress bar measures.
FIRST_NEEDED = ("pyodide.asm.wasm", "python_stdlib.zip", "numpy.zip", "tspkit.zip")


class Live:
    """The files that let an export's pages run Python. Making one adds them to the site.

    Borrowed files, such as Pyodide, go in one folder, and ours go in another. Each folder is named
    by a checksum of its contents, so a browser may keep it for ever.
    """

    def __init__(self, site: Site, borrowed: runtime.Files, engine: bytes) -> None:
        self.site = site
        ours = {path.name: path.read_bytes() for path in sorted(WEB.iterdir())}
        ours |= {"board.js": SCRIPT.encode(), "tspkit.zip": engine}
        site.files[AT_THE_ROOT] = ours.pop(AT_THE_ROOT)
        self.borrowed_folder = self._add("python", borrowed)
        self.our_folder = self._add("live", ours)
        self.first_bytes = sum(len((borrowed | ours)[name]) for name in FIRST_NEEDED)
        modules = [name for name in borrowed if name.startswith("editor/")]
        self.imports = {
            name.removeprefix("editor/").removesuffix(".js"): f"./{self.borrowed_folder}/{name}"
            for name in modules
        }

    def _add(self, parent: str, files: runtime.Files) -> str:
        """Put these files in a folder under `parent` that is named by their checksums, and return it."""
        listing = json.dumps({name: _checksum(content) for name, content in files.items()})
        folder = f"{parent}/{_checksum(listing.encode())}"
        self.site.files |= {f"{folder}/{name}": content for name, content in files.items()}
        return folder

    def head(self, script: str, **settings: Any) -> str:
        """The tags for a page. `script` is the module that runs it, and is given the `settings`."""
        settings |= {"script": script, "python": self.borrowed_folder, "bytes": self.first_bytes}
        return (
            json_script({"imports": self.imports}, type="importmap")
            + json_script(settings, type="application/json", id="tspkit-live")
            + f'<link rel="stylesheet" href="{self.our_folder}/live.css">'
            + f'<script async src="{self.our_folder}/boot.js"></script>'
        )

    def list_the_files(self) -> None:
        """Call this last. The service worker keeps a copy of every file that it lists.

        The notebooks are large, and few readers download one, so a phone is spared them.
        """
        names = [
            name
            for name in self.site.files
            if not name.startswith((".", "notebooks/")) and "/licences/" not in name
        ]
        listing = {name: _checksum(self.site.files[name]) for name in names}
        self.site.files["files.json"] = json.dumps(listing).encode()


def made_live(site: Site, report: Callable[[str], object]) -> Live | None:
    """Add Python to the site. If its packages cannot be fetched, warn and return None."""
    try:
        archives = downloads.packages(report)
    except downloads.Unavailable as cause:
        site.warn(
            f"This export has no Python in it, so its boards step but take no edits. {cause} Then "
            "export it again."
        )
        return None

    files = runtime.python_files(archives) | runtime.editor_files(archives)
    files["tspkit.zip"] = runtime.engine()
    try:
        files |= compiled(files, report)
    except downloads.Unavailable as cause:
        site.warn(
            f"Python will take longer to start in these pages, as it was not compiled. {cause}"
        )
    engine = files.pop("tspkit.zip")
    return Live(site, files, engine)


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]
