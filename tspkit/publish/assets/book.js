// A search result shows the passage in which the words were found, and opens there.
// Sphinx's own summary looks only for a word's stem, and falls back on the top of the page.

const PASSAGES = "article :is(p, h2, h3, li, td, dt, pre)";

// A stem such as "penalti" is not spelt out in "penalty", so its last letter may be missing.
const placeOf = (stem, text) => text.toLowerCase().indexOf(stem.length > 4 ? stem.slice(0, -1) : stem);

function bestPassage(page, stems) {
  const count = (passage) => stems.filter((stem) => placeOf(stem, passage.textContent) >= 0).length;
  const score = (passage) => count(passage) + (passage.matches("p[id]") ? 0.5 : 0);
  const passages = [...page.querySelectorAll(PASSAGES)].filter((each) => count(each) && !each.closest("details"));
  const folded = [...page.querySelectorAll(PASSAGES)].filter(count);
  return (passages.length ? passages : folded).sort((a, b) => score(b) - score(a))[0];
}

function summary(markup, keywords, anchor) {
  const page = new DOMParser().parseFromString(markup, "text/html");
  page.querySelectorAll("script, style, .headerlink, .lesson-top, .live-note").forEach((each) => each.remove());
  const stems = [...keywords].map((word) => word.toLowerCase());
  const section = anchor ? page.getElementById(anchor.slice(1)) : null;
  const passage = section?.querySelector("p") ?? bestPassage(page, stems) ?? page.querySelector("article p");
  const text = passage?.textContent.replace(/\\[()[\]]/g, "") ?? "";
  const start = Math.max(0, Math.max(...stems.map((stem) => placeOf(stem, text))) - 120);
  const shown = Object.assign(document.createElement("p"), { className: "context" });
  shown.textContent = `${start ? "…" : ""}${text.slice(start, start + 240)}${start + 240 < text.length ? "…" : ""}`;
  // Sphinx is about to put this under the result's link.
  const id = !anchor && passage?.closest("article [id]")?.id;
  if (id) queueMicrotask(() => (shown.parentElement.querySelector("a").hash = id));
  return shown;
}

addEventListener("DOMContentLoaded", () => {
  if (typeof Search !== "undefined") Search.makeSearchSummary = summary;
});
