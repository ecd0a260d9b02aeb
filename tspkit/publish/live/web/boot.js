// Starts a live page, or says why it must stay asleep.
// This is a plain script, because a page that is opened from a folder may load no module.
{
  const settings = JSON.parse(document.getElementById("tspkit-live").textContent);
  const ours = new URL(".", document.currentScript.src);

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

  if (location.protocol === "file:") {
    tspkitAsleep(
      "You can read and step through this page, but editing and exercises are asleep, because a browser " +
      "starts no Python in a page that is opened from a folder. Publish the folder on the web, or export " +
      "it again with --serve.",
    );
  } else {
    import(new URL(settings.script, ours))
      .then((page) => page.start(settings))
      .catch((error) => tspkitAsleep(`Editing and exercises are asleep, as this browser could not start them (${error.message}).`));
  }
}
