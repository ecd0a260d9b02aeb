// A page of the book that needs no Python. The front page also has the buttons for the reader's work.
import { showProgress } from "./contents.js";
import { keepOffline } from "./waking.js";
import { clashesOf, download, everything, forgetEverything, itemsIn, load } from "./work.js";

const MOST_BYTES = 10_000_000;

async function loadFile(file) {
  if (file.size > MOST_BYTES) throw new Error("That file is too large to be work from this page.");
  let items = itemsIn(await file.text());
  const clashes = clashesOf(items);
  const question = `${clashes.length} of the answers in this file differ from those in this browser. ` +
    "Press OK to use the file's, or Cancel to keep this browser's. The rest is loaded either way.";
  if (clashes.length && !confirm(question)) items = items.filter((item) => !clashes.includes(item));
  load(items);
  return "Your work is loaded. Each board will offer its part when you reach it.";
}

function startAfresh() {
  if (!confirm("This removes all your answers, edits and moves from this browser. Start afresh?")) return "";
  forgetEverything();
  return "Your work has been removed from this browser.";
}

function offerButtons(panel) {
  const chooser = panel.querySelector("input");
  const attempt = async (action) => {
    const status = panel.querySelector("[role=status]");
    try {
      status.textContent = (await action()) ?? "";
    } catch (error) {
      status.textContent = error.message;
    }
    showProgress();
  };
  const actions = {
    download: () => download("tspkit-work.json", everything()),
    load: () => chooser.click(),
    afresh: startAfresh,
  };
  panel.addEventListener("click", ({ target }) => target.dataset.do && attempt(actions[target.dataset.do]));
  chooser.addEventListener("change", async () => {
    await attempt(() => loadFile(chooser.files[0]));
    chooser.value = "";
  });
  panel.hidden = false;
}

export function start(settings) {
  showProgress(settings.exercises);
  addEventListener("pageshow", () => showProgress()); // Back may bring up the page as it was left.
  const panel = document.querySelector(".live-work");
  if (panel) offerButtons(panel);
  keepOffline();
}
