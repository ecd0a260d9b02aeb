"""How large a file may be. Each limit is checked before the memory is taken."""

from tspkit.core.errors import InputError

MAX_CITIES = 5_000  # Their matrix takes 200 MB.
MAX_CELLS = 26_000_000  # That matrix with its labels, or a list of 8 million arcs.
MAX_BYTES = 700_000_000  # Room for every digit of that matrix.
MAX_UNPACKED = 200_000_000  # Of a gzip file, which may be a thousand times smaller.
MAX_CONTAINERS = 200_000  # The lists and objects of JSON, each of which takes hundreds of bytes.


class TooLarge(InputError):
    """A limit is passed. If the start of a file passes one, so does the file."""


def check_unpacked(count: int) -> None:
    if count > MAX_UNPACKED:
        raise TooLarge(f"It unpacks to more than {MAX_UNPACKED:,} bytes, which is the limit.")


def check_marks(data: bytes) -> None:
    """Refuse a file with too many lines or, if it is JSON, too many brackets or commas.

    Those marks can be counted in the raw bytes, before any memory is spent on decoding them.
    """
    check_cells(data.count(b"\n"))
    if data[:2000].lstrip(b"\xef\xbb\xbf \t\r\n").startswith((b"[", b"{")):
        if data.count(b"[") + data.count(b"{") > MAX_CONTAINERS:
            raise TooLarge(
                f"It has more than {MAX_CONTAINERS:,} lists and objects, which is the limit."
            )
        check_cells(data.count(b","))


def check_cities(count: int) -> None:
    if count > MAX_CITIES:
        raise TooLarge(f"There are {count:,} cities or more, and the limit is {MAX_CITIES:,}.")


def check_bytes(count: int) -> None:
    if count > MAX_BYTES:
        raise TooLarge(f"It holds {count:,} bytes, and the limit is {MAX_BYTES:,}.")


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise TooLarge(f"The table has more than {MAX_CELLS:,} cells, which is the limit.")
