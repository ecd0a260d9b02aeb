"""The loader in every state."""

import base64

from tspkit.board import loader as module
from tspkit.board.loader import Loader
from tspkit.files.bundled import examples


def send(loader, name, content, piece=40):
    for start in range(0, len(content) or 1, piece):
        data = base64.b64encode(content[start : start + piece]).decode()
        loader.act("piece", {"name": name, "start": start, "size": len(content), "data": data})


def test_the_loader():
    loader = Loader()
    assert loader.problem is None and not loader.view["canSolve"]
    assert "Upload a file" in repr(loader.picture())
    send(loader, "", b";<b>;$x$\n<b>;0;1.234\n$x$;5;0")
    assert loader.problem is None and "decimal=" in loader.view["reading"]
    loader.act("option decimal", "2")
    assert loader.problem.costs[0, 1] == 1234 and "2 cities" in repr(loader.picture())
    loader.act("solve")
    assert "A tour of 1239, proved optimal" in loader.view["answer"]
    assert "<b>" not in loader.view["answer"] + loader.view["reading"]

    send(loader, "<i>.csv", "from,to,a,b\nKöln,B,1.5,2\nB,Köln,x,4".encode("cp1252"))
    assert loader.problem is None and not loader.view["answer"]
    assert "&lt;i&gt;.csv: Row 1" in loader.view["reading"]
    loader.act("option columns", "from, to, a")
    assert (
        "Western European" in loader.view["reading"]
        and "1 forbidden arc." in loader.view["reading"]
    )
    loader.act("solve")
    assert "No tour" in loader.view["answer"]

    send(loader, "shops.csv", examples()["deliveries"].read_bytes())
    assert loader.problem.name == "shops" and "first 8 rows" in loader.view["reading"]


def test_a_file_that_is_empty_or_too_large_takes_the_last_problem_off_show(monkeypatch):
    monkeypatch.setattr(module, "MOST_BYTES", 100)
    for content, words in [(b"", "empty"), (b"1" * 101, "101 bytes, and the limit here is 100")]:
        loader = Loader("0 1\n2 0")
        assert loader.problem.n == 2
        send(loader, "new.csv", content)
        assert loader.problem is None and words in loader.view["reading"]
