"""A board in an address: the part after the #, which a browser never sends to the server.

It is the board's stored state, compressed. So it holds data, and nothing in it is ever run.
"""

import base64
import zlib

from tspkit.board.state import State
from tspkit.board.stored import from_json, to_json
from tspkit.core.errors import InputError

PREFIX = "board="
MOST_LETTERS = 8_000  # Mail and chat programs break longer links.
MOST_ROWS = 60
MOST_BYTES = 200_000  # Once it is unpacked.
DAMAGED = "This link is damaged, so its board cannot be opened. Was all of it copied?"


def fragment_of(state: State) -> str:
    """The problem, the method and the step on show. The reader's own moves are left out."""
    too_large = InputError("This problem is too large for a link. Use Save…, and send the file.")
    if state.sheet.size > MOST_ROWS:
        raise too_large
    stored = to_json(state.run_on_show()).encode()
    fragment = PREFIX + base64.urlsafe_b64encode(zlib.compress(stored, 9)).decode().rstrip("=")
    if len(fragment) > MOST_LETTERS or len(stored) > MOST_BYTES:
        raise too_large
    return fragment


def state_in(fragment: str) -> State:
    if len(fragment) > MOST_LETTERS:
        raise InputError(f"This link is longer than {MOST_LETTERS:,} letters, which is the limit.")
    unpacker = zlib.decompressobj()
    try:
        packed = base64.urlsafe_b64decode(fragment.removeprefix(PREFIX) + "==")
        stored = unpacker.decompress(packed, MOST_BYTES).decode()
    except (ValueError, zlib.error):
        raise InputError(DAMAGED) from None
    if not unpacker.eof:  # It was cut short, or unpacks to more than any link that we make.
        raise InputError(DAMAGED)
    state = from_json(stored)
    if state.sheet.size > MOST_ROWS:
        raise InputError(f"This link holds more than {MOST_ROWS} rows, which is the limit.")
    return state
