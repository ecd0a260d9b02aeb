// A code cell of a lesson, which can be changed and run in place. An exercise is one that ends in `check`.
import { LiveBoard } from "./boards.js";
import { showProgress } from "./contents.js";
import { read, write } from "./work.js";

const TOOLS = `
<div class="live-editor"></div>
<div class="live-tools">
  <button type="button" class="live-main" data-do="run"></button>
  <button type="button" data-do="stop" hidden>Stop</button>
  <button type="button" data-do="reset"></button>
  <button type="button" class="live-touch" data-do="outdent" aria-label="Indent less">⇤</button>
  <button type="button" class="live-touch" data-do="indent" aria-label="Indent more">⇥</button>
  <span role="status"></span>
</div>`;
const LIBRARIES = { highspy: "HiGHS", scipy: "SciPy" };

export class Cell {
  boards = []; // Those that its last run showed.
  savedBoard = null; // The one in its saved output, once that has come to life.

  // `about` has its `source`, the `key` under which edits are kept, and any `exercise` that it is.
  constructor(lesson, about) {
    Object.assign(this, about, { lesson });
    this.text = read(this.key) ?? this.source;
  }

  async enliven(element) {
    const { Editor } = await import("./editor.js");
    this.element = element;
    element.querySelector(".cell_input").innerHTML = TOOLS;
    const label = this.exercise ? `Your answer to exercise ${this.exercise}` : "Python code";
    const listeners = { label, onChange: (text) => this.changed(text), onRun: () => this.run() };
    this.editor = new Editor(element.querySelector(".live-editor"), this.text, listeners);
    this.button("run").textContent = this.exercise ? "Check" : "Run";
    const tools = element.querySelector(".live-tools");
    tools.addEventListener("click", ({ target }) => this.press(target.dataset.do));
    tools.addEventListener("mousedown", (event) => event.target.matches(".live-touch") && event.preventDefault());

    this.saved = element.querySelector(".cell_output");
    this.fresh = Object.assign(document.createElement("div"), { className: "cell_output live-output", hidden: true });
    this.fresh.setAttribute("aria-live", "polite");
    element.append(this.fresh);
    this.lesson.python.addEventListener("change", () => this.job && this.sayRunning());
    this.settle();
  }

  get boardOnShow() {
    return this.saved?.hidden ? this.boards[0] : this.savedBoard;
  }

  button(name) {
    return this.element.querySelector(`[data-do=${name}]`);
  }

  say(words) {
    this.element.querySelector("[role=status]").textContent = words;
  }

  press(what) {
    if (what === "run") this.run();
    if (what === "stop") this.job?.stop();
    if (what === "reset") this.reset();
    if (what === "indent" || what === "outdent") this.editor.indent(what === "indent");
  }

  changed(text) {
    this.text = text;
    this.cannotKeep = !write(this.key, text === this.source ? null : text);
    if (!this.job) this.settle();
  }

  // One button goes back to the lesson's code, and then offers the reader's own again.
  reset() {
    const toOriginal = this.text !== this.source;
    const wanted = toOriginal ? this.source : this.putAside;
    this.putAside = toOriginal ? this.text : null;
    this.editor.replace(wanted);
    this.showOnly(this.saved);
    this.settle();
  }

  // The buttons and the words of a cell that is not running.
  settle(words = "") {
    const edited = this.text !== this.source;
    Object.assign(this.button("reset"), { hidden: !edited && !this.putAside, textContent: edited ? "Reset" : "Undo reset" });
    this.button("stop").hidden = true;
    if (this.cannotKeep) this.say("This browser cannot keep your code, so copy it before you leave.");
    else if (words) this.say(words);
    else if (this.exercise && read(`done:${this.exercise}`)) this.say("✓ You have done this exercise.");
    else if (edited && this.saved && !this.saved.hidden) this.say("The output below is from the lesson's own code.");
    else this.say("");
  }

  sayRunning() {
    this.say(this.lesson.python.progress || "Running…");
  }

  async run() {
    if (this.job) return;
    const { cells, python } = this.lesson;
    const earlier = cells.slice(0, cells.indexOf(this));
    const sources = [...earlier, this].map((cell) => cell.text);
    const boards = () => earlier.map((cell) => cell.boardOnShow?.reference() ?? null);
    this.job = python.ask(() => ({ do: "run", sources, boards: boards() }));
    this.button("stop").hidden = false;
    this.sayRunning();
    const { outputs, failure, stopped, fault } = await this.job;
    this.job = null;
    this.editor.mark(null);
    if (stopped) return this.settle("Stopped. Your code is as you left it.");
    if (fault) return this.settle(fault);
    if (failure?.lacks) return this.keepSavedOutput(failure.lacks);
    await this.showOutputs(outputs, failure);
    if (this.exercise && outputs.at(-1)?.correct) {
      write(`done:${this.exercise}`, "yes");
      showProgress();
    }
    this.settle();
    if (this.exercise && !this.cannotKeep) this.say(""); // The verdict speaks for itself.
  }

  keepSavedOutput(library) {
    this.showOnly(this.saved);
    const kept = this.saved ? " The output below is the one that was saved with the lesson." : "";
    this.settle(`This needs ${LIBRARIES[library] ?? library}, which the page does not have.${kept} To run it, download the notebook.`);
  }

  showOnly(output) {
    for (const each of [this.saved, this.fresh]) if (each) each.hidden = each !== output;
  }

  async showOutputs(outputs, failure) {
    for (const board of this.boards.splice(0)) board.close();
    this.fresh.replaceChildren();
    this.showOnly(this.fresh);
    for (const { markup, recipe } of outputs) {
      if (recipe) await this.showBoard(recipe);
      else this.fresh.insertAdjacentHTML("beforeend", markup);
    }
    if (failure) this.showFailure(failure);
  }

  async showBoard(recipe) {
    const board = new LiveBoard(this.lesson.python, recipe, this.lesson.book);
    this.boards.push(board);
    try {
      this.fresh.append(await board.open());
      board.show();
    } catch (error) {
      this.complain(error.message);
    }
  }

  showFailure({ message, cell: position, line }) {
    const culprit = this.lesson.cells[position];
    culprit.editor?.mark(line);
    if (culprit === this) return this.complain(line ? `Line ${line}: ${message}` : message);
    const code = culprit.text.split("\n")[line - 1]?.trim();
    this.complain(`This cell needs an earlier one, which failed at its line ${line}:\n${code}\n${message}`);
  }

  complain(words) {
    this.fresh.append(Object.assign(document.createElement("pre"), { className: "live-error", textContent: words }));
  }
}
