"""Exporting into a folder that may hold somebody's work."""

import errno
import shutil
from pathlib import Path

import nbformat
import pytest
from kinds import ROOT

from tspkit import InputError
from tspkit.cli.main import main
from tspkit.publish.folder import write_export


def test_an_export_replaces_nothing_unasked(tmp_path, capsys):
    cells = [nbformat.v4.new_markdown_cell("# My <lesson>"), nbformat.v4.new_code_cell("1 < 2")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "mine.ipynb")
    command = ["slides", str(tmp_path / "out"), "--notebooks", str(tmp_path), "--no-python"]
    assert main(command) == main(command) == 0
    assert "My &lt;lesson&gt;" in (tmp_path / "out" / "index.html").read_text("utf-8")
    (deck := tmp_path / "out" / "mine.html").write_text("edited")
    assert main(command) == 1 and deck.read_text() == "edited"
    assert "--overwrite" in capsys.readouterr().err
    assert main([*command, "--overwrite"]) == 0 and "<section" in deck.read_text("utf-8")
    for damage in ("", "[]", "{", '{"nbformat": 4}'):
        (tmp_path / "mine.ipynb").write_text(damage)
        assert main(command) == 1 and "mine.ipynb is not a notebook" in capsys.readouterr().err


def contents(folder):
    return {
        str(path.relative_to(folder)): path.is_file() and path.read_bytes()
        for path in folder.rglob("*")
    }


OLD = {"a.html": b"old a", "sub/b.html": b"old b", "gone/c.html": b"old c"}
NEW = {"a.html": b"new a", "sub/b.html": b"new b", "fresh/d.html": b"new d"}


@pytest.mark.parametrize("operation", ["write_bytes", "replace"])
@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
def test_a_failure_at_any_point_leaves_the_old_folder_as_it_was(
    tmp_path, monkeypatch, operation, fault
):
    write_export(OLD, tmp_path, "book", overwrite=False)
    before, real = contents(tmp_path), getattr(Path, operation)
    for failing_call in range(20):
        calls = iter(range(1000))

        def failing(*arguments, calls=calls, failing_call=failing_call):
            if next(calls) == failing_call:
                raise fault
            return real(*arguments)

        with monkeypatch.context() as patch:
            patch.setattr(Path, operation, failing)
            try:
                write_export(NEW, tmp_path, "book", overwrite=True)
                break
            except (InputError, KeyboardInterrupt):
                assert contents(tmp_path) == before
    assert failing_call >= 4 and NEW.items() <= contents(tmp_path).items()
    assert not (tmp_path / "gone").exists()


def test_only_our_own_stale_files_go(tmp_path):
    write_export(OLD | {"edited.html": b"ours"}, tmp_path, "book", overwrite=False)
    write_export({"deck.html": b"a deck"}, tmp_path, "slides", overwrite=False)
    (tmp_path / "edited.html").write_text("the lecturer's")
    (tmp_path / "gone" / "notes.txt").write_text("the lecturer's")
    with pytest.raises(InputError, match="from an earlier export"):
        write_export({"a.html": OLD["a.html"]}, tmp_path, "book", overwrite=False)
    assert write_export(NEW, tmp_path, "book", overwrite=True) == ["gone/c.html"]
    assert {"edited.html", "gone/notes.txt", "deck.html"} <= {
        Path(x).as_posix() for x in contents(tmp_path)
    }


def test_a_record_cannot_name_a_file_outside_its_folder(tmp_path):
    write_export({"../outside.txt": b"x"}, tmp_path / "out", "book", overwrite=False)
    assert write_export(NEW, tmp_path / "out", "book", overwrite=True) == []
    assert (tmp_path / "outside.txt").exists()


def test_the_saved_record_of_an_export_is_still_read(tmp_path):
    shutil.copy(ROOT / "tests" / "saved" / "export-record.json", tmp_path / ".tspkit-book.json")
    (tmp_path / "old.html").write_bytes(b"old")
    assert write_export(NEW, tmp_path, "book", overwrite=True) == ["old.html"]
