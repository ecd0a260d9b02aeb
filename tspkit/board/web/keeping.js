// The reader's work is kept in the browser, so that it outlasts a reload or a restart of the kernel.
// Each run of a board's cell is a visit. A visit stores its own work, and offers that of earlier ones.

const MOST_VISITS = 4;

export class Keeper {
  constructor(board) {
    this.board = board;
    this.element = board.part("offer");
    this.element.addEventListener("click", ({ target }) => {
      if (target.dataset.offer === "take") this.take();
      if (target.dataset.offer === "forget") this.forget(this.offered);
    });
  }

  read() {
    try {
      const visits = JSON.parse(localStorage.getItem(this.key));
      return Array.isArray(visits) ? visits.filter((each) => typeof each?.work === "string") : [];
    } catch {
      return []; // The store is turned off, or holds something else.
    }
  }

  write(visits) {
    try {
      if (visits.length) localStorage.setItem(this.key, JSON.stringify(visits.slice(0, MOST_VISITS)));
      else localStorage.removeItem(this.key);
      return true;
    } catch {
      return false;
    }
  }

  // Python says what to keep with each view.
  update({ key, visit, work, tooLarge, restored }) {
    this.key = `tspkit:board:${key}`;
    this.visit = visit;
    // Work that has been brought back now belongs to this visit.
    const taken = restored && this.taking;
    const earlier = this.read().filter((each) => each.visit !== visit && each.visit !== taken && each.work !== work);
    const stored = this.write(work ? [{ visit, time: Date.now(), work }, ...earlier] : earlier);
    if (tooLarge) this.trouble = "This problem is too large for the browser to keep. Use Save… to keep your edits.";
    else this.trouble = work && !stored ? "This browser cannot keep your work. Use Save… to keep your edits." : "";
    this.offer();
  }

  offer() {
    this.offered = this.read().find((each) => each.visit !== this.visit);
    const when = this.offered && new Date(this.offered.time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    this.element.hidden = !this.offered && !this.trouble;
    this.element.querySelector("span").textContent = this.offered ? `You have work on this board from ${when}.` : this.trouble;
    for (const button of this.element.querySelectorAll("button")) button.hidden = !this.offered;
  }

  take() {
    this.taking = this.offered.visit;
    this.board.act("restore", this.offered.work);
    this.board.root.focus({ preventScroll: true });
  }

  forget({ visit }) {
    this.write(this.read().filter((each) => each.visit !== visit));
    this.offer();
    this.board.root.focus({ preventScroll: true });
  }
}
