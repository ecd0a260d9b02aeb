// Starting Python for a page: its progress is shown, and the site is kept for use offline.
import { Python } from "./python.js";

export async function keepOffline() {
  try {
    await navigator.serviceWorker.register("offline.js");
    (await navigator.serviceWorker.ready).active.postMessage("keep everything");
  } catch {
    // A plain http address, or a private window, may have none. The page then works only online.
  }
}

export function wake(settings) {
  const python = new Python(settings);
  const bar = Object.assign(document.createElement("progress"), { className: "live-progress" });
  bar.setAttribute("aria-label", "Python is loading");
  document.body.append(bar);
  python.addEventListener("change", () => {
    const { state, share, progress } = python;
    bar.hidden = state !== "loading";
    if (share < 1) bar.value = share;
    else bar.removeAttribute("value");
    if (state === "asleep") return tspkitAsleep(progress);
    document.documentElement.dataset.python = state;
    const words = progress && `${progress} Meanwhile you can read and step.`;
    for (const note of document.querySelectorAll(".live-note")) {
      if (note.textContent !== words) note.textContent = words;
    }
    // The other pages can wait until the reader has had their first edit.
    if (state === "ready" && python.starts === 1) setTimeout(keepOffline, 1500);
  });
  queueMicrotask(() => python.start()); // Once our caller is listening too.
  return python;
}
