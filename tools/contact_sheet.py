"""See whole decks at once: `python tools/contact_sheet.py [--live] OUT [NN ...]`.

Writes OUT/NN-K.png, twelve slides to a sheet with every click made, and lists the slides that misfit.
`--live` presents them in JupyterLab, in place of exporting them.
"""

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

ROOT = Path(__file__).resolve().parent.parent
DECKS = ROOT / "notebooks" / "slides"
ACROSS, DOWN, SIZE = 3, 4, (640, 360)
Shots = Iterator[tuple[str, list[bytes]]]


def exported(page: Any, lessons: list[Path], scratch: Path) -> Shots:
    for path in lessons:
        shutil.copy(path, scratch)
    slides(scratch, lambda _: None).write(scratch)
    for path in lessons:
        chromium.open_deck(page, scratch / f"{path.stem}.html")
        page.add_style_tag(content=".fragment { transition: none !important }")
        print(path.stem, *page.evaluate(chromium.MISFITS), sep="\n  ")
        shots = []
        for k in range(page.evaluate("Reveal.getTotalSlides()")):
            page.evaluate(f"Reveal.slide({k}, 0, 99)")
            shots.append(page.screenshot())
        yield path.stem, shots


def live(page: Any, lessons: list[Path], scratch: Path) -> Shots:
    with chromium.jupyterlab(scratch) as server:
        for path in lessons:
            print(path.stem, flush=True)
            shots = []
            chromium.run_lesson(page, server, f"slides/{path.name}")
            page.wait_for_function(chromium.RAN, timeout=300_000)
            for k, faults in enumerate(chromium.live_slides(page), start=1):
                shots.append(page.screenshot())
                if faults:
                    print(f"  {k}:", *faults)
            yield path.stem, shots


def write_sheets(out: Path, name: str, shots: list[bytes]) -> None:
    for first in range(0, len(shots), ACROSS * DOWN):
        sheet = Image.new("RGB", (ACROSS * (SIZE[0] + 6), DOWN * (SIZE[1] + 6)), "grey")
        for k, shot in enumerate(shots[first : first + ACROSS * DOWN]):
            corner = k % ACROSS * (SIZE[0] + 6), k // ACROSS * (SIZE[1] + 6)
            sheet.paste(Image.open(io.BytesIO(shot)).resize(SIZE), corner)
        sheet.save(out / f"{name.split('-')[0]}-{first // (ACROSS * DOWN) + 1}.png")


if __name__ == "__main__":
    sys.path.insert(0, str(ROOT / "tests"))
    chromium = importlib.import_module("chromium")
    folder, *numbers = (word for word in sys.argv[1:] if word != "--live")
    Path(folder).mkdir(parents=True, exist_ok=True)
    patterns = [f"{number}-*.ipynb" for number in numbers] or ["*.ipynb"]
    chosen = sorted(path for pattern in patterns for path in DECKS.glob(pattern))
    with (
        tempfile.TemporaryDirectory() as scratch,
        chromium.launched() as browser,
        chromium.offline_page(browser) as page,
    ):
        for deck in (live if "--live" in sys.argv else exported)(page, chosen, Path(scratch)):
            write_sheets(Path(folder), *deck)
        print(*page.errors, sep="\n")
