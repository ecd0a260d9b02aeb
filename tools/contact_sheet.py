"""See whole decks at once: `python tools/contact_sheet.py [--live] [--every-click] OUT [NN ...]`.

Writes OUT/NN-K.png, twelve slides to a sheet with every click made, and lists what is too small to
read from the back of a room, or spills. `--live` presents the decks in JupyterLab, in place of
exporting them. `--every-click` takes a picture after each click, and not only after a slide's last.
"""

import argparse
import importlib
import io
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PIL import Image

from tspkit.publish.decks.export import slides
from tspkit.publish.folder import write_export

ROOT = Path(__file__).resolve().parent.parent
DECKS = ROOT / "notebooks" / "slides"
ACROSS, DOWN, SIZE = 3, 4, (640, 360)

sys.path.insert(0, str(ROOT / "tests"))
chromium, room = importlib.import_module("chromium"), importlib.import_module("room")

Shown = Iterator[tuple[str, Iterator[Any]]]  # Each deck's name, and its stops.


def exported(page: Any, decks: list[Path], scratch: Path) -> Shown:
    for path in decks:
        shutil.copy(path, scratch)
    site = slides(scratch, lambda _: None, with_python=False)
    write_export(site.files, scratch, "slides", overwrite=False)
    for warning in site.warnings:
        print(warning)
    page.goto((scratch / "index.html").as_uri())
    print(*page.locator("li").all_inner_texts(), sep="\n")
    for path in decks:
        chromium.open_deck(page, scratch / f"{path.stem}.html")
        page.add_style_tag(content=room.NO_FADING)
        yield path.stem, room.stops(page, room.EXPORTED)


def live(page: Any, decks: list[Path], scratch: Path) -> Shown:
    with chromium.jupyterlab(scratch) as server:
        for path in decks:
            chromium.run_lesson(page, server, f"slides/{path.name}")
            page.wait_for_function(chromium.RAN, timeout=300_000)
            with room.presenting(page):
                yield path.stem, room.stops(page, room.LIVE)


def write_sheets(out: Path, name: str, shots: list[bytes]) -> None:
    for first in range(0, len(shots), ACROSS * DOWN):
        sheet = Image.new("RGB", (ACROSS * (SIZE[0] + 6), DOWN * (SIZE[1] + 6)), "grey")
        for k, shot in enumerate(shots[first : first + ACROSS * DOWN]):
            corner = k % ACROSS * (SIZE[0] + 6), k // ACROSS * (SIZE[1] + 6)
            sheet.paste(Image.open(io.BytesIO(shot)).resize(SIZE), corner)
        sheet.save(out / f"{name.split('-')[0]}-{first // (ACROSS * DOWN) + 1}.png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--live", action="store_true")
    parser.add_argument("--every-click", action="store_true")
    parser.add_argument("out", type=Path)
    parser.add_argument("numbers", nargs="*", default=["*"])
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    decks = sorted(path for number in arguments.numbers for path in DECKS.glob(f"{number}-*.ipynb"))
    with (
        tempfile.TemporaryDirectory() as scratch,
        chromium.launched() as browser,
        chromium.offline_page(browser) as page,
    ):
        for name, stops in (live if arguments.live else exported)(page, decks, Path(scratch)):
            seen, shots = [], {}
            for click, stop in enumerate(stops):
                seen.append(stop)
                shots[click if arguments.every_click else stop["heading"]] = page.screenshot()
            print(name, *room.faults_of(seen), sep="\n  ", flush=True)
            write_sheets(arguments.out, name, list(shots.values()))
        print(*page.errors, sep="\n")


if __name__ == "__main__":
    main()
