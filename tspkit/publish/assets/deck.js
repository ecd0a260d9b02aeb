// Loaded before MathJax, which reads its settings from here, and before the boards are drawn.
window.MathJax = {
  tex: { inlineMath: [["$", "$"], ["\\(", "\\)"]] },
  options: { enableMenu: false, ignoreHtmlClass: "mathjax_ignore" },
  svg: { fontCache: "none" },
};

const stopsOf = (player) => [player, ...player.querySelectorAll("[data-stop]")];

// On paper, each step that matters has a page, and an answer waits for the last of them.
if (location.search.includes("print-pdf")) {
  for (const player of document.querySelectorAll(".tspkit-player")) {
    const stops = stopsOf(player).map((each) => each.dataset.stop);
    const slide = player.closest("section");
    player.querySelectorAll("[data-stop]").forEach((click) => click.remove());
    for (const stop of stops.slice(0, -1)) {
      player.dataset.stop = stop;
      slide.before(slide.cloneNode(true));
      slide.previousSibling.querySelectorAll(".answer").forEach((x) => (x.style.visibility = "hidden"));
    }
    player.dataset.stop = stops.at(-1);
  }
}

// The board is at the stop of the last click that has been made on its slide.
function follow(player) {
  const made = stopsOf(player).filter((each) => each === player || each.matches(".visible"));
  player.querySelector(".tspkit-board").board.stepper.go(Number(made.at(-1).dataset.stop));
}

// Text keeps its size. The drawings take the room that the longest of its sentences leaves.
function fit(player) {
  const root = player.querySelector(".tspkit-board");
  const [words, panes] = [root.querySelector(".tb-words"), root.querySelector(".tb-panes")];
  const sizes = stopsOf(player).map((each) => {
    root.board.stepper.go(Number(each.dataset.stop));
    return [words.scrollHeight, parseFloat(getComputedStyle(panes).minWidth)];
  });
  const [tallest, widest] = [0, 1].map((k) => Math.max(...sizes.map((size) => size[k])));
  words.style.height = `${tallest}px`;
  panes.style.zoom = Math.min((player.clientHeight - tallest) / panes.offsetHeight, player.clientWidth / widest);
  follow(player);
}

window.addEventListener("load", async () => {
  await MathJax.startup.promise;
  const players = [...document.querySelectorAll(".tspkit-player")];
  for (const player of players) {
    const slide = player.closest("section");
    slide.style.display = "block";
    fit(player);
    slide.style.display = "";
    // A control that kept the focus would keep the clicker's keys too.
    player.addEventListener("pointerup", () => setTimeout(() => document.activeElement.blur()));
  }
  await Reveal.initialize({
    width: 1280, height: 720, margin: 0, center: false, hash: true, slideNumber: "c/t",
    controls: false, transition: "none", pdfSeparateFragments: false, pdfMaxPagesPerSlide: 1,
    scrollActivationWidth: null, plugins: [RevealNotes],
  });
  const followAll = () => players.forEach(follow);
  for (const event of ["fragmentshown", "fragmenthidden", "slidechanged"]) Reveal.on(event, followAll);
  followAll();
  document.body.dataset.ready = "yes";
});
