// The way to Python. If nothing answers, the reader is told why, and what to do.

const PATIENCE = 6000; // Milliseconds. A hard edit may take a few seconds.
const GONE = "The kernel has stopped or restarted. Run this cell again, and the board will offer your work back.";
const SLOW = "Python has not answered yet. If another cell is running, wait for it. If the kernel was restarted, run this cell again.";

export class Link {
  live = true;

  constructor(model) {
    this.model = model;
    this.onTrouble = () => {};
    this.book = model.book; // The address of the book, if the board is in one.
    // A widget's model reports these when its kernel goes away.
    model.on("comm_live_update", () => this.lose());
    model.on("comm:close", () => this.lose());
    model.on("fault", (words) => this.onTrouble(words)); // A web page's model reports this.
  }

  lose() {
    this.gone = true;
    clearTimeout(this.timer);
    this.onTrouble(GONE);
  }

  send(message) {
    try {
      this.model.send(message);
    } catch {
      this.lose();
    }
  }

  // For a message that Python always answers with a new view.
  ask(message, patience = PATIENCE) {
    if (this.gone) return this.onTrouble(GONE);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.onTrouble(this.model.whenSlow ?? SLOW), patience);
    this.send(message);
  }

  answered() {
    this.gone = false;
    clearTimeout(this.timer);
    this.onTrouble("");
  }
}

// JupyterLab keeps its shortcuts out of a marked element. Saving the notebook must work all the same.
export function letSaveThrough(root, event) {
  const saving = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "s";
  if (saving) root.removeAttribute("data-lm-suppress-shortcuts");
  else root.setAttribute("data-lm-suppress-shortcuts", "true");
  return saving;
}
