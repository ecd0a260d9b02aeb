// The board: it shows the markup that Python sends, and reports what the reader does.
import { ARROWS, Cursor } from "./cursor.js";
import { boxIn, fill, pair, placeOf, selectorOf, tokenOf } from "./dom.js";
import { drag, nudge, pointIn } from "./dragging.js";
import { Keeper } from "./keeping.js";
import { letSaveThrough } from "./link.js";
import { annotate } from "./note.js";
import { citiesOf, glide, light } from "./pointing.js";
import { Sharer } from "./sharing.js";
import { fitPanes } from "./slide_fit.js";
import { Stepper } from "./stepping.js";

// JupyterLab keeps its shortcuts, and MathJax its formulas, out of an element that is marked so.
const SHELL = `
<div class="tspkit-board tex2jax_ignore mathjax_ignore" tabindex="0" role="group"
     aria-label="Board" data-lm-suppress-shortcuts="true">
  <p class="tb-trouble tb-alert" role="alert" hidden></p>
  <div class="tb-offer" role="status" hidden>
    <span></span>
    <button type="button" class="tb-main" data-offer="take">Bring it back</button>
    <button type="button" data-offer="forget">Forget it</button>
  </div>
  <div class="tb-bar"></div>
  <div class="tb-share" hidden></div>
  <div class="tb-words" aria-live="polite"></div>
  <div class="tb-panes"></div>
  <input class="tb-entry" autocomplete="off" spellcheck="false" aria-label="Cost" hidden>
  <div class="tb-note" role="alert" hidden></div>
  <div class="tb-tools"></div>
  <div class="tb-steps">
    <button type="button" data-step="back">◀ Back</button>
    <button type="button" data-step="next">Next ▶</button>
    <button type="button" data-step="last">Result</button>
    <input type="range" min="1" aria-label="Step" autocomplete="off">
    <output aria-live="off"></output>
    <span class="tb-status"><span class="tb-bound"></span><span class="tb-optimum"></span></span>
  </div>
</div>`;
const STEP_KEYS = {
  ArrowLeft: "back", ArrowRight: "next", PageUp: "back", PageDown: "next", Home: "first", End: "last",
};

// The second click of a double click counts only on buttons that are meant to be pressed in a row.
const REPEATABLE = "[data-step], [data-act=key], [data-act=undo], summary, input";

export class Board {
  // `link` reaches Python, if `link.live`.
  constructor(host, link) {
    host.insertAdjacentHTML("beforeend", SHELL);
    this.root = host.lastElementChild;
    this.root.board = this;
    this.link = link;
    this.view = {};
    this.stepper = new Stepper(this);
    this.cursor = new Cursor(this);
    this.keeper = new Keeper(this);
    this.sharer = new Sharer(this);
    this.closing = new AbortController();
    link.onTrouble = (words) => this.trouble(words);
    const onPage = (name, listener) => addEventListener(name, listener, { capture: true, signal: this.closing.signal });
    onPage("pointerup", () => this.release());
    onPage("pointercancel", () => this.release());
    onPage("paste", (event) => this.root.contains(document.activeElement) && this.cursor.paste(event));
    const on = (name, listener) => this.root.addEventListener(name, listener);
    on("click", (event) => {
      this.click(event);
      this.endPress();
    });
    on("keydown", (event) => this.keydown(event));
    on("pointerdown", (event) => this.press(event));
    on("mousedown", (event) => this.keepFocus(event));
    on("pointerover", (event) => light(this.root, event.target));
    on("focusin", (event) => event.target.closest("svg") && light(this.root, event.target));
    on("dblclick", ({ target }) => {
      if (link.live && this.view.mode === "watch" && target.closest("[data-cell]")) this.cursor.begin();
    });
    on("change", ({ target }) => {
      if (target.dataset.act) this.act(target.dataset.act, target.type === "checkbox" ? target.checked : target.value);
    });
  }

  part(name) {
    return this.root.querySelector(`.tb-${name}`);
  }

  act(act, value = null) {
    this.stepper.tell();
    this.root.setAttribute("aria-busy", true);
    this.link.ask({ act, value, cell: this.cursor.cell });
  }

  close() {
    this.closing.abort();
  }

  fitPanes(width, height) {
    fitPanes(this.root, width, height);
  }

  trouble(words) {
    Object.assign(this.part("trouble"), { textContent: words, hidden: !words });
    if (words) this.root.setAttribute("aria-busy", false);
  }

  show(view) {
    // A control that is replaced while it is being pressed would never get its click.
    if (this.pressing) return void (this.waiting = view);
    this.view = view;
    this.root.dataset.mode = view.mode;
    this.root.setAttribute("aria-busy", false);
    if (view.keep) this.keeper.update(view.keep);
    this.sharer.update(view.share);
    if (view.mode !== "watch") return this.draw(view.frame);
    this.stepper.start(view);
    this.stepper.show();
    if (this.ahead) this.receive(this.ahead);
  }

  receive(ahead) {
    this.ahead = ahead;
    if (ahead.serial !== this.view.serial) return;
    this.stepper.receive(ahead.frames);
    if (ahead.more) this.link.send({ act: "more frames", value: [ahead.serial, ...this.stepper.frames.keys()] });
  }

  // The click comes straight after the release, so a view that was held back waits for it.
  release() {
    if (this.pressing) this.releasing = setTimeout(() => this.endPress(), 50);
  }

  endPress() {
    clearTimeout(this.releasing);
    const view = this.waiting;
    this.pressing = this.waiting = null;
    if (view) this.show(view);
  }

  draw(frame) {
    const focused = this.root.contains(document.activeElement) ? document.activeElement : null;
    const [places, open] = [citiesOf(this.root).map(placeOf), this.root.querySelector("details")?.open];
    const asked = frame.question !== this.frame?.question;
    this.frame = frame;
    if (fill(this.part("bar"), this.view.bar) && open) this.root.querySelector("details").open = true;
    fill(this.part("words"), frame.words);
    fill(this.part("tools"), frame.tools);
    for (const undo of this.root.querySelectorAll("[data-act=undo]")) undo.disabled = !this.view.canUndo;
    if (fill(this.part("panes"), frame.panes)) glide(this.root, places);
    this.root.classList.toggle("tb-mapped", Boolean(frame.mapped));
    this.cursor.place();
    const answer = this.view.mode === "turn" && asked && this.part("field");
    if (answer) answer.value = "";
    if (focused && answer && matchMedia("(pointer: fine)").matches) answer.focus({ preventScroll: true });
    else if (focused && (!focused.isConnected || focused.hidden || focused.disabled)) this.refocus(focused);
    this.reveal();
    annotate(this.root, frame.note);
  }

  refocus(old) {
    const selector = selectorOf(old);
    const again = selector && this.root.querySelector(`${selector}:not(:disabled)`);
    if (again?.closest("[role=grid]")) {
      this.root.querySelector("[role=grid] [tabindex]")?.removeAttribute("tabindex");
      again.setAttribute("tabindex", 0);
    }
    (again || this.root).focus({ preventScroll: true });
    if (!this.root.contains(document.activeElement)) this.root.focus({ preventScroll: true });
  }

  // Whatever has to scroll can be scrolled by keyboard, and starts on the subset in hand.
  reveal() {
    for (const pane of this.root.querySelectorAll(".tb-words, .tb-side, .tb-tableau, .tb-pairs")) {
      const scrolls = pane.scrollHeight > pane.clientHeight + 1 || pane.scrollWidth > pane.clientWidth + 1;
      if (scrolls) pane.tabIndex = 0;
      else pane.removeAttribute("tabindex");
      const here = scrolls && pane.querySelector(".here");
      if (here) pane.scrollTop += boxIn(this.root, here).top - boxIn(this.root, pane).top - 150;
    }
  }

  press(event) {
    clearTimeout(this.releasing);
    this.pressing = Boolean(event.target.closest("button, label, summary, svg")) && !event.target.closest("select");
    const city = this.frame.mapped && event.target.closest(".tb-panes > .tb-graph [data-city]");
    if (city && event.isPrimary && event.button === 0) drag(this, city, event);
  }

  // A click on a drawing leaves the arrow keys with the board, or with the field that is in use.
  keepFocus(event) {
    const city = this.frame.mapped && event.target.closest("[data-city]");
    if (!event.target.closest("svg, [data-act=key]")) return;
    event.preventDefault();
    if (city) city.focus({ preventScroll: true });
    else if (!event.target.closest("[data-act=key]")) this.root.focus({ preventScroll: true });
  }

  click(event) {
    const { target } = event;
    const details = this.root.querySelector("details");
    if (details && !details.contains(target)) details.open = false;
    if (event.detail > 1 && !target.closest(REPEATABLE)) return event.preventDefault();
    if (target.closest(".tb-offer, .tb-share")) return;
    const control = target.closest("button");
    const svg = target.closest(".tb-panes > .tb-graph svg");
    if (control) this.push(control.dataset);
    else if (this.frame.mapped && svg && !target.closest("[data-city], [data-arc]")) this.act("add", pointIn(svg, event));
    else this.choose(target);
  }

  push({ step, act, value, field }) {
    const input = this.part("field");
    if (step) this.stepper.move(step);
    else if (act === "key") input.value = value === "⌫" ? input.value.slice(0, -1) : input.value + value;
    else if (act === "pick") this.act(act, [value]);
    else this.act(act, field ? input.value : value);
  }

  // A click or Enter on something drawn. A city stands for its loop too, and an arc for its cell.
  choose(target) {
    const thing = target.closest("[data-cell], [data-pick], [data-arc]");
    if (!thing) return;
    const { cell, arc, loop, city } = thing.dataset;
    const picks = [arc ? `cell:${arc}` : tokenOf(thing), loop].filter(Boolean);
    const place = (cell ?? arc) && pair(cell ?? arc);
    light(this.root, thing);
    if (this.view.mode === "edit") {
      const row = Number(city ?? picks[0].match(/^(?:row|column):(\d+)/)?.[1]);
      if (place && this.cursor.holdsCost(place)) this.cursor.moveTo(place);
      else if (row >= 0) this.chooseLine(row, this.view.realDiagonal && picks[0].startsWith("column"));
      return;
    }
    if (place) this.cursor.cell = place;
    if (this.view.mode === "turn" || picks.some((pick) => this.frame.picks.includes(pick))) this.act("pick", picks);
    else if (picks[0] in this.view.goesTo) this.stepper.go(this.view.goesTo[picks[0]]);
  }

  // A city or a row, or else a table's column.
  chooseLine(k, column) {
    if (!this.cursor.editing) return this.act("from", k);
    this.cursor.commit();
    this.cursor.cell = column ? [0, k] : [k, k || this.view.realDiagonal ? 0 : 1];
    this.cursor.place();
  }

  keydown(event) {
    if (letSaveThrough(this.root, event)) return void this.cursor.commit();
    const ours = this.key(event);
    if (ours) event.preventDefault();
    // A slide show must not turn its page on a key that was meant for the board.
    if (ours || event.target.matches("input:not([type=range]), select")) event.stopPropagation();
  }

  // In an exported deck the presenter's keys do the stepping.
  step(how) {
    const ours = !this.root.closest(".reveal");
    if (ours) this.stepper.move(how);
    return ours;
  }

  key(event) {
    const { key, target, ctrlKey, metaKey, altKey } = event;
    const { mode } = this.view;
    const typing = target.matches("input:not([type=range], [type=checkbox]), select");
    if (ctrlKey || metaKey || altKey) {
      const undo = key === "z" && this.link.live && (target === this.cursor.field ? !this.cursor.dirty : !typing);
      if (undo) this.act("undo");
      return undo;
    }
    if (target === this.cursor.field) return this.cursor.type(event);
    if (key === "Enter" && target.dataset.enter) this.act(target.dataset.enter, target.value);
    else if (typing) return false;
    else if (key === "Escape" && target !== this.root) this.root.focus();
    else if (target.closest("svg") && (key === "Enter" || key === " ")) this.choose(target);
    else if (ARROWS[key] && target.closest("[role=grid]")) this.cursor.rove(target, ARROWS[key]);
    else if (ARROWS[key] && this.frame.mapped && target.dataset.city) nudge(this, target, ARROWS[key]);
    else if (key === "Delete" && this.frame.mapped && target.dataset.city) this.act("remove", Number(target.dataset.city));
    else if (mode === "watch" && STEP_KEYS[key]) return this.step(STEP_KEYS[key]);
    else if (mode === "watch" && this.link.live && /^[\d.,x×∞-]$/.test(key)) this.cursor.begin(key);
    else return false;
    return true;
  }
}
