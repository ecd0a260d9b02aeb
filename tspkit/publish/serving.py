"""Previewing an export from this machine alone."""

from collections.abc import Callable
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from tspkit.core.errors import InputError

USUAL_PORT = 8765  # A browser keeps work by address, so it should be the same each time.


class Handler(SimpleHTTPRequestHandler):
    # Windows may have other types on record, and a browser runs a module only under this one.
    extensions_map = {".js": "text/javascript", ".mjs": "text/javascript", ".svg": "image/svg+xml"}

    def log_message(self, *_: Any) -> None:
        pass


def server_for(folder: Path, port: int) -> ThreadingHTTPServer:
    """It listens on loopback only, so no other machine can reach it."""
    try:
        return ThreadingHTTPServer(("127.0.0.1", port), partial(Handler, directory=str(folder)))
    except (OSError, OverflowError) as error:
        raise InputError(
            f"Port {port} cannot be used ({error}). Give another with --port."
        ) from None


def serve(folder: Path, port: int, report: Callable[[str], object]) -> None:
    with server_for(folder, port) as server:
        report(f"Open http://127.0.0.1:{server.server_port}/ . Ctrl-C here stops the preview.")
        server.serve_forever()
