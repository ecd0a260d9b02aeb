// The page for one's own problem, which also opens shared links.
import { LiveBoard } from "./boards.js";
import { showProgress } from "./contents.js";
import { wake } from "./waking.js";
import { read, write } from "./work.js";

const part = (name) => document.querySelector(`#solve-${name}`);
const ofJobs = () => document.querySelector("[name=solve-kind]:checked").value === "jobs";
const LAST_PROBLEM = "own:problem";
let python, board;

function complain(words = "") {
  Object.assign(part("fault"), { textContent: words, hidden: !words });
  if (words) part("fault").scrollIntoView({ block: "nearest" });
}

async function showBoard(recipe) {
  const next = new LiveBoard(python, recipe, new URL(".", location.href).href);
  try {
    const element = await next.open();
    removeBoard();
    board = next;
    part("board").replaceChildren(element);
    part("solving").hidden = false;
    board.show();
    board.on("answered", (message, { view }) => view && (part("working").hidden = true));
    complain();
  } catch (error) {
    complain(error.message);
  }
}

function removeBoard() {
  board?.close();
  board = null;
  part("board").replaceChildren();
  part("solving").hidden = part("working").hidden = true;
}

// A problem that the reader has given is there again at the next visit. One from a link is not.
async function openOwn(given) {
  const { recipe, fault } = await python.ask({ do: "own problem", ...given });
  complain(fault);
  if (!recipe) return removeBoard();
  if (!given.link) {
    write(LAST_PROBLEM, JSON.stringify(recipe));
    history.replaceState(null, "", location.pathname);
  }
  await showBoard(recipe);
  if (!given.loader) part("solving").scrollIntoView();
}

function openLinkOrLast() {
  if (location.hash.startsWith("#board")) return openOwn({ link: location.hash.slice(1) });
  try {
    if (!board && read(LAST_PROBLEM)) showBoard(JSON.parse(read(LAST_PROBLEM)));
  } catch {
    complain("Your last problem could not be read back.");
  }
}

async function showLoader() {
  const loader = new LiveBoard(python, { kind: "Loader", text: "" });
  part("loader").replaceChildren(await loader.open());
  loader.show();
  let hasRead = false;
  loader.on("answered", ({ act }, { view }) => {
    hasRead ||= act === "piece";
    if (hasRead && view && act !== "solve") openOwn({ loader: loader.name });
  });
  part("kind").addEventListener("change", () => loader.send({ act: "of jobs", value: ofJobs() }));
  if (ofJobs()) loader.send({ act: "of jobs", value: true });
}

async function showWorking() {
  const { page, fault } = await python.ask(() => ({ do: "working", stored: board.stored }));
  complain(fault);
  if (!page) return;
  const frame = part("working").querySelector("iframe");
  frame.addEventListener("load", () => {
    frame.style.height = `${frame.contentDocument.documentElement.scrollHeight + 20}px`;
    part("working").scrollIntoView();
  }, { once: true });
  frame.style.height = "0";
  frame.srcdoc = page;
  part("working").hidden = false;
}

export function start(settings) {
  showProgress(settings.exercises);
  python = wake(settings);
  part("form").hidden = false;
  part("blank").addEventListener("submit", (event) => {
    event.preventDefault();
    openOwn({ rows: part("rows").valueAsNumber, columns: ofJobs() ? part("columns").valueAsNumber : null });
  });
  part("write").addEventListener("click", showWorking);
  part("print").addEventListener("click", () => part("working").querySelector("iframe").contentWindow.print());
  addEventListener("hashchange", openLinkOrLast);
  openLinkOrLast();
  showLoader().catch(() => {}); // The note at the top of the page says why Python is asleep.
}
