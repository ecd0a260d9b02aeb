// The reader's work, as the browser keeps it. docs/web-book.md describes the file that it is downloaded as.

const FORMAT = 1;
const OURS = /^tspkit:(code|done|board|own):/;

export function read(key) {
  try {
    return localStorage.getItem(`tspkit:${key}`);
  } catch {
    return null; // The store is turned off.
  }
}

// A value of null removes it. Says whether it could be done.
export function write(key, value) {
  try {
    if (value === null) localStorage.removeItem(`tspkit:${key}`);
    else localStorage.setItem(`tspkit:${key}`, value);
    return true;
  } catch {
    return false;
  }
}

export function download(name, content) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(new Blob([content])), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const keys = () => Object.keys(localStorage).filter((key) => OURS.test(key)).sort();

export function everything() {
  const items = Object.fromEntries(keys().map((key) => [key, localStorage.getItem(key)]));
  return JSON.stringify({ tspkit: "work", format: FORMAT, items }, null, 1);
}

export function forgetEverything() {
  for (const key of keys()) localStorage.removeItem(key);
}

// The items of a downloaded file. Nothing in it is run until the reader presses Run.
export function itemsIn(text) {
  let file;
  try {
    file = JSON.parse(text);
  } catch {
    file = null;
  }
  if (file?.tspkit !== "work") throw new Error("That is not a file of work from this page, or it is damaged.");
  if (file.format !== FORMAT) throw new Error("That file is from a newer edition of the course, which this one cannot read.");
  const items = Object.entries(file.items ?? {});
  const stray = items.find(([key, value]) => !OURS.test(key) || typeof value !== "string");
  if (stray) throw new Error(`That file is damaged at ${stray[0].slice(0, 40)}, so none of it was loaded.`);
  return items;
}

// Those that would replace something else. A board keeps both, and offers each in turn.
export function clashesOf(items) {
  const differs = ([key, value]) => ![null, value].includes(localStorage.getItem(key));
  return items.filter((item) => /^tspkit:(code|own):/.test(item[0]) && differs(item));
}

function visitsIn(text) {
  try {
    return [...JSON.parse(text)].filter((visit) => typeof visit?.work === "string");
  } catch {
    return [];
  }
}

export function load(items) {
  for (const [key, value] of items) {
    if (!key.startsWith("tspkit:board:")) {
      localStorage.setItem(key, value);
      continue;
    }
    const visits = [...visitsIn(localStorage.getItem(key)), ...visitsIn(value)].sort((a, b) => b.time - a.time);
    const once = visits.filter((visit, k) => k === visits.findIndex((other) => other.work === visit.work));
    localStorage.setItem(key, JSON.stringify(once));
  }
}
