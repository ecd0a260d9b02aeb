"""A deck as the room sees it at 1280 by 720, exported or live: what is too small, and what spills."""

import contextlib

from chromium import CELLS, command

from tspkit.views.room import SMALLEST_LETTER

# Given the boxes that make up a slide, and its edges, this lists the faults. A figure is an image,
# and test_slides.py checks that no deck's figure has letters smaller than SMALLEST_LETTER.
FAULTS = (
    """(boxes, { right, bottom }) => {
  const LEAST = 20, LETTER = %d, faults = new Set();
  const PRESENTERS = ".tb-bar, .tb-tools, .tb-steps > :not(.tb-status), .what-if, mjx-container, style";
  const all = (css) => boxes.flatMap((box) => [...box.querySelectorAll(css)]).filter((x) => x.checkVisibility());
  const tooSmall = (size, what) => size < LEAST - 0.01 && faults.add(`${what} at ${size.toFixed(1)} px`);

  for (const element of all("*")) {
    const hasWords = [...element.childNodes].some((node) => node.nodeType === 3 && node.data.trim());
    if (!hasWords || element.closest(PRESENTERS)) continue;
    const svg = element.ownerSVGElement;
    const scale = svg ? svg.getBoundingClientRect().width / svg.viewBox.baseVal.width : element.currentCSSZoom;
    const what = element.closest(".tb-panes") ? "the board" : `"${element.textContent.slice(0, 20)}"`;
    tooSmall(parseFloat(getComputedStyle(element).fontSize) * scale, what);
  }
  for (const image of all("img[width]").filter((x) => !x.closest(".title"))) {
    const width = Number(image.getAttribute("width"));
    const height = (width * image.naturalHeight) / image.naturalWidth;
    const scale = Math.min(image.clientWidth / width, image.clientHeight / height);
    const room = `${image.clientWidth}x${image.clientHeight}`;
    tooSmall(LETTER * scale, `a figure of ${width}x${Math.round(height)} in ${room}`);
  }

  const edges = (box) => box.getBoundingClientRect();
  const isOut = (box) => edges(box).top < -1 || edges(box).right > right + 1 || edges(box).bottom > bottom + 1;
  const scrolls = (box) => box.scrollWidth > box.clientWidth + 1;
  if ([...boxes, ...all(".jp-RenderedHTMLCommon, .cm-scroller")].some((x) => isOut(x) || scrolls(x))) faults.add("spills");
  for (const drawing of all(".tb-panes svg")) {
    const [inner, outer] = [edges(drawing), edges(drawing.closest(".tb-panes"))];
    if (inner.bottom > outer.bottom + 4 || inner.right > outer.right + 4) faults.add("a pane spills");
  }
  const code = all(".highlight, .jp-InputArea-editor").map((x) => x.innerText);
  if (/\\b(draw|beside|Explorer)\\(/.test(code)) faults.add("plumbing shows");
  return [...faults];
}"""
    % SMALLEST_LETTER
)  # noqa: UP031

# What is seen is the words in sight, and the markup of any board.
SIGHT = """(boxes) => { const heading = boxes.map((x) => x.querySelector("h1, h2")).find(Boolean);
  const seen = boxes.map((x) => x.innerText + [...x.querySelectorAll("img, .tb-panes")].map((y) => y.outerHTML.length));
  return { heading: heading?.textContent.replace("¶", "") ?? "", seen: seen.join() } }"""

EXPORTED = f"""async () => {{ const sheet = Reveal.getCurrentSlide().querySelector(".sheet");
  await Promise.all([...sheet.querySelectorAll("img")].map((image) => image.decode()));
  const boxes = [...sheet.querySelectorAll(":scope > :not(.board-place), :scope > .board-place > *")];
  const shown = boxes.filter((x) => !x.matches(".fragment:not(.visible)"));
  return {{ ...({SIGHT})(shown), faults: ({FAULTS})(boxes, {{ right: 1280, bottom: 696 }}),
    isLast: Reveal.isLastSlide() && !Reveal.availableFragments().next }} }}"""

LIVE = f"""async () => {{ const frame = () => new Promise(requestAnimationFrame);
  const boxes = () => [...document.querySelectorAll(".jp-deck-mod-onscreen.jp-deck-mod-visible")];
  await new Promise((done) => setTimeout(done, 60));
  do await frame(); while (boxes().some((x) => x.querySelector("[aria-busy=true]")));
  await frame();
  const kinds = {CELLS}.cells.map((cell) => cell.getMetadata("slideshow")?.slide_type);
  const last = kinds.findLastIndex((kind) => kind !== "notes" && kind !== "skip");
  const lastCell = jupyterapp.shell.currentWidget.content.widgets[last].node;
  return {{ ...({SIGHT})(boxes()), faults: ({FAULTS})(boxes(), {{ right: innerWidth, bottom: innerHeight }}),
    isLast: boxes().includes(lastCell) }} }}"""

MOST_CLICKS = 300


def stops(page, look):
    """Click through a deck that is on show. `look` is EXPORTED or LIVE. Yields what each stop shows."""
    before = None
    for _ in range(MOST_CLICKS):
        stop = page.evaluate(look)
        if stop["seen"] == before:  # The machine may only be slow.
            page.wait_for_timeout(1500)
            stop = page.evaluate(look)
        if stop["seen"] == before:
            stop["faults"].append("the click changed nothing")
        yield stop
        if stop["isLast"]:
            return
        before = stop["seen"]
        page.keyboard.press("PageDown")
    raise AssertionError("The clicker never came to the end of the deck.")


def faults_of(all_stops):
    return sorted({f"{stop['heading']}: {fault}" for stop in all_stops for fault in stop["faults"]})


@contextlib.contextmanager
def presenting(page):
    """Start the live deck as the manual says: by the button in the notebook's toolbar."""
    page.locator(".jp-NotebookPanel-toolbar:visible [data-command='deck:toggle']").click()
    page.wait_for_selector("body[data-jp-deck-mode='presenting']", state="attached")
    page.wait_for_selector(".jp-deck-mod-onscreen.jp-deck-mod-visible")
    page.wait_for_timeout(400)  # The deck may yet move to the slide in hand.
    try:
        yield
    finally:
        command(page, "deck:stop")
