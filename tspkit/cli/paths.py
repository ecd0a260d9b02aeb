"""Paths as they are typed on a command line."""

import os
from pathlib import Path


def expanded(name: str) -> Path:
    """Expand a leading ~, which a shell leaves alone if it is in quotes, and Windows always does."""
    return Path(os.path.expanduser(name))
