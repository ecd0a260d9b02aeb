"""The files that a page needs in order to run Python, made from the packages that were fetched."""

import io
import json
import re
import tarfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

from tspkit.files.bundled import bundled

PACKAGE = Path(__file__).resolve().parents[2]
PYODIDE = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip"]
WHEELS = ("numpy", "networkx", "python_calamine")
# A page unpacks these wheels each time that it opens, so what no reader will import is left out.
NEEDLESS = re.compile(r"/(tests|f2py|include|_pyinstaller)/|_tests\.|\.(pyi|pxd|a)$|\.dist-info/")
NOT_FOR_A_PAGE = ("publish", "homework", "cli", "data", "docs", "notebooks")

Files = dict[str, bytes]


def python_files(archives: Mapping[str, Path]) -> Files:
    """Pyodide, with NumPy in one zip file, and in another the libraries that can wait."""
    pyodide = _unpacked(archives["pyodide"])
    files = {name: pyodide[name] for name in PYODIDE}
    # The lock file lists packages that a page could fetch from elsewhere. We offer none.
    lock = json.loads(pyodide["pyodide-lock.json"]) | {"packages": {}}
    files["pyodide-lock.json"] = json.dumps(lock).encode()

    numpy, networkx, calamine = (_unzipped(archives[name]) for name in WHEELS)
    files["numpy.zip"] = _zipped(_needed(numpy))
    files["later.zip"] = _zipped(_needed(networkx | calamine))
    for name, content in (numpy | networkx | calamine).items():
        wheel, _, licence = name.partition(".dist-info/licenses/")
        if licence:
            files[f"licences/{wheel}/{licence}"] = content
    for path in sorted(Path(__file__).with_name("licences").iterdir()):
        files[f"licences/{path.name}"] = path.read_bytes()
    return files


def editor_files(archives: Mapping[str, Path]) -> Files:
    """CodeMirror's modules, each under the name by which the others import it."""
    files = {}
    for name in sorted(archives.keys() - {"pyodide", *WHEELS}):
        package = _unpacked(archives[name])
        about = json.loads(package["package.json"])
        entry = about.get("module") or about["exports"]["import"]
        files[f"editor/{name}.js"] = package[entry.removeprefix("./")]
        files[f"licences/{name}.txt"] = package["LICENSE"]
    return files


def engine() -> bytes:
    """Our own package with its data, as a zip file."""
    files = {}
    for path in sorted(PACKAGE.rglob("*")):
        inside = path.relative_to(PACKAGE)
        if path.suffix in (".py", ".css") and inside.parts[0] not in NOT_FOR_A_PAGE:
            files[f"tspkit/{inside.as_posix()}"] = path.read_bytes()
    for path in sorted(bundled("data").glob("*/*.*")):
        files[f"tspkit/data/{path.parent.name}/{path.name}"] = path.read_bytes()
    return _zipped(files)


def _unpacked(archive: Path) -> Files:
    files = {}
    with tarfile.open(archive) as tar:
        for member in tar:
            if content := tar.extractfile(member):
                files[member.name.removeprefix("package/")] = content.read()
    return files


def _unzipped(wheel: Path) -> Files:
    with zipfile.ZipFile(wheel) as opened:
        return {name: opened.read(name) for name in opened.namelist() if not name.endswith("/")}


def _needed(files: Files) -> Files:
    return {name: content for name, content in files.items() if not NEEDLESS.search(name)}


def _zipped(files: Files) -> bytes:
    """Every entry has the same date, so that the same files always give the same bytes."""
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return saved.getvalue()
