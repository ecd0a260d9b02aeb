// The cursor in the tableau. While costs are edited it is a text field, as in a spreadsheet.
import { boxIn, pair } from "./dom.js";
import { light } from "./pointing.js";

export const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

const FORBIDS = /^[x×∞]$/i;

export class Cursor {
  constructor(board) {
    this.board = board;
    this.root = board.root;
    this.cell = [0, 0];
    this.dirty = false;
    this.field = board.root.querySelector(".tb-entry");
    this.field.addEventListener("input", () => this.changed());
    this.field.addEventListener("focus", () => this.place());
    this.field.addEventListener("blur", () => this.commit());
    this.root.addEventListener("scroll", () => this.place(), true);
    new ResizeObserver(() => this.place()).observe(this.root);
  }

  get element() {
    return this.root.querySelector(`[data-cell="${this.cell}"]`);
  }

  // Typing may begin while a step is being watched, before Python has sent the costs.
  get editing() {
    const { mode, shape } = this.board.view;
    if (mode === "edit") this.early = false;
    return Boolean(shape) && (mode === "edit" || this.early);
  }

  // A tour's diagonal holds no cost, and a table's does.
  holdsCost([i, j]) {
    const { shape, realDiagonal } = this.board.view;
    return Boolean(shape) && Math.min(i, j) >= 0 && i < shape[0] && j < shape[1] && (realDiagonal || i !== j);
  }

  // The tableau has one tab stop: the field, or else the cell at the cursor.
  place() {
    const { texts } = this.board.frame ?? {};
    if (!this.holdsCost(this.cell) && (this.editing || !this.started)) this.cell = [0, this.board.view.realDiagonal ? 0 : 1];
    this.started = Boolean(this.board.frame);
    this.field.hidden = !this.editing;
    if (this.field.hidden) {
      const stop = this.root.querySelector("[role=grid] [tabindex]") ?? this.element;
      (stop ?? this.root.querySelector("[data-cell]"))?.setAttribute("tabindex", 0);
      return;
    }
    if (!this.dirty) this.field.value = texts?.[this.cell[0]][this.cell[1]] ?? "";
    if (!this.element) return;
    for (const [side, pixels] of Object.entries(boxIn(this.root, this.element))) {
      this.field.style[side] = `${pixels}px`;
    }
    const name = (line, k) => this.root.querySelector(`[data-pick="${line}:${k}"]`).textContent;
    const label = `Cost from ${name("row", this.cell[0])} to ${name("column", this.cell[1])}`;
    this.field.setAttribute("aria-label", label);
    if (document.activeElement === this.field) {
      if (!this.dirty) this.field.select();
      light(this.root, this.element);
    }
  }

  // A sign that forbids the arc is a whole entry, so it need not wait for Enter.
  changed() {
    this.dirty = true;
    if (FORBIDS.test(this.field.value)) this.commit();
  }

  // Says whether there was anything to send.
  commit() {
    if (!this.dirty) return false;
    this.dirty = false;
    const { texts } = this.board.frame;
    if (texts) texts[this.cell[0]][this.cell[1]] = this.field.value;
    this.board.act("cost", this.field.value);
    return true;
  }

  // After an edit the what-if range stays on the edited arc. Otherwise it follows the cursor.
  moveTo(cell) {
    const edited = this.commit();
    this.cell = cell;
    this.field.focus({ preventScroll: true });
    this.place();
    if (!edited) this.board.act("choose");
  }

  // Go from watching to editing, at the cursor, with the first key if one was typed.
  begin(key = "") {
    if (!this.holdsCost(this.cell)) return;
    this.early = true;
    this.dirty = Boolean(key);
    this.field.value = key;
    this.place();
    this.field.focus({ preventScroll: true });
    this.board.act("mode", "edit");
    if (key) this.changed();
  }

  neighbour([down, right], wrap) {
    const { shape: [, width], realDiagonal } = this.board.view;
    let [i, j] = this.cell;
    do {
      [i, j] = [i + down, j + right];
      if (wrap) [i, j] = [i + Math.floor(j / width), (j + width) % width];
    } while (i === j && !realDiagonal);
    return this.holdsCost([i, j]) ? [i, j] : null;
  }

  // A key in the field. Says whether it was ours.
  type(event) {
    const { key, shiftKey } = event;
    const { selectionStart: start, selectionEnd: end, value } = this.field;
    const inside = { ArrowLeft: start > 0, ArrowRight: end < value.length }[key];
    const back = shiftKey ? -1 : 1;
    const way = { ...ARROWS, Enter: [back, 0], Tab: [0, back] }[key];
    if (key === "Escape") {
      if (!this.dirty) this.root.querySelector(".tb-tools :enabled")?.focus();
      this.dirty = false;
      this.place();
    } else if (key === "Delete" && !this.dirty) {
      this.board.act("forbid");
    } else if (way && !inside) {
      const next = this.neighbour(way, key === "Tab");
      if (next) this.moveTo(next);
      else this.commit();
      return Boolean(next) || key !== "Tab";
    } else {
      return false;
    }
    return true;
  }

  // One value goes into the field, as if it were typed. Python reads anything more.
  paste(event) {
    const text = event.clipboardData.getData("text/plain");
    const { link, view } = this.board;
    const inField = document.activeElement === this.field;
    if (!link.live || view.mode === "turn" || !text.trim()) return;
    if (!inField && document.activeElement.matches("input:not([type=range], [type=checkbox])")) return;
    if (inField && !/[\t\n]/.test(text.replace(/[\r\n]+$/, ""))) return;
    event.preventDefault();
    event.stopPropagation();
    this.dirty = false;
    this.board.act("paste", text);
  }

  // An arrow key on a cell or a header, when nothing is being edited.
  rove(from, [down, right]) {
    const rows = [...from.closest("[role=grid]").children];
    const row = rows[rows.indexOf(from.parentNode) + down];
    const to = row?.children[[...from.parentNode.children].indexOf(from) + right];
    if (!to?.matches("[data-cell], [data-pick]")) return;
    from.removeAttribute("tabindex");
    to.setAttribute("tabindex", 0);
    to.focus();
    if (to.dataset.cell) this.cell = pair(to.dataset.cell);
  }
}
