// The panel that shows a link to the board. Python makes the part after the #.

const BOOK_KEY = "tspkit:book-address";
const PANEL = `
<label class="tb-book">The address of your web book <input type="url" placeholder="https://…/"></label>
<label class="tb-link">Link <input readonly></label>
<button type="button" data-share="copy">Copy</button>
<button type="button" data-share="close">Close</button>
<span role="status"></span>`;

export class Sharer {
  constructor(board) {
    this.board = board;
    this.element = board.part("share");
    this.element.addEventListener("input", () => this.write());
    this.element.addEventListener("click", ({ target }) => {
      if (target.dataset.share === "copy") this.copy();
      if (target.dataset.share === "close") this.close();
    });
  }

  // With nothing to share, the panel shuts.
  update(share) {
    this.share = share;
    this.element.hidden = !share;
    this.element.innerHTML = share ? PANEL : "";
    if (!share) return;
    [this.address, this.field] = this.element.querySelectorAll("input");
    this.address.value = this.board.link.book ?? this.remembered();
    this.board.part("book").hidden = Boolean(this.board.link.book || share.fault);
    this.write();
  }

  remembered() {
    try {
      return localStorage.getItem(BOOK_KEY) ?? "";
    } catch {
      return "";
    }
  }

  // The book's page for one's own problem. Any page of the book, or its folder, will do as its address.
  page() {
    const typed = this.address.value.trim().replace(/[?#].*/, "");
    if (!/^https?:\/\/[^/\s]+/.test(typed)) return null;
    return `${typed.replace(/\/([^/]*\.html)?$/, "")}/solve.html`;
  }

  write() {
    const { fragment, fault } = this.share;
    const page = fault ? null : this.page();
    this.field.value = page ? `${page}#${fragment}` : "";
    this.board.part("link").hidden = !page;
    this.element.querySelector("[data-share=copy]").hidden = !page;
    if (page) this.say("It opens on this problem, method and step.");
    else this.say(fault ?? "A link opens in the book that tspkit book exports. Type the address where yours is published.");
    try {
      if (page && !this.board.link.book) localStorage.setItem(BOOK_KEY, this.address.value);
    } catch {
      // Then the address must be typed again next time.
    }
  }

  async copy() {
    this.field.select();
    try {
      await navigator.clipboard.writeText(this.field.value);
      this.say("Copied.");
    } catch {
      this.say("The link is selected. Copy it as you would any text.");
    }
  }

  say(words) {
    this.element.querySelector("[role=status]").textContent = words;
  }

  close() {
    this.update();
    this.board.root.focus({ preventScroll: true });
  }
}
