"""Getting Python for the page, and previewing an export."""

import hashlib
import json
import threading
import urllib.request
from pathlib import Path

import nbformat
import pytest

from tspkit import InputError
from tspkit.cli.main import main
from tspkit.publish.live import downloads, runtime
from tspkit.publish.serving import server_for


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("TSPKIT_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_without_npm_the_book_is_written_and_says_what_is_missing(
    cache, tmp_path, monkeypatch, capsys
):
    monkeypatch.setenv("PATH", str(tmp_path))
    cells = [nbformat.v4.new_markdown_cell("# Mine")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "mine.ipynb")
    assert main(["book", str(tmp_path / "out"), "--notebooks", str(tmp_path)]) == 0
    assert "Install Node.js" in capsys.readouterr().err
    assert "has no Python in it" in (tmp_path / "out" / "index.html").read_text("utf-8")
    assert not (tmp_path / "out" / "python").exists()


def test_only_what_has_the_pinned_checksum_is_used_and_it_is_fetched_once(
    cache, tmp_path, monkeypatch
):
    pin = {"version": "1", "sha256": hashlib.sha256(b"right").hexdigest()}
    (tmp_path / "pins.json").write_text(json.dumps({"pip": {"wheel": pin}}))
    monkeypatch.setattr(downloads, "PINS", tmp_path / "pins.json")
    arrivals = [b"wrong", b"right", b"right"]

    def pip(_tool, command):
        Path(command[command.index("--dest") + 1], "wheel.whl").write_bytes(arrivals.pop(0))

    monkeypatch.setattr(downloads, "_run", pip)
    with pytest.raises(downloads.Unavailable, match="wheel 1 does not have the checksum"):
        downloads.packages(print)
    assert list(cache.iterdir()) == []
    for _ in range(2):
        assert (kept := downloads.packages(print)["wheel"]).read_bytes() == b"right"
    assert len(arrivals) == 1
    kept.write_bytes(b"damaged")
    assert downloads.packages(print)["wheel"].read_bytes() == b"right"


@pytest.mark.usefixtures("runtime")
def test_whatever_is_borrowed_comes_with_its_licence():
    archives = downloads.packages(print)
    files = runtime.python_files(archives) | runtime.editor_files(archives)
    licences = " ".join(name for name in files if name.startswith("licences/"))
    assert all(name in licences for name in [*archives.keys() - {"pyodide"}, "MPL-2.0", "Python"])


def test_a_preview_is_on_loopback_and_a_bad_port_is_named(tmp_path):
    (tmp_path / "a.mjs").write_text("export {}")
    with server_for(tmp_path, 0) as server:
        address, port = server.server_address
        threading.Thread(target=server.handle_request, daemon=True).start()
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://127.0.0.1:{port}/a.mjs") as reply:
            assert (address, reply.headers["Content-Type"]) == ("127.0.0.1", "text/javascript")
    with pytest.raises(InputError, match="Port 70000 cannot be used"):
        server_for(tmp_path, 70000)
