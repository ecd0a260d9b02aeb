// JupyterLab's live slides: the board fits its slide, and a clicker steps through it before moving on.

const CLICKS = { PageDown: 1, PageUp: -1, ArrowRight: 1, ArrowLeft: -1, " ": 1 };
const presenting = () => document.body.dataset.jpDeckMode === "presenting";

function clicker(event) {
  const { key, target, isTrusted, shiftKey, ctrlKey, metaKey, altKey } = event;
  if (!presenting() || !isTrusted || !CLICKS[key] || ctrlKey || metaKey || altKey) return;
  // On the board and in an editor, arrows and the space bar keep their meanings.
  if (!key.startsWith("Page") && target.closest(".tspkit-board, .cm-editor, input, button")) return;
  const cell = document.querySelector(".jp-deck-mod-onscreen.jp-mod-active");
  if (!cell) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  const way = shiftKey ? -1 : CLICKS[key];
  const board = document.querySelector(".jp-deck-mod-visible .tspkit-board[data-mode=watch]")?.board;
  const ahead = board?.view.stops?.filter((stop) => (stop - board.stepper.index) * way > 0) ?? [];
  if (ahead.length) return board.stepper.go(ahead.at(way > 0 ? 0 : -1));
  // The space bar is the deck's one key for both answers and slides.
  cell.focus({ preventScroll: true });
  const space = { key: " ", code: "Space", keyCode: 32, shiftKey: way < 0, bubbles: true, cancelable: true };
  cell.dispatchEvent(new KeyboardEvent("keydown", space));
}

// Words keep their size, and the most room that they have needed. The drawings take the rest.
function fit(root, room) {
  const [words, panes] = [root.querySelector(".tb-words"), root.querySelector(".tb-panes")];
  root.style.setProperty("--words", `${words.offsetHeight}px`);
  const height = panes.getBoundingClientRect().height + room.clientHeight - root.offsetHeight - 8;
  const width = (root.clientWidth - 8) / parseFloat(getComputedStyle(panes).minWidth);
  const zoom = Math.floor(Math.min(height / panes.offsetHeight, width) * 50) / 50;
  root.style.setProperty("--fit", Math.max(zoom, 0.5));
}

export function joinLiveDeck(root) {
  // Each board has its own copy of this module, and one listener must serve them all.
  addEventListener("keydown", (window.tspkitClicker ??= clicker), true);
  const watcher = new ResizeObserver(() => {
    const room = root.closest(".jp-Cell-outputWrapper");
    if (!room) return;
    if (room !== watcher.room) watcher.observe((watcher.room = room));
    if (presenting() && room.clientHeight && root.offsetHeight) fit(root, room);
  });
  watcher.observe(root);
}
