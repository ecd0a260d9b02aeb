// Stepping through frames that Python has sent ahead.
import { prepare } from "./dom.js";

const NEAR = 12; // With fewer frames than this in hand either way, ask for more.

export class Stepper {
  constructor(board) {
    this.board = board;
    this.frames = new Map();
    this.index = 0;
    this.element = board.root.querySelector(".tb-steps");
    this.slider = this.element.querySelector("input");
    this.slider.addEventListener("input", () => this.go(this.slider.valueAsNumber - 1));
  }

  start(view) {
    this.frames = new Map([[view.index, view.frame]]);
    this.spares = null; // An exported page's own frames, which serve until Python's have come.
    this.count = this.slider.max = view.count;
    this.index = view.index;
    this.asked = this.untold = false;
  }

  receive(frames) {
    const waiting = !this.frames.has(this.index);
    for (const [k, frame] of Object.entries(frames)) this.frames.set(Number(k), frame);
    this.asked = waiting && !this.frames.has(this.index);
    if (this.asked) this.send(true);
    else if (waiting) this.show();
  }

  go(index) {
    if (index < 0 || index >= this.count || index === this.index) return;
    this.index = index;
    this.board.sharer.update(); // A link that is on show is for the step that has just been left.
    this.show();
    const near = Array.from({ length: 2 * NEAR + 1 }, (_, k) => index - NEAR + k);
    const lacking = near.some((k) => k >= 0 && k < this.count && !this.frames.has(k));
    this.untold = true;
    // A key that is held down must not ask again and again for frames that are on their way.
    if (lacking && !this.asked) this.tell((this.asked = true));
  }

  // Python hears where we are once the step is painted, or before anything else that it is told.
  tell(wanting = false) {
    if (this.untold) this.send(wanting);
    this.untold = false;
  }

  send(wanting) {
    this.board.link.send({ act: "went", value: [this.index, wanting, ...this.frames.keys()] });
  }

  move(how) {
    const to = { first: 0, back: this.index - 1, next: this.index + 1, last: this.count - 1 };
    this.go(to[how]);
  }

  show() {
    const frame = this.frames.get(this.index) ?? this.spares?.get(this.index);
    this.slider.value = this.index + 1;
    this.element.querySelector("output").textContent = `${this.index + 1} of ${this.count}`;
    this.board.root.setAttribute("aria-busy", !frame);
    if (!frame) return;
    this.board.part("bound").textContent = frame.bound;
    this.board.part("optimum").textContent = frame.truth;
    this.board.root.classList.toggle("tb-at-end", this.index === this.count - 1);
    this.board.draw(frame);
    clearTimeout(this.later);
    this.later = setTimeout(() => {
      this.tell();
      prepare(this.frames.get(this.index + 1)?.panes);
    }, 150);
  }
}
