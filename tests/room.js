// What the room sees at one stop of a deck, and what is wrong with it. room.py runs these in the page.

const LEAST = 20; // Pixels, of any letter that the audience must read.
const PRESENTERS = ".tb-bar, .tb-tools, .tb-steps > :not(.tb-status), .what-if, mjx-container, style";

// `boxes` make up a slide. A figure is an image, so its letters are taken to be `letter` pixels
// before it is magnified. test_decks.py checks that none is smaller.
function faultsOf(boxes, { right, bottom }, letter) {
  const faults = new Set();
  const all = (css) => boxes.flatMap((box) => [...box.querySelectorAll(css)]).filter((x) => x.checkVisibility());
  const measure = (size, what) => size < LEAST - 0.01 && faults.add(`${what} at ${size.toFixed(1)} px`);

  for (const element of all("*")) {
    const hasWords = [...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.data.trim());
    if (!hasWords || element.closest(PRESENTERS)) continue;
    const svg = element.ownerSVGElement;
    const scale = svg ? svg.getBoundingClientRect().width / svg.viewBox.baseVal.width : element.currentCSSZoom;
    const what = element.closest(".tb-panes") ? "the board" : `"${element.textContent.slice(0, 20)}"`;
    measure(parseFloat(getComputedStyle(element).fontSize) * scale, what);
  }
  for (const image of all("img[width]").filter((x) => !x.closest(".title"))) {
    const width = Number(image.getAttribute("width"));
    const height = (width * image.naturalHeight) / image.naturalWidth;
    const scale = Math.min(image.clientWidth / width, image.clientHeight / height);
    measure(letter * scale, `a figure of ${width}x${Math.round(height)} in ${image.clientWidth}x${image.clientHeight}`);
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
  if (/\b(draw|beside|Explorer)\(/.test(code)) faults.add("plumbing shows");
  return [...faults];
}

// What is seen is the words in sight, and the markup of any picture or board.
function sightOf(boxes) {
  const heading = boxes.map((box) => box.querySelector("h1, h2")).find(Boolean);
  const drawn = (box) => [...box.querySelectorAll("img, .tb-panes")].map((x) => x.outerHTML.length);
  return { heading: heading?.textContent.replace("¶", "") ?? "", seen: boxes.map((box) => box.innerText + drawn(box)).join() };
}

export async function exported(letter) {
  const sheet = Reveal.getCurrentSlide().querySelector(".sheet");
  await Promise.all([...sheet.querySelectorAll("img")].map((image) => image.decode()));
  const boxes = [...sheet.querySelectorAll(":scope > :not(.board-place), :scope > .board-place > *")];
  return {
    ...sightOf(boxes.filter((box) => !box.matches(".fragment:not(.visible)"))),
    faults: faultsOf(boxes, { right: 1280, bottom: 696 }, letter),
    isLast: Reveal.isLastSlide() && !Reveal.availableFragments().next,
  };
}

export async function live(letter) {
  const frame = () => new Promise(requestAnimationFrame);
  const boxes = () => [...document.querySelectorAll(".jp-deck-mod-onscreen.jp-deck-mod-visible")];
  await new Promise((done) => setTimeout(done, 60));
  do await frame();
  while (boxes().some((box) => box.querySelector("[aria-busy=true]")));
  await frame();
  const cells = jupyterapp.shell.currentWidget.content.widgets;
  const isShown = (cell) => !["notes", "skip"].includes(cell.model.getMetadata("slideshow")?.slide_type);
  return {
    ...sightOf(boxes()),
    faults: faultsOf(boxes(), { right: innerWidth, bottom: innerHeight }, letter),
    isLast: boxes().includes(cells.findLast(isShown).node),
  };
}
