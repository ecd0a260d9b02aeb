// A board whose Python is the page's own. To the board's script, this looks like a Jupyter widget's model.
import widget from "./board.js";
import { download } from "./work.js";

let boardsMade = 0;

export class LiveBoard {
  whenSlow = "Python has not answered yet. If a cell is still running, wait for it, or press its Stop.";
  listeners = {};
  values = { ahead: {} };
  told = []; // What a loader has been given to read. Other boards have a `stored` state.

  constructor(python, recipe, book) {
    Object.assign(this, { python, recipe, book, name: `board ${(boardsMade += 1)}` });
  }

  // Gives the board's element, or throws why not. `step` gives the step to open on, when asked.
  async open(step = () => null) {
    const reply = await this.python.ask(() => {
      this.madeAt = this.python.starts;
      return { do: "open", name: this.name, recipe: this.recipe, step: step(), room: Boolean(document.querySelector(".reveal")) };
    });
    if (reply.fault) throw new Error(reply.fault);
    this.take(reply);
    this.element = document.createElement("div");
    return this.element;
  }

  // The element must be in the page by now, since the board measures itself.
  show() {
    this.stopListening = widget.render({ model: this, el: this.element });
    return this.element.firstElementChild;
  }

  close() {
    this.stopListening?.();
    this.python.ask({ do: "close", name: this.name });
  }

  get(name) {
    return this.values[name];
  }

  on(event, listener) {
    this.listeners[event] = listener;
  }

  // How a request names this board. After Stop, Python has forgotten it, and must make it `again`.
  reference() {
    const { name, recipe, stored, told } = this;
    const again = this.madeAt === this.python.starts ? null : { recipe, stored, told };
    this.madeAt = this.python.starts;
    return { name, again };
  }

  async send(message) {
    const reply = await this.python.ask(() => ({ do: "act", message, ...this.reference() }));
    if (this.recipe.kind === "Loader" && message.act !== "solve") this.told.push(message);
    this.take(reply);
    this.listeners.answered?.(message, reply);
  }

  take({ stored, download: file, fault, ...changes }) {
    this.stored = stored ?? this.stored;
    for (const [name, value] of Object.entries(changes)) {
      this.values[name] = value;
      this.listeners[`change:${name}`]?.();
    }
    if (fault) this.listeners.fault?.(fault);
    if (file) download(file.name, Uint8Array.from(atob(file.content), (letter) => letter.charCodeAt(0)));
  }
}

// Put a live board in the place of one that only steps, or of a still picture. Gives null if that fails.
export async function enliven(python, place, book) {
  const player = place.querySelector(".tspkit-board")?.board;
  const stepOnShow = () => player?.view.steps[player.stepper.index] ?? null;
  const live = new LiveBoard(python, JSON.parse(place.dataset.recipe), book);
  try {
    const element = await live.open(stepOnShow);
    const hadFocus = place.contains(document.activeElement);
    player?.close();
    place.replaceChildren(element);
    const root = live.show();
    if (player) {
      const { stepper } = root.board;
      stepper.spares = new Map([...player.stepper.frames].map(([k, frame]) => [player.view.steps[k], frame]));
      stepper.go(stepOnShow());
    }
    if (hadFocus) root.focus({ preventScroll: true });
    return live;
  } catch (error) {
    place.querySelector(".live-note").textContent = error.message;
    return null;
  }
}
