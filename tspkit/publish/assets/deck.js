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

const boardOf = (player) => player.querySelector(".tspkit-board").board;
const clicksOf = (player) => stopsOf(player).slice(1);

// A board that has come to life has every step, where the exported one may have left some out.
function stepAt(player, stop) {
  const position = Number(stop.dataset.stop);
  return player.stepsOfStops?.[position] ?? position;
}

// Put the board at the stop of the last click that has been made on its slide.
function follow(player) {
  const made = stopsOf(player).filter((each) => each === player || each.matches(".visible"));
  const { stepper, view } = boardOf(player);
  if (view.mode === "watch") stepper.go(Math.min(stepAt(player, made.at(-1)), stepper.count - 1));
}

let catchingUp = false;

// When the board is stepped by its own buttons, the clicks that it has passed count as made.
function catchUp(player) {
  const clicks = clicksOf(player);
  const passed = clicks.filter((click) => stepAt(player, click) <= boardOf(player).stepper.index);
  if (passed.length === clicks.filter((click) => click.matches(".visible")).length) return;
  catchingUp = true;
  Reveal.navigateFragment(Number(clicks[0].dataset.fragmentIndex) + passed.length - 1);
  catchingUp = false;
}

function onClicker({ type, fragment }) {
  const player = fragment.matches("[data-stop]") && fragment.closest(".tspkit-player");
  if (!player || catchingUp) return;
  const { stepper } = boardOf(player);
  if (type === "fragmenthidden" && stepper.index > stepAt(player, fragment)) {
    // The board was stepped past this stop by hand, so going back comes to this stop first.
    stepper.go(stepAt(player, fragment));
    setTimeout(catchUp, 0, player);
  } else {
    follow(player);
  }
}

// Text keeps its size. The panes take the room that the longest of its sentences leaves.
function fitBoard(player) {
  const board = boardOf(player);
  const words = board.part("words");
  let tallest = 0;
  for (const stop of stopsOf(player)) {
    board.stepper.go(stepAt(player, stop));
    board.fitPanes(player.clientWidth, player.clientHeight);
    tallest = Math.max(tallest, words.scrollHeight);
  }
  words.style.minHeight = `${tallest}px`;
  keepFitted(player);
  follow(player);
}

// A step that is no stop, or an edit, may need more room than any stop did.
function keepFitted(player) {
  const board = boardOf(player);
  if (!board.fitPanes) return; // It is a loader.
  const refit = () => {
    if (player.clientHeight) board.fitPanes(player.clientWidth, player.clientHeight - board.part("words").offsetHeight);
  };
  new MutationObserver(refit).observe(board.root, { childList: true, subtree: true });
  refit();
}

// The export has warned of a slide that is too full. Better small words than lost ones.
function fitWords(sheet) {
  const overflows = () => {
    const bottom = sheet.getBoundingClientRect().bottom - 24;
    return [...sheet.querySelectorAll(":scope > *, .prose > *")].some((box) => box.getBoundingClientRect().bottom > bottom);
  };
  if (overflows()) sheet.classList.add("tight");
  for (let size = 25; size >= 10 && overflows(); size -= 1) sheet.style.fontSize = `${size}px`;
}

window.addEventListener("load", async () => {
  await MathJax.startup.promise;
  for (const slide of document.querySelectorAll(".slides > section")) {
    slide.style.display = "block";
    fitWords(slide.querySelector(".sheet"));
    slide.querySelectorAll(".tspkit-player").forEach(fitBoard);
    slide.style.display = "";
  }
  await Reveal.initialize({
    width: 1280, height: 720, margin: 0, center: false, hash: true, slideNumber: "c/t",
    controls: false, transition: "none", pdfSeparateFragments: false, pdfMaxPagesPerSlide: 1,
    scrollActivationWidth: null, plugins: [RevealNotes],
  });
  for (const event of ["fragmentshown", "fragmenthidden"]) Reveal.on(event, onClicker);
  const followThisSlide = () => Reveal.getCurrentSlide().querySelectorAll(".tspkit-player[data-stop]").forEach(follow);
  Reveal.on("slidechanged", followThisSlide);
  followThisSlide();
  document.body.dataset.ready = "yes";
});

addEventListener("click", ({ target }) => {
  const player = target.closest?.(".tspkit-player[data-stop]");
  if (player && boardOf(player).view.mode === "watch") catchUp(player);
  // A control that kept the focus would keep the clicker's keys too.
  if (target.closest?.(".tb-steps, .what-if")) document.activeElement.blur();
});
// A clicker sends these two keys, which must work even while a cost is being typed.
addEventListener("keydown", (event) => {
  if (!event.key.startsWith("Page") || !event.target.closest?.(".tspkit-board")) return;
  event.preventDefault();
  event.stopPropagation();
  document.activeElement.blur();
  if (event.key === "PageDown") Reveal.next();
  else Reveal.prev();
}, true);
addEventListener("tspkit-alive", ({ target }) => keepFitted(target));
