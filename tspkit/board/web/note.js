// A wrong move or a bad entry is explained at its place.
import { boxIn, find } from "./dom.js";

export function annotate(root, note) {
  const [bubble, words] = [root.querySelector(".tb-note"), root.querySelector(".tb-words")];
  root.querySelector(".faulted")?.classList.remove("faulted");
  bubble.hidden = !note;
  if (!note) return;
  const target = note.at && find(root, note.at);
  target?.classList?.add("faulted");
  bubble.textContent = note.text;
  bubble.dataset.at = note.at;
  const [{ offsetWidth: w, offsetHeight: h }, room] = [bubble, root.clientWidth - bubble.offsetWidth - 4];
  const { left, top, width, height } = boxIn(root, target || root.querySelector(".tb-field") || words);
  const within = (x) => Math.max(4, Math.min(x, room));
  const spots = [];
  // Outside the tableau it hides no entry, and a line leads to the cell.
  if (target && target.closest("[role=grid]")) {
    const grid = boxIn(root, target.ownerSVGElement);
    const [x, y] = [grid.left + grid.width + 8, grid.top + grid.height + 2];
    if (x < room) spots.push({ x, y: top + height - 18, side: "beside", lead: x - left - width });
    spots.push({ x: within(Math.min(left - 16, x - w)), y, side: "below", lead: y - top - height });
  }
  for (const y of [top + height + 4, top - h - 4].filter((each) => each > 0)) {
    spots.push({ x: within(left), y }, { x: within(left + width - w), y });
  }
  if (!target) spots.push({ x: within(left - w - 8), y: top });
  const things = root.querySelectorAll(".tb-panes :is(.dot, [role=grid], .tb-side > *), .tb-tools, .tb-words p");
  const boxes = [...things].map((thing) => boxIn(root, thing));
  const overlap = (a, length, b, extent) => Math.max(0, Math.min(a + length, b + extent) - Math.max(a, b));
  const hides = ({ x, y }) =>
    boxes.reduce((sum, box) => sum + overlap(x, w, box.left, box.width) * overlap(y, h, box.top, box.height), 0);
  const best = spots.reduce((a, b) => (hides(b) < hides(a) ? b : a));
  bubble.dataset.side = best.side ?? "";
  Object.assign(bubble.style, { left: `${best.x}px`, top: `${best.y}px` });
  bubble.style.setProperty("--lead", `${best.lead + 2}px`);
  bubble.style.setProperty("--along", `${left - best.x - 3}px`);
}
