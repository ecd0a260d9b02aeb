// Pointing at a cell lights its arc, and the reverse. Cities glide to their new places.
import { find, pair, placeOf } from "./dom.js";

export function light(root, element) {
  root.querySelectorAll(".lit").forEach((lit) => lit.classList.remove("lit"));
  root.querySelector(".ghost")?.remove();
  const { cell, arc, city } = element?.closest("[data-cell], [data-arc], [data-city]")?.dataset ?? {};
  if (!(cell ?? arc ?? city)) return;
  const [i, j] = city ? [city, city] : pair(cell ?? arc);
  const drawn = root.querySelector(`[data-arc="${i},${j}"]`);
  const ends = [find(root, `city:${i}`), find(root, `city:${j}`)];
  const lines = [find(root, `row:${i}`), find(root, `column:${j}`)];
  for (const each of [drawn, city ? null : find(root, `cell:${i},${j}`), ...ends, ...lines]) {
    each?.classList.add("lit");
  }
  if (!drawn && i !== j && ends.every(Boolean)) {
    const ghost = document.createElementNS("http://www.w3.org/2000/svg", "path");
    ghost.setAttribute("d", `M${ends.map(placeOf).join("L")}`);
    ghost.classList.add("ghost");
    ends[0].parentNode.querySelector(".arcs").append(ghost);
  }
}

export function citiesOf(root) {
  const cities = root.querySelectorAll(".tb-panes > .tb-graph [data-city]");
  return cities.length > 60 ? [] : [...cities];
}

export function glide(root, before) {
  const cities = citiesOf(root);
  if (cities.length !== before.length || matchMedia("(prefers-reduced-motion)").matches) return;
  const moved = cities.filter((city, k) => String(placeOf(city)) !== String(before[k]));
  // `translate` and `visibility` need no layers of their own, which would delay the first frame.
  for (const city of moved) {
    const [[a, b], [x, y]] = [before[city.dataset.city], placeOf(city)];
    city.animate({ translate: [`${a - x}px ${b - y}px`, "0px 0px"] }, { duration: 380, easing: "ease-in-out" });
  }
  if (moved.length > 1) root.querySelector(".arcs").animate({ visibility: ["hidden", "hidden"] }, 340);
}
