"""The large libraries, which are imported on first use and may be missing, as in a web page."""

import sys
from importlib.util import find_spec

# The name to install, where it is not the name to import.
PACKAGES = {
    "highspy": "HiGHS (the package highspy)",
    "PIL": "pillow",
    "python_calamine": "python-calamine",
    "resvg_py": "resvg-py",
}


def installed(*modules: str) -> bool:
    """Whether all of these could be imported. None of them is loaded to find out."""
    for module in modules:
        found = sys.modules[module] if module in sys.modules else find_spec(module)
        if found is None:
            return False
    return True


def require(*modules: str, purpose: str) -> None:
    """Call this before importing a large library, so that its absence is explained."""
    for module in modules:
        if not installed(module):
            package = PACKAGES.get(module, module)
            raise ModuleNotFoundError(
                f"{purpose} needs {package}, which is not installed here.", name=module
            )
