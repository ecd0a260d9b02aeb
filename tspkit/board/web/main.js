// The two ways to start a board: as a widget, and on a page that has no Python.
import { Board } from "./board.js";
import { Link } from "./link.js";
import { joinLiveDeck } from "./live_deck.js";
import { Loader } from "./loader.js";

// The boards of such a page, from the frames that are written into it.
export function playAll() {
  for (const host of document.querySelectorAll(".tspkit-player")) {
    const { view, frames } = JSON.parse(host.firstElementChild.textContent);
    const board = new Board(host, { live: false, send() {} });
    board.show({ ...view, frame: frames[view.index] });
    board.stepper.receive(frames);
  }
}

function render({ model, el }) {
  const link = new Link(model);
  const isLoader = model.get("view").loader;
  const board = isLoader ? new Loader(el, link) : new Board(el, link);
  const show = () => {
    link.answered();
    board.show(structuredClone(model.get("view")));
  };
  model.on("change:view", show);
  show();
  if (isLoader) return undefined;
  model.on("change:ahead", () => board.receive(model.get("ahead")));
  board.receive(model.get("ahead"));
  joinLiveDeck(board.root);
  link.send({ act: "shown" });
  return () => board.close();
}

export default { render };
