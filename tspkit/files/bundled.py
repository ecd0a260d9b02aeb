"""The data, manual and notebooks that come with tspkit."""

from pathlib import Path


def bundled(folder: str) -> Path:
    """A wheel has "data", "docs" and "notebooks" inside the package; a checkout has them beside it."""
    package = Path(__file__).resolve().parent.parent
    return package / folder if (package / folder).is_dir() else package.parent / folder


def examples(group: str = "*") -> dict[str, Path]:
    """The problems in data/, or in one of its folders, by name."""
    paths = bundled("data").glob(f"{group}/*.csv")
    return {path.stem: path for path in sorted(paths, key=_by_name_and_number)}


def _by_name_and_number(path: Path) -> tuple[str, int]:
    """So that addobt-9 comes before addobt-10."""
    name = path.stem.rstrip("0123456789")
    return name, int(path.stem.removeprefix(name) or 0)
