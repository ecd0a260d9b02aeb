// Starts a live page, or says why it must stay asleep.
// This is a plain script, because a page that is opened from a folder may load no module.
{
  const settings = JSON.parse(document.getElementById("tspkit-live").textContent);
  const ours = new URL(".", document.currentScript.src);
  const laidOut = new Promise((done) => {
    if (document.readyState === "loading") addEventListener("DOMContentLoaded", done);
    else done();
  });

  // Every note on the page, such as the one under each board, says the same.
  window.tspkitAsleep = (why) => {
    document.documentElement.dataset.python = "asleep";
    for (const note of document.querySelectorAll(".live-note")) {
      // A slide is no place for a notice that nobody asked for, so there it waits for the button.
      const button = note.closest(".what-if")?.querySelector("button:enabled");
      if (!button) note.textContent = why;
      else Object.assign(button, { hidden: false, onclick: () => (note.textContent = why) });
    }
  };

  // A worker that is starting Python. What it says is kept in `heard`, until python.js listens.
  window.tspkitWorker = () => {
    const worker = new Worker(new URL("worker.js", ours), { type: "module" });
    worker.heard = [];
    worker.onmessage = worker.onerror = (event) => worker.heard.push(event);
    // On a first visit offline.js is not yet at work, so the worker fills its cache for it.
    const cache = navigator.serviceWorker?.controller ? null : `tspkit ${new URL(".", document.baseURI)}`;
    worker.postMessage({ folder: new URL(`${settings.python}/`, document.baseURI).href, cache });
    return worker;
  };

  // Python takes longer than all the rest, so a page that needs it starts it before being laid out.
  async function startThePage() {
    if (settings.needsPython) settings.firstWorker = tspkitWorker();
    const page = await import(new URL(settings.script, ours));
    await laidOut;
    page.start(settings);
  }

  const fromAFolder =
    "You can read and step through this page, but editing and exercises are asleep, because a browser " +
    "starts no Python in a page that is opened from a folder. Publish the folder on the web, or export " +
    "it again with --serve.";
  const sleep = (why) => laidOut.then(() => tspkitAsleep(why));
  if (location.protocol === "file:") sleep(fromAFolder);
  else startThePage().catch((error) => sleep(`Editing and exercises are asleep, as this browser could not start them (${error.message}).`));
}
