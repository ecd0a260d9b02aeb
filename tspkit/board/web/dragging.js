// On a map that is being edited: drag a city, nudge it with the arrow keys, or click to add one.
import { placeOf } from "./dom.js";

const SLACK = 4; // A press that moves by fewer pixels is a click.
const NUDGE = 12;

export function pointIn(svg, event) {
  const box = svg.getBoundingClientRect();
  const scale = svg.viewBox.baseVal.width / box.width;
  return [(event.clientX - box.left) * scale, (event.clientY - box.top) * scale];
}

export function nudge(board, city, [down, right]) {
  const [x, y] = placeOf(city);
  const place = [x + right * NUDGE, y + down * NUDGE];
  city.setAttribute("transform", `translate(${place})`);
  board.act("move", [Number(city.dataset.city), place]);
}

export function drag(board, city, press) {
  const svg = city.ownerSVGElement;
  const ending = new AbortController();
  const until = { signal: ending.signal };
  const start = pointIn(svg, press);
  let place = null;
  city.setPointerCapture(press.pointerId);
  city.addEventListener("pointermove", (event) => {
    const now = pointIn(svg, event);
    if (!place && Math.hypot(now[0] - start[0], now[1] - start[1]) < SLACK) return;
    place = now;
    city.setAttribute("transform", `translate(${place})`);
    svg.classList.add("dragging");
  }, until);
  city.addEventListener("lostpointercapture", () => {
    ending.abort();
    if (place) board.act("move", [Number(city.dataset.city), place]);
  }, until);
}
