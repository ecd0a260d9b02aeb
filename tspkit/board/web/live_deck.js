// JupyterLab's live slides: the deck opens on a slide, every click changes what the room sees, and a
// board fits its slide.
import { fitPanes } from "./slide_fit.js";

const CLICKS = { PageDown: 1, PageUp: -1, ArrowRight: 1, ArrowLeft: -1, " ": 1 };
const SETTLED = 150; // Milliseconds that JupyterLab is given to start its deck.
const presenting = () => document.body.dataset.jpDeckMode === "presenting";
const aMoment = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

const notebookOnShow = () => document.querySelector(".jp-NotebookPanel:not(.lm-mod-hidden)");
const cellsThatAre = (selector = "") => [...(notebookOnShow()?.querySelectorAll(`.jp-Cell${selector}`) ?? [])];
const activeCell = () => cellsThatAre(".jp-mod-active")[0];
const cellsInSight = () => cellsThatAre(".jp-deck-mod-onscreen.jp-deck-mod-visible");

// JupyterLab makes a cell the active one when the focus enters it.
const activate = (cell) => cell?.dispatchEvent(new FocusEvent("focusin", { bubbles: true }));

// From a note, JupyterLab's deck opens on a white screen. We go back to the note's slide.
async function openOnASlide(inHand) {
  await aMoment(SETTLED);
  const cells = cellsThatAre();
  // The first board may have been drawn, and this script loaded, only after the deck started.
  let position = cells.indexOf(inHand ?? activeCell());
  // Run All leaves the last cell active, and the lecture then starts at the title.
  if (position < 0 || position === cells.length - 1) position = 0;
  for (; position >= 0 && presenting(); position -= 1) {
    activate(cells[position]);
    await aMoment(30);
    if (cellsInSight().includes(cells[position])) break;
  }
  activate(cellsInSight()[0]); // The slide's heading, so that no answer is on show yet.
  await aMoment(30);
  activeCell()?.focus({ preventScroll: true });
}

// The deck stops at every cell, even one that came with its slide. Go on until something changes.
async function turn(way) {
  const before = cellsInSight();
  const isUnchanged = () => cellsInSight().length === before.length && before.every((cell) => cellsInSight().includes(cell));
  let from;
  do {
    from = activeCell();
    from.focus({ preventScroll: true });
    // The space bar is the deck's one key for both answers and slides.
    const space = { key: " ", code: "Space", keyCode: 32, shiftKey: way < 0, bubbles: true, cancelable: true };
    from.dispatchEvent(new KeyboardEvent("keydown", space));
    // JupyterLab acts on a key a little later. At either end of the deck, it does nothing.
    for (let waits = 0; waits < 30 && activeCell() === from; waits += 1) await aMoment(10);
  } while (presenting() && activeCell() !== from && isUnchanged());
}

// A board steps through its stops before the slide moves on.
function click(way) {
  const boards = cellsInSight().map((cell) => cell.querySelector(".tspkit-board[data-mode=watch]")?.board);
  const board = boards.find(Boolean);
  const ahead = board?.view.stops?.filter((stop) => (stop - board.stepper.index) * way > 0) ?? [];
  return ahead.length ? board.stepper.go(ahead.at(way > 0 ? 0 : -1)) : turn(way);
}

function watchTheDeck() {
  let inHand; // The cell that was active just before the deck started.
  let clicks = Promise.resolve(); // A quick second click waits for the first.

  function onKey(event) {
    const { key, target, isTrusted, shiftKey, ctrlKey, metaKey, altKey } = event;
    if (!presenting() || !isTrusted || !CLICKS[key] || ctrlKey || metaKey || altKey) return;
    // On the board and in an editor, arrows and the space bar keep their meanings.
    const isOurs = key.startsWith("Page") || !target.closest(".tspkit-board, .cm-editor, input, button");
    if (!isOurs || !cellsInSight().length) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    clicks = clicks.then(() => click(shiftKey ? -1 : CLICKS[key])).catch(reportError);
  }

  addEventListener("keydown", onKey, true);
  for (const name of ["keydown", "pointerdown"]) {
    addEventListener(name, () => (inHand = presenting() ? inHand : activeCell()), true);
  }
  const onStart = () => presenting() && openOnASlide(inHand);
  new MutationObserver(onStart).observe(document.body, { attributeFilter: ["data-jp-deck-mode"] });
  onStart(); // A board that was out of sight is first drawn when the deck has started.
}

// Words keep the most room that they have needed, so that the panes stay where they are.
function fit(root, room) {
  const words = root.querySelector(".tb-words");
  if (root.fittedTo !== room.clientWidth) root.style.removeProperty("--words"); // They wrap anew.
  root.fittedTo = room.clientWidth;
  root.style.setProperty("--words", `${words.offsetHeight}px`);
  fitPanes(root, room.clientWidth - 4, room.clientHeight - words.offsetHeight - 4);
}

export function joinLiveDeck(root) {
  // Each board has its own copy of this module, and one watch must serve them all.
  if (!window.tspkitWatchesTheDeck) watchTheDeck();
  window.tspkitWatchesTheDeck = true;
  let room;
  const refit = () => {
    const found = root.closest(".jp-Cell-outputWrapper");
    if (found && found !== room) {
      room = found;
      sizes.observe(room);
      changes.observe(room.closest(".jp-Cell"), { attributeFilter: ["class"] }); // As it comes on screen.
    }
    // Off the screen, a cell is only as tall as its panes, so each fitting would shrink them further.
    const isOnShow = presenting() && root.closest(".jp-deck-mod-onscreen");
    if (isOnShow && room?.clientHeight && root.offsetHeight) fit(root, room);
  };
  const sizes = new ResizeObserver(refit);
  sizes.observe(root);
  const changes = new MutationObserver(refit);
  changes.observe(root.querySelector(".tb-panes"), { childList: true });
}
