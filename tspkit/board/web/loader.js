// The loader: it sends Python a file or a text, and shows how that was read.
import { fill } from "./dom.js";
import { letSaveThrough } from "./link.js";

const PIECE = 1_000_000; // Bytes in one message.
const LOADER = `
<div class="tspkit-board tspkit-loader tex2jax_ignore mathjax_ignore" data-lm-suppress-shortcuts="true">
  <p class="tb-trouble tb-alert" role="alert" hidden></p>
  <div class="tb-bar">
    <button type="button" data-load="upload">Upload a file</button>
    <button type="button" data-load="text">Read the text</button>
    <button type="button" data-load="solve">Find the best tour</button>
    <input type="file" hidden>
  </div>
  <div class="tb-columns">
    <textarea aria-label="A table to read" placeholder="Or paste a table here" spellcheck="false" wrap="off"></textarea>
    <div class="tb-reading" aria-live="polite"></div>
  </div>
  <div class="tb-answer" aria-live="polite"></div>
  <details><summary>Options for reading</summary><div class="tb-options"></div></details>
</div>`;

function base64Of(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.addEventListener("load", () => resolve(reader.result.split(",")[1] ?? ""));
    reader.addEventListener("error", () => reject(reader.error));
    reader.readAsDataURL(blob);
  });
}

export class Loader {
  constructor(host, link) {
    host.insertAdjacentHTML("beforeend", LOADER);
    this.root = host.lastElementChild;
    this.link = link;
    this.box = this.root.querySelector("textarea");
    this.chooser = this.root.querySelector("[type=file]");
    link.onTrouble = (words) => Object.assign(this.part("trouble"), { textContent: words, hidden: !words });
    this.root.addEventListener("keydown", (event) => letSaveThrough(this.root, event));
    this.root.addEventListener("click", ({ target }) => this.press(target.dataset.load));
    this.root.addEventListener("change", ({ target }) => this.changed(target));
  }

  part(name) {
    return this.root.querySelector(`.tb-${name}`);
  }

  say(name, words) {
    fill(this.part(name), "");
    this.part(name).textContent = words;
    this.part(name).markup = null;
  }

  async press(what) {
    if (what === "upload") this.chooser.click();
    if (what === "text") this.sendText();
    if (what === "solve") {
      await this.sending; // A text that was just typed is read first.
      this.say("answer", "Searching, for up to ten seconds.");
      this.link.ask({ act: "solve" }, 20_000);
    }
  }

  changed(target) {
    if (target === this.box) this.sendText();
    else if (target.dataset.act) this.link.ask({ act: target.dataset.act, value: target.value });
    else if (target === this.chooser && target.files.length) {
      const [file] = target.files;
      this.queue(file, file.name);
      target.value = ""; // Or choosing the same file again would be no change.
    }
  }

  sendText() {
    this.queue(new Blob([this.box.value]), "");
  }

  // One thing at a time, so that the pieces of two are never mixed.
  queue(blob, name) {
    this.say("reading", `Reading ${name || "the text"}…`);
    this.sending = Promise.resolve(this.sending)
      .then(() => this.sendPieces(blob, name))
      .catch((error) => this.say("reading", `⚠ ${name} could not be opened: ${error.message}`));
  }

  async sendPieces(blob, name) {
    const { size } = blob;
    const sent = size > this.mostBytes ? 0 : size; // Python explains the limit.
    for (let start = 0; start === 0 || start < sent; start += PIECE) {
      const data = await base64Of(blob.slice(start, Math.min(start + PIECE, sent)));
      this.link.ask({ act: "piece", value: { name, start, size, data } }, 60_000);
    }
  }

  show({ text, mostBytes, reading, answer, options, canSolve }) {
    if (this.mostBytes === undefined) this.box.value = text;
    this.mostBytes = mostBytes;
    const focused = this.part("options").contains(document.activeElement) && document.activeElement.dataset.act;
    fill(this.part("reading"), reading);
    fill(this.part("answer"), answer);
    if (fill(this.part("options"), options) && focused) this.root.querySelector(`[data-act="${focused}"]`).focus();
    this.root.querySelector("[data-load=solve]").disabled = !canSolve;
  }
}
