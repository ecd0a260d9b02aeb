"""Getting at the bytes: a file, a gzip stream or a NumPy array, each within the limits."""

import gzip
import io
import math
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.errors import InputError
from tspkit.files import limits


@contextmanager
def opened(source: Path | bytes) -> Iterator[tuple[Any, int]]:
    """A stream of the content, unpacked if it is gzip, and its size. Nothing is held in memory yet."""
    try:
        with _stream_of(source) as file:
            stream: Any = file
            is_gzip = stream.read(2) == b"\x1f\x8b"
            size = stream.seek(0, os.SEEK_END)
            limits.check_bytes(size)
            if is_gzip:
                stream.seek(0)
                stream = gzip.GzipFile(fileobj=stream)
                size = _unpacked_size(stream)
            stream.seek(0)
            yield stream, size
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"This gzip file is damaged ({error}).") from None
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}.") from None


def _stream_of(source: Path | bytes) -> Any:
    if not isinstance(source, Path):
        return io.BytesIO(source)
    path = Path(os.path.expanduser(source))
    if not path.is_file():  # A pipe or a device might never end.
        raise InputError("This is not a file." if path.exists() else "There is no such file.")
    return path.open("rb")


def _unpacked_size(stream: Any) -> int:
    """Measure a gzip stream by unpacking it a piece at a time, so that little memory is needed."""
    size = 0
    while piece := stream.read(2**22):
        size += len(piece)
        limits.check_unpacked(size)
    return size


def read_array(data: bytes) -> Matrix:
    """A .npy file. Its header is checked first, and nothing in it is ever unpickled."""
    try:
        stream = io.BytesIO(data)
        version = np.lib.format.read_magic(stream)
        read_header = getattr(np.lib.format, f"read_array_header_{min(version[0], 2)}_0")
        shape, _, kind = read_header(stream)
        if kind.kind in "iuf" and len(shape) == 2:
            limits.check_cities(max(shape))
            if math.prod(shape) * kind.itemsize <= len(data):
                return np.asarray(np.load(io.BytesIO(data), allow_pickle=False))
    except InputError:
        raise
    except Exception as error:  # Damage shows as any error of NumPy, ast or tokenize.
        raise InputError(f"This .npy file is damaged ({str(error)[:80]}).") from None
    raise InputError(
        f"This .npy file must hold a whole table of numbers, not {kind} of shape {shape}."
    )
